//! Filon's idea on the scalar call's partition: resolve `f` alone, then integrate its polynomials
//! against the wave exactly, at a cost in samples that does not depend on the frequency.
//!
//! A panel's error bounds the integral of `|f - polynomial|`, and so holds under any wave. A fast
//! wave cancels most of it, but a ripple in `f` of the same frequency would not cancel. So credit
//! is taken only for errors at the level of rounding, below which no ripple can be seen.

use super::Function;
use super::assembly::{Assembly, Part};
use super::envelope::Envelope;
use super::polynomial::Polynomial;
use super::saturating::{plus, product, quotient, sum};
use super::wave::Sinusoid;
use crate::reliable::model::float::{CEILING, is_finite, power_of_two};
use crate::reliable::model::integral::Integral;
use crate::reliable::model::interval::{Interval, Review, Rule, State};
use crate::reliable::model::partition::Partition;
use crate::reliable::model::piece::{Access, Piece};
use crate::reliable::model::sampler::{Pointwise, Sampler};
use crate::reliable::{Report, accept};
use crate::rules::moments::TERMS;
use crate::{Status, Tolerance};

/// Has the scalar call go on until round-off stops it.
const TO_ROUNDING: Tolerance = Tolerance::relative(f64::EPSILON);
/// An error below this fraction of the integral of `|f|` is at the level of rounding.
const ROUNDING_LEVEL: f64 = 64.0 * f64::EPSILON;
/// An error above this fraction of it is not rounding: `f` has detail that was not resolved.
const OUTRUN: f64 = power_of_two(-36);
/// The integral of `|f - polynomial|` as a multiple of the scalar call's error, at its worst: a step.
const ABSOLUTE_ERROR: f64 = 2.0;
/// The same for a random error, which may be that of 65 samples.
const RANDOM_ERROR: f64 = 8.0;
/// A sliver is straight if the trapezium rule gives its integral to this fraction.
const STRAIGHT: f64 = power_of_two(-10);
/// The integral beyond the last panel, as a multiple of what the scalar call allows for it.
const TAIL_SAFETY: f64 = 4.0;

pub(super) struct Resolved {
    pub(super) part: Part,
    /// A point at which `f` is too singular for a polynomial, and that matters.
    pub(super) singularity: Option<f64>,
    /// Whether `f` is itself a long wave, which no polynomials follow.
    pub(super) is_wave: bool,
}

/// Integrates over a stretch on one side of zero, which may be infinite. Given a `gap`, it samples
/// at least that finely, and heeds the faintest trace of a feature.
pub(super) fn integrate(
    assembly: &mut Assembly,
    f: Function,
    wave: Sinusoid,
    stretch: [f64; 2],
    gap: Option<f64>,
) -> Resolved {
    let [usual, steep] = [1.0, f64::MIN_POSITIVE].map(|least| Envelope::over(stretch, least));
    let mut plan = Plan { stretch, envelope: usual, tolerance: TO_ROUNDING, gap };
    if usual.is_flat() && gap.is_none() {
        // The wave is expected to cancel all but a radian or two of `f`.
        let Tolerance { absolute, relative } = assembly.tolerance;
        let relative = relative / (1.0 + wave.half_angle(stretch));
        plan.tolerance = Tolerance::new(absolute / ABSOLUTE_ERROR, relative / ABSOLUTE_ERROR);
    }
    let first = attempt(assembly, f, wave, plan);
    let allowed = assembly.allowed(first.part.integral.value);
    if first.part.integral.error <= allowed || first.singularity.is_some() || first.is_wave {
        return first;
    }
    let was_outrun = first.part.integral.error > OUTRUN * first.part.integral.magnitude;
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
    let second = attempt(assembly, f, wave, plan);
    let is_cancelled = second.part.obstacle == Some(Status::Cancelled);
    if is_cancelled || second.is_wave || second.part.integral.error < first.part.integral.error {
        second
    } else {
        first
    }
}

/// How the scalar call is to resolve `f`.
#[derive(Clone, Copy)]
struct Plan {
    stretch: [f64; 2],
    envelope: Envelope,
    tolerance: Tolerance,
    gap: Option<f64>,
}

