//! Smooth windows an octave wide, and the integral under one by the trapezoidal rule.
//!
//! A wave times a window has a narrow spectrum, so equal steps integrate it exactly unless its
//! frequency aliases to near zero. They need not even resolve it. Two grids that agree therefore
//! show that the window holds steady waves only: a jump, a kink or the foot of a resonance has a
//! broad spectrum, and gives each grid another sum. See L. N. Trefethen and J. A. C. Weideman,
//! "The exponentially convergent trapezoidal rule", SIAM Rev. 56 (2014).
//!
//! The ramp over `-1 < z < 1` is `erfc(c (sqrt(1 + z) - sqrt(1 - z)) / sqrt(2)) / 2`. Its slope is
//! about `exp(c^2 sqrt(1 - z^2))`, Kaiser's window, whose spectrum is half as wide as that of the
//! Gaussian with the same cut ends. So half as many nodes keep a wave from its aliases.

use super::Wave;
use super::course::{BATCH, Course, spread};
use crate::Status;
use crate::adaptive::sum::Sum;
use crate::reliable::model::differences::second_differences;
use crate::reliable::model::float::{capped_ratio, larger, smaller};
use crate::reliable::model::integral::Integral;
use crate::reliable::model::sampler::Sampler;
use core::array::from_fn;
use core::f64::consts::{FRAC_1_SQRT_2, PI};

/// The ramp's `c`, with which it ends within 4e-15 of its limits. A wave of
/// `2 * RAMP^2`, or 61, radians across the ramp leaves no trace.
const RAMP: f64 = 5.5;
/// The coarsest grid. A third of it lies under the rising ramp, across which a wave that about
/// alternates then differs from its aliases by over 61 radians.
pub(super) const FEWEST_NODES: f64 = 80.3;
/// The least and the most grids tried. The second is finer than the first by `GROWTH`, the third than
/// the second by twice that, and so on.
const GRIDS: [usize; 2] = [9, 12];
const GROWTH: f64 = 0.097;
/// Steps are tried that differ by about a radian of the wave each, so this many go once around,
const TRIALS: usize = 7;
/// unless that would take more than this fraction more nodes each.
const MOST_TRIAL_GROWTH: f64 = 0.1;
/// A wave of `phi` radians a step has second differences `2 - 2 cos(phi)` times its size. Above this
/// `phi` is within 0.65 of an odd multiple of pi.
const ALTERNATING: f64 = 3.6;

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
        let z = if t < 2.0 { 3.0 - 2.0 * t } else { t - 3.0 }.clamp(-1.0, 1.0);
        libm::erfc(RAMP * FRAC_1_SQRT_2 * (libm::sqrt(1.0 + z) - libm::sqrt(1.0 - z))) / 2.0
    }

    /// The integral, and the nodes that were enough, once two grids of `fewest` nodes or more
    /// agree to within what `allowed` gives for the integral of `|g|`.
    pub(super) fn by_grids(
        &self,
        sampler: &mut Sampler,
        wave: &Wave,
        fewest: f64,
        allowed: impl Fn(f64) -> f64,
    ) -> Result<Option<(Integral, f64)>, Status> {
        let (mut nodes, mut earlier) = (fewest, [(0.0, 0.0, 0.0); GRIDS[1]]);
        for grid in 0..GRIDS[1] {
            // With a node to each radian, panels would cost no more.
            if grid >= GRIDS[0] && nodes > wave.frequency * 3.0 * self.start {
                break;
            }
            // If three grids that were chosen for one steady wave disagree, there is more than that.
            if grid < 3 {
                nodes = self.out_of_step(sampler, wave, nodes)?;
            }
            let Some((sum, moment)) = self.trapezoid(sampler, wave.course, nodes)? else { break };
            for &(value, other_moment, enough) in &earlier[..grid] {
                // Two aliases may agree in one sum by chance, but hardly in both.
                let difference = larger((sum.value - value).abs(), (moment - other_moment).abs());
                if difference <= allowed(sum.magnitude) {
                    let error = larger(2.0 * difference, sum.error);
                    return Ok(Some((Integral { error, ..sum }, enough)));
                }
            }
            earlier[grid] = (sum.value, moment, nodes);
            nodes *= 1.0 + GROWTH * (grid + 1) as f64;
        }
        Ok(None)
    }

    /// A few more nodes than `least`, at which the wave about alternates, and so is far from any alias.
    fn out_of_step(&self, sampler: &mut Sampler, wave: &Wave, least: f64) -> Result<f64, Status> {
        let radians = wave.frequency * (3.0 * self.start / least);
        let (mut nodes, mut best) = (least, (0.0, least));
        for _ in (0..TRIALS).filter(|_| radians > PI) {
            let (step, mut g) = (3.0 * self.start / nodes, [0.0; 5]);
            let y: [f64; 5] = from_fn(|k| 2.0 * self.start + k as f64 * step);
            if !wave.course.fill(sampler, &y, &mut g)? {
                break;
            }
            let rises: [f64; 4] = from_fn(|k| g[k + 1] - g[k]);
            let [one, other] = second_differences(&rises);
            let alternation =
                capped_ratio(one.abs() + other.abs(), rises[1].abs() + rises[2].abs());
            if alternation > ALTERNATING {
                return Ok(nodes);
            } else if alternation > best.0 {
                best = (alternation, nodes);
            }
            nodes *= 1.0 + smaller(1.0 / radians, MOST_TRIAL_GROWTH);
        }
        Ok(best.1)
    }

    /// The sum over a grid, with the error of the ramps' cut ends, and its first moment.
    fn trapezoid(
        &self,
        sampler: &mut Sampler,
        course: Course,
        steps: f64,
    ) -> Result<Option<(Integral, f64)>, Status> {
        // Grids that began alike would alias alike at their common multiples.
        let (step, offset) = (3.0 * self.start / steps, spread(steps as usize));
        let nodes = (steps - offset) as usize + 1;
        let (mut sum, mut moment, mut magnitude) = (Sum::default(), 0.0, 0.0);
        for first in (0..nodes).step_by(BATCH) {
            let y: [f64; BATCH] = from_fn(|k| self.start + ((first + k) as f64 + offset) * step);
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
