//! An integrand that has shown features of different widths is a spectrum, and may have narrower
//! ones still. This says how finely the rest of it should be sampled.

mod profile;
mod resolved;

use super::Finding;
use crate::Status;
use crate::adaptive::heap::sort_by_key;
use crate::reliable::model::budget::CAUTION;
use crate::reliable::model::float::{
    capped_product, capped_ratio, half_distance, larger, smaller, ulp,
};
use crate::reliable::model::interval::{Contrast, Interval, State};
use crate::reliable::model::panel::Panel;
use crate::reliable::model::piece::{Edge, Piece};
use crate::reliable::model::range::{Extent, Range};
use crate::reliable::model::sampler::{Sample, Sampler};
use crate::rules::chebyshev::Level;
use core::array::from_fn;

/// A peak is narrow if its core is below this fraction of the extent.
const NARROW: f64 = 1.0 / 48.0;
/// A core of fewer doubles than this is a jump, and samples placed by it could round onto a limit.
const FEWEST_DOUBLES: f64 = 4.0;
/// Widths differ if they are this far apart, and are alike within the second factor.
const DIFFERENT: f64 = 4.0;
const TWINS: f64 = 2.0;
/// The gap is this fraction of the narrowest core. A Gaussian twenty times narrower then shows at 1e-6
/// of its height.
const GAP: f64 = 1.0 / 8.0;
/// The gap stays between these fractions of the extent, which cost 800 and 3,200 samples.
const GAPS: [f64; 2] = [1.0 / 2048.0, 1.0 / 512.0];
/// The even samples that look for a broad feature.
const OUTLINE: usize = 34;
/// A second difference spans three samples, so the peak may lie within the first two on each side.
const TOUCHED: usize = 2;
/// The outline has a feature if a third of it holds this much of its curvature,
const CONCENTRATED: f64 = 0.7;
/// and that is this much of the peak's height.
const VISIBLE: f64 = 1.0 / 1024.0;

#[derive(Clone, Copy, Debug, Default)]
struct Peak {
    top: Sample,
    core: f64,
    height: f64,
}

impl Peak {
    /// Whether a piece reaches to within a core of the top.
    fn is_beside(&self, piece: &Piece) -> bool {
        let nearest = self.top.x.clamp(piece.left.x, piece.right.x);
        half_distance(nearest, self.top.x) <= self.core / 2.0
    }

    fn is_narrow(&self, extent: Extent) -> bool {
        (FEWEST_DOUBLES * ulp(self.top.x, 0.0)..=extent.fraction(NARROW)).contains(&self.core)
    }
}

/// Samples anywhere in the extent, and so must look out for break points.
struct Scout<'a, 'f> {
    sampler: &'a mut Sampler<'f>,
    points: &'a [f64],
}

impl Scout<'_, '_> {
    /// As [`Sampler::fill`], to which a break point is unusable.
    fn fill(&mut self, x: &[f64], f: &mut [f64]) -> Result<bool, Status> {
        Ok(!self.points.iter().any(|point| x.contains(point)) && self.sampler.fill(x, f)?)
    }
}

/// The peaks found so far.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Spectrum {
    /// Its core is zero until there is one.
    narrowest: Peak,
    broadest_core: f64,
    /// Whether two are about as wide, so that an outline would show one beside the other.
    has_twins: bool,
    is_new: bool,
    /// The narrowest that a panel has resolved. It counts if edge detection finds no narrow one,
    /// or misjudges this one.
    resolved: Peak,
    /// The least degree at which the panels now being made may resolve a peak that nobody measured.
    watched: Option<Level>,
    /// The flank of a singular end would pass for a broad peak in an outline.
    is_singular: [bool; 2],
    /// Turns the search off: a singularity or a long wave may have passed for a peak.
    pub(crate) is_excused: bool,
    /// Whether a resolved peak is more likely a crest.
    has_waves: bool,
}

