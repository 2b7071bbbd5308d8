use crate::reliable::classify::roughness::Roughness;
use crate::reliable::classify::*;
use crate::reliable::model::piece::{Map, Piece};
use crate::reliable::testing::*;

fn allowing(error: f64) -> Situation {
    Situation {
        allowance: Allowance { tolerated: error, cautious: error },
        may_raise_degree: true,
        is_major: false,
        is_table: false,
        known_roughness: 0.0,
    }
}

fn at_last(situation: Situation) -> Situation {
    Situation { may_raise_degree: false, ..situation }
}

/// An estimate whose top coefficients are this many times rounding.
fn made_up(decay: Decay, fall: f64, error: f64, above_rounding: f64) -> Estimate {
    let (integral, top) = (Integral::new(1.0, error), above_rounding * 1e-16);
    Estimate { integral, decay, fall, top, floor: 1e-16, highest: 1.0, lowest: 1.0 }
}

fn diagnosis(f: impl Fn(f64) -> f64, level: Level, situation: Situation) -> Diagnosis {
    let panel = panel(f, closed(-1.0, 1.0), level);
    diagnose(&panel, &Estimate::of(&panel), &situation)
}

#[test]
fn a_rough_panel_is_settled_only_with_its_error_inflated_and_never_if_major() {
    for (decay, error, above_rounding, is_major, expected) in [
        (Decay::Geometric, 3.0, 1e6, true, true),
        (Decay::Geometric, 3.1, 1e6, true, false),
        (Decay::Stalled, 3.0, 1e6, true, true),
        (Decay::Slow, 3.0 / 1024.0, 1e6, false, true),
        (Decay::Slow, 3.1 / 1024.0, 1e6, false, false),
        (Decay::Slow, 1e-9, 1100.0, true, false),
        (Decay::Slow, 3.0, 1000.0, true, true),
        (Decay::Slow, 9.0, 1.0, true, true),
        (Decay::Slow, 9.0, 2.0, true, false),
    ] {
        let estimate = made_up(decay, 0.5, error, above_rounding);
        let situation = Situation { is_major, ..allowing(3.0) };
        assert_eq!(is_settled(&estimate, &situation), expected, "{estimate:?}");
    }
}

#[test]
fn coefficients_at_rounding_give_an_error_of_sixteen_times_their_mean() {
    let (state, integral) = settled(&made_up(Decay::Slow, 1.0, 1.0, 0.5));
    assert_eq!((state, integral.error), (State::Rounded, 8e-16));
    let (state, integral) = settled(&made_up(Decay::Geometric, 0.01, 0.25, 2.0));
    assert_eq!((state, integral.error), (State::Smooth { pole_near: None }, 0.25));
}

#[test]
fn the_degree_is_doubled_while_that_may_reach_the_allowance() {
    // A fall of 1/16 gains 2^14, and there is hope within 2^6 of the allowance.
    for (level, decay, fall, error, expected) in [
        (Level::Low, Decay::Slow, 0.29, 1.0, true),
        (Level::Low, Decay::Slow, 0.3, 1.0, false),
        (Level::Middle, Decay::Slow, 0.2, 1.0, false),
        (Level::Middle, Decay::Stalled, 0.05, 1e30, true),
        (Level::Low, Decay::Geometric, 0.01, 1e30, true),
        (Level::Middle, Decay::Geometric, 0.0625, 3.0 * two_to(20), true),
        (Level::Middle, Decay::Geometric, 0.0625, 3.01 * two_to(20), false),
    ] {
        let estimate = made_up(decay, fall, error, 1e6);
        assert_eq!(is_worth_raising(level, &estimate, &allowing(3.0)), expected, "{estimate:?}");
        assert!(!is_worth_raising(level, &estimate, &at_last(allowing(3.0))));
    }
}

#[test]
fn a_panel_is_plain_unless_it_may_be_level_vanishes_at_an_end_or_may_hold_an_outlier() {
    let cases: [(Function, bool); 6] = [
        (&f64::exp, true),
        (&|x| 1.0 / (1.1 - x), true),
        (&|_| 2.0, false),
        (&|x| 1e-9 + (1.0 + x), false),
        (&|x| 1e-9 + (1.0 - x), false),
        (&|x| x.abs(), false),
    ];
    for (k, (f, expected)) in cases.into_iter().enumerate() {
        let panel = panel(f, closed(-1.0, 1.0), Level::Low);
        assert_eq!(is_plain(&panel, Level::Low, &Estimate::of(&panel)), expected, "case {k}");
    }
}

