//! The safeguards against features that lie between the samples.

use super::*;
use crate::Status;
use crate::reliable::testing::*;

#[test]
fn the_review_of_suspects_follows_a_ripple_that_the_tolerance_allows() {
    for centre in scattered(20, [0.05, 0.95]) {
        let f = |x| 1.0 + 1e6 * lorentzian(x, centre, 1e-7);
        assert_solved(f, UNIT, 1.0 + 1e6 * lorentzian_area(centre, 1e-7), 1e-2);
    }
}

#[test]
fn the_review_of_major_panels_follows_a_ripple_beside_a_jump() {
    for centre in scattered(20, [0.35, 0.95]) {
        let f = |x| 1.0 + step(x - 0.3) + 1e4 * lorentzian(x, centre, 1e-8);
        assert_solved(f, UNIT, 1.7 + 1e4 * lorentzian_area(centre, 1e-8), 1e-6);
    }
}

#[test]
fn a_peak_that_panels_resolve_near_a_limit_still_starts_the_search_for_a_narrower_one() {
    let pairs = scattered(30, [0.96, 0.997]).map(|centre| (0.8, centre));
    for (broad, centre) in pairs.chain([(0.950_936_693, 0.930_01)]) {
        let spikes = [(broad, 20.0), (centre, 400.0), (0.31, 8000.0)];
        let f = |x: f64| spikes.iter().map(|&(at, k)| 1.0 / (k * (x - at)).cosh()).sum();
        let primitive = |x: f64| {
            spikes.iter().map(|&(at, k)| 2.0 * (k * (x - at)).exp().atan() / k).sum::<f64>()
        };
        assert_solved(f, UNIT, primitive(1.0) - primitive(0.0), 1e-6);
    }
}

#[test]
fn a_singular_end_starts_no_such_search() {
    for power in scattered(20, [0.5, 1.0]) {
        let f = |x: f64| x.powf(power) * x.ln();
        assert!(assert_solved(f, UNIT, -(power + 1.0).powi(-2), 1e-9) < 400);
    }
}

#[test]
fn the_widest_gap_keeps_a_peak_in_sight_of_panels_crowded_at_a_singularity() {
    for centre in scattered(20, [0.3, 0.95]) {
        let f = |x: f64| 1.0 / x.sqrt() + gaussian(x, centre, 5e-3);
        assert_solved(f, UNIT, 2.0 + 5e-3 * GAUSSIAN_AREA, 1e-6);
    }
}

#[test]
fn the_pulse_review_finds_the_rest_of_a_train() {
    for shift in scattered(6, [0.1, 0.8]) {
        let f = |x: f64| 1.0 + x + f64::from((shift..shift + 0.15).contains(&(20.0 * x).fract()));
        assert_solved(f, UNIT, 1.65, 1e-6);
    }
}

#[test]
fn the_quiet_scan_finds_a_pulse_on_a_level() {
    for from in scattered(20, [0.05, 0.9]) {
        assert_solved(|x| 1.0 + step(x - from) * step(from + 0.04 - x), UNIT, 1.04, 1e-6);
    }
}

#[test]
fn the_quiet_scan_finds_a_second_peak_where_the_first_has_died() {
    for centre in scattered(20, [0.6, 0.95]) {
        let f = |x| gaussian(x, 0.2, 3e-3) + gaussian(x, centre, 3e-4);
        assert_solved(f, UNIT, 3.3e-3 * GAUSSIAN_AREA, 1e-6);
    }
}

#[test]
fn the_scan_of_a_dead_tail_finds_a_far_peak() {
    for centre in scattered(10, [1e3, 4e3]) {
        let f = |x: f64| (-x).exp() + gaussian(x, centre, 12.0);
        assert_solved(f, HALF_LINE, 1.0 + 12.0 * GAUSSIAN_AREA, 1e-6);
    }
}

