//! A law fitted far from the wall, for integrands that are noise beside it.
//!
//! `1 / sqrt(p * p - x * x)` has a few correct digits within a thousand doubles of `p`, and none at
//! the last. Farther off it is a power times a smooth function, so the slope of its logarithm tends
//! to the exponent as a power series in the distance, and Richardson's method finds that limit
//! while the samples are still good. The samples nearer the wall must then agree with the law as
//! closely as their noise allows.

use super::power_law::Remainder;
use super::{Fit, March, Rung};
use crate::Status;
use crate::reliable::float::{capped_product, capped_ratio, power_of_two, spacing};
use crate::reliable::sampler::UNUSABLE;
use crate::reliable::search::noise;
use core::f64::consts::LN_2;

/// The most rungs, two octaves apart: the digits of a double, with a few to spare.
const MOST_RUNGS: usize = 26;
/// The terms of the series that are eliminated, and so the rungs that one estimate takes.
const ORDER: usize = 3;
const WINDOW: usize = ORDER + 2;
/// The factor between the scatter of neighbouring estimates and the error claimed.
const SAFETY: f64 = 3.0;
/// The slowest and fastest decay, per unit of `log(distance)`, for which a law is trusted.
const RATES: core::ops::Range<f64> = 0.01..20.0;
/// Within this many times the blur of the singularity's place, samples say nothing.
const BLURRED: f64 = 16.0;
/// A sample that misses the law by this fraction, beyond its noise, refutes it.
const REFUTING: f64 = 0.1;

/// `g = rung.g * (1 - bend) * exp(-rate * u)` from one rung on, but for a term that fades with the
/// distance and is `bend` at that rung.
#[derive(Clone, Copy)]
struct Law {
    at: usize,
    rate: f64,
    bend: f64,
    /// The relative error of the integral.
    doubt: f64,
}

impl March<'_, '_> {
    pub(super) fn fit_from_afar(&mut self) -> Result<Option<Fit>, Status> {
        let stride = if self.wall >= 2 * MOST_RUNGS as i32 / 3 { 2 } else { 1 };
        let count = ((self.wall / stride + 1) as usize).min(MOST_RUNGS);
        let depth = |k: usize| self.wall - (count - 1 - k) as i32 * stride;
        let depths: [i32; MOST_RUNGS] = core::array::from_fn(|k| depth(k.min(count - 1)));
        let mut rungs = [self.rung(depths[0])?; MOST_RUNGS];
        for k in 1..count {
            rungs[k] = self.rung(depths[k])?;
        }
        let sign = rungs[count - 1].g.signum();
        let is_tame = |rung: &Rung| (f64::MIN_POSITIVE..UNUSABLE).contains(&(sign * rung.g));
        let rungs = &rungs[..count];
        let rungs = &rungs[rungs.iter().rposition(|rung| !is_tame(rung)).map_or(0, |at| at + 1)..];

        let step = f64::from(stride) * LN_2;
        let Some(law) = best_law(rungs, stride) else { return Ok(None) };
        let first = rungs[law.at];
        let value = first.g * (1.0 - law.bend / (law.rate + 1.0)) / law.rate;
        let mut remainder = Remainder { value, error: law.doubt * value.abs() };
        let predict = |k: usize| {
            let u = (k - law.at) as f64 * step;
            first.g * (1.0 + law.bend * (libm::exp(-u) - 1.0)) * libm::exp(-law.rate * u)
        };

        let blur = self.blur_of_place(law.rate - 1.0)?;
        let spacing =
            if self.outward || self.anchor == 0.0 { 0.0 } else { spacing(self.anchor, self.start) };
        let last = rungs.iter().rposition(|rung| rung.distance >= BLURRED * blur.max(spacing));
        let Some(last) = last.filter(|&last| last > law.at) else { return Ok(None) };
        let mut shift = 0.0;
        if blur == 0.0 && spacing > 0.0 {
            // A clean integrand, like sin x at the double nearest pi, has its singularity a part of
            // a double away. Whether the caller means it there or at the limit, this covers both.
            let misfit = capped_ratio(rungs[last].g, predict(last)).min(2.0) - 1.0;
            shift = capped_ratio(misfit, law.rate - 1.0).min(1.0) * rungs[last].distance;
            if shift > spacing {
                return Ok(None);
            }
            let doubtful =
                predict(last) * libm::pow(shift / rungs[last].distance, law.rate) / law.rate;
            remainder.value -= doubtful / 2.0 * (misfit * (law.rate - 1.0)).signum();
            remainder.error += 0.6 * doubtful.abs();
        }
        for (k, rung) in rungs.iter().enumerate().take(last + 1).skip(law.at + 1) {
            let noise = (law.rate - 1.0).abs() * (1.1 * shift + blur) / rung.distance;
            let excess = ((rung.g - predict(k)).abs() - noise * rung.g.abs()).max(0.0);
            if excess > REFUTING * rung.g.abs() {
                return Ok(None);
            }
            remainder.error += excess * if k == last { step + 1.0 / law.rate } else { step };
        }
        Ok(Some((first, remainder)))
    }

