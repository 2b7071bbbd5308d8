//! Estimators of the user's own, well and badly behaved.

use crate::assert_close;
use quadrel::adaptive::{Options, Scheme, estimate, integrate};
use quadrel::estimators::{Estimate, Estimator, Integrand, MAX_MEMORY, Next, Panel, Part};
use quadrel::{Status, Tolerance};

/// The trapezoidal rule, split unevenly at its one inner sample.
struct Lopsided;

impl Estimator for Lopsided {
    fn memory(&self) -> usize {
        3
    }

    fn apply(&self, f: &mut Integrand, panel: &Panel, y: &mut [f64]) -> Estimate {
        let (a, b) = panel.limits();
        if y[0].is_nan() {
            (y[0], y[2]) = (f(a), f(b));
        }
        y[1] = f(a + 0.25 * (b - a));
        let fine = (b - a) * (y[0] + 4.0 * y[1] + 3.0 * y[2]) / 8.0;
        Estimate::new(fine, (fine - (b - a) * (y[0] + y[2]) / 2.0).abs())
    }

    fn inherit(&self, parent: &[f64], part: Part, y: &mut [f64]) {
        (y[0], y[2]) = (parent[part.index], parent[part.index + 1]);
    }

    fn start_of(&self, _: &[f64], _: Part) -> f64 {
        0.25
    }
}

#[test]
fn it_splits_and_reuses_in_its_own_way() {
    for scheme in [Scheme::Global, Scheme::Recursive] {
        let mut points = vec![];
        let f = |x: f64| {
            points.push(x);
            x.exp()
        };
        let outcome =
            integrate(&Lopsided, f, 0.0, 1.0, Tolerance::absolute(1e-6), &Options::new(scheme));
        assert_eq!(outcome.status, Status::Success);
        assert_close(outcome.value, 1f64.exp_m1(), 1e-6);
        assert_eq!(points[..5], [0.0, 1.0, 0.25, 0.0625, 0.4375]);
    }
}

/// Gives one answer, and never samples.
struct Stubborn {
    answer: Estimate,
    cut: Option<f64>,
    memory: usize,
}

impl Estimator for Stubborn {
    fn memory(&self) -> usize {
        self.memory
    }

    fn apply(&self, _: &mut Integrand, _: &Panel, _: &mut [f64]) -> Estimate {
        self.answer
    }

    fn start_of(&self, _: &[f64], part: Part) -> f64 {
        self.cut.unwrap_or(part.index as f64 / part.count as f64)
    }
}

#[test]
fn no_answer_makes_a_scheme_hang_or_succeed() {
    let (unmet, limit) = (Estimate::new(0.0, 1.0), Status::EvaluationLimit);
    let cases = [
        (unmet.then(Next::Raise), None, 0, limit),
        (unmet.then(Next::Split(0)), None, 0, limit),
        (unmet.then(Next::Split(usize::MAX)), None, MAX_MEMORY, limit),
        (Estimate::new(0.0, f64::NAN), None, 0, limit),
        (Estimate::new(0.0, -1.0), None, 0, limit),
        (Estimate::new(f64::NAN, 0.0), None, 0, Status::NotFinite),
        (unmet, Some(f64::NAN), 0, Status::Roundoff),
        (unmet, Some(-0.5), 0, Status::Roundoff),
        (unmet, Some(1.0), 0, Status::Roundoff),
        (unmet, None, usize::MAX, Status::InvalidMethod),
    ];
    for (case, (answer, cut, memory, status)) in cases.into_iter().enumerate() {
        let stubborn = Stubborn { answer, cut, memory };
        for scheme in [Scheme::Global, Scheme::Recursive] {
            let mut options = Options::new(scheme);
            options.max_evaluations = 50;
            let outcome =
                integrate(&stubborn, |x| x, 0.0, 1.0, Tolerance::absolute(1e-3), &options);
            assert_eq!(outcome.status, status, "case {case}, {scheme:?}");
        }
        assert!(estimate(&stubborn, |x| x, 0.0, 1.0, 0.0).error >= 1.0);
    }
}
