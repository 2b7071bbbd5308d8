//! The safeguards in the reading of one panel, and of a break in it.

use super::*;
use crate::reliable::testing::*;

#[test]
fn inflating_an_unexplained_error_finds_a_peak_beside_a_jump() {
    for centre in scattered(20, [0.4, 0.95]) {
        let f = |x| 1.0 + step(x - 0.3) + 1e6 * lorentzian(x, centre, 1e-8);
        assert_solved(f, UNIT, 1.7 + 1e6 * lorentzian_area(centre, 1e-8), 1e-3);
    }
}

#[test]
fn an_outlier_is_followed_however_small_beside_the_rest() {
    for centre in scattered(20, [0.6, 0.95]) {
        let f = |x| gaussian(x, 0.2, 0.01) + gaussian(x, centre, 3e-4);
        assert_solved(f, UNIT, 0.0103 * GAUSSIAN_AREA, 1e-6);
    }
}

#[test]
fn the_gap_check_finds_a_jump_before_the_first_node_under_a_vanishing_factor() {
    for at in scattered(10, [2e-3, 9e-3]) {
        assert_solved(|x| x * x * (1.0 + step(at - x)), UNIT, (1.0 + at.powi(3)) / 3.0, 1e-10);
    }
}

#[test]
fn the_cancellation_probe_keeps_a_naive_integrand_to_one_panel() {
    // The series of the integral of (1 - cos x) / x^2.
    let factorial = |n: i32| (1..=n).map(f64::from).product::<f64>();
    let term = |k: i32| (-1f64).powi(k) / factorial(2 * k + 2) / f64::from(2 * k + 1);
    let cost = assert_solved(|x| (1.0 - x.cos()) / (x * x), UNIT, (0..10).map(term).sum(), 1e-9);
    assert!(cost <= 65 + 5, "{cost}");
}

#[test]
fn undoing_the_rounding_of_nodes_resolves_a_narrow_peak_away_from_zero() {
    for centre in scattered(5, [0.3, 0.9]) {
        let area = lorentzian_area(centre, 1e-9);
        assert_solved(|x| lorentzian(x, centre, 1e-9), UNIT, area, 1e-11);
    }
}

#[test]
fn cusp_safety_covers_what_a_faint_singularity_holds_between_samples() {
    for at in scattered(40, [0.1, 0.9]) {
        let area = 10.0 * (at.powf(0.1) + (1.0 - at).powf(0.1));
        assert_honest(|x| 1.0 + 1e-9 * (x - at).abs().powf(-0.9), UNIT, 1.0 + 1e-9 * area, 1e-6);
    }
}

#[test]
fn scaling_down_saves_an_integrand_near_overflow() {
    assert_solved(|x| 1e308 * x, UNIT, 5e307, 1e-12);
}

#[test]
fn a_threshold_stays_in_the_stencil() {
    for centre in scattered(20, [0.35, 0.65]) {
        let f = |x: f64| (0.09 - (x - centre).powi(2)).max(0.0).sqrt();
        assert!(assert_solved(f, UNIT, 0.045 * core::f64::consts::PI, 1e-8) < 1500);
    }
}

#[test]
fn a_one_sided_kink_is_not_stepped_over_as_a_jump() {
    for kink in scattered(40, [0.2, 0.8]) {
        let report = integrate(|x| (x - kink).max(0.0), 0.0, 1.0, Tolerance::relative(1e-8));
        assert_eq!(report.intervals, 3, "{report:?}");
    }
}

#[test]
fn a_rounded_corner_is_no_crest_of_a_wave() {
    for at in scattered(20, [0.2, 0.8]) {
        let primitive = |d: f64| (d * d.hypot(1e-4) + 1e-8 * (d / 1e-4).asinh()) / 2.0;
        let exact = primitive(1.0 - at) - primitive(-at);
        assert!(assert_solved(|x| (x - at).hypot(1e-4), UNIT, exact, 1e-9) < 450);
    }
}
