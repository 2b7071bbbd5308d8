//! Romberg's method: trapezoid sums with ever half the step, extrapolated to a step of zero.

use crate::classic::Outcome;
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
    let step = 0.5 * b - 0.5 * a;
    row[0] = step * (f(a) + f(b));
    let mut tableau = Tableau { f, a, step, value: row[0], error: f64::INFINITY, evaluations: 2 };
    // The first rows are spelt out: they have too few terms to pay for the setting up of loops.
    let levels = row.len().min(MAX_LEVELS);
    let is_accurate = (levels > 1 && tableau.extend(&mut row[..2], tolerance))
        || (levels > 2 && tableau.extend(&mut row[..3], tolerance))
        || (3..levels).any(|level| tableau.extend(&mut row[..=level], tolerance));
    let Tableau { value, error, evaluations, .. } = tableau;
    let status = if is_accurate { Status::Success } else { Status::EvaluationLimit };
    Outcome { value, error, evaluations, status }
}

struct Tableau<F> {
    f: F,
    a: f64,
    /// The spacing of the next trapezoid sum.
    step: f64,
    value: f64,
    error: f64,
    evaluations: usize,
}

impl<F: FnMut(f64) -> f64> Tableau<F> {
    /// Fills `row`, whose start holds the row before, and tells whether that meets the tolerance.
    #[inline(always)]
    fn extend(&mut self, row: &mut [f64], tolerance: Tolerance) -> bool {
        let (a, step, level) = (self.a, self.step, row.len() - 1);
        let fresh = 1 << (level - 1);
        let sum = ordered_sum(fresh, |i| (self.f)(a + f64::from(2 * i as i32 + 1) * step));
        let mut value = sum * step + 0.5 * row[0];
        let mut gain = 1.0;
        for coarser in &mut row[..level] {
            gain *= 4.0;
            value = (gain * value - core::mem::replace(coarser, value)) / (gain - 1.0);
        }
        row[level] = value;
        (self.value, self.error) = (value, (value - self.value).abs());
        self.step *= 0.5;
        self.evaluations += fresh;
        self.error < tolerance.bound(value)
    }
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
