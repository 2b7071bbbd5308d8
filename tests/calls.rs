//! The batch, vector, complex, warm and running calls: the scalar promise, for fewer evaluations.

mod common;

use common::Random;
use quadrel::{Integrator, Partition, Status, Tolerance, integrate};
use std::f64::consts::PI;
use std::ops::ControlFlow;

const INFINITY: f64 = f64::INFINITY;
const TOLERANCE: Tolerance = Tolerance::relative(1e-9);

fn meets(value: f64, exact: f64) -> bool {
    (value - exact).abs() <= TOLERANCE.relative * exact.abs()
}

/// An integrand with one feature at `at`, and its integral from 0 to `x`.
struct Shape {
    f: fn(f64, f64) -> f64,
    up_to: fn(f64, f64) -> f64,
}

const SHAPES: [Shape; 5] = [
    Shape { f: |x, at| (at * x).exp(), up_to: |x, at| (at * x).exp_m1() / at },
    Shape {
        f: |x, at| x.powf(6.0 * at - 0.7),
        up_to: |x, at| x.powf(6.0 * at + 0.3) / (6.0 * at + 0.3),
    },
    Shape { f: |x, at| if x < at { 1.0 } else { 3.0 }, up_to: |x, at| x + 2.0 * (x - at).max(0.0) },
    Shape {
        f: |x, at| 1.0 / (x - at).abs().sqrt(),
        up_to: |x, at| {
            if x < at {
                2.0 * x / (at.sqrt() + (at - x).sqrt())
            } else {
                2.0 * (at.sqrt() + (x - at).sqrt())
            }
        },
    },
    Shape {
        f: |x, at| 1e-3 / ((x - at).powi(2) + 1e-6),
        up_to: |x, at| (1e-3 * x).atan2(1e-6 + at * (at - x)),
    },
];

#[test]
fn a_batch_gives_the_bits_of_single_calls() {
    for Shape { f, .. } in SHAPES {
        let batch = |x: &[f64], y: &mut [f64]| {
            assert!((1..=128).contains(&x.len()) && x.len() == y.len());
            y.iter_mut().zip(x).for_each(|(y, &x)| *y = f(x, 0.3));
            ControlFlow::Continue(())
        };
        let batched = Integrator::new(TOLERANCE).integrate_batch(batch, 0.0, 1.0);
        assert_eq!(batched, integrate(|x| f(x, 0.3), 0.0, 1.0, TOLERANCE));
    }
}

#[test]
fn every_component_of_a_vector_meets_its_own_tolerance() {
    let mut random = Random(1);
    for _ in 0..100 {
        let components = [(); 6].map(|()| {
            (
                &SHAPES[random.uniform(0.0, 5.0) as usize],
                random.uniform(0.0, 1.0),
                random.decades(-20.0, 20.0),
            )
        });
        let mut calls = 0;
        let f = |x: f64, y: &mut [f64]| {
            calls += 1;
            y.copy_from_slice(&components.map(|(shape, at, size)| size * (shape.f)(x, at)));
        };
        let (mut values, mut errors) = ([0.0; 6], [0.0; 6]);
        let report =
            Integrator::new(TOLERANCE).integrate_vector(f, 0.0, 1.0, &mut values, &mut errors);
        assert_eq!((report.status, report.evaluations), (Status::Success, calls));
        for (k, (shape, at, size)) in components.into_iter().enumerate() {
            assert!(meets(values[k], size * (shape.up_to)(1.0, at)), "component {k} at {at}");
        }
    }
}

#[test]
fn related_components_share_their_samples() {
    for (weight, b) in [(SHAPES[3].f, 1.0), (SHAPES[4].f, 1.0), (|x, _| (-x).exp(), INFINITY)] {
        let moment = |k: usize, x: f64| x.powi(k as i32) * weight(x, 0.6);
        let f =
            |x: f64, y: &mut [f64]| y.iter_mut().enumerate().for_each(|(k, y)| *y = moment(k, x));
        let shared = Integrator::new(TOLERANCE).integrate_vector(f, 0.0, b, &mut [0.0; 8], &mut []);
        let apart: usize =
            (0..8).map(|k| integrate(|x| moment(k, x), 0.0, b, TOLERANCE).evaluations).sum();
        assert!(
            shared.result().is_ok() && 10 * shared.evaluations <= 3 * apart,
            "{shared:?}, {apart}"
        );
    }
}

#[test]
fn a_failing_component_is_reported_and_spares_the_others() {
    let f = |x: f64, y: &mut [f64]| y.copy_from_slice(&[x, 1.0 / x, x * x]);
    let (mut values, mut errors) = ([0.0; 3], [0.0; 3]);
    let report = Integrator::new(TOLERANCE).integrate_vector(f, 0.0, 1.0, &mut values, &mut errors);
    assert_eq!((report.status, errors[1]), (Status::Divergent, INFINITY));
    assert!(meets(values[0], 0.5) && meets(values[2], 1.0 / 3.0));

    let report = Integrator::new(TOLERANCE).max_evaluations(30).integrate_vector(
        f,
        0.0,
        1.0,
        &mut values,
        &mut [],
    );
    assert!(report.status == Status::EvaluationLimit && report.evaluations <= 30);
}

