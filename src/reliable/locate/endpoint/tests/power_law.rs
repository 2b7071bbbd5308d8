use crate::reliable::locate::endpoint::power_law::extrapolate;
use crate::reliable::model::integral::Integral;
use crate::reliable::testing::*;
use core::f64::consts::LN_2;
use std::vec::Vec;

/// Four octaves.
const STEP: f64 = 4.0 * LN_2;

fn samples(g: impl Fn(f64) -> f64, count: u32, step: f64) -> Vec<f64> {
    (0..count).map(|k| g(f64::from(k) * step)).collect()
}

/// Fits a sum of terms `size * exp(-rate * u)`, and gives the miss and the error over the integral.
#[track_caller]
fn fit(terms: &[(f64, f64)], step: f64) -> [f64; 2] {
    let g = |u: f64| terms.iter().map(|(size, rate)| size * (-rate * u).exp()).sum();
    let (from, found) = extrapolate(&samples(g, 9, step), step, 0.0, 0.0).unwrap();
    let u = from as f64 * step;
    let exact: f64 = terms.iter().map(|(size, rate)| size * (-rate * u).exp() / rate).sum();
    [found.value - exact, found.error].map(|part| (part / exact).abs())
}

/// The first law for `exp(-rate * u)` with the last of `count` samples off by a fraction.
fn disturbed(rate: f64, count: u32, fraction: f64, noise: f64) -> Integral {
    let mut g = samples(|u| 3.0 * (-rate * u).exp(), count, STEP);
    g[count as usize - 1] *= 1.0 + fraction;
    let (from, found) = extrapolate(&g, STEP, noise, f64::INFINITY).unwrap();
    assert_eq!(from, 0);
    found
}

#[test]
fn a_plain_power_of_either_sign_and_any_size_is_extrapolated_to_rounding() {
    for rate in scattered(20, [0.02, 2.0]) {
        for size in [-3.0, -1e-200, 1e200] {
            let [miss, error] = fit(&[(size, rate)], STEP);
            assert_within(error, [miss.max(f64::EPSILON), 1e-11]);
        }
    }
}

#[test]
fn a_power_times_a_smooth_factor_is_extrapolated_with_an_honest_error() {
    for rate in scattered(20, [0.05, 0.9]) {
        for (x, step) in [(1e-3, STEP), (-0.1, STEP), (1e-3, LN_2)] {
            let terms = [(1.0, rate), (x, rate + 1.0), (2.0 * x * x, rate + 2.0)];
            let [miss, error] = fit(&terms, step);
            assert_within(miss, [0.0, error.min(1e-9)]);
        }
    }
}

#[test]
fn the_first_law_holds_a_smooth_factor_to_second_order() {
    for x in [1e-2, -1e-3f64] {
        let g = samples(|u| (-0.3 * u).exp() / (1.0 - x * (-u).exp()), 7, LN_2);
        let (from, found) = extrapolate(&g, LN_2, 0.0, f64::INFINITY).unwrap();
        let exact: f64 = (0..9).map(|k| x.powi(k) / (0.3 + f64::from(k))).sum();
        assert_eq!(from, 0);
        assert_within((found.value - exact).abs(), [0.0, x.abs().powi(3)]);
        assert!(found.error >= x.abs().powi(3));
    }
}

#[test]
fn two_powers_are_extrapolated_however_close_they_are() {
    for rate in scattered(10, [0.1, 0.6]) {
        for (size, apart) in [(2.0, 0.37), (-0.5, 0.2), (1e-4, 0.3), (1.0, 0.01), (-0.99, 1e-4)] {
            let [miss, error] = fit(&[(1.0, rate), (size, rate + apart)], STEP);
            assert_within(error, [miss, 1e-7]);
        }
    }
}

