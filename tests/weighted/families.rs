//! Seeded families with closed forms. `--nocapture` shows the scores.

use crate::tables::*;
use quadrel::{Integrator, Report, Status, Tolerance, Weight};

const TOLERANCES: [f64; 4] = [1e-3, 1e-6, 1e-9, 1e-12];

/// A row of a table; its generator describes the codes.
struct Case<'a>(&'a [f64; 15]);

impl Case<'_> {
    fn weight(&self) -> Weight {
        let [kind, first, beta, logs, ..] = *self.0;
        let (log_a, log_b) = (logs as u8 & 1 != 0, logs as u8 & 2 != 0);
        match kind as u8 {
            0 => Weight::Cauchy { pole: first },
            1 => Weight::Algebraic { alpha: first, beta, log_a, log_b },
            2 => Weight::Cosine { omega: first },
            _ => Weight::Sine { omega: first },
        }
    }

    fn f(&self, x: f64) -> f64 {
        assert!(self.0[4] < x && x < self.0[5], "{x} is not inside {:?}", self.0);
        let term = |term: &[f64]| {
            let (t, p, height) = (x - term[1], term[2], term[3]);
            height
                * match term[0] as u8 {
                    0 => (p * t).exp(),
                    1 => f64::from(t < 0.0),
                    2 => t.abs().powf(p),
                    3 => p / (t * t + p * p),
                    4 => (-(t / p).powi(2)).exp(),
                    _ => (p * t).cos(),
                }
        };
        self.0[6..14].chunks(4).map(term).sum()
    }

    fn run(&self, mut integrator: Integrator) -> Report {
        let mut calls = 0;
        let f = |x| {
            calls += 1;
            self.f(x)
        };
        let report = integrator.integrate_weighted(f, self.weight(), self.0[4], self.0[5]);
        assert_eq!(report.evaluations, calls);
        report
    }

    fn has_peak(&self) -> bool {
        [self.0[6], self.0[10]].iter().any(|&shape| matches!(shape as u8, 3 | 4))
    }

    fn exact(&self) -> f64 {
        self.0[14]
    }
}

/// No false success, no failure that understates its error, and at least `least` of the runs at
/// each tolerance succeed.
fn score(families: &str, rows: &[[f64; 15]], least: [f64; 4]) {
    let families: Vec<_> = families.split(' ').collect();
    let (mut successes, mut faults) = ([0; 4], Vec::new());
    for (first, family) in families.iter().enumerate() {
        let (mut met, mut evaluations, mut runs) = ([0; 4], 0, 0);
        for case in rows[first..].iter().step_by(families.len()).map(Case) {
            for (k, tolerance) in TOLERANCES.into_iter().enumerate() {
                let report = case.run(Integrator::new(Tolerance::relative(tolerance)));
                let is_success = report.status == Status::Success;
                let claim = if is_success { tolerance * case.exact().abs() } else { report.error };
                if (report.value - case.exact()).abs() > claim || report.value.is_nan() {
                    faults.push(format!("{family} at {tolerance:e}: {:?}\n  {report:?}", case.0));
                }
                met[k] += usize::from(is_success);
                successes[k] += usize::from(is_success);
                (evaluations, runs) = (evaluations + report.evaluations, runs + 1);
            }
        }
        println!("{family:18} {met:3?} of {}, {} evaluations", runs / 4, evaluations / runs);
    }
    let rates = successes.map(|count| count as f64 / rows.len() as f64);
    println!("{:18} {rates:.3?}", "all");
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    assert!(rates.iter().zip(least).all(|(&rate, least)| rate >= least), "{rates:?}");
}

#[test]
fn cauchy() {
    score(CAUCHY_FAMILIES, &CAUCHY, [0.99, 0.99, 0.97, 0.9]);
}

#[test]
fn algebraic() {
    score(ALGEBRAIC_FAMILIES, &ALGEBRAIC, [0.99, 0.98, 0.97, 0.93]);
}

#[test]
fn fourier() {
    score(FOURIER_FAMILIES, &FOURIER, [0.99, 0.99, 0.97, 0.8]);
}

#[test]
fn the_error_is_honest_under_any_budget() {
    // A narrow peak that the budget leaves unsampled is beyond any estimate.
    let cases = CAUCHY.iter().chain(&ALGEBRAIC).chain(&FOURIER).map(Case);
    for (k, case) in cases.filter(|case| !case.has_peak()).enumerate() {
        for budget in [0, 30, 100, 200, 400, 800].map(|budget| budget + k % 61) {
            let report =
                case.run(Integrator::new(Tolerance::relative(1e-10)).max_evaluations(budget));
            let claim = report.error.max(1e-10 * case.exact().abs());
            assert!(report.evaluations <= budget);
            assert!((report.value - case.exact()).abs() <= claim, "{:?}: {report:?}", case.0);
        }
    }
}
