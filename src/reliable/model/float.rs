//! Facts about doubles, found without raising a floating-point trap.

use core::hint::{black_box, select_unpredictable};

// Under any other rounding, an integrand cannot underflow to zero or cannot overflow to infinity,
// and its dead tails are powers of `x` times the least or greatest double.
pub(crate) use crate::rules::trigonometry::rounds_to_nearest;

/// Contributions to an integral stay below this, so that sums of them, and errors inflated by
/// 2^60, cannot overflow.
pub(crate) const CEILING: f64 = power_of_two(CEILING_EXPONENT);
const CEILING_EXPONENT: i32 = 940;

/// `2^n`, for a normal result.
pub(crate) const fn power_of_two(n: i32) -> f64 {
    f64::from_bits(((n + 1023) as u64) << 52)
}

/// The floor of `log2 |x|`: -1023 for zero and subnormals, 1024 for infinity and NaN.
pub(crate) const fn exponent(x: f64) -> i32 {
    (size_bits(x) >> 52) as i32 - 1023
}

/// Bits that order doubles by absolute value, with NaN last.
pub(crate) const fn size_bits(x: f64) -> u64 {
    x.to_bits() & (u64::MAX >> 1)
}

/// Whether `x` is neither NaN nor infinite. `f64::is_finite` may compare, and so trap.
pub(crate) const fn is_finite(x: f64) -> bool {
    size_bits(x) < size_bits(f64::INFINITY)
}

/// Whether `x * y` is sure to stay below about [`CEILING`].
pub(crate) const fn product_fits(x: f64, y: f64) -> bool {
    exponent(x) + exponent(y) < CEILING_EXPONENT
}

/// `|x * y|`, held down to about [`CEILING`].
pub(crate) fn capped_product(x: f64, y: f64) -> f64 {
    let room = (CEILING_EXPONENT - exponent(y)).min(1023);
    smaller(x.abs(), power_of_two(room)) * y.abs()
}

/// `|x / y|`, held down to about [`CEILING`]. Zero over zero is zero.
pub(crate) fn capped_ratio(x: f64, y: f64) -> f64 {
    let least = (exponent(x) - CEILING_EXPONENT).max(-1022);
    x.abs() / larger(y.abs(), power_of_two(least))
}

/// The distance from a finite `x` to the next double on the side of `direction`.
#[inline(never)]
pub(crate) fn spacing(x: f64, direction: f64) -> f64 {
    let next = if direction > 0.0 { x.next_up() } else { x.next_down() };
    (next - x).abs()
}

/// About the spacing of the normal doubles at the coarser of two points, and never less.
pub(crate) fn ulp(x: f64, y: f64) -> f64 {
    larger(larger(x.abs(), y.abs()) * f64::EPSILON, f64::MIN_POSITIVE)
}

/// Half the distance between two points, which cannot overflow.
#[inline]
pub(crate) fn half_distance(x: f64, y: f64) -> f64 {
    (x / 2.0 - y / 2.0).abs()
}

/// `sqrt(x^2 + y^2)` for finite arguments, without overflow.
pub(crate) fn hypot(x: f64, y: f64) -> f64 {
    let (down, up) = normaliser(larger(x.abs(), y.abs()));
    let (x, y) = (x * down, y * down);
    libm::sqrt(x * x + y * y) * up
}

/// The power of two that brings a finite `x` near 1, and its inverse.
pub(crate) fn normaliser(x: f64) -> (f64, f64) {
    let octaves = exponent(x).clamp(-1022, 1022);
    (power_of_two(-octaves), power_of_two(octaves))
}

/// `x * 2^octaves`, which is infinite, with no trap, if that is too large.
pub(crate) fn scaled(x: f64, octaves: i32) -> f64 {
    let fits = exponent(x) + octaves < f64::MAX_EXP;
    (if fits { x } else { f64::INFINITY.copysign(x) }) * power_of_two(octaves)
}

/// The logarithm of a positive `x`. Inlined, `libm`'s division for a zero may be done regardless.
#[inline(never)]
pub(crate) fn ln(x: f64) -> f64 {
    libm::log(x)
}

/// `log2 x` to within 2e-5 for a positive, normal `x`, at a fifth of the cost of [`ln`].
#[inline]
pub(crate) fn rough_log2(x: f64) -> f64 {
    // With the significand `m` brought near 1, `log m` is `2 atanh((m - 1) / (m + 1))`.
    let octaves = exponent(x * core::f64::consts::FRAC_1_SQRT_2) + 1;
    let m = f64::from_bits(x.to_bits().wrapping_sub((i64::from(octaves) << 52) as u64));
    let s = (m - 1.0) / (m + 1.0);
    f64::from(octaves)
        + 2.0 * core::f64::consts::LOG2_E * s * (1.0 + s * s * (1.0 / 3.0 + s * s / 5.0))
}

/// The larger of two numbers, neither of them NaN, in one instruction.
#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
pub(crate) fn larger(x: f64, y: f64) -> f64 {
    if x > y { x } else { y }
}

/// The smaller of two numbers, neither of them NaN, in one instruction.
#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
pub(crate) fn smaller(x: f64, y: f64) -> f64 {
    if x < y { x } else { y }
}

/// The place and size of the first largest absolute value.
#[inline]
pub(crate) fn largest(values: &[f64]) -> (usize, f64) {
    let (mut at, mut size) = (0, 0.0);
    for (k, value) in values.iter().enumerate() {
        at = select_unpredictable(value.abs() > size, k, at);
        size = larger(value.abs(), size);
    }
    (at, size)
}

/// The least positive result of arithmetic, which is far larger if the program has set the
/// processor to flush subnormal numbers to zero.
#[cold]
pub(crate) fn least_positive() -> f64 {
    let is_flushed = (black_box(f64::MIN_POSITIVE) / 2.0).to_bits() == 0;
    if is_flushed { f64::MIN_POSITIVE } else { f64::from_bits(1) }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_rough_logarithm_is_within_its_bound() {
        for x in (-7000..7000).map(|k| 1.106_f64.powi(k)) {
            assert!((super::rough_log2(x) - x.log2()).abs() < 2e-5, "{x:e}");
        }
    }
}
