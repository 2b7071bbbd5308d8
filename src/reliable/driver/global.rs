//! Refines the interval with the largest error until the tolerance is met, and then reviews the
//! rest. It is the global scheme of M. Malcolm and R. Simpson, "Local versus global strategies for
//! adaptive quadrature", ACM TOMS 1 (1975). Only it orders the heap of intervals; `subdivide`
//! appends to it.

use super::raise::Reading;
use super::review::Reviewer;
use super::{First, Job, Start, Workspace, inexact, measure, refine, start, waves};
use crate::Status;
use crate::adaptive::heap::{Ranked, heapify, sift_down, sift_up};
use crate::reliable::accept;
use crate::reliable::estimate::Estimate;
use crate::reliable::locate::Finding;
use crate::reliable::model::budget::{Budget, INSETS, Totals};
use crate::reliable::model::density::Density;
use crate::reliable::model::float::{larger, scaled, smaller};
use crate::reliable::model::interval::{Interval, State};
use crate::reliable::model::partition::Partition;
use crate::reliable::model::report::{Progress, Report};
use crate::reliable::model::sampler::Sampler;
use crate::reliable::subdivide::Subdivision;

/// Intervals kept on the stack, at 128 bytes each. Without a heap there is nowhere else to go.
pub(crate) const STACK_INTERVALS: usize = if cfg!(feature = "alloc") { 16 } else { 64 };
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

/// Integrates in the caller's partition, or in one of its own.
pub(crate) fn run(
    job: &mut Job,
    sampler: &mut Sampler,
    first: &mut First,
    partition: Option<&mut Partition>,
) -> Report {
    let Some(partition) = partition else { return on_stack(job, sampler, first) };
    let report = in_partition(job, sampler, first, partition);
    partition.sort();
    report
}

/// Not inlined, so that the array takes stack only when the caller lends no partition.
#[inline(never)]
fn on_stack(job: &mut Job, sampler: &mut Sampler, first: &mut First) -> Report {
    let mut storage = [Interval::EMPTY; STACK_INTERVALS];
    in_partition(job, sampler, first, &mut Partition::spilling(&mut storage))
}

#[inline(never)]
fn in_partition(
    job: &mut Job,
    sampler: &mut Sampler,
    First { panel, reading, estimate }: &mut First,
    partition: &mut Partition,
) -> Report {
    let most = (sampler.limit / EVALUATIONS_PER_INTERVAL).max(4 * STACK_INTERVALS);
    partition.limit(most.saturating_add(job.range.points.len()));
    let extent = job.range.extent();
    let mut whole = Budget::whole(job.tolerance, extent.fraction(0.5));
    whole.typical = job.guide.typical;
    let mut driver = Driver {
        is_warm: job.start != Start::Cold && start::warm(partition, &job.range, job.start),
        work: Workspace {
            deepest_inset: if sampler.is_wary() { INSETS[1] as u16 } else { u16::MAX },
            sampler,
            panel,
            budget: whole,
            density: Density { extent, widest_gap: f64::INFINITY },
            evidence: Default::default(),
            table: Default::default(),
            spectrum: Default::default(),
            lead: waves::Lead::NONE,
            known_roughness: 0.0,
        },
        job,
        partition,
        whole,
        totals: Totals::default(),
        tried: Default::default(),
    };
    driver.run(reading.take().map(|reading| (reading, &*estimate)))
}

/// What the first panel showed, if it has been sampled.
type Shown<'a> = Option<(Result<Reading, Status>, &'a Estimate)>;

struct Driver<'a, 'j, 'm, 'f, 'p> {
    job: &'a mut Job<'j, 'm>,
    work: Workspace<'a, 'f>,
    partition: &'a mut Partition<'p>,
    whole: Budget,
    totals: Totals,
    is_warm: bool,
    tried: waves::Tried,
}

