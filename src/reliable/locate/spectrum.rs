//! An integrand that has shown features of different widths is a spectrum, and may have narrower
//! ones still. This says how finely the rest of it should be sampled.

use super::Finding;
use super::noise::Probe;
use crate::Status;
use crate::adaptive::heap::sort_by_key;
use crate::reliable::model::float::{capped_ratio, larger, smaller};
use crate::reliable::model::interval::{Interval, State};
use crate::reliable::model::range::Extent;
use crate::reliable::model::sampler::Sampler;

/// A peak is narrow if its core is below this fraction of the extent.
const NARROW: f64 = 1.0 / 48.0;
/// Widths differ if they are this far apart.
const DIFFERENT: f64 = 4.0;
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

/// The peaks found so far.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Spectrum {
    /// The narrowest.
    centre: f64,
    core: f64,
    height: f64,
    broadest: f64,
    is_alone: bool,
    is_new: bool,
    /// A cut that may be at a peak, and the gap between the samples there, or zero.
    cut: f64,
    cut_gap: f64,
    has_layer: bool,
    /// A singularity's flank or a wave's crest may pass for a peak, and two layers are no spectrum.
    pub(crate) is_excused: bool,
}

impl Spectrum {
    /// Takes in what was found in an interval.
    #[inline]
    pub(crate) fn note(&mut self, finding: &Finding, interval: &Interval) {
        match (*finding, interval.state) {
            (Finding::Peak { centre, core, height, .. }, _) => self.add(centre.x, core, height),
            (Finding::Layer { side, core }, State::Rough(spot)) => {
                self.is_excused |= core::mem::replace(&mut self.has_layer, true);
                self.add(interval.piece.edge(side).x, core, spot.residual);
            }
            // Where nodes crowd, a peak is cut at its roughest sample, and never measured.
            (Finding::Point(edge), State::Rough(spot)) if interval.is_loud(&spot) => {
                (self.cut, self.cut_gap) = (edge.x, spot.gap())
            }
            (Finding::Point(edge), State::Smooth { .. }) if self.cut_gap == 0.0 => {
                (self.cut, self.cut_gap) =
                    (edge.x, interval.widest_gap().min(interval.piece.map.scale_at(edge.x)) / 4.0)
            }
            (Finding::End { side, crests: [Some(crest), ..], .. }, _)
                if interval.piece.infinite_side().is_none() =>
            {
                (self.cut, self.cut_gap) =
                    (crest.x, (crest.x - interval.piece.edge(side).x).abs() / 4.0)
            }
            (Finding::Singularity(_) | Finding::Break { is_cusp: true, .. }, _) => {
                self.is_excused = true
            }
            _ => {}
        }
    }

    fn add(&mut self, centre: f64, core: f64, height: f64) {
        let is_first = self.core == 0.0;
        let is_near = (centre / 2.0 - self.centre / 2.0).abs() < 2.0 * smaller(core, self.core);
        if !is_first && is_near && core > self.core / DIFFERENT {
            return;
        }
        (self.is_alone, self.is_new, self.broadest) = (is_first, true, larger(self.broadest, core));
        if is_first || core < self.core {
            (self.centre, self.core, self.height) = (centre, core, height);
        }
    }

    /// The widest gap to leave, if a peak has been found since the last call.
    #[inline]
    pub(crate) fn gap(&mut self, sampler: &mut Sampler, extent: Extent) -> Result<f64, Status> {
        if self.cut_gap > 0.0 {
            self.measure_cut(sampler, extent)?;
        }
        let is_spectrum = core::mem::take(&mut self.is_new)
            && !self.is_excused
            && self.core <= extent.fraction(NARROW)
            && (extent.least..=extent.greatest).contains(&self.centre)
            && !self.has_long_tails(sampler, extent)?
            && if self.is_alone {
                self.outline(sampler, extent)?
            } else {
                self.broadest / DIFFERENT > self.core
            };
        let [finest, widest] = GAPS.map(|gap| extent.fraction(gap));
        Ok(if is_spectrum { (GAP * self.core).clamp(finest, widest) } else { f64::INFINITY })
    }

