//! The steps of a march, and the ways in which it ends while doubles remain.

use super::power_law::Remainder;
use super::{Arrival, Beyond, March, Rung};
use crate::Status;
use crate::reliable::float::{capped_product, capped_ratio, exponent, power_of_two};
use crate::reliable::piece::WIDEST_CURVE;
use crate::reliable::sampler::{Sample, UNUSABLE};
use core::f64::consts::LN_2;

/// The shortest step, in octaves.
const SHORTEST_STEP: i32 = 2;
/// The factor between the remainder that the last rate of decay gives and the error claimed.
const SAFETY: f64 = 4.0;
/// A bounded integrand's share halves with the distance, which is a rate of 1.
const BOUNDED_RATE: f64 = 0.9;
/// A peak's top is known if the edge was sampled this many times nearer than its half-height.
const WELL_BEYOND: f64 = 1024.0;
/// A peak fewer octaves narrower than its piece than this is no reason for a change of variable.
const NARROW_OCTAVES: i32 = 3;
/// This many octaves inside its half-height, a peak is within a sixteenth of its top.
const SUMMIT_OCTAVES: i32 = 6;
/// The integrand must be negligible at this many rungs in a row, since one may sit on a zero.
const CALM_RUNGS: u32 = 3;
/// An integrand that fails within this many octaves has a gap in its domain, not an overflow.
const NEAREST_WALL: i32 = 24;
/// A tail that falls faster than this power of the distance has died.
const STEEPEST_POWER: f64 = 12.0;
/// Nor is it a power law if its rate changes by this fraction from one step to the next.
const STEADY: f64 = 0.02;

/// A run of rungs beyond which too little lies to matter.
#[derive(Clone, Copy)]
struct Calm {
    first: Rung,
    remainder: Remainder,
    rungs: u32,
    is_dead: bool,
}

impl March<'_, '_> {
    /// Steps from `last` towards `depth`. `None` on getting there, or on meeting a wall.
    pub(super) fn descend(
        &mut self,
        last: &mut Rung,
        depth: i32,
        may_stay: bool,
    ) -> Result<Option<Arrival>, Status> {
        let (mut step, mut calm) = (SHORTEST_STEP, None::<Calm>);
        let (mut last_rate, mut is_rising, mut is_climbing) = (None, false, !may_stay);
        while last.depth < depth && calm.is_none_or(|calm| calm.rungs < CALM_RUNGS) {
            let next = self.rung((last.depth + step).min(depth))?;
            if let (UNUSABLE, Some(calm)) = (next.g, &mut calm) {
                calm.is_dead = true;
                break;
            } else if next.g == UNUSABLE && next.depth < NEAREST_WALL {
                return Ok(Some((Some(next), Beyond::Unknown)));
            } else if self.finds_wall(*last, next)? {
                return Ok(None);
            }
            is_climbing &= next.sample.f.abs() >= last.sample.f.abs();
            if is_climbing && let Some(core) = self.finds_peak(*last, next)? {
                return Ok(Some((None, Beyond::Peak(core))));
            }
            let (rate, allowed) = (decay_rate(*last, next), self.allowed(0.0));
            let is_steady = (rate - last_rate.unwrap_or(rate)).abs() <= STEADY * rate;
            let is_dead = next.g == 0.0 || rate > STEEPEST_POWER || !is_steady;
            last_rate = Some(rate);
            let begin = |first, remainder: Remainder| {
                (remainder.error <= allowed).then_some(Calm { first, remainder, rungs: 1, is_dead })
            };
            if may_stay && last.depth == 0 {
                calm = begin(*last, self.beyond(*last, next, rate));
            }
            let remainder = self.beyond(next, *last, rate);
            calm = match (calm, begin(next, remainder)) {
                (Some(calm), Some(_)) => Some(Calm {
                    remainder: Remainder {
                        error: calm.remainder.error.max(remainder.error),
                        ..calm.remainder
                    },
                    rungs: calm.rungs + 1,
                    is_dead: calm.is_dead || is_dead,
                    ..calm
                }),
                (_, fresh) => fresh,
            };
            let excess = capped_ratio(remainder.error.min(f64::MAX), allowed);
            step = if calm.is_some() { SHORTEST_STEP } else { next_step(next.depth, rate, excess) };
            if is_rising && rate > 0.0 {
                self.keep(*last);
            }
            is_rising = next.g.abs() > last.g.abs();
            *last = next;
        }
        calm.map(|calm| self.arrive(calm)).transpose()
    }

