//! The variable in which a wave runs off to infinity, and what a few samples there show of it.

use super::LONG;
use crate::Status;
use crate::reliable::model::differences::second_differences;
use crate::reliable::model::float::{capped_ratio, larger, largest, power_of_two, smaller, ulp};
use crate::reliable::model::sampler::{Sampler, UNUSABLE};
use core::array::from_fn;

/// Samples are taken this many at a time.
pub(super) const BATCH: usize = 12;
/// Distances stay between this and its inverse, and samples below its cube, so no product overflows.
pub(super) const VAST: f64 = power_of_two(128);
/// A station's samples spread over this fraction of its distance, across which a power is level.
const STRETCH: f64 = 1.0 / 32.0;
/// The first step for a slope, as a fraction of the distance. Single precision still shows it.
const FIRST_STEP: f64 = power_of_two(-18);
/// A step is too long for a slope if the integrand changes by more than this part of its swing.
const RESOLVED: f64 = 1.0 / 8.0;
/// A change below this fraction of the integrand is its rounding.
const ROUNDING: f64 = 4.0 * f64::EPSILON;
/// A step of fewer doubles than this shows rounding, and no slope.
const FEWEST_DOUBLES: f64 = 64.0;

/// A sequence that spreads evenly between zero and one, and never repeats.
pub(super) fn spread(k: usize) -> f64 {
    const GOLDEN_RATIO: f64 = 0.618_033_988_749_895;
    let multiple = k as f64 * GOLDEN_RATIO;
    multiple - libm::floor(multiple)
}

/// `x = origin + direction * y` towards infinity, or `origin + direction / y` towards the origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Course {
    pub(crate) origin: f64,
    pub(crate) direction: f64,
    pub(crate) is_inverse: bool,
}

impl Course {
    pub(crate) fn x(&self, y: f64) -> f64 {
        self.origin + self.direction * if self.is_inverse { 1.0 / y } else { y }
    }

    /// The change of `y` from one double in `x` to the next.
    pub(super) fn spacing(&self, y: f64) -> f64 {
        ulp(self.x(y), self.x(y) - self.origin) * if self.is_inverse { y * y } else { 1.0 }
    }

    fn can_step(&self, y: f64, step: f64) -> bool {
        (1.0 / VAST..VAST).contains(&y) && step > FEWEST_DOUBLES * self.spacing(y)
    }

    /// Fills `g` with the integrand in `y`, and tells whether all of it is usable.
    pub(crate) fn fill(
        &self,
        sampler: &mut Sampler,
        y: &[f64],
        g: &mut [f64],
    ) -> Result<bool, Status> {
        for (y, g) in y.chunks(BATCH).zip(g.chunks_mut(BATCH)) {
            let mut x = [0.0; BATCH];
            x.iter_mut().zip(y).for_each(|(x, &y)| *x = self.x(y));
            if x[..y.len()].contains(&self.origin) {
                g.fill(UNUSABLE);
                continue;
            }
            sampler.fill(&x[..y.len()], g)?;
            for (g, &y) in g.iter_mut().zip(y) {
                let usable = if g.abs() < VAST * VAST * VAST { *g } else { UNUSABLE };
                *g = usable / if self.is_inverse { y * y } else { 1.0 };
            }
        }
        Ok(!g.contains(&UNUSABLE))
    }

    /// The frequency of a long wave that is too faint beside its mean to show in a station's slopes,
    /// if it has turned through one to about sixteen times [`LONG`] and goes on.
    pub(super) fn ripple(&self, sampler: &mut Sampler, y: f64) -> Result<Option<f64>, Status> {
        /// A shorter step must give the same phase to this fraction, which noise does not.
        const AGREEMENT: f64 = 0.1;
        let Some(phase) = self.phase_by_curvature(sampler, y, 16.0 * LONG)? else {
            return Ok(None);
        };
        let again = self.phase_by_curvature(sampler, y, 1.7 * phase)?;
        let is_steady = again.is_some_and(|again| (again - phase).abs() < AGREEMENT * phase);
        let goes_on = is_steady
            && self
                .phase_by_curvature(sampler, 2.0 * y, 4.0 * phase)?
                .is_some_and(|far| far > phase);
        Ok(goes_on.then_some(phase / y))
    }

