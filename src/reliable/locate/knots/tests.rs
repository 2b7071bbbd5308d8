use super::extrapolant::Extrapolant;
use super::lattice::Lattice;
use super::straddle::Knot;
use super::{Knots, Precision};
use crate::reliable::model::sampler::Sample;
use crate::reliable::testing::*;
use std::vec::Vec;

const PRECISION: Precision = Precision { negligible: 1e-12, roughness: 1e-3, inset: 1e-10 };

/// Zero up to the first knot. At each it departs by this power of the distance, up or down in turn.
fn table(knots: &[f64], power: i32) -> impl Fn(f64) -> f64 {
    move |x| {
        let departures = knots.iter().zip([1.0, -1.3].into_iter().cycle());
        departures.map(|(knot, size)| size * step(x - knot) * (x - knot).powi(power)).sum()
    }
}

/// The knots that are found in turn in a stretch, the samples taken, and what is then known.
fn find_all(f: impl Fn(f64) -> f64, [from, to]: [f64; 2]) -> (Vec<f64>, Vec<f64>, Knots) {
    let (mut knots, mut found) = (Knots::default(), Vec::new());
    let ((), points) = sampling(f, |sampler| {
        let mut last = from;
        while let Some(x) = knots.find(sampler, [last, to], last > from, PRECISION).unwrap() {
            found.push(x);
            last = x;
        }
    });
    assert!(points.iter().all(|&x| from < x && x <= to));
    (found, points, knots)
}

#[test]
fn the_knots_of_steps_lines_parabolas_and_cubics_are_found_in_turn() {
    // The power, how far a knot may move and change nothing above 1e-12, and a knot's cost. A
    // jump is bisected to 1e-11 of its cell. Others cost a dozen steps, and a few for the secant.
    for (power, slack, cost) in [(0, 1e-10, 60), (1, 1e-11, 24), (2, 3e-6, 26), (3, 3e-4, 28)] {
        for shift in scattered(12, [0.0, 5.0]) {
            let knots = [0.11, 0.23, 0.37, 0.47, 0.62, 0.74, 0.89].map(|x| shift + x);
            let f = |x| 2.0 + 0.5 * x + table(&knots, power)(x);
            let (found, points, known) = find_all(f, [shift, shift + 1.0]);
            assert_eq!(found.len(), knots.len(), "power {power}: {found:?}");
            (0..7).for_each(|k| assert_within(found[k] - knots[k], [-slack, slack]));
            assert!(points.len() <= 8 * cost, "power {power}: {} samples", points.len());
            assert_eq!(known.are_smooth(), power == 3);
        }
    }
}

#[test]
fn jumps_and_kinks_are_found_under_a_smooth_factor() {
    let knots = [0.11, 0.23, 0.37, 0.47, 0.62, 0.74, 0.89];
    for (power, slack) in [(0, 1e-10), (1, 1e-9)] {
        for rate in scattered(8, [-2.0, 2.0]) {
            let f = |x: f64| (rate * x).exp() * (1.0 + table(&knots, power)(x));
            let (found, _, _) = find_all(f, [0.0, 1.0]);
            assert_eq!(found.len(), knots.len(), "power {power}, rate {rate}: {found:?}");
            (0..7).for_each(|k| assert_within(found[k] - knots[k], [-slack, slack]));
        }
    }
}

#[test]
fn a_step_beside_a_kink_is_not_taken_for_the_point_where_the_sides_cross() {
    for height in [-1e-4, 1e-4] {
        let (found, _, _) = find_all(|x| 1.0 + step(x - 0.37) * (x - 0.37 + height), [0.0, 1.0]);
        assert_within(found[0] - 0.37, [-1e-10, 1e-10]);
    }
}

#[test]
fn a_smooth_or_unusable_stretch_has_no_knots() {
    let cases: [Function; 4] =
        [&|x| x * x * x, &f64::exp, &|_| f64::NAN, &|x| (0.5 - x).sqrt() * 0.0];
    for f in cases {
        let (found, points, _) = find_all(f, [0.0, 1.0]);
        assert!(found.is_empty() && points.len() <= 41, "{found:?} from {} samples", points.len());
    }
}

#[test]
fn on_a_line_the_steps_start_at_2_to_the_minus_17_of_the_stretch_and_double() {
    let (_, points, _) = find_all(|x| x, [3.0, 5.0]);
    let expected: Vec<f64> = (-16..=1).map(|k| 3.0 + two_to(k)).collect();
    assert_eq!(points, expected);
}

