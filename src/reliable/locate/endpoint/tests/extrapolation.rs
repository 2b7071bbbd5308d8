use crate::reliable::locate::endpoint::breakdown::Breakdown;
use crate::reliable::locate::endpoint::extrapolation::{Cutoff, best};
use crate::reliable::locate::endpoint::ray::Ray;
use crate::reliable::model::integral::Integral;
use crate::reliable::model::piece::Side;
use crate::reliable::model::sampler::Sample;
use crate::reliable::testing::*;
use std::vec::Vec;

/// An extrapolation towards `anchor` from distance 1.
#[derive(Clone, Copy)]
struct Case {
    anchor: f64,
    depth: i32,
    noise: f64,
    allowed: f64,
    /// The depth and error of the cutoff to fall back on.
    fallback: (i32, f64),
}

const AT_ZERO: Case =
    Case { anchor: 0.0, depth: 40, noise: 0.0, allowed: 1e-9, fallback: (0, f64::INFINITY) };
/// The doubles run out at depth 52.
const AT_ONE: Case = Case { anchor: 1.0, depth: 52, ..AT_ZERO };

impl Case {
    /// The depth of the best cutoff for a function of the distance, and the depths sampled.
    fn run(self, f: impl Fn(f64) -> f64) -> (Option<f64>, Vec<f64>) {
        let Self { anchor, depth, noise, allowed, fallback: (at, error) } = self;
        let sample = Sample { x: anchor + two_to(-at), f: f(two_to(-at)) };
        let fallback = Cutoff { sample, beyond: Integral::new(0.0, error) };
        let (cutoff, points) = sampling(
            |x| f(x - anchor),
            |sampler| {
                let mut ray = Ray::new(sampler, &open(anchor, anchor + 1.5), Side::Left);
                best(&mut ray, Breakdown { depth, noise }, fallback, |_| allowed).unwrap()
            },
        );
        let depth = |x: f64| (-2.0 * (x - anchor).log2()).round() / 2.0;
        (cutoff.map(|cutoff| depth(cutoff.sample.x)), points.into_iter().map(depth).collect())
    }
}

fn root(x: f64) -> f64 {
    1.0 / x.sqrt()
}

/// This many depths, `stride` apart, that end at `last`.
fn window(count: u32, stride: f64, last: i32) -> Vec<f64> {
    (0..count).rev().map(|k| f64::from(last) - f64::from(k) * stride).collect()
}

#[test]
fn the_first_window_is_seven_terms_up_to_four_octaves_apart_and_halves_only_about_zero() {
    for (case, depth, stride) in
        [(AT_ZERO, 40, 4.0), (AT_ZERO, 10, 1.5), (AT_ONE, 10, 1.0), (AT_ONE, 52, 4.0)]
    {
        let expected = window(7, stride, depth);
        assert_eq!(Case { depth, ..case }.run(root), (Some(expected[0]), expected));
    }
}

#[test]
fn too_short_a_ray_leaves_the_fallback() {
    assert_eq!(Case { depth: 5, ..AT_ONE }.run(root), (Some(0.0), Vec::new()));
}

#[test]
fn if_that_is_not_enough_up_to_27_terms_span_the_whole_way() {
    for (case, depth, count, stride) in
        [(AT_ZERO, 39, 27, 1.5), (AT_ZERO, 40, 21, 2.0), (AT_ONE, 30, 16, 2.0), (AT_ONE, 6, 7, 1.0)]
    {
        let (_, depths) = Case { depth, allowed: 0.0, ..case }.run(root);
        assert_eq!(depths[7..], window(count, stride, depth));
    }
}

#[test]
fn noise_at_the_last_doubles_moves_the_breakdown_back() {
    let rounded = |x: f64| root(x) * (1.0 + 1e-4 * noise(x) * step(1e-9 - x));
    let (_, depths) = Case { allowed: 0.0, ..AT_ONE }.run(rounded);
    // The first probe whose steps are whole doubles is twelve octaves back.
    assert_eq!(depths[7..12], [40.0; 5]);
    assert_eq!(depths[12..], window(21, 2.0, 40));
}

#[test]
fn a_fallback_is_kept_if_its_error_and_the_rounding_of_nodes_near_it_are_less() {
    let rough = |x: f64| root(x) * (1.0 + 1e-12 * noise(x));
    for (fallback, is_kept) in
        [((1, 0.0), true), ((1, 1e-9), false), ((31, 0.0), true), ((49, 0.0), false)]
    {
        let (depth, _) = Case { fallback, ..AT_ONE }.run(rough);
        assert_eq!(depth == Some(f64::from(fallback.0)), is_kept, "{fallback:?}");
    }
}

#[test]
fn only_last_terms_that_keep_their_sign_and_size_diverge() {
    let cases: [(Function, bool); 7] = [
        (&|x| 3.0 / x, true),
        (&|x| -3.0 * x.powf(1e-7 - 1.0), true),
        (&|x| 3.0 * x.powf(1e-6 - 1.0), false),
        (&|x| (core::f64::consts::FRAC_PI_4 * x.log2()).cos() / x, false),
        (&|x| step(x - 1e-9) / x, false),
        (&|x| if x == two_to(-32) { f64::NAN } else { 1.0 / x }, false),
        (&|x| if x == two_to(-28) { f64::NAN } else { 1.0 / x }, true),
    ];
    for (k, (f, diverges)) in cases.into_iter().enumerate() {
        let (depth, depths) = AT_ZERO.run(f);
        // The second window may see what the first could not.
        assert_eq!(depth.is_none() && depths.len() == 7, diverges, "case {k}");
    }
}

#[test]
fn noisy_terms_get_the_second_window_before_they_are_said_to_diverge() {
    let (depth, depths) = Case { noise: 1e-3, ..AT_ZERO }.run(|x| 1.0 / x);
    assert_eq!((depth, depths.len()), (None, 7 + 21));
}

#[test]
fn a_window_starts_after_the_last_unusable_term() {
    let (depth, _) =
        Case { allowed: 0.0, ..AT_ZERO }.run(|x| if x == two_to(-24) { f64::NAN } else { root(x) });
    assert_is!(depth, Some(26.0..=36.0));
}
