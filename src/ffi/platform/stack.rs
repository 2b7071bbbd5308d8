//! What is on this thread's stack, by the unwinder that exceptions use. A walk costs a
//! microsecond or two. Stacks are taken to grow downwards.

use super::fork;
use core::ffi::{c_int, c_void};

type Trace = unsafe extern "C" fn(context: *mut c_void, data: *mut c_void) -> c_int;

unsafe extern "C" {
    fn _Unwind_Backtrace(trace: Trace, data: *mut c_void) -> c_int;
    fn _Unwind_GetCFA(context: *mut c_void) -> usize;
    fn _Unwind_GetIP(context: *mut c_void) -> usize;
    fn _Unwind_GetRegionStart(context: *mut c_void) -> usize;
}

/// A function that is waiting for a call to return.
#[derive(Clone, Copy)]
pub(in crate::ffi) struct Frame {
    pub function: usize,
    /// Its stack pointer at the call. Its variables lie above this, and the callee's below.
    pub floor: usize,
    pub return_address: usize,
}

/// The innermost frame that is `wanted`. Code with no unwind tables ends the search.
pub(in crate::ffi) fn find(wanted: &dyn Fn(&Frame) -> bool) -> Option<Frame> {
    type Search<'a> = (&'a dyn Fn(&Frame) -> bool, Option<Frame>);
    unsafe extern "C" fn trace(context: *mut c_void, search: *mut c_void) -> c_int {
        // SAFETY: the unwinder passes a valid context, and the search that it was given.
        unsafe {
            let (wanted, found) = &mut *search.cast::<Search>();
            let frame = Frame {
                function: _Unwind_GetRegionStart(context),
                floor: _Unwind_GetCFA(context),
                return_address: _Unwind_GetIP(context),
            };
            *found = Some(frame).filter(wanted);
            // Anything but zero ends the walk.
            found.is_some().into()
        }
    }
    let mut search: Search = (wanted, None);
    // Before glibc 2.35 the unwinder finds each frame's table under the loader's lock.
    // SAFETY: `trace` takes its last argument for a `Search`.
    fork::postponed(|| unsafe { _Unwind_Backtrace(trace, (&raw mut search).cast()) });
    search.1
}
