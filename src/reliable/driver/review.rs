//! The review of a partition that meets its tolerance, for what the samples may have missed.

use super::{Job, inexact};
use crate::Status;
use crate::reliable::locate::scan::{self, zeros};
use crate::reliable::locate::spectrum::Spectrum;
use crate::reliable::model::budget::{self, Totals};
use crate::reliable::model::float::{capped_product, larger, power_of_two};
use crate::reliable::model::interval::{Contrast, Interval, Review, Rule, Spot, State};
use crate::reliable::model::partition::Partition;
use crate::reliable::model::piece::Piece;
use crate::reliable::model::range::Extent;
use crate::reliable::model::sampler::Sampler;

/// An interval with less than this fraction of the integral of `|f|` is dead: it was accepted for
/// being small, not for being resolved.
const DEAD: f64 = power_of_two(-28);
/// The widest and narrowest gap of a scan, as fractions of the extent. In a dead stretch it is as
/// narrow as the live part: one narrow peak suggests another.
const SCAN_GAPS: [f64; 2] = [1.0 / 64.0, 1.0 / 512.0];
/// However narrow the pulses in a train, the search for more stops at this fraction of the extent.
const FINEST_GAP: f64 = 1.0 / 4096.0;
/// Where the integrand must be negligible before a void, as fractions of the way back to its bulk.
const LOOK_BACK: [f64; 4] = [0.25, 0.17, 0.07, 0.01];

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
        if !found && self.partition.intervals().iter().any(is_void) {
            self.partition.sort();
            excuse_voids(self.sampler, self.partition.as_mut_slice(), self.totals.magnitude)?;
            *self.totals = Totals::of(self.partition.intervals());
        }
        Ok(found)
    }

    pub(super) fn scan(&mut self) -> Result<bool, Status> {
        let magnitude = larger(self.totals.magnitude, self.job.guide.magnitude_elsewhere);
        scan_quiet(self.sampler, self.partition.as_mut_slice(), self.extent, magnitude)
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
            gap = gap.min(gap_for_pulses(self.partition.intervals(), self.extent));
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

fn is_void(interval: &Interval) -> bool {
    matches!(interval.state, State::Void)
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

/// Scans the intervals that showed nothing, and tells whether something turned up. `magnitude` is
/// the integral of `|f|` that they are measured against.
fn scan_quiet(
    sampler: &mut Sampler,
    intervals: &mut [Interval],
    extent: Extent,
    magnitude: f64,
) -> Result<bool, Status> {
    if magnitude < f64::MIN_POSITIVE {
        return scan_zeros(sampler, intervals, extent);
    }
    let is_dead = |interval: &Interval| {
        interval.rule != Rule::None && interval.integral.magnitude <= DEAD * magnitude
    };
    let is_quiet = |interval: &Interval| match interval.review {
        Review::Scan => true,
        Review::Due => is_dead(interval),
        Review::Passed | Review::Windowed | Review::Failed => false,
    };
    if !intervals.iter().any(is_quiet) {
        return Ok(false);
    }
    // An integrand that has shown one value, or that has tails to scan, gets half the probes.
    let widest =
        if intervals.len() == 1 || !extent.is_whole { 2.0 * SCAN_GAPS[0] } else { SCAN_GAPS[0] };
    let live = intervals.iter().filter(|interval| !is_dead(interval));
    let live: f64 = live.map(|interval| extent.share(&interval.piece)).sum();
    let for_dead =
        if extent.is_whole && live > 0.0 { live.clamp(SCAN_GAPS[1], widest) } else { widest };

    let mut found = false;
    for interval in intervals.iter_mut().filter(|interval| is_quiet(interval)) {
        let gap = extent.fraction(if is_dead(interval) { for_dead } else { widest });
        let spot = scan::interval(sampler, interval, extent, gap, magnitude)?;
        interval.review = Review::Passed;
        found |= reopen(interval, spot);
    }
    Ok(found)
}

#[inline(never)]
fn scan_zeros(
    sampler: &mut Sampler,
    intervals: &mut [Interval],
    extent: Extent,
) -> Result<bool, Status> {
    let mut found = false;
    for round in 0..zeros::ROUNDS {
        for interval in intervals.iter_mut().filter(|interval| interval.review == Review::Scan) {
            let spot = zeros::round(sampler, interval, extent, round)?;
            found |= reopen(interval, spot);
        }
        if found {
            break;
        }
    }
    Ok(found)
}

fn reopen(interval: &mut Interval, spot: Option<Spot>) -> bool {
    if let Some(spot) = spot {
        (interval.state, interval.review) = (State::Rough(spot), Review::Failed);
    }
    spot.is_some()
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

/// The widest gap in which no pulse like those in a sorted partition could hide. Infinite unless
/// there is a train of them.
fn gap_for_pulses(intervals: &[Interval], extent: Extent) -> f64 {
    /// A margin for pulses a little narrower than those seen.
    const MARGIN: f64 = 0.7;
    let jumps = intervals.windows(2).filter_map(|pair| jump(&pair[0], &pair[1]));
    let pulses = jumps.clone().zip(jumps.skip(1)).filter(|(one, next)| one.1 != next.1);
    let half_widths = pulses.map(|(one, next)| next.0 / 2.0 - one.0 / 2.0);
    let (count, narrowest) =
        half_widths.fold((0, f64::MAX / 2.0), |(count, least), half| (count + 1, half.min(least)));
    if count >= 2 {
        larger(2.0 * MARGIN * narrowest, extent.fraction(FINEST_GAP))
    } else {
        f64::INFINITY
    }
}

/// The place of a jump in the first of two neighbours or between them, and whether it rises.
fn jump(interval: &Interval, next: &Interval) -> Option<(f64, bool)> {
    /// Across a kink the integrand changes less than this fraction of what it does beside it.
    const ABRUPT: f64 = power_of_two(-8);
    let Piece { left, right, .. } = interval.piece;
    let from = if interval.state == State::Bracket { left.f } else { right.f };
    let is_measured = (interval.rule != Rule::None || interval.state == State::Bracket)
        && next.rule != Rule::None;
    if !is_measured {
        return None;
    }
    let (rise, beside) = (next.piece.left.f - from, next.piece.right.f - next.piece.left.f);
    (rise.abs() > ABRUPT * beside.abs() + 256.0 * f64::EPSILON * from.abs())
        .then_some((right.x, rise > 0.0))
}

/// Passes a void at each end of a sorted partition, if the integrand has died away before it.
#[cold]
fn excuse_voids(
    sampler: &mut Sampler,
    intervals: &mut [Interval],
    magnitude: f64,
) -> Result<(), Status> {
    let is_void = |interval: &&Interval| is_void(interval);
    let bulk = intervals
        .iter()
        .max_by(|one, other| one.integral.magnitude.total_cmp(&other.integral.magnitude));
    let Some(bulk) = bulk.filter(|_| magnitude > 0.0) else { return Ok(()) };
    let bulk = bulk.lower().max(f64::MIN) / 2.0 + bulk.upper().min(f64::MAX) / 2.0;
    let first = intervals.iter().take_while(is_void).count();
    let last = intervals.len() - intervals.iter().rev().take_while(is_void).count();
    for (voids, border) in
        [(0..first, intervals[first].lower()), (last..intervals.len(), intervals[last - 1].upper())]
    {
        if voids.is_empty() {
            continue;
        }
        // A narrow void is judged by what lies within a few of its widths.
        let (first, last) = (&intervals[voids.start], &intervals[voids.end - 1]);
        let (to_bulk, half_width) =
            (bulk / 2.0 - border / 2.0, last.upper() / 2.0 - first.lower() / 2.0);
        let half_way =
            to_bulk.abs().min(capped_product(half_width.min(f64::MAX), 4.0)).copysign(to_bulk);
        let (x, mut f) =
            (LOOK_BACK.map(|fraction| border + 2.0 * fraction * half_way), [0.0; LOOK_BACK.len()]);
        if x.contains(&border) || !sampler.fill(&x, &mut f)? {
            continue;
        }
        let error = f.iter().map(|&f| capped_product(f, half_way)).sum();
        if error <= DEAD * magnitude {
            intervals[voids.start].integral.error = error;
            intervals[voids].iter_mut().for_each(|void| void.review = Review::Passed);
        }
    }
    Ok(())
}
