//! A polynomial that stands in for `f` around the point at which a weight is singular.
//!
//! Such a weight gives each octave of distance nearly the same say, down to distances that the
//! doubles cannot express. So the polynomial is checked by geometric sampling, and the
//! patch shrinks until `f` is smooth all over it.

use super::Function;
use super::assembly::{Assembly, Part};
use super::saturating::{product, sum};
use crate::Status;
use crate::reliable::model::float::{is_finite, power_of_two, spacing, ulp};
use crate::reliable::model::integral::Integral;
use crate::rules::chebyshev::evaluate;
use crate::rules::moments::{Moments, Series, TERMS};
use crate::rules::trigonometry::sin;
use core::array::from_fn;
use core::f64::consts::PI;

const DEGREE: usize = TERMS - 1;
/// The first patch reaches over this fraction of the range at most. Its samples then lie closer
/// than the scalar call's would, so it overlooks nothing that the scalar call would find.
const WIDEST: f64 = 1.0 / 8.0;
/// The reach of each attempt, in octaves below the first.
const ATTEMPTS: [i32; 6] = [0, 3, 7, 13, 21, 32];
/// Further attempts, for a weight that still holds much at these depths.
const DEEP_ATTEMPTS: [i32; 5] = [64, 128, 256, 512, 900];
/// A patch holds at least this many doubles, so that rounding moves its nodes only a little.
const FEWEST_DOUBLES: f64 = power_of_two(15);
/// The end nodes lie this fraction of the width inside.
const INSET: f64 = power_of_two(-60);
/// Each sweep gains a factor of 30 or more in moving the samples back to their exact nodes.
const SWEEPS: usize = 6;
/// The coefficients from this degree up measure what the polynomial misses.
const FIRST_OF_TAIL: usize = 17;
/// Rounding explains a roughness up to this fraction of the largest sample.
const ROUNDING: f64 = 4.0 * f64::EPSILON;
/// However loose the tolerance, a patch rougher than this may be the foot of a narrow feature.
const ROUGHEST: f64 = power_of_two(-30);
/// Leaving out an end sample must make a patch this much smoother.
const ROUGHEST_BLIND: f64 = power_of_two(-15);
/// Noise at the next node then reaches the end doubled, but the tail at an eighth of its size.
const EXTRAPOLATION: f64 = 8.0;
/// A misfit this many times the roughness of a patch is no chance.
const STRAY: f64 = 32.0;
/// Probes for jitter lie this fraction of their distance apart. A smooth misfit bends by a
/// millionth over that, yet cancellation rounds differently at each.
const JITTER_SPACING: f64 = 1.13e-3;
/// A hidden step shows in the tail with about a sixth of its height.
const STEP_PER_ROUGHNESS: f64 = 8.0;
/// Octaves between the first geometric samples. A Gaussian is felt over a wider span.
const STEP_OCTAVES: i32 = 4;
/// From this depth on, where a step that grows with the distance is lost in rounding, they spread.
const EVEN_OCTAVES: i32 = 40;
/// A ring reaches this many times farther than it starts: one panel then settles the weight.
const RING: f64 = 8.0;
/// From deeper than this, the scalar call's logarithmic panels cost far less than rings.
const DEEPEST_RING: f64 = power_of_two(-50);

/// What a weight needs of a patch.
pub(super) trait Singularity {
    fn point(&self) -> f64;
    /// The octaves below the patch's width, beyond which the weight holds nothing that matters.
    fn depth(&self, width: f64) -> i32;
    /// Whether a patch that reaches only this far is of use.
    fn admits(&self, _reach: f64) -> bool {
        true
    }
    fn ends(&self, reach: f64) -> [f64; 2];
    fn weigh(&self, ends: [f64; 2]) -> Weighing;
}

/// A weight over a patch. All but `scale` are in units of `scale`.
pub(super) struct Weighing {
    pub(super) scale: f64,
    pub(super) moments: Moments<f64>,
    /// The most that a smooth change of `f` by one can change the integral.
    pub(super) mass: f64,
    /// The same for a step.
    pub(super) leverage: f64,
}

