//! The safeguards on the way to a singular end or to infinity.

use super::*;
use crate::reliable::testing::*;

#[test]
fn a_sudden_zero_from_overflow_is_not_the_end_of_a_slow_tail() {
    // Past 1e77 the fourth power is infinite, with a thousandth of the integral to come.
    assert_solved(|x| (1.0 + x).powi(4).powf(-0.26), HALF_LINE, 25.0, 1e-8);
}

#[test]
fn a_sudden_zero_from_cancellation_is_not_the_end_of_a_singularity() {
    // The series of the integral of (exp(x) - 1) / x^1.9.
    let term = |k: i32| 1.0 / (1..=k).map(f64::from).product::<f64>() / (f64::from(k) - 0.9);
    assert_honest(|x| (x.exp() - 1.0) / x.powf(1.9), UNIT, (1..18).map(term).sum(), 1e-4);
}

#[test]
fn the_layer_test_spares_the_panels_far_inside_a_rounded_singularity() {
    for width in scattered(10, [2.0, 6.0]).map(|digits| 10f64.powf(-digits)) {
        let far_inside = core::cell::Cell::new(0);
        let f = |x: f64| {
            far_inside.update(|count| count + u32::from(x < width / 256.0));
            1.0 / x.hypot(width)
        };
        assert_solved(f, UNIT, width.recip().asinh(), 1e-9);
        assert!(far_inside.get() <= 8, "{far_inside:?} samples for {width}");
    }
}

#[test]
fn sampling_past_the_edge_s_own_sample_finds_a_layer_behind_a_level_stretch() {
    for width in scattered(10, [8.0, 9.5]).map(|digits| 10f64.powf(-digits)) {
        assert_solved(|x| 1.0 + (-x / width).exp() / width, UNIT, 2.0, 1e-3);
    }
}

#[test]
fn a_power_is_not_extrapolated_past_the_point_where_it_levels_off() {
    for shift in [1e-10, 1e-20, 1e-40f64] {
        let exact = 10.0 * ((1.0 + shift).powf(0.1) - shift.powf(0.1));
        assert_solved(|x| (x + shift).powf(-0.9), UNIT, exact, 1e-8);
    }
}

#[test]
fn a_last_sample_off_the_law_warns_of_a_singularity_just_outside_the_range() {
    for shift in [1e-17, 1e-19, 1e-21, 1e-23f64] {
        let exact = 10.0 * (1.0 - shift.powf(0.1));
        assert_honest(|x| (1.0 - x + shift).powf(-0.9), UNIT, exact, 1e-3);
    }
}

#[test]
fn ending_panels_at_a_crest_keeps_a_far_bulk_to_the_cost_of_five() {
    let cost = |scale: f64| assert_solved(|x| (-x / scale).exp(), HALF_LINE, scale, 1e-6);
    let total: usize = scattered(20, [2.0, 30.0]).map(|digits| cost(10f64.powf(digits))).sum();
    assert!(total <= 20 * 5 * 65, "{total}");
}

#[test]
fn a_tail_of_subnormal_samples_counts_in_an_integral_as_small() {
    assert_solved(|x| 1e-309 * (-x).exp(), HALF_LINE, 1e-309, 1e-4);
}

#[test]
fn a_value_lost_in_underflow_is_no_success() {
    let report = integrate(|_| 1e-300, 0.0, 1e-30, Tolerance::relative(1e-4));
    assert_eq!(report.status, crate::Status::Roundoff);
}

#[test]
fn a_change_in_the_first_thousand_radians_of_a_wave_is_found_to_the_last_digits() {
    // The wave is the slope of `-cos x / (1 + x)`, and changes its sign or its size at one point.
    let primitive = |x: f64| -x.cos() / (1.0 + x);
    let places = scattered(60, [76.0, 84.0]).chain(scattered(12, [300.0, 1000.0]));
    for (at, factor) in places.map(|at| (at, if at < 100.0 { 4.0 } else { -1.0 })) {
        let f = |x: f64| (x.sin() - primitive(x)) / (1.0 + x) * if x < at { 1.0 } else { factor };
        assert_honest(f, HALF_LINE, 1.0 + (1.0 - factor) * primitive(at), 1e-12);
    }
}

#[test]
fn a_faint_hump_beside_zero_in_a_vast_range_is_not_stepped_over() {
    // Left of zero, the first moment has a millionth of its whole within a few deviations.
    for (limit, mean, deviation) in [
        (846_147_088_243.047_4, 8.946_252_09, 2.312_301_233),
        (250_921_290_341.055_1, 2.2502, 0.548_826),
    ] {
        let f = |x| x * gaussian(x, mean, deviation);
        assert_solved(f, [-limit, limit], mean * deviation * GAUSSIAN_AREA, 1e-6);
    }
}

#[test]
fn a_steep_tail_that_cancels_to_zero_is_not_taken_for_a_cut_off_on_one_smooth_probe() {
    let [strength, power] = [0x4006_4ea3_45ac_6416, 0x4023_f822_3d28_68ae].map(f64::from_bits);
    let f = |x: f64| (1.0 - libm::exp(-strength * libm::pow(x, -power))) * x * x;
    let exact = strength.powf(3.0 / power) * libm::tgamma(1.0 - 3.0 / power) / 3.0;
    assert_honest(f, HALF_LINE, exact, 1e-12);
}

#[test]
fn nodes_that_round_far_in_the_last_doubles_are_moved_back_along_the_slope_of_f_alone() {
    for offset in scattered(40, [4e-11, 1.4e-10]) {
        for power in scattered(10, [-1.1, -0.9]) {
            let exact =
                ((1.0 + offset).powf(power + 1.0) - offset.powf(power + 1.0)) / (power + 1.0);
            let f = |x: f64| (1.0 - x + offset).powf(power);
            let report = integrate(f, 0.0, 1.0, Tolerance::relative(1e-9));
            assert!(report.result().is_err() || (report.value - exact).abs() <= 1e-9 * exact);
        }
    }
}

#[test]
fn an_exponential_tail_that_rounding_cuts_off_is_integrated_up_to_there() {
    // The pressures of a Fermi and a Bose gas.
    for rate in scattered(30, [-2.0, 2.0]).map(|decades| 10.0_f64.powf(decades)) {
        let bose = core::f64::consts::PI.powi(4) / 45.0 / rate.powi(3);
        for (sign, exact) in [(1.0, bose * 7.0 / 8.0), (-1.0, bose)] {
            let f = |x: f64| sign * x * x * (1.0 + sign * (-rate * x).exp()).ln();
            assert_solved(f, HALF_LINE, exact, 1e-6);
            assert_solved(f, HALF_LINE, exact, 1e-9);
        }
    }
}

#[test]
fn a_limit_that_cancels_to_the_third_order_is_not_taken_for_a_pole() {
    // Binet's first formula for the logarithm of the gamma function.
    for z in scattered(20, [0.1, 10.0]) {
        let f = |t: f64| (1.0 / (t.exp() - 1.0) - 1.0 / t + 0.5) * (-z * t).exp() / t;
        let exact = libm::lgamma(z) - (z - 0.5) * z.ln() + z - core::f64::consts::TAU.ln() / 2.0;
        assert_solved(f, HALF_LINE, exact, 1e-6);
    }
}
