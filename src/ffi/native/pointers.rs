//! The caller's pointers, checked and turned into closures, slices and values.

use super::quadrel_fn;
use crate::Status;
use crate::adaptive::Outcome;
use core::ffi::{c_int, c_void};
use core::slice;

/// A C integrand as a closure, or `None` if it is null.
///
/// # Safety
/// `f` must be safe to call with `data` for as long as the closure is used.
pub(super) unsafe fn closure(
    f: quadrel_fn,
    data: *mut c_void,
) -> Option<impl Fn(f64) -> f64 + Copy> {
    // SAFETY: the caller vouches for the pair.
    f.map(|f| move |x| unsafe { f(x, data) })
}

/// Stores an optional output.
///
/// # Safety
/// `out` must be null or valid for a write.
pub(super) unsafe fn store<T>(out: *mut T, value: T) {
    if !out.is_null() {
        // SAFETY: not null, so the caller vouches for it.
        unsafe { out.write(value) }
    }
}

/// Where an outcome goes.
pub(super) struct Outputs {
    pub(super) value: *mut f64,
    pub(super) error: *mut f64,
    pub(super) evals: *mut usize,
}

impl Outputs {
    /// Stores the outcome, and gives its status.
    ///
    /// # Safety
    /// Each pointer must be null or valid for a write.
    pub(super) unsafe fn store(self, outcome: Outcome) -> c_int {
        // SAFETY: the caller vouches for them.
        unsafe {
            store(self.value, outcome.value);
            store(self.error, outcome.error);
            store(self.evals, outcome.evaluations);
        }
        outcome.status as c_int
    }
}

/// No array of doubles is longer: this many fill the address space of any machine.
pub(super) const LONGEST_ARRAY: u64 =
    if usize::BITS < 64 { isize::MAX as u64 / 8 } else { 1 << 40 };

/// Points to read.
///
/// # Safety
/// `points` must be null or valid for `count` reads.
pub(super) unsafe fn input<'a>(points: *const f64, count: usize) -> Result<&'a [f64], Status> {
    match count as u64 {
        0 => Ok(&[]),
        LONGEST_ARRAY.. => Err(Status::InvalidSize),
        _ if points.is_null() => Err(Status::InvalidPoints),
        // SAFETY: not null, so the caller vouches for it.
        _ => Ok(unsafe { slice::from_raw_parts(points, count) }),
    }
}

/// An array to fill. Until then it holds `initial`, which is what a refused call leaves there.
///
/// # Safety
/// `out` must be null or valid for `count` writes.
pub(super) unsafe fn output<'a>(
    out: *mut f64,
    count: usize,
    initial: f64,
) -> Result<&'a mut [f64], Status> {
    match count as u64 {
        0 | LONGEST_ARRAY.. => Err(Status::InvalidSize),
        _ if out.is_null() => Err(Status::NullOutput),
        // SAFETY: not null, so the caller vouches for it; filling makes it valid to read.
        _ => Ok(unsafe {
            (0..count).for_each(|at| out.add(at).write(initial));
            slice::from_raw_parts_mut(out, count)
        }),
    }
}

/// Storage to work in, or `None` if there can be no such array.
///
/// # Safety
/// `storage` must be null or valid for `len` writes, and no element read before it is written.
pub(super) unsafe fn lent<'a>(storage: *mut f64, len: usize) -> Option<&'a mut [f64]> {
    let is_array = !storage.is_null() && storage.is_aligned() && (len as u64) < LONGEST_ARRAY;
    // SAFETY: not null, so the caller vouches for it.
    is_array.then(|| unsafe { slice::from_raw_parts_mut(storage, len) })
}
