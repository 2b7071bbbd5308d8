//! Smooth windows an octave wide, and the integral under one by the trapezoidal rule.
//!
//! A wave times a window has a narrow spectrum, so equal steps integrate it exactly unless its
//! frequency aliases to near zero. They need not even resolve it. Two grids that agree therefore
//! show that the window holds steady waves only: a jump, a kink or the foot of a resonance has a
//! broad spectrum, and gives each grid another sum. See L. N. Trefethen and J. A. C. Weideman,
//! "The exponentially convergent trapezoidal rule", SIAM Rev. 56 (2014).

use super::course::{BATCH, Course, spread};
use crate::Status;
use crate::adaptive::sum::Sum;
use crate::reliable::model::float::larger;
use crate::reliable::model::integral::Integral;
use crate::reliable::model::sampler::Sampler;

/// A ramp is `erfc` between plus and minus this, where it is within 4e-15 of its limits. A wave of
/// `4 * RAMP^2`, or 121, radians across the ramp leaves no trace.
const RAMP: f64 = 5.5;
/// The coarsest grid, on which a wave has an even chance not to alias.
pub(super) const FEWEST_NODES: usize = 132;
/// The most grids tried. Each is finer than the last by a tenth more, so the last is 18 times the first.
const GRIDS: usize = 9;

/// Rises from `start` to twice that, and falls from there to four times it. Such windows add up to
/// one, if the first has only its falling half.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    pub(super) start: f64,
    pub(super) is_first: bool,
}

impl Window {
    pub(crate) fn span(&self) -> [f64; 2] {
        [if self.is_first { 2.0 } else { 1.0 } * self.start, 4.0 * self.start]
    }

    pub(crate) fn weight(&self, y: f64) -> f64 {
        let t = y / self.start;
        libm::erfc(RAMP * if t < 2.0 { 3.0 - 2.0 * t } else { t - 3.0 }) / 2.0
    }

    /// The integral, and the nodes that were enough, once two grids of `fewest` nodes or more
    /// agree to within what `allowed` gives for the integral of `|g|`.
    pub(super) fn by_grids(
        &self,
        sampler: &mut Sampler,
        course: Course,
        fewest: usize,
        allowed: impl Fn(f64) -> f64,
    ) -> Result<Option<(Integral, usize)>, Status> {
        let (mut nodes, mut earlier) = (fewest, [(0.0, 0.0, 0); GRIDS]);
        for grid in 0..GRIDS {
            let Some((sum, moment)) = self.trapezoid(sampler, course, nodes)? else { break };
            for &(value, other_moment, enough) in &earlier[..grid] {
                // Two aliases may agree in one sum by chance, but hardly in both.
                let difference = larger((sum.value - value).abs(), (moment - other_moment).abs());
                if difference <= allowed(sum.magnitude) {
                    let error = larger(2.0 * difference, sum.error);
                    return Ok(Some((Integral { error, ..sum }, enough)));
                }
            }
            earlier[grid] = (sum.value, moment, nodes);
            nodes += nodes * (grid + 1) / 10;
        }
        Ok(None)
    }

    /// The sum over a grid, with the error of the ramps' cut ends, and its first moment.
    fn trapezoid(
        &self,
        sampler: &mut Sampler,
        course: Course,
        nodes: usize,
    ) -> Result<Option<(Integral, f64)>, Status> {
        // Grids of whole numbers of steps would alias alike at their common multiples.
        let offset = spread(nodes);
        let step = 3.0 * self.start / (nodes as f64 + offset / 2.0);
        let (mut sum, mut moment, mut magnitude) = (Sum::default(), 0.0, 0.0);
        for first in (0..nodes).step_by(BATCH) {
            let y: [f64; BATCH] =
                core::array::from_fn(|k| self.start + ((first + k) as f64 + offset) * step);
            let (count, mut g) = (BATCH.min(nodes - first), [0.0; BATCH]);
            if !course.fill(sampler, &y[..count], &mut g[..count])? {
                return Ok(None);
            }
            for (y, g) in y.into_iter().zip(g).take(count) {
                let term = step * self.weight(y) * g;
                sum.add(term);
                moment += term * (y / self.start - 2.0);
                magnitude += term.abs();
            }
        }
        let error = self.weight(self.start) * magnitude;
        Ok(Some((Integral { value: sum.total(), error, magnitude }, moment)))
    }
}
