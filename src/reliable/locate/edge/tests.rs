use super::locate;
use super::stencil::Stencil;
use crate::reliable::locate::Finding;
use crate::reliable::model::interval::{Contrast, Interval, Spot};
use crate::reliable::model::piece::{Map, Piece};
use crate::reliable::testing::*;

const GAP: f64 = 1.0 / 32.0;

/// What lies at a spot in (-1, 1), and how many samples that took.
fn detect_at(f: impl Fn(f64) -> f64, spot: Spot, allowed: f64) -> (Finding, usize) {
    let (finding, points) =
        sampling(f, |sampler| locate(sampler, &open(-1.0, 1.0), &spot, allowed));
    assert!(points.iter().all(|x| x.abs() < 1.0));
    (finding.unwrap(), points.len())
}

/// Starts from the multiple of [`GAP`] that is nearest to `near`.
fn detect(f: impl Fn(f64) -> f64, near: f64, allowed: f64) -> (Finding, usize) {
    let x = ((near / GAP).round() * GAP).clamp(two_to(-39) - 1.0, 1.0 - two_to(-39));
    detect_at(f, spot(x, GAP, 1e-30, Contrast::Lone), allowed)
}

fn places() -> impl Iterator<Item = f64> {
    scattered(30, [0.1, 0.9]).flat_map(|x| [x, -x])
}

/// The bracket of a jump or, if `power` is 1, of a kink. It must hold it, with an honest error.
#[track_caller]
fn bracket(at: f64, power: f64, allowed: f64) -> (Interval, bool, usize) {
    let side = |x: f64| if x > at { -3.0 } else { -2.0 * power };
    let f = |x: f64| -2.0 + side(x) * (x - at).abs().powf(power);
    let (finding, cost) = detect(f, at, allowed);
    let Finding::Break { bracket, is_cusp, .. } = finding else { panic!("{finding:?} at {at}") };
    assert_within(at, [bracket.lower(), bracket.upper()]);
    let part = |x: f64| side(x) * (x - at).abs().powf(power + 1.0) / (power + 1.0);
    let exact = part(bracket.lower()) + part(bracket.upper()) - 2.0 * bracket.piece.width();
    let miss = bracket.value() - exact;
    assert_within(bracket.error(), [miss.abs(), allowed]);
    (bracket, is_cusp, cost)
}

#[test]
fn a_jump_is_bisected_at_one_sample_a_halving_until_its_error_is_allowed() {
    for at in places() {
        let (bracket, is_cusp, cost) = bracket(at, 0.0, 3.0 * two_to(-36));
        assert_eq!((bracket.piece.width(), bracket.error()), (two_to(-36), 3.0 * two_to(-36)));
        assert_eq!((is_cusp, cost), (false, 9 + 30));
    }
}

#[test]
fn a_jump_is_followed_for_four_halvings_at_least_and_to_neighbouring_doubles_at_most() {
    assert_eq!(bracket(0.37, 0.0, 1.0).0.piece.width(), GAP / 2.0 / 16.0);
    assert_is!(
        detect(|x| step(x - 0.37), 0.37, 0.0).0,
        Finding::Break { bracket, .. } if [bracket.lower(), bracket.upper()] == [0.37, 0.37f64.next_up()]
    );
}

#[test]
fn a_kink_is_bracketed_at_two_samples_a_halving_and_no_closer_than_it_need_be() {
    let mut excess = 0.0;
    for at in places() {
        let (bracket, is_cusp, cost) = bracket(at, 1.0, 1e-12);
        let halvings = (2.0 * GAP / bracket.piece.width()).log2();
        assert!(!is_cusp && bracket.error() > 1e-12 / 16.0, "at {at}");
        excess += cost as f64 - (9.0 + 2.0 * halvings);
    }
    assert_within(excess / 60.0, [0.0, 10.0]);
}

#[test]
fn a_cusp_is_told_from_a_kink_and_its_error_covers_what_lies_between_the_samples() {
    let mut cusps = 0;
    for at in places() {
        let (finding, _) = detect(|x| (x - at).abs().powf(0.25), at, 1e-9);
        let Finding::Break { bracket, is_cusp, .. } = finding else { panic!("{finding:?}") };
        let exact = ((at - bracket.lower()).powf(1.25) + (bracket.upper() - at).powf(1.25)) / 1.25;
        cusps += u32::from(is_cusp);
        let margin = if is_cusp { 8.0 } else { 1.0 };
        assert_within(bracket.error(), [margin * (bracket.value() - exact).abs(), 1e-9]);
    }
    assert!(cusps >= 48, "{cusps} of 60");
}

#[test]
fn a_singularity_is_named_to_the_double() {
    for at in places() {
        let cases: [Function; 3] = [
            &|x| 1.0 / (x - at).abs().sqrt(),
            &|x| if x == at { 0.0 } else { 1.0 / (x - at).abs().sqrt() },
            &|x| if x > at { 1.0 / (x - at).sqrt() } else { 0.0 },
        ];
        for f in cases {
            assert_is!(detect(f, at, 1e-12).0, Finding::Singularity(x) if x == at);
        }
    }
}

