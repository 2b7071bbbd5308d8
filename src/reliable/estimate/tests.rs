use super::aliasing::SampleTest;
use super::gap::Gap;
use super::{Decay, Estimate, cell};
use crate::reliable::model::piece::{Map, Piece, Side};
use crate::reliable::model::sampler::Sample;
use crate::reliable::testing::*;
use crate::rules::chebyshev::Level;
use core::f64::consts::PI;
use std::vec::Vec;

fn estimate(f: impl Fn(f64) -> f64, piece: Piece, level: Level) -> Estimate {
    Estimate::of(&panel(f, piece, level))
}

/// The estimate of a Chebyshev series with one term in each band of its upper half.
fn of_bands(level: Level, bands: [f64; 4]) -> Estimate {
    let degree = |band: usize| ((4 + band) * level.degree() / 8 + 1) as f64;
    let series = |x: f64| (0..4).map(|k| bands[k] * (degree(k) * x.acos()).cos()).sum();
    estimate(series, closed(-1.0, 1.0), level)
}

#[test]
fn a_polynomial_of_the_rule_s_degree_is_integrated_exactly() {
    for level in LEVELS {
        let n = level.degree() as i32;
        let found = estimate(|x| x.powi(n), closed(0.0, 2.0), level).integral;
        assert_close(found.value, two_to(n + 1) / f64::from(n + 1), 1e-13);
    }
}

#[test]
fn the_magnitude_is_the_integral_of_the_absolute_value() {
    let found = estimate(|x| x, closed(-1.0, 3.0), Level::High).integral;
    assert_close(found.value, 4.0, 1e-14);
    assert_close(found.magnitude, 5.0, 1e-3);
}

#[test]
fn a_logarithmic_panel_makes_a_power_smooth() {
    let piece = Piece { map: Map::logarithmic(0.0), ..closed(1e-6, 1.0) };
    let found = estimate(|x| 1.0 / x.sqrt(), piece, Level::High).integral;
    assert_close(found.value, 1.998, 1e-14);
    assert!(found.error < 1e-13);
}

#[test]
fn the_error_is_eight_times_the_band_that_the_decay_calls_for() {
    for (level, bands, decay, band) in [
        (Level::Middle, [1.0, 1.0, 0.5, 0.5], Decay::Slow, 1.5),
        (Level::Middle, [0.5, 0.5, 0.1, 0.01], Decay::Slow, 0.555),
        (Level::Middle, [0.5, 0.5, 0.02, 0.02], Decay::Stalled, 0.08),
        // The trend predicts 0.2 times the third band for the last.
        (Level::High, [0.9, 0.1, 0.032, 0.008], Decay::Geometric, 0.008),
        (Level::High, [0.9, 0.1, 0.04, 0.0], Decay::Geometric, 0.004),
        (Level::High, [0.9, 0.1, 0.0275, 0.0125], Decay::Geometric, 0.04),
        (Level::Low, [0.9, 0.1, 0.005, 0.005], Decay::Geometric, 0.02),
        (Level::Low, [0.9, 0.1, 0.03, 0.01], Decay::Slow, 0.52),
        (Level::Low, [0.5, 0.5, 0.01, 0.0], Decay::Slow, 0.505),
    ] {
        let found = of_bands(level, bands);
        assert_eq!(found.decay, decay, "{bands:?}");
        assert_close(found.integral.error, 8.0 * band, 1e-9);
        assert_close(found.fall, (bands[2] + bands[3]) / (bands[0] + bands[1]), 1e-9);
        assert_close(found.top, (bands[2] + bands[3]) / (level.degree() / 4) as f64, 1e-9);
    }
}

#[test]
fn the_error_covers_a_step_a_kink_or_a_cusp_anywhere() {
    for (level, at) in
        LEVELS.into_iter().flat_map(|l| scattered(60, [0.0, 1.0]).map(move |x| (l, x)))
    {
        for power in [0.0, 0.5, 1.0] {
            let f = |x: f64| step(x - at) * (x - at).abs().powf(power);
            let found = estimate(f, closed(0.0, 1.0), level).integral;
            let exact = (1.0 - at).powf(power + 1.0) / (power + 1.0);
            assert!((found.value - exact).abs() <= found.error, "{level:?}, {at}, {power}");
        }
    }
}

#[test]
fn the_estimate_scales_with_the_width_and_the_height() {
    let kink = |t: f64| (t - 0.3).abs();
    let unit = estimate(kink, closed(0.0, 1.0), Level::Middle).integral;
    for (width, height) in [(1e-100, 1e30), (1e100, 1e-200)] {
        let found = estimate(|x| height * kink(x / width), closed(0.0, width), Level::Middle);
        assert_close(found.integral.value, unit.value * width * height, 1e-12);
        assert_close(found.integral.error, unit.error * width * height, 1e-9);
    }
}

#[test]
fn the_slivers_at_open_edges_are_counted_and_their_error_is_covered() {
    let piece = Piece { inset: 10, ..open(0.0, 2.0) };
    assert_close(estimate(|_| -3.0, piece, Level::Low).integral.value, -6.0, 1e-15);
    let found = estimate(|x| x * x, piece, Level::Low).integral;
    assert_within(found.error / (found.value - 8.0 / 3.0).abs(), [1.0, 16.0]);
}

