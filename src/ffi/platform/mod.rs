//! All that the drop-ins ask of the system beyond ISO C. The rest of them is the same everywhere.
//!
//! Where a system lacks a service, its function here says so or finds nothing, and never fails
//! the call. `docs/audit.md` lists what the user then loses.

pub(super) mod file;
pub(super) mod floating_point;
pub(super) mod fork;
#[cfg_attr(not(feature = "ffi-gsl"), allow(dead_code, reason = "nothing looks for libgsl"))]
pub(super) mod loader;
pub(super) mod process;
#[cfg(feature = "ffi-quadpack")]
pub(super) mod program;
pub(super) mod sandbox;
pub(super) mod stack;
