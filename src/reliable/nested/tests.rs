use super::demand::Demand;
use super::landmarks::{Landmark, Landmarks};
use super::neighbours::{Neighbour, Neighbours};
use crate::reliable::testing::*;
use crate::{Integrator, NestedReport, Partition, Status, Tolerance};
use core::f64::consts::PI;

const UNIT: (f64, f64) = (0.0, 1.0);
const LINE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

fn double(f: impl Fn(f64, f64) -> f64, limits: (f64, f64), tolerance: f64) -> NestedReport {
    Integrator::new(Tolerance::relative(tolerance)).integrate_nested(
        |x| f(x[0], x[1]),
        |_| limits,
        2,
    )
}

/// Asserts a true success, and gives its cost.
#[track_caller]
fn assert_solved(
    f: impl Fn(f64, f64) -> f64,
    limits: (f64, f64),
    exact: f64,
    tolerance: f64,
) -> usize {
    let report = double(f, limits, tolerance).report;
    assert_eq!(report.status, Status::Success, "{report:?}");
    assert_close(report.value, exact, tolerance);
    report.evaluations
}

fn disc([x, y]: [f64; 2], radius: f64) -> f64 {
    step(radius - x.hypot(y))
}

fn places(landmarks: &[Landmark]) -> std::vec::Vec<f64> {
    landmarks.iter().map(|landmark| landmark.at[0]).collect()
}

/// Slices at these places, each with one landmark on a curve.
fn along(curve: impl Fn(f64) -> f64, slices: impl IntoIterator<Item = f64>) -> Neighbours {
    let mut neighbours = Neighbours::default();
    for x in slices {
        let landmarks = Landmarks::one(Landmark::new(curve(x), 1e-3, true));
        neighbours.remember(Neighbour { x, magnitude: 1.0, landmarks });
    }
    neighbours
}

fn landmarks_of(f: impl Fn(f64) -> f64) -> std::vec::Vec<f64> {
    let mut partition = Partition::new();
    let report =
        Integrator::new(Tolerance::relative(1e-8)).partition(&mut partition).integrate(f, 0.0, 1.0);
    assert_eq!(report.status, Status::Success);
    places(Landmarks::of(partition.intervals(), &[]).as_slice())
}

#[test]
fn landmarks_are_the_centres_of_pulses_and_of_peaks_without_tails() {
    assert_is!(&landmarks_of(|x| step(x - 0.3) * step(0.4 - x))[..], [x] if (x - 0.35).abs() < 1e-6);
    assert_is!(&landmarks_of(|x| gaussian(x, 0.3, 2e-3))[..], [x] if (x - 0.3).abs() < 4e-3);
    for f in [
        &(|x| lorentzian(x, 0.3, 1e-4)) as Function,
        &|x| step(x - 0.3),
        &|x| (x - 0.3).abs().sqrt(),
        &f64::exp,
    ] {
        assert_eq!(landmarks_of(f), []);
    }
}

#[test]
fn neighbours_predict_by_a_constant_a_line_or_a_parabola() {
    let predict =
        |slices: &[f64], x| places(along(|x| x * x, slices.iter().copied()).predict(x).as_slice());
    assert_eq!(predict(&[], 4.0), []);
    assert_eq!(predict(&[3.0], 4.0), [9.0]);
    assert_eq!(predict(&[2.0, 3.0], 4.0), [14.0]);
    assert_eq!(predict(&[1.0, 2.0, 3.0], 4.0), [16.0]);
    assert_eq!(predict(&[0.0, 1.0, 3.0, 4.0], 2.0), [4.0]);
}

#[test]
fn the_slices_at_the_ends_and_at_a_corner_are_never_forgotten() {
    let corner = |x: f64| (x - 0.3).abs();
    let neighbours = along(corner, [0.0, 0.3, 1.0].into_iter().chain(scattered(500, [0.0, 1.0])));
    for x in [0.0, 0.3, 1.0] {
        assert_eq!(neighbours.nearest(x).map(|nearest| nearest.x), Some(x));
    }
}

#[test]
fn the_slices_are_allowed_at_most_seven_twelfths_of_the_error() {
    for limits in [[2.0, 5.0], [-3.0, f64::INFINITY], [f64::NEG_INFINITY, f64::INFINITY]] {
        let mut demand = Demand::new(limits, Tolerance::relative(1e-8), 0.0);
        // An integral of 1 that has cancelled from 100.
        demand.update(100.0, 1e-8);
        let absolute = crate::integrate(
            |x| demand.tolerance(x).absolute,
            limits[0],
            limits[1],
            Tolerance::relative(1e-3),
        );
        assert_within(absolute.value, [0.12e-8, 0.251e-8]);
        assert_close(demand.tolerance(3.0).relative * 100.0, 1e-8 / 3.0, 1e-12);
    }
}

#[test]
fn the_errors_of_the_slices_are_counted() {
    // Every slice errs alike at its jump, so the outer integrand is a constant.
    let report = double(|_, y| step(y - 0.3), UNIT, 1e-6).report;
    assert_within((report.value - 0.7).abs(), [1e-13, report.error]);
}

#[test]
fn slices_that_cancel_are_taken_again_more_closely() {
    assert_solved(
        |x, y| (x - 0.5 + 1e-5) * step(y - 0.3 - 1e-9 * x),
        UNIT,
        1e-5 * (0.7 - 0.5e-9) - 1e-9 / 12.0,
        1e-6,
    );
}