#[test]
fn subnormal_samples_have_an_error_and_zeros_have_none() {
    let error = |f: f64| estimate(|_| f, closed(0.0, 1e3), Level::Low).integral.error;
    assert!(error(1e-320) >= 1e3 * f64::from_bits(1));
    assert_eq!(error(0.0), 0.0);
}

#[test]
fn undoing_the_rounding_of_the_nodes_restores_digits_far_from_zero() {
    let far = panel(|x| (3.0 * (x - 1e9)).exp(), closed(1e9, 1e9 + 1.0), Level::Middle);
    let plain = Estimate::of(&far);
    let corrected = plain.with_exact_nodes(&far).unwrap();
    assert_close(corrected.integral.value, 3f64.exp_m1() / 3.0, 1e-11);
    assert!(corrected.top < plain.top / 1e3);

    let kinked = panel(|x| (x - 0.3).abs(), closed(0.0, 1.0), Level::Middle);
    assert!(Estimate::of(&kinked).with_exact_nodes(&kinked).is_none());
}

fn cell_of(f: impl Fn(f64) -> f64, count: u32) -> (f64, f64, f64) {
    let x = |j: u32| 2.0 - 2.0 * (PI * f64::from(j) / f64::from(count - 1)).cos();
    let samples: Vec<f64> = (0..count).map(|j| f(x(j))).collect();
    let (integral, floor) = cell::estimate(&samples, [0.0, 4.0]);
    (integral.value, integral.error, floor)
}

#[test]
fn five_samples_settle_a_parabola_and_nine_a_cubic() {
    for (count, power, is_settled) in [(5, 1, true), (5, 2, true), (5, 3, false), (9, 3, true)] {
        let (value, error, floor) = cell_of(|x| x.powi(power), count);
        assert_close(value, 4f64.powi(power + 1) / f64::from(power + 1), 1e-14);
        assert_eq!(error <= floor, is_settled, "{count} samples of power {power}");
    }
}

#[test]
fn the_error_of_a_cell_covers_a_step_anywhere() {
    for at in scattered(50, [0.0, 4.0]) {
        for count in [5, 9] {
            let (value, error, _) = cell_of(|x| step(x - at), count);
            assert!((value - (4.0 - at)).abs() <= error, "{count} samples, step at {at}");
        }
    }
}

#[test]
fn a_gap_needs_a_check_only_where_the_integrand_vanishes() {
    let square = panel(|x| x * x, closed(0.0, 1.0), Level::Low);
    assert!(Gap::vanishing(&square, Side::Right).is_none());
    let gap = Gap::vanishing(&square, Side::Left).unwrap();
    let first = square.node(1).x;
    // The integrand may be 16 times what the nodes suggest.
    assert_is!(gap.probe(1.0), (None, hidden) if (hidden / first.powi(3) - 16.0 / 3.0).abs() < 1e-9);
    let (Some(x), hidden) = gap.probe(1e-12) else { panic!("no point to sample") };
    assert_close(hidden, 16.0 * x.powi(3) / 3.0, 1e-6);
    assert_within(hidden, [1e-12 / 8.0, 1e-12]);
}

#[test]
fn a_sample_in_the_gap_shows_a_jump_that_the_vanishing_factor_hid() {
    for (side, piece) in [(Side::Left, closed(0.0, 1.0)), (Side::Right, closed(-1.0, 0.0))] {
        let smooth = |x: f64| x * x * x.abs().exp();
        let panel = panel(smooth, piece, Level::Low);
        let (gap, x) = (Gap::vanishing(&panel, side).unwrap(), side.inward() * 1e-4);
        assert!(gap.error(Sample { x, f: smooth(x) }, 0.0) < 1e-15);
        let most_missed = ((1.0 + node(Level::Low, 1)) / 2.0).powi(3) / 3.0;
        let error = gap.error(Sample { x, f: 2.0 * smooth(x) }, 0.0);
        assert_within(error / most_missed, [1.0, 4.0]);
    }
}

#[test]
fn samples_between_the_nodes_show_a_ripple_that_keeps_step_with_them() {
    for level in LEVELS {
        let error = |f: Function| {
            let panel = panel(f, closed(-1.0, 1.0), level);
            let test = SampleTest::new(&panel);
            test.error(test.points(), test.points().map(f))
        };
        assert!(error(&f64::exp) < 1e-14);
        for (cells, phase) in
            [1.0, 2.0, 3.0].into_iter().flat_map(|m| scattered(8, [0.0, 6.0]).map(move |p| (m, p)))
        {
            // Every node meets this ripple at the same phase, and so errs by the same amount.
            let ripple = |x: f64| (2.0 * cells * level.degree() as f64 * x.acos() + phase).cos();
            assert_within(
                error(&|x| x.exp() + 1e-6 * ripple(x)),
                [0.6e-6 * phase.cos().abs(), 3.1e-6],
            );
        }
    }
}