#[test]
fn a_bounded_feature_at_the_last_doubles_is_still_a_break() {
    for at in places() {
        assert_is!(
            detect(|x| (x - at).abs(), at, 0.0).0,
            Finding::Break { bracket, .. } if bracket.piece.width() < 2e-15
        );
    }
}

#[test]
fn what_clings_to_an_edge_or_to_zero_for_ten_halvings_is_taken_to_be_there() {
    for at in [-1.0, 1.0, 0.0] {
        for power in [-0.5, 0.5] {
            let (finding, cost) = detect(|x| (x - at - 1e-30).abs().powf(power), at, 1e-30);
            assert_is!(finding, Finding::Singularity(x) if x == at);
            assert_within(cost as f64, [9.0 + 10.0, 9.0 + 4.0 * 11.0]);
        }
    }
}

#[test]
fn a_lorentzian_gives_its_centre_width_and_height() {
    for at in places() {
        for (level, width) in [(1.0, 1e-3), (0.0, 1e-9)] {
            let (finding, _) = detect(|x| level + 5e-3 * lorentzian(x, at, width), at, 1e-18);
            let Finding::Peak { centre, core, height, feet } = finding else {
                panic!("{finding:?}")
            };
            assert_within(centre.x - at, [-width / 2.0, width / 2.0]);
            assert_within(core / width, [0.9, 1.6]);
            assert_within(height / 5e-3, [0.7, 2.0]);
            assert_eq!(feet, [None; 2]);
        }
    }
}

#[test]
fn a_gaussian_has_a_foot_four_cores_to_each_side_that_has_room() {
    for (at, sides) in [(0.37, [true, true]), (0.988, [true, false]), (-0.988, [false, true])] {
        let (finding, _) = detect(|x| 2.0 + gaussian(x, at, 1e-3), at, 1e-15);
        let Finding::Peak { centre, core, feet, .. } = finding else { panic!("{finding:?}") };
        assert_within(core, [1.8e-3, 3e-3]);
        let expected = [(sides[0], -4.0), (sides[1], 4.0)]
            .map(|(has_room, cores)| has_room.then_some(centre.x + cores * core));
        assert_eq!(feet.map(|foot| foot.map(|foot| foot.x)), expected);
    }
}

#[test]
fn a_crest_whose_flanks_do_not_fall_is_a_wave() {
    assert_is!(
        detect(|x| 50.0 + (120.0 * (x - 0.375)).cos(), 0.375, 1e-12).0,
        Finding::Wave { frequency, .. } if (frequency - 120.0).abs() < 12.0
    );
}

#[test]
fn a_steep_front_that_looks_like_a_jump_proves_smooth() {
    for at in places() {
        assert_is!(
            detect(|x| ((x - at) / 1e-7).tanh(), at, 1e-12).0,
            Finding::Peak { centre, core, .. } if (centre.x - at).abs() < 2e-7 && core < 1e-6
        );
    }
}

#[test]
fn a_faint_spike_at_a_sample_is_followed_however_loose_the_allowance() {
    for at in scattered(20, [0.5 - 1e-7, 0.5 + 1e-7]) {
        let f = |x| 1e-9 * lorentzian(x, at, 1e-7);
        match detect(f, at, 1.0).0 {
            Finding::Break { bracket, .. } => assert_within(bracket.piece.width(), [0.0, 2e-6]),
            other => assert_is!(other, Finding::Peak { core, .. } if core < 2e-7),
        }
    }
}

#[test]
fn an_outlier_is_followed_between_its_neighbours_whatever_lies_beyond() {
    let f = |x: f64| 1e-9 * gaussian(x, 0.5, 1e-3) + step(x - 0.54);
    assert_is!(
        detect_at(f, spot(0.5, GAP, 1e-9, Contrast::Outlier), 1e-18).0,
        Finding::Peak { .. }
    );
    assert_is!(detect_at(f, spot(0.5, GAP, 1e-9, Contrast::Lone), 1e-12).0, Finding::Break { .. });
}

#[test]
fn an_unusable_sample_leads_to_its_border_or_its_point() {
    for sign in [-1.0, 1.0] {
        let (at, f) = (sign * 0.51, |x: f64| (0.51 - sign * x).sqrt());
        assert_is!(detect(f, at, 1e-9).0, Finding::Border { x, .. } if (x - at).abs() < 1e-15);
    }
    assert_is!(detect(|x| 1.0 / (x - 0.5), 0.5, 1e-9).0, Finding::Point(edge) if edge.x == 0.5);
}

#[test]
fn the_first_stencil_is_even_meets_the_spot_and_keeps_within_its_bounds() {
    for (x, bounds, first, step) in [
        (5.0, [0.0, 10.0], 3.0, 0.5),
        (1.75, [1.0, 10.0], 1.0, 0.375),
        (9.25, [1.0, 10.0], 7.0, 0.375),
        (1.0, [1.0, 10.0], 1.0, 0.5),
        (5.0, [4.0, 6.0], 4.0, 0.25),
    ] {
        let expected: [f64; 9] = core::array::from_fn(|k| first + k as f64 * step);
        assert_eq!(Stencil::around(&spot(x, 1.0, 1.0, Contrast::Lone), bounds), expected);
    }
}

