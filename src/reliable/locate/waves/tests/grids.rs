//! The grids under one window.

use super::*;
use core::f64::consts::PI;
use std::vec::Vec;

const WINDOW: Window = Window { start: 1000.0, is_first: false };
const NODES: f64 = 132.4;
/// A wave this slow cannot alias.
const SLOW: f64 = 0.1;

/// The integral with the nodes that were enough, and each rising run of samples.
fn by_grids(
    f: impl Fn(f64) -> f64,
    frequency: f64,
    allowed: f64,
) -> (Option<(Integral, f64)>, Vec<Vec<f64>>) {
    let wave = Wave { course: OUTWARD, onset: 50.0, frequency, lobe: 1.0, step: 1e-3 };
    let (found, points) =
        sampling(f, |sampler| WINDOW.by_grids(sampler, &wave, NODES, |_| allowed).unwrap());
    (found, points.chunk_by(|one, next| one < next).map(<[f64]>::to_vec).collect())
}

#[test]
fn nine_ever_finer_grids_are_tried_and_each_fills_the_window_from_its_own_offset() {
    let (found, grids) = by_grids(|_| 1.0, SLOW, -1.0);
    assert_eq!((found, grids.len()), (None, 9));
    let mut nodes = NODES;
    for (k, grid) in (1..).zip(grids) {
        let step = 3000.0 / nodes;
        assert_close(grid[0], 1000.0 + spread(nodes as usize) * step, 1e-12);
        grid.windows(2).for_each(|pair| assert_close(pair[1] - pair[0], step, 1e-9));
        assert_within(grid[grid.len() - 1], [4000.0 - step, 4000.0]);
        nodes *= 1.0 + 0.097 * f64::from(k);
    }
}

#[test]
fn the_error_is_twice_what_two_grids_differ_by_in_their_sums_or_their_moments() {
    for at in scattered(10, [1500.0, 3500.0]) {
        // The jumps of a pulse may cancel in the sum and not in the moment.
        let f = |y: f64| step(y - at) - step(y - 5000.0 + at);
        let (found, grids) = by_grids(f, SLOW, f64::INFINITY);
        let sum = |grid: &[f64], power: i32| {
            let term = |&y: &f64| WINDOW.weight(y) * f(y) * (y / 1000.0 - 2.0).powi(power);
            (grid[1] - grid[0]) * grid.iter().map(term).sum::<f64>()
        };
        let [sums, moments] = [0, 1].map(|power| sum(&grids[0], power) - sum(&grids[1], power));
        let (integral, nodes) = found.unwrap();
        assert_eq!(nodes, NODES);
        assert_close(integral.value, sum(&grids[1], 0), 1e-9);
        assert_close(integral.error, 2.0 * sums.abs().max(moments.abs()), 1e-6);
    }
}

#[test]
fn grids_that_agree_to_rounding_keep_the_error_of_the_ramps_cut_ends() {
    let (integral, _) = by_grids(|_| 2.0, SLOW, 1e-9).0.unwrap();
    assert_within(integral.error / 3000.0, [3.6e-15, 1e-13]);
}

#[test]
fn a_few_nodes_are_added_until_the_wave_about_alternates() {
    for frequency in scattered(30, [1.0, 30.0]) {
        let (found, _) = by_grids(|y| 5.0 + (frequency * y).sin(), frequency, f64::INFINITY);
        let (_, nodes) = found.unwrap();
        let [before, after] = [NODES, nodes].map(|nodes| frequency * 3000.0 / nodes);
        assert_within(before - after, [0.0, 2.0 * PI]);
        assert_within(after.rem_euclid(2.0 * PI), [PI - 0.65, PI + 0.65]);
    }
}

#[test]
fn if_none_of_seven_steps_makes_it_alternate_the_nearest_is_taken() {
    // The frequency is overstated, so each trial takes only a tenth of a radian off the step.
    for (radians, trials) in [(6.0 * PI - 0.5, 6), (6.0 * PI + 1.5, 0)] {
        let frequency = radians * NODES / 3000.0;
        let (found, _) = by_grids(|y| (frequency * y).sin(), 10.0 * frequency, f64::INFINITY);
        assert_close(found.unwrap().1, NODES * (1.0 + 0.1 / radians).powi(trials), 1e-12);
    }
}

#[test]
fn steps_are_tried_at_the_window_s_top_and_for_the_first_three_grids_only() {
    let (_, runs) = by_grids(|_| 1.0, 1.0, -1.0);
    let trials: Vec<_> = runs.iter().filter(|run| run.len() == 5).collect();
    assert_eq!((trials.len(), runs.len()), (3 * 7, 3 * 7 + 9));
    assert!(trials.iter().all(|trial| trial[0] == 2000.0));
}

#[test]
fn more_grids_are_tried_until_they_have_a_node_to_each_radian() {
    // The window holds 6,000 radians. The tenth grid has about 4,000 nodes, and the next twice that.
    let (_, runs) = by_grids(|_| 1.0, 2.0, -1.0);
    assert_eq!(runs.iter().filter(|run| run.len() as f64 >= NODES.floor()).count(), 10);
}
