//! A polynomial that stands in for `f` around the point at which a weight is singular.
//!
//! Such a weight gives each octave of distance nearly the same say, down to distances that the
//! doubles cannot express. So the polynomial is checked on a ladder of ever closer points, and the
//! patch shrinks until `f` is smooth all over it.

use super::Function;
use super::ledger::{Ledger, Part};
use super::saturating::{is_finite, product};
use crate::Status;
use crate::reliable::float::{power_of_two, resolution, spacing};
use crate::rules::chebyshev::evaluate;
use crate::rules::moments::{Moments, Series, TERMS};
use core::array::from_fn;
use core::f64::consts::PI;

const DEGREE: usize = TERMS - 1;
/// The first patch reaches over this fraction of the range at most. Its samples then lie closer
/// than the engine's would, so it overlooks nothing that the engine would find.
const WIDEST: f64 = 1.0 / 8.0;
/// The reach of each attempt, in octaves below the first.
const ATTEMPTS: [i32; 6] = [0, 3, 7, 13, 21, 32];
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
/// A hidden step shows in the tail with about a sixth of its height.
const STEP_PER_ROUGHNESS: f64 = 8.0;
/// Octaves between the first rungs of the ladder. A Gaussian is felt over a wider span.
const RUNG_OCTAVES: i32 = 4;

/// What a weight needs of a patch.
pub(super) trait Singularity {
    fn point(&self) -> f64;
    /// The octaves below the patch's width, beyond which the weight holds nothing that matters.
    fn depth(&self, width: f64) -> i32;
    /// The ends of a patch of this reach, or `None` if one so small is of no use.
    fn ends(&self, reach: f64) -> Option<[f64; 2]>;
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

/// The reach of the first patch about `point`. Like the engine, it expects features near zero.
pub(super) fn first_reach(ledger: &Ledger, point: f64) -> f64 {
    /// The widest gap between the nodes is under this fraction of the reach.
    const GAP: f64 = 1.0 / 7.0;
    let [lower, upper] = ledger.range;
    let room = (f64::MAX - point.abs()).min(point.abs().max(1.0)).min(ledger.clearance(point));
    (WIDEST * upper - WIDEST * lower).min(room / 4.0).min(product(ledger.resolution(), 1.0 / GAP))
}

/// Enters the integral over the widest patch that is good enough, and gives its ends.
pub(super) fn cover(
    ledger: &mut Ledger,
    f: Function,
    singularity: &dyn Singularity,
) -> Result<Option<[f64; 2]>, Status> {
    let point = singularity.point();
    let reach = first_reach(ledger, point);
    let has_room = |&[lower, upper]: &[f64; 2]| {
        upper - lower >= FEWEST_DOUBLES * resolution(lower, upper).max(f64::MIN_POSITIVE)
    };
    for octaves in ATTEMPTS {
        let Some(ends) = singularity.ends(reach * power_of_two(-octaves)).filter(has_room) else {
            break;
        };
        let Some(mut patch) = Patch::fit(ledger, f, ends)? else { continue };
        // Zeros prove nothing, and the engine knows how to search among them.
        if patch.size == 0.0 {
            break;
        }
        let weighing = singularity.weigh(ends);
        if patch.integral(&weighing, ledger, point).is_none() {
            continue;
        }
        patch.descend(ledger, f, singularity)?;
        if let Some(part) = patch.integral(&weighing, ledger, point) {
            return ledger.enter(part).map(|()| Some(ends));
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
}

impl Patch {
    /// `None` if a sample is unusable.
    fn fit(ledger: &mut Ledger, f: Function, ends: [f64; 2]) -> Result<Option<Self>, Status> {
        let width = ends[1] - ends[0];
        let (mut samples, mut nodes, mut shifts) = ([0.0; TERMS], [0.0; TERMS], [0.0; TERMS]);
        for j in 0..TERMS {
            let (end, inward) = if 2 * j < DEGREE { (ends[1], -1.0) } else { (ends[0], 1.0) };
            let sine = libm::sin(PI * j.min(DEGREE - j) as f64 / (2 * DEGREE) as f64);
            let offset = sine * sine * width;
            let x = end + inward * offset.max(INSET * width).max(spacing(end, inward));
            let Some(sample) = ledger.sample(f, x)? else { return Ok(None) };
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
        Ok(Some(Self { ends, series, size, least, roughness: tail(&series) }))
    }

    /// Compares `f` with the polynomial ever closer to the singularity, on each side in turn.
    fn descend(
        &mut self,
        ledger: &mut Ledger,
        f: Function,
        singularity: &dyn Singularity,
    ) -> Result<(), Status> {
        let [lower, upper] = self.ends;
        let (width, point) = (upper - lower, singularity.point().clamp(lower, upper));
        let (depth, mut octaves, mut side) = (singularity.depth(width), 0, 1.0);
        while octaves < depth {
            octaves = (octaves + RUNG_OCTAVES.max(octaves / 3)).min(depth);
            let distance = libm::scalbn(width, -octaves).max(f64::MIN_POSITIVE);
            let is_inside = |&x: &f64| lower < x && x < upper && x != point;
            let rung =
                [side, -side].map(|side| point + side * distance).into_iter().find(is_inside);
            let Some(x) = rung else { break };
            // An integrand may well overflow, or be 0/0, this close to the point.
            if let Some(sample) = ledger.sample(f, x)? {
                let misfit = sample - evaluate(&self.series, ((x - lower) - (upper - x)) / width);
                self.roughness = self.roughness.max(misfit.abs() / 2.0);
            }
            side = -side;
        }
        Ok(())
    }

    /// The weighted integral, or `None` if a smaller patch should be tried.
    fn integral(&self, weighing: &Weighing, ledger: &Ledger, point: f64) -> Option<Part> {
        let Weighing { scale, ref moments, mass, leverage } = *weighing;
        if self.roughness > ROUGHEST * self.size || self.size < f64::MIN_POSITIVE {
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
        let is_final = excess == 0.0 && self.least > self.size / 4.0;
        (is_finite(magnitude) && (is_final || error <= ledger.tolerance.bound(magnitude))).then(
            || Part {
                value,
                error,
                magnitude,
                intervals: 1,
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
