use super::envelope::{NOTHING, highest};
use crate::reliable::model::sampler::Sample;
use crate::reliable::testing::*;
use crate::{Integrator, Report, Status, Tolerance};
use core::f64::consts::TAU;

const LINE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

fn envelope(f: [f64; 4]) -> f64 {
    highest(core::array::from_fn(|k| Sample { x: k as f64, f: f[k] }))
}

fn integrate(log_f: impl Fn(f64) -> f64, [a, b]: [f64; 2]) -> Report {
    Integrator::new(Tolerance::relative(1e-6)).integrate_log(log_f, a, b)
}

#[track_caller]
fn assert_solved(log_f: impl Fn(f64) -> f64, limits: [f64; 2], exact: f64) {
    let report = integrate(log_f, limits);
    assert!(
        report.result().is_ok_and(|value| (value - exact).abs() <= 1e-6),
        "{report:?} for {exact}"
    );
}

/// Asserts that a mixture of normal densities, given as means and deviations, integrates to their number.
#[track_caller]
fn assert_mixture(modes: &[(f64, f64)]) {
    let log_f = |x: f64| {
        let terms = modes
            .iter()
            .map(|&(mean, sd)| -0.5 * ((x - mean) / sd).powi(2) - (sd * TAU.sqrt()).ln());
        let top = terms.clone().fold(f64::MIN, f64::max);
        top + terms.map(|term| (term - top).exp()).sum::<f64>().ln()
    };
    assert_solved(log_f, LINE, (modes.len() as f64).ln());
}

#[test]
fn the_envelope_is_where_the_secants_cross_and_level_on_a_slope_or_in_a_valley() {
    assert_eq!(envelope([0.0, 10.0, 10.0, 0.0]), 15.0);
    assert_eq!(envelope([0.0, 10.0, 18.0, 24.0]), 18.0);
    assert_eq!(envelope([20.0, 0.0, 1.0, 20.0]), 1.0);
}

#[test]
fn the_envelope_follows_one_secant_up_to_a_border_and_is_unbounded_beside_a_lone_sample() {
    assert_eq!(envelope([0.0, 10.0, NOTHING, NOTHING]), 20.0);
    assert_eq!(envelope([10.0, 0.0, NOTHING, NOTHING]), 0.0);
    assert!(envelope([NOTHING, 0.0, NOTHING, NOTHING]) > 1e100);
    assert_eq!(envelope([NOTHING; 4]), NOTHING);
}

#[test]
fn the_survey_finds_a_narrow_mode_on_the_flank_of_a_broad_one() {
    for distance in scattered(20, [30.0, 3000.0]) {
        assert_mixture(&[(1e5, 1.0), (1e5 + distance, 0.2)]);
    }
}

#[test]
fn distrust_finds_two_modes_whose_samples_look_like_one_low_one() {
    for centre in scattered(60, [-600.0, -400.0]) {
        assert_mixture(&[(centre, 0.012), (centre - 83.0, 0.012), (500.0, 0.04)]);
    }
}

#[test]
fn thinning_makes_room_for_forty_narrow_modes() {
    // The integral of exp(k cos x) over a period is 2 pi I0(k), here from its asymptotic series.
    let k = 1e6;
    let exact = k + (40.0 * (TAU / k).sqrt() * (1.0 + 1.0 / (8.0 * k))).ln();
    assert_solved(|x| k * x.cos(), [1.0, 1.0 + 40.0 * TAU], exact);
}

#[test]
fn a_support_that_the_outline_misses_sends_the_call_back_to_it() {
    let log_f = |x: f64| if (0.3..0.301).contains(&x) { -5000.0 } else { f64::NEG_INFINITY };
    assert_solved(log_f, [0.0, 1.0], 1e-3_f64.ln() - 5000.0);
}

#[test]
fn a_mode_is_found_at_any_scale_beside_a_limit() {
    for rate in [1e-200, 1e-12, 1e12, 1e200] {
        assert_solved(
            |x| 3.0 * x.ln() - rate * x,
            [0.0, f64::INFINITY],
            6.0_f64.ln() - 4.0 * f64::ln(rate),
        );
    }
}

#[test]
fn a_logarithm_too_large_for_the_digits_asked_is_no_success() {
    let report = integrate(|_| 1e12, [0.0, 3.0]);
    assert_eq!(report.status, Status::Roundoff);
    assert!((report.value - 1e12 - 3.0_f64.ln()).abs() <= report.error);
}

#[test]
fn a_tail_that_outweighs_the_rest_or_a_logarithm_that_overflows_diverges() {
    for log_f in [&(|x| x) as Function, &|x| x * x, &|x| 1.0 / x - x] {
        assert_eq!(integrate(log_f, [0.0, f64::INFINITY]).status, Status::Divergent);
    }
}

#[test]
fn an_integrand_that_underflows_all_over_is_no_zero() {
    assert_eq!(integrate(|x| -2e284 - x * x, LINE).status, Status::Roundoff);
}

#[test]
fn a_log_normal_is_found_many_octaves_below_the_grid() {
    let log_f = |x: f64| -0.5 * ((x.ln() + 48.6) / 0.227).powi(2) - x.ln();
    assert_solved(log_f, [0.0, f64::INFINITY], (0.227 * TAU.sqrt()).ln());
}

#[test]
fn a_singular_limit_gets_no_hint_to_cramp_its_extrapolation() {
    assert_solved(|x| -0.999 * x.ln() - x, [0.0, f64::INFINITY], libm::lgamma(0.001));
}

#[test]
fn an_empty_range_gives_minus_infinity_even_at_infinity() {
    for x in [2.0, f64::INFINITY, f64::NEG_INFINITY] {
        assert_eq!(integrate(|x| x, [x, x]).result(), Ok(f64::NEG_INFINITY));
    }
}