#[test]
fn the_search_among_zeros_finds_a_peak_that_touches_no_sample() {
    for centre in scattered(10, [0.05, 0.95]) {
        assert_solved(|x| gaussian(x, centre, 3e-5), UNIT, 3e-5 * GAUSSIAN_AREA, 1e-6);
    }
}

#[test]
fn a_void_is_excused_once_the_integrand_has_died_away() {
    // Past 710 this is infinity over infinity.
    assert_solved(|x| x.exp() / (1.0 + x.exp()).powi(2), [0.0, 2000.0], 0.5, 1e-9);
}

#[test]
fn a_void_beside_a_live_integrand_is_a_failure() {
    let report = integrate(|x| (0.7 - x).sqrt(), 0.0, 1.0, Tolerance::relative(1e-6));
    assert_eq!((report.status, report.error), (Status::NotFinite, f64::INFINITY));
}

#[test]
fn a_spike_on_the_flank_of_another_still_starts_the_search_for_a_third() {
    for (broad, offset) in scattered(30, [0.4, 0.6]).zip(scattered(30, [-0.13, 0.13]).skip(7)) {
        let spikes = [(broad, 0.06), (broad + offset, 5e-3), (0.03, 4e-4)];
        let f = |x| spikes.iter().map(|&(at, deviation)| gaussian(x, at, deviation)).sum();
        assert_solved(f, UNIT, 0.0654 * GAUSSIAN_AREA, 1e-6);
    }
}

#[test]
fn a_ladder_of_flat_topped_lines_is_searched_though_each_has_two_shoulders() {
    /// The integral of `exp(-z^4)`, which is twice Gamma(5/4).
    const AREA: f64 = 1.812_804_954_110_954;
    for (broad, middle) in scattered(30, [0.3, 0.4]).zip(scattered(40, [0.6, 0.8]).skip(7)) {
        let lines = [(broad, 0.07), (middle, 6e-3), (0.9, 5e-4)];
        let line = |x: f64, at: f64, width: f64| (-((x - at) / width).powi(4)).exp();
        let f = |x| lines.iter().map(|&(at, width)| line(x, at, width)).sum();
        assert_solved(f, UNIT, 0.0765 * AREA, 1e-6);
    }
}

#[test]
fn a_ripple_on_a_broad_peak_starts_no_search() {
    for at in scattered(12, [-2.5, -1.5]) {
        // As the acoustic peaks of a power spectrum are. The ripple is odd, and adds nothing.
        let f = |x| gaussian(x, 0.0, 1.0) + 0.02 * gaussian(x, at, 0.3) * (25.0 * (x - at)).sin();
        assert!(assert_solved(f, [-10.0, 9.0], GAUSSIAN_AREA, 1e-5) < 800);
    }
}

#[test]
fn lines_with_a_kink_at_the_tip_start_the_search_too_but_one_alone_does_not() {
    let line = |x: f64, at: f64, width: f64| (-(x - at).abs() / width).exp();
    let area = |at: f64, width: f64| width * (2.0 - line(0.0, at, width) - line(1.0, at, width));
    for at in scattered(12, [0.55, 0.75]) {
        let lines = [(0.3, 0.05), (at, 4e-3), (0.9, 2e-4)];
        let f = |x| 1.0 + lines.iter().map(|&(at, width)| line(x, at, width)).sum::<f64>();
        let exact = 1.0 + lines.iter().map(|&(at, width)| area(at, width)).sum::<f64>();
        assert_solved(f, UNIT, exact, 1e-6);
        assert_solved(f, UNIT, exact, 1e-12);
        assert!(
            assert_solved(|x| 1.0 + x + line(x, at, 4e-3), UNIT, 1.5 + area(at, 4e-3), 1e-6) < 600
        );
    }
}

#[test]
fn a_tall_jump_that_left_only_a_faint_ripple_is_cut_out() {
    for from in scattered(40, [0.1, 0.8]) {
        let f = |x: f64| 0.9 + if x > from { ((from - x) / 5e-3).exp() } else { 0.0 };
        assert_solved(f, UNIT, 0.905, 1e-6);
    }
}

