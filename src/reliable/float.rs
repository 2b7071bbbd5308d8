//! Facts about doubles, found without raising a floating-point trap.

/// Contributions to an integral stay below this, so that sums of them, and errors inflated by
/// 2^40, cannot overflow.
pub(super) const CEILING: f64 = power_of_two(CEILING_EXPONENT);
const CEILING_EXPONENT: i32 = 960;

/// `2^n`, for a normal result.
pub(super) const fn power_of_two(n: i32) -> f64 {
    f64::from_bits(((n + 1023) as u64) << 52)
}

/// The floor of `log2 |x|`: -1023 for zero and subnormals, 1024 for infinity and NaN.
pub(super) const fn exponent(x: f64) -> i32 {
    (size_bits(x) >> 52) as i32 - 1023
}

/// Bits that order doubles by absolute value, with NaN last.
pub(super) const fn size_bits(x: f64) -> u64 {
    x.to_bits() & (u64::MAX >> 1)
}

/// Whether `x * y` is sure to stay below about [`CEILING`].
pub(super) const fn product_fits(x: f64, y: f64) -> bool {
    exponent(x) + exponent(y) < CEILING_EXPONENT
}

/// `|x * y|`, held down to about [`CEILING`].
pub(super) fn capped_product(x: f64, y: f64) -> f64 {
    let room = (CEILING_EXPONENT - exponent(y)).min(1023);
    x.abs().min(power_of_two(room)) * y.abs()
}

/// `|x / y|`, held down to about [`CEILING`]. Zero over zero is zero.
pub(super) fn capped_ratio(x: f64, y: f64) -> f64 {
    let least = (exponent(x) - CEILING_EXPONENT).max(-1022);
    x.abs() / y.abs().max(power_of_two(least))
}

/// The distance from a finite `x` to the next double on the side of `direction`.
pub(super) fn spacing(x: f64, direction: f64) -> f64 {
    let next = if direction > 0.0 { x.next_up() } else { x.next_down() };
    (next - x).abs()
}

/// About the spacing of the doubles at the coarser of two points, and never less.
pub(super) fn resolution(x: f64, y: f64) -> f64 {
    x.abs().max(y.abs()).max(f64::MIN_POSITIVE) * f64::EPSILON
}

/// `sqrt(x^2 + y^2)` for finite arguments, without overflow.
pub(super) fn hypot(x: f64, y: f64) -> f64 {
    let scale = exponent(x).max(exponent(y)).clamp(-1022, 1022);
    let (x, y) = (x * power_of_two(-scale), y * power_of_two(-scale));
    libm::sqrt(x * x + y * y) * power_of_two(scale)
}
