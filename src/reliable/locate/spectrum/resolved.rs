//! Measures a peak that a panel has resolved, by the curvature of its samples.
//!
//! The curvature is greatest at a peak's top, and changes sign at its inflections. A background
//! hardly moves either.

use super::Peak;
use crate::reliable::model::float::{capped_product, capped_ratio, larger, largest};
use crate::reliable::model::panel::Panel;
use crate::rules::chebyshev::MAX_NODES;

/// A peak counts if its height is this much of the panel's largest sample.
const NOTABLE: f64 = 1.0 / 64.0;
/// A peak bends three times, and one on the flank of another five. With more, it is a wave.
const MOST_BENDS: u32 = 5;
/// The core of a Lorentzian, a Gaussian or a sech, over the distance from its top to its inflection.
const CORE_PER_INFLECTION: f64 = 1.8;
/// Between a top and its inflection, the slope changes by over half of what the top's curvature
/// would give. Beside a singularity it changes by far less than this.
const FULLNESS: f64 = 0.3;

/// The peak at which a panel curves most.
#[inline(never)]
pub(super) fn sharpest_peak(panel: &Panel) -> Option<Peak> {
    // Lengths and heights are fractions of the panel's, so that nothing overflows.
    let (n, width) = (panel.level.degree(), panel.piece.width());
    let (_, highest) = largest(&panel.f[..=n]);
    let gap = |from: usize, to: usize| {
        larger(capped_ratio(panel.node(to).x - panel.node(from).x, width), f64::EPSILON)
    };
    let (mut slopes, mut bends) = ([0.0; MAX_NODES], [0.0; MAX_NODES]);
    for j in 0..n {
        let rise = panel.node(j + 1).f - panel.node(j).f;
        slopes[j] = capped_ratio(rise, highest).copysign(rise) / gap(j, j + 1);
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