#[test]
fn once_a_peak_has_hidden_the_ripples_of_others_are_not_dismissed_at_one_look() {
    for (first, step, count, width, area) in [
        (
            0.270_431_201_880_457_33,
            0.477_040_915_090_883_75,
            11,
            1.113_045_518_872e-6,
            1.007_975e-3,
        ),
        (0.418_352_917_836_780_75, 0.346_535_381_128_971, 6, 1.581_879_765_505e-7, 8.172_236e-3),
        (0.554_762_657_449_590_9, 0.258_012_270_211_376, 10, 4.883_345_111_692e-7, 9.016_163e-3),
    ] {
        let centres = (0..count).map(|k| (first + step * f64::from(k * k)).fract());
        let peaks =
            |peak: &dyn Fn(f64) -> f64| area / width * centres.clone().map(peak).sum::<f64>();
        let exact = 1f64.exp_m1() + peaks(&|centre| lorentzian_area(centre, width));
        assert_solved(
            |x| x.exp() + peaks(&|centre| lorentzian(x, centre, width)),
            UNIT,
            exact,
            1e-3,
        );
    }
}

#[test]
fn a_tail_that_only_falls_is_still_weighed_by_its_scan() {
    let f = |x: f64| (-x / 0.1997).exp() / 0.1997 + 1.4e-5 * (-x / 3.6e5).exp() / 3.6e5;
    assert_solved(f, HALF_LINE, 1.0 + 1.4e-5, 1e-5);
}

#[test]
fn a_tail_that_never_mattered_is_scanned_though_it_falls_as_a_power() {
    for centre in scattered(10, [-58.0, -30.0]) {
        let f =
            |x: f64| (-30.0 * x * x).exp() + 1e-9 / (1e-3 + x.powi(4)) + gaussian(x, centre, 1.0);
        let exact = (core::f64::consts::PI / 30.0).sqrt() + GAUSSIAN_AREA;
        assert_solved(f, [f64::NEG_INFINITY, f64::INFINITY], exact, 1e-3);
    }
}

#[test]
fn a_dispersion_curve_starts_no_search() {
    for (at, decades) in scattered(60, [0.2, 0.8]).zip(scattered(99, [-21.0, 0.0]).skip(3)) {
        let width = 10.0_f64.powf(decades % 3.0 - 2.5);
        let squared = |x: f64| (x - at).powi(2) + width * width;
        let exact = 30.0 + (squared(1.0) / squared(0.0)).ln() / 2.0;
        assert!(assert_solved(|x| 30.0 + (x - at) / squared(x), UNIT, exact, 1e-6) < 600);
    }
}

#[test]
fn a_logarithm_that_is_nearly_singular_starts_no_search() {
    for at in scattered(10, [0.2, 0.8]) {
        let primitive = |d: f64| d * (d * d + 1e-10).ln() - 2.0 * d + 2e-5 * (d / 1e-5).atan();
        let f = |x: f64| ((x - at).powi(2) + 1e-10).ln();
        assert!(assert_solved(f, UNIT, primitive(1.0 - at) - primitive(-at), 1e-6) < 500);
    }
}

#[test]
fn the_outline_of_a_range_of_few_doubles_keeps_off_its_limits() {
    for (doubles, place) in (200..900).step_by(7).zip(scattered(100, [0.1, 0.9])) {
        let (width, deviation) = (f64::from(doubles) * f64::EPSILON, 2.3 * f64::EPSILON);
        let f = |x: f64| {
            assert!(1.0 < x && x < 1.0 + width);
            1.0 + gaussian(x, 1.0 + place * width, deviation)
        };
        assert!(integrate(f, 1.0, 1.0 + width, Tolerance::relative(1e-3)).evaluations > 0);
    }
}
