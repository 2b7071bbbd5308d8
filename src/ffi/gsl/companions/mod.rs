//! The routines that GSL adds to QUADPACK's: cquad, Romberg's method and the fixed rules.

mod cquad;
mod families;
mod fixed;
mod glfixed;
mod romberg;

use super::error::{GSL_EINVAL, report};
use core::ffi::c_int;

/// Reports a null pointer that GSL would have followed.
fn null_argument() -> c_int {
    report(c"a required pointer is NULL", GSL_EINVAL)
}
