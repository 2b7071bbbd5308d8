//! The safeguards in the sweep of a table, cell by cell.

use super::*;
use crate::reliable::testing::*;
use std::vec::Vec;

/// The knots of a table on [`UNIT`].
fn knots(cells: u32, place: impl Fn(u32) -> f64) -> Vec<f64> {
    let inner = (1..cells).map(|k| place(k) / f64::from(cells));
    [0.0].into_iter().chain(inner).chain([1.0]).collect()
}

/// A table of random entries with a step or a line in each cell, and its integral.
fn table(knots: Vec<f64>, is_linear: bool) -> (impl Fn(f64) -> f64, f64) {
    let entry = |k: usize| 2.0 + 0.1 * noise(k as f64);
    let value =
        move |k, part: f64| entry(k) + f64::from(is_linear) * part * (entry(k + 1) - entry(k));
    let exact = (1..knots.len()).map(|k| (knots[k] - knots[k - 1]) * value(k - 1, 0.5)).sum();
    let f = move |x: f64| {
        let k = knots.partition_point(|&knot| knot < x).max(1) - 1;
        value(k, (x - knots[k]) / (knots[k + 1] - knots[k]))
    };
    (f, exact)
}

#[test]
fn predicting_even_knots_spares_the_search_for_each() {
    let (f, exact) = table(knots(300, f64::from), true);
    let cost = assert_solved(f, UNIT, exact, 1e-10);

    assert!(cost <= 300 * 12, "{cost}");
}

#[test]
fn a_predicted_knot_is_believed_only_if_its_cell_is_settled() {
    let place = |k: u32| f64::from(k) + if k % 10 < 7 { 0.0 } else { 0.3 * noise(f64::from(k)) };
    let (f, exact) = table(knots(200, place), true);
    assert_solved(f, UNIT, exact, 1e-10);
}

#[test]
fn the_allowance_for_jumps_between_cells_covers_a_staircase() {
    for (cells, tolerance) in [(100, 1e-6), (150, 1e-9), (200, 1e-11)] {
        let place = |k: u32| f64::from(k) + 0.3 * noise(f64::from(k + 1000));
        let (f, exact) = table(knots(cells, place), false);
        assert_honest(f, UNIT, exact, tolerance);
    }
}

#[test]
fn the_noise_test_gives_up_long_before_the_budget() {
    let report = integrate(|x| 1.0 + 1e-6 * noise(x), 0.0, 1.0, Tolerance::relative(1e-12));
    assert!(report.result().is_err() && report.evaluations < 5000, "{report:?}");
    assert_within(report.error, [(report.value - 1.0).abs(), 1e-5]);
}

#[test]
fn a_jump_whose_last_digit_matters_is_no_knot() {
    let (pole, jump, height) = (0.273_737, 0.273_736_686_556_000_03, 0.013_828_5);
    let f = |x: f64| (0.853_432 * x).exp() + height * step(jump - x);
    let report = crate::Integrator::new(Tolerance::relative(1e-12)).integrate_weighted(
        f,
        crate::Weight::Cauchy { pole },
        0.0,
        1.0,
    );
    // By mpmath, at 40 digits.
    assert!((report.value - 2.245_168_672_209_72).abs() <= report.error, "{report:?}");
}

#[test]
fn the_sample_test_catches_a_ripple_that_keeps_step_with_the_middle_nodes() {
    // At 256 radians, each period has one node of the first panel's highest rule.
    for (frequency, phase) in scattered(60, [245.0, 275.0]).zip(scattered(99, [0.0, 60.0])) {
        let ripple = |x: f64| gaussian(x, 0.5, 0.13) * (frequency * x + phase).cos();
        // The ripple's own integral is below 1e-12.
        let f = |x: f64| (9.0 * x).cos() + 2.0 + 2e-7 * ripple(x);
        assert_solved(f, UNIT, 2.0 + 9f64.sin() / 9.0, 1e-8);
    }
}

#[test]
fn the_error_of_a_long_linear_table_allows_for_a_few_nodes_in_step() {
    for (cells, rate) in (230..245).flat_map(|n| scattered(12, [1.7, 1.8]).map(move |k| (n, k))) {
        let entry = |k: u32| {
            let t = 10.0 * f64::from(k) / f64::from(cells);
            (-t / 3.0).exp() * (1.5 + (rate * t).sin()) / (1.0 + t * t / 4.0)
        };
        let f = |x: f64| {
            let (k, part) = ((x * f64::from(cells)) as u32, (x * f64::from(cells)).fract());
            entry(k) + part * (entry(k + 1) - entry(k))
        };
        let sum: f64 = (0..cells).map(|k| entry(k) + entry(k + 1)).sum();
        assert_honest(f, UNIT, sum / 2.0 / f64::from(cells), 1e-4);
    }
}

#[test]
fn a_panel_that_a_close_look_may_dismiss_gets_the_sample_test_first() {
    // The middle nodes of the highest rule are a 41st of the range apart.
    for (frequency, phase) in scattered(60, [245.0, 275.0]).zip(scattered(99, [0.0, 60.0])) {
        let ripple = |x: f64| gaussian(x, 0.5, 0.13) * (frequency * x + phase).cos();
        let f = |x: f64| 1.0 + x + 0.02 * ripple(x) + 2e-4 * noise(x);
        assert_honest(f, UNIT, 1.5, 1e-3);
    }
}
