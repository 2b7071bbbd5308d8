mod reach;

use crate::reliable::locate::scan::{self, zeros};
use crate::reliable::model::integral::Integral;
use crate::reliable::model::interval::{Contrast, Interval, Review, Rule, Spot, State};
use crate::reliable::model::piece::Piece;
use crate::reliable::model::range::Extent;
use crate::reliable::testing::*;
use crate::rules::chebyshev::Level;
use core::f64::consts::{FRAC_1_PI, PI};
use std::vec::Vec;

/// The finite part of a half-line.
const BEFORE_TAIL: Extent = Extent { least: 0.0, greatest: 1.0, is_whole: false };

/// An interval whose 17 samples were all `level`.
fn flat(mut piece: Piece, level: f64) -> Interval {
    (piece.left.f, piece.right.f) = (level, level);
    let interval = Interval::new(piece, Integral::ZERO, State::Rounded);
    let rule = if piece.width().is_finite() { Rule::Panel(Level::Low) } else { Rule::None };
    Interval { rule, review: Review::Scan, gap: (PI / 32.0) as f32, ..interval }
}

fn all_of(piece: Piece) -> Extent {
    Extent { least: piece.left.x, greatest: piece.right.x, is_whole: true }
}

fn scan(
    f: impl Fn(f64) -> f64,
    interval: &mut Interval,
    extent: Extent,
    gap: f64,
) -> (Option<Spot>, Vec<f64>) {
    sampling(f, |sampler| scan::interval(sampler, interval, extent, gap, 1.0).unwrap())
}

fn widest_gap(mut points: Vec<f64>) -> f64 {
    points.sort_by(f64::total_cmp);
    points.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max)
}

#[track_caller]
fn assert_finds(found: Option<Spot>, centre: f64) {
    let spot = found.unwrap_or_else(|| panic!("nothing found at {centre}"));
    assert_eq!(spot.contrast, Contrast::Outlier);
    assert_within(centre, spot.neighbours);
    assert_within(spot.x, spot.neighbours);
}

#[test]
fn a_scan_leaves_no_gap_wider_than_it_was_asked_to_and_says_so() {
    for (rule, stride) in [(Rule::Panel(Level::Low), 1), (Rule::Cell, 4)] {
        let piece = closed(-1.0, 1.0);
        let mut interval = Interval { rule, ..flat(piece, 2.0) };
        let (found, mut points) = scan(|_| 2.0, &mut interval, all_of(piece), 0.02);
        assert!(found.is_none() && points.len() <= 100);
        points.extend((0..=16).step_by(stride).map(|j| node(Level::Low, j)));
        assert_within(widest_gap(points), [0.018, 0.02]);
        assert_within(interval.widest_gap(), [0.02, 0.020_001]);
    }
}

#[test]
fn an_interval_that_is_dense_enough_is_not_sampled() {
    let piece = closed(0.0, 1.0);
    assert_eq!(scan(|_| 0.0, &mut flat(piece, 0.0), all_of(piece), 0.1), (None, Vec::new()));
}

#[test]
fn a_narrow_bump_or_dip_on_a_level_is_found_anywhere() {
    let piece = closed(1.0, 2.0);
    for centre in scattered(40, [1.02, 1.98]) {
        for (level, height) in [(0.0, 1.0), (3.0, -1.0)] {
            let f = |x| level + height * gaussian(x, centre, 4e-3);
            assert_finds(scan(f, &mut flat(piece, level), all_of(piece), 0.02).0, centre);
            // These probes take several batches.
            let f = |x| level + height * gaussian(x, centre, 4e-4);
            let spot = scan(f, &mut flat(piece, level), all_of(piece), 0.002).0.unwrap();
            assert_eq!({ spot.residual }, (f(spot.x) - level).abs());
            assert!(spot.residual > 0.0 && spot.gap() <= 0.004);
        }
    }
}

#[test]
fn rounding_and_unusable_samples_are_no_find() {
    let piece = closed(0.0, 1.0);
    for (odd, expected) in [(3.0 + 1e-15, false), (f64::NAN, false), (3.0 + 1e-14, true)] {
        let f = |x: f64| if (x - 0.45).abs() < 0.01 { odd } else { 3.0 };
        assert_eq!(scan(f, &mut flat(piece, 3.0), all_of(piece), 0.01).0.is_some(), expected);
    }
}

