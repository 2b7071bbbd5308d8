//! Closes in on a knot, from samples on each side of it.

use super::extrapolant::{Extrapolant, Prediction};
use crate::Status;
use crate::reliable::model::float::{capped_product, capped_ratio, larger, power_of_two, ulp};
use crate::reliable::model::sampler::{Sample, Sampler, UNUSABLE};
use core::mem::replace;

/// A sample agrees with a prediction if it is within this many times its last term.
const AGREEMENT: f64 = 4.0;
/// Departures that grow by less than this fraction from one sample to the next are a jump.
const LEVEL: f64 = power_of_two(-10);

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Knot {
    pub(super) x: f64,
    /// Moving it this far would do no harm.
    pub(super) slack: f64,
    /// Past it, the integrand departs as this power of the distance. Zero for a jump.
    pub(super) power: u8,
}

pub(super) struct Straddle {
    pub(super) curve: Extrapolant,
    /// Where the cell begins.
    from: f64,
    /// The last point that agrees with the curve, and the margin within which it did.
    pub(super) before: f64,
    margin: f64,
    /// The nearest `count` samples that depart from it.
    past: [Sample; 3],
    count: usize,
    negligible: f64,
}

impl Straddle {
    pub(super) fn new(curve: Extrapolant, from: f64, before: f64, negligible: f64) -> Self {
        let past = [Sample { x: before, f: 0.0 }; 3];
        Self { curve, from, before, margin: 0.0, past, count: 0, negligible }
    }

    /// Puts a sample on its side of the knot, and tells whether that is the near side.
    pub(super) fn add(&mut self, sample: Sample, expected: &Prediction) -> bool {
        let margin = AGREEMENT * expected.truncation + expected.rounding + self.negligible;
        let agrees = (sample.f - expected.f).abs() <= margin;
        if agrees {
            (self.before, self.margin) = (sample.x, margin);
        } else {
            (self.past, self.count) =
                ([sample, self.past[0], self.past[1]], (self.count + 1).min(3));
        }
        agrees
    }

    /// The knot, which likely has the `power` of the last. A jump is found well within `inset`.
    pub(super) fn close(
        mut self,
        sampler: &mut Sampler,
        mut power: u8,
        inset: f64,
    ) -> Result<Option<Knot>, Status> {
        let mut last_guess = self.from;
        // Enough to bisect a jump down to neighbouring doubles.
        for _ in 0..u64::BITS {
            let (before, past) = (self.before, self.past[0].x);
            let jump = Knot {
                x: past,
                slack: larger(inset * (past - self.from), ulp(past, past)),
                power: 0,
            };
            let knot = self.secant(&mut power).unwrap_or(jump);
            if knot.power == 0
                && self.count == 3
                && self.bisect(sampler, inset * (past - self.from) / 8.0)?
            {
                return Ok(Some(Knot { x: self.past[0].x, ..jump }));
            }
            let x = if knot.power > 0 {
                let has_settled = (knot.x - replace(&mut last_guess, knot.x)).abs() <= knot.slack;
                self.next_point(&knot, has_settled)
            } else if past - before <= inset * (past - self.from) / 8.0 {
                past
            } else {
                // The secant needs a second sample past the knot.
                past - (past - before) / if self.count == 1 { 8.0 } else { 2.0 }
            };
            if !(before < x && x < past) {
                return Ok(Some(knot));
            }
            let sample = sampler.at(x)?;
            if sample.f == UNUSABLE {
                break;
            }
            // A curve that is good enough is left alone: samples close together would add noise.
            let expected = self.curve.predict(x);
            if self.add(sample, &expected)
                && expected.truncation > self.negligible + expected.rounding
            {
                self.curve.push(sample);
            }
        }
        Ok(None)
    }

