//! Where a panel is rough, and whether it is rough there alone.
//!
//! The upper half of the coefficients is tapered and transformed back to the nodes. This high-pass
//! filter leaves a residual `r_j` at each, which a smooth curve does not reach and a feature
//! reaches only within three nodes. It is the concentration method of A. Gelb and E. Tadmor,
//! "Detection of edges in spectral data", Appl. Comput. Harmon. Anal. 7 (1999).
//!
//! If the roughness is as random as that of a table, a rule with weights `w_j` errs by a multiple
//! of `sqrt(sum (w_j r_j)^2)`.

use crate::reliable::estimate::{Decay, Estimate};
use crate::reliable::model::differences::uneven_differences;
use crate::reliable::model::float::{capped_ratio, larger, largest, normaliser};
use crate::reliable::model::interval::{Contrast, FAINT, Spot};
use crate::reliable::model::panel::Panel;
use crate::reliable::model::piece::Side;
use crate::reliable::model::sampler::Sample;
use crate::rules::chebyshev::{self, Level, MAX_NODES, Samples};
use crate::simd::{self, Kernel, Lanes};
use core::f64::consts::PI;
use core::ops::RangeInclusive;

/// That multiple. The filter keeps 0.43 of random noise, so this is seventeen standard deviations.
/// It allows for the middle nodes keeping step with a table's knots, which hides their roughness.
const RANDOM_SAFETY: f64 = 40.0;
/// A spot is compared with the residuals this many nodes away, just out of its own reach.
const SURROUNDINGS: RangeInclusive<usize> = 4..=7;
/// A single step or spike is over 30 times those, and a table's roughest spot seldom this much.
const LONE: f64 = 16.0;
/// Random residuals stand this far above them in about one panel in ten.
const PROMINENT: f64 = 5.0;
/// A kink's fourth differences are about 14 times its residual. They are masked if the smooth
/// part's are this many times it.
const MASKING: f64 = 6.0;

pub(crate) struct Roughness {
    pub(crate) spot: Spot,
    pub(crate) sample: Sample,
    /// The error, if nothing tall hides between the samples.
    pub(crate) error: f64,
    /// Whether much of the panel is nearly as rough as its roughest spot.
    pub(crate) is_spread: bool,
    /// Whether that spot is faint beside the integrand.
    pub(crate) is_faint: bool,
}

impl Roughness {
    pub(crate) fn of(panel: &Panel, estimate: &Estimate) -> Self {
        let (level, n) = (panel.level, panel.level.degree());
        let (mut residuals, mut envelope) = ([0.0; MAX_NODES], [0.0; MAX_NODES]);
        let (down, up) = normaliser(estimate.highest / panel.frame.factor);
        let filter = Filter { panel, down, residuals: &mut residuals, envelope: &mut envelope };
        let [peak, total, squares] = simd::run(filter);
        let residuals = &residuals[..=n];
        let mut at = envelope.iter().position(|&mean| mean == peak).unwrap_or(0);

        let error = RANDOM_SAFETY * panel.frame.factor * PI / n as f64 * libm::sqrt(squares) * up;
        // An aliased wave beats with the nodes, and so may leave residuals at one place alone.
        let is_faint = panel.frame.factor * peak < FAINT * estimate.highest;
        let mut contrast = contrast_at(residuals, &envelope, at, estimate);
        let may_be_wavy = estimate.decay != Decay::Geometric && !is_faint;
        let is_wavy = may_be_wavy && turns(panel) > n / 4;
        let is_spread = is_wavy || peak * (n as f64) < least_peak(level) * total;

        if is_wavy {
            contrast = Contrast::Diffuse;
        } else if is_faint && contrast < Contrast::Lone && level > Level::Low {
            // This may be a table. An anomaly in its calm part need not be the roughest spot, and
            // of two spots alike the one between wider gaps could hide more.
            let is_crest = |&j: &usize| envelope[j] > larger(envelope[j - 1], envelope[j + 1]);
            let merit = |j: usize| {
                (contrast_at(residuals, &envelope, j, estimate), envelope[j] * level.sine(j))
            };
            let crests = (2..n - 1).filter(is_crest).chain([at]).map(|j| (merit(j), j));
            if let Some(((best, _), j)) =
                crests.reduce(|one, other| if other.0 > one.0 { other } else { one })
            {
                (at, contrast) = (j, best);
            }
        }
        let nearby = at.saturating_sub(1);
        let at =
            if at == 0 || at == n { at } else { nearby + largest(&residuals[nearby..=at + 1]).0 };
        let spot = spot_at(panel, at, residuals[at].max(envelope[at]), contrast, estimate);
        Self { spot, sample: panel.node(at), error, is_spread, is_faint }
    }
}

