//! Finds the knots of a table, one after another.
//!
//! A polynomial through the last samples predicts the next, until a knot at `xi` intervenes. Past
//! it the integrand departs from the polynomial as `J (x - xi)^k`, where `k` is 1 for a linear table,
//! 2 for Akima's and 3 for a spline. So the `k`th root of the departure is a line, and the secant
//! method finds `xi` in two or three samples. A jump is bisected. This is the subcell resolution of
//! A. Harten, "ENO schemes with subcell resolution", J. Comput. Phys. 83 (1989), made adaptive.

mod extrapolant;
mod lattice;
mod straddle;
#[cfg(test)]
mod tests;

use crate::Status;
use crate::reliable::model::float::{capped_ratio, larger, power_of_two, ulp};
use crate::reliable::model::sampler::{Sampler, UNUSABLE};
use extrapolant::Extrapolant;
use lattice::Lattice;
use straddle::{Knot, Straddle};

/// The first step as a fraction of a cell, so that a short cell still holds the five samples that
/// reveal a cubic. Its square is the fraction of the stretch, while no cell has been seen.
const FIRST_STEP: f64 = power_of_two(-7);
/// With no knot in this many steps, the stretch is left to panels.
const MOST_STEPS: usize = 40;
/// The step halves if a prediction is uncertain by this fraction of the roughness, and doubles if
/// by less than its square.
const UNCERTAIN: f64 = 1.0 / 64.0;

/// How closely to look.
#[derive(Clone, Copy)]
pub(crate) struct Precision {
    /// A departure below this does not matter.
    pub(crate) negligible: f64,
    /// The size of the roughness that knots are to explain.
    pub(crate) roughness: f64,
    /// The fraction of a cell within which a jump must be found.
    pub(crate) inset: f64,
}

/// What the knots so far say about the next.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Knots {
    /// A running mean and a running minimum of the cells' widths. Zero until one has been seen.
    pub(crate) mean_width: f64,
    least_width: f64,
    lattice: Lattice,
    last: Knot,
}

impl Knots {
    /// The order of the derivative that jumped at the last knot.
    pub(crate) fn order(&self) -> u8 {
        self.last.power
    }

    /// The next knot to the right of `x`, if they are evenly spaced.
    pub(crate) fn predict(&self, x: f64) -> Option<f64> {
        self.lattice.after(x)
    }

    /// Searches for the first knot between two points, the first of which may be one itself.
    pub(crate) fn find(
        &mut self,
        sampler: &mut Sampler,
        [from, to]: [f64; 2],
        is_from_knot: bool,
        precision: Precision,
    ) -> Result<Option<f64>, Status> {
        let Some(straddle) = self.walk(sampler, from, to, precision)? else { return Ok(None) };
        let Some(knot) = straddle.close(sampler, self.last.power, precision.inset)? else {
            return Ok(None);
        };
        self.lattice = self.lattice.with(&knot, is_from_knot.then_some(from));
        self.last = knot;
        if is_from_knot {
            let width = knot.x - from;
            let [mean, least] = if self.mean_width > 0.0 {
                [self.mean_width, self.least_width]
            } else {
                [width; 2]
            };
            self.mean_width = 0.75 * mean + 0.25 * width;
            self.least_width = width.min(least + least.min(width) / 4.0).max(mean / 16.0);
        }
        Ok(Some(knot.x))
    }

    /// Steps to the right until a sample departs from the prediction.
    fn walk(
        &self,
        sampler: &mut Sampler,
        from: f64,
        to: f64,
        precision: Precision,
    ) -> Result<Option<Straddle>, Status> {
        let (first_step, longest_step) = if self.mean_width > 0.0 {
            // Where a table's entries are rounded, many cells may share one line, and then two leave
            // it and come back. No step may be long enough to pass over those.
            (
                FIRST_STEP * self.mean_width.min(to - from),
                1.5 * self.least_width.min(self.mean_width / 3.0),
            )
        } else {
            (FIRST_STEP * FIRST_STEP / 8.0 * (to - from), to - from)
        };
        // The last knot must not be found again.
        let mut step =
            larger(first_step, ulp(from, from)).max(self.last.slack.min(longest_step / 8.0));
        if step >= to - from {
            return Ok(None);
        }
        let first = sampler.at((from + step).min(to))?;
        if first.f == UNUSABLE {
            return Ok(None);
        }
        let curve = Extrapolant::new(first, step, precision.roughness);
        let mut straddle = Straddle::new(curve, from, first.x, precision.negligible);
        for _ in 0..MOST_STEPS {
            let last = straddle.before;
            let sample = sampler.at((last + step.min(to - last)).min(to))?;
            let expected = straddle.curve.predict(sample.x);
            let doubt = capped_ratio(expected.truncation, precision.roughness);
            if sample.f == UNUSABLE || (straddle.curve.is_full() && doubt > 4.0) {
                break;
            }
            if !straddle.add(sample, &expected) {
                return Ok(Some(straddle));
            }
            if to - sample.x <= ulp(to, to) {
                break;
            }
            straddle.curve.push(sample);
            if !straddle.curve.is_full() || doubt < UNCERTAIN * UNCERTAIN {
                step = (2.0 * step.min((sample.x - from) / 2.0)).min(longest_step).max(step);
            } else if doubt > UNCERTAIN {
                step /= 2.0;
            }
        }
        Ok(None)
    }
}
