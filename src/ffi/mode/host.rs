//! One state for the whole process, however many copies of this code it holds.
//!
//! Each drop-in has its own copy, and they share no symbols. Yet a program with both should get one
//! warning and one summary, and a check in one must know of inner integrals in the other. So each
//! copy publishes a table of its stateful functions, and all use the first such table.

use super::audit::Site;
use super::audit::ledger::{self, Entry, Plan};
use super::settings::{self, Mode};
use super::shield::{self, Restore, Signs, Work};
use crate::ffi::platform::loader;
use core::ffi::c_void;
use core::ptr;

/// Raise this with any change to [`Host`], or to a type that its functions take.
const VERSION: u32 = 4;

#[repr(C)]
pub(super) struct Host {
    pub mode: extern "C" fn() -> Mode,
    pub admit: extern "C" fn(&Site) -> Plan,
    pub record: extern "C" fn(&Plan, &Entry),
    pub absorb_error: extern "C" fn() -> bool,
    pub covers_integral: extern "C" fn() -> bool,
    shield: unsafe extern "C-unwind" fn(Work, *mut c_void, Restore),
}

static OWN: Host = Host {
    mode: settings::mode,
    admit: ledger::admit,
    record: ledger::record,
    absorb_error: shield::absorb_error,
    covers_integral: shield::covers_integral,
    shield: shield::run,
};

loader::publish!(fn first_table() for OWN, VERSION);

impl Host {
    pub fn find() -> &'static Self {
        // With nothing to share, the loader is left alone.
        if !settings::is_mode_set() {
            return &OWN;
        }
        let first = ptr::with_exposed_provenance::<Self>(first_table());
        if !ptr::eq(first, &OWN) {
            loader::pin(first.addr());
        }
        // SAFETY: that is a table of this version, in an object that outlasts this one.
        unsafe { &*first }
    }

    /// Runs `work` under the thread's [`shield`].
    pub fn shielded(&self, restore: Restore, mut work: &mut dyn FnMut(&Signs)) {
        unsafe extern "C-unwind" fn call(work: *mut c_void, signs: *const Signs) {
            // SAFETY: the shield passes on the pointer that it was given, and valid signs.
            unsafe { (*work.cast::<&mut dyn FnMut(&Signs)>())(&*signs) }
        }
        // SAFETY: `call` takes its first argument for what it is.
        unsafe { (self.shield)(call, (&raw mut work).cast(), restore) }
    }
}
