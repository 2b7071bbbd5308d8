//! What the differences of a few evenly spaced samples say.

use crate::reliable::model::differences::second_differences;
use crate::reliable::model::float::{capped_product, capped_ratio, largest, smaller};
use crate::reliable::model::interval::Spot;
use crate::reliable::model::sampler::Sample;

/// At the top of a Lorentzian of width `w`, `w^2` is this times `f'' / f''''`.
pub(super) const LORENTZIAN: f64 = 12.0;
/// Halving the step shrinks a smooth function's fourth differences by nearly 16, and a kink's by
/// 5 at most.
const SMOOTH_FALL: f64 = 6.0;
/// Fourth differences below this fraction of the second are the noise on a parabola, and never fall.
const PARABOLA: f64 = 1e-6;
/// One cell holds a jump if it changes this much more than all the others together.
const JUMP: f64 = 8.0;
/// The second differences belong to the feature once the fourth is this large beside them.
const SHARP: f64 = 0.8;
/// Beside a lone outlier, the second differences rebound by half. This much counts as a spike.
const REBOUND: f64 = 0.3;
/// Past a threshold they rebound by at most this much; past a jump by all, and at a spike by more.
const THRESHOLD_REBOUND: f64 = 0.75;
/// Beside a kink or jump they fall below this fraction; beside a cusp they fall slowly.
const STRAIGHT: f64 = 1.0 / 64.0;
/// A difference of this fraction of the samples is not their rounding.
const CLEAR: f64 = 1024.0 * f64::EPSILON;

/// Evenly spaced samples.
#[derive(Clone, Copy)]
pub(super) struct Stencil<const N: usize> {
    pub(super) x: [f64; N],
    pub(super) f: [f64; N],
}

impl<const N: usize> Stencil<N> {
    pub(super) fn sample(&self, k: usize) -> Sample {
        Sample { x: self.x[k], f: self.f[k] }
    }
}

impl Stencil<5> {
    #[inline]
    pub(super) fn second_differences(&self) -> [f64; 3] {
        second_differences(&self.f)
    }

    #[inline]
    fn fourth_difference(&self) -> f64 {
        second_differences::<1>(&self.second_differences())[0].abs()
    }

    #[inline]
    pub(super) fn jump_cell(&self) -> Option<usize> {
        let changes: [f64; 4] = core::array::from_fn(|k| (self.f[k + 1] - self.f[k]).abs());
        let (cell, size) = largest(&changes);
        (size > JUMP * (changes.iter().sum::<f64>() - size)).then_some(cell)
    }

    #[inline]
    pub(super) fn is_sharp(&self) -> bool {
        self.fourth_difference() >= SHARP * largest(&self.second_differences()).1
    }

    /// Whether the middle sample stands out from both its neighbours, as no kink's or jump's does.
    pub(super) fn is_spike(&self) -> bool {
        let [left, middle, right] = self.second_differences();
        [left, right].iter().all(|side| -middle.signum() * side > REBOUND * middle.abs())
    }

    /// Whether one side is straight and the other bends back, as at the threshold of a square root.
    #[inline]
    pub(super) fn is_one_sided(&self) -> bool {
        let [left, middle, right] = self.second_differences();
        let (straight, bent) = if left.abs() < right.abs() { (left, right) } else { (right, left) };
        let least = STRAIGHT * middle.abs();
        straight.abs() < least
            && (least..THRESHOLD_REBOUND * middle.abs()).contains(&(-middle.signum() * bent))
    }

    /// The length over which the flanks of a kink level off, if it is the tip of a peak or a dip.
    pub(super) fn tip_core(&self) -> f64 {
        // The kink adds to two of the second differences, and the third is a flank's alone.
        let [left, middle, right] = self.second_differences();
        let sign = (left + middle + right).signum();
        let flank = smaller(sign * left, sign * right);
        let kink = sign * (left + middle + right) - 3.0 * flank;
        let turns = (self.f[1] > self.f[0]) != (self.f[4] > self.f[3]);
        // The flanks of a cusp bend as much as its tip does, at every scale.
        let is_tip = turns && (CLEAR * self.f[2].abs()..STRAIGHT * kink).contains(&-flank);
        let core = capped_product(capped_ratio(kink, flank), (self.x[4] - self.x[0]) / 8.0);
        if is_tip { core } else { f64::INFINITY }
    }

    pub(super) fn is_cusp(&self) -> bool {
        let [left, middle, right] = self.second_differences().map(f64::abs);
        left.min(right) > STRAIGHT * left.max(middle).max(right)
    }
}

impl Stencil<9> {
    /// Nine points within `bounds`, through the spot and two gaps to each side if there is room.
    pub(super) fn around(spot: &Spot, [least, most]: [f64; 2]) -> [f64; 9] {
        let mut step = (spot.gap() / 2.0).min((most - least) / 8.0);
        let (below, above) = (spot.x - least, most - spot.x);
        let (room, mut before) = (below.min(above), 4.0);
        let is_at_bound = room <= 4.0 * step;
        if is_at_bound {
            // End on the bound, in steps that still meet the spot.
            let steps = libm::ceil(capped_ratio(room, step)).min(4.0);
            step = if steps > 0.0 { room / steps.max(1.0) } else { step };
            before = if below < above { steps } else { 8.0 - steps };
        }
        let mut x: [f64; 9] =
            core::array::from_fn(|k| (spot.x + (k as f64 - before) * step).max(least).min(most));
        if is_at_bound {
            if below < above { x[0] = least } else { x[8] = most }
        }
        x
    }

    #[inline]
    fn fourth_differences(&self) -> [f64; 5] {
        second_differences(&second_differences::<7>(&self.f))
    }

    #[inline]
    pub(super) fn roughest_five(&self) -> Stencil<5> {
        let (from, _) = largest(&self.fourth_differences());
        Stencil {
            x: core::array::from_fn(|k| self.x[from + k]),
            f: core::array::from_fn(|k| self.f[from + k]),
        }
    }

    /// The centre, core and height of a smooth feature, if the fourth differences have fallen from those of
    /// the `coarse` stencil as its would.
    pub(super) fn as_smooth(&self, coarse: &Stencil<5>) -> Option<(Sample, f64, f64)> {
        let (at, fourth) = largest(&self.fourth_differences());
        let (_, second) = largest(&second_differences::<7>(&self.f));
        (SMOOTH_FALL * fourth <= coarse.fourth_difference() || fourth < PARABOLA * second).then(
            || {
                let steps = libm::sqrt(LORENTZIAN * capped_ratio(second, fourth)).max(1.0);
                (
                    self.sample(at + 2),
                    capped_product(steps, (self.x[8] - self.x[0]) / 8.0),
                    capped_product(capped_product(second, steps), steps) / 2.0,
                )
            },
        )
    }
}
