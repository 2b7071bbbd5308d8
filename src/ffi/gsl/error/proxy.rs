//! Lets the modes see the errors that libgsl raises without our `gsl_error`.
//!
//! A libgsl that was linked with `-Bsymbolic-functions`, or loaded in a scope of its own, calls the
//! handler directly. So in the modes the handler's variable holds a proxy, which first asks whether
//! the error is to be absorbed. Each handler has a proxy of its own for good. A proxy can therefore
//! be left in place, saved and put back, by any thread and through either library.

use super::libgsl::Libgsl;
use super::{Handler, as_pointer, default_handler, gsl_error_handler, handler_in, stay_loaded};
use crate::ffi::mode;
use crate::ffi::platform::{loader, process::Errno};
use core::ffi::{c_char, c_int, c_void};
use core::ptr;
use core::sync::atomic::{AtomicBool, AtomicPtr, Ordering::Relaxed};

/// Programs have two or three handlers. Any beyond these are called directly.
const COUNT: usize = 16;

static PROXIES: [Handler; COUNT] = {
    macro_rules! proxies {
        ($($index:literal)*) => { [$(proxy::<$index>),*] };
    }
    proxies!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
};

/// The handler behind each proxy. The first stays null, for the default handler.
static HANDLERS: [AtomicPtr<c_void>; COUNT] = [const { AtomicPtr::new(ptr::null_mut()) }; COUNT];

static IS_INTERCEPTING: AtomicBool = AtomicBool::new(false);

unsafe extern "C-unwind" fn proxy<const INDEX: usize>(
    reason: *const c_char,
    file: *const c_char,
    line: c_int,
    code: c_int,
) {
    if !mode::absorbs_error() {
        // SAFETY: a handler's caller vouches for the strings, and whoever set this one for it.
        unsafe { handler_in(&HANDLERS[INDEX]).unwrap_or(default_handler)(reason, file, line, code) }
    }
}

// The program's first integral may be QUADPACK's, which knows nothing of GSL.
loader::at_load!(intercept_if_wanted);

extern "C" fn intercept_if_wanted() {
    if mode::is_requested() {
        intercept();
    }
}

/// Puts proxies in the variables. libgsl's own setter may have displaced them since the last call.
pub(crate) fn intercept() {
    if !IS_INTERCEPTING.load(Relaxed) {
        let errno = Errno::get();
        Libgsl::find();
        errno.set();
        stay_loaded();
        IS_INTERCEPTING.store(true, Relaxed);
    }
    let libgsl_variable = Libgsl::known().map(|libgsl| libgsl.handler);
    for variable in [&gsl_error_handler].into_iter().chain(libgsl_variable) {
        let handler = handler_in(variable);
        let [old, new] = [handler, in_place_of(handler)].map(as_pointer);
        if old != new {
            // If another thread has set a handler meanwhile, that one stands.
            let _ = variable.compare_exchange(old, new, Relaxed, Relaxed);
        }
    }
}

/// What to store for `handler`: its proxy, once the modes are at work.
pub(super) fn in_place_of(handler: Option<Handler>) -> Option<Handler> {
    if !IS_INTERCEPTING.load(Relaxed) || index_of(handler).is_some() {
        return handler;
    }
    let pointer = as_pointer(handler);
    let is_or_becomes_its = |&index: &usize| {
        let claimed = HANDLERS[index].compare_exchange(ptr::null_mut(), pointer, Relaxed, Relaxed);
        claimed.is_ok() || claimed == Err(pointer)
    };
    let index = if pointer.is_null() { Some(0) } else { (1..COUNT).find(is_or_becomes_its) };
    index.map(|index| PROXIES[index]).or(handler)
}

/// The program's handler, given what a variable holds.
pub(super) fn behind(stored: Option<Handler>) -> Option<Handler> {
    index_of(stored).map_or(stored, |index| handler_in(&HANDLERS[index]))
}

fn index_of(stored: Option<Handler>) -> Option<usize> {
    PROXIES.iter().position(|&proxy| as_pointer(Some(proxy)) == as_pointer(stored))
}
