//! The workspace of the adaptive routines.

use crate::classic::quadpack::dialect::Gsl;
use crate::classic::quadpack::partition::{Cursor, Lists, Partition};
use crate::ffi::gsl::allocation::{allocate, refuse};
use crate::ffi::gsl::error::{GSL_EDOM, GSL_ENOMEM};
use core::slice;

/// GSL's layout. Callers read every field.
#[repr(C)]
pub struct gsl_integration_workspace {
    pub(super) limit: usize,
    size: usize,
    nrmax: usize,
    i: usize,
    maximum_level: usize,
    alist: *mut f64,
    blist: *mut f64,
    rlist: *mut f64,
    elist: *mut f64,
    order: *mut usize,
    level: *mut usize,
}

impl gsl_integration_workspace {
    /// An empty partition of a range, in this workspace's arrays.
    ///
    /// # Safety
    /// The arrays must hold `limit` items, at least one, and be otherwise unused for `'a`.
    #[inline(always)]
    pub(super) unsafe fn partition<'a>(&mut self, (a, b): (f64, f64)) -> Partition<'a, f64, Gsl> {
        // SAFETY: the caller's contract.
        let mut partition = Partition::new(unsafe {
            Lists {
                lower: slice::from_raw_parts_mut(self.alist, self.limit),
                upper: slice::from_raw_parts_mut(self.blist, self.limit),
                value: slice::from_raw_parts_mut(self.rlist, self.limit),
                error: slice::from_raw_parts_mut(self.elist, self.limit),
                order: slice::from_raw_parts_mut(self.order, self.limit),
                level: slice::from_raw_parts_mut(self.level, self.limit),
            }
        });
        partition.reset(a, b);
        partition
    }

    #[inline(always)]
    pub(super) fn record(&mut self, Cursor { len, next, rank, deepest_level }: Cursor) {
        (self.size, self.i, self.nrmax, self.maximum_level) = (len, next, rank, deepest_level);
    }
}

/// A workspace for `n` intervals.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn gsl_integration_workspace_alloc(
    n: usize,
) -> *mut gsl_integration_workspace {
    if n == 0 {
        return refuse(c"workspace length n must be positive integer", GSL_EDOM);
    }
    let Some((workspace, arrays)) = allocate::<_, ([f64; 4], [usize; 2])>(n) else {
        return refuse(c"failed to allocate space for alist ranges", GSL_ENOMEM);
    };
    // SAFETY: the block has room for the struct, four arrays of doubles and two of sizes.
    unsafe {
        let [alist, blist, rlist, elist, end] =
            [0, 1, 2, 3, 4].map(|k| arrays.cast::<f64>().add(k * n));
        let order = end.cast::<usize>();
        *workspace = gsl_integration_workspace {
            limit: n,
            size: 0,
            nrmax: 0,
            i: 0,
            maximum_level: 0,
            alist,
            blist,
            rlist,
            elist,
            order,
            level: order.add(n),
        };
    }
    workspace
}

/// Frees a workspace, or does nothing with null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gsl_integration_workspace_free(workspace: *mut gsl_integration_workspace) {
    // SAFETY: it is null or one block from `malloc`.
    unsafe { libc::free(workspace.cast()) }
}
