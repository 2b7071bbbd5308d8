//! Filon's idea on the engine's partition: resolve `f` alone, then integrate its polynomials
//! against the wave exactly, at a cost in samples that does not depend on the frequency.
//!
//! A panel's error bounds the integral of `|f - polynomial|`, and so holds under any wave. A fast
//! wave cancels most of it, but a ripple in `f` of the same frequency would not cancel. So credit
//! is taken only for errors at the level of rounding, below which no ripple can be seen.

use super::Function;
use super::envelope::Envelope;
use super::ledger::{Ledger, Part};
use super::polynomial::{Polynomial, Share};
use super::saturating::{is_finite, product, quotient, sum};
use super::wave::Wave;
use crate::reliable::float::{CEILING, power_of_two};
use crate::reliable::interval::{Interval, Standing};
use crate::reliable::partition::Partition;
use crate::reliable::piece::{Access, Piece};
use crate::reliable::sampler::{Pointwise, Sampler};
use crate::reliable::{Report, verdict};
use crate::rules::moments::TERMS;
use crate::{Status, Tolerance};

/// Has the engine go on until round-off stops it.
const TO_ROUNDING: Tolerance = Tolerance::relative(f64::EPSILON);
/// An error below this fraction of the integral of `|f|` is at the level of rounding.
const ROUNDING_LEVEL: f64 = 64.0 * f64::EPSILON;
/// An error above this fraction of it is not rounding: `f` has detail that was not resolved.
const OUTRUN: f64 = power_of_two(-36);
/// The integral of `|f - polynomial|` as a multiple of the engine's error, at its worst: a step.
const ABSOLUTE_ERROR: f64 = 2.0;
/// A sliver is straight if the trapezium rule gives its integral to this fraction.
const STRAIGHT: f64 = power_of_two(-10);
/// The integral beyond the last panel, as a multiple of what the engine allows for it.
const TAIL_SAFETY: f64 = 4.0;

pub(super) struct Outcome {
    pub(super) part: Part,
    /// A point at which `f` is too singular for a polynomial, and that matters.
    pub(super) singularity: Option<f64>,
}

/// Integrates over a stretch on one side of zero, which may be infinite. Given a `gap`, it samples
/// at least that finely, and heeds the faintest trace of a feature.
pub(super) fn integrate(
    ledger: &mut Ledger,
    f: Function,
    wave: Wave,
    stretch: [f64; 2],
    gap: Option<f64>,
) -> Outcome {
    let [usual, steep] = [1.0, f64::MIN_POSITIVE].map(|least| Envelope::over(stretch, least));
    let mut plan = Plan { stretch, envelope: usual, tolerance: TO_ROUNDING, gap };
    if usual.is_flat() && gap.is_none() {
        // The wave is expected to cancel all but a radian or two of `f`.
        let Tolerance { absolute, relative } = ledger.tolerance;
        let relative = relative / (1.0 + wave.half_angle(stretch));
        plan.tolerance = Tolerance::new(absolute / ABSOLUTE_ERROR, relative / ABSOLUTE_ERROR);
    }
    let first = attempt(ledger, f, wave, plan);
    let allowed = ledger.allowed(first.part.value);
    if first.part.error <= allowed || first.singularity.is_some() {
        return first;
    }
    let was_outrun = first.part.error > OUTRUN * first.part.magnitude;
    (plan.envelope, plan.tolerance) = match first.part.obstacle {
        // Under a fast wave, detail near zero counts for far more than its share of `|f|`.
        Some(Status::Roundoff) if steep != usual && !was_outrun => (steep, TO_ROUNDING),
        // An `f` that goes on oscillating may still fall fast enough for a plain bound.
        Some(
            Status::EvaluationLimit | Status::StorageLimit | Status::Unresolved | Status::Roundoff,
        ) if plan.tolerance == TO_ROUNDING && was_outrun => {
            (Envelope::FLAT, Tolerance::absolute(allowed / ABSOLUTE_ERROR))
        }
        _ => return first,
    };
    let second = attempt(ledger, f, wave, plan);
    let is_cancelled = second.part.obstacle == Some(Status::Cancelled);
    if is_cancelled || second.part.error < first.part.error { second } else { first }
}

/// How the engine is to resolve `f`.
#[derive(Clone, Copy)]
struct Plan {
    stretch: [f64; 2],
    envelope: Envelope,
    tolerance: Tolerance,
    gap: Option<f64>,
}

fn attempt(ledger: &mut Ledger, f: Function, wave: Wave, plan: Plan) -> Outcome {
    let (Plan { stretch, envelope, tolerance, gap }, wanted) = (plan, ledger.tolerance);
    let mut integrand = Pointwise(|x| quotient(f(x), envelope.at(x)));
    let (report, resampled, outcome) = ledger.delegate(stretch, |mut part| {
        // Each panel is sampled a second time, and an exacting attempt leaves room for another.
        let budget = part.budget;
        part.budget /= if tolerance == TO_ROUNDING { 4 } else { 2 };
        part.tolerance = tolerance;
        part.resolution = part.resolution.min(gap.unwrap_or(f64::INFINITY));
        part.with_partition(|mut part| {
            let report = part.run_unchecked(&mut integrand, stretch[0], stretch[1]);
            let mut sampler = Sampler::new(&mut integrand, budget - report.evaluations);
            let intervals = part.partition.as_deref().map_or(&[][..], Partition::intervals);
            let outcome = Filon { wave, envelope, report }.add_up(intervals, &mut sampler, wanted);
            (report, sampler.evaluations, outcome)
        })
    });
    ledger.spend(report.evaluations + resampled, report.skipped);
    outcome
}

