//! The default integrator. `docs/integrator.md` explains the method.

mod decay;
mod diagnosis;
mod engine;
mod float;
mod frame;
mod gap;
mod glimpse;
mod goal;
mod integrator;
mod interpolant;
mod interval;
mod layout;
mod march;
#[cfg(feature = "alloc")]
mod memo;
mod noise;
mod panel;
mod partition;
mod piece;
mod power_law;
mod refine;
mod report;
mod rounding;
mod running;
mod sampler;
#[cfg(feature = "alloc")]
mod shared;
mod survey;
mod verdict;
mod voids;
mod warm;
mod weighted;
mod zoom;

pub use integrator::{Integrator, integrate};
pub use interval::Interval;
pub use partition::Partition;
pub use report::{Progress, Report};
pub use weighted::Weight;
