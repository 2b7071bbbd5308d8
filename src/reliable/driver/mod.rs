//! The driver: refines the interval with the largest error until the tolerance is met, and then
//! reviews the rest. It is the global scheme of M. Malcolm and R. Simpson, "Local versus global
//! strategies for adaptive quadrature", ACM TOMS 1 (1975). Only it orders the heap of intervals;
//! `subdivide` appends to it.

mod measure;
mod refine;
mod review;
mod start;
mod table;
mod waves;

use super::estimate::Estimate;
use super::locate::spectrum::Spectrum;
use super::locate::spot::Evidence;
use super::locate::{Finding, noise};
use super::model::budget::{Budget, INSETS, Totals};
use super::model::density::Density;
use super::model::float::{larger, scaled, smaller};
use super::model::guide::Guide;
use super::model::interval::{Interval, Rule, State};
use super::model::panel::Panel;
use super::model::partition::Partition;
use super::model::piece::{Access, Piece, Side};
use super::model::range::{Extent, Range};
use super::model::report::{Progress, Report};
use super::model::sampler::{Sampler, UNUSABLE};
use super::subdivide::Subdivision;
use super::{accept, classify};
use crate::adaptive::heap::{Ranked, heapify, sift_down, sift_up};
use crate::rules::chebyshev::Level;
use crate::{Status, Tolerance};
use core::ops::ControlFlow;
use measure::Reading;
pub(crate) use start::Start;
use table::Table;

/// Intervals kept on the stack, at 128 bytes each. Without a heap there is nowhere else to go.
pub(super) const STACK_INTERVALS: usize = if cfg!(feature = "alloc") { 20 } else { 64 };
/// The heap holds one interval per this many evaluations allowed: a bisection of smooth panels adds
/// one for 33 at the least, and nearly always for more.
const EVALUATIONS_PER_INTERVAL: usize = 16;
/// Once the integrand has proved not to be easy, no gap between samples is left wider than this
/// fraction of the range. Panels crowded towards one feature would otherwise overlook another.
const WIDEST_GAP: f64 = 1.0 / 24.0;
/// A run of more evaluations than this may end with its limit, so it is scanned on the way.
const LONG_RUN: usize = 4096;
/// With noise of this fraction of the integral of `|f|`, a long run cannot gain a useful digit.
const MOSTLY_NOISE: f64 = 1.0 / 128.0;
/// Enough for a dozen clean borders. Where slices begin to diverge, they fail erratically.
const MOST_FAILED_SLICES: usize = 512;

pub(super) type Monitor<'a> = &'a mut dyn FnMut(&Progress) -> ControlFlow<()>;

/// One integral over an ascending range.
pub(super) struct Job<'a, 'm> {
    pub(super) range: Range<'a>,
    pub(super) tolerance: Tolerance,
    /// The widest gap allowed between samples.
    pub(super) resolution: f64,
    pub(super) monitor: Option<Monitor<'m>>,
    pub(super) start: Start,
    pub(super) guide: Guide<'a>,
    /// Whether this is one window of a long wave, which is not summed by windows again.
    pub(super) is_window: bool,
}

/// What the steps of a refinement share.
struct Workspace<'a, 'f> {
    sampler: &'a mut Sampler<'f>,
    panel: &'a mut Panel,
    budget: Budget,
    density: Density,
    evidence: Evidence,
    table: Table,
    spectrum: Spectrum,
    /// Set by a finding that suggests a long wave.
    lead: waves::Lead,
    /// The residual of the interval being refined if that is irregular, and otherwise zero.
    known_roughness: f64,
    /// No edge is sampled more octaves inside than this.
    deepest_inset: u16,
}

impl Workspace<'_, '_> {
    fn with_inset(&self, piece: &Piece) -> Piece {
        piece.with_inset([self.budget.inset, self.deepest_inset])
    }
}

/// Integrates in the caller's partition, or in one of its own.
#[inline]
pub(super) fn run(
    job: &mut Job,
    sampler: &mut Sampler,
    partition: Option<&mut Partition>,
) -> Report {
    let is_plain = job.resolution == f64::INFINITY
        && partition.is_none()
        && job.guide.hints.is_empty()
        && !(sampler.is_wary || sampler.is_inexact);
    let Some(piece) = job.range.as_piece().filter(|_| is_plain) else {
        return in_partition(job, sampler, &mut Panel::new(Interval::EMPTY.piece), partition, None);
    };
    // An integral that one panel settles never builds a partition.
    let budget = Budget::whole(job.tolerance, piece.width() / 2.0);
    let mut panel = Panel::new(piece.with_inset([budget.inset, u16::MAX]));
    let mut estimate = Estimate::default();
    let reading = measure::raise(&mut panel, sampler, &budget, Level::Low, &mut estimate);
    if reading == Ok(Reading::Plain) {
        let integral = Totals::alone(classify::settled(&estimate).1);
        let status = accept::status(&integral, job.tolerance, Status::Roundoff);
        if status == Status::Success {
            let (evaluations, widest_gap) =
                (sampler.evaluations, panel.frame.widest_gap(panel.level));
            return Report { evaluations, intervals: 1, widest_gap, ..Report::immediate(status) }
                .with_integral(integral);
        }
    }
    in_partition(job, sampler, &mut panel, None, Some((reading, &estimate)))
}

