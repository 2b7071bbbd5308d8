//! The samples that a spectrum takes: of the tails and the profile.

use super::*;

const NO_TAILS: [f64; 8] = [0.0; 8];

/// Samples from 3 on, with these second differences.
fn bent(bends: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut f = std::vec![3.0, 3.5];
    for (k, bend) in bends.into_iter().enumerate() {
        f.push(bend + 2.0 * f[k + 1] - f[k]);
    }
    f
}

/// Samples with these falls between them.
fn tail([a, b, c]: [f64; 3]) -> [f64; 4] {
    [5.0 + a + b + c, 5.0 + b + c, 5.0 + c, 5.0]
}

fn has_long_tails(x: f64, sides: &[[f64; 4]]) -> bool {
    ask(after(&[line(x, 0.5), line(80.0, 5.0)]), sides.as_flattened()).1.len() == 4 * sides.len()
}

fn is_line(profile: &[f64]) -> bool {
    ask(after(&[line(50.0, 1.0), line(80.0, 5.0)]), &[&NO_TAILS, profile].concat()).0 < ANY
}

#[test]
fn tails_are_sampled_at_doubling_distances_on_each_side_that_has_18_cores_of_room() {
    let points = |x| ask(after(&[line(x, 0.5), line(60.0, 0.5)]), &[]).1;
    assert_eq!(points(19.5), [18.5, 17.5, 15.5, 11.5, 20.5, 21.5, 23.5, 27.5]);
    assert_eq!(points(19.0), [20.0, 21.0, 23.0, 27.0]);
    assert_eq!(points(103.0), [102.0, 101.0, 99.0, 95.0]);
}

#[test]
fn tails_are_long_if_they_fall_steadily_and_by_a_64th_of_the_height_from_four_cores_to_eight() {
    let least = HEIGHT / 64.0;
    for (falls, expected) in [
        ([0.9, 0.3, 0.1], true),
        ([-0.9, -0.3, -0.1], true),
        ([0.1, 1.1 * least, 0.01], true),
        ([0.1, 0.9 * least, 0.01], false),
        ([0.52, 0.3, 0.052], true),
        ([0.5, 0.3, 0.1], false),
        ([0.9, 0.3, 0.048], false),
        ([0.9, 0.3, -0.1], false),
    ] {
        assert_eq!(has_long_tails(50.0, &[tail(falls); 2]), expected, "{falls:?}");
        assert_eq!(has_long_tails(12.0, &[tail(falls)]), expected, "{falls:?}");
    }
}

#[test]
fn a_slope_under_the_tails_cancels_unless_it_turns_one_of_them() {
    for (slope, expected) in [(0.1, true), (-0.1, true), (0.2, false), (-0.2, false)] {
        let sides = [slope, -slope].map(|s| tail([0.9 + s, 0.3 + 2.0 * s, 0.1 + 4.0 * s]));
        let (_, points) = ask(after(&[line(50.0, 0.5), line(80.0, 5.0)]), sides.as_flattened());
        assert_eq!(points.len() == 8, expected, "{slope}");
    }
    assert!(has_long_tails(50.0, &[[f64::NAN; 4], tail([0.9, 0.3, 0.1])]));
}

#[test]
fn a_profile_reaches_eight_cores_to_each_side_and_keeps_half_a_core_from_a_limit() {
    for (top, first) in [(50.0, 44.0), (11.0, 10.375), (111.0, 99.625)] {
        let (gap, points) = ask(after(&[line(top, 0.75), line(80.0, 5.0)]), &[]);
        let expected: Vec<f64> = (0..33).map(|k| first + 0.375 * f64::from(k)).collect();
        assert_eq!((gap, &points[points.len() - 33..]), (0.75 / 8.0, &expected[..]));
    }
}

#[test]
fn a_line_s_curvature_crosses_that_of_its_background_at_most_six_times() {
    // Seven bends alternate, and an eighth counts from a sixteenth of their size.
    for (eighth, expected) in [(0.0, true), (0.0625, true), (0.125, false), (1.0, false)] {
        for (background, scale) in [(0.0, 4.0), (8.0, 4.0), (-8.0, -0.25)] {
            let bend = |k| match k {
                9..16 => (-1.0_f64).powi(k),
                20 => eighth,
                _ => 0.0,
            };
            let profile = bent((0..31).map(|k| background + scale * bend(k)));
            assert_eq!(is_line(&profile), expected, "{eighth} on {background}");
        }
    }
    assert!(is_line(&[f64::NAN]));
}

/// A rise of 2 in the middle of a slope, of which a fraction is left at the end.
fn front(left: f64) -> Vec<f64> {
    // It sinks too gently to bend the other way.
    let beyond = |k: i32| 2.0 - 2.0 * (1.0 - left) * f64::from((k - 16).min(15)) / 15.0;
    (0..33).map(|k| 5.0 - 0.25 * f64::from(k) + if k < 16 { 0.0 } else { beyond(k) }).collect()
}

#[test]
fn a_front_keeps_over_a_quarter_of_its_rise() {
    assert_eq!(
        [0.0, 0.25, 0.3125, 0.75].map(|left| is_line(&front(left))),
        [true, true, false, false]
    );
}

#[test]
fn in_a_table_a_line_curves_sixteen_times_as_much_as_most_of_its_surroundings() {
    for (is_table, background, expected) in
        [(true, 1.0, true), (true, 1.25, false), (false, 4.0, true)]
    {
        let profile = bent((0..31).map(|k| if k == 15 { -16.0 } else { background }));
        let mut spectrum = after(&[line(50.0, 1.0), line(80.0, 5.0)]);
        spectrum.is_table = is_table;
        assert_eq!(ask(spectrum, &[&NO_TAILS[..], &profile].concat()).0 < ANY, expected);
    }
}

#[test]
fn a_taller_line_farther_out_does_not_hide_a_ripple() {
    let bend = |k: i32| if k == 1 { 100.0 } else { (-1.0_f64).powi(k) };
    assert!(!is_line(&bent((0..31).map(bend))));
}

#[test]
fn what_seems_a_front_is_looked_at_four_times_as_widely_and_beside_a_limit_may_be_a_line() {
    let profile = [&NO_TAILS[..], &front(1.0)].concat();
    let (gap, points) = ask(after(&[line(50.0, 0.5), line(80.0, 5.0)]), &profile);
    assert_eq!((gap, points.len(), points[8 + 33]), (0.5 / 8.0, 8 + 2 * 33, 50.0 - 16.0));
    assert_eq!(ask(after(&[line(12.0, 1.0), line(80.0, 5.0)]), &profile[4..]).0, 1.0 / 8.0);
}
