//! Which calls are checked, and which of those densely.

use core::num::NonZeroU64;

/// A site's calls up to this one are all checked densely. Call `n` after that has this many chances
/// in `n`, so a million calls get about 700 dense checks.
const DENSE_CALLS: u64 = 64;

/// A number that stands for a fraction of 2^64. Choices that repeat could fall into step with the
/// program's loop, and never reach some of its integrals. Multiples of the golden ratio fall into
/// step with nothing.
fn scattered(count: u64) -> u128 {
    const GOLDEN_FRACTION: u64 = 0x9e37_79b9_7f4a_7c15;
    count.wrapping_mul(GOLDEN_FRACTION).into()
}

/// Picks one in each run of `every` calls, which are counted from zero.
pub(super) fn is_checked(call: u64, every: NonZeroU64) -> bool {
    u128::from(call % every) == (scattered(call / every) * u128::from(every.get())) >> u64::BITS
}

/// `number` counts a site's calls from one.
pub(super) fn is_dense(number: u64) -> bool {
    (scattered(number) * u128::from(number)) >> u64::BITS < DENSE_CALLS.into()
}
