//! The Rust front end of QUADPACK's algorithms, against closed forms.

use crate::common::Random;
use quadrel::classic::EndFactor::{Power, PowerLog};
use quadrel::classic::Oscillation::{Cosine, Sine};
use quadrel::classic::{KronrodRule, Outcome, Quadpack, qng};
use quadrel::{Status, Tolerance};
use std::f64::consts::PI;

const TOLERANCE: Tolerance = Tolerance::new(1e-10, 1e-10);
const INFINITY: f64 = f64::INFINITY;

/// Filled with NaN, since what it holds must not matter.
fn storage(intervals: usize) -> Vec<f64> {
    vec![f64::NAN; intervals * Quadpack::PER_INTERVAL]
}

#[track_caller]
fn assert_finds(outcome: Outcome, exact: f64) {
    assert_eq!(outcome.status, Status::Success);
    assert!(
        (outcome.value - exact).abs() <= 1e-10 * exact.abs().max(1.0),
        "{outcome:?}, not {exact}"
    );
}

#[test]
fn unweighted_routines_match_closed_forms() {
    let (mut random, mut storage) = (Random(1), storage(200));
    let quadpack = &mut Quadpack::new(&mut storage);
    for _ in 0..100 {
        let (c, p) = (random.uniform(0.1, 0.9), random.uniform(-0.7, 2.0));
        assert_finds(qng(|x| (c * x).exp(), 0.0, 1.0, TOLERANCE), c.exp_m1() / c);
        let peak = |x: f64| 0.01 / ((x - c).powi(2) + 1e-4);
        let area = (100.0 * c).atan() + (100.0 * (1.0 - c)).atan();
        for rule in [KronrodRule::Points15, KronrodRule::Points41, KronrodRule::Points61] {
            assert_finds(quadpack.qag(peak, 1.0, 0.0, rule, TOLERANCE), -area);
        }
        assert_finds(quadpack.qags(|x| x.powf(p), 0.0, 1.0, TOLERANCE), 1.0 / (p + 1.0));
        let cusp = |x: f64| (x - c).abs().sqrt();
        let area = (c.powf(1.5) + (1.0 - c).powf(1.5)) / 1.5;
        assert_finds(quadpack.qagp(cusp, 1.0, 0.0, &[0.95, c], TOLERANCE), -area);
        assert_finds(quadpack.qagi(|x| (-x).exp(), p, INFINITY, TOLERANCE), (-p).exp());
        assert_finds(quadpack.qagi(f64::exp, -INFINITY, p, TOLERANCE), p.exp());
        assert_finds(quadpack.qagi(|x| c / (c * c + x * x), -INFINITY, INFINITY, TOLERANCE), PI);
    }
}

#[test]
fn weighted_routines_match_closed_forms() {
    let (mut random, mut storage) = (Random(2), storage(200));
    let quadpack = &mut Quadpack::new(&mut storage);
    for _ in 0..100 {
        let (c, p) = (random.uniform(0.1, 0.9), random.uniform(-0.9, 2.0));
        let exact = (((1.0 - c) / c).ln() - 11f64.ln()) / (c + 0.1);
        assert_finds(quadpack.qawc(|x| 1.0 / (x + 0.1), 0.0, 1.0, c, TOLERANCE), exact);

        let exact = -(p + 21.0).powi(-2);
        let (lower, upper) = ([PowerLog(p), Power(0.0)], [Power(0.0), PowerLog(p)]);
        assert_finds(quadpack.qaws(|x| x.powi(20), 0.0, 1.0, lower, TOLERANCE), exact);
        assert_finds(quadpack.qaws(|x| x.powi(20), -1.0, 0.0, upper, TOLERANCE), exact);
        let both = [Power(-c), Power(c - 1.0)];
        assert_finds(quadpack.qaws(|_| 1.0, 2.0, 5.0, both, TOLERANCE), PI / (PI * c).sin());

        let w = random.decades(-1.0, 6.0) * p.signum();
        let (decay, norm) = (|x: f64| (-c * x).exp(), c * c + w * w);
        let tail = decay(9.0) * (w * (9.0 * w).cos() + c * (9.0 * w).sin());
        assert_finds(
            quadpack.qawo(decay, 0.0, 9.0, Sine { omega: w }, TOLERANCE),
            (w - tail) / norm,
        );
        assert_finds(quadpack.qawf(decay, 0.0, Cosine { omega: w }, 1e-10), c / norm);
        assert_finds(quadpack.qawf(decay, 9.0, Sine { omega: w }, 1e-10), tail / norm);
        assert_finds(quadpack.qawf(decay, p, Cosine { omega: 0.0 }, 1e-10), decay(p) / c);
    }
}

