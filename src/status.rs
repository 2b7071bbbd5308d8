//! How a call ended, and what to try next.

use core::ffi::CStr;
use core::fmt;

/// How a call ended. Codes below 32 come with the best value found and an estimate of its error:
/// an honest one from the default integrator, and from a classic routine or an estimator that
/// method's own, which can be too small. Codes from 32 up name a bad argument: the integrand was
/// not called, and the error is infinite.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(C)]
pub enum Status {
    /// The tolerance was met.
    Success = 0,
    /// The budget of evaluations is used up.
    EvaluationLimit = 1,
    /// The storage for subintervals is used up.
    StorageLimit = 2,
    /// Noise, cancellation or the spacing of the doubles hides the digits asked for.
    Roundoff = 3,
    /// The integral does not exist, or converges too slowly to tell.
    Divergent = 4,
    /// The integrand is NaN or infinite over a stretch that matters.
    NotFinite = 5,
    /// The integrand could not be resolved near some point, or towards infinity.
    Unresolved = 6,
    /// A callback asked to stop.
    Cancelled = 7,
    /// An allocation failed.
    OutOfMemory = 8,
    /// The integrand is a null pointer.
    NullIntegrand = 32,
    /// A required output is a null pointer.
    NullOutput = 33,
    /// A limit is NaN, or is not allowed by this routine.
    InvalidLimits = 34,
    /// A tolerance is NaN or negative, or the two ask for nothing attainable.
    InvalidTolerance = 35,
    /// A break point is NaN or outside the range.
    InvalidPoints = 36,
    /// An option is out of range.
    InvalidOption = 37,
    /// The storage lent is too small or misaligned.
    InvalidStorage = 38,
    /// A parameter of the weight function is out of range.
    InvalidWeight = 39,
    /// A count, such as the number of components or nodes, is out of range.
    InvalidSize = 40,
    /// No such estimator or scheme, or the two cannot run together.
    InvalidMethod = 41,
    /// A multiple integral has no dimensions, or more than four.
    InvalidDimensions = 42,
}

impl Status {
    /// cbindgen:ignore
    #[cfg(feature = "ffi-native")]
    pub(crate) const ALL: &[Self] = &[
        Self::Success,
        Self::EvaluationLimit,
        Self::StorageLimit,
        Self::Roundoff,
        Self::Divergent,
        Self::NotFinite,
        Self::Unresolved,
        Self::Cancelled,
        Self::OutOfMemory,
        Self::NullIntegrand,
        Self::NullOutput,
        Self::InvalidLimits,
        Self::InvalidTolerance,
        Self::InvalidPoints,
        Self::InvalidOption,
        Self::InvalidStorage,
        Self::InvalidWeight,
        Self::InvalidSize,
        Self::InvalidMethod,
        Self::InvalidDimensions,
    ];
    /// A sentence that says what happened and what to try.
    pub const fn message(self) -> &'static str {
        match self.c_message().to_str() {
            Ok(text) => text,
            Err(_) => "",
        }
    }

    pub(crate) const fn c_message(self) -> &'static CStr {
        match self {
            Self::Success => c"The tolerance was met.",
            Self::EvaluationLimit => {
                c"The budget of evaluations ran out: raise it, loosen the tolerance, or give \
                  break points where the integrand is rough."
            }
            Self::StorageLimit => {
                c"The storage for subintervals ran out: allow more, loosen the tolerance, or \
                  integrate the range in parts."
            }
            Self::Roundoff => {
                c"Noise or round-off hides the digits asked for: loosen the tolerance, give an \
                  absolute one if the integral may be zero, or move sharp features towards x = 0."
            }
            Self::Divergent => {
                c"The integral appears to diverge: check the integrand at the trouble spot, or \
                  ask for a principal value if that is what you mean."
            }
            Self::NotFinite => {
                c"The integrand is NaN, infinite or overflows over a stretch that matters: check \
                  its domain at the trouble spot, or scale it down."
            }
            Self::Unresolved => {
                c"The integrand could not be resolved at the trouble spot: remove the singularity \
                  by a change of variable, or give a break point where a wave crowds."
            }
            Self::Cancelled => c"A callback asked to stop: let it run on to meet the tolerance.",
            Self::OutOfMemory => c"Memory ran out: lower the budget or lend storage of your own.",
            Self::NullIntegrand => c"The integrand f is a null pointer: pass a function.",
            Self::NullOutput => c"A required output such as value is a null pointer: pass one.",
            Self::InvalidLimits => {
                c"A limit, a or b, is NaN or not allowed by this routine: check both."
            }
            Self::InvalidTolerance => {
                c"The tolerance is unusable: make epsabs and epsrel non-negative numbers, at \
                  least one of them positive and not too small for this routine."
            }
            Self::InvalidPoints => {
                c"A point is NaN, missing, outside the range or out of order: keep break points \
                  between a and b, and running limits in order from a."
            }
            Self::InvalidOption => {
                c"An option is out of range, or a struct lacks its size: start from the defaults \
                  (in C, the _INIT macros) and check each option you set."
            }
            Self::InvalidStorage => c"The storage lent is too small or misaligned: lend more.",
            Self::InvalidWeight => {
                c"A parameter of the weight is out of range: keep it finite, exponents above -1 \
                  and a pole off the limits."
            }
            Self::InvalidSize => c"A count is zero or too large: check the sizes passed.",
            Self::InvalidMethod => {
                c"The estimator or scheme is unknown, or the two cannot run together: choose \
                  from the list of estimators."
            }
            Self::InvalidDimensions => {
                c"Nested quadrature takes 1 to 4 dimensions: for more, use a cubature or Monte \
                  Carlo library."
            }
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.message())
    }
}

impl core::error::Error for Status {}
