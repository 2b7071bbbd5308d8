//! The error estimate: what the fall of a panel's top coefficients says.

use crate::reliable::float::power_of_two;
use crate::rules::chebyshev::{Level, Spectrum};

/// The error as a multiple of the top coefficients. A step or kink hidden just below them costs
/// the rule at most about 1.5 times their sum, and an inverse square root 8 times. Nothing smaller
/// than they are is ever assumed.
const SAFETY: f64 = 8.0;
/// The coefficients decay if the top quarter is below this fraction of the quarter before it.
/// Steps give about 0.8, spikes between two nodes 0.3, and kinks down to 0.12.
const DECAYING: f64 = 0.1;
/// Eight coefficients are few, and a faint spike can bring them down that far at the top alone.
const DECAYING_AT_LOW: f64 = 0.02;
/// At the lowest level, even this slow a fall more often means a broad feature than a kink.
const FALLING: f64 = 0.3;
/// The decay has stalled on a plateau if the last band is above this fraction of the one before.
const STALLED: f64 = 0.5;
/// The decay is slowing if the last band is this many times what the others predict.
const SLOWING: f64 = 2.0;
/// Inflates the error of a panel that is rough at one spot: the samples bound what lies between
/// them only if it is tame, and nothing yet says so.
const UNEXPLAINED: f64 = power_of_two(9);
/// A panel that is not resolved to this fraction may be wrong altogether. The nodes next to an end
/// are spaced as the squares, and a dying wave that keeps step with them looks roughly smooth.
const COARSE: f64 = power_of_two(-10);
/// Doubling goes on while the present rate of decay would end within this factor of the goal,
/// since for most smooth functions the rate improves.
const HOPE: f64 = power_of_two(6);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Trend {
    Converging,
    Stalled,
    Rough,
}

/// The fall of a panel's coefficients.
pub(super) struct Decay {
    pub(super) trend: Trend,
    /// The top quarter of the coefficients over the quarter before it.
    fall: f64,
    /// The mean size of the highest coefficients.
    pub(super) typical: f64,
    /// The error in the panel's own variable.
    pub(super) error: f64,
}

impl Decay {
    #[inline(always)]
    pub(super) fn of(level: Level, spectrum: &Spectrum) -> Self {
        let [first, second, third, last] = spectrum.bands;
        let (lower, upper) = (first + second, third + last);
        let fall = upper / lower.max(upper).max(f64::MIN_POSITIVE);
        let typical = upper * (4.0 / level.degree() as f64);
        // The lowest rule has only two coefficients to a band, too few to judge alone.
        let (trend, top) = if fall > DECAYING
            || (level == Level::Low && (fall > DECAYING_AT_LOW || second > STALLED * first))
        {
            (Trend::Rough, UNEXPLAINED * (lower + upper))
        } else if level == Level::Low {
            (Trend::Converging, upper)
        } else if last > STALLED * third {
            (Trend::Stalled, 2.0 * upper)
        } else {
            // What the trend predicts guards against a chance cancellation in the last band. Far
            // more than that is the start of a plateau, which may dip just there.
            let predicted = third * libm::sqrt(fall);
            (
                Trend::Converging,
                if last > SLOWING * predicted { upper } else { last.max(predicted / 2.0) },
            )
        };
        let error = SAFETY * top;
        let is_coarse = error > COARSE * spectrum.magnitude && error < spectrum.magnitude;
        Self { trend, fall, typical, error: if is_coarse { spectrum.magnitude } else { error } }
    }

    pub(super) fn is_converging(&self) -> bool {
        self.trend == Trend::Converging
    }

    #[inline(always)]
    pub(super) fn is_worth_doubling(&self, level: Level, allowed: f64) -> bool {
        // From the middle level, the top band moves up by three and a half quarters.
        let gain = self.fall * self.fall * self.fall * libm::sqrt(self.fall);
        match self.trend {
            Trend::Rough => level == Level::Low && self.fall < FALLING,
            Trend::Stalled => true,
            Trend::Converging => level == Level::Low || self.error * gain <= HOPE * allowed,
        }
    }
}
