//! Single integrals with known values, the options, and what must be refused.

use quadrel::{Integrator, Interval, Partition, Progress, Report, Status, Tolerance, Weight};
use std::f64::consts::{E, FRAC_PI_2, PI};
use std::ops::ControlFlow;

const INF: f64 = f64::INFINITY;
const TOLERANCE: f64 = 1e-10;
const ARCSINE: Weight = powers(-0.5, -0.5);
/// One of each kind, for the range from 0 to 1.
const WEIGHTS: [Weight; 4] = [pole(0.4), ARCSINE, cosine(3.0), sine(500.0)];

const fn pole(pole: f64) -> Weight {
    Weight::Cauchy { pole }
}

const fn powers(alpha: f64, beta: f64) -> Weight {
    Weight::Algebraic { alpha, beta, log_a: false, log_b: false }
}

const fn cosine(omega: f64) -> Weight {
    Weight::Cosine { omega }
}

const fn sine(omega: f64) -> Weight {
    Weight::Sine { omega }
}

fn integrator<'a>() -> Integrator<'a, 'static> {
    Integrator::new(Tolerance::relative(TOLERANCE))
}

fn run(f: impl FnMut(f64) -> f64, weight: Weight, a: f64, b: f64) -> Report {
    integrator().integrate_weighted(f, weight, a, b)
}

#[track_caller]
fn assert_meets(report: Report, exact: f64) {
    assert_eq!(report.status, Status::Success, "{report:?}");
    assert!((report.value - exact).abs() <= TOLERANCE * exact.abs(), "{report:?}, not {exact}");
}

/// A weight's value, away from its singularities.
fn value_of(weight: Weight, x: f64) -> f64 {
    match weight {
        Weight::Cauchy { pole } => 1.0 / (x - pole),
        Weight::Cosine { omega } => (omega * x).cos(),
        Weight::Sine { omega } => (omega * x).sin(),
        _ => 1.0 / (x * (1.0 - x)).sqrt(),
    }
}

#[test]
fn slow_waves_on_a_half_line() {
    for omega in [0.0, 5e-324, 1e-300, 1e-100, 1e-4] {
        assert_meets(run(|x| (-x).exp(), cosine(omega), 0.0, INF), 1.0 / (1.0 + omega * omega));
    }
    assert_meets(run(|x| (-x).exp(), sine(-1e-100), 0.0, INF), -1e-100);
    assert_meets(run(|_| unreachable!(), sine(0.0), 0.0, INF), 0.0);
}

#[test]
fn slowly_decaying_tails() {
    for omega in [1e-9, 1.0, 1e9] {
        assert_meets(run(|x| 1.0 / x, sine(omega), 0.0, INF), FRAC_PI_2);
        assert_meets(run(|x| 1.0 / x, sine(omega), -INF, INF), PI);
        assert_meets(run(|x| 1.0 / x.sqrt(), cosine(omega), 0.0, INF), (FRAC_PI_2 / omega).sqrt());
    }
    assert_meets(run(|x| x / (1.0 + x * x), sine(1.0), 0.0, INF), FRAC_PI_2 / E);
    assert_meets(run(|x| x.ln() / x, sine(1.0), 0.0, INF), -FRAC_PI_2 * 0.577_215_664_901_532_9);
}

#[test]
fn a_lone_bump_far_out_is_found() {
    for (centre, omega) in [(30.0, 1e-4), (100.0, 0.02), (100.0, 1.0), (700.0, 2.0), (700.0, 1e-6)]
    {
        let exact = PI.sqrt() * f64::exp(-omega * omega / 4.0) * f64::cos(omega * centre);
        assert_meets(run(|x| (-(x - centre).powi(2)).exp(), cosine(omega), 0.0, INF), exact);
    }
}

#[test]
fn a_thin_layer_is_found_where_the_other_ends_logarithm_vanishes() {
    let weight =
        Weight::Algebraic { alpha: -0.9799658, beta: -0.9852308, log_a: true, log_b: true };
    let f = |x: f64| (-3.258842 * x).exp() + (-2.26223e13 * x).exp();
    let report =
        Integrator::new(Tolerance::relative(1e-12)).integrate_weighted(f, weight, 0.0, 1.0);
    // From the closed form in `tools/tables/weighted_cases.py`. The layer holds 7e-13 of it.
    assert!((report.result().unwrap() - 0.731_084_421_536_318_9).abs() < 1e-13, "{report:?}");
}