/// How far the neighbourhood of `point` extends. Like the scalar call, it expects features near zero.
fn neighbourhood(assembly: &Assembly, point: f64) -> f64 {
    let [lower, upper] = assembly.range;
    let room = (f64::MAX - point.abs()).min(point.abs().max(1.0));
    (WIDEST * upper - WIDEST * lower).min(room / 4.0)
}

/// The reach of the first patch about `point`.
pub(super) fn first_reach(assembly: &Assembly, point: f64) -> f64 {
    /// The widest gap between the nodes is under this fraction of the reach.
    const GAP: f64 = 1.0 / 7.0;
    let resolved = product(assembly.resolution(), 1.0 / GAP);
    neighbourhood(assembly, point).min(assembly.clearance(point) / 4.0).min(resolved)
}

/// Integrates a product from `from` towards `limit` until it is out of the neighbourhood of the
/// singular `point`, and gives where that is. It goes in rings, to spare the scalar call a search for a
/// singularity that lies just outside its range.
pub(super) fn leave(
    assembly: &mut Assembly,
    product: Function,
    point: f64,
    [mut from, limit]: [f64; 2],
) -> Result<f64, Status> {
    let (reach, room) = (neighbourhood(assembly, point), sum(limit, -point));
    let mut distance = sum(from, -point).abs();
    while from != limit && reach * DEEPEST_RING < distance && distance < reach / 2.0 {
        distance = (RING * distance).min(reach);
        let to = if room.abs() < 2.0 * distance { limit } else { point + distance.copysign(room) };
        assembly.integrate(product, [from.min(to), from.max(to)])?;
        from = to;
    }
    Ok(from)
}

/// Enters the integral over the widest patch that is good enough, and gives its ends.
pub(super) fn cover(
    assembly: &mut Assembly,
    f: Function,
    singularity: &dyn Singularity,
) -> Result<Option<[f64; 2]>, Status> {
    let point = singularity.point();
    let reach = first_reach(assembly, point);
    let has_room = |[lower, upper]: [f64; 2]| {
        upper - lower >= FEWEST_DOUBLES * ulp(lower, upper).max(f64::MIN_POSITIVE)
    };
    let deep = DEEP_ATTEMPTS.into_iter().filter(|&octaves| 2 * octaves <= singularity.depth(reach));
    for octaves in ATTEMPTS.into_iter().chain(deep) {
        let reach = reach * power_of_two(-octaves);
        let ends = singularity.ends(reach);
        if !singularity.admits(reach) || !has_room(ends) {
            break;
        }
        let Some(mut patch) = Patch::fit(assembly, f, ends)? else { continue };
        // Zeros prove nothing, and the scalar call knows how to search among them.
        if patch.size == 0.0 {
            break;
        }
        let weighing = singularity.weigh(ends);
        if patch.integral(&weighing, assembly, point).is_some() {
            patch.descend(assembly, f, singularity)?;
        } else if let Some(blind) = patch.without_end(point)
            && blind.is_lost_to_cancellation(assembly, f, point)?
        {
            patch = blind;
        }
        if let Some(part) = patch.integral(&weighing, assembly, point) {
            return assembly.enter(part).map(|()| Some(ends));
        }
    }
    Ok(None)
}

struct Patch {
    ends: [f64; 2],
    series: [f64; TERMS],
    /// The largest and the smallest absolute sample.
    size: f64,
    least: f64,
    roughness: f64,
    /// Whether the sample at the singular end is left out.
    is_blind: bool,
}

