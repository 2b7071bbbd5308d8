//! Guards for the estimators that divide one small difference by another.

use crate::rules::kronrod;

/// Quotients are cut off here. Any so large says "no convergence", and a larger could overflow.
const LARGEST_RATIO: f64 = 1024.0;

/// `|numerator / denominator|`, with 0 for 0/0 and no overflow.
pub(super) fn ratio(numerator: f64, denominator: f64) -> f64 {
    let floor = (numerator.abs() / LARGEST_RATIO).max(f64::MIN_POSITIVE);
    numerator.abs() / denominator.abs().max(floor)
}

/// The round-off in a rule's sum, given the size of its terms.
pub(super) fn round_off(size: f64) -> f64 {
    kronrod::noise::<f64>() * size
}

/// `|x|`, or zero if it is only noise, whose ratios would mean nothing.
pub(super) fn above(noise: f64, x: f64) -> f64 {
    if x.abs() > noise { x.abs() } else { 0.0 }
}

/// The largest magnitude among some numbers. Those not yet sampled do not belong here.
pub(super) fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, x| largest.max(x.abs()))
}

/// The next state of a SplitMix64 generator, and from it a number in [0, 1).
pub(super) fn uniform(state: &mut u64) -> f64 {
    *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let z = (*state ^ (*state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    ((z ^ (z >> 31)) >> 11) as f64 / (1u64 << 53) as f64
}
