//! `gsl_integration_glfixed` and its table.

use super::null_argument;
use crate::classic::companions::fixed::SymmetricRule;
use crate::ffi::gsl::allocation::{allocate, refuse};
use crate::ffi::gsl::error::*;
use crate::ffi::gsl::{closure, gsl_function};
use crate::rules::gauss::MAX_SIZE;
use crate::rules::gauss::legendre::{self, TABULATED};
use core::ffi::c_int;
use core::{ptr, slice};

#[repr(C)]
pub struct gsl_integration_glfixed_table {
    n: usize,
    x: *const f64,
    w: *const f64,
    precomputed: c_int,
}

impl gsl_integration_glfixed_table {
    /// # Safety
    /// `x` and `w` must each point to half of `n` numbers, rounded up.
    unsafe fn rule(&self) -> SymmetricRule<'_> {
        // SAFETY: the caller vouches for both arrays.
        let half = |start| unsafe { slice::from_raw_parts(start, self.n.div_ceil(2)) };
        SymmetricRule { size: self.n, nodes: half(self.x), weights: half(self.w) }
    }
}

/// The Gauss-Legendre rule of `n` points.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn gsl_integration_glfixed_table_alloc(
    n: usize,
) -> *mut gsl_integration_glfixed_table {
    // GSL does not count the midpoint rule among its tables.
    match legendre::find(n).filter(|_| n > 1) {
        Some(index) => {
            (&raw mut PRECOMPUTED).cast::<gsl_integration_glfixed_table>().wrapping_add(index)
        }
        None => computed(n),
    }
}

/// Shared by all callers, as GSL's are. We never write to them, but C's type allows it.
static mut PRECOMPUTED: [gsl_integration_glfixed_table; TABULATED] = {
    const BLANK: gsl_integration_glfixed_table =
        gsl_integration_glfixed_table { n: 0, x: ptr::null(), w: ptr::null(), precomputed: 1 };
    let (mut tables, mut index) = ([BLANK; TABULATED], 0);
    while index < TABULATED {
        let (n, x, w) = legendre::tabulated(index);
        tables[index] = gsl_integration_glfixed_table { n, x: x.as_ptr(), w: w.as_ptr(), ..BLANK };
        index += 1;
    }
    tables
};

#[inline(never)]
fn computed(n: usize) -> *mut gsl_integration_glfixed_table {
    if n > MAX_SIZE {
        return refuse(c"Requested n is too large", GSL_EINVAL);
    }
    let half = n.div_ceil(2);
    let Some((table, x)) = allocate::<_, f64>(2 * half) else {
        return refuse(c"failed to allocate space for the table", GSL_ENOMEM);
    };
    // SAFETY: the block holds the header and both arrays, which are written before they are read.
    unsafe {
        let w = x.add(half);
        legendre::fill(n, slice::from_raw_parts_mut(x, half), slice::from_raw_parts_mut(w, half));
        *table = gsl_integration_glfixed_table { n, x, w, precomputed: 0 };
    }
    table
}

/// # Safety
/// `table` must be null or come from [`gsl_integration_glfixed_table_alloc`].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gsl_integration_glfixed_table_free(
    table: *mut gsl_integration_glfixed_table,
) {
    // SAFETY: a table that is not precomputed is one block from malloc.
    unsafe {
        if table.as_ref().is_some_and(|table| table.precomputed == 0) {
            libc::free(table.cast());
        }
    }
}

/// Applies the rule from `a` to `b`.
///
/// # Safety
/// Each pointer must be null or valid.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gsl_integration_glfixed(
    f: *const gsl_function,
    a: f64,
    b: f64,
    table: *const gsl_integration_glfixed_table,
) -> f64 {
    // SAFETY: the caller vouches for both.
    match unsafe { (closure(f), table.as_ref().map(|table| table.rule())) } {
        (Some(f), Some(rule)) => rule.apply(f, a, b),
        _ => {
            null_argument();
            f64::NAN
        }
    }
}

/// The `i`th node and weight of the rule, counted from `a`.
///
/// # Safety
/// Each pointer must be null or valid.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gsl_integration_glfixed_point(
    a: f64,
    b: f64,
    i: usize,
    xi: *mut f64,
    wi: *mut f64,
    table: *const gsl_integration_glfixed_table,
) -> c_int {
    if table.is_null() || xi.is_null() || wi.is_null() {
        return null_argument();
    }
    // SAFETY: not null, so the caller vouches for it.
    let Some(point) = unsafe { (*table).rule() }.point(i, a, b) else {
        return report(c"i must be less than t->n", GSL_EINVAL);
    };
    // SAFETY: neither is null, so the caller vouches for them.
    unsafe { (*xi, *wi) = point };
    GSL_SUCCESS
}
