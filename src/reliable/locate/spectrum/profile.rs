//! Tells a line from the other features that edge detection takes for a peak.
//!
//! Across a line the curvature changes its sign twice, and the integrand comes back to its
//! background. Across a front it changes once, and the integrand ends at another level. Among the
//! crests of a ripple it goes on changing. Only a line suggests that there are narrower ones.

use super::{Peak, Scout};
use crate::Status;
use crate::adaptive::heap::sort_by_key;
use crate::reliable::model::differences::second_differences;
use crate::reliable::model::float::{capped_ratio, larger, largest, smaller};
use crate::reliable::model::range::Extent;
use core::ops::Range;

/// The samples reach this many cores to each side, and are half a core apart.
const REACH: f64 = 8.0;
const SAMPLES: usize = 4 * REACH as usize + 1;
/// The middle half, where the peak is. Another line may lie farther out.
const MIDDLE: Range<usize> = SAMPLES / 4..3 * SAMPLES / 4;
/// Curvature counts from this fraction of the peak's. A sech has a quarter of it on its flanks.
const NOTABLE: f64 = 1.0 / 16.0;
/// Three lines side by side change its sign this often, and a ripple more often.
const MOST_CHANGES: usize = 6;
/// A front ends this much of its whole rise away from where it began, less the background's slope.
const FRONT: f64 = 1.0 / 4.0;
/// What seems a front may be one flank of a line, so it is looked at again this much more widely.
const WIDER: f64 = 4.0;

type Bends = [f64; SAMPLES - 2];

/// Whether a narrow peak may be a line. Measured data has wiggles and shoulders of its own, so in a
/// table a line must also curve far more than most of its surroundings do.
#[inline(never)]
pub(super) fn may_be_line(
    sampler: &mut Scout,
    mut peak: Peak,
    extent: Extent,
    is_table: bool,
) -> Result<bool, Status> {
    while peak.is_narrow(extent) {
        // Beside a limit the samples move inwards, and only half of a line may show.
        let Peak { top, core, .. } = peak;
        let margin = (REACH + 0.5) * core;
        let centre = smaller(larger(top.x, extent.least + margin), extent.greatest - margin);
        let x: [f64; SAMPLES] = core::array::from_fn(|k| centre + (k as f64 / 2.0 - REACH) * core);
        let mut f = [0.0; SAMPLES];
        if !sampler.fill(&x, &mut f)? {
            return Ok(true);
        }
        let bends = second_differences(&f);
        let changes = sign_changes(bends);
        let slope = (f[1] - f[0] + (f[SAMPLES - 1] - f[SAMPLES - 2])) / 2.0;
        let rise: [f64; SAMPLES] = core::array::from_fn(|k| f[k] - f[0] - slope * k as f64);
        let (_, swing) = largest(&rise);
        if changes >= 2 || centre != top.x || capped_ratio(rise[SAMPLES - 1], swing) <= FRONT {
            let searched = if centre == top.x { MIDDLE } else { 0..SAMPLES - 2 };
            return Ok(changes <= MOST_CHANGES && (!is_table || stands_out(bends, searched)));
        }
        peak.core *= WIDER;
    }
    Ok(false)
}

fn median(mut bends: Bends) -> f64 {
    sort_by_key(&mut bends, |&bend| bend);
    bends[bends.len() / 2]
}

fn stands_out(bends: Bends, searched: Range<usize>) -> bool {
    NOTABLE * largest(&bends[searched]).1 >= median(bends.map(f64::abs))
}

/// How often the curvature crosses that of the background, which is its median.
fn sign_changes(bends: Bends) -> usize {
    let background = median(bends);
    let bends = bends.map(|bend| bend - background);
    let least = NOTABLE * largest(&bends[MIDDLE]).1;
    let signs = bends.iter().filter(|bend| bend.abs() > least).map(|&bend| bend > 0.0);
    signs.clone().zip(signs.skip(1)).filter(|(one, next)| one != next).count()
}