#[test]
fn a_power_times_a_logarithm_is_extrapolated() {
    for rate in scattered(20, [0.05, 0.9]) {
        // Beside the double root, the logarithm is `sinh(split * u) / split`.
        for split in [1e-12, 2e-5 * rate] {
            let g = |u: f64| (3.0 + (split * u).sinh() / split) * (-rate * u).exp();
            let (from, found) = extrapolate(&samples(g, 9, STEP), STEP, 0.0, 0.0).unwrap();
            let exact = 3.0 / rate + 1.0 / (rate * rate - split * split);
            assert_eq!(from, 0);
            assert_within(found.error, [(found.value - exact).abs(), 1e-9 * exact]);
            assert_close(found.value, exact, 1e-11);
        }
    }
}

#[test]
fn the_error_is_honest_for_samples_that_fit_no_law_exactly() {
    for rate in scattered(30, [0.05, 0.6]) {
        for size in [1e-6, 1e-2, 1.0] {
            let [miss, error] = fit(&[(1.0, rate), (size, rate + 0.23), (size, rate + 0.61)], STEP);
            assert_within(miss, [0.0, error.min(size)]);
        }
    }
}

#[test]
fn samples_that_grow_change_sign_or_vanish_have_no_law() {
    let cases: [Function; 6] = [
        &|_| 1.0,
        &|u| (0.1 * u).exp(),
        &|u| 1.0 + u,
        &|u| (10.0 - u) * (-u).exp(),
        &|u| step(12.0 - u) * (-u).exp(),
        &|u| (-20.0 * u).exp(),
    ];
    for g in cases {
        assert_eq!(extrapolate(&samples(g, 7, STEP), STEP, 0.0, 0.0), None);
    }
}

#[test]
fn a_last_sample_off_the_law_costs_what_a_singularity_misplaced_by_that_fraction_would() {
    for (rate, fraction) in [(0.25, 1e-8), (0.5, 1e-6)] {
        // Beyond the last sample lies `g / rate`, and this power of the fraction is in doubt.
        let beyond = 3.0 * (-rate * 8.0 * STEP).exp() / rate;
        let error = disturbed(rate, 9, fraction, 0.0).error;
        assert_close(error, 4.0 * beyond * fraction.powf(rate), 0.01);
    }
}

#[test]
fn a_misfit_in_the_window_grows_with_the_length_that_is_extrapolated() {
    // A misfit of 5e-12 after two steps is too small to be a misplaced singularity.
    for rate in [0.05, 0.1] {
        let (length, g) = (1.0 / (rate * STEP), |k: f64| 3.0 * (-rate * k * STEP).exp());
        let grown = 5e-12 / 2.0 * length * (1.0 + length) * g(4.0) * length;
        let expected = 4.0 * (5e-12 * g(6.0) + grown) * STEP;
        assert_close(disturbed(rate, 7, 5e-12, 0.0).error, expected, 0.02);
    }
}

#[test]
fn noise_excuses_a_misfit_but_is_itself_an_error() {
    let quiet = disturbed(0.25, 9, 0.0, 0.0).error;
    let noisy = disturbed(0.25, 9, 0.0, 1e-5).error;
    assert_within(noisy, [100.0 * quiet, 1e-8]);
    assert_close(disturbed(0.25, 9, 0.0, 2e-5).error, 2.0 * noisy, 0.01);
    assert_eq!(disturbed(0.25, 9, 15e-5, 1e-5).error, noisy);
    assert!(disturbed(0.25, 9, 17e-5, 1e-5).error > 1e3 * noisy);
}

#[test]
fn the_error_from_noise_is_that_of_the_last_fitted_sample_carried_over_the_rest() {
    let (rate, noise) = (0.1, 1e-6);
    let length = 1.0 / (rate * STEP);
    // Four steps before the last sample, noise is 2^-16 of what it is there.
    let tilt = noise * two_to(-16) / 8.0 * length;
    let rest = 3.0 * (-rate * 4.0 * STEP).exp() * length;
    assert_close(disturbed(rate, 9, 0.0, noise).error, 4.0 * tilt * rest * STEP, 0.01);
}
