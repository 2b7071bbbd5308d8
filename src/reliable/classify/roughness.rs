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
use crate::simd::{self, Kernel, Lanes, Steps, set_bits};
use core::f64::consts::PI;

/// The error as a multiple of that root. The filter keeps 0.43 of random noise, so this is seventeen
/// standard deviations. A few nodes may keep step with a table's knots, and with ten, one linear
/// table in 5,000 missed its tolerance.
const RANDOM_SAFETY: f64 = 40.0;
/// A spot is compared with this many residuals on each side, from as many nodes away. That is just
/// out of its own reach.
const SURROUNDINGS: usize = 4;
/// The zeros on each side of the residuals, which stand in for surroundings beyond the panel.
const MARGIN: usize = 2 * SURROUNDINGS;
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
        let mut profile = Profile {
            residuals: [0.0; MARGIN + MAX_NODES + MARGIN],
            envelope: [0.0; MAX_NODES],
            n,
            floor: estimate.floor,
        };
        let (down, up) = normaliser(estimate.highest / panel.frame.factor);
        let Filtered { mut at, peak, total, squares } =
            simd::run(Filter { panel, down, profile: &mut profile });

        let error = RANDOM_SAFETY * panel.frame.factor * level.angle() * libm::sqrt(squares) * up;
        // An aliased wave beats with the nodes, and so may leave residuals at one place alone.
        let is_faint = panel.frame.factor * peak < FAINT * estimate.highest;
        let mut contrast = profile.contrast_at(at);
        let may_be_wavy = estimate.decay != Decay::Geometric && !is_faint;
        let is_wavy = may_be_wavy && Steps::of(panel.values()).turns() > n / 4;
        let is_spread = is_wavy || peak * (n as f64) < least_peak(level) * total;

        if is_wavy {
            contrast = Contrast::Diffuse;
        } else if is_faint && contrast < Contrast::Lone && level > Level::Low {
            (at, contrast) = profile.most_anomalous(level, at);
        }
        let residuals = &profile.residuals[MARGIN..];
        if 0 < at && at < n {
            at = at - 1 + largest(&residuals[at - 1..=at + 1]).0;
        }
        let spot =
            spot_at(panel, at, larger(residuals[at], profile.envelope[at]), contrast, estimate);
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

/// The residuals along a panel of degree `n`.
struct Profile {
    residuals: [f64; MARGIN + MAX_NODES + MARGIN],
    /// A residual oscillates, and this mean with its neighbours does not.
    envelope: Samples,
    n: usize,
    /// What rounding explains.
    floor: f64,
}

impl Profile {
    #[inline]
    fn contrast_at(&self, j: usize) -> Contrast {
        // Each side has the nodes that are left beyond the spot's reach.
        let mean = |from: usize, room: usize| {
            let [a, b, c, d] = core::array::from_fn(|k| self.residuals[from + k]);
            let count = (room + 1).saturating_sub(SURROUNDINGS).clamp(1, SURROUNDINGS);
            ((a + b) + (c + d)) / f64::from(count as u8)
        };
        let (before, after) = (mean(j + 1, j), mean(j + MARGIN + SURROUNDINGS, self.n - j));
        match larger(larger(before, after), self.floor) {
            around if self.envelope[j] > LONE * around => Contrast::Lone,
            around if self.envelope[j] > PROMINENT * around => Contrast::Prominent,
            _ => Contrast::Diffuse,
        }
    }

    /// The spot to follow in what may be a table. An anomaly in its calm part need not be the
    /// `roughest`, and of two spots alike the one between wider gaps could hide more.
    fn most_anomalous(&self, level: Level, roughest: usize) -> (usize, Contrast) {
        let Steps { rises, falls } = Steps::of(&self.envelope[..=self.n]);
        let inner = (1 << (self.n - 1)) - (1 << 2);
        let merit = |j: usize| (self.contrast_at(j), self.envelope[j] * level.sines()[j]);
        let (mut at, mut best) = (roughest, merit(roughest));
        for j in set_bits(rises << 1 & falls & inner) {
            let merit = merit(j);
            if merit > best {
                (at, best) = (j, merit);
            }
        }
        (at, best.0)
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
    let (n, [left, right]) = (panel.level.degree(), panel.piece.noisy_ends().map(usize::from));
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

/// Fills in a panel's profile.
struct Filter<'a> {
    panel: &'a Panel,
    down: f64,
    profile: &'a mut Profile,
}

struct Filtered {
    /// Where the envelope is highest, and how high.
    at: usize,
    peak: f64,
    /// The sum of the residuals, and that of their squares when weighted and scaled by `down`.
    total: f64,
    squares: f64,
}

impl Kernel for Filter<'_> {
    type Output = Filtered;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Filtered {
        let Self { panel: Panel { level, g, .. }, down, profile } = self;
        let Profile { residuals, envelope, .. } = profile;
        let n = level.degree();
        chebyshev::residuals::<V>(*level, g, &mut residuals[MARGIN..]);
        // The ends see their one neighbour on both sides.
        (residuals[MARGIN - 1], residuals[MARGIN + n + 1]) =
            (residuals[MARGIN + 1], residuals[MARGIN + n - 1]);
        envelope[n] = (residuals[MARGIN + n] + residuals[MARGIN + n - 1]) / 2.0;
        let (mut peak, mut total, mut squares) =
            (V::splat(envelope[n]), V::splat(0.0), V::splat(0.0));
        // A weight is about the sine of its node's angle, and never zero.
        let least_weight = level.angle() / (4.0 * PI);
        let blocks = envelope[..n].as_chunks_mut().0.iter_mut().zip(level.sines().as_chunks().0);
        for ((envelope, &sines), around) in
            blocks.zip(residuals[MARGIN - 1..].windows(6).step_by(4))
        {
            let here = V::load(around, 1);
            let mean =
                (V::load(around, 0) + V::load(around, 2)) * V::splat(0.25) + here * V::splat(0.5);
            *envelope = mean.to_array();
            let weighted = here * V::splat(down) * (V::new(sines) + V::splat(least_weight));
            (peak, total, squares) = (peak.max(mean), total + here, squares + weighted * weighted);
        }
        (residuals[MARGIN - 1], residuals[MARGIN + n + 1]) = (0.0, 0.0);

        let (peak, mut lower) = (peak.largest(), 0);
        for &four in envelope[..n].as_chunks().0.iter().rev() {
            lower = lower << 4 | V::splat(peak).greater(V::new(four));
        }
        let last = residuals[MARGIN + n];
        let weighted = last * down * least_weight;
        let (total, squares) = (total.sum() + last, squares.sum() + weighted * weighted);
        Filtered { at: lower.trailing_ones() as usize, peak, total, squares }
    }
}
