use crate::reliable::locate::{Finding, endpoint};
use crate::reliable::model::budget::Budget;
use crate::reliable::model::integral::Integral;
use crate::reliable::model::interval::{Interval, Review, State};
use crate::reliable::model::piece::{Access, Piece, Side};
use crate::reliable::testing::*;
use crate::{Status, Tolerance};
use std::vec::Vec;

const TOLERANCE: f64 = 1e-9;
const WIDEST: f64 = 1e-3;

/// The finding and the points sampled, where the rest of the integral is 1. A finite edge has the sample that a panel would have left there.
fn descend(f: impl Fn(f64) -> f64, mut piece: Piece, side: Side) -> (Finding, Vec<f64>) {
    if piece.infinite_side().is_none() {
        let at_edge = f(piece.outermost(side));
        piece.edge_mut(side).record(at_edge);
    }
    let mut budget = Budget::whole(Tolerance::absolute(TOLERANCE), 1.0);
    budget.count_in(&Integral::new(1.0, 0.0));
    let (finding, points) =
        sampling(&f, |sampler| endpoint::approach(sampler, &budget, &piece, side, WIDEST));
    assert!(
        points.iter().all(|&x| x != piece.edge(side).x && piece.left.x <= x && x <= piece.right.x)
    );
    (finding.unwrap(), points)
}

fn approach(f: impl Fn(f64) -> f64, piece: Piece, side: Side) -> (Finding, usize) {
    let (finding, points) = descend(f, piece, side);
    (finding, points.len())
}

/// How many octaves from 1 each sample of a tail lies.
fn depths_in_tail(f: impl Fn(f64) -> f64) -> Vec<i32> {
    descend(f, open(1.0, f64::INFINITY), Side::Right)
        .1
        .into_iter()
        .map(|x| x.log2().round() as i32)
        .collect()
}

#[track_caller]
fn remainder(f: impl Fn(f64) -> f64, piece: Piece, side: Side) -> (Interval, usize) {
    match approach(f, piece, side) {
        (Finding::End { remainder, last, .. }, cost) => {
            assert_eq!({ last.x }, { remainder.piece.edge(side.opposite()).x });
            (remainder, cost)
        }
        (other, _) => panic!("{other:?}"),
    }
}

fn at_zero(f: impl Fn(f64) -> f64) -> (Interval, usize) {
    remainder(f, open(0.0, 1.0), Side::Left)
}

fn tail(f: impl Fn(f64) -> f64) -> (Interval, usize) {
    remainder(f, open(1.0, f64::INFINITY), Side::Right)
}

/// The error covers the miss, and is at most `most`.
#[track_caller]
fn assert_honest(remainder: &Interval, exact: f64, most: f64) {
    assert_within(remainder.integral.error, [(remainder.value() - exact).abs(), most]);
}

#[test]
fn a_power_at_zero_is_followed_until_the_rest_is_negligible_and_not_much_farther() {
    for power in scattered(30, [0.1, 0.95]) {
        for (piece, side) in [(open(0.0, 1.0), Side::Left), (open(-1.0, 0.0), Side::Right)] {
            let (rest, cost) = remainder(|x| -x.abs().powf(power - 1.0), piece, side);
            let exact = -rest.piece.width().powf(power) / power;
            assert_honest(&rest, exact, TOLERANCE / 4.0);
            assert_eq!((rest.state, rest.review), (State::Remainder(side), Review::Due));
            assert!(-exact > TOLERANCE / 1e4 && cost <= 20, "{power}: {exact:e} after {cost}");
        }
    }
}

#[test]
fn a_slow_tail_is_followed_until_the_rest_is_negligible_and_not_much_farther() {
    for power in scattered(30, [0.1, 4.0]) {
        let (rest, cost) = tail(|x| x.powf(-1.0 - power));
        let exact = rest.lower().powf(-power) / power;
        assert_honest(&rest, exact, TOLERANCE / 4.0);
        assert_eq!((rest.state, rest.review), (State::Remainder(Side::Right), Review::Due));
        assert!(exact > TOLERANCE / 1e5 && cost <= 20, "{power}: {exact:e} after {cost}");
    }
}

#[test]
fn a_tail_that_dies_is_left_to_be_scanned() {
    for scale in scattered(10, [1.0, 100.0]) {
        let (rest, cost) = tail(|x| (-x / scale).exp());
        assert_honest(&rest, scale * (-rest.lower() / scale).exp(), TOLERANCE / 4.0);
        assert!(rest.review == Review::Scan && cost <= 12, "{rest:?} after {cost}");
    }
}

#[test]
fn a_remainder_is_no_wider_than_asked_even_where_the_integrand_is_level() {
    let (rest, _) = at_zero(|_| 3.0);
    assert_within(rest.upper(), [WIDEST / 16.0, WIDEST]);
    assert_eq!((rest.value(), rest.error()), (3.0 * rest.upper(), 0.0));
}