impl Patch {
    /// `None` if a sample is unusable.
    fn fit(assembly: &mut Assembly, f: Function, ends: [f64; 2]) -> Result<Option<Self>, Status> {
        let width = ends[1] - ends[0];
        let (mut samples, mut nodes, mut shifts) = ([0.0; TERMS], [0.0; TERMS], [0.0; TERMS]);
        for j in 0..TERMS {
            let (end, inward) = if 2 * j < DEGREE { (ends[1], -1.0) } else { (ends[0], 1.0) };
            let sine = sin(PI * j.min(DEGREE - j) as f64 / (2 * DEGREE) as f64);
            let offset = sine * sine * width;
            let x = end + inward * offset.max(INSET * width).max(spacing(end, inward));
            // A 0/0 at an end counts as a stray sample.
            let sample = assembly.sample(f, x)?.or((offset == 0.0).then_some(0.0));
            let Some(sample) = sample else { return Ok(None) };
            samples[j] = sample;
            nodes[j] = inward * (2.0 * sine * sine - 1.0);
            shifts[j] = 2.0 * ((x - end) - inward * offset) / width;
        }

        // Far from zero the nodes' rounding would swamp that of the samples.
        let mut series = interpolate(samples);
        let shift = shifts.iter().fold(0.0, |most, shift| shift.abs().max(most));
        let mut blur = shift;
        for _ in (0..SWEEPS).take_while(|_| shift > f64::EPSILON) {
            let slopes = derivative(&series);
            let slope = |j: usize| evaluate(&slopes, nodes[j] + shifts[j] / 2.0);
            series = interpolate(from_fn(|j| samples[j] - shifts[j] * slope(j)));
            blur *= shift * (DEGREE * DEGREE) as f64;
            if blur < f64::EPSILON {
                break;
            }
        }
        let sizes = samples.map(f64::abs);
        let size = sizes.into_iter().fold(0.0, f64::max);
        let least = sizes.into_iter().fold(size, f64::min);
        Ok(Some(Self { ends, series, size, least, roughness: tail(&series), is_blind: false }))
    }

    /// Compares `f` with the polynomial ever closer to the singularity, on each side in turn.
    fn descend(
        &mut self,
        assembly: &mut Assembly,
        f: Function,
        singularity: &dyn Singularity,
    ) -> Result<(), Status> {
        let [lower, upper] = self.ends;
        let (width, point) = (upper - lower, singularity.point().clamp(lower, upper));
        let (depth, mut octaves, mut side) = (singularity.depth(width), 0, 1.0);
        let mut distance = width;
        while octaves < depth && distance > f64::MIN_POSITIVE {
            let step = STEP_OCTAVES.max((octaves - EVEN_OCTAVES) / 2).min(depth - octaves);
            octaves += step;
            distance = (distance * power_of_two(-step)).max(f64::MIN_POSITIVE);
            let is_inside = |&x: &f64| lower < x && x < upper && x != point;
            let inside =
                [side, -side].map(|side| point + side * distance).into_iter().find(is_inside);
            let Some(x) = inside else { break };
            // An integrand may well overflow, or be 0/0, this close to the point.
            let misfit = self.misfit(assembly, f, x)?.unwrap_or(0.0);
            self.roughness = self.roughness.max(misfit.abs() / 2.0);
            side = -side;
        }
        Ok(())
    }

    fn misfit(&self, assembly: &mut Assembly, f: Function, x: f64) -> Result<Option<f64>, Status> {
        let [lower, upper] = self.ends;
        let t = ((x - lower) - (upper - x)) / (upper - lower);
        Ok(assembly.sample(f, x)?.map(|sample| sample - evaluate(&self.series, t)))
    }

    /// The patch through the other samples, if only that at the end `point` is out of line.
    fn without_end(&self, point: f64) -> Option<Self> {
        let side = self.ends.iter().position(|&end| end == point)?;
        // A stray end sample adds the same to every coefficient, and half to the outer two.
        let series = from_fn(|k| {
            let sign = if side == 0 && k % 2 == 1 { -1.0 } else { 1.0 };
            self.series[k] - sign * self.series[DEGREE] * if k % DEGREE == 0 { 1.0 } else { 2.0 }
        });
        let roughness = EXTRAPOLATION * tail(&series);
        (roughness < ROUGHEST_BLIND * self.roughness.min(self.size)).then_some(Self {
            series,
            roughness,
            is_blind: true,
            ..*self
        })
    }

