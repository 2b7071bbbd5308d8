//! A classic call, restated for the default integrator.

use super::place::Place;
use super::{Function, Origin};
use crate::classic::quadpack::Request;
use crate::classic::quadpack::local::Infinite;
use crate::classic::quadpack::task::Task;
use crate::classic::quadpack::weighted::{Ends, Wave};
use crate::reliable::single_precision;
use crate::rules::real::Real;
use crate::{Integrator, Progress, Report, Status, Tolerance, Weight};
use alloc::vec::Vec;
use core::ops::ControlFlow;

/// The budget of evaluations however small the caller's `limit`. It is the native default.
const LEAST_BUDGET: usize = 200_000;
/// A large `limit` raises the budget to what the largest classic rule could spend: two of its
/// 61-point estimates for each interval.
const EVALUATIONS_PER_INTERVAL: usize = 122;

/// With no classic run to go by, the horizon is this many times the range's scale. Five bisections
/// take qagiu so far, and it needs that many for `exp(-x)` at ordinary tolerances.
const HORIZON: f64 = 8192.0;

/// A range of up to this many gaps between floats is left to the classic routine, whose first rule
/// samples about every float in it.
const FEWEST_GAPS: u64 = 16;

const NO_MEMORY: Report = Report::immediate(Status::OutOfMemory);

pub(in crate::ffi) struct Problem<'a, T> {
    pub(super) origin: &'a Origin,
    pub(super) integrand: Place,
    pub(super) request: Request<T>,
    pub(super) range: (T, T),
    /// qagp's break points, in ascending order.
    pub(super) points: &'a [T],
    pub(super) weight: Option<Weight>,
}

/// How hard to try.
#[derive(Clone, Copy)]
pub(super) struct Effort<'a> {
    pub tolerance: Tolerance,
    pub budget: usize,
    /// The widest gap to leave between samples.
    pub resolution: f64,
    /// Whether zeros and subnormal numbers are believed at once.
    pub expects_zeros: bool,
    /// How far from zero to probe a tail that has died. The integrand may overflow out there.
    pub horizon: f64,
    /// Break points beyond the caller's. Those outside the range are ignored.
    pub hints: &'a [f64],
    /// Whether to give up, after this many evaluations.
    pub is_enough: &'a dyn Fn(usize) -> bool,
}

impl<'a, T: Real> Problem<'a, T> {
    /// A problem with no weight. `integrand` is the address of the program's function.
    pub fn new(origin: &'a Origin, integrand: usize, request: Request<T>, range: (T, T)) -> Self {
        Self { origin, integrand: Place(integrand), request, range, points: &[], weight: None }
    }

    /// The same over the range of a task, and with its points or weight.
    pub fn with_task<'t: 'a>(self, task: &Task<'t, T>) -> Self {
        let infinity = T::of(f64::INFINITY);
        let over = |range, weight| Self { range, weight, ..self };
        match *task {
            Task::Qag { a, b, .. } | Task::Qags { a, b } => over((a, b), None),
            Task::Qagp { points: &[a, ref points @ .., b], is_reversed, .. } => {
                Self { points, ..over(if is_reversed { (b, a) } else { (a, b) }, None) }
            }
            Task::Qagp { .. } => over(task.span(), None),
            Task::Qagi(Infinite::Above(a)) => over((a, infinity), None),
            Task::Qagi(Infinite::Below(b)) => over((-infinity, b), None),
            Task::Qagi(Infinite::WholeLine) => over((-infinity, infinity), None),
            Task::Qawc { a, b, pole } => over((a, b), Some(Weight::Cauchy { pole: pole.widen() })),
            Task::Qaws(Ends { lower, upper }) => {
                let (alpha, beta) = (lower.exponent.widen(), upper.exponent.widen());
                let (log_a, log_b) = (lower.has_logarithm, upper.has_logarithm);
                over((lower.at, upper.at), Some(Weight::Algebraic { alpha, beta, log_a, log_b }))
            }
            Task::Qawo { a, b, wave, .. } => over((a, b), None).with_wave(wave),
        }
    }

