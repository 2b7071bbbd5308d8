//! Measures a peak that a panel has resolved, by the curvature of its samples.
//!
//! The curvature is greatest at a peak's top, and changes sign at its inflections. A background
//! hardly moves either.

use super::Peak;
use crate::reliable::model::float::{capped_product, larger, normaliser};
use crate::reliable::model::panel::Panel;
use crate::reliable::model::sampler::Sample;
use crate::rules::chebyshev::MAX_NODES;
use crate::simd::{Portable, largest_size};

/// A peak counts if its height is this much of the panel's largest sample.
const NOTABLE: f64 = 1.0 / 64.0;
/// A peak bends three times, and one on the flank of another five. With more, it is a wave.
const MOST_BENDS: u32 = 5;
/// The core of a Lorentzian, a Gaussian or a sech, over the distance from its top to its inflection.
const CORE_PER_INFLECTION: f64 = 1.8;
/// Between a top and its inflection, the slope changes by over half of what the top's curvature
/// would give. Beside a singularity it changes by far less than this.
const FULLNESS: f64 = 0.3;

/// Whether the samples bend both ways by more than their rounding. Most panels do not, and this takes
/// no division.
fn has_inflection(panel: &Panel, per_width: f64, per_height: f64) -> bool {
    const ROUNDING: f64 = 4096.0 * f64::EPSILON;
    let (mut last, mut gap, mut rise, mut ways) = (panel.node(0), 0.0, 0.0, [false; 2]);
    for &slot in &panel.level.slots()[1..] {
        let (x, f) = (panel.x[usize::from(slot)], panel.f[usize::from(slot)]);
        let (next_gap, next_rise) = ((x - last.x) * per_width, (f - last.f) * per_height);
        let (turn, least) = (next_rise * gap - rise * next_gap, ROUNDING * (gap + next_gap));
        ways = [ways[0] | (turn > least), ways[1] | (turn < -least)];
        (last, gap, rise) = (Sample { x, f }, next_gap, next_rise);
    }
    ways == [true; 2]
}

/// The peak at which a panel curves most.
#[inline(never)]
pub(super) fn sharpest_peak(panel: &Panel) -> Option<Peak> {
    // Lengths and heights are near fractions of the panel's, so that nothing overflows.
    let n = panel.level.degree();
    let (per_width, width) = normaliser(panel.piece.width());
    let (per_height, highest) = normaliser(largest_size::<Portable>(&panel.f[..=n]));
    if !has_inflection(panel, per_width, per_height) {
        return None;
    }
    let gap = |from: usize, to: usize| {
        larger((panel.node(to).x - panel.node(from).x) * per_width, f64::EPSILON)
    };
    let (mut slopes, mut bends) = ([0.0; MAX_NODES], [0.0; MAX_NODES]);
    for j in 0..n {
        slopes[j] = (panel.node(j + 1).f - panel.node(j).f) * per_height / gap(j, j + 1);
        if j > 0 {
            bends[j] = 2.0 * (slopes[j] - slopes[j - 1]) / gap(j - 1, j + 1);
        }
    }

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
        (is_top && (slope - at_top).abs() > FULLNESS * bend * reach && height > NOTABLE).then(
            || Peak {
                top: panel.node(j),
                core: capped_product(core, width),
                height: capped_product(height, highest),
            },
        )
    };
    let (mut count, mut sharpest) = (0, (0.0, Peak::default()));
    for j in (1..n).filter(|&j| bends[j].abs() > larger(bends[j - 1].abs(), bends[j + 1].abs())) {
        let Some(peak) = peak_at(j) else { continue };
        count += 1;
        if bends[j].abs() > sharpest.0 {
            sharpest = (bends[j].abs(), peak);
        }
    }
    (1..=MOST_BENDS).contains(&count).then_some(sharpest.1)
}