#[test]
fn a_jump_right_beside_the_pole_leaves_an_honest_error() {
    let f = |x: f64| (-0.348964 * x).exp() + 0.00299888 * f64::from(x < 0.456318000124642);
    let report = run(f, pole(0.456318), 0.0, 1.0);
    // From the closed form in `tools/tables/weighted_cases.py`.
    assert!((report.value + 0.212_486_114_441_001_18).abs() <= report.error, "{report:?}");
}

#[test]
fn a_range_far_wider_than_f() {
    for b in [1e3, 1e9, 1e15, 1e30] {
        assert_meets(run(|x| (-x).exp(), cosine(2.0), 0.0, b), 0.2);
        assert_meets(run(|x| (-x).exp(), powers(-0.5, 0.0), 0.0, b), PI.sqrt());
        // -Ei(1) / e.
        assert_meets(run(|x| (-x).exp(), pole(1.0), 0.0, b), -1.895_117_816_355_936_8 / E);
    }
}

#[test]
fn a_tail_that_does_not_decay_is_no_success() {
    let tails: [fn(f64) -> f64; 6] =
        [|_| 1.0, |x| x, |x| 1e-9 + (-x).exp(), f64::atan, f64::sin, |x| x.cos() / (1.0 + x)];
    for (k, f) in tails.into_iter().enumerate() {
        for tolerance in [Tolerance::relative(1e-3), Tolerance::absolute(1e-3)] {
            let report = Integrator::new(tolerance).integrate_weighted(f, cosine(1.0), 0.0, INF);
            assert_ne!(report.status, Status::Success, "tail {k}: {report:?}");
        }
    }
    assert_eq!(run(|_| 1.0, sine(3.0), 0.0, INF).status, Status::Divergent);
}

#[test]
fn the_cost_does_not_grow_with_the_frequency() {
    for omega in [1e2_f64, 1e6, 1e9, 1e15, 1e100] {
        let (sin, cos) = omega.sin_cos();
        let report = run(f64::exp, cosine(omega), 0.0, 1.0);
        assert_meets(report, (E * (cos + omega * sin) - 1.0) / (1.0 + omega * omega));
        assert!(report.evaluations < 150, "{report:?}");
    }
}

#[test]
fn divergence_is_reported() {
    assert_eq!(run(|x| f64::from(x > 0.3), pole(0.3), 0.0, 1.0).status, Status::Divergent);
    assert_eq!(run(|_| 1.0, pole(0.3), 0.0, INF).status, Status::Divergent);
    assert_eq!(run(|x| 1.0 / x.sqrt(), ARCSINE, 0.0, 1.0).status, Status::Divergent);
    assert_eq!(run(|x| 1.0 / x, cosine(1e3), 0.0, 1.0).status, Status::Divergent);
    assert_eq!(run(|x| 1.0 / (x - 0.3).abs(), sine(1e3), 0.0, 1.0).status, Status::Divergent);
}

#[test]
fn nan_counts_only_over_a_stretch() {
    // Twice Shi(1), from an f that is 0/0 at the pole.
    assert_meets(run(|x| x * x.sinh() / x, pole(0.0), -1.0, 1.0), 2.114_501_750_751_457);
    for weight in WEIGHTS {
        let report = run(|x| (0.7 - x).sqrt(), weight, 0.0, 1.0);
        assert_eq!(report.status, Status::NotFinite, "{weight:?}");
        assert!(report.trouble.is_some_and(|x| x >= 0.7), "{report:?}");
    }
}

#[test]
fn an_integral_of_zero_needs_an_absolute_tolerance() {
    assert_eq!(run(|_| 1.0, pole(0.5), 0.0, 1.0).status, Status::Roundoff);
    let mut integrator = Integrator::new(Tolerance::absolute(1e-13));
    let value = integrator.integrate_weighted(|_| 1.0, pole(0.5), 0.0, 1.0).result();
    assert!(value.is_ok_and(|value| value.abs() <= 1e-13));
}

#[test]
fn reversed_and_empty_ranges() {
    for weight in WEIGHTS {
        assert_eq!(run(f64::exp, weight, 1.0, 0.0).value, -run(f64::exp, weight, 0.0, 1.0).value);
        assert_meets(run(|_| unreachable!(), weight, 0.4, 0.4), 0.0);
    }
    // The exponents stay with their limits: this is minus the integral of x ln(1 - x) / sqrt(1 - x).
    let weight = Weight::Algebraic { alpha: -0.5, beta: 1.0, log_a: true, log_b: false };
    assert_meets(run(|_| 1.0, weight, 1.0, 0.0), 4.0 - 4.0 / 9.0);
}

