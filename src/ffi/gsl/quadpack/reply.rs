//! What a routine hands back: its outputs, and GSL's code and reason for each failure.

use crate::classic::quadpack::task::Task;
use crate::classic::quadpack::{Failure, Outcome};
use crate::ffi::gsl::error::*;
use crate::ffi::mode::{self, Diagnosis, Served};
use core::ffi::{CStr, c_int};

/// A status, and the reason that the error handler is given.
#[derive(Clone, Copy)]
pub(super) struct Complaint(pub c_int, pub &'static CStr);

impl Complaint {
    pub fn report(self) -> c_int {
        self.report_with(None)
    }

    /// `diagnosis` comes with a failure of reliable mode.
    #[cold]
    fn report_with(self, diagnosis: Option<Diagnosis>) -> c_int {
        let Self(code, reason) = self;
        if mode::absorbs_error() {
            return code;
        }
        // SAFETY: an explanation is a C string.
        report(diagnosis.map_or(reason, |it| unsafe { CStr::from_ptr(it.explain(reason)) }), code)
    }
}

pub(super) const NULL_INTEGRAND: Complaint =
    Complaint(GSL_EINVAL, c"the integrand is a null pointer");
pub(super) const NULL_WORKSPACE: Complaint =
    Complaint(GSL_EINVAL, c"the workspace is a null pointer");
const NULL_OUTPUT: Complaint = Complaint(GSL_EINVAL, c"result is a null pointer");
pub(super) const NULL_TABLE: Complaint = Complaint(GSL_EINVAL, c"the table is a null pointer");
pub(super) const LIMIT_TOO_LARGE: Complaint =
    Complaint(GSL_EINVAL, c"iteration limit exceeds available workspace");
pub(super) const UNATTAINABLE: Complaint =
    Complaint(GSL_EBADTOL, c"tolerance cannot be achieved with given epsabs and epsrel");

/// The routines word the same failure in different ways.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Family {
    Nested,
    Bisecting,
    Extrapolating,
    Oscillatory,
}

impl Family {
    #[inline(always)]
    pub fn of(task: &Task<f64>) -> Self {
        match task {
            Task::Qag { .. } | Task::Qawc { .. } | Task::Qaws(_) => Self::Bisecting,
            Task::Qawo { .. } => Self::Oscillatory,
            _ => Self::Extrapolating,
        }
    }
}

/// An outcome, or the complaint about an argument that prevented one.
pub(super) type Reply = Result<Answer, Complaint>;

/// An [`Outcome`] taken apart. Copied whole just after its fields were written, one would stall
/// the processor.
pub(super) struct Answer {
    value: f64,
    error: f64,
    failure: Option<Failure>,
    family: Family,
    diagnosis: Option<Diagnosis>,
}

impl Answer {
    #[inline(always)]
    pub fn new(&Outcome { value, error, failure }: &Outcome<f64>, family: Family) -> Self {
        Self { value, error, failure, family, diagnosis: None }
    }

    pub fn served(served: &Served<f64>, family: Family) -> Self {
        Self { diagnosis: served.replacement, ..Self::new(&served.outcome, family) }
    }

    pub fn outcome(self) -> Outcome<f64> {
        Outcome { value: self.value, error: self.error, failure: self.failure }
    }

    #[inline(always)]
    fn complaint(&self) -> Option<Complaint> {
        let (code, reason) = match (self.failure?, self.family) {
            (_, Family::Nested) => (GSL_ETOL, c"failed to reach tolerance with highest-order rule"),
            (Failure::Limit, Family::Bisecting) => {
                (GSL_EMAXITER, c"maximum number of subdivisions reached")
            }
            (Failure::Limit, _) => (GSL_EMAXITER, c"number of iterations was insufficient"),
            (Failure::LimitAtOnce, _) => {
                (GSL_EMAXITER, c"a maximum of one iteration was insufficient")
            }
            (Failure::Roundoff, Family::Bisecting) => {
                (GSL_EROUND, c"roundoff error prevents tolerance from being achieved")
            }
            (Failure::Roundoff, _) => {
                (GSL_EROUND, c"cannot reach tolerance because of roundoff error")
            }
            (Failure::RoundoffAtOnce, Family::Bisecting | Family::Oscillatory) => {
                (GSL_EROUND, c"cannot reach tolerance because of roundoff error on first attempt")
            }
            // The missing space is GSL's.
            (Failure::RoundoffAtOnce, _) => {
                (GSL_EROUND, c"cannot reach tolerance because of roundoff erroron first attempt")
            }
            (Failure::BadPoint, _) => {
                (GSL_ESING, c"bad integrand behavior found in the integration interval")
            }
            (Failure::Stalled, Family::Oscillatory) => {
                (GSL_EROUND, c"roundoff error detected in extrapolation table")
            }
            (Failure::Stalled, _) => {
                (GSL_EROUND, c"roundoff error detected in the extrapolation table")
            }
            (Failure::Divergent, _) => {
                (GSL_EDIVERGE, c"integral is divergent, or slowly convergent")
            }
            (Failure::TableDepth, _) => (GSL_ETABLE, c"exceeded limit of trigonometric table"),
            (Failure::Cycle | Failure::Unexplained, _) => {
                (GSL_EFAILED, c"could not integrate function")
            }
        };
        Some(Complaint(code, reason))
    }
}

/// Where a routine's value and error go.
pub(super) struct Outputs {
    pub result: *mut f64,
    pub abserr: *mut f64,
}

impl Outputs {
    /// Stores the answer, or zeros, and only then tells the error handler of a failure.
    ///
    /// # Safety
    /// Each output must be null or valid for a write.
    #[inline(always)]
    pub unsafe fn deliver(self, integrate: impl FnOnce() -> Reply) -> c_int {
        if self.result.is_null() {
            return NULL_OUTPUT.report();
        }
        // SAFETY: the caller vouches for the outputs that are not null.
        let store = |value, error| unsafe {
            self.result.write(value);
            if !self.abserr.is_null() {
                self.abserr.write(error);
            }
        };
        store(0.0, 0.0);
        match integrate() {
            Ok(answer) => {
                store(answer.value, answer.error);
                answer.complaint().map_or(GSL_SUCCESS, |it| it.report_with(answer.diagnosis))
            }
            Err(complaint) => complaint.report(),
        }
    }
}
