//! The program's own error handler, if it has one: `xerror`, or SLATEC's `xermsg`.

use super::call::INVALID;
use crate::ffi::mode;
use crate::ffi::platform::program;

/// The message, its length, the error's number and level, and the string's hidden length.
type Xerror = unsafe extern "C-unwind" fn(*mut u8, *mut i32, *mut i32, *mut i32, usize);

/// The library, routine and message, the error's number and level, and the strings' hidden lengths.
type Xermsg =
    unsafe extern "C-unwind" fn(*mut u8, *mut u8, *mut u8, *mut i32, *mut i32, usize, usize, usize);

const MESSAGE: [u8; 26] = *b"abnormal return from      ";
/// Where a double-precision name starts in the message. A single-precision one starts one later.
const NAME_AT: usize = 21;

/// Reports a non-zero `ier` from the routine with this symbol.
#[inline]
pub(super) fn report(symbol: &str, ier: i32) {
    if ier != 0 {
        call(symbol.trim_end_matches('_'), ier);
    }
}

#[cold]
fn call(name: &str, mut ier: i32) {
    // SAFETY: these are the types that QUADPACK and SLATEC give the two names.
    let (xerror, xermsg) =
        unsafe { (program::function!("xerror_", Xerror), program::function!("xermsg_", Xermsg)) };
    if (xerror.is_none() && xermsg.is_none()) || mode::absorbs_error() {
        return;
    }
    // Level 1 is a recoverable error and 0 a warning, which is all that qng and qawo ever give.
    let mut level = i32::from(ier == INVALID && !name.ends_with("qng") && !name.ends_with("qawo"));
    let mut message = MESSAGE;
    let start = NAME_AT + usize::from(!name.starts_with('d'));
    let routine = &mut message[start..start + name.len()];
    routine.copy_from_slice(name.as_bytes());

    if let Some(xerror) = xerror {
        let mut length = MESSAGE.len() as i32;
        // SAFETY: this is the signature that QUADPACK calls `xerror` with.
        unsafe { xerror(message.as_mut_ptr(), &mut length, &mut ier, &mut level, MESSAGE.len()) }
    } else if let Some(xermsg) = xermsg {
        routine.make_ascii_uppercase();
        let (mut library, mut reason) = (*b"SLATEC", *b"ABNORMAL RETURN");
        let [(library, first), (routine, second), (reason, third)] =
            [&mut library[..], routine, &mut reason].map(|text| (text.as_mut_ptr(), text.len()));
        // SAFETY: this is the signature that SLATEC documents, and each length is its string's.
        unsafe { xermsg(library, routine, reason, &mut ier, &mut level, first, second, third) }
    }
}
