//! The loop: refine the worst interval until the whole is good enough, then look for what the
//! samples may have missed.

use super::goal::{Goal, Totals};
use super::interval::{Interval, Next, Standing};
use super::layout::Range;
use super::panel::frame::Frame;
use super::panel::{self, Panel};
use super::partition::Partition;
use super::refine::Refiner;
use super::report::{Progress, Report};
use super::sampler::Sampler;
use super::search::survey;
use super::{verdict, voids, warm};
use crate::adaptive::heap::{Ranked, heapify, sift_down, sift_up};
use crate::rules::chebyshev::Level;
use crate::{Status, Tolerance};
use core::ops::ControlFlow;

/// Intervals kept on the stack, at 128 bytes each. Without a heap there is nowhere else to go.
pub(super) const STACK_INTERVALS: usize = if cfg!(feature = "alloc") { 24 } else { 64 };
/// The heap holds one interval per this many evaluations of the budget: a bisection of smooth
/// panels adds one for 33 at the least, and nearly always for more.
const EVALUATIONS_PER_INTERVAL: usize = 40;
/// Once the integrand has proved not to be easy, no gap between samples is left wider than this
/// fraction of the range. Panels crowded towards one feature would otherwise overlook another.
const WIDEST_GAP: f64 = 1.0 / 24.0;
/// However narrow the pulses in a train, the search for more stops at this fraction of the range.
const FINEST_GAP: f64 = 1.0 / 4096.0;
/// After the tolerance is first met, caution may spend this multiple of the evaluations so far, up
/// to half of what the budget has left, and at least this many.
const PATIENCE: (usize, usize) = (3, 4096);

pub(super) type Monitor<'a> = &'a mut dyn FnMut(&Progress) -> ControlFlow<()>;

/// One integral over an ascending range.
pub(super) struct Job<'a, 'm> {
    pub(super) range: Range<'a>,
    pub(super) tolerance: Tolerance,
    /// The widest gap allowed between samples.
    pub(super) resolution: f64,
    pub(super) monitor: Option<Monitor<'m>>,
    pub(super) start: warm::Start,
    /// The integral of `|f|` in another part of the same value. Beside it, zeros are no surprise.
    pub(super) companion: f64,
}

/// Integrates in the caller's partition, or in one of its own.
#[inline]
pub(super) fn run(
    job: &mut Job,
    sampler: &mut Sampler,
    partition: Option<&mut Partition>,
) -> Report {
    let piece = job.range.as_piece().filter(|_| job.resolution == f64::INFINITY);
    let mut panel = Panel::new(piece.unwrap_or(Interval::EMPTY.piece));
    if let Some(partition) = partition {
        let report = Engine::new(job, sampler, partition, &mut panel).run(None);
        partition.sort();
        return report;
    }
    if piece.is_none() {
        return run_on_stack(job, sampler, &mut panel, None);
    }
    // An integral that one panel settles never builds a partition.
    let (mut first, goal) = (Interval::EMPTY, Goal::whole(job.tolerance));
    if let Err(status) = panel::assess(&mut panel, Level::Low, sampler, &goal, &mut first) {
        return verdict::of(&[], Err(status), job.tolerance, sampler);
    }
    verdict::of_easy(&first, job.tolerance, sampler)
        .unwrap_or_else(|| run_on_stack(job, sampler, &mut panel, Some(&first)))
}

#[inline(never)]
fn run_on_stack(
    job: &mut Job,
    sampler: &mut Sampler,
    panel: &mut Panel,
    first: Option<&Interval>,
) -> Report {
    let mut storage = [Interval::EMPTY; STACK_INTERVALS];
    Engine::new(job, sampler, &mut Partition::spilling(&mut storage), panel).run(first)
}

struct Engine<'a, 'j, 'm, 'f, 'p> {
    job: &'a mut Job<'j, 'm>,
    refiner: Refiner<'a, 'f, 'p>,
    totals: Totals,
    is_warm: bool,
    /// The evaluations spent and the value had when the tolerance was met.
    first_met: Option<(usize, f64)>,
}

