//! GSL's status codes and their texts.

use core::ffi::{c_char, c_int};

pub(crate) const GSL_SUCCESS: c_int = 0;
pub(crate) const GSL_EDOM: c_int = 1;
pub(crate) const GSL_EINVAL: c_int = 4;
pub(crate) const GSL_EFAILED: c_int = 5;
pub(crate) const GSL_ENOMEM: c_int = 8;
pub(crate) const GSL_EMAXITER: c_int = 11;
pub(crate) const GSL_EBADTOL: c_int = 13;
pub(crate) const GSL_ETOL: c_int = 14;
pub(crate) const GSL_EROUND: c_int = 18;
pub(crate) const GSL_ESING: c_int = 21;
pub(crate) const GSL_EDIVERGE: c_int = 22;
pub(crate) const GSL_ETABLE: c_int = 26;

/// The text of a status from any part of GSL, since this stands in for libgsl's own function.
#[unsafe(no_mangle)]
pub extern "C" fn gsl_strerror(code: c_int) -> *const c_char {
    let text = match code {
        -2 => c"the iteration has not converged yet",
        -1 => c"failure",
        0 => c"success",
        1 => c"input domain error",
        2 => c"output range error",
        3 => c"invalid pointer",
        4 => c"invalid argument supplied by user",
        5 => c"generic failure",
        6 => c"factorization failed",
        7 => c"sanity check failed - shouldn't happen",
        8 => c"malloc failed",
        9 => c"problem with user-supplied function",
        10 => c"iterative process is out of control",
        11 => c"exceeded max number of iterations",
        12 => c"tried to divide by zero",
        13 => c"specified tolerance is invalid or theoretically unattainable",
        14 => c"failed to reach the specified tolerance",
        15 => c"underflow",
        16 => c"overflow",
        17 => c"loss of accuracy",
        18 => c"roundoff error",
        19 => c"matrix/vector sizes are not conformant",
        20 => c"matrix not square",
        21 => c"singularity or extremely bad function behavior detected",
        22 => c"integral or series is divergent",
        23 => c"the required feature is not supported by this hardware platform",
        24 => c"the requested feature is not (yet) implemented",
        25 => c"cache limit exceeded",
        26 => c"table limit exceeded",
        27 => c"iteration is not making progress towards solution",
        28 => c"jacobian evaluations are not improving the solution",
        29 => c"cannot reach the specified tolerance in F",
        30 => c"cannot reach the specified tolerance in X",
        31 => c"cannot reach the specified tolerance in gradient",
        32 => c"end of file",
        _ => c"unknown error code",
    };
    text.as_ptr()
}