#[test]
fn qawo_goes_deeper_than_its_cache_of_moments() {
    let (w, tolerance) = (1e7, Tolerance::absolute(1e-14));
    let outcome =
        Quadpack::new(&mut storage(200)).qawo(f64::sqrt, 0.0, 1.0, Sine { omega: w }, tolerance);
    // The asymptotic series at each end; the first term left out is below 1e-21.
    let exact = (PI / 8.0).sqrt() * w.powf(-1.5) - w.cos() / w + w.sin() / (2.0 * w * w);
    assert!((outcome.result().unwrap() - exact).abs() < 1e-14, "{outcome:?}");
    assert!(outcome.evaluations > 18 * 50, "{outcome:?}");
}

#[test]
fn failures_name_their_cause() {
    let (mut small, mut large) = (storage(3), storage(200));
    let (small, large) = (&mut Quadpack::new(&mut small), &mut Quadpack::new(&mut large));
    let mut calls = 0;
    let outcome = small.qags(
        |x| {
            calls += 1;
            (1e3 * x).sin()
        },
        0.0,
        1.0,
        TOLERANCE,
    );
    assert_eq!(
        (outcome.result(), outcome.evaluations, calls),
        (Err(Status::StorageLimit), 105, 105)
    );
    assert_eq!(qng(f64::ln, 0.0, 1.0, TOLERANCE).status, Status::EvaluationLimit);
    assert_eq!(large.qags(|x| x.powi(-2), 0.0, 1.0, TOLERANCE).status, Status::Divergent);
    assert_eq!(large.qags(f64::sqrt, -1.0, 1.0, TOLERANCE).status, Status::NotFinite);
    assert_eq!(large.qags(f64::sin, -1.0, 1.0, Tolerance::relative(1e-9)).status, Status::Roundoff);
    let pole = large.qag(|x| 1.0 / (x * x - 2.0).abs(), 1.0, 2.0, KronrodRule::Points21, TOLERANCE);
    assert_eq!(pole.status, Status::Unresolved);
}

#[test]
fn bad_arguments_are_refused_before_any_call() {
    use Status::*;
    let f = |_: f64| -> f64 { panic!("called") };
    let (mut storage, mut one) = (storage(3), storage(1));
    let quadpack = &mut Quadpack::new(&mut storage);
    let flat = [Power(0.0); 2];
    for (outcome, status) in [
        (qng(f, 0.0, f64::NAN, TOLERANCE), InvalidLimits),
        (quadpack.qags(f, 0.0, INFINITY, TOLERANCE), InvalidLimits),
        (quadpack.qagi(f, 0.0, 1.0, TOLERANCE), InvalidLimits),
        (quadpack.qaws(f, 1.0, 0.0, flat, TOLERANCE), InvalidLimits),
        (quadpack.qags(f, 0.0, 1.0, Tolerance::relative(1e-16)), InvalidTolerance),
        (quadpack.qags(f, 0.0, 1.0, Tolerance::new(-1.0, 1e-3)), InvalidTolerance),
        (quadpack.qawf(f, 0.0, Sine { omega: 1.0 }, 0.0), InvalidTolerance),
        (quadpack.qagp(f, 0.0, 1.0, &[2.0], TOLERANCE), InvalidPoints),
        (quadpack.qagp(f, 0.0, 1.0, &[f64::NAN], TOLERANCE), InvalidPoints),
        (quadpack.qagp(f, 0.0, 1.0, &[0.5; 3], TOLERANCE), InvalidStorage),
        (quadpack.qagp(f, 0.0, 1.0, &[0.5; 30], TOLERANCE), InvalidStorage),
        (quadpack.qawc(f, 0.0, 1.0, 1.0, TOLERANCE), InvalidWeight),
        (quadpack.qaws(f, 0.0, 1.0, [Power(-1.0); 2], TOLERANCE), InvalidWeight),
        (quadpack.qawo(f, 0.0, 1.0, Cosine { omega: INFINITY }, TOLERANCE), InvalidWeight),
        (Quadpack::new(&mut one).qaws(f, 0.0, 1.0, flat, TOLERANCE), InvalidStorage),
        (Quadpack::new(&mut []).qags(f, 0.0, 1.0, TOLERANCE), InvalidStorage),
    ] {
        assert_eq!((outcome.status, outcome.value, outcome.evaluations), (status, 0.0, 0));
        assert_eq!(outcome.error, INFINITY);
    }
}
