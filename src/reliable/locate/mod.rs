//! Stage 3, locate: a few more samples that turn a diagnosis into a finding.
//!
//! | Module | Looks at | By |
//! | --- | --- | --- |
//! | `spot` | A rough spot | The next two, and what earlier spots have shown |
//! | `magnify` | A faint rough spot | A narrow panel around it |
//! | `edge` | A jump, kink, peak or singularity | Edge detection on a shrinking stencil |
//! | `knots` | The knots of a table | Extrapolation from one side |
//! | `endpoint` | A singular end, or infinity | Geometric sampling |
//! | `waves` | Too many waves to resolve | Smooth windows that double in width |
//! | `noise` | Roughness all over, or at a limit | Differences of very close samples |
//! | `border` | NaN and infinity | Bisection |
//! | `spectrum` | Peaks of different widths | Their widths, and an outline |
//! | `scan` | Stretches that showed nothing | A finer grid |
//!
//! A finding only says where panels should go. Each is then estimated like any other, so a wrong
//! finding costs samples and not accuracy. The exceptions, whose errors are set here, are the
//! bracket of a break, the remainder at an end and the sum of a long wave. `Harmless` and `Noise`
//! matter too: they take the inflation off an error.

#[cfg(test)]
mod tests;

pub(super) mod border;
mod edge;
pub(super) mod endpoint;
pub(super) mod knots;
mod magnify;
pub(super) mod noise;
pub(super) mod scan;
pub(super) mod spectrum;
pub(super) mod spot;
pub(super) mod waves;

use super::model::interval::{Interval, Spot};
use super::model::piece::{Edge, Side};
use super::model::sampler::Sample;

/// What lies in an interval, and so how to divide it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Finding {
    /// Nothing in particular.
    Nothing,
    /// Roughness that hides nothing tall, so that its error is an ordinary one.
    Harmless,
    /// Such roughness, which more panels will average out. One halving may be plainly too little.
    Irregularity { is_far_off: bool },
    /// Roughness on a scale that no budget could resolve.
    Noise,
    /// Too few doubles to divide.
    LastDoubles,
    /// Something at this spot of a tail that was thought to have died.
    InTail(Spot),
    /// Something at this point, which is better at the edge of a panel.
    Point(Edge),
    /// A smooth feature, whose nearest pole is about `core` from its centre. On a side where it
    /// dies away as a Gaussian does, it has a foot.
    Peak { centre: Sample, core: f64, height: f64, feet: [Option<Sample>; 2] },
    /// A jump, kink or cusp within a bracket. Beside a cusp the integrand is rough at every scale.
    /// A kink that is the tip of a line, as that of `exp(-|x| / core)` is, has a finite `core`.
    Break { bracket: Interval, is_cusp: bool, core: f64 },
    /// The integrand is singular at this point, which may be an edge.
    Singularity(f64),
    /// The integrand levels off within `core` of the edge on this side.
    Layer { side: Side, core: f64 },
    /// Panels in the logarithm of the distance from an end should stop at `last`, and end at each
    /// of the `crests` so as not to lose sight of them. The rest is the `remainder`.
    End { side: Side, last: Edge, crests: [Option<Sample>; endpoint::CRESTS], remainder: Interval },
    /// A wave of this many radians per unit of `x`, seen at `x`.
    Wave { x: f64, frequency: f64 },
    /// The integrand is usable on one side of `x` only.
    Border { x: f64, usable: Side },
}
