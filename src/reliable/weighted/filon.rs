//! Filon's idea on the engine's partition: resolve `f` alone, then integrate its polynomials
//! against the wave exactly, at a cost in samples that does not depend on the frequency.
//!
//! A panel's error bounds the integral of `|f - polynomial|`, and so holds under any wave. A fast
//! wave cancels most of it, but a ripple in `f` of the same frequency would not cancel. So credit
//! is taken only for errors at the level of rounding, below which no ripple can be seen.

use super::Function;
use super::ledger::{Ledger, Part};
use super::patch::{interpolate, tail};
use super::saturating::{is_finite, product, quotient, sum};
use super::wave::Wave;
use crate::reliable::float::{CEILING, capped_ratio, hypot, power_of_two};
use crate::reliable::frame::Frame;
use crate::reliable::interval::{Interval, Standing};
use crate::reliable::partition::Partition;
use crate::reliable::piece::{Access, Edge, Map, Piece};
use crate::reliable::sampler::{Pointwise, Sampler};
use crate::reliable::{Report, panel, verdict};
use crate::rules::chebyshev::{self, Level, Samples};
use crate::rules::moments::TERMS;
use crate::{Status, Tolerance};
use core::array::from_fn;
use core::f64::consts::PI;

/// A stretch that reaches this many times farther from zero than it starts is given an envelope.
const LONG: f64 = power_of_two(10);
/// An error below this fraction of the integral of `|f|` is at the level of rounding.
const ROUNDING_LEVEL: f64 = 64.0 * f64::EPSILON;
/// The integral of `|f - polynomial|` as a multiple of the engine's error, at its worst: a step.
const ABSOLUTE_ERROR: f64 = 2.0;
/// A panel follows `f` if its error is below this fraction of its integral of `|f|`,
const RESOLVED: f64 = power_of_two(-20);
/// or if its samples turn no more often than this.
const FEW_TURNS: usize = 2;
/// The two ends of a panel and one hidden step, as a multiple of its error's height.
const JUMPS: f64 = 6.0;
/// A span is halved at most this often. Sixteen parts of degree 24 match any panel of degree 64.
const HALVINGS: u32 = 5;
/// The integral beyond the last panel, as a multiple of what the engine allows for it.
const TAIL_SAFETY: f64 = 4.0;

pub(super) struct Outcome {
    pub(super) part: Part,
    /// A point at which `f` is too singular for a polynomial, and that matters.
    pub(super) singularity: Option<f64>,
}

/// `1 + |x| / scale`. On a long stretch the engine resolves `f` over this, which is integrable
/// just when `f` decays, and weighs each octave as the integral against a wave does.
#[derive(Clone, Copy)]
struct Envelope {
    scale: f64,
}

impl Envelope {
    /// For a stretch on one side of zero.
    fn over([lower, upper]: [f64; 2]) -> Self {
        let scale = lower.abs().min(upper.abs()).max(1.0);
        let is_long = lower.abs().max(upper.abs()) / LONG > scale;
        Self { scale: if is_long { scale } else { f64::INFINITY } }
    }

    fn at(self, x: f64) -> f64 {
        1.0 + x.abs() / self.scale
    }

    fn highest(self, [lower, upper]: [f64; 2]) -> f64 {
        self.at(lower).max(self.at(upper))
    }
}

/// Integrates over a stretch on one side of zero, which may be infinite.
pub(super) fn integrate(
    ledger: &mut Ledger,
    f: Function,
    wave: Wave,
    stretch: [f64; 2],
) -> Outcome {
    let (envelope, wanted) = (Envelope::over(stretch), ledger.tolerance);
    // The wave is expected to cancel all but a radian or two of `f`.
    let tolerance = if is_finite(envelope.scale) {
        Tolerance::relative(f64::EPSILON)
    } else {
        let relative = wanted.relative / (1.0 + wave.half_angle(stretch));
        Tolerance::new(wanted.absolute / ABSOLUTE_ERROR, relative / ABSOLUTE_ERROR)
    };
    let mut integrand = Pointwise(|x| quotient(f(x), envelope.at(x)));
    let (report, resampled, mut outcome) = ledger.delegate(stretch, |mut part| {
        // Each panel is sampled a second time.
        let budget = part.budget;
        (part.tolerance, part.budget) = (tolerance, budget / 2);
        part.with_partition(|mut part| {
            let report = part.run_unchecked(&mut integrand, stretch[0], stretch[1]);
            let mut sampler = Sampler::new(&mut integrand, budget - report.evaluations);
            let intervals = part.partition.as_deref().map_or(&[][..], Partition::intervals);
            let outcome = Filon { wave, envelope, report }.add_up(intervals, &mut sampler, wanted);
            (report, sampler.evaluations, outcome)
        })
    });
    ledger.spend(report.evaluations + resampled, report.skipped);
    if is_finite(envelope.scale) {
        outcome.part.obstacle.get_or_insert(Status::Roundoff);
    }
    outcome
}