impl<'j, 'm, 'f, 'p> Driver<'_, 'j, 'm, 'f, 'p> {
    fn run(&mut self, mut first: Shown) -> Report {
        loop {
            let outcome = self.begin(first.take()).and_then(|()| self.converge());
            if self.totals.has_drifted || outcome.is_err() {
                self.recount();
            }
            let Sampler { evaluations, skipped, .. } = *self.work.sampler;
            let intervals = self.partition.intervals();
            let report = accept::report(intervals, &self.totals, outcome, self.job.tolerance);
            let succeeded = report.result().is_ok();
            // A warm start that fails is run again cold, in case the old cuts were to blame.
            if succeeded || outcome.is_err() || !self.is_warm {
                self.partition.history.record(succeeded, evaluations, self.is_warm);
                return Report { evaluations, skipped, ..report };
            }
            (self.is_warm, self.tried) = (false, waves::Tried::default());
        }
    }

    fn begin(&mut self, first: Shown) -> Result<(), Status> {
        if !self.is_warm {
            self.partition.truncate(0);
            self.lay(first).inspect_err(|_| self.partition.truncate(0))?;
        }
        if self.work.sampler.is_wary() {
            start::test_limits(self.work.sampler, self.partition, &self.job.range)?;
        }
        self.reorder();
        Ok(())
    }

    fn lay(&mut self, first: Shown) -> Result<(), Status> {
        let Some((reading, estimate)) = first else {
            start::cold(self.partition, &self.job.range, self.work.density.extent)?;
            return start::follow(self.partition, self.job.guide.hints);
        };
        self.partition.push(Interval::EMPTY)?;
        measure::conclude(&mut self.work, reading?, estimate, &mut self.partition.as_mut_slice()[0])
    }

    fn reorder(&mut self) {
        heapify(self.partition.as_mut_slice());
        self.recount();
    }

    #[inline(never)]
    fn recount(&mut self) {
        self.totals = Totals::of(self.partition.intervals());
    }

    fn converge(&mut self) -> Result<(), Status> {
        let mut has_scanned = false;
        loop {
            let worst = &self.partition.intervals()[0];
            let is_long = self.work.sampler.evaluations > LONG_RUN;
            if worst.is_urgent() {
                inexact::check_border(self.work.sampler, worst)?;
            } else if is_long && self.is_mostly_noise() {
                return Ok(());
            } else if worst.rank() <= 0.0 || self.is_final() {
                if self.totals.has_drifted {
                    self.recount();
                    continue;
                }
                if !self.reviewer().review()? {
                    return if self.partition.len() > 1 { self.tell_progress() } else { Ok(()) };
                }
                self.reorder();
            } else if is_long && !has_scanned && self.totals.magnitude > 0.0 {
                has_scanned = true;
                self.reviewer().scan()?;
                self.reorder();
            }
            self.tell_progress()?;
            self.refine_worst()?;
        }
    }

    /// Whether the tolerance is met, or is out of reach with the value as good as it will get.
    fn is_final(&self) -> bool {
        let (integral, irreducible) = (self.totals.integral(), self.totals.irreducible());
        let allowed = accept::allowed(&integral, self.job.tolerance);
        integral.error <= allowed
            || (irreducible >= allowed && self.totals.reducible() <= irreducible / 2.0)
    }

    /// Whether noise has put the tolerance out of reach, and is so much of the integrand that the
    /// rest is likely to be noise too.
    fn is_mostly_noise(&self) -> bool {
        let Totals { stuck, magnitude, .. } = self.totals;
        stuck > larger(MOSTLY_NOISE * magnitude, self.job.tolerance.bound(magnitude))
    }

    #[inline(always)]
    fn reviewer(&mut self) -> Reviewer<'_, 'j, 'm, 'f, 'p> {
        let Workspace { sampler, spectrum, density, evidence, .. } = &mut self.work;
        spectrum.is_table = evidence.is_table;
        let (job, partition, totals) = (&mut *self.job, &mut *self.partition, &mut self.totals);
        Reviewer { job, sampler, spectrum, partition, totals, extent: density.extent }
    }

    /// Tells the monitor how the whole stands, and an inexact integrand what is needed of it.
    #[inline]
    fn tell_progress(&mut self) -> Result<(), Status> {
        let has_audience = self.job.monitor.is_some() || self.work.sampler.is_inexact;
        if has_audience { self.announce() } else { Ok(()) }
    }

    #[inline(never)]
    fn announce(&mut self) -> Result<(), Status> {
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
        let has_wave =
            self.make_children(&parent).inspect_err(|_| self.partition.truncate(count))?;
        let diverges = if has_wave {
            self.reorder();
            self.partition.intervals().iter().any(Interval::diverges)
        } else {
            self.adopt(&parent, count)
        };
        if diverges { Err(Status::Divergent) } else { Ok(()) }
    }

    /// Puts the intervals from `count` on in their parent's place, and tells whether one diverges.
    #[inline(always)]
    fn adopt(&mut self, parent: &Interval, count: usize) -> bool {
        let intervals = self.partition.as_mut_slice();
        let (last, mut diverges) = (intervals.len() - 1, false);
        self.totals.remove(parent);
        for child in &intervals[count..] {
            self.totals.add(child);
            diverges |= child.diverges();
        }
        intervals[0] = intervals[last];
        sift_down(&mut intervals[..count], 0);
        (count..last).for_each(|at| sift_up(intervals, at));
        self.partition.truncate(last);
        if self.totals.are_stale() {
            self.recount();
        }
        diverges
    }

    /// Sums the long wave that the last finding points to, and tells whether there was one. If so,
    /// the worst interval is removed, and the wave replaces whatever it covers, its children included.
    #[cold]
    fn follow_lead(&mut self) -> Result<bool, Status> {
        let lead = core::mem::replace(&mut self.work.lead, waves::Lead::NONE);
        if self.partition.room() == 0 {
            return Ok(false);
        }
        let Some(wave) = waves::sum(self.job, self.work.sampler, &mut self.tried, lead)? else {
            return Ok(false);
        };
        let last = self.partition.len() - 1;
        // The partition may grow by one, and memory must not run out when it is half changed.
        self.partition.push(Interval::EMPTY)?;
        self.partition.as_mut_slice().swap(0, last);
        self.partition.truncate(last);
        waves::replace(self.partition, wave)?;
        self.work.spectrum.is_excused = true;
        // The far terms that overflowed were this wave's, so scaling down would change nothing.
        self.work.sampler.overflowed &= !wave.diverges();
        Ok(true)
    }

    /// Appends the intervals that replace `parent`, and measures them. Gives true if it summed a long
    /// wave instead of measuring, after which the partition is no longer a heap.
    #[inline(never)]
    fn make_children(&mut self, parent: &Interval) -> Result<bool, Status> {
        let (work, count) = (&mut self.work, self.partition.len());
        let is_fresh = matches!(parent.state, State::Pending { .. });
        let is_whole = count == 1 && is_fresh && self.job.resolution == f64::INFINITY;
        work.budget =
            if is_whole { self.whole } else { self.whole.within(parent, &self.totals, count) };
        work.known_roughness =
            if let State::Irregular(spot) = parent.state { spot.residual } else { 0.0 };
        let is_easy = is_fresh && !(self.is_warm && count > 1);
        let widest_gap = if is_easy || !work.density.extent.is_whole {
            f64::INFINITY
        } else {
            work.density.extent.fraction(WIDEST_GAP)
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

        if self.work.lead.is_some && self.follow_lead()? {
            return Ok(true);
        }
        let (work, mut children) = (&mut self.work, &mut self.partition.as_mut_slice()[count..]);
        while let [child, later @ ..] = children {
            if let State::Pending { .. } = child.state {
                measure::pending(work, child)?;
                work.budget.count_in(&child.integral);
                later.iter_mut().take(3).for_each(|other| other.piece.share_edges(&child.piece));
            }
            children = later;
        }
        Ok(false)
    }
}
