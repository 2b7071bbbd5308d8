//! cquad, Romberg's method and the fixed rules.

mod cquad;
mod families;
mod fixed;
mod glfixed;
mod romberg;

use super::error::{GSL_EINVAL, report};
use core::ffi::{CStr, c_int};
use core::ptr;

/// Allocates a header with `count` items of `item_size` bytes behind it, all in one block that
/// `libc::free` releases. Returns the header and the first item, neither of them initialised.
fn allocate<Header>(count: usize, item_size: usize) -> Option<(*mut Header, *mut u8)> {
    let offset = size_of::<Header>().next_multiple_of(align_of::<f64>());
    let bytes = count.checked_mul(item_size)?.checked_add(offset)?;
    isize::try_from(bytes).ok()?;
    // SAFETY: malloc takes any size.
    let block = unsafe { libc::malloc(bytes) }.cast::<u8>();
    (!block.is_null()).then(|| (block.cast(), block.wrapping_add(offset)))
}

/// Reports why an allocating function has nothing to return.
fn refuse<T>(reason: &CStr, code: c_int) -> *mut T {
    report(reason, code);
    ptr::null_mut()
}

/// Reports a null pointer that GSL would have followed.
fn null_argument() -> c_int {
    report(c"a required pointer is NULL", GSL_EINVAL)
}
