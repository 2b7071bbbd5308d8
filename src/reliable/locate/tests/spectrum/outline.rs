//! The search for a broad feature besides a narrow peak.

use super::*;

const CORE: f64 = 0.002;

/// Whether there is a feature besides a Gaussian of height 1 at `top`.
fn has_feature(top: f64, rest: impl Fn(f64) -> f64) -> bool {
    gap(|x| gaussian(x, top, CORE / 2.0) + rest(x), &[peak(top, CORE)]) < ANY
}

#[test]
fn the_samples_crowd_towards_the_peak_and_the_limits_and_an_unusable_one_shows_nothing() {
    let (gap, points) = ask(after(&[line(50.0, 0.1)]), &[&[0.0; 8][..], &[f64::NAN]].concat());
    let x = &points[8..];
    let steps: Vec<f64> = x.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let across = x.partition_point(|&x| x < 50.0) - 1;
    assert_eq!(gap, ANY);
    assert_close(steps.iter().copied().fold(0.0, f64::max), 102.0 / 33.7, 1e-9);
    assert_close(steps[across], 2.0 * 102.0 / 255.3, 1e-9);
    assert_close(steps[across + 1], steps[across] / 6.0, 1e-9);
    [x[0] - 10.0, 112.0 - x[x.len() - 1]].iter().for_each(|&room| assert_within(room, [0.2, 0.45]));
}

#[test]
fn a_broad_line_shows_anywhere_even_under_the_peak_or_at_a_limit() {
    for top in scattered(12, [0.0, 1.0]) {
        for centre in scattered(12, [0.0, 1.0]).chain([0.0, 1.0, top + 0.01]) {
            assert!(has_feature(top, |x| gaussian(x, centre, 0.03)), "{top}, {centre}");
        }
    }
}

#[test]
fn a_feature_changes_the_slope_by_a_32nd_of_the_peak_s_height() {
    // A Gaussian's slope changes by 2.43 times its height over its deviation.
    for (share, expected) in [(1.2, true), (-1.2, true), (0.9, false)] {
        let rest = |x| share / 32.0 * 0.04 / 2.43 * gaussian(x, 0.65, 0.04);
        assert_eq!(has_feature(0.3, rest), expected, "{share}");
    }
}

#[test]
fn a_ripple_or_the_flank_of_a_singular_limit_is_no_feature() {
    let rests: [Function; 5] = [
        &|x| (20.0 * x).sin(),
        &f64::sqrt,
        &|x| (1.0 - x).ln(),
        &|x| (x * (1.0 - x)).powf(-0.3),
        &|x| (8.0 * x).exp() / 100.0,
    ];
    for (k, rest) in rests.into_iter().enumerate() {
        assert!(scattered(12, [0.1, 0.9]).all(|top| !has_feature(top, rest)), "case {k}");
    }
}

#[test]
fn a_line_s_own_tails_and_shoulders_are_no_feature() {
    let shapes: [Function; 3] =
        [&|z| 1.0 / z.cosh(), &|z| (z - z.exp()).exp(), &|z| (-(z / 3.0).powi(4)).exp()];
    for (k, shape) in shapes.into_iter().enumerate() {
        for top in scattered(12, [0.1, 0.9]) {
            let f = |x: f64| shape((x - top) / 0.004);
            assert_eq!(gap(f, &[peak(top, 0.006)]), ANY, "case {k} at {top}");
        }
    }
}
