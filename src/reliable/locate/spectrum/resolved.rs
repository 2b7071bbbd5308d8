//! Measures a peak that a panel has resolved, by the curvature of its samples.
//!
//! The curvature is greatest at a peak's top, and changes sign at its inflections. A background
//! hardly moves either.

use super::Peak;
use crate::reliable::model::float::{capped_product, larger, normaliser};
use crate::reliable::model::panel::Panel;
use crate::rules::chebyshev::{MAX_NODES, Samples};
use crate::simd::{self, Kernel, Lanes, Steps, largest_size, set_bits};

/// A peak counts if its height is this much of the samples' swing, which no level background changes.
const NOTABLE: f64 = 1.0 / 64.0;
/// A peak bends three times. A panel that bends more often than two peaks and a flank holds a wave.
const MOST_BENDS: u32 = 7;
/// The core of a Lorentzian, a Gaussian or a sech, over the distance from its top to its inflection.
const CORE_PER_INFLECTION: f64 = 1.8;
/// Between a top and its inflection, the slope changes by over half of what the top's curvature
/// would give. Beside a singularity it changes by far less than this.
const FULLNESS: f64 = 0.3;

/// Slopes that differ by less than this over a gap, in the panel's units, differ by rounding.
const ROUNDING: f64 = 4096.0 * f64::EPSILON;

/// The slope after each node and the curvature at it. Lengths and heights are in units near the
/// panel's own, so that nothing overflows.
struct Curve {
    slopes: Samples,
    bends: Samples,
    height: f64,
    swing: f64,
    /// A bit for each node at which the curvature is greater in size than at its neighbours.
    crests: u64,
}

/// Gives the curve of a panel, if that bends both ways. Most panels do not.
struct Bending<'a> {
    panel: &'a Panel,
    per_width: f64,
}

impl Kernel for Bending<'_> {
    type Output = Option<Curve>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Option<Curve> {
        let (n, Panel { x, f, .. }) = (self.panel.level.degree(), self.panel);
        let (per_height, height) = normaliser(largest_size::<V>(self.panel.values()));
        let (mut top, mut bottom) = (V::splat(f[n]), V::splat(f[n]));
        for four in f[..n].as_chunks().0 {
            (top, bottom) = (top.max(V::new(*four)), bottom.min(V::new(*four)));
        }
        let swing = (top.largest() - bottom.smallest()) * per_height;
        let (per_width, per_height) = (V::splat(self.per_width), V::splat(per_height));
        let (mut gaps, mut slopes) = ([0.0; MAX_NODES], [0.0; MAX_NODES]);
        for at in (0..n / 4).map(|block| 4 * block) {
            let gap =
                ((V::load(x, at + 1) - V::load(x, at)) * per_width).max(V::splat(f64::EPSILON));
            gap.store(&mut gaps, at);
            ((V::load(f, at + 1) - V::load(f, at)) * per_height / gap).store(&mut slopes, at);
        }
        let (mut bends, mut most, mut least) = ([0.0; MAX_NODES], V::splat(0.0), V::splat(0.0));
        for at in (0..n / 4).map(|block| (1 + 4 * block).min(n - 4)) {
            let (before, after) = (V::load(&gaps, at - 1), V::load(&gaps, at));
            let half_bend = (V::load(&slopes, at) - V::load(&slopes, at - 1)) / (before + after);
            (half_bend + half_bend).store(&mut bends, at);
            let turn = half_bend * before * after;
            (most, least) = (most.max(turn), least.min(turn));
        }
        if most.largest() <= ROUNDING || least.smallest() >= -ROUNDING {
            return None;
        }
        let Steps { rises, falls } = Steps::of_sizes(&bends[..=n]);
        Some(Curve { slopes, bends, height, swing, crests: rises << 1 & falls })
    }
}

/// What a smooth panel holds.
pub(super) enum Shape {
    Plain,
    /// With the peak at which the panel curves most.
    Peaked(Peak),
    Wavy,
}

#[inline(never)]
pub(super) fn shape(panel: &Panel) -> Shape {
    let (n, (per_width, width)) = (panel.level.degree(), normaliser(panel.piece.width()));
    let curve = simd::run(Bending { panel, per_width });
    let Some(Curve { slopes, bends, height: highest, swing, crests }) = &curve else {
        return Shape::Plain;
    };
    let gap =
        |from: usize, to: usize| larger((panel.x[to] - panel.x[from]) * per_width, f64::EPSILON);

    let peak_at = |j: usize| {
        // The distance to the nearer inflection, and the slope there.
        let turns = |&k: &usize| (bends[k] > 0.0) != (bends[j] > 0.0);
        let before = (1..j).rev().find(turns).map(|k| (gap(k, j) + gap(k + 1, j), slopes[k]));
        let after = (j + 1..n).find(turns).map(|k| (gap(j, k) + gap(j, k - 1), slopes[k - 1]));
        let (twice, slope) =
            before.into_iter().chain(after).min_by(|one, other| one.0.total_cmp(&other.0))?;
        let (bend, reach, at_top) =
            (bends[j].abs(), twice / 2.0, (slopes[j - 1] + slopes[j]) / 2.0);
        // At an edge, the curvature may go on rising in the next panel.
        let is_top = (1 < j && j < n - 1) || at_top.abs() < FULLNESS * slope.abs();
        let core = CORE_PER_INFLECTION * reach;
        let height = bend * core * core / 2.0;
        (is_top && (slope - at_top).abs() > FULLNESS * bend * reach && height > NOTABLE * swing)
            .then(|| Peak {
                top: panel.node(j),
                core: capped_product(core, width),
                height: capped_product(height, *highest),
            })
    };
    // Without enough crests for a wave, only the sharpest matters.
    let may_be_wavy = crests.count_ones() > MOST_BENDS;
    let (mut count, mut sharpest) = (0, (0.0, Peak::default()));
    for j in set_bits(*crests) {
        let is_sharper = bends[j].abs() > sharpest.0;
        let Some(peak) = (is_sharper || may_be_wavy).then(|| peak_at(j)).flatten() else {
            continue;
        };
        count += 1;
        if count > MOST_BENDS {
            return Shape::Wavy;
        } else if is_sharper {
            sharpest = (bends[j].abs(), peak);
        }
    }
    if count == 0 { Shape::Plain } else { Shape::Peaked(sharpest.1) }
}