#[test]
fn a_power_that_levels_off_is_a_layer_and_is_not_extrapolated() {
    for octaves in scattered(20, [6.0, 24.0]) {
        let width = (-octaves).exp2();
        let cases: [Function; 2] = [&|x| 1.0 / (x + width), &|x| 5.0 + (-x / width).exp()];
        for f in cases {
            assert_is!(
                approach(f, open(0.0, 1.0), Side::Left).0,
                Finding::Layer { side: Side::Left, core } if (width / 6.0..=width).contains(&core)
            );
        }
    }
}

#[test]
fn a_layer_beyond_the_edge_s_own_sample_is_seen_only_if_that_is_exact() {
    let f = |x: f64| 1.0 / (x + 1e-11);
    let exact = Piece { inset: 40, ..closed(0.0, 1.0) };
    assert_is!(approach(f, exact, Side::Left).0, Finding::Layer { .. });
    assert_is!(approach(f, open(0.0, 1.0), Side::Left).0, Finding::End { .. });
}

#[test]
fn a_weak_singularity_a_broad_slope_and_a_bump_are_no_layers() {
    let cases: [Function; 3] =
        [&f64::ln, &|x| x.powf(0.1), &|x| x + 50.0 * gaussian(x.ln(), -3.0, 1.0)];
    for f in cases {
        assert_is!(approach(f, open(0.0, 1.0), Side::Left).0, Finding::End { .. });
    }
}

#[test]
fn a_crest_on_the_way_is_reported() {
    let f = |x: f64| (gaussian(x.log2(), 8.0, 2.0) + gaussian(x.log2(), 60.0, 12.0)) / x;
    let (finding, _) = approach(f, open(1.0, f64::INFINITY), Side::Right);
    let Finding::End { crests, .. } = finding else { panic!("{finding:?}") };
    let octaves = crests.map(|crest| crest.map(|crest| crest.x.log2()));
    assert_is!(octaves, [Some(6.0..=10.0), Some(45.0..=75.0), None]);
}

#[test]
fn where_the_doubles_run_out_the_rest_is_extrapolated() {
    for power in scattered(12, [0.05, 0.5]) {
        let (rest, _) = remainder(|x| (1.0 - x).powf(power - 1.0), open(0.0, 1.0), Side::Right);
        assert_honest(&rest, rest.piece.width().powf(power) / power, TOLERANCE / 4.0);
        assert_eq!(rest.state, State::Stuck { reason: Status::Roundoff, x: 1.0 });
    }
    let (rest, _) = at_zero(|x| x.powf(-0.99));
    assert_honest(&rest, 100.0 * rest.upper().powf(0.01), TOLERANCE / 4.0);
    let (rest, _) = tail(|x| x.powf(-1.01));
    assert_honest(&rest, 100.0 * rest.lower().powf(-0.01), TOLERANCE / 4.0);
    assert_is!(rest.state, State::Stuck { reason: Status::Unresolved, .. });
}

#[test]
fn terms_that_do_not_shrink_diverge() {
    for power in [1.0, 1.5] {
        assert!(at_zero(|x| x.powf(-power)).0.diverges());
        assert!(tail(|x| -x.powf(power - 2.0)).0.diverges());
        assert!(remainder(|x| (x - 1.0).powf(-power), open(1.0, 2.0), Side::Left).0.diverges());
    }
}

#[test]
fn an_integrand_that_cancels_is_extrapolated_from_before_its_noise() {
    for access in [Access::Open, Access::Noisy] {
        let mut piece = open(0.0, 1.0);
        piece.left.access = access;
        let (rest, _) = remainder(|x| (1.0 - x.cos()) / x.powf(2.5), piece, Side::Left);
        let series = |x: f64| x.sqrt() * (1.0 - x * x / 60.0 + x.powi(4) / 3240.0);
        assert_honest(&rest, series(rest.upper()), 1e-5);
        assert_is!(rest.state, State::Stuck { reason: Status::Roundoff, .. });
    }
}

#[test]
fn a_tail_that_overflows_to_zero_is_extrapolated_and_a_true_cut_off_is_not() {
    let (rest, _) = tail(|x| (1.0 / x.powi(4)).powf(0.26));
    assert_honest(&rest, 25.0 * rest.lower().powf(-0.04), TOLERANCE);
    let (rest, _) = tail(|x| step(1e6 - x) * x.powf(-1.04));
    assert!(rest.lower() >= 1e6 && rest.value() == 0.0 && rest.review == Review::Scan);
}

#[test]
fn an_unusable_stretch_is_left_to_panels_or_in_a_tail_is_void() {
    let (rest, _) = at_zero(|x| 1.0 / (x - 0.01).sqrt());
    assert_is!(rest.state, State::Pending { .. } if rest.upper() < 0.01);
    let (rest, _) = tail(|x| (100.0 - x).sqrt());
    assert_is!(rest.state, State::Void if rest.lower() > 100.0);
}

#[test]
fn an_erratic_integrand_that_stays_bounded_has_a_negligible_remainder() {
    let (rest, _) = remainder(|x| 2.0 + noise(x - 1.0), open(1.0, 2.0), Side::Left);
    assert_honest(&rest, 2.0 * rest.piece.width(), TOLERANCE / 4.0);
}