    /// Bisects a jump down to `narrowest`, for as long as each sample has the value of one side.
    /// That is much faster than a prediction for each. Tells whether it got there.
    fn bisect(&mut self, sampler: &mut Sampler, narrowest: f64) -> Result<bool, Status> {
        let mut near = self.curve.predict(self.before).f;
        loop {
            let (width, far) = (self.past[0].x - self.before, self.past[0].f);
            let x = self.before + width / 2.0;
            if width <= narrowest || !(self.before < x && x < self.past[0].x) {
                return Ok(true);
            }
            let (sample, slack) = (sampler.at(x)?, (far - near).abs() / 16.0);
            if (sample.f - near).abs() < slack {
                (self.before, near) = (x, sample.f);
            } else if (sample.f - far).abs() < slack {
                self.past = [sample, self.past[0], self.past[1]];
            } else {
                return Ok(false);
            }
        }
    }

    /// Where to sample next, given a guess. It is a point already sampled if the guess will do.
    fn next_point(&self, knot: &Knot, has_settled: bool) -> f64 {
        let x = knot.x.max(self.before);
        let (behind, ahead) = (x - self.before, self.past[0].x - x);
        let is_sharp = self.curve.predict(x).truncation <= self.negligible || behind <= knot.slack;
        if !(has_settled && is_sharp) {
            // Close to the guess, on the side that is less sure.
            let nearness = if knot.power == 1 { 1.0 / 16.0 } else { 1.0 / 4.0 };
            return x + nearness * if is_sharp || ahead / 2.0 > behind { ahead } else { -behind };
        }
        // A step beside a kink moves the point where the two sides cross. That shows only in
        // samples so near that nothing between them could matter.
        let near = libm::sqrt(knot.slack) * libm::sqrt((x - self.from).abs());
        match knot.power {
            1 if ahead / 2.0 > near => x + near.min(ahead),
            1 if behind / 2.0 > near => x - near.min(behind),
            _ => self.before,
        }
    }

    /// Where the departures extrapolate to zero, unless they show a jump. With three of them, the
    /// power that fits best replaces `power`.
    fn secant(&self, power: &mut u8) -> Option<Knot> {
        if self.count < 2 {
            return None;
        }
        let departure = |k: usize| self.past[k].f - self.curve.predict(self.past[k].x).f;
        let (near, middle) = (departure(0), departure(1));
        let apart = |k: usize| self.past[k + 1].x - self.past[k].x;
        if distance_to_zero(near, middle, apart(0), 1) == f64::INFINITY {
            return None;
        }
        if self.count == 3 {
            let far = departure(2);
            let misfit = |power: &u8| {
                let first = distance_to_zero(near, middle, apart(0), *power).min(f64::MAX / 4.0);
                (distance_to_zero(middle, far, apart(1), *power) - first - apart(0)).abs()
            };
            *power = (1..=3).min_by(|one, other| misfit(one).total_cmp(&misfit(other)))?;
        }
        let power = (*power).max(1);
        let distance =
            distance_to_zero(near, middle, apart(0), power).min(self.past[0].x - self.from);
        let x = self.past[0].x - distance;
        let reach = |size: f64| distance * root(capped_ratio(size, near).min(1.0), power);
        let slack =
            larger(reach(self.negligible + self.curve.predict(x).rounding / 16.0), ulp(x, x));
        // The knot may lie before a sample that agreed, if the departure there was too small to see.
        (x > self.from && self.before - x <= reach(2.0 * self.margin)).then_some(Knot {
            x,
            slack,
            power,
        })
    }
}

/// How far before the first of two departures their roots extrapolate to zero. Infinite if they do
/// not grow.
fn distance_to_zero(first: f64, second: f64, apart: f64, power: u8) -> f64 {
    let ratio = root(capped_ratio(first, second).min(1.0), power);
    let distance = capped_product(apart, ratio / (1.0 - ratio).max(LEVEL));
    if first.signum() == second.signum() && ratio < 1.0 - LEVEL { distance } else { f64::INFINITY }
}

fn root(x: f64, power: u8) -> f64 {
    match power {
        1 => x,
        2 => libm::sqrt(x),
        _ => libm::cbrt(x),
    }
}
