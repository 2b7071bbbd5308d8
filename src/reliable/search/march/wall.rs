//! Where an integrand's own arithmetic gives out, by overflow, underflow or cancellation.

use super::power_law::RUNGS;
use super::{March, Rung};
use crate::Status;
use crate::reliable::float::{exponent, power_of_two};
use crate::reliable::sampler::UNUSABLE;
use crate::reliable::search::noise;

/// From `2^FAR` on a fifth power overflows, so a sudden zero is taken for one over infinity. From
/// `2^NEAR` on it is if the integrand turns unusable farther out, and is a true cut-off if not.
const FAR: i32 = 200;
const NEAR: i32 = 40;
/// Where to listen for cancellation, in octaves before it leaves nothing. There a difference that
/// vanishes as the square, the first power or a high power has about a hundred values.
const JITTER_OCTAVES: [i32; 4] = [3, 7, 1, 0];
/// Steps that end fewer octaves from the start than this, and with the integrand fallen by fewer,
/// are a true staircase such as `floor(x)`.
const NEAREST_CANCELLATION: i32 = 20;
/// So is a tail whose last step is more than this fraction of the integral of `|f|`.
const FAINT_STEP: f64 = power_of_two(-20);
/// The least jitter that counts, as a fraction of the integrand.
const LEAST_JITTER: f64 = 1e-6;
/// What is cut off matters if its last rung is this fraction of the error allowed.
const MATTERS: f64 = power_of_two(-12);

impl March<'_, '_> {
    /// Whether the arithmetic of the integrand breaks down between two rungs, rather than the
    /// integrand dying away. If so, the wall is moved there.
    pub(super) fn finds_wall(&mut self, before: Rung, after: Rung) -> Result<bool, Status> {
        let has_failed = |rung: &Rung| rung.g == UNUSABLE || !rung.sample.f.is_normal();
        let least = MATTERS * self.allowed(0.0);
        let overflows = after.g == UNUSABLE;
        if !(overflows || (has_failed(&after) && before.g.abs() > least)) {
            return Ok(false);
        }
        let (mut good, mut bad) = (before, after.depth);
        while bad - good.depth > 1 && (overflows || good.g.abs() > least) {
            let middle = self.rung(good.depth.midpoint(bad))?;
            if has_failed(&middle) { bad = middle.depth } else { good = middle }
        }
        let matters = good.g.abs() > least;
        if matters && self.is_cancelling(good)? {
            // A third of the way back, five digits are left for a fit.
            self.wall = (good.depth - good.depth / 3).max(RUNGS as i32 - 1).min(good.depth);
        } else if overflows || (matters && self.outward && self.is_overflow(good)?) {
            self.wall = good.depth;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Cancellation jitters before it leaves nothing, and a true cut-off does not.
    fn is_cancelling(&mut self, last_good: Rung) -> Result<bool, Status> {
        let size = last_good.sample.f.abs();
        let has_fallen = exponent(size) + NEAREST_CANCELLATION <= exponent(self.first_size)
            || last_good.g.abs() <= FAINT_STEP * self.goal.magnitude();
        if last_good.depth < NEAREST_CANCELLATION && !(self.outward && has_fallen) {
            return Ok(false);
        }
        for octaves in JITTER_OCTAVES {
            let offset =
                self.offset((last_good.depth - octaves).max(if self.outward { 0 } else { 1 }));
            if noise::is_erratic(self.sampler, self.anchor, offset, LEAST_JITTER * size)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether a tail that drops to zero after this rung does so through an overflow inside it.
    fn is_overflow(&mut self, last_good: Rung) -> Result<bool, Status> {
        let place = exponent(last_good.distance);
        // A tail that is truly dying has begun to fall an octave before.
        if place < NEAR || last_good.g.abs() < self.rung(last_good.depth - 1)?.g.abs() / 4.0 {
            return Ok(false);
        }
        let is_underflow = exponent(last_good.sample.f) < f64::MIN_EXP + NEAR;
        Ok(place >= FAR || is_underflow || self.rung(self.wall)?.g == UNUSABLE)
    }
}
