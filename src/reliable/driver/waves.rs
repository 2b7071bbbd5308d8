//! Replaces the panels under a long wave by one interval, summed by windows.

use super::{First, Job, STACK_INTERVALS, Start, Workspace, run};
use crate::reliable::locate::Finding;
use crate::reliable::locate::waves::{Course, GAP, LONG, Summation, Wave, Window};
use crate::reliable::model::float::{capped_product, capped_ratio, half_distance, larger};
use crate::reliable::model::guide::Guide;
use crate::reliable::model::integral::Integral;
use crate::reliable::model::interval::{Interval, Review, State};
use crate::reliable::model::partition::Partition;
use crate::reliable::model::piece::{Edge, Map, Piece, Side};
use crate::reliable::model::range::Range;
use crate::reliable::model::sampler::{Batch, Sampler};
use crate::reliable::subdivide::PANEL;
use crate::{Status, Tolerance};
use core::ops::ControlFlow;

/// The most ends at which a wave is looked for.
const MOST_ENDS: usize = 6;
/// Noise or irregularity suggests a wave if its error is this much of the interval's magnitude.
const WAVY_ERROR: f64 = 1.0 / 8.0;
/// In a tail a wave of this many radians is likely to go on, and panels would only be thrown away.
const LONG_IN_TAIL: f64 = LONG / 8.0;
/// Once the call has used this many evaluations, any does.
const DEAR: usize = 16_384;
/// Panels take up to this many evaluations per radian.
const PANEL_COST: f64 = 4.0;
/// Towards infinity, a wave's onset is at least this times `|x|` beyond the last cut `x`.
const NEAREST_ONSET: f64 = 1e-9;

/// A sign of a long wave at `x`.
#[derive(Clone, Copy)]
pub(super) struct Lead {
    x: f64,
    pub(super) is_some: bool,
}

impl Lead {
    /// No sign. It is no `Option`, whose unset floats a vectoriser may compute with.
    pub(super) const NONE: Self = Self { x: 0.0, is_some: false };

    #[inline]
    pub(super) fn of(finding: &Finding, parent: &Interval, work: &Workspace) -> Self {
        let (piece, budget, extent) = (&parent.piece, &work.budget, work.density.extent);
        let is_wavy = parent.integral.error > WAVY_ERROR * parent.integral.magnitude;
        match *finding {
            Finding::Wave { x, frequency } => {
                let phase = capped_product(frequency, larger(extent.fraction(0.5), piece.width()));
                Self { x, is_some: phase > if extent.holds(piece) { LONG } else { LONG_IN_TAIL } }
            }
            // A wave's samples are erratic, so that they fit no law even roughly.
            Finding::End {
                side,
                remainder: Interval { integral, state: State::Stuck { .. }, .. },
                ..
            } if integral.error
                > larger(
                    budget.allowance(&integral).tolerated,
                    WAVY_ERROR * integral.magnitude,
                ) =>
            {
                let end = piece.edge(side).x;
                Self { x: if end.is_finite() { piece.outermost(side) } else { end }, is_some: true }
            }
            Finding::Noise | Finding::Irregularity { .. }
                if is_wavy || work.sampler.evaluations > DEAR =>
            {
                Self { x: parent.trouble(), is_some: true }
            }
            _ => Self::NONE,
        }
    }

    /// The end that the wave may run to: infinity, or the nearest of the limits, break points and zero.
    fn end(&self, range: &Range) -> (f64, Side) {
        let (x, extent) = (self.x, range.extent());
        let zero = (range.lower < 0.0 && 0.0 < range.upper).then_some(0.0);
        let distance = |end: f64| half_distance(end, x);
        let end = match () {
            () if x < extent.least => range.lower,
            () if x > extent.greatest => range.upper,
            () => range.cuts().chain(zero).fold(range.lower, |best, end| {
                if distance(end) < distance(best) { end } else { best }
            }),
        };
        (end, if end < x || end == range.lower { Side::Left } else { Side::Right })
    }
}

/// The ends and stretches that have been looked at.
#[derive(Default)]
pub(super) struct Tried {
    /// Each end, and the direction from it into the range.
    ends: [[f64; 2]; MOST_ENDS],
    count: usize,
    stretch: [f64; 2],
}

/// The interval that holds the wave which a lead points to, if there is one.
#[cold]
pub(super) fn sum(
    job: &Job,
    sampler: &mut Sampler,
    tried: &mut Tried,
    lead: Lead,
) -> Result<Option<Interval>, Status> {
    if job.is_window {
        return Ok(None);
    }
    let (end, side) = lead.end(&job.range);
    if !tried.ends[..tried.count].contains(&[end, side.inward()]) && tried.count < MOST_ENDS {
        tried.ends[tried.count] = [end, side.inward()];
        tried.count += 1;
        if let Some(interval) = towards(job, sampler, end, side)? {
            return Ok(Some(interval));
        }
    }
    let stretch = Side::BOTH.map(|side| next_cut(&job.range, lead.x, side));
    let is_finite = stretch.iter().all(|x| x.is_finite());
    if is_finite && core::mem::replace(&mut tried.stretch, stretch) != stretch {
        return along(job, sampler, stretch);
    }
    Ok(None)
}

/// The nearest limit or break point on one side of `x`, or `x` itself if there is none.
fn next_cut(range: &Range, x: f64, side: Side) -> f64 {
    let beyond = range.cuts().filter(|&cut| if side == Side::Left { cut < x } else { cut > x });
    beyond.reduce(if side == Side::Left { f64::max } else { f64::min }).unwrap_or(x)
}

