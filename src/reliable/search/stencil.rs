//! What the differences of a few evenly spaced samples say.

use super::zoom::{BreakKind, Feature};
use crate::reliable::float::{capped_product, capped_ratio};
use crate::reliable::sampler::Sample;

/// Halving the step shrinks a smooth function's fourth differences by nearly 16, and a kink's by
/// 5 at most.
const SMOOTH_FALL: f64 = 6.0;
/// One cell holds a jump if it changes this much more than all the others together.
const JUMP: f64 = 8.0;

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
    pub(super) fn second_differences(&self) -> [f64; 3] {
        second_differences(&self.f)
    }

    pub(super) fn jump_cell(&self) -> Option<usize> {
        let changes: [f64; 4] = core::array::from_fn(|k| (self.f[k + 1] - self.f[k]).abs());
        let (cell, size) = largest(&changes);
        (size > JUMP * (changes.iter().sum::<f64>() - size)).then_some(cell)
    }

    pub(super) fn as_break(&self, error: f64) -> Feature {
        /// Beside a kink or jump the second differences vanish; beside a cusp they fall slowly.
        const STRAIGHT: f64 = 1.0 / 64.0;
        /// A singularity holds more between the samples than a kink does.
        const CUSP_SAFETY: f64 = 8.0;
        let [left, middle, right] = self.second_differences().map(f64::abs);
        let smooth_sides = left.min(right) <= STRAIGHT * left.max(middle).max(right);
        let (kind, error) = if smooth_sides {
            (BreakKind::Kink, error)
        } else {
            (BreakKind::Cusp, CUSP_SAFETY * error)
        };
        Feature::Break { bracket: [self.sample(0), self.sample(4)], error, kind }
    }
}

impl Stencil<9> {
    fn fourth_differences(&self) -> [f64; 5] {
        second_differences(&second_differences::<7>(&self.f))
    }

    pub(super) fn roughest_five(&self) -> Stencil<5> {
        let (from, _) = largest(&self.fourth_differences());
        Stencil {
            x: core::array::from_fn(|k| self.x[from + k]),
            f: core::array::from_fn(|k| self.f[from + k]),
        }
    }

    /// The smooth feature, if the fourth differences have fallen from `before` as its would.
    pub(super) fn as_smooth(&self, before: f64) -> Option<Feature> {
        /// At the top of a Lorentzian of width `w`, `f'' / f'''' = w^2 / 12`.
        const LORENTZIAN: f64 = 12.0;
        let (at, fourth) = largest(&self.fourth_differences());
        let (_, second) = largest(&second_differences::<7>(&self.f));
        (SMOOTH_FALL * fourth <= before).then(|| {
            let steps = libm::sqrt(LORENTZIAN * capped_ratio(second, fourth)).max(1.0);
            let core = capped_product(steps, (self.x[8] - self.x[0]) / 8.0);
            Feature::Smooth { centre: self.sample(at + 2), core }
        })
    }
}

#[inline]
pub(super) fn second_differences<const N: usize>(f: &[f64]) -> [f64; N] {
    core::array::from_fn(|k| (f[k] - f[k + 1]) + (f[k + 2] - f[k + 1]))
}

/// The place and size of the largest absolute value.
#[inline]
pub(super) fn largest<const N: usize>(values: &[f64; N]) -> (usize, f64) {
    let size =
        values.iter().fold(0.0, |size, value| if value.abs() > size { value.abs() } else { size });
    let mut at = 0;
    for k in (0..N).rev() {
        at = core::hint::select_unpredictable(values[k].abs() == size, k, at);
    }
    (at, size)
}

/// Whether the middle sample stands out from both its neighbours, as no kink's or jump's does.
pub(super) fn is_spike(second: &[f64; 3]) -> bool {
    /// A lone outlier gives 1/2.
    const REBOUND: f64 = 0.3;
    let least = REBOUND * second[1].abs();
    [second[0], second[2]].iter().all(|side| -second[1].signum() * side > least)
}