#[test]
fn a_rise_to_a_live_edge_is_a_find_only_if_it_holds_more_than_the_interval_was_thought_to() {
    for side in [-1.0, 1.0] {
        let (piece, f) = (closed(-1.0, 1.0), |x: f64| (30.0 * (side * x - 1.0)).exp());
        for (magnitude, error, expected) in
            [(0.03, 0.0, false), (0.0, 0.03, false), (1e-9, 0.0, true)]
        {
            let mut dead = Interval { review: Review::Due, ..flat(piece, 0.0) };
            (dead.piece.left.f, dead.piece.right.f) = (f(-1.0), f(1.0));
            dead.integral = Integral::new(magnitude, error);
            assert_eq!(scan(f, &mut dead, all_of(piece), 0.01).0.is_some(), expected);
        }
    }
}

#[test]
fn a_dead_tail_is_probed_six_times_an_octave_and_then_thinly_out_to_27() {
    for (piece, sign) in [(open(3.0, f64::INFINITY), 1.0), (open(f64::NEG_INFINITY, -3.0), -1.0)] {
        let (found, points) = scan(|_| 0.0, &mut flat(piece, 0.0), BEFORE_TAIL, 0.1);
        assert_eq!((found, points.len()), (None, 64));
        assert_close(points[26], sign * 3.0 * 16.0, 0.01);
        assert_within((sign * points[63] / 3.0).log2(), [26.0, 28.0]);
        for centre in scattered(20, [4.0, 300.0]).map(|x| sign * x) {
            let f = |x| gaussian(x, centre, centre / 400.0);
            assert_finds(scan(f, &mut flat(piece, 0.0), BEFORE_TAIL, 0.1).0, centre);
        }
    }
}

#[test]
fn a_wary_scan_of_a_tail_stops_early_but_reports_a_rise_at_its_end() {
    let wary = |f: &dyn Fn(f64) -> f64| {
        sampling(f, |sampler| {
            sampler.horizon = 8192.0;
            let tail = &mut flat(open(3.0, f64::INFINITY), 0.0);
            (tail.piece.left.f, tail.integral.error) = (f(3.0), 1e-20);
            scan::interval(sampler, tail, BEFORE_TAIL, 0.1, 1.0).unwrap()
        })
    };
    let (found, points) = wary(&|x| 1e-100 / (x * x));
    assert_eq!(found, None);
    assert_within(points[points.len() - 1], [4096.0, 8192.0]);
    let (found, points) = wary(&|x| gaussian(x, 1e7, 5e5));
    assert_eq!(found.map(|spot| spot.x), points.last().copied());
}

#[test]
fn a_dead_panel_in_a_tail_is_probed_on_a_logarithmic_grid() {
    for (piece, near) in [(closed(2.0, 2048.0), 2.0), (closed(-2048.0, -2.0), -2.0)] {
        let (_, points) = scan(|_| 0.0, &mut flat(piece, 0.0), BEFORE_TAIL, 0.1);
        assert_eq!(points.len(), 60);
        for (k, x) in points.into_iter().enumerate() {
            assert_close(x, near * ((k as f64 + FRAC_1_PI) / 6.0).exp2(), 1e-12);
        }
    }
}

#[test]
fn a_wide_range_is_probed_on_the_scale_of_one_about_zero_and_its_limits() {
    for (piece, centre) in [
        (open(0.0, 1e5), 3.0),
        (open(-1e5, 0.0), -3.0),
        (open(7e5, 8e5), 7e5 + 3.0),
        (open(7e5, 8e5), 8e5 - 0.4),
    ] {
        let f = |x| gaussian(x, centre, 0.01);
        assert_finds(scan(f, &mut flat(piece, 0.0), all_of(piece), 1e5).0, centre);
    }
    for (piece, level) in [
        (open(0.0, 90.0), 0.0),
        (open(0.0, 1e5), 1.0),
        (closed(7e5, 8e5), 0.0),
        (closed(-8e5, -7e5), 0.0),
    ] {
        assert_eq!(scan(|_| level, &mut flat(piece, level), all_of(piece), 1e5).1, []);
    }
}

/// The first find in all the rounds of the search among zeros.
fn search(
    f: impl Fn(f64) -> f64,
    interval: &mut Interval,
    extent: Extent,
) -> (Option<Spot>, Vec<f64>) {
    sampling(f, |sampler| {
        (0..zeros::ROUNDS).find_map(|round| zeros::round(sampler, interval, extent, round).unwrap())
    })
}

#[test]
fn the_rounds_among_zeros_make_one_even_grid_of_1024() {
    let piece = closed(5.0, 8.0);
    let mut interval = flat(piece, 0.0);
    let (found, points) = search(|_| 0.0, &mut interval, all_of(piece));
    assert_eq!((found, points.len()), (None, 1024));
    assert_close(points[0], 5.0 + 3.0 * FRAC_1_PI / 16.0, 1e-15);
    assert_close(widest_gap(points), 3.0 / 1024.0, 1e-9);
    assert_within(interval.widest_gap(), [3.0 / 1024.0, 3.0 / 512.0]);
}

