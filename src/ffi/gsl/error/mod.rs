//! Status codes, and the route to the program's error handler.
//!
//! We define GSL's handler functions ourselves, so that a program needs no libgsl, and we export
//! the variable behind them under libgsl's name for it. When both libraries share a symbol scope,
//! in either order, the linker therefore gives them one handler. A libgsl loaded in a scope of
//! its own keeps a second variable, which [`libgsl`] finds and keeps in step with ours.

mod codes;
mod libgsl;
mod proxy;

use crate::ffi::platform::{loader, process::Errno};
use core::ffi::{CStr, c_char, c_int, c_void};
use core::sync::atomic::{AtomicBool, AtomicPtr, Ordering::Relaxed};
use core::{mem, ptr};
use std::io::Write;

pub(crate) use codes::*;
use libgsl::Libgsl;
pub(crate) use proxy::intercept;

/// A handler may throw or jump, so nothing with a destructor may be live while one runs.
type Handler = unsafe extern "C-unwind" fn(
    reason: *const c_char,
    file: *const c_char,
    line: c_int,
    code: c_int,
);

/// The program's handler, or null for the default one.
#[allow(non_upper_case_globals)]
#[unsafe(no_mangle)]
pub static gsl_error_handler: AtomicPtr<c_void> = AtomicPtr::new(ptr::null_mut());

/// Calls the program's handler, as GSL does on a failure, and returns `code`.
///
/// Store the outputs first: the handler may read them, and may never return.
#[cold]
#[inline(never)]
pub(crate) fn report(reason: &CStr, code: c_int) -> c_int {
    static ENTRY: Handler = gsl_error;
    // SAFETY: a static is valid for reads. The volatile read leaves the choice of `gsl_error` to
    // the dynamic linker, so that a program can still supply its own. Both strings end in NUL.
    unsafe { ptr::read_volatile(&ENTRY)(reason.as_ptr(), c"quadrel".as_ptr(), 0, code) };
    code
}

/// Calls the handler. The default one prints the reason and aborts.
///
/// # Safety
/// `reason` and `file` must be C strings.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gsl_error(
    reason: *const c_char,
    file: *const c_char,
    line: c_int,
    code: c_int,
) {
    // libgsl's own functions come here too, from an integrand that only a mode called.
    if crate::ffi::mode::absorbs_error() {
        return;
    }
    // SAFETY: the caller vouches for the strings, and whoever set the handler vouched for it.
    unsafe { current_handler(Libgsl::find()).unwrap_or(default_handler)(reason, file, line, code) }
}

/// Sets the handler, or with null restores the default, and returns the one before.
///
/// # Safety
/// The handler must stay safe to call until it is replaced.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gsl_set_error_handler(handler: Option<Handler>) -> Option<Handler> {
    let libgsl = Libgsl::find();
    let previous = current_handler(libgsl);
    let handler = proxy::in_place_of(handler);
    gsl_error_handler.store(as_pointer(handler), Relaxed);
    if let Some(libgsl) = libgsl {
        // SAFETY: the caller vouches for the handler.
        unsafe { (libgsl.set_handler)(handler) };
    }
    previous
}

/// Sets a handler that does nothing, and returns the one before.
#[unsafe(no_mangle)]
pub extern "C" fn gsl_set_error_handler_off() -> Option<Handler> {
    extern "C-unwind" fn ignore(_: *const c_char, _: *const c_char, _: c_int, _: c_int) {}
    stay_loaded();
    // SAFETY: `ignore` is always safe to call.
    unsafe { gsl_set_error_handler(Some(ignore)) }
}

/// Whoever holds a handler of ours, as libgsl may, can call it after the program has unloaded us.
fn stay_loaded() {
    static IS_PINNED: AtomicBool = AtomicBool::new(false);
    if !IS_PINNED.load(Relaxed) {
        let errno = Errno::get();
        loader::pin(stay_loaded as *const () as usize);
        errno.set();
        IS_PINNED.store(true, Relaxed);
    }
}

fn as_pointer(handler: Option<Handler>) -> *mut c_void {
    handler.map_or(ptr::null_mut(), |handler| handler as *mut c_void)
}

/// Reads a variable that holds null or a handler.
fn handler_in(variable: &AtomicPtr<c_void>) -> Option<Handler> {
    // SAFETY: this module passes no other kind of variable.
    unsafe { mem::transmute::<*mut c_void, Option<Handler>>(variable.load(Relaxed)) }
}

/// We write to both variables and libgsl only to its own, so if it has a handler, that is newest.
fn current_handler(libgsl: Option<&Libgsl>) -> Option<Handler> {
    let read = |variable| proxy::behind(handler_in(variable));
    libgsl.and_then(|libgsl| read(libgsl.handler)).or_else(|| read(&gsl_error_handler))
}

/// libgsl's default handler is preferred to ours because it honours `gsl_set_stream`.
unsafe extern "C-unwind" fn default_handler(
    reason: *const c_char,
    file: *const c_char,
    line: c_int,
    code: c_int,
) {
    let handler = Libgsl::find().map_or(print_and_abort as Handler, |libgsl| {
        // A proxy in either variable would send libgsl straight back here.
        gsl_error_handler.store(ptr::null_mut(), Relaxed);
        libgsl.handler.store(ptr::null_mut(), Relaxed);
        libgsl.error
    });
    // SAFETY: `gsl_error` was given C strings.
    unsafe { handler(reason, file, line, code) }
}

unsafe extern "C-unwind" fn print_and_abort(
    reason: *const c_char,
    file: *const c_char,
    line: c_int,
    _: c_int,
) {
    // SAFETY: `gsl_error` was given C strings; a null one is tolerated, as printf tolerates it.
    let [reason, file] = [reason, file].map(|text| unsafe {
        if text.is_null() { c"(null)" } else { CStr::from_ptr(text) }.to_string_lossy()
    });
    // SAFETY: a null stream means all of them. The abort would lose the program's last output.
    unsafe { libc::fflush(ptr::null_mut()) };
    // A failure to print changes nothing about what comes next.
    let _ = writeln!(
        std::io::stderr(),
        "gsl: {file}:{line}: ERROR: {reason}\nDefault GSL error handler invoked."
    );
    std::process::abort()
}
