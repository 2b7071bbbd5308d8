//! The safeguards for tails that oscillate.

use super::*;
use crate::reliable::testing::*;
use core::f64::consts::PI;

#[test]
fn a_tail_whose_terms_all_fall_near_the_zeros_of_its_wave_has_not_died() {
    // The terms are at these many half periods times powers of four.
    for half_periods in scattered(12, [26.97, 27.03]) {
        let k = half_periods * PI / (8.0 * 5.0_f64.sqrt());
        assert_solved(|x| ((k * x).sin() / x).powi(4), HALF_LINE, PI / 3.0 * k.powi(3), 1e-8);
    }
}

#[test]
fn a_wave_whose_mean_is_damped_far_out_is_summed() {
    for length in scattered(8, [3.0, 7.0]).map(|decades| 10.0_f64.powf(decades)) {
        let exact = (2.0 * length).atan() - (4.0 * length * length).ln_1p() / (4.0 * length);
        let f = |x: f64| (x.sin() / x).powi(2) * (-x / length).exp();
        assert!(assert_solved(f, HALF_LINE, exact, 1e-8) < 10_000);
    }
}

#[test]
fn a_faint_divergence_under_a_wave_s_mean_is_no_success() {
    for size in scattered(40, [1.2e-6, 1.5e-6]) {
        let f = |x: f64| (x.sin() / x).powi(2) + size / (1.0 + x);
        assert!(integrate(f, 0.0, f64::INFINITY, Tolerance::relative(1e-3)).result().is_err());
    }
}

#[test]
fn a_wave_is_summed_at_any_frequency() {
    for k in scattered(24, [-25.0, 25.0]).map(|decades| 10.0_f64.powf(decades)) {
        assert!(assert_solved(|x| (k * x).sin() / x, HALF_LINE, PI / 2.0, 1e-8) < 8000);
    }
}

#[test]
fn a_wave_that_is_faint_beside_its_mean_is_summed_too() {
    for k in scattered(8, [0.5, 4.0]) {
        let f = |x: f64| (1.0 + 1e-3 * (k * x).cos()) / (1.0 + x * x);
        assert!(assert_solved(f, HALF_LINE, PI / 2.0 * (1.0 + 1e-3 * (-k).exp()), 1e-10) < 5000);
    }
    assert!(assert_solved(|x| (x - x.sin()) / x.powi(3), HALF_LINE, PI / 4.0, 1e-9) < 5000);
}

#[test]
fn a_comb_under_a_bell_is_followed_until_its_teeth_no_longer_matter() {
    /// The mean of the fortieth power of a cosine: 40 choose 20, over 2^40.
    const MEAN: f64 = 137_846_528_820.0 / 1_099_511_627_776.0;
    for k in scattered(40, [0.9, 1.9]) {
        let f = |x: f64| (k * x).cos().powi(40) * (-(k * x / 7.0).powi(2)).exp();
        assert_solved(f, HALF_LINE, MEAN * 3.5 / k * PI.sqrt(), 1e-8);
    }
}

#[test]
fn a_faint_ripple_along_a_long_range_is_summed() {
    for k in scattered(4, [1e4, 2e4]) {
        let exact = 60.0 + 1e-4 * (10.0 * k).sin() / k;
        assert_solved(|x| 1.0 + x + 1e-4 * (k * x).cos(), [0.0, 10.0], exact, 1e-10);
    }
}

#[test]
fn a_phase_that_goes_as_a_logarithm_is_not_traced_back_for_ever() {
    // A Coulomb wave. The integral is the real part of Gamma(s) / (0.001 - i)^s, with s = 1/2 - 1000 i.
    let f = |x: f64| (x - 1000.0 * x.ln()).cos() * (-1e-3 * x).exp() / x.sqrt();
    assert_honest(f, HALF_LINE, 0.658_320_521_083_111_6, 1e-6);
}
