//! The principal value of `f(x) / (x - pole)`.
//!
//! A patch takes the pole, and the scalar call each side. If `f` is rough at the pole itself, the two
//! sides are folded onto each other there, so that the scalar call sees only their difference.

use super::Function;
use super::assembly::{Assembly, Part};
use super::patch::{self, Singularity, Weighing};
use super::saturating::{quotient, sum};
use crate::Status;
use crate::reliable::model::float::{exponent, is_finite, power_of_two, ulp};
use crate::reliable::model::integral::Integral;
use crate::reliable::model::report::Report;
use crate::reliable::model::sampler::Pointwise;
use crate::rules::moments;

/// A patch reaches this much less far above the pole than below, so that no node falls on it,
/// where `f` may be 0/0.
const LOPSIDED: f64 = 0.9;
/// A pole outside the range needs a patch only within this fraction of its width. Farther off,
/// the recurrence for the moments would also be unstable.
const NEARLY_INSIDE: f64 = power_of_two(-11);
/// Geometric sampling descends this many octaves below the distance to the nearer limit.
const OCTAVES: i32 = 52;
/// How far an error in a smooth `f` is magnified, apart from the logarithm of a lopsided range.
const SMOOTH_MASS: f64 = 4.0;
/// The same for a step, which may lie within a rounding error of the pole.
const STEP_MASS: f64 = 36.0;
/// Beside a patch of fewer doubles than this, the rounding of `x` costs digits. A fold is then
/// preferred, if it is so much wider that the patch would be this fraction of it.
const FEWEST_DOUBLES: f64 = power_of_two(32);
const FOLD_SAVING: f64 = power_of_two(-8);
/// What rounding `f` can hide in the difference of the two sides, relative to `f` at the pole.
const FOLD_ROUNDING: f64 = 8.0 * f64::EPSILON;

#[derive(Clone, Copy)]
struct Pole {
    at: f64,
    range: [f64; 2],
    /// A patch smaller than this would do worse than a fold.
    least_reach: f64,
}

impl Pole {
    fn is_inside(self) -> bool {
        self.range[0] < self.at && self.at < self.range[1]
    }

    /// The distance to the nearer limit.
    fn margin(self) -> f64 {
        let [below, above] = self.range.map(|limit| sum(limit, -self.at).abs());
        below.min(above)
    }

    fn divide(self, f: f64, x: f64) -> f64 {
        match sum(x, -self.at) {
            distance if is_finite(distance) => quotient(f, distance),
            _ => quotient(f, x / 2.0 - self.at / 2.0) / 2.0,
        }
    }
}

impl Singularity for Pole {
    fn point(&self) -> f64 {
        self.at.clamp(self.range[0], self.range[1])
    }

    fn depth(&self, width: f64) -> i32 {
        OCTAVES + (exponent(width) - exponent(self.margin())).max(0)
    }

    fn admits(&self, reach: f64) -> bool {
        reach >= self.least_reach && (self.is_inside() || self.margin() <= NEARLY_INSIDE * reach)
    }

    fn ends(&self, reach: f64) -> [f64; 2] {
        let [lower, upper] = self.range;
        // The patch goes all the way to a limit rather than leave a sliver before it.
        let toward = |limit: f64, step: f64| {
            let is_near = sum(limit, -self.point()).abs() < 1.5 * step.abs();
            if is_near { limit } else { self.point() + step }
        };
        [toward(lower, -reach), toward(upper, LOPSIDED * reach)]
    }

    fn weigh(&self, [lower, upper]: [f64; 2]) -> Weighing {
        let (below, above) = (self.at - lower, upper - self.at);
        let logarithm = match quotient(above, below).abs() {
            ratio if ratio.is_normal() => libm::log(ratio),
            _ => libm::log(above.abs()) - libm::log(below.abs()),
        };
        Weighing {
            scale: 1.0,
            moments: moments::cauchy((below - above) / (upper - lower), logarithm),
            mass: SMOOTH_MASS + logarithm.abs(),
            leverage: STEP_MASS + logarithm.abs(),
        }
    }
}

pub(super) fn integrate(assembly: &mut Assembly, f: Function, pole: f64) -> Result<(), Status> {
    let mut pole = Pole { at: pole, range: assembly.range, least_reach: 0.0 };
    if pole.is_inside() {
        let folded = (Fold::new(assembly, pole).far - pole.at).abs();
        pole.least_reach = (FOLD_SAVING * folded).min(FEWEST_DOUBLES * ulp(pole.at, 0.0));
    }
    let is_break_point = assembly.points().contains(&pole.at);
    let patch = if is_break_point { None } else { patch::cover(assembly, f, &pole)? };
    let fold = (patch.is_none() && pole.is_inside()).then(|| Fold::new(assembly, pole));

    let [lower, upper] = pole.range;
    let [below, above] = patch.or(fold.map(Fold::ends)).unwrap_or([pole.point(); 2]);
    let mut weighted = |x| pole.divide(f(x), x);
    for [from, limit] in [[below, lower], [above, upper]] {
        let from = patch::leave(assembly, &mut weighted, pole.at, [from, limit])?;
        assembly.integrate(&mut weighted, [from.min(limit), from.max(limit)])?;
    }
    fold.map_or(Ok(()), |fold| fold.integrate(assembly, f))
}

/// The stretch from the pole to `far`, and its mirror image. It points away from zero, so that
/// the image of each double is a double.
#[derive(Clone, Copy)]
struct Fold {
    pole: Pole,
    far: f64,
}

impl Fold {
    fn new(assembly: &Assembly, pole: Pole) -> Self {
        // The image must stay clear of zero, where `f` may have detail finer than its doubles.
        let to_zero = if pole.at == 0.0 { f64::INFINITY } else { pole.at.abs() };
        let reach = patch::first_reach(assembly, pole.at).min(pole.margin().min(to_zero) / 4.0);
        Self { pole, far: pole.at + reach.copysign(pole.at) }
    }

    fn mirror(self, x: f64) -> f64 {
        self.pole.at - (x - self.pole.at)
    }

    fn ends(self) -> [f64; 2] {
        let image = self.mirror(self.far);
        [image.min(self.far), image.max(self.far)]
    }

    fn integrate(self, assembly: &mut Assembly, f: Function) -> Result<(), Status> {
        let pole = self.pole.at;
        if self.far == pole {
            let obstacle = Some(Status::Roundoff);
            let unseen = Part { integral: Integral::UNKNOWN, obstacle, ..Part::default() };
            return assembly.enter(Part { trouble: Some(pole), ..unseen });
        }
        let (mut nearest, mut size) = (f64::INFINITY, 0.0);
        let difference = |x: f64| {
            let (here, there) = (f(x), f(self.mirror(x)));
            if (x - pole).abs() < nearest && is_finite(here) {
                (nearest, size) = ((x - pole).abs(), here.abs());
            }
            self.pole.divide(sum(here, -there), x)
        };
        let range = [pole.min(self.far), pole.max(self.far)];
        let report = assembly.delegate(range, |mut part| {
            part.budget /= 2;
            part.run_unchecked(&mut Pointwise(difference), range[0], range[1])
        });
        assembly.spend(2 * report.evaluations, report.skipped);
        assembly.enter(Report { error: sum(report.error, FOLD_ROUNDING * size), ..report }.into())
    }
}
