//! Where an integrand's own arithmetic gives out, by overflow, underflow or cancellation.

use super::{March, Rung};
use crate::Status;
use crate::reliable::float::exponent;
use crate::reliable::sampler::UNUSABLE;
use crate::reliable::search::noise;

/// From `2^FAR` on, an eleventh power overflows, so a sudden zero may be one over infinity.
const FAR: i32 = 80;
/// Where to listen for cancellation, in octaves before it leaves nothing: a difference that
/// vanishes as the square of the distance, or as the distance, then has about a hundred values.
const JITTER_OCTAVES: [i32; 2] = [3, 7];
/// Steps that begin fewer octaves down than this are a true staircase, such as `floor(x)`.
const NEAREST_CANCELLATION: i32 = 20;
/// The least jitter there that counts, as a fraction of the integrand.
const LEAST_JITTER: f64 = 1e-6;

impl March<'_, '_> {
    /// Whether the arithmetic of the integrand breaks down between two rungs, rather than the
    /// integrand dying away. If so, the wall is moved there.
    pub(super) fn finds_wall(&mut self, before: Rung, after: Rung) -> Result<bool, Status> {
        let has_failed = |rung: &Rung| rung.g == UNUSABLE || !rung.sample.f.is_normal();
        let overflows = after.g == UNUSABLE;
        let may_underflow = !self.outward || exponent(after.distance) >= FAR;
        let matters = |march: &Self, rung: &Rung| rung.g.abs() > march.allowed(0.0) * f64::EPSILON;
        let underflows = has_failed(&after) && may_underflow && matters(self, &before);
        if !(overflows || underflows) {
            return Ok(false);
        }
        let (mut good, mut bad) = (before, after.depth);
        while bad - good.depth > 1 {
            let middle = self.rung(good.depth.midpoint(bad))?;
            if has_failed(&middle) { bad = middle.depth } else { good = middle }
        }
        let is_cancelling = !self.outward
            && good.depth >= NEAREST_CANCELLATION
            && matters(self, &good)
            && self.jitters_before(good)?;
        // A tail that is truly dying has begun to fall an octave before.
        let is_abrupt = overflows
            || (self.outward
                && matters(self, &good)
                && good.g.abs() >= self.rung(good.depth - 1)?.g.abs() / 4.0);
        if is_cancelling {
            // A third of the way back, five digits are left for a fit.
            self.wall = good.depth - good.depth / 3;
        } else if is_abrupt {
            self.wall = good.depth;
        }
        Ok(is_cancelling || is_abrupt)
    }

    /// Cancellation jitters before it leaves nothing, and a true cut-off does not.
    fn jitters_before(&mut self, last_good: Rung) -> Result<bool, Status> {
        for octaves in JITTER_OCTAVES {
            let offset = libm::scalbn(self.start, -(last_good.depth - octaves).max(1));
            let size = LEAST_JITTER * last_good.sample.f.abs();
            if noise::is_erratic(self.sampler, self.anchor, offset, size)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
