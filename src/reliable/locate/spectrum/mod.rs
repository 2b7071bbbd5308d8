//! An integrand that has shown features of different widths is a spectrum, and may have narrower
//! ones still. This says how finely the rest of it should be sampled.

mod outline;
mod profile;
mod resolved;
mod tails;

use super::Finding;
use crate::Status;
use crate::reliable::model::budget::CAUTION;
use crate::reliable::model::float::{
    capped_product, capped_ratio, half_distance, larger, smaller, ulp,
};
use crate::reliable::model::interval::Interval;
use crate::reliable::model::panel::Panel;
use crate::reliable::model::piece::{Edge, Piece};
use crate::reliable::model::range::{Extent, Range};
use crate::reliable::model::sampler::{Sample, Sampler};
use crate::rules::chebyshev::Level;
use resolved::Shape;

/// A peak is narrow if its core is below this fraction of the extent.
const NARROW: f64 = 1.0 / 48.0;
/// A core of fewer doubles than this is a jump, and samples placed by it could round onto a limit.
const FEWEST_DOUBLES: f64 = 4.0;
/// Widths differ if they are this far apart, and are alike within the second factor.
const DIFFERENT: f64 = 4.0;
const TWINS: f64 = 2.0;
/// Peaks within this many cores are one, as the two shoulders of a flat top are.
const SAME: f64 = 8.0;
/// The gap is this fraction of the narrowest core. A Gaussian twenty times narrower then shows at 1e-6
/// of its height.
const GAP: f64 = 1.0 / 8.0;
/// The gap stays between these fractions of the extent, which cost 800 and 3,200 samples.
const GAPS: [f64; 2] = [1.0 / 2048.0, 1.0 / 512.0];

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

/// Samples anywhere in the extent, and so must look out for limits and break points.
struct Scout<'a, 'f> {
    sampler: &'a mut Sampler<'f>,
    range: &'a Range<'a>,
}

impl Scout<'_, '_> {
    /// As [`Sampler::fill`], to which those are unusable.
    fn fill(&mut self, x: &[f64], f: &mut [f64]) -> Result<bool, Status> {
        let is_inside = x.iter().all(|x| (self.range.lower..self.range.upper).contains(x));
        Ok(is_inside
            && !self.range.cuts().any(|cut| x.contains(&cut))
            && self.sampler.fill(x, f)?)
    }
}

/// The peaks found so far.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Spectrum {
    /// Its core is zero until there is one.
    narrowest: Peak,
    broadest_core: f64,
    /// Whether another is about as wide, so that an outline would show one beside the other.
    has_twins: bool,
    is_new: bool,
    /// The narrowest that a panel has resolved since the last review.
    resolved: Peak,
    /// Whether the panels now being made lie beside a feature that has just been located.
    is_explained: bool,
    /// Turns the search off: a singularity or a long wave may have passed for a peak.
    pub(crate) is_excused: bool,
    /// Whether a panel has resolved a wave, so that a resolved peak is more likely a crest.
    has_waves: bool,
    /// Whether the integrand is rough all over, as a table is, and has hidden no peak.
    pub(crate) is_table: bool,
}

impl Spectrum {
    /// Takes in what was found in an interval.
    #[inline]
    pub(crate) fn note(&mut self, finding: &Finding, interval: &Interval) {
        self.is_explained = match *finding {
            Finding::Peak { .. } | Finding::Break { .. } => true,
            Finding::End { crests, .. } => crests[0].is_none(),
            _ => false,
        };
        match *finding {
            Finding::Peak { centre, core, height, .. } => {
                self.add(Peak { top: centre, core, height })
            }
            Finding::End { remainder, .. } if interval.piece.infinite_side().is_none() => {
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

    /// Takes in a smooth panel, which may have resolved a peak that nobody measured. Beside a tail,
    /// such a peak is mostly the integrand's one hump at a scale of its own, and is ignored.
    #[inline]
    pub(crate) fn note_panel(&mut self, panel: &Panel, is_rounded: bool, extent: Extent) {
        let may_tell = if self.narrowest.is_narrow(extent) {
            !self.is_explained && self.narrowest.is_beside(&panel.piece)
        } else {
            // A flank that was easy holds no other peak, though the widest gap may have set its degree.
            !self.is_explained || (panel.level == Level::High && !is_rounded)
        };
        if may_tell && !self.has_waves && extent.is_whole {
            let least = self.resolved.core;
            match resolved::shape(panel) {
                Shape::Peaked(peak) if least == 0.0 || peak.core < least => self.resolved = peak,
                Shape::Wavy => self.has_waves = true,
                _ => {}
            }
        }
    }

    fn add(&mut self, peak: Peak) {
        let Peak { top, core, height } = self.narrowest;
        let is_near = half_distance(peak.top.x, top.x) < SAME / 2.0 * smaller(peak.core, core);
        if is_near && peak.core > core / DIFFERENT {
            // Met on its flank, the same peak may have seemed broader or lower.
            let is_taller = peak.core < core * TWINS && peak.height / TWINS > height;
            if peak.core < core / TWINS || is_taller {
                (self.narrowest, self.is_new) = (peak, true);
            }
            return;
        }
        if peak.core < TWINS * core {
            self.has_twins = core < TWINS * peak.core;
        }
        self.is_new = true;
        self.broadest_core = larger(self.broadest_core, peak.core);
        if core == 0.0 || peak.core < core {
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
        let extent = range.extent();
        // The faint crests in the tail of a wave packet are resolved too.
        let resolved = core::mem::take(&mut self.resolved);
        let is_notable = capped_product(resolved.height, resolved.core) > CAUTION * magnitude;
        if resolved.is_narrow(extent) && is_notable && !self.has_waves {
            self.add(resolved);
        }
        let sampler = &mut Scout { sampler, range };
        let is_spectrum = core::mem::take(&mut self.is_new)
            && !self.is_excused
            && self.narrowest.is_narrow(extent)
            && (extent.least..=extent.greatest).contains(&self.narrowest.top.x)
            && !tails::are_long(sampler, self.narrowest, extent)?
            && (self.broadest_core / DIFFERENT > self.narrowest.core
                || (!self.has_twins && outline::has_feature(sampler, self.narrowest, extent)?))
            && profile::may_be_line(sampler, self.narrowest, extent, self.is_table)?;
        let [finest, widest] = GAPS.map(|gap| extent.fraction(gap));
        Ok(if is_spectrum {
            (GAP * self.narrowest.core).clamp(finest, widest)
        } else {
            f64::INFINITY
        })
    }
}
