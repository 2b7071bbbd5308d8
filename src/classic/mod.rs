//! The algorithms of QUADPACK and GSL, written once for both drop-ins.
//!
//! They give the classic answers, the classic mistakes included.

pub(crate) mod companions;
pub(crate) mod quadpack;

pub use companions::api::*;
pub use quadpack::api::*;
