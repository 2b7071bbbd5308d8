//! The error budget: how the intervals' errors add up, and how much the next interval may have.
//!
//! Errors that may share a sign add linearly. Those of rounding and of irregular data are
//! independent between intervals, and add in quadrature.

use super::float::{
    CEILING, capped_ratio, exponent, hypot, larger, normaliser, power_of_two, smaller,
};
use super::integral::Integral;
use super::interval::{Contrast, Interval, State, UNEXPLAINED};
use crate::Tolerance;

/// However loose the tolerance, no interval keeps an unexplained error above this fraction of the
/// integral of `|f|`. A narrow peak shows only as a faint ripple in the samples, and a loose
/// tolerance does not make it any smaller.
pub(crate) const CAUTION: f64 = power_of_two(-20);
/// Slices that cannot matter still agree this closely, or they would pass for features.
const ROUGHLY: f64 = 1.0 / 16.0;
/// An interval with this fraction of the integral of `|f|` is major.
const MAJOR: f64 = 1.0 / 16.0;
/// The rounding of the weights and samples, which no spectrum shows, relative to that integral.
const SUM_ROUNDING: f64 = 2.0 * f64::EPSILON;
/// Running sums are formed afresh once the error has fallen by this factor, before cancellation
/// in them can matter.
const RECOUNT_FALL: f64 = power_of_two(-20);
/// An open edge is sampled between these many octaves of the width inside. At the first, a
/// boundary layer of a ten-billionth of the width still shows; at the second, `exp(x) - 1` is
/// still nonzero.
pub(crate) const INSETS: [i32; 2] = [32, 48];
/// Within those bounds, the unsampled sliver is this many octaves narrower than the tolerance.
const INSET_MARGIN: i32 = 5;

/// Sums over the intervals.
#[derive(Clone, Copy, Default)]
pub(crate) struct Totals {
    pub(crate) value: f64,
    pub(crate) magnitude: f64,
    /// The errors that more work can reduce: added linearly, and in quadrature.
    open: f64,
    irregular: f64,
    /// Those that it cannot, likewise.
    pub(crate) stuck: f64,
    rounding: f64,
    /// The largest reducible error from which an interval has been taken out.
    largest_reducible: f64,
    /// Whether an interval has been taken out, so that the sums may have lost digits.
    pub(crate) has_drifted: bool,
}

impl Totals {
    pub(crate) fn of(intervals: &[Interval]) -> Self {
        let mut totals = Self::default();
        intervals.iter().for_each(|interval| totals.add(interval));
        totals
    }

    /// The whole, if it is one interval with this integral.
    #[inline]
    pub(crate) fn alone(integral: Integral) -> Integral {
        Integral { error: integral.error + SUM_ROUNDING * integral.magnitude, ..integral }
    }

    #[inline]
    pub(crate) fn add(&mut self, interval: &Interval) {
        let Integral { value, error, magnitude } = interval.integral;
        self.value += value;
        self.magnitude += magnitude;
        match interval.state {
            State::Irregular(_) => self.irregular = hypot(self.irregular, error),
            State::Rounded => self.rounding = hypot(self.rounding, error),
            State::Void | State::Stuck { .. } => self.stuck += error,
            _ => self.open += error,
        }
    }

    /// Takes out an interval that is being refined.
    #[inline]
    pub(crate) fn remove(&mut self, interval: &Interval) {
        let Integral { value, error, magnitude } = interval.integral;
        self.largest_reducible = larger(self.largest_reducible, self.reducible());
        self.has_drifted = true;
        self.value -= value;
        self.magnitude = larger(self.magnitude - magnitude, 0.0);
        match interval.state {
            State::Irregular(_) => self.irregular = without(self.irregular, error),
            State::Rounded => self.rounding = without(self.rounding, error),
            _ => self.open = larger(self.open - error, 0.0),
        }
    }

    pub(crate) fn are_stale(&self) -> bool {
        self.reducible() < RECOUNT_FALL * self.largest_reducible
    }

    #[inline]
    pub(crate) fn reducible(&self) -> f64 {
        self.open + self.irregular
    }

    #[inline]
    pub(crate) fn irreducible(&self) -> f64 {
        self.stuck + self.rounding + SUM_ROUNDING * self.magnitude
    }

    #[inline]
    pub(crate) fn integral(&self) -> Integral {
        let error = self.reducible() + self.irreducible();
        Integral { value: self.value, error, magnitude: self.magnitude }
    }
}

/// Takes one term out of a sum in quadrature.
fn without(sum: f64, term: f64) -> f64 {
    let (down, up) = normaliser(sum);
    let (sum, term) = (sum * down, smaller(term, sum) * down);
    libm::sqrt((sum - term) * (sum + term)) * up
}

/// What the intervals now being made should achieve.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    tolerance: Tolerance,
    /// The whole as far as it is known, with its irreducible error.
    known: Integral,
    /// Whether `known` already holds a fair estimate of the part in hand.
    is_complete: bool,
    /// See [`Guide::typical`](super::guide::Guide::typical).
    pub(crate) typical: f64,
    /// The random error of all the irregular intervals.
    irregular: f64,
    /// The fraction of the whole error that one interval may take.
    share: f64,
    /// No error above this is progress.
    ceiling: Allowance,
    /// See [`Piece::inset`](super::piece::Piece::inset).
    pub(crate) inset: u16,
}

/// The errors allowed in one interval.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    /// By the tolerance, if the error is random.
    pub(crate) tolerated: f64,
    /// By the tolerance and by [`CAUTION`], for any other error.
    pub(crate) cautious: f64,
}

