//! The algorithms of QUADPACK and GSL under native names.

#![allow(clippy::missing_safety_doc, reason = "the doc comments are the C header's")]

mod companions;
mod quadpack;

use super::pointers::Outputs;
use crate::Status;
use crate::classic::{Outcome, refused};
use core::ffi::c_int;

/// Checks the pointers that every integrator takes, runs one, and stores what it found.
///
/// # Safety
/// As for [`Outputs::store`].
unsafe fn deliver<F>(f: Option<F>, outputs: Outputs, run: impl FnOnce(F) -> Outcome) -> c_int {
    let outcome = match f {
        None => refused(Status::NullIntegrand),
        Some(_) if outputs.value.is_null() => refused(Status::NullOutput),
        Some(f) => run(f),
    };
    // SAFETY: the caller vouches for the outputs.
    unsafe { outputs.store(outcome) }
}
