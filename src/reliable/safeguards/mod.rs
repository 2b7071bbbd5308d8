//! One regression case for each safeguard: whole integrals with closed forms, which are wrong, fail
//! or cost far more without it.
//!
//! Whether one integral needs a safeguard hangs on where the nodes fall, so most cases move their
//! feature through many places.

mod ends;
mod panels;
mod review;
mod tables;
mod waves;

use crate::{Tolerance, integrate};

const UNIT: [f64; 2] = [0.0, 1.0];
const HALF_LINE: [f64; 2] = [0.0, f64::INFINITY];
/// The area under a Gaussian of height 1, in standard deviations.
const GAUSSIAN_AREA: f64 = 2.506_628_274_631_000_7;

/// The area under a Lorentzian of height 1, over [`UNIT`].
fn lorentzian_area(centre: f64, width: f64) -> f64 {
    width * (((1.0 - centre) / width).atan() + (centre / width).atan())
}

/// Asserts a true success at a relative tolerance, and gives its cost.
#[track_caller]
fn assert_solved(f: impl Fn(f64) -> f64, [a, b]: [f64; 2], exact: f64, tolerance: f64) -> usize {
    let report = integrate(f, a, b, Tolerance::relative(tolerance));
    let is_right = |value: f64| (value - exact).abs() <= tolerance * exact.abs();
    assert!(report.result().is_ok_and(is_right), "{report:?} for {exact:?}");
    report.evaluations
}

/// Asserts that the error covers the miss, whatever the status.
#[track_caller]
fn assert_honest(f: impl Fn(f64) -> f64, [a, b]: [f64; 2], exact: f64, tolerance: f64) {
    let report = integrate(f, a, b, Tolerance::relative(tolerance));
    assert!((report.value - exact).abs() <= report.error, "{report:?} for {exact:?}");
}
