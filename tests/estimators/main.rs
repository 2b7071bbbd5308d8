//! The estimators, the schemes and the Legendre interpolant, through the public API.

#[path = "../../examples/review/closing.rs"]
#[allow(dead_code, reason = "the example prints more than the tests check")]
mod closing;
#[path = "../common/mod.rs"]
mod common;
#[path = "../../examples/review/experiment.rs"]
#[allow(dead_code, reason = "the example prints more than the tests check")]
mod experiment;

mod each;
mod interpolant;
mod particular;
mod plug_in;
mod review;
mod schemes;
mod tables;

use quadrel::adaptive::{Outcome, estimate};
use quadrel::estimators::Method;

fn named(name: &str) -> Method {
    Method::from_name(name).unwrap_or_else(|| panic!("no estimator {name}"))
}

/// An estimator's first estimate: any error meets this tolerance, so no degree is raised.
fn first(name: &str, f: impl FnMut(f64) -> f64, a: f64, b: f64) -> Outcome {
    estimate(&named(name), f, a, b, f64::INFINITY)
}

#[track_caller]
fn assert_close(value: f64, exact: f64, relative: f64) {
    assert!((value - exact).abs() <= relative * exact.abs(), "{value:e} is not {exact:e}");
}

/// The Legendre polynomial, with 1 at 1. On [-1, 1] its integral is zero, from degree 1 up.
fn legendre(degree: usize, x: f64) -> f64 {
    let next =
        |(p, before): (f64, f64), k: f64| (((2.0 * k - 1.0) * x * p - (k - 1.0) * before) / k, p);
    (1..=degree).map(|k| k as f64).fold((1.0, 0.0), next).0
}
