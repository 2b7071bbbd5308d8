//! The recursive and global schemes, and the parts that adaptive integrators share.

pub(crate) mod epsilon;
pub(crate) mod heap;
mod schemes;

pub use schemes::*;