#[test]
fn a_complex_tolerance_is_relative_to_the_modulus() {
    // One part cancels or vanishes, so it could never meet a tolerance of its own.
    type Complex = fn(f64) -> [f64; 2];
    let cases: [(Complex, _); 3] = [
        (|x| [x.cos(), x.sin()], [0.0, 2.0]),
        (|x| [x.sin(), x.cos()], [2.0, 0.0]),
        (|x| [x.sin(), 0.0], [2.0, 0.0]),
    ];
    for (f, exact) in cases {
        let (value, report) = Integrator::new(TOLERANCE).integrate_complex(f, 0.0, PI);
        assert!(report.result().is_ok() && report.evaluations < 200, "{report:?}");
        assert!((value[0] - exact[0]).hypot(value[1] - exact[1]) <= 2.0 * TOLERANCE.relative);
    }
}

#[test]
fn a_warm_start_saves_work_while_the_features_stay_put() {
    for Shape { f, up_to } in &SHAPES[2..] {
        let mut partition = Partition::new();
        let mut sweep = Integrator::new(TOLERANCE).partition(&mut partition).warm_start();
        let reports = [1.0, 2.0, 3.0].map(|height| {
            let report = sweep.integrate(|x| height * f(x, 0.05), 0.0, 1.0);
            assert!(meets(report.result().unwrap(), height * up_to(1.0, 0.05)));
            report.evaluations
        });
        assert!(reports[1] < reports[0] && reports[2] < reports[0], "{reports:?}");
    }
}

#[test]
fn a_stale_partition_costs_little_and_misleads_nothing() {
    let mut random = Random(2);
    let mut partition = Partition::new();
    let (mut warm, mut cold) = (0, 0);
    for step in 0..2000 {
        let (Shape { f, up_to }, at) = (&SHAPES[step / 7 % 5], random.uniform(0.0, 1.0));
        let mut sweep = Integrator::new(TOLERANCE).partition(&mut partition).warm_start();
        let report = sweep.integrate(|x| f(x, at), 0.0, 1.0);
        assert!(meets(report.result().unwrap(), up_to(1.0, at)), "step {step}");
        warm += report.evaluations;
        cold += integrate(|x| f(x, at), 0.0, 1.0, TOLERANCE).evaluations;
    }
    assert!(warm < 2 * cold, "{warm} against {cold}");
}

#[test]
fn every_running_integral_meets_its_own_tolerance() {
    let mut random = Random(3);
    let limits: Vec<f64> = (1..=1000).map(|k| f64::from(k) / 1000.0).collect();
    let mirrored: Vec<f64> = limits.iter().map(|x| -x).collect();
    let (mut values, mut errors) = (vec![0.0; 1000], vec![0.0; 1000]);
    for Shape { f, up_to } in SHAPES.iter().cycle().take(100) {
        let at = random.uniform(0.0, 1.0);
        let apart = 10
            * limits
                .iter()
                .step_by(10)
                .map(|&b| integrate(|x| f(x, at), 0.0, b, TOLERANCE).evaluations)
                .sum::<usize>();
        for (sign, ends) in [(1.0, &limits), (-1.0, &mirrored)] {
            let report = Integrator::new(TOLERANCE).integrate_running(
                |x| f(sign * x, at),
                0.0,
                ends,
                &mut values,
                &mut errors,
            );
            assert!(
                report.result().is_ok() && 20 * report.evaluations <= apart,
                "{report:?}, {apart}, at {at}"
            );
            for (&value, &b) in values.iter().zip(&limits) {
                assert!(meets(sign * value, up_to(b, at)), "{value} up to {b}, at {at}");
            }
        }
    }
}

#[test]
fn a_running_integral_is_right_far_into_a_tail() {
    let limits = [-INFINITY, -300.0, -100.0, -30.0, -3.0, 0.0, 0.0, 5.0, 1e5, INFINITY];
    let (mut values, mut errors) = ([0.0; 10], [0.0; 10]);
    let logistic = |x: f64| 0.25 / (x / 2.0).cosh().powi(2);
    let report = Integrator::new(TOLERANCE).integrate_running(
        logistic,
        -INFINITY,
        &limits,
        &mut values,
        &mut errors,
    );
    assert_eq!(report.status, Status::Success);
    for (value, x) in values.into_iter().zip(limits) {
        assert!(meets(value, 1.0 / (1.0 + (-x).exp())), "{value} up to {x}");
    }
}

#[test]
fn running_integrals_short_of_a_pole_are_right() {
    let (mut values, mut errors) = ([0.0; 3], [0.0; 3]);
    let mut integrator = Integrator::new(TOLERANCE);
    let report = integrator.integrate_running(
        |x| (x - 0.6).powi(-2),
        0.0,
        &[0.1, 0.5, 1.0],
        &mut values,
        &mut errors,
    );
    assert_eq!((report.status, errors[2]), (Status::Divergent, INFINITY));
    assert!(meets(values[0], 1.0 / 3.0) && meets(values[1], 25.0 / 3.0));

    let disordered = integrator.integrate_running(
        |_| unreachable!(),
        0.0,
        &[0.5, 0.1, 1.0],
        &mut values,
        &mut errors,
    );
    assert_eq!(disordered.status, Status::InvalidPoints);
}
