//! The review of a partition that meets its tolerance, for what the samples may have missed.

mod pulses;
mod quiet;
mod voids;

use super::{Job, inexact};
use crate::Status;
use crate::reliable::locate::spectrum::Spectrum;
use crate::reliable::model::budget::{self, Totals};
use crate::reliable::model::float::larger;
use crate::reliable::model::interval::{Contrast, Interval, Review, Rule, State};
use crate::reliable::model::partition::Partition;
use crate::reliable::model::range::Extent;
use crate::reliable::model::sampler::Sampler;

pub(super) struct Reviewer<'a, 'j, 'm, 'f, 'p> {
    pub(super) job: &'a mut Job<'j, 'm>,
    pub(super) sampler: &'a mut Sampler<'f>,
    pub(super) spectrum: &'a mut Spectrum,
    pub(super) partition: &'a mut Partition<'p>,
    pub(super) totals: &'a mut Totals,
    pub(super) extent: Extent,
}

impl Reviewer<'_, '_, '_, '_, '_> {
    /// Reopens what may hide something, and tells whether there was any. The intervals may be left
    /// in another order.
    #[inline(never)]
    pub(super) fn review(&mut self) -> Result<bool, Status> {
        let typical = self.job.guide.typical;
        // A slice with a typical size leaves the searches to the other slices of its multiple integral.
        let found = suspect(self.partition.as_mut_slice(), self.totals, typical)
            || (typical == 0.0 && (self.tighten_gaps()? || self.scan()?))
            || self.recheck()?;
        if !found && self.partition.intervals().iter().any(voids::is_void) {
            self.partition.sort();
            voids::excuse(self.sampler, self.partition.as_mut_slice(), self.totals.magnitude)?;
            *self.totals = Totals::of(self.partition.intervals());
        }
        Ok(found)
    }

    pub(super) fn scan(&mut self) -> Result<bool, Status> {
        let magnitude = larger(self.totals.magnitude, self.job.guide.magnitude_elsewhere);
        quiet::scan(self.sampler, self.partition.as_mut_slice(), self.extent, magnitude)
    }

    /// Reopens the panels that are too sparse for a spectrum or a train of pulses, if there are any.
    fn tighten_gaps(&mut self) -> Result<bool, Status> {
        let is_break = |interval: &&Interval| {
            matches!((interval.state, interval.rule), (State::Bracket, _) | (_, Rule::Cell))
        };
        // In a window, the peaks are the crests of its wave.
        self.spectrum.is_excused |= self.job.is_window;
        let mut gap = self.spectrum.gap(self.sampler, &self.job.range, self.totals.magnitude)?;
        if self.partition.intervals().iter().filter(is_break).nth(2).is_some() {
            self.partition.sort();
            gap = gap.min(pulses::widest_gap(self.partition.intervals(), self.extent));
        }
        self.job.resolution = self.job.resolution.min(gap);
        Ok(gap < f64::INFINITY && reopen_sparse(self.partition.as_mut_slice(), self.extent, gap))
    }

    fn recheck(&mut self) -> Result<bool, Status> {
        if !(self.sampler.is_inexact && self.sampler.integrand.learns()) {
            return Ok(false);
        }
        self.partition.sort();
        let allowed = self.job.tolerance.bound(self.totals.value) / 4.0;
        inexact::recheck(self.sampler, self.partition.as_mut_slice(), self.extent, allowed)
    }
}

/// Fails the intervals whose error the tolerance allows but caution does not, and tells whether
/// there were any.
fn suspect(intervals: &mut [Interval], totals: &Totals, typical: f64) -> bool {
    let (caution, is_alone) = (
        larger(budget::caution(totals.magnitude, typical), totals.irreducible()),
        intervals.len() == 1,
    );
    let mut found = false;
    for interval in intervals {
        let is_major = budget::is_major(&interval.integral, totals.magnitude, typical);
        let fails = match interval.state {
            State::Rough(spot) if spot.contrast == Contrast::Outlier => true,
            // Beside another interval, a spot at an end is the trace of a feature already found.
            State::Rough(spot) if is_major && (is_alone || spot.end.is_none()) => true,
            State::Rough(_) | State::Smooth { .. } | State::Bracket | State::Remainder(_) => {
                interval.integral.error > caution
            }
            _ => false,
        };
        if fails {
            (interval.review, found) = (Review::Failed, true);
        }
    }
    found
}

/// Makes pending every panel within the extent whose gaps are too wide, and tells whether any was.
fn reopen_sparse(intervals: &mut [Interval], extent: Extent, widest_gap: f64) -> bool {
    let mut found = false;
    for interval in intervals {
        let is_sparse = interval.widest_gap() > 1.001 * widest_gap && interval.piece.is_divisible();
        if is_sparse && interval.rule != Rule::None && extent.holds(&interval.piece) {
            (interval.state, found) = (State::Pending { priority: 0 }, true);
        }
    }
    found
}