#[test]
fn with_no_octave_left_there_is_nothing_to_follow() {
    assert_is!(
        approach(|_| 1.0, open(1.0, 1.0 + 2.0 * f64::EPSILON), Side::Left),
        (Finding::Nothing, 0)
    );
    let (rest, cost) = remainder(|_| 1.0, open(1e308, f64::INFINITY), Side::Right);
    assert_eq!((rest.error(), cost), (f64::INFINITY, 0));
}

#[test]
fn steps_grow_by_a_third_until_they_have_passed_the_edge_s_own_sample() {
    let (_, points) = descend(|_| 3.0, open(0.0, 1.5), Side::Left);
    assert_eq!(points, [0, 4, 8, 12, 16, 21, 28, 37, 49].map(|depth| two_to(-depth)));
}

#[test]
fn falling_terms_at_most_double_the_depth_and_stop_just_past_the_allowance() {
    // Four times the term at depth 32 is one octave above the allowance, and two more are taken.
    assert_eq!(depths_in_tail(|x| x.powi(-2))[..7], [0, 2, 4, 8, 16, 32, 35]);
    assert_eq!(depths_in_tail(|x| x.powi(-9))[..4], [0, 2, 4, 5]);
}

#[test]
fn rising_terms_are_followed_by_quarters_and_not_leapt_over_before_they_matter() {
    assert_eq!(depths_in_tail(|_| 1.0)[..11], [0, 2, 4, 6, 8, 10, 12, 15, 18, 22, 27]);
    // These terms reach the allowance at depth 120.
    let depths = depths_in_tail(|x| TOLERANCE / 4.0 * two_to(-240) * x);
    assert!(depths.iter().any(|depth| (119..=121).contains(depth)), "{depths:?}");
    assert!(depths.iter().filter(|&&depth| depth < 120).count() < 22, "{depths:?}");
}

#[test]
fn a_tail_is_scanned_if_it_is_steeper_than_the_sixth_power_or_no_power_at_all() {
    let cases: [(Function, Review); 3] = [
        (&|x| x.powf(-6.5), Review::Due),
        (&|x| x.powf(-7.5), Review::Scan),
        (&|x| (-0.1 * x.ln().powi(2)).exp() / x, Review::Scan),
    ];
    for (f, expected) in cases {
        assert_eq!(tail(f).0.review, expected);
    }
}

#[test]
fn a_tail_s_error_is_the_terms_seen_beyond_the_cutoff_and_four_times_the_last() {
    let f = |x: f64| 1e-12 / (x * x);
    assert_eq!(depths_in_tail(f), [0, 2, 4]);
    let seen = (1.0 + 0.25) * 2.0 * core::f64::consts::LN_2;
    assert_close(tail(f).0.error(), 1e-12 * (seen + 4.0 / 16.0), 1e-12);
}

#[test]
fn a_negligible_tail_that_turns_unusable_ends_there_with_its_last_term_as_the_error() {
    for (end, seen) in [(3.0, 0.0), (10.0, 2.0 * core::f64::consts::LN_2)] {
        let (rest, _) = tail(|x| if x < end { 1e-12 / (x * x) } else { f64::NAN });
        assert_eq!((rest.lower(), rest.review), (1.0, Review::Scan));
        assert_close(rest.error(), 1e-12 * (1.0 + seen), 1e-12);
    }
}

#[test]
fn a_tail_that_has_died_before_it_turns_unusable_is_no_void() {
    // The step from depth 8 to 16 passes both.
    let f = |x: f64| if x < 2e4 { (-x / 50.0).exp() / (x * x) } else { f64::NAN };
    let (rest, _) = tail(f);
    assert_is!(rest.state, State::Remainder(_) if rest.lower() < 2e4 && rest.error() < TOLERANCE);
}

#[test]
fn an_exact_edge_that_differs_from_the_last_sample_adds_to_the_error() {
    let f = |x: f64| if x == 0.0 { 5.0 } else { 3.0 };
    let piece = Piece { inset: 40, ..closed(0.0, 1.0) };
    let nearest = *descend(f, piece, Side::Left).1.last().unwrap();
    assert_eq!(remainder(f, piece, Side::Left).0.error(), 2.0 * nearest);
}

#[test]
fn at_the_last_double_an_integrand_no_taller_than_before_is_bounded_by_that() {
    // The last terms rise, so they show no trend.
    let f = |x: f64| {
        if x - 1.0 < 3e-16 {
            1e4
        } else if x > 1.4 {
            1e5
        } else {
            1e-3
        }
    };
    let piece = Piece { inset: 52, ..open(1.0, 2.0) };
    let (rest, _) = remainder(f, piece, Side::Left);
    assert_eq!(rest.state, State::Remainder(Side::Left));
    assert_within(rest.error(), [4.0 * 1e5 * f64::EPSILON, TOLERANCE / 4.0]);
}