/// How far the first panel was raised, if it has been sampled.
type First<'a> = Option<(Result<Reading, Status>, &'a Estimate)>;

#[inline(never)]
fn in_partition(
    job: &mut Job,
    sampler: &mut Sampler,
    panel: &mut Panel,
    partition: Option<&mut Partition>,
    first: First,
) -> Report {
    let report = match partition {
        Some(partition) => {
            let report = Driver::new(job, sampler, panel, partition).run(first);
            partition.sort();
            report
        }
        None => on_stack(job, sampler, panel, first),
    };
    Report { evaluations: sampler.evaluations, skipped: sampler.skipped, ..report }
}

/// Not inlined, so that the array takes stack only when the caller lends no partition.
#[inline(never)]
fn on_stack(job: &mut Job, sampler: &mut Sampler, panel: &mut Panel, first: First) -> Report {
    let mut storage = [Interval::EMPTY; STACK_INTERVALS];
    Driver::new(job, sampler, panel, &mut Partition::spilling(&mut storage)).run(first)
}

struct Driver<'a, 'j, 'm, 'f, 'p> {
    job: &'a mut Job<'j, 'm>,
    work: Workspace<'a, 'f>,
    partition: &'a mut Partition<'p>,
    extent: Extent,
    whole: Budget,
    totals: Totals,
    is_warm: bool,
    tried: waves::Tried,
}

impl<'a, 'j, 'm, 'f, 'p> Driver<'a, 'j, 'm, 'f, 'p> {
    fn new(
        job: &'a mut Job<'j, 'm>,
        sampler: &'a mut Sampler<'f>,
        panel: &'a mut Panel,
        partition: &'a mut Partition<'p>,
    ) -> Self {
        let most = (sampler.limit / EVALUATIONS_PER_INTERVAL).max(4 * STACK_INTERVALS);
        partition.most = most.saturating_add(job.range.points.len());
        let extent = job.range.extent();
        let mut whole = Budget::whole(job.tolerance, extent.fraction(0.5));
        whole.typical = job.guide.typical;
        let deepest_inset = if sampler.is_wary { INSETS[1] as u16 } else { u16::MAX };
        let work = Workspace {
            sampler,
            panel,
            budget: whole,
            density: Density { extent, widest_gap: f64::INFINITY },
            evidence: Evidence::default(),
            table: Table::default(),
            spectrum: Spectrum::default(),
            lead: waves::Lead::NONE,
            known_roughness: 0.0,
            deepest_inset,
        };
        let is_warm = job.start != Start::Cold && start::warm(partition, &job.range, job.start);
        Self {
            job,
            work,
            partition,
            extent,
            whole,
            totals: Totals::default(),
            is_warm,
            tried: waves::Tried::default(),
        }
    }

    fn run(&mut self, first: First) -> Report {
        let outcome = self.begin(first).and_then(|()| self.converge());
        let report = accept::report(self.partition.intervals(), outcome, self.job.tolerance);
        // A warm start that fails is run again cold, in case the old cuts were to blame.
        if self.is_warm && outcome.is_ok() && report.result().is_err() {
            (self.is_warm, self.tried) = (false, waves::Tried::default());
            return self.run(None);
        }
        let (history, cost) = (&mut self.partition.history, self.work.sampler.evaluations);
        (history.succeeded, history.last_cost) = (report.result().is_ok(), cost);
        if !self.is_warm {
            history.cold_cost = cost;
        }
        report
    }

    fn begin(&mut self, first: First) -> Result<(), Status> {
        if !self.is_warm {
            self.partition.truncate(0);
            let laid = match first {
                Some((reading, estimate)) => {
                    self.partition.push(Interval::EMPTY)?;
                    let interval = &mut self.partition.as_mut_slice()[0];
                    reading.and_then(|reading| {
                        measure::conclude(&mut self.work, reading, *estimate, interval)
                    })
                }
                None => start::cold(self.partition, &self.job.range)
                    .and_then(|()| start::follow(self.partition, self.job.guide.hints)),
            };
            laid.inspect_err(|_| self.partition.truncate(0))?;
        }
        let is_wary = self.work.sampler.is_wary;
        for interval in self.partition.as_mut_slice().iter_mut().filter(|_| is_wary) {
            for (side, limit) in
                [(Side::Left, self.job.range.lower), (Side::Right, self.job.range.upper)]
            {
                let piece = &mut interval.piece;
                if piece.edge(side).x == limit
                    && piece.infinite_side().is_none()
                    && noise::cancellation(self.work.sampler, piece, side, UNUSABLE)?.is_some()
                {
                    piece.edge_mut(side).access = Access::Noisy;
                }
            }
        }
        self.reorder();
        Ok(())
    }

