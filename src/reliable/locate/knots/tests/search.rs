use crate::reliable::locate::knots::{Knots, Precision};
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
            assert_eq!(i32::from(known.order()), power);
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
        [&|x| x * x * x, &f64::exp, &|_| f64::NAN, &|x| if x < 0.5 { 1.0 } else { f64::NAN }];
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
fn the_mean_width_gives_the_newest_cell_a_quarter_and_the_least_grows_by_no_more() {
    for (last, least) in [(0.7, 0.25), (0.4, 0.1)] {
        let (_, _, known) = find_all(table(&[0.1, 0.3, last], 1), [0.0, 1.0]);
        assert_close(known.mean_width, 0.75 * 0.2 + 0.25 * (last - 0.3), 1e-8);
        assert_close(known.least_width, least, 1e-8);
    }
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

/// The points of one search that finds no knot.
fn walk(f: impl Fn(f64) -> f64, mut knots: Knots, stretch: [f64; 2]) -> Vec<f64> {
    let (found, points) = sampling(f, |sampler| knots.find(sampler, stretch, true, PRECISION));
    assert_eq!(found, Ok(None));
    points
}

#[test]
fn known_cells_set_the_first_step_and_the_longest() {
    for (least_width, slack, to, first, longest) in [
        (0.5, 0.0, 9.0, 0.75 / 128.0, 0.375),
        (0.125, 0.0, 9.0, 0.75 / 128.0, 0.1875),
        (0.125, 0.0, 5.625, 0.625 / 128.0, 0.1875),
        // The last knot's slack is stepped over, up to an eighth of the longest step.
        (0.5, 0.01, 9.0, 0.01, 0.375),
        (0.5, 1.0, 9.0, 0.375 / 8.0, 0.375),
    ] {
        let mut knots = Knots { mean_width: 0.75, least_width, ..Knots::default() };
        knots.last.slack = slack;
        let points = walk(|x| x, knots, [5.0, to]);
        assert_close(points[0] - 5.0, first, 1e-12);
        assert_close(points.windows(2).map(|x| x[1] - x[0]).fold(0.0, f64::max), longest, 1e-12);
    }
}

#[test]
fn the_step_halves_or_doubles_by_the_last_term_of_the_prediction() {
    let mut halvings = 0;
    for size in scattered(12, [0.0, 5.0]).map(f64::exp2) {
        let points = walk(|x| size * (x - 2.0).powi(5), Knots::default(), [3.0, 4.0]);
        // Before these, the fifth-degree term is lost in rounding.
        for x in points.windows(7).filter(|x| x[0] > 3.0001 && x[6] < 4.0) {
            let term = size * x[..5].iter().map(|earlier| x[5] - earlier).product::<f64>();
            let (doubt, growth) =
                (64.0 * term / PRECISION.roughness, (x[6] - x[5]) / (x[5] - x[4]));
            let expected = if doubt > 1.0 {
                0.5
            } else if doubt < 1.0 / 64.0 {
                2.0
            } else {
                1.0
            };
            assert_close(growth, expected, 1e-9);
            halvings += u32::from(doubt > 1.0);
        }
    }
    assert!(halvings > 0);
}

#[test]
fn the_walk_ends_at_an_unusable_sample() {
    let points = walk(|x| if x < 0.1 { 1.0 } else { f64::NAN }, Knots::default(), [0.0, 1.0]);
    assert_eq!(points.last(), Some(&0.125));
}

#[test]
fn with_no_cell_seen_steps_start_tiny_and_then_double_the_way_from_the_start() {
    let (found, points, _) = find_all(|x| 2.0 + 0.5 * x, [3.0, 7.0]);
    let expected: Vec<f64> = (-15..=2).map(|octaves| 3.0 + two_to(octaves)).collect();
    assert_eq!((found, points), (Vec::new(), expected));
}