    pub fn with_wave(self, wave: Wave<T>) -> Self {
        let omega = wave.frequency.widen();
        let weight = if wave.is_sine { Weight::Sine { omega } } else { Weight::Cosine { omega } };
        Self { weight: Some(weight), ..self }
    }

    /// Whether the limits differ, but leave the default integrator next to nothing to sample.
    pub(super) fn is_too_narrow(&self) -> bool {
        // By their bits, since comparing a NaN would spring a trap.
        let [a, b] = [self.range.0, self.range.1].map(|limit| {
            let (wide, size) = (limit.widen(), limit.widen().abs());
            let rank =
                if is_single::<T>() { (size as f32).to_bits().into() } else { size.to_bits() };
            if wide.is_sign_negative() { -(rank as i64) } else { rank as i64 }
        });
        (1..=FEWEST_GAPS).contains(&a.abs_diff(b))
    }

    pub(super) fn has_tail(&self) -> bool {
        self.range.0.widen().is_infinite() || self.range.1.widen().is_infinite()
    }

    /// What the caller asked for. The classic routines let one of the tolerances be negative.
    pub(super) fn effort(&self) -> Effort<'static> {
        let Request { absolute, relative, limit } = self.request;
        let limits = [self.range.0, self.range.1].map(|limit| limit.widen().abs());
        let scale = 1.0 + limits.into_iter().find(|limit| limit.is_finite()).unwrap_or(0.0);
        Effort {
            tolerance: Tolerance::new(absolute.widen().max(0.0), relative.widen().max(0.0)),
            budget: limit.saturating_mul(EVALUATIONS_PER_INTERVAL).max(LEAST_BUDGET),
            resolution: f64::INFINITY,
            expects_zeros: false,
            horizon: HORIZON * scale.min(f64::MAX / HORIZON),
            hints: &[],
            is_enough: &|_| false,
        }
    }

    pub(super) fn solve(&self, f: Function<T>, effort: Effort) -> Report {
        let (a, b) = (self.range.0.widen(), self.range.1.widen());
        let mut monitor = |progress: &Progress| {
            let is_enough = (effort.is_enough)(progress.evaluations);
            if is_enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let mut integrate = |f: Function<f64>, tolerance, points: &[f64]| {
            let hints = effort.hints.iter().filter(|&&hint| a.min(b) < hint && hint < a.max(b));
            let Some(points) = collect(points.iter().chain(hints).copied()) else {
                return NO_MEMORY;
            };
            let mut integrator = Integrator::new(tolerance)
                .break_points(&points)
                .max_evaluations(effort.budget)
                .resolution(effort.resolution)
                .monitor(&mut monitor)
                .for_legacy_integrand(effort.horizon, effort.expects_zeros);
            match self.weight {
                Some(weight) => integrator.integrate_weighted(f, weight, a, b),
                None => integrator.integrate(f, a, b),
            }
        };
        let Some(points) = collect(self.points.iter().map(|x| x.widen())) else { return NO_MEMORY };
        let f = &mut |x| f(T::of(x)).widen();
        if is_single::<T>() {
            let pole =
                if let Some(Weight::Cauchy { pole }) = self.weight { Some(pole) } else { None };
            single_precision::integrate(f, (a, b), points, pole, effort.tolerance, &mut integrate)
        } else {
            integrate(f, effort.tolerance, &points)
        }
    }
}

pub(super) const fn is_single<T: Real>() -> bool {
    size_of::<T>() == size_of::<f32>()
}

fn collect(points: impl Iterator<Item = f64> + Clone) -> Option<Vec<f64>> {
    let mut list = Vec::new();
    list.try_reserve_exact(points.clone().count()).ok()?;
    list.extend(points);
    Some(list)
}
