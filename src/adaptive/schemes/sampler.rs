//! Applies an estimator, and stands between it and the integrand: it counts the calls, and keeps
//! each from passing on numbers that are not finite.

use super::Outcome;
use crate::Status;
use crate::estimators::{Estimate, Estimator, Integrand, MAX_PARTS, Next, Panel};
use crate::rules::interpolatory::{Span, is_within};

/// An estimator that is still raising its degree here will never stop.
const MAX_LEVEL: usize = 32;
/// A larger value counts as an overflow, and a larger error as infinite, so that sums are safe.
const LARGEST_RESULT: f64 = f64::MAX / 1024.0;

pub(super) struct Sampler<'a> {
    pub estimator: &'a dyn Estimator,
    /// The length of a panel's memory.
    pub memory: usize,
    pub whole: Span,
    f: &'a mut Integrand<'a>,
    max_evaluations: usize,
    evaluations: usize,
    /// Bounded like `evaluations`, in case an estimator goes on splitting without sampling.
    applications: usize,
    /// Why the last application, and any after it, is not to be believed.
    pub failure: Option<Status>,
}

impl<'a> Sampler<'a> {
    pub fn new(
        estimator: &'a dyn Estimator,
        memory: usize,
        f: &'a mut Integrand<'a>,
        whole: Span,
        max_evaluations: usize,
    ) -> Self {
        Self {
            estimator,
            memory,
            whole,
            f,
            max_evaluations,
            evaluations: 0,
            applications: 0,
            failure: None,
        }
    }

    /// An estimate with a finite value, an error that is not NaN, and a next step within bounds.
    /// After a failure its error is infinite.
    pub fn apply(
        &mut self,
        span: Span,
        level: usize,
        tolerance: f64,
        memory: &mut [f64],
    ) -> Estimate {
        let (estimator, panel) = (self.estimator, Panel { span, tolerance, level, seed: 0 });
        let Estimate { mut value, mut error, next } =
            estimator.apply(&mut self.guarded(), &panel, memory);
        self.applications += 1;
        if self.applications > self.max_evaluations {
            self.failure.get_or_insert(Status::EvaluationLimit);
        }
        if !is_within(value, LARGEST_RESULT) {
            self.failure = Some(Status::NotFinite);
            value = 0.0;
        }
        if self.failure.is_some() || !is_within(error, LARGEST_RESULT) {
            error = f64::INFINITY;
        }
        Estimate::new(value, error.abs()).then(match next {
            Next::Raise if level >= MAX_LEVEL => Next::Split(2),
            Next::Raise => Next::Raise,
            Next::Split(parts) => Next::Split(parts.clamp(2, MAX_PARTS)),
        })
    }

    pub fn rough_integral(&mut self) -> Option<f64> {
        let estimator = self.estimator;
        let whole = Panel { span: self.whole, tolerance: 0.0, level: 0, seed: 0 };
        let rough = estimator.rough_integral(&mut self.guarded(), &whole);
        rough.filter(|&value| is_within(value, LARGEST_RESULT))
    }

    fn guarded(&mut self) -> impl FnMut(f64) -> f64 {
        let ceiling = self.whole.ceiling();
        move |x| {
            if self.evaluations == self.max_evaluations {
                self.failure.get_or_insert(Status::EvaluationLimit);
                return 0.0;
            }
            self.evaluations += 1;
            let y = (self.f)(x);
            if is_within(y, ceiling) {
                return y;
            }
            // A closed rule has to sample a singular limit, and one point cannot change an integral.
            let is_limit = x == self.whole.a || x == self.whole.b;
            if !is_limit || is_within(y, f64::MAX) {
                self.failure = Some(Status::NotFinite);
            }
            0.0
        }
    }

    /// The fraction of the whole range that a panel covers.
    pub fn fraction(&self, span: Span) -> f64 {
        span.width() / self.whole.width()
    }

    /// No error can be given once a sample was not finite.
    pub fn outcome(&self, value: f64, error: f64, status: Status) -> Outcome {
        if self.failure == Some(Status::NotFinite) {
            let status = Status::NotFinite;
            return Outcome { value, error: f64::INFINITY, evaluations: self.evaluations, status };
        }
        Outcome { value, error, evaluations: self.evaluations, status }
    }
}
