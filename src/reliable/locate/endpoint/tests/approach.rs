use crate::reliable::locate::{Finding, endpoint};
use crate::reliable::model::budget::Budget;
use crate::reliable::model::interval::{Interval, Review, State};
use crate::reliable::model::piece::{Access, Piece, Side};
use crate::reliable::testing::*;
use crate::{Status, Tolerance};

const TOLERANCE: f64 = 1e-9;
const WIDEST: f64 = 1e-3;

/// The finding and its cost. A finite edge has the sample that a panel would have left there.
fn approach(f: impl Fn(f64) -> f64, mut piece: Piece, side: Side) -> (Finding, usize) {
    if piece.infinite_side().is_none() {
        let at_edge = f(piece.outermost(side));
        piece.edge_mut(side).record(at_edge);
    }
    let budget = Budget::whole(Tolerance::absolute(TOLERANCE), 1.0);
    let (finding, points) =
        sampling(&f, |sampler| endpoint::approach(sampler, &budget, &piece, side, WIDEST));
    assert!(
        points.iter().all(|&x| x != piece.edge(side).x && piece.left.x <= x && x <= piece.right.x)
    );
    (finding.unwrap(), points.len())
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