#[test]
fn break_points_and_a_resolution_reveal_a_hidden_line() {
    for weight in WEIGHTS {
        let plain = run(|_| 1.0, weight, 0.0, 1.0).value;
        for centre in [0.003, 0.41, 0.77] {
            const WIDTH: f64 = 1e-5;
            let points = [centre, 0.0, 0.4];
            let line = |x: f64| (-((x - centre) / WIDTH).powi(2)).exp() / (WIDTH * PI.sqrt());
            let avoiding = |x| if points.contains(&x) { unreachable!() } else { 1.0 + line(x) };
            for report in [
                integrator().break_points(&points).integrate_weighted(avoiding, weight, 0.0, 1.0),
                integrator().resolution(1e-4).integrate_weighted(
                    |x| 1.0 + line(x),
                    weight,
                    0.0,
                    1.0,
                ),
            ] {
                let share = report.result().map(|value| (value - plain) / value_of(weight, centre));
                assert!(
                    share.is_ok_and(|share| (share - 1.0).abs() < 1e-4),
                    "{weight:?} {report:?}"
                );
            }
        }
    }
}

#[test]
fn a_resolution_ends_at_the_last_break_point_of_a_half_line() {
    let mut integrator = integrator().resolution(0.01).break_points(&[5.0]);
    assert_meets(
        integrator.integrate_weighted(|x| (-x).exp(), cosine(1e-6), 0.0, INF),
        1.0 - 1e-12,
    );
}

