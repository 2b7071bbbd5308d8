//! The measure of a peak that a panel has resolved.

use super::*;
use core::f64::consts::PI;

fn resolved(f: impl Fn(f64) -> f64, [a, b]: [f64; 2]) -> Spectrum {
    let mut spectrum = after(&[Finding::Point(Edge::unsampled(a))]);
    spectrum.note_panel(&panel(f, closed(a, b), Level::High), false, RANGE.extent());
    spectrum
}

#[test]
fn the_core_is_1_8_times_the_way_from_the_top_to_the_gap_with_the_nearer_inflection() {
    let x = |j: usize| 50.0 + 1.5 * node(Level::High, j);
    for (top, before, after) in [(32, 4, 7), (32, 7, 4), (20, 6, 3), (45, 3, 8), (2, 2, 9)] {
        // The curvature is greatest at the top, and has the other sign beyond these many nodes.
        let bend = |j: usize| {
            let size = 1.0 / (1.0 + 0.05 * j.abs_diff(top) as f64);
            if j + before >= top && j <= top + after { -size } else { 0.01 * size }
        };
        let (mut f, mut slope) = (std::vec![0.0; 2], 0.0);
        for j in 1..64 {
            slope += bend(j) * (x(j + 1) - x(j - 1)) / 2.0;
            f.push(f[j] + slope * (x(j + 1) - x(j)));
        }
        let at_top = (f[top + 1] - f[top]) / (x(top + 1) - x(top));
        let value = |at: f64| {
            let j = (0..=64).find(|&j| (x(j) - at).abs() < 1e-9).unwrap();
            f[j] - at_top * (at - x(top))
        };
        let left = (top > before).then(|| x(top) - x(top - before).midpoint(x(top - before - 1)));
        let right = x(top + after).midpoint(x(top + after + 1)) - x(top);
        let [found, core] = narrowest(resolved(value, [48.5, 51.5])).unwrap();
        assert_close(found, x(top), 1e-12);
        assert_close(core, 1.8 * right.min(left.unwrap_or(right)), 1e-9);
    }
}

#[test]
fn a_peak_or_dip_is_measured_at_any_size_and_on_a_slope() {
    for centre in scattered(8, [49.5, 50.5]) {
        for (size, slope) in [(1.0, 0.0), (-1e-3, 0.0), (1e200, 0.0), (1.0, 3.0), (1.0, -3.0)] {
            let f = |x| size * lorentzian(x, centre, 0.8) + slope * (x - 50.0);
            let [top, core] = narrowest(resolved(f, [48.5, 51.5])).unwrap();
            assert_within(top - centre, [-0.04, 0.04]);
            assert_close(core, 1.8 * 0.8 / 3.0_f64.sqrt(), 0.16);
        }
    }
}

#[test]
fn a_peak_counts_if_its_height_times_its_core_is_a_millionth_of_the_whole() {
    // The parabola at a Gaussian's top falls by 1.62 of its height in a core.
    for (size, deviation) in [(1.0, 1.0), (300.0, 0.05)] {
        let area = 1.62 * size * 1.8 * deviation;
        for (share, expected) in [(1.4, true), (0.7, false)] {
            let ends = [-2.5, 2.5].map(|reach| 50.0 + reach * deviation);
            let mut spectrum = resolved(|x| size * gaussian(x, 50.0, deviation), ends);
            let magnitude = area / share * two_to(20);
            let (_, points) = sampling(|_| 0.0, |sampler| spectrum.gap(sampler, &RANGE, magnitude));
            assert_eq!(!points.is_empty(), expected, "{size}, {share}");
        }
    }
}

#[test]
fn a_peak_counts_if_it_is_a_64th_of_the_samples_swing_on_any_level() {
    for (height, expected) in [(1.3 / 64.0, true), (0.7 / 64.0, false)] {
        for level in [0.0, 1000.0] {
            let f = |x| level + 8.0 * ((x - 50.0) / 2.5 + height / 1.62 * gaussian(x, 50.0, 0.5));
            assert_eq!(narrowest(resolved(f, [48.75, 51.25])).is_some(), expected);
        }
    }
}

#[test]
fn a_panel_that_bends_more_than_seven_times_or_only_one_way_has_no_peak() {
    for (bends, expected) in [(1.0, false), (2.0, true), (7.0, true), (8.0, false), (9.0, false)] {
        let f = |x: f64| (bends * PI * (x - 50.0)).sin();
        assert_eq!(narrowest(resolved(f, [50.0, 51.0])).is_some(), expected, "{bends}");
    }
    assert_eq!(narrowest(resolved(|x| 0.3 * x, [50.0, 51.0])), None);
}

#[test]
fn of_two_peaks_the_one_that_curves_more_is_measured() {
    for side in [-1.0, 1.0] {
        let f = |x| gaussian(x, 50.0 - side, 0.6) + 0.6 * gaussian(x, 50.0 + 0.6 * side, 0.3);
        let [top, _] = narrowest(resolved(f, [48.5, 51.5])).unwrap();
        assert_within(side * (top - 50.0), [0.55, 0.7]);
    }
}

#[test]
fn at_an_edge_the_greatest_curvature_is_a_top_only_if_the_slope_is_small_there() {
    // At 0.1 and 0.3 deviations, a Gaussian has 0.16 and 0.47 of the slope at its inflection.
    for (start, expected) in [(0.0, true), (0.1, true), (0.3, false)] {
        for ends in [[start, 1.3], [-1.3, -start]] {
            let spectrum = resolved(|x| gaussian(x, 50.0, 0.5), ends.map(|end| 50.0 + 0.5 * end));
            assert_eq!(narrowest(spectrum).is_some(), expected, "{ends:?}");
        }
    }
}