#[test]
fn a_smooth_panel_is_raised_until_it_is_settled() {
    let f = |x: f64| 2.0 + (6.0 * x).sin();
    assert_eq!(diagnosis(f, Level::Low, allowing(1e-10)), Diagnosis::RaiseDegree);
    assert_is!(
        diagnosis(f, Level::Middle, allowing(1e-10)),
        Diagnosis::Final(State::Smooth { pole_near: None } | State::Rounded, _)
    );
}

#[test]
fn a_pole_that_the_highest_degree_cannot_resolve_is_pointed_out() {
    assert_is!(
        diagnosis(|x| lorentzian(x, 0.3, 0.15), Level::High, at_last(allowing(1e-14))),
        Diagnosis::Final(State::Smooth { pole_near: Some(near) }, _) if (near.x - 0.3).abs() < 0.1
    );
}

#[test]
fn a_lone_spike_is_rough_at_once_and_its_error_is_inflated() {
    for (level, height, is_table) in
        [(Level::Low, 1.0, false), (Level::Middle, 1e-6, false), (Level::Middle, 1.0, true)]
    {
        let panel = panel_of(|j| 1.0 + height * f64::from(j == 7), closed(-1.0, 1.0), level);
        let estimate = Estimate::of(&panel);
        let situation = Situation { is_table, known_roughness: 9.0, ..allowing(1e-12) };
        let inflated = 1024.0 * Roughness::of(&panel, &estimate).error;
        assert_is!(
            diagnose(&panel, &estimate, &situation),
            Diagnosis::Final(State::Rough(spot), integral)
                if spot.contrast == Contrast::Lone && integral.error == inflated
        );
    }
}

#[test]
fn spread_roughness_gets_more_samples_until_the_tolerance_allows_it() {
    let f = |x: f64| 1.0 + 1e-4 * noise(x);
    let tolerant =
        Situation { allowance: Allowance { tolerated: 1.0, cautious: 0.0 }, ..allowing(0.0) };
    assert_eq!(diagnosis(f, Level::Low, tolerant), Diagnosis::RaiseDegree);
    assert_eq!(diagnosis(f, Level::Middle, allowing(1e-12)), Diagnosis::RaiseDegree);
    assert_is!(diagnosis(f, Level::Middle, tolerant), Diagnosis::Final(State::Rough(_), _));
}

#[test]
fn spread_roughness_is_ordinary_in_a_table_or_at_the_level_of_arithmetic() {
    for (size, is_table, known_roughness, tolerated, expected) in [
        (1e-4, false, 0.0, 0.0, false),
        (1e-4, true, 0.0, 0.0, true),
        (1e-4, false, 1e-4, 0.0, true),
        (1e-4, false, 1e-4, 1.0, false),
        (1e-13, false, 0.0, 0.0, true),
    ] {
        let allowance = Allowance { tolerated, cautious: 0.0 };
        let situation =
            Situation { allowance, is_table, known_roughness, ..at_last(allowing(0.0)) };
        match diagnosis(|x| 1.0 + size * (300.0 * x * x).sin(), Level::High, situation) {
            Diagnosis::Final(State::Irregular(_), integral) if expected => {
                assert_within(integral.error / size, [0.5, 4.0]);
            }
            other => assert_is!(other, Diagnosis::Final(State::Rough(_), _) if !expected),
        }
    }
}

#[test]
fn a_huge_sample_swamps_the_value_only_at_an_edge_that_is_not_open() {
    // An end's weight is 1 / (n^2 - 1).
    for (piece, end, expected) in [
        (open(-1.0, 1.0), 3e6, 6.0),
        (open(-1.0, 1.0), 45.0, 6.0 + 42.0 / 255.0),
        (closed(-1.0, 1.0), 3e6, 6.0 + (3e6 - 3.0) / 255.0),
    ] {
        let panel = panel_of(|j| if j == 16 { -end } else { -3.0 }, piece, Level::Low);
        let found = diagnose(&panel, &Estimate::of(&panel), &at_last(allowing(1e-9)));
        let Diagnosis::Final(State::Rough(_), integral) = found else { panic!("{found:?}") };
        assert_close(integral.value, -expected, 1e-5);
        assert_close(integral.magnitude, expected, 1e-5);
    }
}