fn towards(
    job: &Job,
    sampler: &mut Sampler,
    end: f64,
    side: Side,
) -> Result<Option<Interval>, Status> {
    let (cut, extent) = (next_cut(&job.range, end, side.opposite()), job.range.extent());
    let (course, from, least) = if end.is_finite() {
        let room = half_distance(cut.clamp(extent.least, extent.greatest), end);
        let least = capped_ratio(1.0, room.min(job.resolution));
        (Course { origin: end, direction: side.inward(), is_inverse: true }, least, least)
    } else {
        let course = Course { origin: cut, direction: -side.inward(), is_inverse: false };
        (course, extent.fraction(0.5), NEAREST_ONSET * cut.abs())
    };
    let Some(wave) = Wave::find(sampler, course, from, least)? else { return Ok(None) };
    let (integral, reason) = Summation::new(sampler, wave, job.tolerance, by_panels).run_out()?;
    let piece = Piece::between(Edge::unsampled(course.x(wave.onset)), Edge::open(end), Map::LINEAR);
    let stuck = State::Stuck { reason, x: end };
    Ok(Some(Interval { review: Review::Windowed, ..Interval::new(piece, integral, stuck) }))
}

/// Windows grow from both ends of a stretch, and their last ramps cross in its middle third.
fn along(
    job: &Job,
    sampler: &mut Sampler,
    [lower, upper]: [f64; 2],
) -> Result<Option<Interval>, Status> {
    let third = upper / 3.0 - lower / 3.0;
    let [left, right] = [(lower, 1.0), (upper, -1.0)].map(|(origin, direction)| Course {
        origin,
        direction,
        is_inverse: false,
    });
    if third * f64::from(3.0 * GAP) > job.resolution {
        return Ok(None);
    }
    // Panels see more than windows do, so they keep whatever they can afford.
    let affordable = sampler.remaining() as f64 / PANEL_COST / 3.0;
    let Some(left) = Wave::at(sampler, left, third, affordable)? else { return Ok(None) };
    let Some(right) = Wave::at(sampler, right, third, 0.0)? else { return Ok(None) };
    let mut integral = Integral::ZERO;
    for wave in [left, right] {
        let part = Summation::new(sampler, wave, job.tolerance, by_panels).up_to(third)?;
        integral.value += part.value;
        integral.error += part.error;
        integral.magnitude += part.magnitude;
    }
    let [left, right] = [left, right].map(|wave| Edge::unsampled(wave.course.x(wave.onset)));
    let stuck = State::Stuck { reason: Status::Roundoff, x: lower / 2.0 + upper / 2.0 };
    let piece = Piece::between(left, right, Map::LINEAR);
    Ok(Some(Interval {
        gap: GAP,
        review: Review::Windowed,
        ..Interval::new(piece, integral, stuck)
    }))
}

/// A window that holds more than steady waves is an ordinary integral.
fn by_panels(
    sampler: &mut Sampler,
    course: Course,
    window: Window,
    allowed: f64,
) -> Result<(Integral, bool), Status> {
    let (budget, [lower, upper]) = (sampler.remaining(), window.span());
    let mut windowed = Batch(|y: &[f64], g: &mut [f64]| {
        let outcome = course.fill(sampler, y, g);
        g.iter_mut().zip(y).for_each(|(g, &y)| *g *= window.weight(y));
        if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    let mut job = Job {
        range: Range { lower, upper, points: &[] },
        tolerance: Tolerance::new(allowed, 0.0),
        resolution: f64::INFINITY,
        monitor: None,
        start: Start::Cold,
        guide: Guide { magnitude_elsewhere: f64::MIN_POSITIVE, ..Guide::NONE },
        is_window: true,
    };
    let (mut first, mut storage) = (First::untried(), [Interval::EMPTY; STACK_INTERVALS]);
    let mut partition = Partition::spilling(&mut storage);
    let report =
        run(&mut job, &mut Sampler::new(&mut windowed, budget), &mut first, Some(&mut partition));
    let is_late_break =
        |part: &Interval| part.state == State::Bracket && part.upper() > upper / 2.0;
    match report.status {
        status @ (Status::Cancelled | Status::EvaluationLimit | Status::OutOfMemory) => Err(status),
        _ => Ok((report.integral(), partition.intervals().iter().any(is_late_break))),
    }
}

/// Puts `wave` in place of what it covers. What it covers in part is left to be sampled again.
pub(super) fn replace(partition: &mut Partition, wave: Interval) -> Result<(), Status> {
    let (mut kept, mut rests) = (0, [None; 2]);
    for at in 0..partition.len() {
        let interval = partition.intervals()[at];
        if interval.upper() <= wave.lower() || interval.lower() >= wave.upper() {
            partition.as_mut_slice()[kept] = interval;
            kept += 1;
            continue;
        }
        for side in
            Side::BOTH.into_iter().filter(|&side| interval.piece.contains(wave.piece.edge(side).x))
        {
            let rest = interval.piece.part(side, wave.piece.edge(side));
            rests[side as usize] = Some(Interval::pending(rest, PANEL));
        }
    }
    partition.truncate(kept);
    rests.into_iter().flatten().try_for_each(|rest| partition.push(rest))?;
    partition.push(wave)
}
