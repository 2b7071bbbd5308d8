//! The series of the windows' integrals, and what is left of it.
//!
//! Once the waves have dropped out, only their mean is left. If that has an expansion in powers of
//! the distance, the rest of the series after term `t_k` is `t_k (b_0 + b_1 2^-k + b_2 4^-k + ...)`,
//! whatever the leading power. The `b` are eliminated by divided differences: the W-algorithm of
//! A. Sidi, "An algorithm for a special case of a generalization of the Richardson extrapolation
//! process", Numer. Math. 38 (1982).

use crate::adaptive::sum::Sum;
use crate::reliable::model::float::{larger, power_of_two};
use crate::reliable::model::integral::Integral;

/// The terms that are remembered. More would gain nothing over rounding.
const KEPT: usize = 8;
/// The fewest terms that are extrapolated: one more than a law that has a correction needs.
const FEWEST: usize = 4;
/// Terms in a ratio outside this are no power law, or one too slow to tell from divergence.
const RATIOS: core::ops::Range<f64> = power_of_two(-10)..0.99;
/// The factor between the change of an extrapolation and the error claimed.
const SAFETY: f64 = 4.0;

#[derive(Default)]
pub(super) struct Series {
    sum: Sum,
    error: f64,
    magnitude: f64,
    /// The latest first.
    terms: [f64; KEPT],
    /// The integrals of `|g|` under the last two windows, likewise.
    magnitudes: [f64; 2],
}

impl Series {
    pub(super) fn add(&mut self, term: Integral) {
        self.sum.add(term.value);
        self.error += term.error;
        self.magnitude += term.magnitude;
        self.terms.rotate_right(1);
        self.terms[0] = term.value;
        self.magnitudes = [term.magnitude, self.magnitudes[0]];
    }

    pub(super) fn replace_last(&mut self, term: Integral) {
        self.sum.add(term.value - core::mem::replace(&mut self.terms[0], term.value));
        self.error += term.error;
        self.magnitudes[0] = term.magnitude;
    }

    /// The sum so far, and `rest`.
    pub(super) fn total(&self, rest: Integral) -> Integral {
        Integral {
            value: self.sum.total() + rest.value,
            error: self.error + rest.error,
            magnitude: self.magnitude + rest.magnitude,
        }
    }

    /// How many of the latest terms have one sign and ratios that pass a test.
    fn run(&self, passes: impl Fn(f64, f64) -> bool) -> usize {
        let is_in_run = |pair: &&[f64]| {
            pair[0] != 0.0
                && pair[0].signum() == pair[1].signum()
                && passes(pair[0].abs(), pair[1].abs())
        };
        1 + self.terms.windows(2).take_while(is_in_run).count()
    }

    /// Whether every remembered term has kept the sign and the size of the one before.
    pub(super) fn holds_up(&self) -> bool {
        self.run(|later, earlier| earlier > 0.0 && later >= 0.999 * earlier) == KEPT
    }

    /// The rest of the series, if its terms shrink as a power law's do, or die faster than any.
    pub(super) fn rest(&self) -> Integral {
        let [last, earlier] = self.magnitudes;
        if last < RATIOS.start * earlier {
            return Integral::new(0.0, last);
        }
        let count = self
            .run(|later, earlier| RATIOS.start * earlier < later && later < RATIOS.end * earlier);
        // The earliest terms may still hold some of the wave.
        let from = |count: usize| {
            let terms = &self.terms[..count];
            let rest = extrapolate(terms);
            let others = [extrapolate(&terms[..count - 1]), extrapolate(&terms[1..]) - terms[0]];
            let change = larger((rest - others[0]).abs(), (rest - others[1]).abs());
            Integral::new(rest, SAFETY * change / (1.0 - terms[0] / terms[1]))
        };
        let best =
            (FEWEST..=count).map(from).min_by(|one, other| one.error.total_cmp(&other.error));
        best.unwrap_or(Integral::UNKNOWN)
    }
}

/// What follows some terms, of which the latest is first.
fn extrapolate(terms: &[f64]) -> f64 {
    let (mut above, mut below, mut later) = ([0.0; KEPT], [0.0; KEPT], 0.0);
    for (k, term) in terms.iter().enumerate() {
        below[k] = terms[0] / term;
        above[k] = -later * below[k];
        later += term;
    }
    for order in 1..terms.len() {
        for k in 0..terms.len() - order {
            let width = power_of_two((k + order) as i32) - power_of_two(k as i32);
            above[k] = (above[k + 1] - above[k]) / width;
            below[k] = (below[k + 1] - below[k]) / width;
        }
    }
    if below[0].abs() > f64::EPSILON { above[0] / below[0] } else { 0.0 }
}