    fn reorder(&mut self) {
        heapify(self.partition.as_mut_slice());
        self.totals = Totals::of(self.partition.intervals());
    }

    fn converge(&mut self) -> Result<(), Status> {
        let mut has_scanned = false;
        loop {
            if !self.partition.intervals()[0].is_urgent() {
                if self.is_lost_in_noise() {
                    return Ok(());
                } else if self.is_final() {
                    // The running sums may have drifted.
                    self.totals = Totals::of(self.partition.intervals());
                    if self.is_final() && !self.review()? {
                        return if self.partition.len() > 1 {
                            self.tell_progress()
                        } else {
                            Ok(())
                        };
                    }
                } else if !has_scanned
                    && self.work.sampler.evaluations > LONG_RUN
                    && self.totals.magnitude > 0.0
                {
                    has_scanned = true;
                    self.scan()?;
                    self.reorder();
                }
            }
            if self.is_lost_at_a_border() {
                return Err(Status::NotFinite);
            }
            self.tell_progress()?;
            self.refine_worst()?;
        }
    }

    /// Whether the tolerance is met, or is out of reach with the value as good as it will get.
    fn is_final(&self) -> bool {
        let (totals, tolerance) = (&self.totals, self.job.tolerance);
        let (integral, irreducible) = (totals.integral(), totals.irreducible());
        let allowed = accept::allowed(&integral, tolerance);
        integral.error <= allowed
            || (irreducible >= allowed && totals.reducible() <= irreducible / 2.0)
            || self.partition.intervals()[0].rank() <= 0.0
    }

    /// Whether noise has put the tolerance out of reach, and is so much of the integrand that the
    /// rest is likely to be noise too.
    fn is_lost_in_noise(&self) -> bool {
        let Totals { stuck, magnitude, .. } = self.totals;
        self.work.sampler.evaluations > LONG_RUN
            && stuck > larger(MOSTLY_NOISE * magnitude, self.job.tolerance.bound(magnitude))
    }

    /// Whether slices fail in so many places that finding each border would take the whole budget.
    fn is_lost_at_a_border(&self) -> bool {
        self.work.sampler.is_inexact
            && self.work.sampler.skipped > MOST_FAILED_SLICES
            && matches!(self.partition.intervals()[0].state, State::NotFinite { .. })
    }

    /// Looks for what the samples may have missed, and tells whether there is more to do.
    fn review(&mut self) -> Result<bool, Status> {
        let typical = self.job.guide.typical;
        // A slice with a typical size leaves the searches to the other slices of its multiple integral.
        let found = review::suspect(self.partition.as_mut_slice(), &self.totals, typical)
            || (typical == 0.0 && (self.tighten_gaps()? || self.scan()?))
            || self.recheck()?;
        if found {
            self.reorder();
        } else {
            self.excuse_voids()?;
        }
        Ok(found)
    }

    /// Reopens the panels that are too sparse for a spectrum or a train of pulses, if there are any.
    fn tighten_gaps(&mut self) -> Result<bool, Status> {
        let is_break =
            |interval: &&Interval| interval.state == State::Bracket || interval.rule == Rule::Cell;
        let mut gap = self.work.spectrum.gap(self.work.sampler, self.extent)?;
        if self.partition.intervals().iter().filter(is_break).count() > 2 {
            self.partition.sort();
            gap = gap.min(review::gap_for_pulses(self.partition.intervals(), self.extent));
        }
        self.job.resolution = self.job.resolution.min(gap);
        Ok(gap < f64::INFINITY
            && review::reopen_sparse(self.partition.as_mut_slice(), self.extent, gap))
    }

    fn recheck(&mut self) -> Result<bool, Status> {
        if !(self.work.sampler.is_inexact && self.work.sampler.integrand.learns()) {
            return Ok(false);
        }
        self.partition.sort();
        let allowed = self.job.tolerance.bound(self.totals.value) / 4.0;
        review::recheck(self.work.sampler, self.partition.as_mut_slice(), self.extent, allowed)
    }

