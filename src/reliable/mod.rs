//! The default integrator. `docs/integrator.md` explains the method.

mod engine;
mod float;
mod goal;
mod integrator;
mod interval;
mod layout;
#[cfg(feature = "alloc")]
mod memo;
mod panel;
mod partition;
mod piece;
mod prefix;
mod refine;
mod report;
mod running;
mod sampler;
mod search;
#[cfg(feature = "alloc")]
mod shared;
#[cfg(any(feature = "ffi-gsl", feature = "ffi-quadpack"))]
pub(crate) mod single_precision;
mod verdict;
mod voids;
mod warm;
mod weighted;

pub use integrator::{Integrator, integrate};
pub use interval::Interval;
pub use partition::Partition;
pub use report::{Progress, Report};
pub use weighted::Weight;
