use crate::reliable::locate::knots::extrapolant::{Extrapolant, Prediction};
use crate::reliable::locate::knots::straddle::{Knot, Straddle};
use crate::reliable::model::sampler::Sample;
use crate::reliable::testing::*;
use std::vec::Vec;

const NEGLIGIBLE: f64 = 1e-9;
const INSET: f64 = 1.0 / 1_048_576.0;

/// A cell from 3 on, whose samples have been zero up to 5.
fn straddle() -> Straddle {
    let mut curve = Extrapolant::new(Sample { x: 4.0, f: 0.0 }, 0.5, 1.0);
    [4.5, 5.0].into_iter().for_each(|x| curve.push(Sample { x, f: 0.0 }));
    Straddle::new(curve, 3.0, 5.0, NEGLIGIBLE)
}

/// The knot that the sample at 6 has passed, and the further samples taken.
fn close(f: impl Fn(f64) -> f64, likely_power: u8) -> (Option<Knot>, Vec<f64>) {
    let mut straddle = straddle();
    let expected = straddle.curve.predict(6.0);
    assert!(!straddle.add(Sample { x: 6.0, f: f(6.0) }, &expected));
    sampling(f, |sampler| straddle.close(sampler, likely_power, INSET).unwrap())
}

#[test]
fn a_sample_agrees_within_four_last_terms_and_the_rounding_and_what_is_negligible() {
    let expected = Prediction { f: 7e-9, truncation: 3e-9, rounding: 2e-9 };
    for (departure, agrees) in [(14.9e-9, true), (-14.9e-9, true), (15.1e-9, false)] {
        assert_eq!(straddle().add(Sample { x: 6.0, f: 7e-9 + departure }, &expected), agrees);
    }
}

#[test]
fn a_jump_is_bisected_to_an_eighth_of_the_inset_of_its_cell() {
    for at in scattered(20, [5.0, 6.0]) {
        for slope in [0.0, -0.5] {
            let (knot, points) = close(|x| step(x - at) * (2.0 + slope * (x - at)), 0);
            let (knot, inset) = (knot.unwrap(), INSET * (at - 3.0));
            assert_eq!(knot.power, 0);
            assert_within(knot.x - at, [0.0, inset / 6.0]);
            assert_within(knot.slack / inset, [1.0, 1.5]);
            // That is 22 halvings, and a first sample near the far end.
            assert_within(points.len() as f64, [19.0, 24.0]);
            assert_eq!(points[0], 5.875);
        }
    }
}

#[test]
fn the_secant_finds_a_power_and_the_distance_within_which_it_is_negligible() {
    for at in scattered(20, [5.05, 5.8]) {
        for (power, likely) in [(1, 1), (2, 2), (3, 3), (1, 3), (3, 1)] {
            let (knot, points) =
                close(|x| -5.0 * step(x - at) * (x - at).powi(power.into()), likely);
            let (knot, slack) = (knot.unwrap(), (NEGLIGIBLE / 5.0).powf(1.0 / f64::from(power)));
            assert_eq!(knot.power, power);
            assert_close(knot.x, at, 1e-12);
            assert_close(knot.slack, slack, 1e-3);
            assert!(points.len() <= 8, "{points:?}");
        }
    }
}

#[test]
fn the_next_sample_lies_close_to_the_guess_and_closer_at_a_kink() {
    for (power, nearness) in [(1, 1.0 / 16.0), (2, 1.0 / 4.0)] {
        let (_, points) = close(|x| step(x - 5.375) * (x - 5.375).powi(power.into()), power);
        assert_close(points[1], 5.375 + nearness * 0.5, 1e-12);
    }
}

#[test]
fn a_kink_is_checked_for_a_step_by_a_sample_close_on_each_side() {
    for at in [5.375, 5.0 + 1e-5] {
        let (_, points) = close(|x| step(x - at) * (x - at), 1);
        // The geometric mean of the slack and the cell. The sample at 5 may be near enough.
        let near = (NEGLIGIBLE * (at - 3.0)).sqrt();
        assert_close(points[2] - at, near, 1e-5);
        assert_eq!(points.len(), if at - 5.0 > near { 4 } else { 3 });
        points[3..].iter().for_each(|x| assert_close(at - x, near, 1e-5));
    }
}

#[test]
fn an_unusable_sample_gives_no_knot() {
    assert!(close(|x| if x < 6.0 { f64::NAN } else { 1.0 }, 1).0.is_none());
}

#[test]
fn with_no_inset_a_jump_is_bisected_to_neighbouring_doubles() {
    let mut straddle = straddle();
    let expected = straddle.curve.predict(6.0);
    straddle.add(Sample { x: 6.0, f: 1.0 }, &expected);
    let (knot, _) = sampling(|x| step(x - 5.3), |sampler| straddle.close(sampler, 0, 0.0).unwrap());
    assert_eq!(knot.unwrap().x, 5.3_f64.next_up());
}

#[test]
fn a_departure_that_changes_its_sign_is_no_power() {
    // The first two samples past the knot are 0.125 and -0.25, so the next one bisects.
    let (_, points) = close(|x| step(x - 5.2) * (0.125 - 3.0 * (x - 5.875)), 1);
    assert_eq!(points[..2], [5.875, 5.4375]);
}
