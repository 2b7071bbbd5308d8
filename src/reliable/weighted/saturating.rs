//! Arithmetic that gives infinity or NaN where it must, without raising a trap.
//!
//! Each operation is tried on the exponents first. `black_box` keeps the compiler from computing
//! the plain result ahead of that test.

use crate::reliable::model::float::{CEILING, exponent, is_finite, size_bits};
use crate::reliable::model::integral::Integral;
use core::hint::black_box;

/// Results with a larger exponent than this count as infinite.
const LARGEST_EXPONENT: i32 = f64::MAX_EXP - 3;

/// Infinity with the sign of `x * y`.
fn overflow(x: f64, y: f64) -> f64 {
    if x.is_sign_negative() == y.is_sign_negative() { f64::INFINITY } else { f64::NEG_INFINITY }
}

/// `x * y`. A zero `x` cancels an infinite `y`, but an `x` that is not finite stays so.
pub(super) fn product(x: f64, y: f64) -> f64 {
    if !is_finite(x) || size_bits(x) == 0 {
        x
    } else if !is_finite(y) || exponent(x) + exponent(y) > LARGEST_EXPONENT {
        overflow(x, y)
    } else {
        black_box(x) * y
    }
}

/// `x / y`, for a finite `y` that is not zero.
pub(super) fn quotient(x: f64, y: f64) -> f64 {
    if !is_finite(x) || size_bits(x) == 0 {
        x
    } else if exponent(x) - libm::ilogb(y) > LARGEST_EXPONENT {
        overflow(x, y)
    } else {
        black_box(x) / y
    }
}

/// `x + y`, or the first of them that is not finite.
pub(super) fn sum(x: f64, y: f64) -> f64 {
    match [x, y].into_iter().find(|&term| !is_finite(term)) {
        Some(term) => term,
        None if size_bits(black_box(x) / 2.0 + y / 2.0) > size_bits(f64::MAX / 2.0) => {
            f64::INFINITY.copysign(x)
        }
        None => black_box(x) + y,
    }
}

/// The integral over two stretches together.
pub(super) fn plus(one: Integral, other: Integral) -> Integral {
    Integral {
        value: sum(one.value, other.value),
        error: sum(one.error, other.error),
        magnitude: sum(one.magnitude, other.magnitude),
    }
}

/// `x^y`, for a positive `x`.
pub(super) fn power(x: f64, y: f64) -> f64 {
    if y == 0.0 {
        return 1.0;
    }
    if !is_finite(x) {
        return f64::INFINITY;
    }
    // `libm::pow` scales any `x` up as if it were subnormal, and only then looks.
    if x > CEILING {
        return product(power(x / CEILING, y), power(CEILING, y));
    }
    // The exponent alone settles nearly every case, without a logarithm.
    let limit = f64::from(LARGEST_EXPONENT);
    if product(y.abs(), f64::from(libm::ilogb(x).abs() + 1)) < limit {
        return libm::pow(x, y);
    }
    match product(libm::log2(x), y) {
        octaves if octaves > limit => f64::INFINITY,
        octaves if octaves < -2.0 * limit => 0.0,
        _ => libm::pow(x, y),
    }
}