#[test]
fn five_samples_tell_a_jump_a_kink_a_cusp_and_a_spike_apart() {
    // The samples; the cell of a jump; whether they are sharp, a spike and a cusp.
    for (f, jump, kinds) in [
        ([0.0, 0.0, 9.0, 10.0, 10.0], Some(1), [true, false, true]),
        ([0.0, 0.0, 8.0, 9.0, 9.0], None, [true, false, true]),
        ([6.0, 3.0, 0.0, 3.0, 6.0], None, [true, false, false]),
        ([4.0, 3.0, 0.0, 3.0, 4.0], None, [true, true, true]),
        ([5.0, 3.0, 0.0, 3.0, 5.0], None, [true, false, true]),
        ([0.0, 0.0, 5.0, 0.0, 0.0], None, [true, true, true]),
        ([8.0, 2.0, 0.0, 2.0, 8.0], None, [false, false, true]),
    ] {
        let stencil = Stencil { x: [0.0, 1.0, 2.0, 3.0, 4.0], f };
        assert_eq!(stencil.jump_cell(), jump, "{f:?}");
        assert_eq!([stencil.is_sharp(), stencil.is_spike(), stencil.is_cusp()], kinds, "{f:?}");
    }
}

#[test]
fn a_jump_that_only_the_edge_s_own_sample_shows_is_left_to_geometric_sampling() {
    for edge in [-1.0, 1.0] {
        let (finding, cost) = detect(|x| step(edge * x - (1.0 - 1e-9)), edge, 1.0);
        assert_is!(finding, Finding::Singularity(x) if x == edge);
        assert_eq!(cost, 9 + 10);
    }
}

#[test]
fn a_kink_near_an_edge_is_followed_until_its_bracket_is_clear_of_it() {
    for at in [1e-4 - 1.0, 1.0 - 1e-4] {
        assert_is!(
            detect(|x| (x - at).abs(), at, 1.0).0,
            Finding::Break { bracket, .. } if bracket.lower() > -1.0 && bracket.upper() < 1.0
        );
    }
}

#[test]
fn a_bracket_is_linear_and_with_no_allowance_shrinks_by_64_octaves_at_most() {
    let piece = Piece { map: Map::logarithmic(-2.0), ..open(-1.0, 1.0) };
    let spot = spot(GAP / 4.0, GAP, 1.0, Contrast::Lone);
    assert_is!(
        sampling(|x| step(x - 1e-30), |sampler| locate(sampler, &piece, &spot, 0.0)).0,
        Ok(Finding::Break { bracket, .. })
            if bracket.piece.map == Map::LINEAR && bracket.piece.width() == GAP / 2.0 * two_to(-64)
    );
}

#[test]
fn the_flanks_of_a_peak_are_sampled_at_four_and_six_cores() {
    let spot = spot(0.375, GAP, 1.0, Contrast::Lone);
    let (finding, points) = sampling(
        |x| lorentzian(x, 0.37, 1e-3),
        |sampler| locate(sampler, &open(-1.0, 1.0), &spot, 0.0),
    );
    let Ok(Finding::Peak { centre, core, .. }) = finding else { panic!("{finding:?}") };
    for (x, cores) in points[points.len() - 4..].iter().zip([-4.0, -6.0, 4.0, 6.0]) {
        assert_close(x - centre.x, cores * core, 1e-9);
    }
}

#[test]
fn a_kink_has_a_core_only_if_its_flanks_level_off() {
    for (at, sign) in scattered(20, [-0.99e-4, 0.99e-4]).zip([1.0, -1.0].into_iter().cycle()) {
        let core = |f: Function| {
            let x = [-2e-4, -1e-4, 0.0, 1e-4, 2e-4];
            Stencil { x, f: x.map(|x| 5.0 + sign * f((x - at).abs())) }.tip_core()
        };
        assert_close(core(&|d| (-d / 0.01).exp()), 0.01, 0.05);
        assert_eq!([core(&|d| d), core(&|d| d + d * d), core(&f64::sqrt)], [f64::INFINITY; 3]);
    }
}

#[test]
fn past_a_threshold_one_side_is_straight_and_the_other_bends_back_by_under_three_quarters() {
    // The second differences on each side of one of 64.
    for (straight, bent, expected) in [
        (0.0, -20.0, true),
        (0.9, -1.1, true),
        (0.0, -47.0, true),
        (1.0, -20.0, false),
        (0.0, -0.9, false),
        (0.0, -48.0, false),
        (0.0, 20.0, false),
    ] {
        for sign in [-1.0, 1.0] {
            let mut f = [straight, 0.0, 0.0, 64.0, 128.0 + bent].map(|f| sign * f);
            for _ in 0..2 {
                let stencil = Stencil { x: [0.0, 1.0, 2.0, 3.0, 4.0], f };
                assert_eq!(stencil.is_one_sided(), expected, "{f:?}");
                f.reverse();
            }
        }
    }
}
