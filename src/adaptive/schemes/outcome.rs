//! What the schemes and the classic algorithms tell their caller.

use crate::Status;

/// What a scheme or a classic algorithm found. It is as trustworthy as its error estimate, which
/// can be too small. After a bad argument only the status means anything.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use = "the estimate meets the tolerance only if the status says so"]
#[non_exhaustive]
pub struct Outcome {
    /// Whether the estimate meets the tolerance and, if not, why.
    pub status: Status,
    /// The best value found.
    pub value: f64,
    /// The estimated absolute error, which may be infinite.
    pub error: f64,
    /// How many times the integrand was evaluated.
    pub evaluations: usize,
}

impl Outcome {
    pub(super) const EMPTY_RANGE: Self =
        Self { status: Status::Success, value: 0.0, error: 0.0, evaluations: 0 };

    /// The value if its estimate meets the tolerance, and otherwise the reason why not.
    pub fn result(&self) -> Result<f64, Status> {
        if self.status == Status::Success { Ok(self.value) } else { Err(self.status) }
    }

    pub(crate) const fn refused(status: Status) -> Self {
        Self { status, value: f64::NAN, error: f64::INFINITY, evaluations: 0 }
    }
}