#[test]
fn unusable_samples_give_their_first_border_or_a_void() {
    let state = |f: Function| not_finite(&panel(f, closed(-1.0, 1.0), Level::Low));
    let [before, after] = [Level::Low.node(8), Level::Low.node(9)];
    let is_near = |found: [f64; 2], x: [f64; 2]| (0..2).all(|k| (found[k] - x[k]).abs() < 1e-15);
    assert_eq!(state(&|_| f64::NAN), State::Void);
    assert_is!(
        state(&|x| (0.1 - x).sqrt()),
        State::NotFinite { usable, unusable } if is_near([usable, unusable], [before, after])
    );
    assert_is!(
        state(&|x| (x - 0.1).sqrt()),
        State::NotFinite { usable, unusable } if is_near([usable, unusable], [after, before])
    );
}

#[test]
fn an_open_end_is_stray_if_it_alone_is_out_of_line_and_not_far_above() {
    let stray = |piece: Piece, ends: [f64; 2]| {
        let panel = panel_of(|j| *ends.get(16 - j).unwrap_or(&3.0), piece, Level::Low);
        let state = match ends[0].is_nan() {
            true => not_finite(&panel),
            false => State::Rough(Roughness::of(&panel, &Estimate::of(&panel)).spot),
        };
        stray_end(&panel, &state)
    };
    for (ends, expected) in [
        ([0.0, 3.0], Some(Side::Right)),
        ([5.9, 3.0], Some(Side::Right)),
        ([6.1, 3.0], None),
        ([f64::NAN, 3.0], Some(Side::Right)),
        ([f64::NAN; 2], None),
    ] {
        assert_eq!(stray(open(-1.0, 1.0), ends), expected, "{ends:?}");
        assert_eq!(stray(closed(-1.0, 1.0), ends), None);
    }
}

/// A line with a ripple of this size all over, and a spike twelve times that at one node.
fn prominent(level: Level, size: f64, at: usize) -> Panel {
    let ripple =
        |j: usize| (0.75 * core::f64::consts::PI * j as f64).cos() + 12.0 * f64::from(j == at);
    panel_of(|j| 2.0 * node(level, j) + 0.01 + size * ripple(j), closed(-1.0, 1.0), level)
}

#[test]
fn a_prominent_spot_gets_more_samples_if_it_may_be_a_table_s_or_they_are_too_few() {
    const LOUD: f64 = 4e-3;
    for (level, size, at, is_table, tolerated, is_raised) in [
        (Level::Middle, LOUD, 16, false, 0.0, false),
        (Level::Middle, LOUD, 16, true, 0.0, true),
        (Level::Middle, 1e-6, 16, false, 0.0, true),
        (Level::Middle, 1e-6, 16, false, 1.0, false),
        (Level::Low, LOUD, 8, false, 0.0, false),
        (Level::Low, LOUD, 8, false, 1.0, true),
        (Level::Low, LOUD, 0, false, 0.0, true),
    ] {
        let panel = prominent(level, size, at);
        let allowance = Allowance { tolerated, cautious: 0.0 };
        let found = diagnose(
            &panel,
            &Estimate::of(&panel),
            &Situation { allowance, is_table, ..allowing(0.0) },
        );
        assert_eq!(
            found == Diagnosis::RaiseDegree,
            is_raised,
            "{level:?}, {size}, {at}: {found:?}"
        );
    }
}

#[test]
fn a_lone_spot_among_seventeen_samples_gets_more_only_in_a_table_or_a_curved_piece() {
    for (map, j, is_table, is_raised) in [
        (Map::LINEAR, 8, false, false),
        (Map::LINEAR, 0, false, false),
        (Map::LINEAR, 8, true, true),
        (Map::logarithmic(0.0), 8, false, true),
    ] {
        let piece = Piece { map, ..closed(1.0, 4.0) };
        let spike = panel(|_| 0.0, piece, Level::Low).node(j).x;
        let panel = panel(|x| 1.0 + f64::from(x == spike), piece, Level::Low);
        let found =
            diagnose(&panel, &Estimate::of(&panel), &Situation { is_table, ..allowing(0.0) });
        assert_eq!(found == Diagnosis::RaiseDegree, is_raised, "{found:?}");
    }
}

#[test]
fn a_prominent_spot_in_a_table_is_ordinary_up_to_twice_the_parent_s_roughness() {
    let panel = prominent(Level::High, 1e-6, 32);
    let estimate = Estimate::of(&panel);
    for (fraction, is_ordinary) in [(0.51, true), (0.49, false)] {
        let known_roughness = fraction * Roughness::of(&panel, &estimate).spot.residual;
        let situation = Situation { is_table: true, known_roughness, ..at_last(allowing(0.0)) };
        let found = diagnose(&panel, &estimate, &situation);
        assert_eq!(matches!(found, Diagnosis::Final(State::Irregular(_), _)), is_ordinary);
    }
}