#[test]
fn the_mean_width_gives_the_newest_cell_a_quarter() {
    let (_, _, known) = find_all(table(&[0.1, 0.3, 0.7], 1), [0.0, 1.0]);
    assert_close(known.mean_width, 0.75 * 0.2 + 0.25 * 0.4, 1e-9);
}

#[test]
fn three_evenly_or_geometrically_spaced_knots_predict_the_rest() {
    for (knots, expected) in [
        ([1.1, 1.3, 1.5], Some(2.1)),
        ([1.1, 1.32, 1.584], Some(1.1 * 1.2f64.powi(4))),
        ([1.1, 1.3, 1.6], None),
    ] {
        let (_, _, known) = find_all(table(&knots, 1), [1.0, 1.7]);
        let rounded = |x: f64| (x * 1e8).round();
        assert_eq!(known.predict(2.0).map(rounded), expected.map(rounded));
    }
}

/// The lattice through knots found one after another, each with a slack of 1e-6.
fn lattice(knots: &[f64]) -> Lattice {
    (0..knots.len()).fold(Lattice::default(), |lattice, k| {
        lattice.with(&knot(knots[k]), k.checked_sub(1).map(|k| knots[k]))
    })
}

fn knot(x: f64) -> Knot {
    Knot { x, slack: 1e-6, power: 1 }
}

#[test]
fn a_lattice_predicts_the_first_knot_clearly_to_the_right() {
    for (knots, x, expected) in [
        ([3.0, 5.0, 7.0], 8.8, 9.0),
        ([3.0, 5.0, 7.0], 8.9, 11.0),
        ([3.0, 5.0, 7.0], -4.0, -3.0),
        ([-81.0, -27.0, -9.0], -2.0, -1.0),
        ([3.0, 9.0, 27.0], 0.5, 1.0),
    ] {
        assert_close(lattice(&knots).after(x).unwrap(), expected, 1e-13);
    }
    assert_eq!(lattice(&[3.0, 5.0]).after(6.0), None);
    assert_eq!(lattice(&[3.0, 5.0, 7.0]).after(1e9), None);
}

#[test]
fn a_knot_fits_a_lattice_within_eight_slacks_a_baseline_and_skips_no_cell() {
    for (third, fits) in [(7.0 + 15e-6, true), (7.0 + 17e-6, false), (9.0, false), (5.0, false)] {
        assert_eq!(lattice(&[3.0, 5.0, third]).after(20.0).is_some(), fits, "{third}");
    }
    let loose = Knot { slack: 1.0, ..knot(7.2) };
    assert_eq!(lattice(&[3.0, 5.0]).with(&loose, Some(5.0)).after(20.0), None);
}

#[test]
fn a_far_knot_on_either_side_lengthens_the_baseline_and_a_near_one_does_not() {
    for far in [203.0, -197.0] {
        let long = lattice(&[3.0, 5.0, 7.0 + 1e-6]).with(&knot(far), None);
        assert_close(long.with(&knot(9.0 + 1e-6), None).after(1000.0).unwrap(), 1001.0, 1e-14);
    }
}

fn extrapolant(f: impl Fn(f64) -> f64, points: &[f64]) -> Extrapolant {
    let mut curve = Extrapolant::new(Sample { x: points[0], f: f(points[0]) }, 0.5, 1e-3);
    points[1..].iter().for_each(|&x| curve.push(Sample { x, f: f(x) }));
    curve
}

#[test]
fn the_last_six_samples_predict_a_quintic_and_its_last_term() {
    let points = [0.5, 1.0, 1.5, 3.0, 3.25, 4.0, 5.0, 7.0];
    let quintic = |x: f64| if x < 1.2 { 99.0 } else { 7.0 - 3.0 * x.powi(5) };
    let predicted = extrapolant(quintic, &points).predict(8.0);
    assert_close(predicted.f, quintic(8.0), 1e-12);
    assert_close(
        predicted.truncation,
        3.0 * points[3..].iter().map(|x| 8.0 - x).product::<f64>(),
        1e-10,
    );
    assert_eq!([5, 6].map(|count| extrapolant(quintic, &points[..count]).is_full()), [false, true]);
}

#[test]
fn the_rounding_of_a_prediction_is_that_of_the_level_and_of_the_place_times_the_slope() {
    let predicted = extrapolant(|x| 100.0 + 3.0 * x, &[1.0, 2.0, 4.0, 5.0]).predict(7.0);
    assert_eq!((predicted.f, predicted.truncation), (121.0, 0.0));
    assert_close(predicted.rounding, 256.0 * f64::EPSILON * (115.0 + 3.0 * (7.0 + 2.0)), 1e-12);
}
