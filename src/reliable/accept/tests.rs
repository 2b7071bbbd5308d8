use super::{allowed, doubt, status};
use crate::reliable::model::budget::Totals;
use crate::reliable::model::integral::Integral;
use crate::reliable::model::interval::{Contrast, Interval, Review, State};
use crate::reliable::testing::*;
use crate::{Report, Status, Tolerance};

const SMOOTH: State = State::Smooth { pole_near: None };
const LOOSE: Tolerance = Tolerance::absolute(1.0);
const TIGHT: Tolerance = Tolerance::absolute(1e-9);

fn interval([a, b]: [f64; 2], value: f64, error: f64, state: State) -> Interval {
    Interval::new(closed(a, b), Integral::new(value, error), state)
}

fn report(intervals: &[Interval], outcome: Result<(), Status>, tolerance: Tolerance) -> Report {
    super::report(intervals, &Totals::of(intervals), outcome, tolerance)
}

fn rough(x: f64, contrast: Contrast) -> State {
    State::Rough(spot(x, 0.1, 1.0, contrast))
}

#[test]
fn a_relative_tolerance_applies_to_the_least_that_the_value_may_be() {
    for (value, error, absolute, expected) in [
        (10.0, 2.0, 0.0, 2.0),
        (-10.0, 2.0, 0.0, 2.0),
        (10.0, 2.0, 3.0, 3.0),
        (1.0, 5.0, 0.0, 0.0),
        (1.0, 0.0, f64::INFINITY, f64::MAX),
    ] {
        assert_eq!(allowed(&Integral::new(value, error), Tolerance::new(absolute, 0.25)), expected);
    }
}

#[test]
fn success_needs_a_finite_value_and_an_error_within_the_tolerance() {
    for (value, error, tolerance, expected) in [
        (10.0, 2.0, Tolerance::relative(0.25), Status::Success),
        (10.0, 2.1, Tolerance::relative(0.25), Status::Unresolved),
        (f64::INFINITY, 0.0, LOOSE, Status::Unresolved),
        (1.0, f64::INFINITY, Tolerance::absolute(f64::INFINITY), Status::Unresolved),
    ] {
        assert_eq!(status(&Integral::new(value, error), tolerance, Status::Unresolved), expected);
    }
}

#[test]
fn errors_add_linearly_unless_they_are_random() {
    let irregular = State::Irregular(spot(0.5, 0.1, 1.0, Contrast::Diffuse));
    for (state, expected) in [(SMOOTH, 0.7), (irregular, 0.5), (State::Rounded, 0.5)] {
        let parts = [interval([0.0, 1.0], 2.0, 0.3, state), interval([1.0, 4.0], -5.0, 0.4, state)];
        let whole = report(&parts, Ok(()), LOOSE);
        assert_close(whole.error, expected, 1e-13);
        assert_eq!((whole.result(), whole.magnitude), (Ok(-3.0), 7.0));
        assert_eq!((whole.intervals, whole.widest_gap), (2, 3.0));
    }
}

#[test]
fn a_small_part_survives_the_cancellation_of_large_ones() {
    let parts = [1e20, 1.0, -1e20].map(|value| interval([0.0, 1.0], value, 0.0, SMOOTH));
    let whole = report(&parts, Ok(()), LOOSE);
    assert_eq!((whole.value, whole.status), (1.0, Status::Roundoff));
}

#[test]
fn a_success_points_to_the_narrowest_of_several_intervals() {
    let parts = [[0.0, 2.0], [2.0, 3.0], [3.0, 7.0]].map(|ends| interval(ends, 1.0, 0.0, SMOOTH));
    assert_eq!(report(&parts, Ok(()), LOOSE).trouble, Some(2.5));
    assert_eq!(report(&parts[..1], Ok(()), LOOSE).trouble, None);
}

#[test]
fn a_failure_takes_its_reason_and_place_from_the_largest_error() {
    for (state, expected) in [
        (SMOOTH, (Status::Roundoff, Some(1.5))),
        (State::Stuck { reason: Status::Unresolved, x: 1.2 }, (Status::Unresolved, Some(1.2))),
        (State::Void, (Status::NotFinite, Some(1.5))),
    ] {
        let parts = [interval([1.0, 2.0], 1.0, 0.2, state), interval([2.0, 3.0], 1.0, 0.1, SMOOTH)];
        let whole = report(&parts, Ok(()), TIGHT);
        assert_eq!((whole.status, whole.trouble), expected);
    }
}

#[test]
fn a_divergence_is_blamed_on_the_interval_that_diverges() {
    let diverging = State::Stuck { reason: Status::Divergent, x: 0.0 };
    let parts = [interval([0.0, 1.0], 1.0, 0.1, diverging), interval([1.0, 2.0], 1.0, 9.0, SMOOTH)];
    assert_eq!(report(&parts, Err(Status::Divergent), LOOSE).trouble, Some(0.0));
}

#[test]
fn work_cut_short_is_no_success_and_blames_the_unexplored_spot() {
    let parts = [
        interval([0.0, 1.0], 1.0, two_to(-23), rough(0.3, Contrast::Lone)),
        interval([1.0, 2.0], 1.0, 0.0625, SMOOTH),
    ];
    let whole = report(&parts, Err(Status::EvaluationLimit), LOOSE);
    assert_eq!((whole.status, whole.trouble), (Status::EvaluationLimit, Some(0.3)));
    assert_close(whole.error, 0.125 + 0.0625, 1e-5);
}

#[test]
fn zeros_bound_nothing_until_the_work_is_done() {
    let zeros = [interval([0.0, 1.0], 0.0, 0.0, SMOOTH)];
    assert_eq!(report(&zeros, Ok(()), TIGHT).error, 0.0);
    assert_eq!(report(&zeros, Err(Status::Cancelled), TIGHT).error, f64::INFINITY);
    assert_eq!(report(&[], Err(Status::Cancelled), TIGHT).widest_gap, f64::INFINITY);
}

#[test]
fn what_has_not_been_examined_is_doubted() {
    const ANY: f64 = f64::INFINITY;
    for (state, review, when_done, when_cut_short) in [
        (SMOOTH, Review::Due, 0.0, 0.0),
        (SMOOTH, Review::Scan, 0.0, ANY),
        (SMOOTH, Review::Failed, ANY, ANY),
        (State::Pending { priority: 0 }, Review::Due, ANY, ANY),
        (State::Void, Review::Due, ANY, ANY),
        (State::Void, Review::Passed, 0.0, 0.0),
        (rough(0.5, Contrast::Lone), Review::Due, 0.0, 3.0 * two_to(20)),
        (rough(0.5, Contrast::Outlier), Review::Due, 0.0, ANY),
    ] {
        let part = Interval { review, ..interval([0.0, 1.0], 1.0, 3.0, state) };
        let found = [doubt(&part, false), doubt(&part, true)];
        assert_eq!(found, [when_done, when_cut_short], "{state:?}, {review:?}");
    }
}

#[test]
fn one_panel_is_reported_as_one_interval_only_if_it_meets_the_tolerance() {
    let integral = Integral::new(3.0, 0.5);
    assert_is!(
        super::one_panel(integral, LOOSE),
        Some(Report { status: Status::Success, value: 3.0, error: 0.5, intervals: 1, .. })
    );
    assert_is!(super::one_panel(integral, TIGHT), None);
}
