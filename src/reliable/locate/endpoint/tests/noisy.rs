//! The way to an end at which the integrand may cancel, or is lost in the last doubles.

use crate::reliable::locate::{Finding, endpoint};
use crate::reliable::model::budget::Budget;
use crate::reliable::model::integral::Integral;
use crate::reliable::model::interval::State;
use crate::reliable::model::piece::{Access, Piece, Side};
use crate::reliable::testing::*;
use crate::{Status, Tolerance};
use std::vec::Vec;

/// The finding at the left end or at infinity, and the points sampled. The rest of the integral is 1.
fn descend(f: impl Fn(f64) -> f64, mut piece: Piece, is_wary: bool) -> (Finding, Vec<f64>) {
    let side = piece.infinite_side().unwrap_or(Side::Left);
    piece.left.record(f(piece.outermost(Side::Left)));
    let mut budget = Budget::whole(Tolerance::absolute(1e-9), 1.0);
    budget.count_in(&Integral::new(1.0, 0.0));
    sampling(&f, |sampler| {
        sampler.horizon = if is_wary { f64::MAX } else { f64::INFINITY };
        endpoint::approach(sampler, &budget, &piece, side, 1e-3).unwrap()
    })
}

fn depth(x: f64) -> i32 {
    x.log2().abs().round() as i32
}

/// The depth of each sample. A term and the five that probe it for noise share one.
fn depths(f: impl Fn(f64) -> f64, piece: Piece, is_wary: bool) -> Vec<i32> {
    descend(f, piece, is_wary).1.into_iter().map(depth).collect()
}

fn noisy() -> Piece {
    let mut piece = open(0.0, 1.5);
    piece.left.access = Access::Noisy;
    piece
}

#[test]
fn where_it_may_cancel_each_term_is_probed_and_steps_stay_short_through_a_double_s_digits() {
    // Beyond 53 octaves, a step is half of the excess.
    let terms = (4..=64).step_by(4).chain([69, 77, 89, 107]);
    let expected: Vec<i32> = terms.flat_map(|depth| [depth; 6]).collect();
    for (piece, is_wary) in [(noisy(), false), (Piece { inset: 200, ..open(0.0, 1.5) }, true)] {
        assert_eq!(depths(|x| x.powf(-0.9), piece, is_wary)[1..=expected.len()], expected);
    }
}

#[test]
fn a_noisy_edge_has_no_sample_of_its_own_to_be_passed() {
    // Depth 12 is the first that is near enough, and two more terms support it.
    assert_eq!(depths(|_| 3.0, noisy(), false).last(), Some(&20));
}

#[test]
fn a_wary_tail_takes_short_steps_unless_it_is_a_steady_power() {
    let tail = open(1.0, f64::INFINITY);
    assert_eq!(depths(|x| x.powi(-2), tail, true)[..5], [0, 2, 4, 8, 16]);
    assert_eq!(depths(|x| (-0.1 * x.ln().powi(2)).exp() / x, tail, true)[..6], [0, 2, 4, 6, 8, 10]);
}

#[test]
fn noise_ends_the_way_if_it_grows_fourfold_in_a_step_and_terms_fall_or_it_is_late() {
    for (power, growth, end) in
        [(-0.5, 5.0_f64, Some(8)), (-1.5, 5.0, Some(20)), (-0.5, 3.0, None), (-0.5, 1.0, None)]
    {
        // Only the first sample of each probe is off, so that its noise is in proportion.
        let f = |x: f64| {
            let size = (1e-5 * growth.powi(depth(x) / 4)).min(0.05);
            x.powf(power) * (1.0 + size * f64::from(x == two_to(-depth(x))))
        };
        let deepest = depths(f, noisy(), false).into_iter().max();
        assert_eq!(deepest.filter(|&depth| depth < 50), end, "{power}, {growth}");
    }
}

#[test]
fn terms_that_fit_no_law_at_the_last_doubles_are_bounded_only_if_they_are_tiny() {
    for (size, error, reason) in
        [(1e-4, 1024.0 * 1e-4, Status::Roundoff), (1e-2, f64::INFINITY, Status::Unresolved)]
    {
        // Their sign keeps changing, and they grow a little to the very last.
        let f = |x: f64| {
            let depth = depth(x - 1.0);
            let sign = if depth / 2 % 3 == 0 { -1.0 } else { 1.0 };
            sign * size * f64::from(100 + depth) / 152.0 / (x - 1.0)
        };
        assert_is!(
            descend(f, open(1.0, 2.5), false).0,
            Finding::End { remainder, .. }
                if remainder.state == State::Stuck { reason, x: 1.0 }
                    && (0.999 * error..=1.001 * error).contains(&remainder.error())
        );
    }
}

#[test]
fn a_layer_is_over_two_octaves_narrower_than_its_piece_and_ten_wider_than_the_last_double() {
    for (width, expected) in [(0.4, false), (0.2, true), (two_to(-39), true), (two_to(-44), false)]
    {
        let f = |x: f64| 1.0 / (1.0 + ((x - 1.0) / width).powi(8));
        let (finding, _) = descend(f, Piece { inset: 40, ..closed(1.0, 2.0) }, false);
        assert_eq!(matches!(finding, Finding::Layer { .. }), expected, "{width:e}");
    }
}

#[test]
fn one_octave_is_enough_to_follow() {
    let (_, points) = descend(|_| 1.0, open(1.0, 1.0 + 4.0 * f64::EPSILON), false);
    assert_eq!(points, [2.0, 1.0].map(|doubles| 1.0 + doubles * f64::EPSILON));
}
