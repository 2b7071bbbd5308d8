//! Four powers of two at once.

use super::Lanes;
use core::f64::consts::LN_2;

/// Adding this rounds to an integer, and leaves it with the exponent's bias in the lowest bits.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64 + 1023.0;

/// The Taylor series of `2^r`. At `|r| <= 1/2` the first term left out is below 2^-57.
const SERIES: [f64; 14] = {
    let mut terms = [1.0; 14];
    let mut k = 1;
    while k < terms.len() {
        terms[k] = terms[k - 1] * LN_2 / k as f64;
        k += 1;
    }
    terms
};

/// `2^y` and `2^-y`, to about two ulps, for `|y| < 1022`.
#[inline(always)]
pub(crate) fn exp2<V: Lanes>(y: V) -> (V, V) {
    let rounder = V::splat(ROUNDER);
    let (up, down) = (rounder + y, rounder - y);
    let r = y - (up - rounder);
    let square = r * r;
    let (mut even, mut odd) = (V::splat(SERIES[12]), V::splat(SERIES[13]));
    for k in [10, 8, 6, 4, 2, 0] {
        even = even * square + V::splat(SERIES[k]);
        odd = odd * square + V::splat(SERIES[k + 1]);
    }
    // A tie rounds `up` and `down` alike: both go to an even sum, and the bias is in each.
    ((even + odd * r) * up.low_bits_as_exponent(), (even - odd * r) * down.low_bits_as_exponent())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::{self, Kernel};

    #[derive(Clone, Copy)]
    struct Powers([f64; 4]);

    impl Kernel for Powers {
        type Output = [[f64; 4]; 2];

        #[inline(always)]
        fn run<V: Lanes>(self) -> Self::Output {
            let (up, down) = exp2(V::new(self.0));
            [up.to_array(), down.to_array()]
        }
    }

    #[test]
    fn agrees_with_libm_and_with_the_portable_twin() {
        for step in -2000..2000 {
            let y = [0.5, 0.1234567, 0.001, 0.4999].map(|scale| scale * f64::from(step));
            let [up, down] = simd::run(Powers(y));
            assert_eq!([up, down], simd::run_portable(Powers(y)));
            for lane in 0..4 {
                assert!((up[lane] / libm::exp2(y[lane]) - 1.0).abs() <= 2.0 * f64::EPSILON);
                assert!((down[lane] / libm::exp2(-y[lane]) - 1.0).abs() <= 2.0 * f64::EPSILON);
            }
        }
    }
}
