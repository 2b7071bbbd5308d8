//! Whether a peak has the long tails of a pole or a logarithm. Others like it would then have shown
//! between the samples, however narrow, and need no search.

use super::{Peak, Scout};
use crate::Status;
use crate::reliable::model::float::{capped_ratio, half_distance};
use crate::reliable::model::range::Extent;
use core::array::from_fn;
use core::ops::Range;

/// Distances from the top, in cores. Between them a Lorentzian falls by
/// 1/7, 1/23 and 1/87 of its height.
const CORES: [f64; 4] = [2.0, 4.0, 8.0, 16.0];
/// This allows for a rough estimate of the core.
const LEAST_FALL: f64 = 1.0 / 64.0;
/// The ratios of successive falls: for a Lorentzian or slower powers, for a logarithm, and for the
/// odd tails of a dispersion curve. A broader peak's flank may give one of a pair, but hardly both.
const POWER: [Range<f64>; 2] = [1.7..6.0, 1.7..6.0];
const LOGARITHM: [Range<f64>; 2] = [0.88..1.08, 0.88..1.08];
const DISPERSION: [Range<f64>; 2] = [1.0..3.0, 1.7..2.3];

pub(super) fn are_long(sampler: &mut Scout, peak: Peak, extent: Extent) -> Result<bool, Status> {
    let Peak { top, core, height } = peak;
    // A gentle slope under the peak cancels in the even part.
    let (mut even, mut odd, mut sides) = ([0.0; 3], [0.0; 3], 0.0);
    for (sign, end) in [(-1.0, extent.least), (1.0, extent.greatest)] {
        let mut f = [0.0; 4];
        if half_distance(end, top.x) > 9.0 * core
            && sampler.fill(&CORES.map(|cores| top.x + sign * cores * core), &mut f)?
        {
            let falls: [f64; 3] = from_fn(|k| f[k] - f[k + 1]);
            // A tail that turns is another peak's.
            if falls[0].signum() != falls[1].signum() {
                return Ok(false);
            }
            (even, odd) = (from_fn(|k| even[k] + falls[k]), from_fn(|k| odd[k] + sign * falls[k]));
            sides += 1.0;
        }
    }
    let fits = |falls: [f64; 3], ratios: [Range<f64>; 2]| {
        let is_steady = |k: usize| {
            falls[k].signum() == falls[k + 1].signum()
                && ratios[k].contains(&capped_ratio(falls[k], falls[k + 1]))
        };
        falls[1].abs() > sides * LEAST_FALL * height && is_steady(0) && is_steady(1)
    };
    let is_odd = (1..3).all(|k| even[k].abs() < odd[k].abs() / 2.0);
    Ok(fits(even, POWER) || fits(even, LOGARITHM) || (is_odd && fits(odd, DISPERSION)))
}
