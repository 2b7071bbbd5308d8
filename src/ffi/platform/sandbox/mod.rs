//! Runs code in a copy of the process, from which nothing but the result comes back.

#[cfg(target_os = "linux")]
mod child;
#[cfg(target_os = "linux")]
mod parent;

use super::process::Errno;
#[cfg(target_os = "linux")]
pub(in crate::ffi) use parent::run;

/// Only Linux can make a child that the program cannot see.
pub(in crate::ffi) const IS_AVAILABLE: bool = cfg!(target_os = "linux");

/// Whether a child may be made unasked. Not if memory is locked or pinned, as MPI's buffers are on
/// an RDMA network: after a fork, a write could move a page from under the device.
pub(in crate::ffi) fn is_harmless() -> bool {
    #[cfg(target_os = "linux")]
    return parent::has_no_fixed_pages();
    #[cfg(not(target_os = "linux"))]
    false
}

/// Why no result came back.
pub(in crate::ffi) enum Loss {
    /// The child died, or could not be made.
    NoResult,
    #[cfg_attr(not(target_os = "linux"), allow(dead_code, reason = "no child is ever made"))]
    TimedOut,
}

#[cfg(not(target_os = "linux"))]
pub(in crate::ffi) fn run<'a, T: Copy, U: Copy + 'a>(
    _: core::time::Duration,
    _: impl FnOnce() -> (T, &'a [U]),
) -> Result<(T, alloc::vec::Vec<U>), Loss> {
    Err(Loss::NoResult)
}

/// For use in the child, which this ends if `work` was denied a file: what it computed without the
/// file cannot be trusted.
pub(in crate::ffi) fn unless_denied<T>(work: impl FnOnce() -> T) -> T {
    Errno(0).set();
    let result = work();
    if matches!(Errno::get().0, libc::EBADF | libc::EMFILE) {
        leave();
    }
    result
}

/// Ends the child with none of the program's exit handlers, which could remove its files.
extern "C" fn leave() {
    // SAFETY: a process may always end.
    unsafe { libc::_exit(0) }
}