impl Allowance {
    const ANY: Self = Self { tolerated: f64::INFINITY, cautious: f64::INFINITY };
}

impl Budget {
    /// For a range of about this width that one interval may cover.
    #[inline]
    pub(crate) fn whole(tolerance: Tolerance, width: f64) -> Self {
        // Until it is seen, the integrand is taken to be about 1.
        let absolute = exponent(tolerance.absolute) - exponent(width).max(0);
        let inset = inset(exponent(tolerance.relative).max(absolute));
        let (known, ceiling) = (Integral::ZERO, Allowance::ANY);
        Self {
            tolerance,
            known,
            is_complete: false,
            typical: 0.0,
            irregular: 0.0,
            share: 1.0,
            ceiling,
            inset,
        }
    }

    /// For the intervals that replace `parent`, one of `count`.
    pub(crate) fn within(&self, parent: &Interval, totals: &Totals, count: usize) -> Self {
        let half = parent.error() / 2.0;
        let ceiling = match parent.state {
            // Without this, noise within the allowance would be bisected for ever as smooth.
            State::Smooth { .. } | State::Bracket | State::Remainder(_) => {
                Allowance { cautious: half, ..Allowance::ANY }
            }
            State::Irregular(_) => Allowance { tolerated: half, cautious: half },
            // The children must not bury a faint ripple under errors of their own.
            State::Rough(spot) if spot.contrast == Contrast::Lone => {
                Allowance { cautious: parent.integral.error / UNEXPLAINED / 16.0, ..Allowance::ANY }
            }
            _ => Allowance::ANY,
        };
        let (is_complete, mut inset) = (parent.error() < totals.value.abs() / 4.0, self.inset);
        let mut known = Integral {
            error: smaller(totals.irreducible(), totals.magnitude),
            ..totals.integral()
        };
        if is_complete {
            // Cancellation makes the tolerance finer than it looks.
            let relative = capped_ratio(self.tolerance.bound(totals.value), totals.magnitude);
            inset = inset.max(self::inset(exponent(relative)));
        } else {
            known.value -= parent.integral.value;
            known.magnitude = larger(known.magnitude - parent.integral.magnitude, 0.0);
        }
        let share = 2.0 / (5 + count) as f64;
        Self { known, is_complete, irregular: totals.irregular, share, ceiling, inset, ..*self }
    }

    /// For a part that is this fraction of `parent`. The more of the integral `parent` holds, the
    /// more its parts get, however many other intervals there are.
    pub(crate) fn portion(&self, parent: &Interval, fraction: f64) -> Self {
        let weight = capped_ratio(parent.integral.magnitude, self.known.magnitude).min(1.0);
        Self { share: larger(self.share, weight) / 2.0 * fraction, ..*self }
    }

    #[inline]
    pub(crate) fn is_major(&self, part: &Integral) -> bool {
        is_major(part, self.known.magnitude, self.typical)
    }

    /// The integral of `|f|` as far as it is known.
    pub(crate) fn magnitude(&self) -> f64 {
        self.known.magnitude
    }

    /// The random error over the error allowed in all.
    pub(crate) fn shortfall(&self) -> f64 {
        capped_ratio(
            self.irregular,
            larger(self.tolerance.bound(self.known.value), self.known.error),
        )
    }

    /// The fraction of the random error's variance that an irregular interval has.
    pub(crate) fn part_of_irregular(&self, interval: &Interval) -> f64 {
        let part = capped_ratio(interval.integral.error, self.irregular).min(1.0);
        part * part
    }

    /// Takes in a new part, unless its value is a mere guess.
    pub(crate) fn count_in(&mut self, part: &Integral) {
        if !self.is_complete && part.error < part.magnitude {
            self.known.value += part.value;
            self.known.magnitude += part.magnitude;
        }
    }

    #[inline]
    pub(crate) fn allowance(&self, part: &Integral) -> Allowance {
        let weight = if self.is_complete { 0.0 } else { 1.0 };
        let value = self.known.value + weight * part.value;
        let magnitude = self.known.magnitude + weight * part.magnitude;
        let floor = larger(self.known.error, SUM_ROUNDING * magnitude);
        let whole =
            larger(larger(self.tolerance.relative * value.abs(), self.tolerance.absolute), floor);
        let cautious = self.share * larger(smaller(whole, caution(magnitude, self.typical)), floor);
        Allowance {
            tolerated: smaller(libm::sqrt(self.share) * whole, self.ceiling.tolerated),
            cautious: smaller(cautious, self.ceiling.cautious),
        }
    }
}

/// The most error that may stay unexplained in an integral of `|f|` with this magnitude, if others
/// like it have the `typical` one. However small it is beside them, it is known roughly.
#[inline]
pub(crate) fn caution(magnitude: f64, typical: f64) -> f64 {
    larger(CAUTION * magnitude, smaller(CAUTION * typical, ROUGHLY * magnitude))
}

/// A valid tolerance, held down so that nothing overflows.
#[inline]
pub(crate) fn bounded(Tolerance { absolute, relative }: Tolerance) -> Tolerance {
    Tolerance::new(smaller(absolute, CEILING), smaller(relative, 1.0))
}

/// Whether a part is one of the few that hold much of an integral of `|f|` with this magnitude.
#[inline]
pub(crate) fn is_major(part: &Integral, magnitude: f64, typical: f64) -> bool {
    part.magnitude >= MAJOR * larger(magnitude, typical)
}

/// The inset for a relative tolerance with this exponent.
fn inset(tolerance: i32) -> u16 {
    (INSET_MARGIN - tolerance).clamp(INSETS[0], INSETS[1]) as u16
}