impl Spectrum {
    /// Takes in what was found in an interval.
    #[inline]
    pub(crate) fn note(&mut self, finding: &Finding, interval: &Interval) {
        self.watched = None;
        match *finding {
            Finding::Peak { centre, core, height, .. } => {
                self.add(Peak { top: centre, core, height })
            }
            // Near a limit, a change of variable may resolve a peak before edge detection sees it.
            Finding::Point(_) | Finding::Layer { .. } => self.watched = Some(Level::Low),
            // A lone crest may be a peak on another's flank.
            Finding::Wave { .. } => match interval.state {
                State::Rough(spot) if spot.contrast > Contrast::Diffuse => {
                    self.watched = Some(Level::Low)
                }
                _ => self.has_waves = true,
            },
            Finding::Nothing if !interval.piece.map.is_linear() => self.watched = Some(Level::Low),
            Finding::End { side, crests, remainder, .. }
                if interval.piece.infinite_side().is_none() =>
            {
                self.watched = Some(if crests[0].is_some() { Level::Low } else { Level::High });
                self.is_singular[side as usize] = crests[0].is_none();
                let is_only = self.broadest_core == self.narrowest.core;
                if is_only
                    && (remainder.lower()..=remainder.upper()).contains(&self.narrowest.top.x)
                {
                    // That was no peak, but the flank of this singularity.
                    (self.narrowest.core, self.broadest_core, self.is_new) = (0.0, 0.0, false);
                }
            }
            Finding::Break { bracket, core, .. } if core < f64::INFINITY => {
                // The bracket's error is about the slope of a flank times the square of its width.
                let (Edge { x, f, .. }, width) = (bracket.piece.left, bracket.piece.width());
                let slope = capped_ratio(capped_ratio(bracket.integral.error, width), width);
                self.add(Peak { top: Sample { x, f }, core, height: capped_product(slope, core) })
            }
            Finding::Singularity(_) | Finding::Break { is_cusp: true, .. } => {
                self.is_excused = true
            }
            _ => {}
        }
    }

    /// Takes in a smooth panel that the last finding led to.
    #[inline]
    pub(crate) fn note_panel(&mut self, panel: &Panel, extent: Extent) {
        if self.watched.is_some_and(|least| panel.level >= least)
            && extent.holds(&panel.piece)
            && (!self.narrowest.is_narrow(extent) || self.narrowest.is_beside(&panel.piece))
            && let Some(peak) = resolved::sharpest_peak(panel)
            && (self.resolved.core == 0.0 || peak.core < self.resolved.core)
        {
            self.resolved = peak;
        }
    }

    fn add(&mut self, peak: Peak) {
        let Peak { top, core, .. } = self.narrowest;
        let is_first = core == 0.0;
        let is_near = half_distance(peak.top.x, top.x) < 2.0 * smaller(peak.core, core);
        if !is_first && is_near && peak.core > core / DIFFERENT {
            return;
        }
        self.has_twins |= peak.core < TWINS * core && core < TWINS * peak.core;
        self.is_new = true;
        self.broadest_core = larger(self.broadest_core, peak.core);
        if is_first || peak.core < core {
            self.narrowest = peak;
        }
    }

    /// The widest gap to leave, if a peak has been found since the last call. `magnitude` is the
    /// whole integral of `|f|`.
    #[inline]
    pub(crate) fn gap(
        &mut self,
        sampler: &mut Sampler,
        range: &Range,
        magnitude: f64,
    ) -> Result<f64, Status> {
        if !self.is_new && self.resolved.core == 0.0 {
            return Ok(f64::INFINITY);
        }
        let (extent, points) = (range.extent(), range.points);
        // The faint crests in the tail of a wave packet are resolved too.
        let is_notable =
            || capped_product(self.resolved.height, self.resolved.core) > CAUTION * magnitude;
        if self.resolved.is_narrow(extent) && is_notable() && !self.has_waves {
            if !self.narrowest.is_narrow(extent) {
                self.add(self.resolved);
            } else if self.resolved.core < self.narrowest.core / TWINS {
                // Edge detection met this peak on its flank, where it seemed broader.
                (self.narrowest, self.is_new) = (self.resolved, true);
            }
        }
        let sampler = &mut Scout { sampler, points };
        let is_spectrum = core::mem::take(&mut self.is_new)
            && !self.is_excused
            && self.narrowest.is_narrow(extent)
            && (extent.least..=extent.greatest).contains(&self.narrowest.top.x)
            && !self.has_long_tails(sampler, extent)?
            && (self.broadest_core / DIFFERENT > self.narrowest.core
                || (!self.has_twins && self.outline(sampler, extent)?))
            && profile::may_be_line(sampler, self.narrowest, extent)?;
        let [finest, widest] = GAPS.map(|gap| extent.fraction(gap));
        Ok(if is_spectrum {
            (GAP * self.narrowest.core).clamp(finest, widest)
        } else {
            f64::INFINITY
        })
    }

