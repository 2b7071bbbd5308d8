use super::ray::{TO_INFINITY, TO_ZERO, along};
use crate::reliable::locate::endpoint::breakdown;
use crate::reliable::testing::*;

/// The depth of the breakdown between depths 0 and 300 and whether it is noisy, or else the depth
/// of the last good term.
fn between(f: impl Fn(f64) -> f64, range: [f64; 2], negligible: f64) -> Result<(i32, bool), i32> {
    along(f, range, |ray| {
        let terms = [0, 300].map(|depth| ray.term(depth).unwrap());
        match breakdown::between(ray, terms, negligible).unwrap() {
            breakdown::Ending::Breakdown(breakdown, _) => {
                Ok((breakdown.depth, breakdown.noise > 0.0))
            }
            breakdown::Ending::After(good) => Err(good.depth),
        }
    })
}

/// `1 / x` down to a depth, with this relative noise, and `beyond` from there on.
fn ending(depth: i32, size: f64, beyond: f64) -> impl Fn(f64) -> f64 {
    move |x| match x.log2().abs() < f64::from(depth) + 0.5 {
        true => (1.5 + size * noise(x)) / x,
        false => beyond,
    }
}

#[test]
fn noise_before_a_late_zero_is_cancellation_and_before_an_early_one_is_a_staircase() {
    for range in [TO_ZERO, TO_INFINITY] {
        assert_eq!(between(ending(20, 1e-4, 0.0), range, 0.0), Ok((19, true)));
        assert_eq!(between(ending(19, 1e-4, 0.0), range, 0.0), Err(19));
        assert_eq!(between(ending(30, 1e-9, 0.0), range, 0.0), Err(30));
    }
}

#[test]
fn a_tail_that_falls_fast_may_cancel_early() {
    let steep = |power: i32| move |x: f64| ending(8, 1e-4, 0.0)(x) * 1e3 / x.powi(power);
    assert_eq!(between(steep(2), TO_INFINITY, 0.0), Ok((7, true)));
    assert_eq!(between(steep(1), TO_INFINITY, 0.0), Err(8));
    assert_eq!(between(|x| ending(8, 1e-4, 0.0)(x) * x * x, TO_ZERO, 0.0), Err(8));
}

#[test]
fn a_late_unusable_stretch_is_overflow_and_an_early_one_is_a_gap_in_the_domain() {
    for range in [TO_ZERO, TO_INFINITY] {
        assert_eq!(between(ending(20, 0.0, f64::NAN), range, 0.0), Ok((20, false)));
        assert_eq!(between(ending(19, 0.0, f64::NAN), range, 0.0), Err(19));
        assert_eq!(between(ending(10, 1e-4, f64::NAN), range, 0.0), Ok((9, true)));
    }
}

#[test]
fn a_sudden_zero_in_a_tail_is_overflow_only_far_out_or_with_a_sign_of_it() {
    let in_tail = |f: Function| between(f, TO_INFINITY, 0.0);
    assert_eq!(in_tail(&ending(200, 0.0, 0.0)), Ok((200, false)));
    assert_eq!(in_tail(&ending(199, 0.0, 0.0)), Err(199));
    assert_eq!(between(ending(200, 0.0, 0.0), TO_ZERO, 0.0), Err(200));
    // It turns unusable farther out, it is about to underflow, or it has begun to die.
    let then_unusable =
        |depth| move |x| if x > 1e200 { f64::NAN } else { ending(depth, 0.0, 0.0)(x) };
    assert_eq!(in_tail(&then_unusable(40)), Ok((40, false)));
    assert_eq!(in_tail(&then_unusable(39)), Err(39));
    assert_eq!(in_tail(&|x| 1e-280 * ending(60, 0.0, 0.0)(x)), Ok((60, false)));
    let dying = |x: f64| ending(210, 0.0, 0.0)(x) * (-x * two_to(-208)).exp();
    assert_eq!(in_tail(&dying), Err(210));
}

#[test]
fn a_negligible_term_ends_the_search_but_not_before_an_unusable_end() {
    assert_eq!(between(ending(250, 1e-4, 0.0), TO_ZERO, 2.0), Err(0));
    assert_eq!(between(ending(250, 0.0, f64::NAN), TO_INFINITY, 2.0), Err(0));
    assert_eq!(between(ending(250, 0.0, f64::NAN), TO_ZERO, 2.0), Ok((250, false)));
}

#[test]
fn noise_is_looked_for_up_to_sixteen_octaves_back() {
    for (noisy, depth, expected) in
        [(24, 40, Some(24)), (36, 40, Some(36)), (20, 40, None), (0, 16, None)]
    {
        let f =
            |x: f64| 1.0 + 1e-3 * noise(x) * f64::from((x.log2() + f64::from(noisy)).abs() < 0.5);
        let found = along(f, TO_ZERO, |ray| breakdown::before(ray, depth).unwrap());
        assert_eq!(found.map(|breakdown| breakdown.depth), expected);
    }
}