/// The peak of one feature's residuals over their mean. Random ones seldom reach it.
fn least_peak(level: Level) -> f64 {
    match level {
        Level::Low => 2.4,
        Level::Middle => 3.2,
        Level::High => 4.0,
    }
}

/// How often the samples change between rising and falling.
fn turns(panel: &Panel) -> usize {
    // A bit for each step from node to node that is not level: whether it rises.
    let (mut rises, mut steps, mut last) = (0_u64, 0, panel.node(0).f);
    for &slot in &panel.level.slots()[1..] {
        let f = panel.f[usize::from(slot)];
        let is_step = u32::from(f != last);
        (rises, steps, last) = (rises << is_step | u64::from(f > last), steps + is_step, f);
    }
    ((rises ^ rises >> 1) & ((1 << steps.saturating_sub(1)) - 1)).count_ones() as usize
}

fn contrast_at(residuals: &[f64], envelope: &Samples, j: usize, estimate: &Estimate) -> Contrast {
    let mean = |side: &[f64]| side.iter().sum::<f64>() / side.len().max(1) as f64;
    let (near, far, count) = (*SURROUNDINGS.start(), *SURROUNDINGS.end(), residuals.len());
    let before = &residuals[j.saturating_sub(far)..(j + 1).saturating_sub(near)];
    let after = &residuals[(j + near).min(count)..(j + far + 1).min(count)];
    match larger(larger(mean(before), mean(after)), estimate.floor) {
        around if envelope[j] > LONE * around => Contrast::Lone,
        around if envelope[j] > PROMINENT * around => Contrast::Prominent,
        _ => Contrast::Diffuse,
    }
}

fn spot_at(
    panel: &Panel,
    j: usize,
    residual: f64,
    contrast: Contrast,
    estimate: &Estimate,
) -> Spot {
    // An extrapolated end is no sample, and leaves its trouble to the nodes beside it.
    let (n, [left, right]) = (panel.level.degree(), panel.noisy_ends().map(usize::from));
    let j = j.clamp(left, n - right);
    let x = panel.node(j).x;
    let mut spot = Spot {
        x,
        neighbours: [panel.node(j.saturating_sub(1)).x, panel.node((j + 1).min(n)).x],
        residual: capped_ratio(residual, panel.frame.stretch_at(x)),
        contrast,
        is_masked: false,
        end: [(j <= 1 + 3 * left, Side::Left), (n - j <= 1 + 3 * right, Side::Right)]
            .into_iter()
            .find_map(|(is_near, side)| is_near.then_some(side)),
    };
    if panel.frame.factor * residual < FAINT * estimate.highest {
        let five: [Sample; 5] = core::array::from_fn(|k| panel.node(j.clamp(2, n - 2) - 2 + k));
        let [_, fourth] =
            uneven_differences(five.map(|s| s.x), five.map(|s| s.f), spot.gap() / 2.0);
        spot.is_masked = fourth > MASKING * spot.residual;
    }
    spot
}

/// Fills in the residuals and their envelope, and gives the envelope's peak, the residuals' sum, and
/// the sum of their squares when weighted and scaled by `down`.
struct Filter<'a> {
    panel: &'a Panel,
    down: f64,
    residuals: &'a mut Samples,
    envelope: &'a mut Samples,
}

impl Kernel for Filter<'_> {
    type Output = [f64; 3];

    #[inline(always)]
    fn run<V: Lanes>(self) -> [f64; 3] {
        let Self { panel, down, residuals, envelope } = self;
        let n = panel.level.degree();
        chebyshev::residuals::<V>(panel.level, &panel.g, residuals);
        // A residual oscillates, and the mean with its neighbours does not.
        let ends = [(residuals[0] + residuals[1]) / 2.0, (residuals[n] + residuals[n - 1]) / 2.0];
        let (mut peak, mut total, mut squares) =
            (V::splat(larger(ends[0], ends[1])), V::splat(0.0), V::splat(0.0));
        for block in 0..n / 4 {
            let at = (4 * block + 1).min(n - 4);
            let around = V::load(residuals, at - 1) + V::load(residuals, at + 1);
            let mean = around * V::splat(0.25) + V::load(residuals, at) * V::splat(0.5);
            mean.store(envelope, at);
            // A weight is about the sine of its node's angle, and never zero.
            let here = V::load(residuals, 4 * block);
            let weighted =
                here * V::splat(down) * (panel.level.sines::<V>(block) + V::splat(0.25 / n as f64));
            (peak, total, squares) = (peak.max(mean), total + here, squares + weighted * weighted);
        }
        (envelope[0], envelope[n]) = (ends[0], ends[1]);
        let last = residuals[n] * down * (0.25 / n as f64);
        [peak.largest(), total.sum() + residuals[n], squares.sum() + last * last]
    }
}