struct Filon {
    wave: Wave,
    envelope: Envelope,
    /// The engine's account of `f` over the envelope.
    report: Report,
}

/// An integral against the wave.
#[derive(Clone, Copy, Default)]
struct Share {
    value: f64,
    error: f64,
}

impl Share {
    fn plus(self, other: Self) -> Self {
        Self { value: sum(self.value, other.value), error: sum(self.error, other.error) }
    }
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

        let (mut total, mut worst, mut is_tame) = (Share::default(), None, false);
        // Outwards from zero, so that the last panel can vouch for what lies beyond it.
        let is_negative = intervals.first().is_some_and(|first| first.lower() < 0.0);
        for at in 0..intervals.len() {
            let interval = &intervals[if is_negative { intervals.len() - 1 - at } else { at }];
            let share = if interval.piece.infinite_side().is_some() {
                self.beyond(interval, is_tame)
            } else if let Some(polynomial) = Polynomial::new(interval, sampler) {
                is_tame = polynomial.follows_integrand;
                self.over_panel(interval, &polynomial)
            } else {
                let share = self.over_sliver(interval);
                if is_extrapolated(interval) && worst.is_none_or(|(error, _)| share.error > error) {
                    worst = Some((share.error, interval.trouble()));
                }
                share
            };
            total = total.plus(share);
        }
        let allowed = wanted.bound(total.value.abs().min(f64::MAX));
        Outcome {
            part: Part { value: total.value, error: total.error, ..part },
            singularity: worst.filter(|&(error, _)| error > allowed).map(|(_, x)| x),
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
        let is_bracket = interval.level.is_none()
            && interval.standing == Standing::Open
            && [left, right].iter().all(|edge| edge.access == Access::Known && is_finite(edge.f));
        let mut line = [0.0; TERMS];
        line[0] = interval.value / 2.0;
        if is_bracket {
            line[1] = product(right.f - left.f, interval.piece.width() / 4.0);
        }
        // Unless the engine's error covers it, nothing is known of where in here the integral lies.
        let is_even = interval.level.is_none() && interval.standing == Standing::Open;
        let highest = self.envelope.highest(ends);
        let drift = (self.envelope.at(left.x) - self.envelope.at(right.x)).abs() / highest;
        let value = self.wave.integrate(&line, ends);
        let spread = if is_even && value.is_some() { 0.0 } else { self.wave.half_angle(ends) };
        let error = sum(self.misfit(interval), interval.magnitude * (drift + spread.min(2.0)));
        Share { value: product(value.unwrap_or(0.0), highest), error: product(error, highest) }
    }

    fn over_panel(&self, interval: &Interval, polynomial: &Polynomial) -> Share {
        let mut sweep = Sweep {
            wave: self.wave,
            envelope: self.envelope,
            polynomial,
            misfit: self.misfit(interval) / (2.0 * polynomial.frame.factor),
            cancels: polynomial.follows_integrand && self.is_at_rounding_level(interval),
            total: Share::default(),
            highest_jump: 0.0,
        };
        let mut from = interval.lower();
        while from < interval.upper() {
            let to = polynomial.end_of_span(from).min(interval.upper());
            sweep.add([from, to], HALVINGS);
            from = to;
        }
        sweep.total.plus(Share { value: 0.0, error: product(sweep.highest_jump, JUMPS) })
    }
}

/// Whether the engine ran out of doubles at a singularity here.
fn is_extrapolated(interval: &Interval) -> bool {
    interval.level.is_none() && matches!(interval.standing, Standing::Settled(_))
}

/// A panel's interpolant, as a function of the offset from `origin`.
struct Polynomial {
    origin: f64,
    /// The panel's piece, in offsets.
    piece: Piece,
    frame: Frame,
    level: Level,
    series: Samples,
    /// The rounding error in a value of the series.
    noise: f64,
    /// False if `f` may oscillate between the samples.
    follows_integrand: bool,
}

