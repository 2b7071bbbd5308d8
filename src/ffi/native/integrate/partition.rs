//! Storage that the caller owns.

use crate::ffi::native::pointers::{LONGEST_ARRAY, store};
use crate::{Interval, Partition, Status};
use core::ffi::{c_int, c_void};
use core::{ptr, slice};

/// The subintervals of an integration, in storage that outlives the call.
pub struct quadrel_partition {
    pub(super) inner: Partition<'static>,
    #[cfg_attr(not(feature = "alloc"), expect(dead_code))]
    is_on_heap: bool,
}

/// The handle, and room to align it.
const OVERHEAD: usize = size_of::<quadrel_partition>() + align_of::<Interval>() - 1;

/// The bytes that quadrel_partition_in needs for this many subintervals, or 0 if that overflows.
/// Most integrals need fewer than 50. Ask at run time: the figure may change between releases.
#[unsafe(no_mangle)]
pub extern "C" fn quadrel_partition_bytes(intervals: usize) -> usize {
    let bytes = intervals.checked_mul(size_of::<Interval>());
    bytes.and_then(|bytes| bytes.checked_add(OVERHEAD)).unwrap_or(0)
}

/// Makes a partition inside the caller's memory, which may have any alignment and must not move.
/// It never allocates and need not be freed. NULL if there is no room for one subinterval.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn quadrel_partition_in(
    memory: *mut c_void,
    bytes: usize,
) -> *mut quadrel_partition {
    const _: () = assert!(align_of::<quadrel_partition>() <= align_of::<Interval>());
    let count = bytes.saturating_sub(OVERHEAD) / size_of::<Interval>();
    if memory.is_null() || count == 0 || bytes as u64 / 8 >= LONGEST_ARRAY {
        return ptr::null_mut();
    }
    // SAFETY: the caller lends `bytes` bytes, which hold the padding, the intervals and the handle,
    // each aligned. The intervals are written before a slice of them is made.
    unsafe {
        let padding = memory.addr().wrapping_neg() % align_of::<Interval>();
        let intervals = memory.byte_add(padding).cast::<Interval>();
        (0..count).for_each(|at| intervals.add(at).write(Interval::EMPTY));
        let inner = Partition::in_storage(slice::from_raw_parts_mut(intervals, count));
        let handle = intervals.add(count).cast::<quadrel_partition>();
        handle.write(quadrel_partition { inner, is_on_heap: false });
        handle
    }
}

/// Makes a partition that grows on the heap as needed. NULL if memory has run out.
#[cfg(feature = "alloc")]
#[unsafe(no_mangle)]
pub extern "C" fn quadrel_partition_new() -> *mut quadrel_partition {
    let layout = core::alloc::Layout::new::<quadrel_partition>();
    // SAFETY: the layout is not empty, and the block is written only if it was had.
    unsafe {
        let handle = alloc::alloc::alloc(layout).cast::<quadrel_partition>();
        if !handle.is_null() {
            handle.write(quadrel_partition { inner: Partition::new(), is_on_heap: true });
        }
        handle
    }
}

/// Frees what quadrel_partition_new made. NULL, or a partition in the caller's memory, is left be.
#[cfg(feature = "alloc")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn quadrel_partition_free(partition: *mut quadrel_partition) {
    // SAFETY: the caller passes null or a live partition, and one on the heap has a box's layout.
    unsafe {
        if partition.as_ref().is_some_and(|partition| partition.is_on_heap) {
            drop(alloc::boxed::Box::from_raw(partition));
        }
    }
}

/// How many subintervals the last integration left; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn quadrel_partition_count(partition: *const quadrel_partition) -> usize {
    // SAFETY: the caller passes null or a live partition.
    unsafe { partition.as_ref() }.map_or(0, |partition| partition.inner.intervals().len())
}

/// Gives one subinterval, counting from 0 at the lowest x. Any output may be NULL.
/// Returns 0, or QUADREL_INVALID_SIZE if there is no such subinterval.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn quadrel_partition_get(
    partition: *const quadrel_partition,
    index: usize,
    lower: *mut f64,
    upper: *mut f64,
    value: *mut f64,
    error: *mut f64,
) -> c_int {
    // SAFETY: the caller passes null or valid pointers.
    unsafe {
        let Some(interval) = partition.as_ref().and_then(|p| p.inner.intervals().get(index)) else {
            store(error, f64::INFINITY);
            return Status::InvalidSize as c_int;
        };
        store(lower, interval.lower());
        store(upper, interval.upper());
        store(value, interval.value());
        store(error, interval.error());
    }
    Status::Success as c_int
}
