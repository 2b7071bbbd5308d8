//! What an integration tells its caller.

use crate::Status;

/// The outcome of an integration.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use = "the value meets the tolerance only if the status says so"]
#[non_exhaustive]
pub struct Report {
    /// Whether the tolerance was met and, if not, why.
    pub status: Status,
    /// The best value found, or zero after a bad argument.
    pub value: f64,
    /// The estimated absolute error, which is infinite if nothing bounds it.
    pub error: f64,
    /// The integral of `|f|`, roughly. Far above `|value|`, it shows cancellation.
    pub magnitude: f64,
    /// How many times the integrand was evaluated.
    pub evaluations: usize,
    /// How many of those gave NaN or infinity.
    pub skipped: usize,
    /// How many subintervals the range ended in.
    pub intervals: usize,
    /// Where the trouble is: the point that stopped the integration or, after a success, where
    /// the range was divided most finely. `None` if there was none.
    pub trouble: Option<f64>,
}

impl Report {
    /// The value if it meets the tolerance, and otherwise the reason why not.
    pub fn result(&self) -> Result<f64, Status> {
        if self.status == Status::Success { Ok(self.value) } else { Err(self.status) }
    }

    /// The report of a call that ends before the integrand is seen.
    pub(crate) const fn immediate(status: Status) -> Self {
        Self {
            status,
            value: 0.0,
            error: if matches!(status, Status::Success) { 0.0 } else { f64::INFINITY },
            magnitude: 0.0,
            evaluations: 0,
            skipped: 0,
            intervals: 0,
            trouble: None,
        }
    }
}

/// The state of an integration, as a monitor sees it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The value so far.
    pub value: f64,
    /// Its estimated absolute error.
    pub error: f64,
    /// The evaluations so far.
    pub evaluations: usize,
    /// The subintervals so far.
    pub intervals: usize,
}