    /// What lies beyond `rung`, given a rung beside it and the rate of decay between them.
    pub(super) fn beyond(&self, rung: Rung, beside: Rung, rate: f64) -> Remainder {
        let size = rung.g.abs();
        let mut remainder =
            Remainder { value: 0.0, error: if size == 0.0 { 0.0 } else { f64::INFINITY } };
        if rate > 0.0 {
            let value = rung.g / rate.max(f64::EPSILON);
            remainder = Remainder { value, error: (SAFETY * value.abs()).max(size) };
        }
        // The sample at the edge tells whether the rest is tame, or hides a thin layer.
        let is_beyond =
            |edge: &Sample| edge.f != UNUSABLE && (edge.x - self.anchor).abs() < rung.distance;
        let Some(edge) = self.innermost.filter(is_beyond) else { return remainder };
        if size == 0.0 && edge.f != 0.0 {
            return Remainder { value: 0.0, error: f64::INFINITY };
        }
        let strays = |f: f64| capped_product(f - edge.f, rung.distance);
        let spread = strays(rung.sample.f).max(strays(beside.sample.f) / SAFETY);
        if (rate > BOUNDED_RATE || size == 0.0) && edge.f.abs() <= 2.0 * rung.sample.f.abs() {
            Remainder { value: rung.g, error: spread }
        } else {
            Remainder { error: remainder.error + spread, ..remainder }
        }
    }

    /// The core of a peak at the edge, if the integrand levels off between two rungs.
    fn finds_peak(&mut self, mut below: Rung, above: Rung) -> Result<Option<f64>, Status> {
        let Some(edge) = self.innermost.filter(|edge| edge.f != UNUSABLE) else { return Ok(None) };
        let is_high = |rung: &Rung| rung.sample.f.abs() > edge.f.abs() / 2.0;
        let is_well_beyond = (edge.x - self.anchor).abs() <= above.distance / WELL_BEYOND;
        if is_high(&below)
            || !is_high(&above)
            || !is_well_beyond
            || self.start.abs() > WIDEST_CURVE / 8.0
        {
            return Ok(None);
        }
        let mut top = above.depth;
        while top - below.depth > 2 {
            let middle = self.rung(below.depth.midpoint(top))?;
            if is_high(&middle) { top = middle.depth } else { below = middle }
        }
        // A weak singularity also stays within a factor of two for many octaves, but never levels off.
        let summit = self.rung((top + SUMMIT_OCTAVES).min(self.wall))?.sample.f;
        let is_level = summit != UNUSABLE && (summit - edge.f).abs() < edge.f.abs() / 16.0;
        Ok((is_level && top >= NARROW_OCTAVES).then(|| libm::scalbn(self.start.abs(), -top)))
    }

    fn arrive(&mut self, calm: Calm) -> Result<Arrival, Status> {
        /// Points a little past a rung, at no round ratio to it.
        const NEARBY: [f64; 2] = [1.013, 1.11];
        /// A zero seldom makes a rung this much smaller than those points.
        const RISING: f64 = 16.0;
        const UNBOUNDED: f64 = power_of_two(200);
        let Calm { first, mut remainder, .. } = calm;
        if !calm.is_dead {
            return Ok((Some(first), Beyond::Negligible(remainder)));
        }
        // In a steep fall the first rung alone sets the error, and it may sit on a zero.
        if self.outward {
            let x = NEARBY.map(|factor| factor * first.sample.x);
            let highest = self.sampler.fill(&x, &mut [0.0; NEARBY.len()])?;
            if highest != UNUSABLE {
                let nearby = capped_product(highest, first.distance);
                // Or a second feature rises there, and nothing bounds that.
                let doubt = if nearby / RISING > first.g.abs() { UNBOUNDED } else { 1.0 };
                remainder.error = remainder.error.max(capped_product(nearby, doubt));
            }
        }
        Ok((Some(first), Beyond::Dead(remainder)))
    }

    fn keep(&mut self, crest: Rung) {
        if let Some(free) = self.crests.iter_mut().find(|kept| kept.is_none()) {
            *free = Some(crest.sample);
        }
    }
}

/// Far enough to shrink the remainder by `excess`, without leaping much beyond what is known.
fn next_step(depth: i32, rate: f64, excess: f64) -> i32 {
    /// A rate this slow counts as none.
    const LEAST_RATE: f64 = 1e-3;
    if rate <= 0.0 {
        return (depth / 4).max(SHORTEST_STEP);
    }
    let needed = f64::from(exponent(excess) + 1) / rate.max(LEAST_RATE);
    (needed as i32).saturating_add(1).min(depth).max(SHORTEST_STEP)
}

/// The octaves by which the integrand shrinks per octave of depth.
pub(super) fn decay_rate(before: Rung, after: Rung) -> f64 {
    let fall = capped_ratio(before.g, after.g).max(f64::MIN_POSITIVE);
    libm::log(fall) / (LN_2 * f64::from(after.depth - before.depth))
}