#[test]
fn a_monitor_can_cancel() {
    for weight in WEIGHTS {
        let mut seen = Vec::new();
        let mut monitor = |progress: &Progress| {
            seen.push(progress.evaluations);
            if progress.evaluations < 150 {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        };
        let stairs = |x: f64| (9.0 * x).floor();
        let report =
            integrator().monitor(&mut monitor).integrate_weighted(stairs, weight, 0.0, 1.0);
        assert_eq!((report.status, report.error), (Status::Cancelled, INF));
        assert!(seen.is_sorted() && seen.last() == Some(&report.evaluations), "{seen:?}");
    }
}

#[test]
fn lent_storage_is_used_and_left_empty() {
    let stairs = |x: f64| (9.0 * x).floor();
    for weight in WEIGHTS {
        for (room, status) in [(100, Status::Success), (3, Status::StorageLimit)] {
            let mut storage = vec![Interval::EMPTY; room];
            let mut partition = Partition::in_storage(&mut storage);
            let mut lent = integrator().partition(&mut partition).warm_start();
            let report = lent.integrate_weighted(stairs, weight, 0.0, 1.0);
            assert_eq!(report.status, status, "{weight:?}");
            assert!(status != Status::Success || report == run(stairs, weight, 0.0, 1.0));
            assert!(partition.intervals().is_empty());
        }
    }
}

#[test]
fn bad_arguments_are_named() {
    let status = |weight, b| run(|_| unreachable!(), weight, 0.0, b).status;
    let poles = [0.0, -0.0, 1.0, INF, f64::NAN].map(pole);
    let others = [powers(-1.0, 0.0), powers(0.0, f64::NAN), powers(INF, 0.0), sine(INF)];
    for weight in poles.into_iter().chain(others).chain([cosine(f64::NAN)]) {
        assert_eq!(status(weight, 1.0), Status::InvalidWeight, "{weight:?}");
    }
    assert_eq!(status(ARCSINE, INF), Status::InvalidLimits);
    assert_eq!(status(sine(1.0), f64::NAN), Status::InvalidLimits);
}

#[test]
fn a_singularity_of_f_at_the_pole() {
    for c in [0.0, 0.3] {
        let odd = |x: f64| (x - c).abs().sqrt().copysign(x - c);
        assert_meets(run(odd, pole(c), -1.0, 1.0), 2.0 * ((1.0 - c).sqrt() + (1.0 + c).sqrt()));
        let exact = (f64::ln(2.0 - c).powi(2) - f64::ln(1.0 + c).powi(2)) / 2.0;
        assert_meets(run(|x| (x - c).abs().ln(), pole(c), -1.0, 2.0), exact);
    }
}

#[test]
fn a_damped_oscillation_in_f() {
    for (rate, omega) in [(1.0, 3.0), (0.02, 3.0), (0.02, 3.01), (0.1, 400.0)] {
        let line = |detuning: f64| rate / (rate * rate + detuning * detuning) / 2.0;
        let mut integrator = Integrator::new(Tolerance::absolute(1e-10));
        let f = |x: f64| (-rate * x).exp() * (3.0 * x).cos();
        let value = integrator.integrate_weighted(f, cosine(omega), 0.0, INF).result();
        let exact = line(omega - 3.0) + line(omega + 3.0);
        assert!(value.is_ok_and(|value| (value - exact).abs() <= 1e-10), "{value:?}, not {exact}");
    }
}

#[test]
fn the_scale_of_f_and_of_x_does_not_matter() {
    let f = |x: f64| x.exp() + f64::from(x > 0.7);
    for (height, width) in [(1e-200, 1.0), (1e200, 1.0), (1.0, 1e-100), (1.0, 1e100)] {
        let scaled = [(pole(0.4 * width), 1.0), (ARCSINE, 1.0)]
            .into_iter()
            .chain([(cosine(3.0 / width), width), (sine(500.0 / width), width)]);
        for (plain, (weight, factor)) in WEIGHTS.into_iter().zip(scaled) {
            let exact = height * factor * run(f, plain, 0.0, 1.0).value;
            assert_meets(run(|x| height * f(x / width), weight, 0.0, width), exact);
        }
    }
}

#[test]
fn cancellation_in_f_at_a_singular_end() {
    for alpha in [-0.2, -0.5, -0.9, -0.99] {
        let factorial = |n: u32| (1..=n).map(f64::from).product::<f64>();
        let exact = (0..20).map(|k| 1.0 / factorial(k + 1) / (f64::from(k + 1) + alpha)).sum();
        assert_meets(run(|x| (x.exp() - 1.0) / x, powers(alpha, 0.0), 0.0, 1.0), exact);
        assert_meets(run(|x| (1.0 - (-x).exp()) / x, powers(0.0, alpha), -1.0, 0.0), exact);

        // Too few digits are left of this one, and the error must say so.
        let term =
            |k: u32| (-1f64).powi(k as i32) / factorial(2 * k + 2) / (f64::from(2 * k + 1) + alpha);
        let report = run(|x| (1.0 - x.cos()) / (x * x), powers(alpha, 0.0), 0.0, 1.0);
        assert!((report.value - (0..10).map(term).sum::<f64>()).abs() < report.error, "{report:?}");
        assert!(report.error < 1e-7 * report.value);
    }
}

#[test]
fn a_step_beside_an_end_at_which_the_other_logarithm_vanishes() {
    let weight = Weight::Algebraic { alpha: -0.96, beta: 0.0, log_a: false, log_b: true };
    let mut integrator = Integrator::new(Tolerance::absolute(1e-14));
    let plain = integrator.integrate_weighted(|_| 1.0, weight, 0.0, 1.0);
    for step in (24..44).map(|octaves| 0.9 * 0.5f64.powi(octaves)) {
        let f = |x| 1.0 + 1e-3 * f64::from(x < step);
        let report = integrator.integrate_weighted(f, weight, 0.0, 1.0);
        let added = -1e-3 * step.powf(1.04) / 1.04;
        assert!((report.value - plain.value - added).abs() <= report.error + plain.error);
    }
}

#[test]
fn a_bump_far_out_on_a_slow_tail_is_found() {
    for centre in (1..=40).map(|k| 24.7 * f64::from(k)) {
        for omega in [0.3, 1.0, 2.0] {
            let f = |x: f64| 1.0 / x + (-(x - centre).powi(2)).exp();
            let bump = PI.sqrt() * f64::exp(-omega * omega / 4.0) * f64::sin(omega * centre);
            assert_meets(run(f, sine(omega), 0.0, INF), FRAC_PI_2 + bump);
        }
    }
}

#[test]
fn an_oscillating_tail_that_falls_fast_enough() {
    let mut integrator = Integrator::new(Tolerance::relative(1e-7));
    let report = integrator.integrate_weighted(|x| (x.sin() / x).powi(4), cosine(2.0), 0.0, INF);
    assert!(
        report.result().is_ok_and(|value| (value * 12.0 / PI - 1.0).abs() < 1e-7),
        "{report:?}"
    );
}
