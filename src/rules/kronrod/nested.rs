//! The nested rules of 10, 21, 43 and 87 points, each of which reuses every earlier sample.

use super::Estimate;
use super::error::likely_round_off;
use super::tables::{GAUSS_10, NESTED_21, NESTED_43, NESTED_87, NESTED_NODES};
use crate::rules::real::Real;

/// The positive nodes of the 10-point and the 21-point rule.
const GAUSS: usize = GAUSS_10.len();
const KRONROD: usize = NESTED_21.len() - 1;

/// Applies ever larger rules until one is `accepted`. The last estimate is an `Err` if none is.
#[inline]
pub(crate) fn apply_nested<T: Real>(
    f: &mut impl FnMut(T) -> T,
    a: T,
    b: T,
    accepted: impl Fn(&Estimate<T>) -> bool,
) -> Result<Estimate<T>, Estimate<T>> {
    let (centre, radius) = (T::HALF * (a + b), T::HALF * (b - a));
    let at_centre = f(centre);
    let mut sample = |node: f64| {
        let offset = radius * T::of(node);
        [f(centre + offset), f(centre - offset)]
    };
    let mut pairs = [[T::ZERO; 2]; NESTED_NODES.len()];
    for i in 0..KRONROD {
        pairs[i] = sample(NESTED_NODES[i]);
    }

    let mut sum = weighted_sum(&NESTED_21, at_centre, &pairs, |y| y);
    let mut gauss = T::ZERO;
    for (weight, [right, left]) in GAUSS_10.into_iter().zip(pairs) {
        gauss += T::of(weight) * (right + left);
    }
    let magnitude = weighted_sum(&NESTED_21, at_centre, &pairs, T::abs) * radius.abs();
    let spread = spread(T::HALF * sum, at_centre, &pairs) * radius.abs();
    let compare = |higher: T, lower: T| {
        let error = likely_round_off((higher - lower) * radius, magnitude, spread);
        Estimate { value: higher * radius, error, magnitude, spread }
    };

    let (mut estimate, mut sampled) = (compare(sum, gauss), KRONROD);
    for weights in [&NESTED_43[..], &NESTED_87[..]] {
        if accepted(&estimate) {
            return Ok(estimate);
        }
        for i in sampled..weights.len() - 1 {
            pairs[i] = sample(NESTED_NODES[i]);
        }
        let higher = weighted_sum(weights, at_centre, &pairs, |y| y);
        (estimate, sum, sampled) = (compare(higher, sum), higher, weights.len() - 1);
    }
    if accepted(&estimate) { Ok(estimate) } else { Err(estimate) }
}

#[inline(always)]
fn weighted_sum<T: Real>(weights: &[f64], centre: T, pairs: &[[T; 2]], map: impl Fn(T) -> T) -> T {
    let middle = weights.len() - 1;
    let mut sum = T::of(weights[middle]) * map(centre);
    for (&weight, &[right, left]) in weights[..middle].iter().zip(pairs) {
        sum += T::of(weight) * (map(right) + map(left));
    }
    sum
}

/// The 21-point rule on |f - mean|. The classic order takes one Gauss and one Kronrod node a step.
#[inline(always)]
fn spread<T: Real>(mean: T, centre: T, pairs: &[[T; 2]]) -> T {
    let distance = |y: T| (y - mean).abs();
    let term = |i: usize| T::of(NESTED_21[i]) * (distance(pairs[i][0]) + distance(pairs[i][1]));
    let mut sum = T::of(NESTED_21[KRONROD]) * distance(centre);
    for i in 0..GAUSS {
        sum += term(i) + term(GAUSS + i);
    }
    sum
}