    /// Adds the peak at the last cut, if there is one there and no narrow one is known.
    fn measure_cut(&mut self, sampler: &mut Sampler, extent: Extent) -> Result<(), Status> {
        let (cut, narrow) = (self.cut, extent.fraction(NARROW));
        let gap = smaller(core::mem::take(&mut self.cut_gap), narrow);
        if (self.core > 0.0 && self.core <= narrow) || cut <= extent.least || extent.greatest <= cut
        {
            return Ok(());
        }
        let inward = gap.copysign(extent.least / 2.0 + extent.greatest / 2.0 - cut);
        // At an inflection any curve seems narrow but low, and near one a peak seems broad.
        for x in [cut, cut + inward / 2.0] {
            let probe = Probe::take(sampler, x, inward / 32.0)?;
            let [core, height] = probe.as_peak();
            if 0.0 < core && core <= narrow && height > probe.first.f.abs() / 16.0 {
                self.add(cut, core, height);
                break;
            }
        }
        Ok(())
    }

    /// Whether the narrowest peak falls as a Lorentzian does. Others like it would have shown.
    fn has_long_tails(&self, sampler: &mut Sampler, extent: Extent) -> Result<bool, Status> {
        /// From 4 to 8 cores a Lorentzian falls by 1/23 of its height, and 3.8 times as far as
        /// from 8 to 16. These allow for a rough estimate of the core.
        const LEAST_FALL: f64 = 1.0 / 64.0;
        const RATIOS: core::ops::Range<f64> = 2.0..6.0;
        let (mut falls, mut sides, mut signs) = ([0.0; 2], 0.0, 0.0);
        for (sign, end) in [(-1.0, extent.least), (1.0, extent.greatest)] {
            if (end / 2.0 - self.centre / 2.0).abs() > 9.0 * self.core {
                let (x, mut f) = (
                    [4.0, 8.0, 16.0].map(|cores| self.centre + sign * cores * self.core),
                    [0.0; 3],
                );
                if sampler.fill(&x, &mut f)? {
                    (falls, sides) =
                        ([falls[0] + f[0] - f[1], falls[1] + f[1] - f[2]], sides + 1.0);
                    signs += (f[0] - f[1]).signum();
                }
            }
        }
        Ok(falls[0].abs() > sides * LEAST_FALL * self.height
            && signs == sides * falls[1].signum()
            && RATIOS.contains(&capped_ratio(falls[0], falls[1])))
    }

    /// Whether the second differences of even samples show a feature besides the peak.
    fn outline(&self, sampler: &mut Sampler, extent: Extent) -> Result<bool, Status> {
        /// No round number, so that no sample falls on a break point.
        const OFFSET: f64 = 0.487_219_3;
        let x: [f64; OUTLINE] = core::array::from_fn(|k| {
            let half = extent.fraction((k as f64 + OFFSET) / OUTLINE as f64 / 2.0);
            extent.least + half + half
        });
        let mut f = [0.0; OUTLINE];
        if !sampler.fill(&x, &mut f)? {
            return Ok(false);
        }
        let mut bends: [f64; OUTLINE - 2] =
            core::array::from_fn(|k| (f[k] - 2.0 * f[k + 1] + f[k + 2]).abs());
        // The peak's own are those that it touches, and those that only fall from there.
        let split = x[1..].partition_point(|&x| x < self.centre).min(bends.len());
        let (before, after) = bends.split_at_mut(split);
        before.reverse();
        let cores_per_step = capped_ratio(x[1] - x[0], self.core);
        let longer = if before.len() > after.len() { &*before } else { &*after };
        if self.has_broad_skirt(longer, cores_per_step) {
            return Ok(true);
        }
        erase_slope(before);
        erase_slope(after);
        sort_by_key(&mut bends, |bend| -bend);
        let [most, all] =
            [&bends[..bends.len() / 3], &bends].map(|bends| bends.iter().sum::<f64>());
        Ok(most > CONCENTRATED * all && most > VISIBLE * self.height)
    }

    /// Whether the bends beside the peak reach beyond its own, yet fall faster than any power: it
    /// then stands on a broader peak.
    fn has_broad_skirt(&self, bends: &[f64], cores_per_step: f64) -> bool {
        /// At this many cores, an exponential tail is no longer visible.
        const OWN_REACH: f64 = 8.0;
        /// Over a tripling of the distance, a sixth power falls less than this.
        const FALL: f64 = 1024.0;
        let clear = TOUCHED + capped_ratio(OWN_REACH, cores_per_step).min(OUTLINE as f64) as usize;
        let (near, far) = (bends[bends.len() / 3], bends[bends.len() - 1]);
        bends.get(clear).is_some_and(|&bend| bend > VISIBLE * self.height) && near / FALL > far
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