    /// The radians in the distance `y`, from differences of orders four and two over this many steps.
    fn phase_by_curvature(
        &self,
        sampler: &mut Sampler,
        y: f64,
        steps: f64,
    ) -> Result<Option<f64>, Status> {
        /// Noise shows more radians in a step than this.
        const MOST_RADIANS: f64 = 1.1;
        let (places, mut g): ([f64; 6], _) = (from_fn(|k| y + y / steps * k as f64), [0.0; 6]);
        if !self.can_step(y, y / steps) || !self.fill(sampler, &places, &mut g)? {
            return Ok(None);
        }
        let second: [f64; 4] = second_differences(&g);
        let fourth: [f64; 2] = second_differences(&second);
        let (k, bend) = largest(&second[1..3]);
        // An exponential's differences have one sign.
        let is_wave = (fourth[k] > 0.0) != (second[k + 1] > 0.0);
        let radians = libm::sqrt(capped_ratio(fourth[k], bend));
        Ok((is_wave && radians < MOST_RADIANS && radians * steps > LONG).then_some(radians * steps))
    }
}

/// One batch of a station's samples.
fn places(y: f64, batch: usize) -> [f64; BATCH] {
    from_fn(|k| y + y * STRETCH * libm::sqrt(spread(batch * BATCH + k)))
}

/// The extremes of the integrand and its slope over a short stretch at the distance `y`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Station {
    pub(super) y: f64,
    pub(super) size: f64,
    pub(super) slope: f64,
    swing: f64,
    /// Whether it both rises and falls.
    turns: bool,
    pub(super) step: f64,
}

impl Station {
    /// Takes `batches` of close pairs, no farther apart than `longest`. `None`
    /// if a sample is unusable, or if no step shows a slope, as in noise.
    pub(super) fn take(
        sampler: &mut Sampler,
        course: Course,
        y: f64,
        batches: usize,
        longest: f64,
    ) -> Result<Option<Self>, Status> {
        let mut step = smaller(FIRST_STEP * y, longest);
        while course.can_step(y, step) {
            let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
            let (mut rise, mut fall) = (0.0, 0.0);
            for batch in 0..batches {
                let here = places(y, batch);
                let (mut g, mut beside) = ([0.0; BATCH], [0.0; BATCH]);
                if !(course.fill(sampler, &here, &mut g)?
                    && course.fill(sampler, &here.map(|y| y + step), &mut beside)?)
                {
                    return Ok(None);
                }
                for (g, beside) in g.into_iter().zip(beside) {
                    (least, most) = (smaller(least, g), larger(most, g));
                    (rise, fall) = (larger(rise, beside - g), larger(fall, g - beside));
                }
            }
            let (size, swing, change) = (larger(most, -least), most - least, larger(rise, fall));
            let turns = smaller(rise, fall) > change / 16.0;
            if change <= RESOLVED * swing || change <= ROUNDING * size {
                return Ok(Some(Self { y, size, slope: change / step, swing, turns, step }));
            }
            step /= 32.0;
        }
        Ok(None)
    }

    /// A later station of which only the size is measured, for half the samples.
    pub(super) fn resized(
        self,
        sampler: &mut Sampler,
        course: Course,
        y: f64,
        batches: usize,
    ) -> Result<Option<Self>, Status> {
        let (mut size, mut g) = (0.0, [0.0; BATCH]);
        for batch in 0..batches {
            if !(course.can_step(y, self.step)
                && course.fill(sampler, &places(y, batch), &mut g)?)
            {
                return Ok(None);
            }
            size = larger(size, largest(&g).1);
        }
        Ok(Some(Self { y, size, ..self }))
    }

    /// Whether this is a long wave. Noise has a slope too, but another at a shorter step, and the
    /// sawtooth of a rounding error only rises or only falls.
    pub(super) fn is_long_wave(
        &self,
        sampler: &mut Sampler,
        course: Course,
    ) -> Result<bool, Status> {
        if self.phase() < LONG || !self.turns {
            return Ok(false);
        }
        let finer = Self::take(sampler, course, self.y, 1, self.step / 16.0)?;
        Ok(finer.is_some_and(|finer| {
            finer.turns && (0.5..2.0).contains(&capped_ratio(finer.slope, self.slope))
        }))
    }

    /// Whether any wave here is faint beside the mean.
    pub(super) fn is_mostly_mean(&self) -> bool {
        self.swing < self.size / 2.0
    }

    /// The radians that a wave of this slope turns through in the distance `y`. A curve that does
    /// not oscillate gives `2 / STRETCH`, or 64.
    pub(super) fn phase(&self) -> f64 {
        let is_rounding = self.slope * self.step <= ROUNDING * self.size;
        if is_rounding { 0.0 } else { capped_ratio(2.0 * self.slope * self.y, self.swing) }
    }

    /// What the integral would change by if the wave stopped here: its size over its frequency.
    pub(super) fn lobe(&self) -> f64 {
        self.size * smaller(capped_ratio(self.size, self.slope), self.y)
    }
}
