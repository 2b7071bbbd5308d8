use crate::reliable::locate::endpoint::ray::{Ray, Term};
use crate::reliable::model::piece::{Map, Piece, Side};
use crate::reliable::model::sampler::{Integrand, SampleError, Sampler, UNUSABLE};
use crate::reliable::testing::*;
use core::f64::consts::SQRT_2;
use core::ops::ControlFlow;

pub(super) const TO_ZERO: [f64; 2] = [0.0, 1.5];
pub(super) const TO_INFINITY: [f64; 2] = [1.0, f64::INFINITY];

/// What `work` gives on the ray that starts at 1.
pub(super) fn along<T>(
    f: impl Fn(f64) -> f64,
    [a, b]: [f64; 2],
    work: impl FnOnce(&mut Ray) -> T,
) -> T {
    let side = if b.is_finite() { Side::Left } else { Side::Right };
    sampling(f, |sampler| work(&mut Ray::new(sampler, &open(a, b), side))).0
}

#[test]
fn a_ray_starts_at_a_power_of_two_that_may_be_sampled_and_ends_with_the_doubles() {
    for (piece, side, start, deepest) in [
        (open(0.0, 5.0), Side::Left, 4.0, 1024),
        (open(0.0, 4.0), Side::Left, 2.0, 1023),
        (closed(0.0, 4.0), Side::Left, 4.0, 1024),
        (open(-4.0, 1.0), Side::Right, -4.0, 55),
        (open(1.0, 6.0), Side::Left, 4.0, 54),
        (Piece { map: Map::logarithmic(0.0), ..open(1.0, 6.0) }, Side::Left, 0.5, 51),
        (open(f64::NEG_INFINITY, -5.0), Side::Left, -5.0, 1018),
    ] {
        let (found, _) = sampling(f64::exp, |sampler| {
            let ray = Ray::new(sampler, &piece, side);
            (ray.offset(0), ray.deepest)
        });
        assert_eq!(found, (start, deepest), "{piece:?}");
    }
}

#[test]
fn a_term_is_the_integrand_times_the_distance_and_its_rate_is_the_power() {
    for (range, x, rate) in [(TO_ZERO, two_to(-6), -2.0), (TO_INFINITY, 64.0, 2.0)] {
        along(
            |x| -x.powi(-3),
            range,
            |ray| {
                let [first, last] = [2, 6].map(|depth| ray.term(depth).unwrap());
                assert_eq!((last.sample.x, last.g), (x, -1.0 / (x * x)));
                assert_close(last.rate_since(&first), rate, 1e-14);
                assert_eq!(ray.highest, first.g.min(last.g));
                assert_close(
                    ray.term_between(6.5).unwrap().distance,
                    x * SQRT_2.powf(rate / 2.0),
                    1e-15,
                );
                assert_eq!(ray.term_between(6.0).unwrap().distance, x);
            },
        );
    }
}

#[test]
fn an_unusable_point_is_passed_by_a_nudge_onwards() {
    let near = |f: Function, range| -> Term { along(f, range, |ray| ray.term_near(0).unwrap()) };
    let removable = |x: f64| x.ln() / (x - 1.0);
    assert_within(near(&removable, TO_ZERO).distance, [0.95, 0.999]);
    assert_within(near(&removable, TO_INFINITY).distance, [1.001, 1.05]);
    assert_is!(near(&|_| f64::NAN, TO_ZERO), Term { distance: 1.0, g: UNUSABLE, .. });
}

#[test]
fn a_term_that_would_overflow_is_unusable_and_a_subnormal_sample_is_zero() {
    for (f, expected) in
        [(1e200, (UNUSABLE, true)), (f64::NAN, (UNUSABLE, false)), (1e-310, (0.0, false))]
    {
        let found =
            along(|_| f, TO_INFINITY, |ray| (ray.term(500).unwrap().g, ray.sampler.overflowed));
        assert_eq!(found, expected);
    }
    along(
        |x| if x > 1.0 { 1e-250 } else { 1.0 },
        TO_INFINITY,
        |ray| {
            assert_eq!([0, 1].map(|depth| ray.term(depth).unwrap().g), [1.0, 2e-250]);
        },
    );
}

#[test]
fn offsets_are_exact_over_more_octaves_than_one_double_spans() {
    along(f64::exp, [0.0, 1.5 * two_to(900)], |ray| {
        for depth in [1, 1022, 1023, 1024, 1900] {
            assert_eq!(ray.offset(depth), two_to(900 - depth));
        }
    });
}

#[test]
fn a_subnormal_sample_counts_in_an_integral_that_is_nearly_as_small() {
    for (elsewhere, expected) in [(1e-295, 1e-310), (1e-294, 0.0)] {
        let g = along(
            |_| 1e-310,
            TO_INFINITY,
            |ray| {
                ray.elsewhere = elsewhere;
                ray.term(0).unwrap().g
            },
        );
        assert_eq!(g, expected);
    }
}

/// Inner integrals that are 1 from 5 on, and `near` before that.
struct Slices {
    near: f64,
    errors: [SampleError; 1],
}

impl Integrand for Slices {
    fn evaluate(&mut self, x: &[f64], f: &mut [f64]) -> ControlFlow<()> {
        f.iter_mut().zip(x).for_each(|(f, &x)| *f = if x < 5.0 { self.near } else { 1.0 });
        ControlFlow::Continue(())
    }

    fn errors(&self) -> &[SampleError] {
        &self.errors
    }
}

#[test]
fn a_slice_that_is_stuck_is_unusable_if_it_is_cramped_and_has_grown_sixteenfold() {
    // Depth 19 is at 2^-20 of the anchor.
    for (is_stuck, depth, near, expected) in [
        (true, 20, 17.0, true),
        (false, 20, 17.0, false),
        (true, 19, 17.0, false),
        (true, 20, 16.0, false),
    ] {
        let mut slices = Slices { near, errors: [SampleError { size: 0.0, is_stuck }] };
        let mut sampler = Sampler::new(&mut slices, 2);
        sampler.is_inexact = true;
        let mut ray = Ray::new(&mut sampler, &open(4.0, 6.5), Side::Left);
        let [first, last] = [0, depth].map(|depth| ray.term(depth).unwrap().g);
        assert_eq!((first, last == UNUSABLE), (2.0, expected));
    }
}
