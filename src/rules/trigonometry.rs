//! The sine and cosine in any rounding mode.
//!
//! `libm` finds the nearest multiple of pi/2 by adding and subtracting a large number, which rounds
//! in the caller's direction. Its polynomials then get up to twice the angle that they were made
//! for, and lose about half their digits.

use core::f64::consts::{FRAC_2_PI, FRAC_PI_4};
use core::hint::black_box;
use core::ops::Range;

/// The bits of the angles at fault. `libm` leaves smaller ones alone, and reduces larger ones by
/// truncation.
const MISREDUCED: Range<u64> = FRAC_PI_4.to_bits()..((1 << 20) as f64 / FRAC_2_PI).to_bits();

/// Three parts of pi/2. The first two have 33 bits, so their products with up to 2^20 are exact.
const RIGHT_ANGLE: [f64; 3] = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21];

/// `libm`'s own bits when arithmetic rounds to nearest, and otherwise good to a few ulps.
pub(crate) fn sin_cos(angle: f64) -> (f64, f64) {
    if !MISREDUCED.contains(&angle.abs().to_bits()) || rounds_to_nearest() {
        return libm::sincos(angle);
    }
    let quadrant = (angle * FRAC_2_PI + 0.5f64.copysign(angle)) as i32;
    let rest = RIGHT_ANGLE.iter().fold(angle, |rest, part| rest - f64::from(quadrant) * part);
    let (sin, cos) = libm::sincos(rest);
    match quadrant & 3 {
        0 => (sin, cos),
        1 => (cos, -sin),
        2 => (-sin, -cos),
        _ => (-cos, sin),
    }
}

pub(crate) fn sin(angle: f64) -> f64 {
    sin_cos(angle).0
}

pub(crate) fn cos(angle: f64) -> f64 {
    sin_cos(angle).1
}

/// Whether arithmetic rounds to nearest.
pub(crate) fn rounds_to_nearest() -> bool {
    let speck = black_box(f64::EPSILON * f64::EPSILON);
    1.0 + speck == 1.0 - speck
}