impl<'a, 'j, 'm, 'f, 'p> Engine<'a, 'j, 'm, 'f, 'p> {
    fn new(
        job: &'a mut Job<'j, 'm>,
        sampler: &'a mut Sampler<'f>,
        partition: &'a mut Partition<'p>,
        panel: &'a mut Panel,
    ) -> Self {
        let for_budget = (sampler.budget / EVALUATIONS_PER_INTERVAL).max(4 * STACK_INTERVALS);
        let refiner = Refiner {
            most_intervals: for_budget.saturating_add(job.range.points.len()),
            goal: Goal::whole(job.tolerance),
            extent: job.range.extent(),
            widest_gap: job.resolution,
            sampler,
            partition,
            panel,
        };
        Self { job, refiner, totals: Totals::default(), is_warm: false, first_met: None }
    }

    fn run(&mut self, first: Option<&Interval>) -> Report {
        self.is_warm = warm::reuse(self.refiner.partition, &self.job.range, self.job.start);
        let mut outcome = self.begin(first).and_then(|()| self.converge());
        let Refiner { sampler, partition, extent, .. } = &mut self.refiner;
        if partition.intervals().iter().any(|interval| interval.standing == Standing::Void) {
            partition.sort();
            let weighed = match outcome {
                Err(Status::Cancelled) => outcome,
                _ => voids::weigh(sampler, partition.as_mut_slice(), *extent),
            };
            if weighed.is_err() {
                voids::condemn(partition.as_mut_slice());
            }
            outcome = outcome.and(weighed);
        }
        let report = verdict::of(partition.intervals(), outcome, self.job.tolerance, sampler);
        partition.history.record(&report, self.is_warm);
        report
    }

    fn begin(&mut self, first: Option<&Interval>) -> Result<(), Status> {
        let Refiner { partition, most_intervals, .. } = &mut self.refiner;
        if !self.is_warm {
            partition.truncate(0);
            let laid_out = match first {
                Some(interval) => partition.push(*interval, *most_intervals).map(drop),
                None => self.job.range.lay_out(partition, *most_intervals),
            };
            laid_out.inspect_err(|_| partition.truncate(0))?;
        }
        heapify(partition.as_mut_slice());
        self.totals = Totals::of(partition.intervals());
        Ok(())
    }

    fn converge(&mut self) -> Result<(), Status> {
        let mut has_surveyed = false;
        loop {
            if self.refiner.partition.intervals()[0].standing != Standing::Urgent {
                if self.is_out_of_patience() {
                    return Ok(());
                }
                if self.is_final() {
                    // The running sums may have drifted.
                    self.totals = Totals::of(self.refiner.partition.intervals());
                    if self.is_final() && !self.survey()? {
                        return Ok(());
                    }
                    continue;
                }
                // A long run may end with its budget, and its error should not wait on the survey.
                if !has_surveyed
                    && self.refiner.sampler.evaluations > PATIENCE.1
                    && self.totals.magnitude > 0.0
                {
                    has_surveyed = true;
                    self.survey()?;
                }
            }
            self.tell_monitor()?;
            self.refine_worst()?;
        }
    }

    fn is_final(&self) -> bool {
        self.refiner.partition.intervals()[0].rank() <= 0.0
            || self.totals.are_final(self.job.tolerance)
    }

    fn is_out_of_patience(&mut self) -> bool {
        let (totals, spent) = (&self.totals, self.refiner.sampler.evaluations);
        if spent > PATIENCE.1 && totals.are_lost_in_noise(self.job.tolerance) {
            return true;
        }
        let allowed = totals.allowed(self.job.tolerance);
        if totals.error() > allowed || totals.magnitude == 0.0 {
            return false;
        }
        // Caution that has changed the answer has earned more time.
        let met = self.first_met.filter(|met| (met.1 - totals.value).abs() <= 2.0 * allowed);
        let (spent_then, _) = *self.first_met.insert(met.unwrap_or((spent, totals.value)));
        let more = spent_then
            .saturating_mul(PATIENCE.0)
            .min((self.refiner.sampler.budget - spent_then) / 2);
        spent - spent_then > more.max(PATIENCE.1)
    }

