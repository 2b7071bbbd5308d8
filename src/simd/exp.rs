//! Four powers of two at once.

use super::Lanes;
use core::f64::consts::LN_2;

/// Adding this to an integer leaves it, with the exponent's bias, in the lowest bits.
const SHIFTER: f64 = 1.5 * (1u64 << 52) as f64 + 1023.0;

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

/// `2^y` and `2^-y`, to about two ulps, for `0 <= y < 1022`, in any rounding mode.
#[inline(always)]
pub(crate) fn exp2<V: Lanes>(y: V) -> (V, V) {
    // Not by adding a large number, which would round in the caller's direction.
    let whole = (y + V::splat(0.5)).truncated();
    let (up, down, r) = (V::splat(SHIFTER) + whole, V::splat(SHIFTER) - whole, y - whole);
    let square = r * r;
    let (even, odd) = (alternate_terms(0, square), alternate_terms(1, square));
    ((even + odd * r) * up.low_bits_as_exponent(), (even - odd * r) * down.low_bits_as_exponent())
}

/// Every other term of the series from `first` on, by Estrin's scheme, which has short chains.
#[inline(always)]
fn alternate_terms<V: Lanes>(first: usize, square: V) -> V {
    let term = |k: usize| V::splat(SERIES[first + 2 * k]);
    let fourth = square * square;
    let middle = (term(1) + term(2) * square) + (term(3) + term(4) * square) * fourth;
    let high = (term(5) + term(6) * square) * (fourth * fourth);
    term(0) + (middle + high) * square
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
        for step in 0..2000 {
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
