//! Lanes in 256-bit registers.

use super::{Kernel, Lanes};
use core::arch::x86_64::*;
use core::mem::transmute;
use core::ops::{Add, Div, Mul, Sub};

/// Proof that the processor has AVX2.
pub(super) struct Detected(());

impl Detected {
    /// Without `std` there is no run-time detection, and the compiler's target decides.
    #[inline]
    pub(super) fn new() -> Option<Self> {
        #[cfg(feature = "std")]
        let present = std::is_x86_feature_detected!("avx2");
        #[cfg(not(feature = "std"))]
        let present = cfg!(target_feature = "avx2");
        present.then_some(Self(()))
    }

    #[inline]
    pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[target_feature(enable = "avx2")]
        unsafe fn with_avx2<K: Kernel>(kernel: K) -> K::Output {
            kernel.run::<Avx2>()
        }
        // SAFETY: `self` exists only if AVX2 was detected.
        unsafe { with_avx2(kernel) }
    }
}

/// Private, so that its methods can be reached only through [`Detected::run`].
#[derive(Clone, Copy)]
struct Avx2(__m256d);

macro_rules! operators {
    ($($name:ident $method:ident $intrinsic:ident),*) => {$(
        impl $name for Avx2 {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                // SAFETY: `Avx2` is used only after detection.
                Self(unsafe { $intrinsic(self.0, other.0) })
            }
        }
    )*};
}
operators!(
    Add add _mm256_add_pd,
    Sub sub _mm256_sub_pd,
    Mul mul _mm256_mul_pd,
    Div div _mm256_div_pd
);

impl Lanes for Avx2 {
    #[inline(always)]
    fn new(lanes: [f64; 4]) -> Self {
        // SAFETY: both types are four doubles, with no invalid bit patterns.
        Self(unsafe { transmute::<[f64; 4], __m256d>(lanes) })
    }

    #[inline(always)]
    fn splat(value: f64) -> Self {
        // SAFETY: `Avx2` is used only after detection.
        Self(unsafe { _mm256_set1_pd(value) })
    }

    #[inline(always)]
    fn to_array(self) -> [f64; 4] {
        // SAFETY: both types are four doubles, with no invalid bit patterns.
        unsafe { transmute::<__m256d, [f64; 4]>(self.0) }
    }

    #[inline(always)]
    fn abs(self) -> Self {
        // SAFETY: `Avx2` is used only after detection.
        Self(unsafe { _mm256_andnot_pd(_mm256_set1_pd(-0.0), self.0) })
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        // SAFETY: `Avx2` is used only after detection.
        Self(unsafe { _mm256_max_pd(self.0, other.0) })
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        // SAFETY: `Avx2` is used only after detection.
        Self(unsafe { _mm256_min_pd(self.0, other.0) })
    }

    #[inline(always)]
    fn max_bits(self, other: Self) -> Self {
        // SAFETY: `Avx2` is used only after detection.
        Self(unsafe {
            _mm256_castsi256_pd(_mm256_max_epi32(
                _mm256_castpd_si256(self.0),
                _mm256_castpd_si256(other.0),
            ))
        })
    }

    #[inline(always)]
    fn low_bits_as_exponent(self) -> Self {
        // SAFETY: `Avx2` is used only after detection.
        Self(unsafe { _mm256_castsi256_pd(_mm256_slli_epi64::<52>(_mm256_castpd_si256(self.0))) })
    }

    #[inline(always)]
    fn truncated(self) -> Self {
        // SAFETY: `Avx2` is used only after detection.
        Self(unsafe { _mm256_round_pd::<{ _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC }>(self.0) })
    }

    #[inline(always)]
    fn greater(self, other: Self) -> u64 {
        // SAFETY: `Avx2` is used only after detection.
        unsafe { _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_GT_OQ>(self.0, other.0)) as u64 }
    }

    #[inline(always)]
    fn interleaved(self, other: Self) -> [Self; 2] {
        // SAFETY: `Avx2` is used only after detection.
        unsafe {
            let even = _mm256_unpacklo_pd(self.0, other.0);
            let odd = _mm256_unpackhi_pd(self.0, other.0);
            let first = _mm256_permute2f128_pd::<0x20>(even, odd);
            [Self(first), Self(_mm256_permute2f128_pd::<0x31>(even, odd))]
        }
    }

    #[inline(always)]
    fn reversed(self) -> Self {
        // SAFETY: `Avx2` is used only after detection.
        Self(unsafe { _mm256_permute4x64_pd::<0b00_01_10_11>(self.0) })
    }
}