    /// Whether the narrowest peak falls as a Lorentzian does. Others like it would have shown.
    fn has_long_tails(&self, sampler: &mut Scout, extent: Extent) -> Result<bool, Status> {
        /// Between these cores a Lorentzian falls by 1/7, 1/23 and 1/87 of its height.
        const CORES: [f64; 4] = [2.0, 4.0, 8.0, 16.0];
        /// These allow for a rough estimate of the core, and for slower tails.
        const LEAST_FALL: f64 = 1.0 / 64.0;
        const RATIOS: core::ops::Range<f64> = 1.25..6.0;
        let Peak { top, core, height } = self.narrowest;
        // A gentle slope under the peak cancels between the two sides.
        let (mut falls, mut sides) = ([0.0; 3], 0.0);
        for (sign, end) in [(-1.0, extent.least), (1.0, extent.greatest)] {
            let mut f = [0.0; 4];
            if half_distance(end, top.x) > 9.0 * core
                && sampler.fill(&CORES.map(|cores| top.x + sign * cores * core), &mut f)?
            {
                // A tail that turns is another peak's.
                if (f[0] - f[1]).signum() != (f[1] - f[2]).signum() {
                    return Ok(false);
                }
                (falls, sides) = (from_fn(|k| falls[k] + (f[k] - f[k + 1])), sides + 1.0);
            }
        }
        let is_steady = |pair: &[f64]| {
            pair[0].signum() == pair[1].signum() && RATIOS.contains(&capped_ratio(pair[0], pair[1]))
        };
        Ok(falls[1].abs() > sides * LEAST_FALL * height && falls.windows(2).all(is_steady))
    }

    /// Whether the second differences of even samples show a feature besides the peak.
    fn outline(&self, sampler: &mut Scout, extent: Extent) -> Result<bool, Status> {
        /// No round number, so that no sample falls on a break point.
        const OFFSET: f64 = 0.487_219_3;
        let x: [f64; OUTLINE] = from_fn(|k| {
            let half = extent.fraction((k as f64 + OFFSET) / OUTLINE as f64 / 2.0);
            extent.least + half + half
        });
        let mut f = [0.0; OUTLINE];
        if !sampler.fill(&x, &mut f)? {
            return Ok(false);
        }
        let mut bends: [f64; OUTLINE - 2] = from_fn(|k| (f[k] - 2.0 * f[k + 1] + f[k + 2]).abs());
        // The peak's own are those that it touches, and those that only fall from there.
        let split = x[1..].partition_point(|&x| x < self.narrowest.top.x).min(bends.len());
        let (before, after) = bends.split_at_mut(split);
        before.reverse();
        let cores_per_step = capped_ratio(x[1] - x[0], self.narrowest.core);
        let longer = if before.len() > after.len() { &*before } else { &*after };
        if self.has_broad_skirt(longer, cores_per_step) {
            return Ok(true);
        }
        erase_slope(before);
        erase_slope(after);
        for (bends, is_singular) in [before, after].into_iter().zip(self.is_singular) {
            bends.reverse();
            if is_singular {
                erase_slope(bends);
            }
        }
        sort_by_key(&mut bends, |bend| -bend);
        let [most, all] =
            [&bends[..bends.len() / 3], &bends].map(|bends| bends.iter().sum::<f64>());
        Ok(most > CONCENTRATED * all && most > VISIBLE * self.narrowest.height)
    }

    /// Whether the bends beside the peak reach beyond its own, yet fall faster than any power: it
    /// then stands on a broader peak.
    fn has_broad_skirt(&self, bends: &[f64], cores_per_step: f64) -> bool {
        /// At this many cores, an exponential tail is no longer visible.
        const OWN_REACH: f64 = 8.0;
        /// Over a tripling of the distance, a sixth power falls less than this.
        const FALL: f64 = 1024.0;
        let clear = TOUCHED + capped_ratio(OWN_REACH, cores_per_step).min(OUTLINE as f64) as usize;
        // The least of the last few, since one may touch yet another peak.
        let (near, far) = (
            bends[bends.len() / 3],
            bends.iter().rev().take(4).fold(f64::MAX, |least, &bend| smaller(least, bend)),
        );
        bends.get(clear).is_some_and(|&bend| bend > VISIBLE * self.narrowest.height)
            && near / FALL > far
    }
}

fn erase_slope(bends: &mut [f64]) {
    let mut last = f64::INFINITY;
    for (k, bend) in bends.iter_mut().enumerate() {
        if k >= TOUCHED && *bend > last {
            break;
        }
        last = core::mem::take(bend);
    }
}
