//! Romberg's method: trapezoid sums with ever half the step, extrapolated to a step of zero.

use super::Outcome;
use crate::{Status, Tolerance};

/// The last of these takes half a billion evaluations.
pub(crate) const MAX_LEVELS: usize = 30;

/// Builds at most `row.len()` rows of the tableau, each over the one before. That is at least one.
#[inline]
pub(crate) fn integrate(
    mut f: impl FnMut(f64) -> f64,
    (a, b): (f64, f64),
    tolerance: Tolerance,
    row: &mut [f64],
) -> Outcome {
    let mut step = 0.5 * b - 0.5 * a;
    row[0] = step * (f(a) + f(b));
    let mut outcome = Outcome {
        value: row[0],
        error: f64::INFINITY,
        evaluations: 2,
        status: Status::EvaluationLimit,
    };

    for level in 1..row.len().min(MAX_LEVELS) {
        let fresh = 1 << (level - 1);
        let sum = ordered_sum(fresh, |i| f(a + f64::from(2 * i as i32 + 1) * step));
        let mut value = sum * step + 0.5 * row[0];
        let mut gain = 1.0;
        for coarser in &mut row[..level] {
            gain *= 4.0;
            value = (gain * value - core::mem::replace(coarser, value)) / (gain - 1.0);
        }
        row[level] = value;
        step *= 0.5;

        outcome.error = (value - outcome.value).abs();
        outcome.value = value;
        outcome.evaluations += fresh;
        if outcome.error < tolerance.bound(value) {
            outcome.status = Status::Success;
            break;
        }
    }
    outcome
}

/// `term(0) + term(1) + ...`, from left to right.
///
/// The sum has to be saved and fetched around each call of an integrand, and with a cheap one
/// that round trip sets the pace. So it is made once for every four terms.
#[inline(always)]
fn ordered_sum(count: usize, mut term: impl FnMut(usize) -> f64) -> f64 {
    let (mut sum, mut done) = (0.0, 0);
    while count - done >= 4 {
        let terms = [term(done), term(done + 1), term(done + 2), term(done + 3)];
        sum = terms.iter().fold(sum, |sum, term| sum + term);
        done += 4;
    }
    (done..count).fold(sum, |sum, i| sum + term(i))
}
