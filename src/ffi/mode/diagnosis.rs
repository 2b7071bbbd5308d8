//! Where the default integrator had trouble, for the program's error handler.

use super::text::{Name, Text, roughly};
use core::cell::Cell;
use core::ffi::{CStr, c_char};

/// Room for GSL's longest reason, and three numbers.
const LONGEST_REASON: usize = 256;

#[derive(Clone, Copy)]
pub(in crate::ffi) struct Diagnosis {
    pub(super) limits: [f64; 2],
    pub(super) trouble: Option<f64>,
}

impl Diagnosis {
    /// The classic `reason`, followed by who gives it and where. A handler may keep GSL's reasons,
    /// so this C string lasts as long as the thread, though the next failure overwrites it.
    pub fn explain(self, reason: &CStr) -> *const c_char {
        std::thread_local! {
            static REASON: Cell<[u8; LONGEST_REASON + 1]> = const { Cell::new([0; LONGEST_REASON + 1]) };
        }
        let (reason, [a, b]) = (Name(reason.to_bytes()), self.limits);
        let mut text = Text::<LONGEST_REASON>::of(reason);
        text.push(format_args!(" (Quadrel's reliable mode, from {a:?} to {b:?}: the trouble is "));
        match self.trouble {
            Some(x) => text.push(format_args!("near x = {:?})", roughly(x, self.limits))),
            None => text.push("spread over the range)"),
        }
        let mut bytes = [0; LONGEST_REASON + 1];
        bytes[..text.as_str().len()].copy_from_slice(text.as_str().as_bytes());
        REASON.with(|reason| {
            reason.set(bytes);
            reason.as_ptr().cast_const().cast()
        })
    }
}