struct Filon {
    wave: Wave,
    envelope: Envelope,
    /// The engine's account of `f` over the envelope.
    report: Report,
}

impl Filon {
    fn add_up(&self, intervals: &[Interval], sampler: &mut Sampler, wanted: Tolerance) -> Outcome {
        let Report { status, magnitude, trouble, .. } = self.report;
        let mut part = Part { value: 0.0, error: f64::INFINITY, ..self.report.into() };
        if magnitude >= CEILING {
            part.obstacle = Some(Status::NotFinite);
        }
        if matches!(status, Status::Divergent | Status::Cancelled)
            || magnitude >= CEILING
            || !is_finite(self.report.error)
        {
            let pole = trouble.filter(|&x| status == Status::Divergent && is_finite(x));
            return Outcome { part, singularity: pole };
        }

        let (mut total, mut is_tame) = (Share::default(), false);
        // The largest error that a singularity leaves, and where.
        let (mut worst, mut singularity) = (0.0, None);
        // Outwards from zero, so that the last panel can vouch for what lies beyond it.
        let is_negative = intervals.first().is_some_and(|first| first.lower() < 0.0);
        for at in 0..intervals.len() {
            let interval = &intervals[if is_negative { intervals.len() - 1 - at } else { at }];
            let share = if interval.piece.infinite_side().is_some() {
                self.beyond(interval, is_tame)
            } else if let Some(polynomial) = Polynomial::new(interval, sampler) {
                is_tame = polynomial.follows_integrand;
                let cancels = is_tame && self.is_at_rounding_level(interval);
                polynomial.integrate(self.wave, self.envelope, self.misfit(interval), cancels)
            } else {
                let share = self.over_sliver(interval);
                if is_extrapolated(interval) && share.error > worst {
                    (worst, singularity) = (share.error, Some(interval.trouble()));
                }
                share
            };
            total = total.plus(share);
        }
        let allowed = wanted.bound(total.value.abs().min(f64::MAX));
        if worst > total.error / 2.0 {
            // A tighter tolerance would give the singularity a zone of its own.
            part.obstacle = part.obstacle.filter(|&status| status != Status::Roundoff);
        } else if !self.envelope.is_flat() {
            part.obstacle.get_or_insert(Status::Roundoff);
        }
        Outcome {
            part: Part { value: total.value, error: total.error, ..part },
            singularity: singularity.filter(|_| worst > allowed),
        }
    }

    /// A bound on the integral of `|f - polynomial|`, over the envelope.
    fn misfit(&self, interval: &Interval) -> f64 {
        let was_cut_short = matches!(
            self.report.status,
            Status::EvaluationLimit | Status::StorageLimit | Status::OutOfMemory
        );
        product(sum(interval.error, verdict::doubt(interval, was_cut_short)), ABSOLUTE_ERROR)
    }

    fn is_at_rounding_level(&self, interval: &Interval) -> bool {
        interval.standing == Standing::Rounded
            || self.misfit(interval) <= ROUNDING_LEVEL * self.report.magnitude
    }

    /// The tail to infinity. If `f` falls steadily, that holds at most `2 |f| / omega`.
    fn beyond(&self, tail: &Interval, is_tame: bool) -> Share {
        let start = tail.lower().abs().min(tail.upper().abs());
        let size = product(sum(self.misfit(tail), tail.magnitude), TAIL_SAFETY);
        let error = if is_tame && self.is_at_rounding_level(tail) {
            quotient(product(size, self.envelope.at(start) / start), self.wave.omega)
        } else {
            product(size, self.envelope.at(start))
        };
        Share { value: 0.0, error }
    }

    /// An interval with no polynomial: the bracket of a jump or kink, or the last of a singularity.
    fn over_sliver(&self, interval: &Interval) -> Share {
        let Piece { left, right, .. } = interval.piece;
        let ends = [left.x, right.x];
        let mut line = [0.0; TERMS];
        line[0] = interval.value / 2.0;
        // How much of the integral may lie anywhere in here, beyond what the engine's error covers.
        let is_covered = interval.level.is_none() && interval.standing == Standing::Open;
        let mut adrift = if is_covered { 0.0 } else { interval.magnitude };
        let [first, last] = [left, right].map(|edge| product(edge.f, interval.piece.width() / 2.0));
        let bulge = sum(interval.value, -sum(first, last)).abs();
        let is_bracket =
            is_covered && left.access == Access::Known && right.access == Access::Known;
        if is_finite(bulge) && (is_bracket || bulge < STRAIGHT * interval.magnitude) {
            line[1] = last / 2.0 - first / 2.0;
            adrift = adrift.min(ABSOLUTE_ERROR * bulge);
        }

        let highest = self.envelope.highest(ends);
        let drift = (self.envelope.at(left.x) - self.envelope.at(right.x)).abs() / highest;
        let value = self.wave.integrate(&line, ends);
        let adrift = if value.is_some() { adrift } else { interval.magnitude };
        let misplaced = adrift * self.wave.half_angle(ends).min(2.0) + drift * interval.magnitude;
        let error = sum(self.misfit(interval), misplaced);
        Share { value: product(value.unwrap_or(0.0), highest), error: product(error, highest) }
    }
}

/// Whether the engine ran out of doubles at a singularity here.
fn is_extrapolated(interval: &Interval) -> bool {
    interval.level.is_none() && matches!(interval.standing, Standing::Settled(_))
}
