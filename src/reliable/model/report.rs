//! What an integration tells its caller.

use super::integral::Integral;
use crate::Status;
use core::fmt;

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
    /// No gap between samples is wider than this, so a narrower feature may have been missed.
    /// In an infinite range it holds out to where the integrand became negligible.
    pub widest_gap: f64,
}

impl Report {
    /// The value if it meets the tolerance, and otherwise the reason why not.
    pub fn result(&self) -> Result<f64, Status> {
        if self.status == Status::Success { Ok(self.value) } else { Err(self.status) }
    }

    /// As [`result`](Self::result), with an error that keeps the place of the trouble and the best
    /// value, and prints them with advice.
    ///
    /// ```
    /// use quadrel::{Tolerance, integrate};
    ///
    /// let failure = integrate(|x| 1.0 / (x - 0.3), 0.0, 1.0, Tolerance::relative(1e-8)).checked();
    /// assert!(failure.unwrap_err().to_string().contains("near x = 0.3"));
    /// ```
    pub fn checked(&self) -> Result<f64, Failure> {
        self.result().map_err(|_| Failure(*self))
    }

    /// The report of a call that ends before the integrand is seen.
    pub(crate) const fn immediate(status: Status) -> Self {
        let unknown = if matches!(status, Status::Success) { 0.0 } else { f64::INFINITY };
        Self {
            status,
            value: 0.0,
            error: unknown,
            magnitude: 0.0,
            evaluations: 0,
            skipped: 0,
            intervals: 0,
            trouble: None,
            widest_gap: unknown,
        }
    }

    pub(crate) fn integral(&self) -> Integral {
        Integral { value: self.value, error: self.error, magnitude: self.magnitude }
    }

    pub(crate) fn with_integral(self, Integral { value, error, magnitude }: Integral) -> Self {
        Self { value, error, magnitude, ..self }
    }
}

/// The report of an integration that failed, as an error.
#[derive(Clone, Copy, PartialEq)]
pub struct Failure(pub Report);

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Report { status, value, error, evaluations, trouble, .. } = self.0;
        write!(out, "{status}")?;
        if let Some(x) = trouble {
            write!(out, " The trouble is near x = {x:?}.")?;
        }
        if evaluations > 0 {
            write!(out, " The best value is {value:?} +- {error:.1e}.")?;
        }
        Ok(())
    }
}

/// Prints the sentences too, since this is what `main` and `unwrap` show.
impl fmt::Debug for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{:?}: {self}", self.0.status)
    }
}

impl core::error::Error for Failure {}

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
