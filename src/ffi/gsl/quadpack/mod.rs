//! The routines that GSL took from QUADPACK.
//!
//! # Safety
//! As with GSL, every pointer passed to these functions must be valid for its type, a workspace
//! or table must come from its `_alloc`, and no other call may be using a workspace.

mod call;
mod reply;
mod rules;
mod tables;
mod workspace;

pub(super) use call::address;

use super::gsl_function;
use crate::classic::quadpack::Request;
use crate::classic::quadpack::local::Infinite;
use crate::classic::quadpack::task::Task;
use crate::ffi::mode::Origin;
use call::Call;
use core::ffi::c_int;
use core::slice;
use reply::{NULL_TABLE, Outputs};
use tables::{gsl_integration_qawo_table, gsl_integration_qaws_table};
use workspace::gsl_integration_workspace;

/// The nested rules of up to 87 points, with no bisection.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gsl_integration_qng(
    f: *const gsl_function,
    a: f64,
    b: f64,
    epsabs: f64,
    epsrel: f64,
    result: *mut f64,
    abserr: *mut f64,
    neval: *mut usize,
) -> c_int {
    let request = Request { absolute: epsabs, relative: epsrel, limit: 1 };
    let origin = Origin("gsl_integration_qng");
    // SAFETY: see the module's contract.
    unsafe {
        Outputs { result, abserr }.deliver(|| call::nested(&origin, f, (a, b), &request, neval))
    }
}

/// Exports a routine whose arguments are `f`, its own, the tolerances and the limit, more of its
/// own, the workspace, yet more of its own, and the outputs. The body gives its task.
macro_rules! adaptive {
    ($(
        $(#[$doc:meta])*
        fn $name:ident(
            [$($range:ident: $range_type:ty),*],
            [$($key:ident: $key_type:ty)?],
            [$($table:ident: $table_type:ty)?]
        ) => $task:expr;
    )*) => {$(
        $(#[$doc])*
        #[unsafe(no_mangle)]
        pub unsafe extern "C-unwind" fn $name(
            f: *const gsl_function,
            $($range: $range_type,)*
            epsabs: f64,
            epsrel: f64,
            limit: usize,
            $($key: $key_type,)?
            workspace: *mut gsl_integration_workspace,
            $($table: $table_type,)?
            result: *mut f64,
            abserr: *mut f64,
        ) -> c_int {
            let request = Request { absolute: epsabs, relative: epsrel, limit };
            let origin = Origin(stringify!($name));
            let call = Call { origin: &origin, f, request, workspace };
            // SAFETY: see the module's contract.
            unsafe { Outputs { result, abserr }.deliver(|| call.adaptive($task)) }
        }
    )*};
}

adaptive! {
    /// Adaptive bisection, with the Gauss-Kronrod pair that `key` picks.
    fn gsl_integration_qag([a: f64, b: f64], [key: c_int], []) => Task::Qag { a, b, key };

    /// Adaptive bisection with extrapolation.
    fn gsl_integration_qags([a: f64, b: f64], [], []) => Task::Qags { a, b };

    /// Over the whole line.
    fn gsl_integration_qagi([], [], []) => Task::Qagi(Infinite::WholeLine);

    /// From `a` up.
    fn gsl_integration_qagiu([a: f64], [], []) => Task::Qagi(Infinite::Above(a));

    /// Up to `b`.
    fn gsl_integration_qagil([b: f64], [], []) => Task::Qagi(Infinite::Below(b));

    /// The principal value of f(x) / (x - c).
    fn gsl_integration_qawc([a: f64, b: f64, c: f64], [], []) => Task::Qawc { a, b, pole: c };

    /// With the algebraic-logarithmic weight in `table`.
    fn gsl_integration_qaws([a: f64, b: f64, table: *const gsl_integration_qaws_table], [], []) =>
        Task::Qaws(table.as_ref().ok_or(NULL_TABLE)?.ends(a, b));

    /// With the sine or cosine in `table`, from `a` over the table's length.
    fn gsl_integration_qawo([a: f64], [], [table: *const gsl_integration_qawo_table]) =>
        table.as_ref().ok_or(NULL_TABLE)?.task(a, &mut (*table).rows());
}

/// qags between ascending points, the ends among them.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gsl_integration_qagp(
    f: *const gsl_function,
    pts: *const f64,
    npts: usize,
    epsabs: f64,
    epsrel: f64,
    limit: usize,
    workspace: *mut gsl_integration_workspace,
    result: *mut f64,
    abserr: *mut f64,
) -> c_int {
    let request = Request { absolute: epsabs, relative: epsrel, limit };
    let origin = Origin("gsl_integration_qagp");
    let call = Call { origin: &origin, f, request, workspace };
    // SAFETY: see the module's contract.
    unsafe {
        Outputs { result, abserr }.deliver(|| {
            call.check_points(pts, npts)?;
            let points = slice::from_raw_parts(pts, npts);
            call.adaptive(Task::Qagp { points, is_reversed: false, unresolved: &mut |_, _| {} })
        })
    }
}

/// With the sine or cosine in `table`, from `a` up. Overwrites the table's length.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gsl_integration_qawf(
    f: *const gsl_function,
    a: f64,
    epsabs: f64,
    limit: usize,
    workspace: *mut gsl_integration_workspace,
    cycle_workspace: *mut gsl_integration_workspace,
    table: *mut gsl_integration_qawo_table,
    result: *mut f64,
    abserr: *mut f64,
) -> c_int {
    let request = Request { absolute: epsabs, relative: 0.0, limit };
    let origin = Origin("gsl_integration_qawf");
    let call = Call { origin: &origin, f, request, workspace };
    // SAFETY: see the module's contract.
    unsafe { Outputs { result, abserr }.deliver(|| call.fourier(a, table, cycle_workspace)) }
}