    /// Looks for what the samples may have missed, and tells whether there is more to do.
    fn survey(&mut self) -> Result<bool, Status> {
        let mut found = self.reopen_for_pulses();
        let Refiner { sampler, partition, extent, .. } = &mut self.refiner;
        let (intervals, magnitude) =
            (partition.as_mut_slice(), self.totals.magnitude.max(self.job.companion));
        found = found || survey::survey(sampler, intervals, magnitude, *extent)?;
        // The search for pulses sorts the partition.
        heapify(intervals);
        if found {
            self.totals = Totals::of(intervals);
        }
        Ok(found)
    }

    /// Reopens the panels between whose samples one more pulse of a train could hide.
    fn reopen_for_pulses(&mut self) -> bool {
        let refiner = &mut self.refiner;
        if refiner.partition.intervals().iter().filter(|interval| interval.is_jump).count() <= 2 {
            return false;
        }
        refiner.partition.sort();
        let gap = survey::gap_for_pulses(refiner.partition.intervals());
        refiner.widest_gap = gap.max(refiner.extent.fraction(FINEST_GAP));
        self.job.resolution = self.job.resolution.min(refiner.widest_gap);
        let mut found = false;
        for at in 0..refiner.partition.len() {
            let Interval { piece, level, .. } = refiner.partition.intervals()[at];
            let needed = || refiner.level_for(&piece, &Frame::new(&piece));
            if level.is_some_and(|level| needed().is_none_or(|needed| needed > level)) {
                found |=
                    refiner.partition.as_mut_slice()[at].reopen(Some(Next::Sample(Level::Low)));
            }
        }
        found
    }

    fn tell_monitor(&mut self) -> Result<(), Status> {
        let Some(monitor) = &mut self.job.monitor else { return Ok(()) };
        let Refiner { sampler, partition, .. } = &self.refiner;
        let worst = partition.intervals()[0].error();
        let progress = Progress {
            value: verdict::restore(self.totals.value, sampler.unit),
            error: verdict::restore(self.totals.error().max(worst), sampler.unit),
            evaluations: sampler.evaluations,
            intervals: partition.len(),
        };
        monitor(&progress).continue_value().ok_or(Status::Cancelled)
    }

    /// Replaces the worst interval by its children, or leaves the partition as it was.
    fn refine_worst(&mut self) -> Result<(), Status> {
        let refiner = &mut self.refiner;
        let (parent, count) = (refiner.partition.intervals()[0], refiner.partition.len());
        refiner.goal = Goal::within(&parent, &self.totals, count, self.job.tolerance);

        if count == 1 && parent.is_fresh() && self.job.resolution == f64::INFINITY {
            refiner.goal = Goal::whole(self.job.tolerance);
        }
        refiner.widest_gap = self.job.resolution;
        if refiner.extent.is_whole && (!parent.is_fresh() || (self.is_warm && count > 1)) {
            refiner.widest_gap = self.job.resolution.min(refiner.extent.fraction(WIDEST_GAP));
        }
        refiner.refine(&parent).inspect_err(|_| refiner.partition.truncate(count))?;

        let intervals = refiner.partition.as_mut_slice();
        let last = intervals.len() - 1;
        if last == count {
            intervals[last].avoid_repeating(&parent);
        }
        self.totals.remove(&parent);
        let mut diverges = false;
        for child in &intervals[count..] {
            self.totals.add(child);
            diverges |= child.standing == Standing::Settled(Status::Divergent);
        }
        let (heap, children) = intervals.split_at_mut(count);
        heap[0] = children[last - count];
        sift_down(heap, 0);
        (count..last).for_each(|at| sift_up(intervals, at));
        if self.totals.are_stale() {
            self.totals = Totals::of(&intervals[..last]);
        }
        refiner.partition.truncate(last);
        if diverges { Err(Status::Divergent) } else { Ok(()) }
    }
}
