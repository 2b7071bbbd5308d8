//! The routines that GSL adds to QUADPACK's: cquad, Romberg and the fixed rules.

pub(crate) mod api;
pub(crate) mod cquad;
pub(crate) mod fixed;
pub(crate) mod romberg;

use crate::Status;

/// How cquad or Romberg's method ended.
#[derive(Clone, Copy)]
pub(crate) struct Outcome {
    pub(crate) value: f64,
    pub(crate) error: f64,
    pub(crate) evaluations: usize,
    pub(crate) status: Status,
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
