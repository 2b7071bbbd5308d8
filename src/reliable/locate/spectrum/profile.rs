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

/// The samples reach this many cores to each side, and are half a core apart.
const REACH: f64 = 8.0;
const SAMPLES: usize = 4 * REACH as usize + 1;
/// Curvature counts from this fraction of the greatest in the middle half, since another line may lie
/// farther out. A sech has a quarter of it on its flanks.
const NOTABLE: f64 = 1.0 / 16.0;
/// Three lines side by side change its sign this often, and a ripple more often.
const MOST_CHANGES: usize = 6;
/// A front ends this much of its whole rise away from where it began, less the background's slope.
const FRONT: f64 = 1.0 / 4.0;
/// What seems a front may be one flank of a line, so it is looked at again this much more widely.
const WIDER: f64 = 4.0;

/// Whether a narrow peak may be a line.
#[inline(never)]
pub(super) fn may_be_line(
    sampler: &mut Scout,
    mut peak: Peak,
    extent: Extent,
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
        let changes = sign_changes(second_differences(&f));
        let slope = (f[1] - f[0] + (f[SAMPLES - 1] - f[SAMPLES - 2])) / 2.0;
        let rise: [f64; SAMPLES] = core::array::from_fn(|k| f[k] - f[0] - slope * k as f64);
        let (_, swing) = largest(&rise);
        if changes >= 2 || centre != top.x || capped_ratio(rise[SAMPLES - 1], swing) <= FRONT {
            return Ok(changes <= MOST_CHANGES);
        }
        peak.core *= WIDER;
    }
    Ok(false)
}

/// How often the curvature crosses that of the background, which is its median.
fn sign_changes(bends: [f64; SAMPLES - 2]) -> usize {
    let mut sorted = bends;
    sort_by_key(&mut sorted, |&bend| bend);
    let bends = bends.map(|bend| bend - sorted[sorted.len() / 2]);
    let least = NOTABLE * largest(&bends[SAMPLES / 4..3 * SAMPLES / 4]).1;
    let signs = bends.iter().filter(|bend| bend.abs() > least).map(|&bend| bend > 0.0);
    signs.clone().zip(signs.skip(1)).filter(|(one, next)| one != next).count()
}