    /// Whether `f` first strays from the polynomial erratically on the way to the end `point`, as
    /// `(exp(x) - 1) / x` does. A true layer or step sets in smoothly, or at a single place.
    fn is_lost_to_cancellation(
        &self,
        assembly: &mut Assembly,
        f: Function,
        point: f64,
    ) -> Result<bool, Status> {
        let mut offset = (self.ends[0] - point) + (self.ends[1] - point);
        let (nearest, noise) = (INSET * offset.abs(), self.roughness.max(ROUNDING * self.size));
        while offset.abs() > nearest.max(FEWEST_DOUBLES * ulp(point, 0.0)) {
            offset *= power_of_two(-STEP_OCTAVES);
            let mut misfit = |k: usize| {
                let x = point + offset * (1.0 + JITTER_SPACING * k as f64);
                self.misfit(assembly, f, x).map(|misfit| misfit.unwrap_or(0.0))
            };
            let stray = misfit(1)?.abs();
            if stray > STRAY * noise {
                let mut erratic = 0;
                for k in [0, 3, 6, 9] {
                    let bend = misfit(k)? - 2.0 * misfit(k + 1)? + misfit(k + 2)?;
                    erratic += usize::from(bend.abs() > stray / STRAY);
                }
                return Ok(erratic > 1);
            }
        }
        Ok(false)
    }

    /// The weighted integral, or `None` if a smaller patch should be tried.
    fn integral(&self, weighing: &Weighing, assembly: &Assembly, point: f64) -> Option<Part> {
        let Weighing { scale, ref moments, mass, leverage } = *weighing;
        if (self.roughness > ROUGHEST * self.size && !self.is_blind)
            || self.size < f64::MIN_POSITIVE
        {
            return None;
        }
        // In units of the largest sample nothing overflows.
        let restore = |x: f64| product(product(x, self.size), scale);
        let terms = self.series.iter().zip(moments).rev();
        let value = restore(terms.map(|(term, moment)| term / self.size * moment).sum());
        let excess = (self.roughness / self.size - ROUNDING).max(0.0);
        let error = restore(ROUNDING * mass + STEP_PER_ROUGHNESS * excess * leverage).abs();
        let magnitude = restore(mass).abs();
        // Where `f` nearly vanishes, a smaller patch has smaller rounding errors too.
        let is_final = self.is_blind || (excess == 0.0 && self.least > self.size / 4.0);
        (is_finite(magnitude) && (is_final || error <= assembly.tolerance.bound(magnitude))).then(
            || Part {
                integral: Integral { value, error, magnitude },
                intervals: 1,
                widest_gap: (self.ends[1] - self.ends[0]) * (PI / 2.0 / DEGREE as f64),
                obstacle: is_final.then_some(Status::Roundoff),
                trouble: Some(point),
            },
        )
    }
}

/// The Chebyshev series through samples at `cos(j pi / 24)`.
pub(super) fn interpolate(mut samples: [f64; TERMS]) -> [f64; TERMS] {
    // Taking out the middle sample spares the other coefficients its rounding errors.
    let level = samples[DEGREE / 2];
    samples = samples.map(|sample| sample - level);
    samples[0] /= 2.0;
    samples[DEGREE] /= 2.0;
    let mut series = Series::from_samples(&samples).fine;
    series[0] += level;
    series
}

/// The absolute sum of the highest coefficients.
pub(super) fn tail(series: &[f64; TERMS]) -> f64 {
    series[FIRST_OF_TAIL..].iter().map(|term| term.abs()).sum()
}

fn derivative(series: &[f64; TERMS]) -> [f64; TERMS + 1] {
    let mut slopes = [0.0; TERMS + 1];
    for k in (1..TERMS).rev() {
        slopes[k - 1] = slopes[k + 1] + (2 * k) as f64 * series[k];
    }
    slopes[0] /= 2.0;
    slopes
}
