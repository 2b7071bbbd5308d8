//! Stage 1, estimate: a panel's integral and error, as a pure function of its samples.
//!
//! The value is the integral of the Chebyshev interpolant. The error is a multiple of its top
//! coefficients, which measures the distance between the integrand and the interpolant:
//!
//! ```text
//! error = SAFETY * sum |c_k|, over the top band of k
//! ```
//!
//! Unlike the difference of two sums, that cannot be small by accident. Nothing is assumed of the
//! coefficients beyond those seen, since a faint step may lie just below them. The nearest
//! published method is P. Gonnet's, in "Increasing the reliability of adaptive quadrature using
//! explicit interpolants", ACM TOMS 37 (2010).

pub(super) mod aliasing;
pub(super) mod cell;
pub(super) mod gap;
mod rounding;
#[cfg(test)]
pub(super) mod tests;

use super::model::float::{larger, least_positive, power_of_two};
use super::model::integral::Integral;
use super::model::panel::Panel;
use crate::rules::chebyshev::{self, Level, MAX_NODES, Samples, Summary};
use crate::simd::{self, Kernel, Lanes};
pub(super) use rounding::at_exact_nodes;

/// The error as a multiple of the top coefficients' sum. A step or kink hidden just below them
/// costs the rule at most about 1.5 times that, and an inverse square root 8 times.
const SAFETY: f64 = 8.0;
/// The coefficients decay if the top quarter is below this fraction of the quarter before it.
/// Steps give about 0.8, spikes between two nodes 0.3, and kinks down to 0.12.
const DECAYING: f64 = 0.1;
/// Eight coefficients are few, and a faint spike can bring them down that far at the top alone.
const DECAYING_AT_LOW: f64 = 0.02;
/// The decay has stalled on a plateau if a band is above this fraction of the one before.
const STALLED: f64 = 0.5;
/// The noise in samples that are integrals is mostly about this much of the error that they claim.
const NOISE_PER_CLAIM: f64 = 1.0 / 256.0;
/// Underflow can matter to a panel whose samples, or their shares, are all below this.
const TINY: f64 = power_of_two(-900);

/// How the upper half of the coefficients falls.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Decay {
    Geometric,
    /// It falls, and then levels off in the top quarter.
    Stalled,
    /// It hardly falls.
    Slow,
}

/// What a panel's samples say. Every size is on the scale of its integral.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    pub(super) integral: Integral,
    pub(super) decay: Decay,
    /// The top quarter of the coefficients over the quarter before it.
    pub(super) fall: f64,
    /// The mean size of the top quarter.
    pub(super) top: f64,
    /// The size of a coefficient that rounding can explain.
    pub(super) floor: f64,
    /// The largest and smallest absolute sample.
    pub(super) highest: f64,
    pub(super) lowest: f64,
}

impl Estimate {
    pub(super) const BLANK: Self = Self {
        integral: Integral::ZERO,
        decay: Decay::Geometric,
        fall: 0.0,
        top: 0.0,
        floor: 0.0,
        highest: 0.0,
        lowest: 0.0,
    };

    #[inline]
    pub(super) fn of(panel: &Panel) -> Self {
        Self::of_samples(panel, &panel.g)
    }

    /// As [`of`](Self::of), within a kernel. `level` is the panel's.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn on<V: Lanes>(panel: &Panel, level: Level, samples: &Samples) -> Self {
        Self::from_summary(panel, level, &chebyshev::summary::<V>(level, samples))
    }

    fn of_samples(panel: &Panel, samples: &Samples) -> Self {
        simd::run(Estimation(panel, samples))
    }

    /// Whether the rounding of the nodes may be what limits this estimate.
    #[inline]
    pub(super) fn may_be_blurred(&self, panel: &Panel) -> bool {
        rounding::may_matter(panel, self)
    }

    /// The estimate once the rounding of the nodes is undone, if that may be what limits this one.
    #[inline]
    pub(super) fn with_exact_nodes(&self, panel: &Panel) -> Option<Self> {
        self.may_be_blurred(panel).then(|| Self::corrected(panel))
    }

    #[inline(never)]
    fn corrected(panel: &Panel) -> Self {
        let mut samples = [0.0; MAX_NODES];
        let noise = at_exact_nodes(panel, &mut samples);
        let mut estimate = Self::of_samples(panel, &samples);
        if estimate.decay != Decay::Geometric {
            estimate.floor += panel.frame.factor * noise;
        }
        estimate
    }

    #[inline(always)]
    fn from_summary(panel: &Panel, level: Level, summary: &Summary) -> Self {
        let factor = panel.frame.factor;
        let [first, second, third, last] = summary.bands;
        let (lower, upper) = (first + second, third + last);
        let fall = upper / larger(larger(lower, upper), f64::MIN_POSITIVE);
        // The lowest rule has only two coefficients to a band, too few to judge alone.
        let is_low = level == Level::Low;
        let (decay, band) = if fall > DECAYING
            || (is_low && (fall > DECAYING_AT_LOW || second > STALLED * first))
        {
            (Decay::Slow, (lower + upper) / 2.0)
        } else if is_low {
            // Four coefficients of a table's roughness may all be small by chance.
            (Decay::Geometric, 2.0 * upper)
        } else if last > STALLED * third {
            (Decay::Stalled, 2.0 * upper)
        } else {
            // What the trend predicts guards against a chance cancellation in the last band. Twice
            // that is the start of a plateau, which may dip just there.
            let predicted = third * libm::sqrt(fall);
            let band = if last > 2.0 * predicted { upper } else { larger(last, predicted / 2.0) };
            (Decay::Geometric, band)
        };
        let (highest, lowest) = (factor * summary.highest, factor * summary.lowest);

        let slivers = slivers(panel, level, highest - lowest);
        let is_tiny = highest < TINY * larger(panel.piece.width(), 1.0);
        let underflow = if is_tiny { underflow(panel) } else { 0.0 };
        let integral = Integral {
            value: factor * summary.integral + slivers.value,
            error: SAFETY * (factor * band + 4.0 * underflow) + slivers.error,
            magnitude: factor * summary.magnitude + slivers.magnitude,
        };
        let top = larger(factor * upper * (4.0 / level.degree() as f64), underflow);
        let floor = f64::EPSILON * highest + underflow + NOISE_PER_CLAIM * panel.inherited.error;
        Self { integral, decay, fall, top, floor, highest, lowest }
    }
}

/// The size of a coefficient that underflow may hide, unless the samples are all zero.
#[cold]
fn underflow(panel: &Panel) -> f64 {
    let is_zero = panel.values().iter().all(|&f| f == 0.0);
    if is_zero { 0.0 } else { least_positive() * larger(panel.piece.width(), 4.0) }
}

/// The integral between the open edges and their samples, where the integrand is taken as level.
/// `spread` is how much it varies over the panel.
#[inline(always)]
fn slivers(panel: &Panel, level: Level, spread: f64) -> Integral {
    let Panel { piece, f, slivers: [left, right], .. } = panel;
    let shares = [left * f[0], right * f[level.degree()]];
    let part = (left + right) / larger(piece.width(), f64::MIN_POSITIVE);
    Integral {
        value: shares[0] + shares[1],
        error: 4.0 * part * part * spread,
        magnitude: shares[0].abs() + shares[1].abs(),
    }
}

struct Estimation<'a>(&'a Panel, &'a Samples);

impl Kernel for Estimation<'_> {
    type Output = Estimate;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Estimate {
        Estimate::on::<V>(self.0, self.0.level, self.1)
    }
}
