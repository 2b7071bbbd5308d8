//! What is on this thread's stack, by the unwinder that exceptions use. A walk costs a
//! microsecond or two. Stacks are taken to grow downwards.

use super::fork;
use core::cell::Cell;
use core::ffi::{c_int, c_void};
use core::ptr;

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
    return_address: usize,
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

/// A walk's result. It holds again when the same function has its variable at the same address, and
/// the stack still has that return address where it was.
#[derive(Clone, Copy)]
struct Return {
    function: *const u8,
    variable: usize,
    slot: usize,
    address: usize,
}

/// More than the call sites of any inner loop.
const REMEMBERED: usize = 16;

std::thread_local! {
    /// The latest first.
    static RETURNS: [Cell<Option<Return>>; REMEMBERED] =
        const { [const { Cell::new(None) }; REMEMBERED] };
}

/// Where the running function that has this name, and a variable at this address, will return to.
/// A walk takes several times as long as an easy integral, so the last few are remembered.
pub(in crate::ffi) fn return_address(function: &'static str, variable: usize) -> Option<usize> {
    // SAFETY: each slot that is read lies at the top of the running function's frame.
    let read = |slot| unsafe { ptr::with_exposed_provenance::<usize>(slot).read_volatile() };
    let function = function.as_ptr();
    let holds = |it: &Return| {
        (it.function, it.variable) == (function, variable) && read(it.slot) == it.address
    };
    RETURNS.with(|returns| {
        if let Some(known) = returns.iter().filter_map(Cell::get).find(holds) {
            return Some(known.address);
        }
        let Frame { floor, return_address: address, .. } = find(&|frame| frame.floor > variable)?;
        // That is where x86 keeps it. On other processors every call takes a walk.
        let found = Return { function, variable, slot: floor - size_of::<usize>(), address };
        if cfg!(any(target_arch = "x86", target_arch = "x86_64")) {
            returns[1..].iter().for_each(|older| returns[0].swap(older));
            returns[0].set(Some(found));
        }
        Some(address)
    })
}