impl Polynomial {
    /// Samples the interval's panel again. `None` if it has none, or nothing to integrate.
    fn new(interval: &Interval, sampler: &mut Sampler) -> Option<Self> {
        let Piece { left, right, map } = interval.piece;
        let level = interval.level.filter(|_| interval.magnitude > 0.0)?;
        let frame = Frame::new(&interval.piece);
        if frame.end_stretches().iter().any(|&stretch| stretch < f64::MIN_POSITIVE) {
            return None;
        }
        let samples = panel::resample(interval.piece, level, sampler).ok()??;
        let (origin, core) =
            if frame.is_linear() { (left.x, f64::INFINITY) } else { (map.anchor, map.core) };
        let [left, right] = [left, right].map(|edge| Edge::open(edge.x - origin));
        let piece = Piece { left, right, map: Map { anchor: 0.0, core } };

        let sample = |j: usize| samples[level.slot(j)];
        let rises = |j: usize| sample(j + 1) > sample(j);
        let turns = (1..level.degree()).filter(|&j| rises(j) != rises(j - 1)).count();
        let size = (0..=level.degree()).map(|j| sample(j).abs()).fold(0.0, f64::max);
        Some(Self {
            origin,
            piece,
            frame: Frame::new(&piece),
            level,
            series: chebyshev::coefficients(level, &samples),
            // A logarithmic variable magnifies its own rounding.
            noise: f64::EPSILON * size * (2.0 + frame.factor / 4.0),
            follows_integrand: interval.error <= RESOLVED * interval.magnitude
                || turns <= FEW_TURNS,
        })
    }

    fn coordinate(&self, offset: f64) -> f64 {
        self.frame.coordinate(self.piece.map, offset).clamp(-1.0, 1.0)
    }

    /// The series over this is the integrand.
    fn stretch(&self, offset: f64) -> f64 {
        if self.frame.is_linear() {
            self.frame.largest_stretch()
        } else {
            hypot(offset, self.piece.map.core)
        }
    }

    fn at(&self, offset: f64) -> f64 {
        chebyshev::evaluate(&self.series[..=self.level.degree()], self.coordinate(offset))
    }

    /// How far from `x` the panel's variable stays nearly linear: an octave of a curved one.
    fn end_of_span(&self, x: f64) -> f64 {
        if self.frame.is_linear() {
            return f64::INFINITY;
        }
        let offset = x - self.origin;
        sum(x, self.stretch(offset) / if offset < 0.0 { 2.0 } else { 1.0 }).max(x.next_up())
    }
}

/// Integrates a panel span by span, each as a polynomial in `x` itself.
struct Sweep<'a> {
    wave: Wave,
    envelope: Envelope,
    polynomial: &'a Polynomial,
    /// The mean distance of the series from the integrand.
    misfit: f64,
    /// Whether the wave may be trusted to cancel that.
    cancels: bool,
    total: Share,
    /// The most that a jump as high as the error would add to the integral.
    highest_jump: f64,
}

impl Sweep<'_> {
    fn add(&mut self, ends: [f64; 2], halvings: u32) {
        let polynomial = self.polynomial;
        let [first, last] = ends.map(|x| x - polynomial.origin);
        let (half, highest) = ((ends[1] - ends[0]) / 2.0, self.envelope.highest(ends));
        let gain = |offset: f64| half / polynomial.stretch(offset);
        let series = interpolate(from_fn(|j| {
            let offset = first + half * (1.0 + libm::cos(PI * j as f64 / (TERMS - 1) as f64));
            let x = (polynomial.origin + offset.min(last)).clamp(ends[0], ends[1]);
            polynomial.at(offset.min(last)) * gain(offset) * (self.envelope.at(x) / highest)
        }));
        let gain = gain(first).max(gain(last));
        let (noise, misfit) = (gain * polynomial.noise, product(self.misfit, gain));
        let (lost, middle) = ((tail(&series) - 2.0 * noise).max(0.0), ends[0] + half);
        if lost > misfit / 4.0 && halvings > 0 && ends[0] < middle && middle < ends[1] {
            self.add([ends[0], middle], halvings - 1);
            return self.add([middle, ends[1]], halvings - 1);
        }

        // By parts, an error that cancels leaves only its variation over the angle.
        let angle = self.wave.half_angle(ends);
        let [from, to] = [first, last].map(|offset| libm::acos(polynomial.coordinate(offset)));
        let swings = polynomial.level.degree() as f64 * (from - to).abs() / PI;
        let variation = 1.0 + 2.0 * swings * capped_ratio(swings * swings, angle).min(1.0);
        let value = self.wave.integrate(&series, ends);
        let unknown = if value.is_some() { 0.0 } else { series.iter().map(|c| c.abs()).sum() };
        let (cancelling, lasting) = if self.cancels { (misfit, 0.0) } else { (0.0, misfit) };
        let height = sum(cancelling, noise + lost + JUMPS * unknown);
        let error = product(height, capped_ratio(variation, angle).min(2.0));
        let jump = product(height, capped_ratio(1.0, angle).min(2.0 / JUMPS));

        self.highest_jump = self.highest_jump.max(product(jump, highest));
        self.total = self.total.plus(Share {
            value: product(value.unwrap_or(0.0), highest),
            error: product(sum(error, product(lasting, 2.0)), highest),
        });
    }
}
