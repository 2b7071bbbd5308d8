//! Every workspace and table is one block from `malloc`, which its `_free` hands to `libc::free`.

use super::error::report;
use core::ffi::{CStr, c_int};
use core::ptr;

/// A `Head` and then `count` times an `Item`, none of them initialised. `None` if that is too much.
pub(super) fn allocate<Head, Item>(count: usize) -> Option<(*mut Head, *mut Item)> {
    let offset = size_of::<Head>().next_multiple_of(align_of::<Item>());
    let bytes = count.checked_mul(size_of::<Item>())?.checked_add(offset)?;
    isize::try_from(bytes).ok()?;
    // SAFETY: malloc takes any size.
    let block = unsafe { libc::malloc(bytes) };
    (!block.is_null()).then(|| (block.cast(), block.wrapping_byte_add(offset).cast()))
}

/// Reports why an allocating function has nothing to return.
pub(super) fn refuse<T>(reason: &CStr, code: c_int) -> *mut T {
    report(reason, code);
    ptr::null_mut()
}
