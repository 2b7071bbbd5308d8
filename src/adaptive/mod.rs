//! The recursive and global schemes, and the parts that adaptive integrators share.

pub(crate) mod epsilon;
pub(crate) mod heap;
mod schemes;
pub(crate) mod sum;

pub use schemes::*;