#[test]
fn a_value_that_cancels_to_nothing_fails_at_once() {
    let report = double(|x, y| x.sin() * y.cos(), (-1.0, 1.0), 1e-8).report;
    assert!(report.status == Status::Roundoff && report.evaluations < 20_000, "{report:?}");
}

#[test]
fn landmarks_follow_a_chord_to_the_rim_of_each_disc() {
    let f = |x, y| disc([x - 0.3, y - 0.3], 0.2) + disc([x - 0.35, y - 0.8], 0.05);
    assert_solved(f, UNIT, 0.0425 * PI, 1e-8);
}

#[test]
fn landmarks_follow_a_narrow_ridge() {
    assert_solved(|x, y| gaussian(x, 0.0, 1.0) * gaussian(y, 3.0 * x, 0.01), LINE, 0.02 * PI, 1e-6);
}

#[test]
fn a_ridge_that_bends_away_is_followed_in_steps() {
    let banana = |x, y| gaussian(x, 1.51, 4.12) * gaussian(y, 3.91 * x * x, 0.0534);
    assert_solved(banana, LINE, 2.0 * PI * 4.12 * 0.0534, 1e-8);
}

#[test]
fn the_recheck_reopens_a_panel_from_before_the_ridge_was_found() {
    let ridge = |x, y| gaussian(x, -2.12, 1.0) * gaussian(y, 2.7 * x - 2.66, 0.001_09);
    assert_solved(ridge, LINE, 2.0 * PI * 0.001_09, 1e-8);
}

#[test]
fn the_corners_of_a_turned_square_are_kept() {
    for (sine, cosine) in scattered(4, [0.1, 1.5]).map(f64::sin_cos) {
        let inside = |u: f64, v: f64| {
            step(0.17 - (u * cosine + v * sine).abs().max((v * cosine - u * sine).abs()))
        };
        assert_solved(|x, y| inside(x - 0.542, y - 0.457), UNIT, 0.1156, 1e-8);
    }
}

#[test]
fn a_hole_is_followed_to_its_rim_past_slices_that_missed_it() {
    let f = |x, y| disc([x, y], 0.946) - disc([x - 0.0633, y - 0.481], 0.3);
    assert_solved(f, (-1.0, 1.0), PI * (0.946 * 0.946 - 0.09), 1e-8);
}

#[test]
fn a_jump_that_moves_out_along_a_tail_is_a_landmark() {
    let f =
        |x: f64, y: f64| gaussian(x, 0.0, 1.0) * gaussian(y, 0.0, 1.0) * step(y + 1.01 * x - 1.82);
    assert_solved(f, LINE, PI * libm::erfc(1.82 / (2.0 * (1.0 + 1.01_f64.powi(2))).sqrt()), 1e-8);
}

#[test]
fn a_singular_corner_away_from_zero_is_extrapolated_from_the_slices_that_succeed() {
    let exact = (2.0_f64.powf(0.51) - 2.0) / (-0.49 * 0.51);
    assert_solved(|x, y| ((1.0 - x) + (1.0 - y)).powf(-1.49), UNIT, exact, 1e-8);
}

#[test]
fn searched_slices_find_a_far_second_mode() {
    let bell = |x, y, [u, v]: [f64; 2]| gaussian(x, u, 1.0) * gaussian(y, v, 1.0);
    assert_solved(|x, y| bell(x, y, [0.0, 0.0]) + bell(x, y, [1.0, 155.0]), LINE, 4.0 * PI, 1e-6);
}

#[test]
fn scattered_hints_find_a_disc_between_the_nodes_of_every_slice() {
    assert_solved(|x, y| disc([x - 0.31, y - 0.77], 0.004), UNIT, 1.6e-5 * PI, 1e-4);
}

#[test]
fn a_failure_has_the_coordinates_and_the_status_of_its_slice() {
    let nested = double(|_, y| 1.0 / (y - 0.3).abs(), UNIT, 1e-6);
    assert_eq!(nested.report.status, Status::Divergent);
    assert_is!(nested.trouble, [Some(_), Some(y), None, None] if (y - 0.3).abs() < 1e-9);
}

#[test]
fn a_ragged_border_of_divergent_slices_is_not_chased() {
    let limits = |outer: &[f64]| (0.0, if outer.is_empty() { 1.0 } else { 0.41 });
    let nested = Integrator::new(Tolerance::relative(1e-4)).integrate_nested(
        |x| 1.0 / (x[0] - x[1]).abs(),
        limits,
        2,
    );
    assert!(nested.report.result().is_err() && nested.report.evaluations < 2_000_000, "{nested:?}");
}

#[test]
fn empty_slices_are_charged_to_the_budget() {
    let mut calls = 0;
    let limits = |outer: &[f64]| {
        (
            0.0,
            if outer.len() == 3 {
                calls += 1;
                0.0
            } else {
                f64::INFINITY
            },
        )
    };
    let nested = Integrator::new(Tolerance::relative(1e-6)).max_evaluations(1000).integrate_nested(
        |_| 1.0,
        limits,
        4,
    );
    assert!(nested.report.status == Status::EvaluationLimit && calls < 1000, "{nested:?}");
}

#[test]
fn a_tiny_integral_keeps_its_subnormal_slices() {
    assert_solved(|x, y| 1e-300 * (-x - y).exp(), (0.0, f64::INFINITY), 1e-300, 1e-8);
}