#[test]
fn each_anchor_adds_its_logarithmic_grids_to_the_search_among_zeros() {
    let finite = |piece| (piece, all_of(piece));
    // Each count is of the probes in a stretch. Half of a grid is within six octaves of distance 1.
    for ((piece, extent), [from, to], expected) in [
        (finite(closed(0.0, 0.5)), [0.0, 0.5 / 64.0], 16 + 64),
        (finite(open(5.0, 5.5)), [5.0 + 0.5 / 64.0, 5.5 - 0.5 / 64.0], 992 + 2 * 64),
        ((closed(0.5, 0.75), BEFORE_TAIL), [0.5, 0.75], 256),
        (finite(closed(-0.5, 0.0)), [-0.5 / 64.0, 0.0], 16 + 64),
        ((closed(0.0, 1.0), BEFORE_TAIL), [0.0, 1.0 / 64.0], 16 + 2048),
        ((closed(1.0, f64::INFINITY), BEFORE_TAIL), [1.0, 64.0], 2048),
        ((open(1e9, f64::INFINITY), BEFORE_TAIL), [1e9 + 1.0, 1e9 + 64.0], 256),
    ] {
        let (_, points) = search(|_| 0.0, &mut flat(piece, 0.0), extent);
        let count = points.iter().filter(|&&x| from < x && x < to).count();
        assert!(count.abs_diff(expected) <= 1, "{count} for {expected} in {piece:?}");
    }
}

#[test]
fn the_search_among_zeros_finds_a_narrow_bump_at_any_scale() {
    for (piece, centre) in
        [(open(0.0, 1.0), 0.71), (open(0.0, 1.0), 1e-7), (open(1.0, f64::INFINITY), 1e9)]
    {
        let f = |x| gaussian(x, centre, centre / 1e3);
        assert_finds(search(f, &mut flat(piece, 0.0), BEFORE_TAIL).0, centre);
    }
}

#[test]
fn the_grid_of_a_wide_range_runs_from_a_quarter_to_its_width() {
    let piece = closed(0.0, 1000.0);
    let (_, points) = scan(|_| 0.0, &mut flat(piece, 0.0), all_of(piece), 1e3);
    assert_within(points[0], [0.25, 0.28]);
    assert_within(points[points.len() - 1], [512.0 / 1.13, 512.0]);
}

#[test]
fn a_bump_below_a_live_edge_is_a_find_unless_it_is_among_the_outermost_probes() {
    let piece = closed(2.0, 2048.0);
    let mut dead = Interval { review: Review::Due, ..flat(piece, 1.0) };
    dead.integral = Integral::new(1.0, 0.0);
    let (_, points) = scan(|_| 0.0, &mut dead, BEFORE_TAIL, 0.1);
    for (k, expected) in [(1, false), (2, true), (30, true), (57, true), (58, false), (59, false)] {
        let (found, _) = scan(|x| 1e-9 * f64::from(x == points[k]), &mut dead, BEFORE_TAIL, 0.1);
        assert_eq!(found.map(|spot| spot.x), expected.then_some(points[k]), "probe {k}");
    }
}

#[test]
fn a_find_by_the_only_probe_has_the_edges_for_neighbours() {
    let (found, _) = scan(|_| 1.0, &mut flat(closed(2.0, 2.25), 0.0), BEFORE_TAIL, 0.1);
    assert_eq!({ found.unwrap().neighbours }, [2.0, 2.25]);
}

#[test]
fn only_a_later_round_that_finds_nothing_narrows_the_gap_on_record() {
    for (round, f, is_narrowed) in [(0, 0.0, false), (3, 1.0, false), (3, 0.0, true)] {
        let piece = closed(5.0, 8.0);
        let mut interval = Interval { gap: 1.0, ..flat(piece, 0.0) };
        sampling(
            |x| f * gaussian(x, 6.0, 0.01),
            |sampler| zeros::round(sampler, &mut interval, all_of(piece), round),
        )
        .0
        .unwrap();
        assert_eq!(interval.gap < 1.0, is_narrowed);
    }
}

#[test]
fn a_tail_that_does_not_fall_is_a_find_however_few_of_its_probes_are_doubles() {
    let mut fewest = usize::MAX;
    for from in (0..260).map(|tenths| two_to(940) * (f64::from(tenths) / 10.0).exp2()) {
        let mut tail = flat(open(from, f64::INFINITY), 0.0);
        let (found, points) = scan(|_| 1e-300, &mut tail, BEFORE_TAIL, 0.1);
        assert!(found.is_some(), "{from:e}");
        fewest = fewest.min(points.len());
    }
    assert!(fewest < 3);
}
