//! The default integrator. `docs/integrator.md` explains the method.
//!
//! Each module uses only those before it.

mod model;

// The stages.
mod estimate;

mod classify;

mod locate;

mod subdivide;

mod accept;

// The scalar call.
mod driver;

mod integrator;
mod interpolant;

// The calls built on it.
mod log_space;
mod nested;
mod running;
#[cfg(any(feature = "ffi-gsl", feature = "ffi-quadpack"))]
pub(crate) mod single_precision;
#[cfg(feature = "alloc")]
mod vector;
mod weighted;

#[cfg(test)]
mod safeguards;
#[cfg(test)]
mod testing;

pub use integrator::{Integrator, integrate};
pub use model::interval::Interval;
pub use model::partition::Partition;
pub use model::report::{Failure, Progress, Report};
pub use nested::NestedReport;
pub use weighted::Weight;