fn attempt(assembly: &mut Assembly, f: Function, wave: Sinusoid, plan: Plan) -> Resolved {
    let (Plan { stretch, envelope, tolerance, gap }, wanted) = (plan, assembly.tolerance);
    let mut integrand = Pointwise(|x| quotient(f(x), envelope.at(x)));
    let (report, resampled, outcome) = assembly.delegate(stretch, |mut part| {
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
    assembly.spend(report.evaluations + resampled, report.skipped);
    outcome
}

struct Filon {
    wave: Sinusoid,
    envelope: Envelope,
    /// The scalar call's account of `f` over the envelope.
    report: Report,
}

impl Filon {
    fn add_up(&self, intervals: &[Interval], sampler: &mut Sampler, wanted: Tolerance) -> Resolved {
        let Report { status, magnitude, trouble, .. } = self.report;
        let mut part =
            Part { integral: Integral { magnitude, ..Integral::UNKNOWN }, ..self.report.into() };
        if magnitude >= CEILING {
            part.obstacle = Some(Status::NotFinite);
        }
        let is_wave = intervals.iter().any(|interval| interval.review == Review::Windowed);
        if matches!(status, Status::Divergent | Status::Cancelled)
            || is_wave
            || magnitude >= CEILING
            || !is_finite(self.report.error)
        {
            let pole = trouble.filter(|&x| status == Status::Divergent && is_finite(x));
            return Resolved {
                part,
                singularity: pole,
                is_wave: is_wave && status != Status::Cancelled,
            };
        }

        let (mut total, mut is_tame) = (Integral::ZERO, false);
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
            total = plus(total, share);
        }
        let allowed = wanted.bound(total.value.abs().min(f64::MAX));
        if worst > total.error / 2.0 {
            // A tighter tolerance would give the singularity a zone of its own.
            part.obstacle = part.obstacle.filter(|&status| status != Status::Roundoff);
        } else if !self.envelope.is_flat() {
            part.obstacle.get_or_insert(Status::Roundoff);
        }
        Resolved {
            part: Part { integral: Integral { magnitude, ..total }, ..part },
            singularity: singularity.filter(|_| worst > allowed),
            is_wave,
        }
    }

    /// A bound on the integral of `|f - polynomial|`, over the envelope.
    fn misfit(&self, interval: &Interval) -> f64 {
        let was_cut_short = matches!(
            self.report.status,
            Status::EvaluationLimit | Status::StorageLimit | Status::OutOfMemory
        );
        // A random error is that of a sum in which the misfits cancel, which under a wave they may not.
        let is_random = matches!(interval.state, State::Irregular(_));
        let factor = if is_random { RANDOM_ERROR } else { ABSOLUTE_ERROR };
        product(sum(interval.integral.error, accept::doubt(interval, was_cut_short)), factor)
    }

    fn is_at_rounding_level(&self, interval: &Interval) -> bool {
        interval.state == State::Rounded
            || self.misfit(interval) <= ROUNDING_LEVEL * self.report.magnitude
    }

    /// The tail to infinity. If `f` falls steadily, that holds at most `2 |f| / omega`.
    fn beyond(&self, tail: &Interval, is_tame: bool) -> Integral {
        let start = tail.lower().abs().min(tail.upper().abs());
        let size = product(sum(self.misfit(tail), tail.integral.magnitude), TAIL_SAFETY);
        let error = if is_tame && self.is_at_rounding_level(tail) {
            quotient(product(size, self.envelope.at(start) / start), self.wave.omega)
        } else {
            product(size, self.envelope.at(start))
        };
        Integral::new(0.0, error)
    }

    /// An interval with no polynomial: the bracket of a jump or kink, or the last of a singularity.
    fn over_sliver(&self, interval: &Interval) -> Integral {
        let Piece { left, right, .. } = interval.piece;
        let ends = [left.x, right.x];
        let mut line = [0.0; TERMS];
        line[0] = interval.integral.value / 2.0;
        // How much of the integral may lie anywhere in here, beyond what the scalar call's error covers.
        let is_covered = matches!(interval.state, State::Bracket | State::Remainder(_));
        let mut adrift = if is_covered { 0.0 } else { interval.integral.magnitude };
        let [first, last] = [left, right].map(|edge| product(edge.f, interval.piece.width() / 2.0));
        let bulge = sum(interval.integral.value, -sum(first, last)).abs();
        let is_bracket =
            is_covered && left.access == Access::Known && right.access == Access::Known;
        if is_finite(bulge) && (is_bracket || bulge < STRAIGHT * interval.integral.magnitude) {
            line[1] = last / 2.0 - first / 2.0;
            adrift = adrift.min(ABSOLUTE_ERROR * bulge);
        }

        let highest = self.envelope.highest(ends);
        let drift = (self.envelope.at(left.x) - self.envelope.at(right.x)).abs() / highest;
        let value = self.wave.integrate(&line, ends);
        let adrift = if value.is_some() { adrift } else { interval.integral.magnitude };
        let misplaced =
            adrift * self.wave.half_angle(ends).min(2.0) + drift * interval.integral.magnitude;
        let error = sum(self.misfit(interval), misplaced);
        Integral::new(product(value.unwrap_or(0.0), highest), product(error, highest))
    }
}

/// Whether the scalar call ran out of doubles at a singularity here.
fn is_extrapolated(interval: &Interval) -> bool {
    interval.rule == Rule::None && matches!(interval.state, State::Stuck { .. })
}