    /// How far the integrand's rounding of its argument can move a singularity of this power: twice
    /// the quantum of that rounding, or zero if there is none.
    fn blur_of_place(&mut self, power: f64) -> Result<f64, Status> {
        /// Where to listen, and the steps to try, in doubles. Whole steps add no rounding of ours.
        const DISTANCE: f64 = power_of_two(14);
        const STEPS: [f64; 3] = [43.0, 29.0, 61.0];
        /// The largest fourth difference of a run is about this many quanta.
        const QUANTA: f64 = 5.0;
        let double = spacing(self.anchor, self.start).copysign(self.start);
        if self.outward || self.anchor == 0.0 || 2.0 * DISTANCE * double.abs() > self.start.abs() {
            return Ok(0.0);
        }
        let Some(here) = Some(self.sampler.at(self.anchor + DISTANCE * double)?)
            .filter(|here| here.f != UNUSABLE)
        else {
            return Ok(0.0);
        };
        for step in STEPS {
            let jitter = noise::jitter(self.sampler, here.x, step * double)?;
            if jitter > 0.0 {
                let doubles = capped_ratio(jitter, capped_product(power, here.f)).min(1.0)
                    * DISTANCE
                    / QUANTA;
                return Ok(2.0 * doubles.max(1.0) * double.abs());
            }
        }
        Ok(0.0)
    }
}

/// The law from the window of rungs where neither the series' later terms nor the noise dominate.
fn best_law(rungs: &[Rung], stride: i32) -> Option<Law> {
    let windows = rungs.len().checked_sub(WINDOW - 1)?;
    let (ratio, step) = (power_of_two(stride), f64::from(stride) * LN_2);
    let mut slopes = [0.0; MOST_RUNGS];
    for (slope, pair) in slopes.iter_mut().zip(rungs.windows(2)) {
        *slope = libm::log(capped_ratio(pair[0].g, pair[1].g).max(f64::MIN_POSITIVE)) / step;
    }
    let mut rates = slopes;
    for order in 1..=ORDER as i32 {
        let fall = power_of_two(order * stride);
        (0..MOST_RUNGS - 1)
            .for_each(|k| rates[k] = (fall * rates[k + 1] - rates[k]) / (fall - 1.0));
    }

    let law = |window: usize| {
        let (at, rate) = (window + WINDOW - 1, rates[window]);
        let (before, after) = (rate - rates[window - 1], rates[window + 1] - rate);
        // A steady drift, as from a logarithm, goes on for the whole length of the decay.
        let is_steady = (before - after).abs() < before.abs().max(after.abs()) / 2.0;
        let length = if is_steady { 1.0 + 1.0 / (rate.max(RATES.start) * step) } else { 1.0 };
        let scatter = length * before.abs().max(after.abs());
        let bend = (slopes[at - 1] - rate) * step / (ratio - 1.0);
        let earlier_bend = (slopes[at - 2] - rate) * step / (ratio - 1.0) / ratio;
        let doubt = scatter / rate.max(RATES.start) + (bend - earlier_bend).abs() + bend * bend;
        Law { at, rate, bend, doubt: SAFETY * doubt + 4.0 * f64::EPSILON }
    };
    let laws = (1..windows.saturating_sub(1))
        .map(law)
        .filter(|law| RATES.contains(&law.rate) && law.doubt < REFUTING);
    let error = |law: &Law| law.doubt * rungs[law.at].g.abs();
    laws.min_by(|one, other| error(one).total_cmp(&error(other)))
}