    fn excuse_voids(&mut self) -> Result<(), Status> {
        if !self.partition.intervals().iter().any(|interval| interval.state == State::Void) {
            return Ok(());
        }
        self.partition.sort();
        review::excuse_voids(
            self.work.sampler,
            self.partition.as_mut_slice(),
            self.totals.magnitude,
        )
    }

    fn scan(&mut self) -> Result<bool, Status> {
        let magnitude = larger(self.totals.magnitude, self.job.guide.magnitude_elsewhere);
        review::scan_quiet(self.work.sampler, self.partition.as_mut_slice(), self.extent, magnitude)
    }

    /// Tells the monitor how the whole stands, and an inexact integrand what is needed of it.
    #[inline]
    fn tell_progress(&mut self) -> Result<(), Status> {
        if self.job.monitor.is_none() && !self.work.sampler.is_inexact {
            return Ok(());
        }
        let Sampler { evaluations, octaves_down, .. } = *self.work.sampler;
        let (whole, irreducible) = (self.totals.integral(), self.totals.irreducible());
        let allowed = self.job.tolerance.bound(whole.value);
        let left = if irreducible < allowed { allowed - irreducible } else { irreducible / 2.0 };
        let error = larger(whole.error, self.partition.intervals()[0].error());
        let [value, error, magnitude, left] =
            [whole.value, error, whole.magnitude, left].map(|part| scaled(part, octaves_down));
        let progress = Progress { value, error, evaluations, intervals: self.partition.len() };
        self.work.sampler.integrand.expect(&progress, magnitude, left);
        let Some(monitor) = &mut self.job.monitor else { return Ok(()) };
        monitor(&progress).continue_value().ok_or(Status::Cancelled)
    }

    /// Replaces the worst interval by its children, or leaves the partition as it was.
    fn refine_worst(&mut self) -> Result<(), Status> {
        let (parent, count) = (self.partition.intervals()[0], self.partition.len());
        self.make_children(&parent).inspect_err(|_| self.partition.truncate(count))?;

        let intervals = self.partition.as_mut_slice();
        let last = intervals.len() - 1;
        self.totals.remove(&parent);
        intervals[count..].iter().for_each(|child| self.totals.add(child));
        let mut diverges = intervals[count..].iter().any(Interval::diverges);
        intervals[0] = intervals[last];
        sift_down(&mut intervals[..count], 0);
        (count..last).for_each(|at| sift_up(intervals, at));
        if self.totals.are_stale() {
            self.totals = Totals::of(&intervals[..last]);
        }
        self.partition.truncate(last);
        let lead = core::mem::replace(&mut self.work.lead, waves::Lead::NONE);
        if lead.is_some
            && !self.job.is_window
            && let Some(wave) = waves::sum(self.job, self.work.sampler, &mut self.tried, lead)?
        {
            waves::replace(self.partition, wave)?;
            self.work.spectrum.is_excused = true;
            self.reorder();
            diverges = self.partition.intervals().iter().any(Interval::diverges);
            // The far terms that overflowed were this wave's, so scaling down would change nothing.
            self.work.sampler.overflowed &= !wave.diverges();
        }
        if diverges { Err(Status::Divergent) } else { Ok(()) }
    }

    /// Appends the intervals that replace `parent`, all of them measured.
    fn make_children(&mut self, parent: &Interval) -> Result<(), Status> {
        let (work, count) = (&mut self.work, self.partition.len());
        let is_fresh = matches!(parent.state, State::Pending { .. });
        let is_whole = count == 1 && is_fresh && self.job.resolution == f64::INFINITY;
        work.budget =
            if is_whole { self.whole } else { self.whole.within(parent, &self.totals, count) };
        work.known_roughness =
            if let State::Irregular(spot) = parent.state { spot.residual } else { 0.0 };
        let is_easy = is_fresh && !(self.is_warm && count > 1);
        let widest_gap = if is_easy || !self.extent.is_whole {
            f64::INFINITY
        } else {
            self.extent.fraction(WIDEST_GAP)
        };
        work.density.widest_gap = smaller(widest_gap, self.job.resolution);
        let mut layout = Subdivision {
            partition: self.partition,
            density: work.density,
            evaluations_left: work.sampler.remaining(),
        };
        refine::refine(work, &mut layout, parent)?;
        if let [child] = &layout.partition.intervals()[count..]
            && !is_fresh
            && child.repeats(parent)
        {
            layout.partition.truncate(count);
            layout.apply(parent, &Finding::Nothing)?;
        }

        let mut children = &mut self.partition.as_mut_slice()[count..];
        while let [child, later @ ..] = children {
            if let State::Pending { .. } = child.state {
                measure::pending(work, child)?;
                work.budget.count_in(&child.integral);
                later.iter_mut().take(3).for_each(|other| other.piece.share_edges(&child.piece));
            }
            children = later;
        }
        Ok(())
    }
}
