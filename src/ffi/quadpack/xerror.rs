//! The program's own `xerror`, if it has one.

use super::call::INVALID;
use crate::ffi::mode;

/// The message, its length, the error's number and level, and gfortran's hidden length.
type Xerror = unsafe extern "C-unwind" fn(*mut u8, *mut i32, *mut i32, *mut i32, usize);

const MESSAGE: [u8; 26] = *b"abnormal return from      ";
/// Where a double-precision name starts in the message. A single-precision one starts one later.
const NAME_AT: usize = 21;

// Stable Rust has no weak references. Unlike `dlsym`, one also works in a static program, and
// makes the linker export the program's `xerror` to a shared library.
#[cfg(all(unix, not(target_vendor = "apple")))]
core::arch::global_asm!(
    ".weak xerror_",
    ".pushsection .data.rel.ro.quadrel_xerror, \"aw\"",
    ".balign 8",
    ".globl quadrel_xerror",
    ".hidden quadrel_xerror",
    "quadrel_xerror: .dc.a xerror_",
    ".popsection",
);

#[cfg(all(unix, not(target_vendor = "apple")))]
fn find() -> Option<Xerror> {
    unsafe extern "C" {
        safe static quadrel_xerror: Option<Xerror>;
    }
    quadrel_xerror
}

#[cfg(not(all(unix, not(target_vendor = "apple"))))]
fn find() -> Option<Xerror> {
    None
}

/// Reports a non-zero `ier` from the routine with this symbol.
#[inline]
pub(super) fn report(symbol: &str, ier: i32) {
    if ier != 0 {
        call(symbol.trim_end_matches('_'), ier);
    }
}

#[cold]
fn call(name: &str, mut ier: i32) {
    let Some(xerror) = find().filter(|_| !mode::absorbs_error()) else { return };
    let mut message = MESSAGE;
    let start = NAME_AT + usize::from(!name.starts_with('d'));
    message[start..start + name.len()].copy_from_slice(name.as_bytes());
    // Level 1 is a recoverable error and 0 a warning, which is all that qng and qawo ever give.
    let mut level = i32::from(ier == INVALID && !name.ends_with("qng") && !name.ends_with("qawo"));
    let mut length = MESSAGE.len() as i32;
    // SAFETY: this is the signature that QUADPACK calls `xerror` with.
    unsafe { xerror(message.as_mut_ptr(), &mut length, &mut ier, &mut level, MESSAGE.len()) }
}
