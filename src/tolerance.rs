//! The accuracy that a caller asks for.

/// Asks for `|value - integral| <= max(absolute, relative * |integral|)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance {
    /// `epsabs` in the C and Fortran calls.
    pub absolute: f64,
    /// `epsrel` in the C and Fortran calls.
    pub relative: f64,
}

impl Tolerance {
    /// Either bound may be met.
    pub const fn new(absolute: f64, relative: f64) -> Self {
        Self { absolute, relative }
    }

    /// An absolute bound alone.
    pub const fn absolute(absolute: f64) -> Self {
        Self::new(absolute, 0.0)
    }

    /// A relative bound alone, which an integral of zero cannot meet.
    pub const fn relative(relative: f64) -> Self {
        Self::new(0.0, relative)
    }

    /// Neither part is NaN or negative, and one is positive.
    pub(crate) fn is_valid(self) -> bool {
        let is_zero = |part: f64| part.abs().to_bits() == 0;
        let parts = [self.absolute, self.relative];
        parts.into_iter().all(is_bound) && !parts.into_iter().all(is_zero)
    }

    /// The error allowed in an integral of this size.
    #[inline]
    pub(crate) fn bound(self, integral: f64) -> f64 {
        let relative = self.relative * integral.abs();
        if relative > self.absolute { relative } else { self.absolute }
    }
}

/// A relative 1e-8, as in Fortran and C++: half the digits of a double, which leaves room for the
/// integrand's own round-off.
impl Default for Tolerance {
    fn default() -> Self {
        Self::relative(1e-8)
    }
}

/// Whether `x >= 0`. Tests the bits: an ordered comparison with NaN would trap.
pub(crate) fn is_bound(x: f64) -> bool {
    x.to_bits() <= f64::INFINITY.to_bits() || x.to_bits() == (-0f64).to_bits()
}
