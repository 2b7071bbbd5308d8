//! Looks for a broad feature besides a narrow peak, in the curvature `c` of about fifty samples.
//!
//! The samples are even, but crowd towards the peak, on whose flank the feature may lie, and towards
//! the limits. A feature's curvature is concentrated in part of the extent, by the measure
//! `(integral of |c|)^2 / (integral of c^2)`. So are the peak's own tails and the flank of a
//! singular limit, which must be set aside.

use super::{Peak, Scout};
use crate::Status;
use crate::reliable::model::float::{
    capped_ratio, half_distance, larger, largest, normaliser, smaller,
};
use crate::reliable::model::range::Extent;

/// The widest step, and the least distance from the peak, as fractions of the extent. A feature
/// nearer than that is among the peak's own panels.
const STEP: f64 = 1.0 / 33.7;
const NEAREST: f64 = 1.0 / 255.3;
/// The samples begin this many cores from the top, past where a flank curves most.
const FIRST_CORES: f64 = 2.25;
/// A step is at most these fractions of the distance from the peak, and of that to the limit.
const GRADING: [f64; 2] = [1.0 / 3.0, 0.55];
/// Room for the even steps, and for the shorter ones.
const MOST_SAMPLES: usize = 64;
/// Over such a step, the curvature of a line's own tail falls by more than this.
const OWN_FALL: f64 = 2.0;
/// A skewed or flat-topped peak reaches this many cores from where it was met, or a step.
const OWN_CORES: f64 = 5.0;
/// A feature's curvature lies in less than this fraction of the extent. A sine's fills 0.8, and
/// noise 0.64.
const CONCENTRATED: f64 = 0.55;
/// Curvature of which this much has one sign is a mere flank, if it is greatest at a limit or has
/// not died away to the second fraction at either.
const ONE_WAY: f64 = 7.0 / 8.0;
const DIED_AWAY: f64 = 1.0 / 256.0;
/// A feature counts if the slope changes by this much of the peak's height over the extent.
const VISIBLE: f64 = 1.0 / 32.0;

/// Samples at ascending fractions `t` of the extent. Values are in a unit near the largest.
struct Outline {
    t: [f64; MOST_SAMPLES],
    f: [f64; MOST_SAMPLES],
    top: f64,
    height: f64,
    own_reach: f64,
}

#[inline(never)]
pub(super) fn has_feature(sampler: &mut Scout, peak: Peak, extent: Extent) -> Result<bool, Status> {
    let [top, core] = [half_distance(peak.top.x, extent.least), peak.core / 2.0]
        .map(|half| capped_ratio(half, extent.fraction(0.5)));
    let (t, [before, count]) = places(top, core);
    let x = t.map(|t| extent.least + extent.fraction(t / 2.0) + extent.fraction(t / 2.0));
    let mut f = [0.0; MOST_SAMPLES];
    if !sampler.fill(&x[..count], &mut f[..count])? {
        return Ok(false);
    }
    let (down, _) = normaliser(larger(largest(&f).1, peak.height));
    let (height, own_reach) = (peak.height * down, larger(OWN_CORES * core, STEP));
    let outline = Outline { t, f: f.map(|f| f * down), top, height, own_reach };

    let is_tail = |k: usize, next: usize| outline.curvature(k) > OWN_FALL * outline.curvature(next);
    let (mut left, mut right) = (1..before.saturating_sub(1), before + 1..count - 1);
    while left.len() > 1 && is_tail(left.end - 1, left.end - 2) {
        left.end -= 1;
    }
    while right.len() > 1 && is_tail(right.start, right.start + 1) {
        right.start += 1;
    }
    // One sample alone on its side cannot be told from that tail.
    let rest = [left, right].into_iter().filter(|side| side.len() > 1).flatten();
    // What is left of the peak may drown a feature farther off.
    Ok([0.0, own_reach].into_iter().any(|nearest| {
        outline.shows_feature(rest.clone().filter(move |&k| (t[k] - top).abs() > nearest))
    }))
}

/// Where to sample, with how many of the places lie before the peak and how many in all.
fn places(top: f64, core: f64) -> ([f64; MOST_SAMPLES], [usize; 2]) {
    let (mut t, mut count) = ([0.0; MOST_SAMPLES], 0);
    let counts = [(-1.0, top), (1.0, 1.0 - top)].map(|(sign, room)| {
        let mut distance = larger(FIRST_CORES * core, NEAREST);
        while room - distance > NEAREST / 2.0 {
            (t[count], count) = (top + sign * distance, count + 1);
            distance +=
                smaller(STEP, smaller(GRADING[0] * distance, GRADING[1] * (room - distance)));
        }
        count
    });
    t[..counts[0]].reverse();
    (t, counts)
}

impl Outline {
    /// The change of slope at a sample.
    fn turn(&self, k: usize) -> f64 {
        let slope = |k: usize| (self.f[k + 1] - self.f[k]) / (self.t[k + 1] - self.t[k]);
        slope(k) - slope(k - 1)
    }

    fn curvature(&self, k: usize) -> f64 {
        2.0 * self.turn(k).abs() / (self.t[k + 1] - self.t[k - 1])
    }

    fn shows_feature(&self, samples: impl Iterator<Item = usize>) -> bool {
        let (mut net, mut total, mut squares) = (0.0, 0.0, 0.0);
        let (mut first, mut last, mut greatest, mut at) = (None, 0.0, 0.0, self.top);
        for k in samples {
            (net, total) = (net + self.turn(k), total + self.turn(k).abs());
            last = self.curvature(k);
            first.get_or_insert(last);
            squares += self.turn(k).abs() * last;
            if last > greatest {
                (greatest, at) = (last, self.t[k]);
            }
        }
        let (first, spread) = (first.unwrap_or(last), capped_ratio(total * total, squares));
        let is_flank = net.abs() > ONE_WAY * total
            && (larger(first, last) > greatest / 2.0
                || smaller(first, last) > DIED_AWAY * greatest);
        let is_own = larger(spread, (at - self.top).abs()) < self.own_reach;
        !(is_flank || is_own) && spread < CONCENTRATED && total > VISIBLE * self.height
    }
}
