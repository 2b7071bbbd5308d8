//! The two floating-point types that the classic algorithms run in.

use core::hint::black_box;
use core::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

/// `f32` or `f64`.
pub(crate) trait Real:
    Copy
    + PartialOrd
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + AddAssign
    + SubAssign
    + 'static
{
    const ZERO: Self;
    const HALF: Self;
    const ONE: Self;
    const TWO: Self;
    const EPSILON: Self;
    const MIN_POSITIVE: Self;
    const MAX: Self;

    /// The nearest value to a double.
    fn of(value: f64) -> Self;
    fn widen(self) -> f64;
    fn abs(self) -> Self;
    fn sqrt(self) -> Self;
    fn ln(self) -> Self;
    fn powf(self, exponent: Self) -> Self;
    fn sin(self) -> Self;
    fn cos(self) -> Self;

    /// `self` if it is the larger, else `other`, which is therefore the answer if either is NaN.
    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        if self > other { self } else { other }
    }

    /// The quotient, or `MAX` where it would raise a trap by being infinite.
    #[inline]
    fn saturating_div(self, divisor: Self) -> Self {
        if divisor.abs() < Self::ONE && self.abs() >= black_box(divisor).abs() * Self::MAX {
            return Self::MAX;
        }
        // The compiler knows nothing of traps, and might otherwise divide before it tests.
        self / black_box(divisor)
    }
}

/// With `std`, the platform's functions: the originals call those, and so round the same way.
macro_rules! elementary {
    ($real:ty: $($name:ident($($argument:ident)?) or $portable:path),*) => {$(
        #[inline(always)]
        fn $name(self $(, $argument: Self)?) -> Self {
            #[cfg(feature = "std")]
            return <$real>::$name(self $(, $argument)?);
            #[cfg(not(feature = "std"))]
            return Self::of($portable(self.widen() $(, $argument.widen())?));
        }
    )*};
}

macro_rules! real {
    ($real:ty) => {
        impl Real for $real {
            const ZERO: Self = 0.0;
            const HALF: Self = 0.5;
            const ONE: Self = 1.0;
            const TWO: Self = 2.0;
            const EPSILON: Self = <$real>::EPSILON;
            const MIN_POSITIVE: Self = <$real>::MIN_POSITIVE;
            const MAX: Self = <$real>::MAX;

            #[inline(always)]
            fn of(value: f64) -> Self {
                value as $real
            }

            #[inline(always)]
            fn widen(self) -> f64 {
                self.into()
            }

            #[inline(always)]
            fn abs(self) -> Self {
                <$real>::abs(self)
            }

            elementary!($real: sqrt() or libm::sqrt, ln() or libm::log, powf(exponent) or libm::pow);
            elementary!($real: sin() or super::trigonometry::sin, cos() or super::trigonometry::cos);
        }
    };
}

real!(f32);
real!(f64);
