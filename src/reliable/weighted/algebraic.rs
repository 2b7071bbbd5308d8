//! Powers and logarithms of the distances from the limits.
//!
//! A patch takes each singular end, and the scalar call the rest. If `f` is itself rough at an end, the
//! engine takes that too.

use super::Function;
use super::assembly::Assembly;
use super::patch::{self, Singularity, Weighing};
use super::saturating::{power, product, quotient, sum};
use crate::Status;
use crate::reliable::model::float::{exponent, is_finite};
use crate::rules::moments::AlgebraicMoments;
use core::array::from_fn;

/// From this exponent on, the weight is smooth enough for the scalar call.
const SMOOTH_EXPONENT: f64 = 6.0;
/// Geometric sampling descends until the weight beyond it has fallen by this many octaves.
const NEGLIGIBLE_OCTAVES: f64 = 52.0;
/// A patch sees `f` over this many octaves of distance, or nearly.
const OCTAVES_SEEN: f64 = 24.0;
/// No two doubles are more octaves apart.
const ALL_OCTAVES: f64 = 2100.0;

/// The factor of the weight that belongs to one limit.
#[derive(Clone, Copy)]
pub(super) struct End {
    limit: f64,
    exponent: f64,
    has_log: bool,
}

impl End {
    pub(super) fn new(limit: f64, exponent: f64, has_log: bool) -> Self {
        Self { limit, exponent, has_log }
    }

    pub(super) fn check(self) -> Result<(), Status> {
        if !is_finite(self.exponent) || self.exponent.total_cmp(&-1.0).is_le() {
            Err(Status::InvalidWeight)
        } else if !is_finite(self.limit) && (self.has_log || self.exponent != 0.0) {
            Err(Status::InvalidLimits)
        } else {
            Ok(())
        }
    }

    fn is_singular(self) -> bool {
        self.exponent < SMOOTH_EXPONENT
            && (self.has_log || self.exponent != libm::trunc(self.exponent))
    }

    /// `f` times this factor at `x`. Near the limit, the distance is exact.
    fn apply(self, f: f64, x: f64) -> f64 {
        let distance = sum(x, -self.limit).abs();
        let f = product(f, power(distance, self.exponent));
        if self.has_log { product(f, self.log_distance(x)) } else { f }
    }

    /// `ln |x - limit|`. Near a distance of 1 the rounding of the difference would be all of it, and
    /// would pass for cancellation in `f`, so what was rounded off is put back.
    fn log_distance(self, x: f64) -> f64 {
        let difference = sum(x, -self.limit);
        let logarithm = libm::log(difference.abs());
        if !(-1..=0).contains(&exponent(difference)) {
            return logarithm;
        }
        let [large, small] =
            if x.abs() > self.limit.abs() { [x, -self.limit] } else { [-self.limit, x] };
        logarithm + quotient(sum(sum(large, -difference), small), difference)
    }
}

/// An end, and the direction in which the range lies from it.
struct Approach(End, f64);

impl Singularity for Approach {
    fn point(&self) -> f64 {
        self.0.limit
    }

    fn depth(&self, _: f64) -> i32 {
        (NEGLIGIBLE_OCTAVES / (1.0 + self.0.exponent)).min(ALL_OCTAVES) as i32
    }

    fn ends(&self, reach: f64) -> [f64; 2] {
        let (near, far) = (self.0.limit, self.0.limit + self.1 * reach);
        [near.min(far), near.max(far)]
    }

    fn weigh(&self, [lower, upper]: [f64; 2]) -> Weighing {
        let (End { exponent, has_log, .. }, width) = (self.0, upper - lower);
        let AlgebraicMoments { power: plain, logarithmic } =
            AlgebraicMoments::at_ends([exponent; 2])[usize::from(self.1 < 0.0)];
        let (of_plain, of_log) = if has_log { (libm::log(width), 1.0) } else { (1.0, 0.0) };
        let mass = of_plain.abs() * plain[0] - of_log * logarithmic[0];
        Weighing {
            // Adding one to the exponent would round it.
            scale: product(power(width / 2.0, exponent), width / 2.0),
            moments: from_fn(|k| of_plain * plain[k] + of_log * logarithmic[k]),
            mass,
            // A drift that is faint over the octaves seen goes on over those that are not.
            leverage: mass * (1.0 / (1.0 + exponent) / OCTAVES_SEEN).max(1.0),
        }
    }
}

/// `ends` holds the lower end first.
pub(super) fn integrate(
    assembly: &mut Assembly,
    f: Function,
    ends: [End; 2],
) -> Result<(), Status> {
    let mut rest = assembly.range;
    for (side, inward) in [(0, 1.0), (1, -1.0)] {
        let (end, other) = (ends[side], ends[1 - side]);
        if end.is_singular()
            && let Some(patch) =
                patch::cover(assembly, &mut |x| other.apply(f(x), x), &Approach(end, inward))?
        {
            rest[side] = patch[1 - side];
        }
    }
    let mut weighted = |x| ends[1].apply(ends[0].apply(f(x), x), x);
    for side in [0, 1].into_iter().filter(|&side| ends[side].is_singular()) {
        let path = [rest[side], rest[1 - side]];
        rest[side] = patch::leave(assembly, &mut weighted, ends[side].limit, path)?;
    }
    assembly.integrate(&mut weighted, rest)
}
