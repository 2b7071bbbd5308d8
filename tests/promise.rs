//! Each row of the default integrator's promise, and the properties of an integral.

mod common;

use common::Random;
use quadrel::{Integrator, Report, Status, Tolerance, integrate};
use std::f64::consts::{E, PI};

const INFINITY: f64 = f64::INFINITY;
const TIGHT: Tolerance = Tolerance::relative(1e-10);

#[track_caller]
fn assert_meets(report: Report, exact: f64) {
    assert_eq!(report.status, Status::Success, "{report:?}");
    assert!(
        (report.value - exact).abs() <= TIGHT.relative * exact.abs(),
        "{report:?}: not {exact}"
    );
}

#[track_caller]
fn assert_honest(report: Report, status: Status, exact: f64) {
    assert_eq!(report.status, status, "{report:?}");
    assert!((report.value - exact).abs() <= report.error, "{report:?}: not {exact}");
}

fn bell(x: f64) -> f64 {
    (-x * x).exp()
}

/// A jump, a kink and a peak at random places in (0, 1), with a singularity at 0.
fn rough(random: &mut Random) -> (impl Fn(f64) -> f64 + Copy + use<>, f64) {
    let [jump, kink, peak] = [(); 3].map(|()| random.uniform(0.0, 1.0));
    let width = random.decades(-5.0, -1.0);
    let f = move |x: f64| {
        f64::from(x > jump)
            + (x - kink).abs()
            + width / ((x - peak).powi(2) + width * width)
            + 1.0 / x.sqrt()
    };
    let area = 1.0 - jump + (kink * kink + (1.0 - kink).powi(2)) / 2.0 + 2.0;
    (f, area + ((1.0 - peak) / width).atan() + (peak / width).atan())
}

#[test]
fn reversed_equal_and_infinite_limits() {
    assert_meets(integrate(bell, INFINITY, 0.0, TIGHT), -PI.sqrt() / 2.0);
    assert_meets(integrate(f64::exp, -INFINITY, 1.0, TIGHT), E);
    for scale in [1e-200, 1e-20, 1.0, 1e20, 1e200] {
        assert_meets(integrate(|x| bell(x / scale), -INFINITY, INFINITY, TIGHT), scale * PI.sqrt());
    }
    for limit in [2.0, INFINITY] {
        let report = integrate(|_| unreachable!(), limit, limit, TIGHT);
        assert_eq!((report.result(), report.error), (Ok(0.0), 0.0));
    }
}

#[test]
fn extreme_ranges_and_values() {
    assert_meets(integrate(|_| 0.25, f64::MIN, f64::MAX, TIGHT), f64::MAX / 2.0);
    assert_meets(integrate(bell, f64::MIN, f64::MAX, TIGHT), PI.sqrt());
    assert_meets(integrate(|x| 1.0 / x, 1e-300, 1e300, TIGHT), 600.0 * 10f64.ln());
    assert_meets(integrate(|x| 1.0 / x, 1e308, 1.7e308, TIGHT), 1.7f64.ln());
    assert_meets(integrate(|x| 1e308 * x, 0.0, 1.0, TIGHT), 5e307);
    assert_meets(integrate(|x| 1.0 / x.sqrt(), 0.0, 1e-280, TIGHT), 2e-140);
    assert_meets(integrate(f64::exp, 1.0, 1.0 + 4.0 * f64::EPSILON, TIGHT), 4.0 * f64::EPSILON * E);
    assert_eq!(integrate(|_| 4.0, f64::MIN, f64::MAX, TIGHT).status, Status::NotFinite);
    // No double lies between these limits, so there is nothing to sample.
    assert_eq!(integrate(|_| unreachable!(), 1.0, 1f64.next_up(), TIGHT).status, Status::Roundoff);
}

#[test]
fn a_long_staircase_is_not_mistaken_for_cancellation() {
    assert_meets(integrate(f64::floor, 0.0, 1024.0, TIGHT), 512.0 * 1023.0);
}

#[test]
fn isolated_and_far_non_finite_samples_are_skipped_and_counted() {
    let sinc = integrate(|x| x.sin() / x, -1.0, 1.0, TIGHT);
    assert_meets(sinc, 1.892_166_140_734_366);
    let logistic = integrate(|x| x.exp() / (1.0 + x.exp()).powi(2), -1000.0, 1000.0, TIGHT);
    assert_meets(logistic, 1.0);
    assert!(sinc.skipped > 0 && logistic.skipped > 0);
}

#[test]
fn a_non_finite_stretch_is_located() {
    let holed =
        integrate(|x| if (0.3..0.4).contains(&x) { f64::NAN } else { 1.0 }, 0.0, 1.0, TIGHT);
    assert_eq!(holed.status, Status::NotFinite);
    assert!((0.3..=0.4).contains(&holed.trouble.unwrap()) && (holed.value - 0.9).abs() < 1e-9);
    assert_eq!(integrate(|x| (1.0 - x * x).sqrt(), 0.0, 2.0, TIGHT).status, Status::NotFinite);
    assert_eq!(integrate(|_| f64::NAN, 0.0, INFINITY, TIGHT).status, Status::NotFinite);
}

#[test]
fn divergence_is_named_and_located() {
    let loose = Tolerance::new(1e3, 0.5);
    assert_eq!(integrate(f64::exp, 0.0, INFINITY, loose).status, Status::NotFinite);
    let pole = integrate(|x| 1.0 / (x - 0.3), 0.0, 1.0, loose);
    assert_eq!((pole.status, pole.trouble), (Status::Divergent, Some(0.3)));
    assert_eq!(integrate(|x| 1.0 / x, 1.0, INFINITY, loose).trouble, Some(INFINITY));
    for f in [|x| x, f64::sin, |x: f64| x / (1.0 + x * x), |x| 1e-20 + bell(x)] {
        assert_eq!(integrate(f, -INFINITY, INFINITY, loose).status, Status::Divergent);
    }
}

#[test]
fn round_off_is_reported_soon_with_the_best_value() {
    let mut random = Random(1);
    let noisy = integrate(|x| x.exp() + random.uniform(-1e-7, 1e-7), 0.0, 1.0, TIGHT);
    let cancelling = integrate(f64::sin, -1.0, 1.0, TIGHT);
    let only_noise = integrate(|x| x.sin().powi(2) + x.cos().powi(2) - 1.0, 0.0, 3.0, TIGHT);
    assert!(matches!(only_noise.status, Status::Roundoff | Status::Unresolved), "{only_noise:?}");
    assert!(only_noise.evaluations < 20_000 && only_noise.error < 1e-9, "{only_noise:?}");
    let too_fine = integrate(f64::sqrt, 0.0, 1.0, Tolerance::relative(1e-300));
    for (report, exact, error) in
        [(noisy, E - 1.0, 1e-6), (cancelling, 0.0, 1e-14), (too_fine, 2.0 / 3.0, 1e-14)]
    {
        assert_honest(report, Status::Roundoff, exact);
        assert!(report.evaluations < 1000 && report.error < error, "{report:?}");
    }
}

#[test]
fn bad_arguments_are_named_before_any_call() {
    let never = |_| unreachable!();
    assert_eq!(integrate(never, f64::NAN, 1.0, TIGHT).status, Status::InvalidLimits);
    for (absolute, relative) in
        [(0.0, 0.0), (-1.0, 1e-6), (1e-6, -1.0), (f64::NAN, 1e-6), (1e-6, f64::NAN)]
    {
        let report = integrate(never, 0.0, 1.0, Tolerance::new(absolute, relative));
        assert_eq!(report.status, Status::InvalidTolerance);
    }
    for point in [f64::NAN, -0.1, INFINITY] {
        let report = Integrator::new(TIGHT).break_points(&[point]).integrate(never, 0.0, 1.0);
        assert_eq!(report.status, Status::InvalidPoints);
    }
    for resolution in [f64::NAN, 0.0, -1.0] {
        let report = Integrator::new(TIGHT).resolution(resolution).integrate(never, 0.0, 1.0);
        assert_eq!(report.status, Status::InvalidOption);
    }
}

#[test]
fn limits_and_break_points_are_never_sampled() {
    let points = [0.5, 0.25, 1.0, 0.25];
    let f = |x: f64| {
        assert!(0.0 < x && x < 1.0 && !points.contains(&x), "called at {x}");
        [0.0, 0.25, 0.5, 1.0].iter().map(|at| 1.0 / (x - at).abs().sqrt()).sum()
    };
    let exact = 5.0 + 3f64.sqrt() + 8f64.sqrt();
    assert_meets(Integrator::new(TIGHT).break_points(&points).integrate(f, 0.0, 1.0), exact);
}

#[test]
fn a_break_point_or_a_resolution_reveals_a_hidden_spike() {
    let mut random = Random(2);
    for _ in 0..50 {
        let at = random.uniform(0.01, 0.99);
        let f = |x: f64| x.exp() + if (x - at).abs() < 1e-4 { 1.0 } else { 0.0 };
        let exact = E - 1.0 + 2e-4;
        assert_meets(Integrator::new(TIGHT).break_points(&[at]).integrate(f, 0.0, 1.0), exact);
        assert_meets(Integrator::new(TIGHT).resolution(2e-4).integrate(f, 0.0, 1.0), exact);
    }
    let report = Integrator::new(TIGHT).resolution(1e-300).integrate(f64::exp, 0.0, 1.0);
    assert_honest(report, Status::EvaluationLimit, E - 1.0);
}

#[test]
fn zeros_are_believed_only_after_a_search() {
    assert_meets(integrate(|x| bell(x - 5000.0), 0.0, INFINITY, TIGHT), PI.sqrt());
    let absolute = integrate(|x| bell((x - 0.377) / 1e-4), 0.0, 1.0, Tolerance::absolute(1e-8));
    assert_honest(absolute, Status::Success, 1e-4 * PI.sqrt());
    assert_eq!(integrate(|_| 0.0, 0.0, 1.0, TIGHT).result(), Ok(0.0));
    let cut_short = Integrator::new(TIGHT).max_evaluations(100).integrate(|_| 0.0, 0.0, 1.0);
    assert_eq!((cut_short.status, cut_short.error), (Status::EvaluationLimit, INFINITY));
}

#[test]
fn scaling_reversal_and_additivity() {
    let mut random = Random(3);
    for _ in 0..200 {
        let (f, exact) = rough(&mut random);
        let whole = integrate(f, 0.0, 1.0, TIGHT);
        assert_meets(whole, exact);
        assert_eq!(integrate(f, 0.0, 1.0, TIGHT), whole);
        assert_eq!(integrate(f, 1.0, 0.0, TIGHT).value, -whole.value);
        assert_meets(integrate(|x| f(-x), -1.0, 0.0, TIGHT), exact);

        let (height, width) = (random.decades(-140.0, 140.0), random.decades(-140.0, 140.0));
        assert_meets(
            integrate(|x| -height * f(x / width), 0.0, width, TIGHT),
            -height * width * exact,
        );

        let cut = random.uniform(0.0, 1.0);
        let [left, right] = [integrate(f, 0.0, cut, TIGHT), integrate(f, cut, 1.0, TIGHT)];
        assert!((left.value + right.value - exact).abs() <= left.error + right.error + 1e-14);
    }
}

#[test]
fn the_error_is_honest_under_every_budget() {
    let mut random = Random(4);
    for _ in 0..10 {
        let (f, exact) = rough(&mut random);
        for budget in 0..integrate(f, 0.0, 1.0, TIGHT).evaluations {
            let mut calls = 0;
            let counted = |x| {
                calls += 1;
                f(x)
            };
            let report =
                Integrator::new(TIGHT).max_evaluations(budget).integrate(counted, 0.0, 1.0);
            assert!(calls == report.evaluations && calls <= budget);
            assert!(matches!(report.status, Status::Success | Status::EvaluationLimit));
            assert!((report.value - exact).abs() <= report.error, "{report:?}: not {exact}");
        }
    }
}

#[test]
fn calls_nest_and_run_on_small_threads() {
    let ball = || {
        let slice = |x: f64| {
            let radius = (1.0 - x * x).sqrt();
            let height = |y: f64| 2.0 * ((radius - y) * (radius + y)).sqrt();
            integrate(height, -radius, radius, Tolerance::new(1e-13, 1e-12)).value
        };
        integrate(slice, -1.0, 1.0, TIGHT)
    };
    let small = || std::thread::Builder::new().stack_size(128 << 10);
    for thread in [(); 4].map(|()| small().spawn(ball).unwrap()) {
        let report = thread.join().unwrap();
        assert_meets(report, 4.0 * PI / 3.0);
        assert_eq!(report, ball());
    }
}

#[test]
fn the_report_bounds_the_widest_gap() {
    let mut random = Random(5);
    for _ in 0..100 {
        let ((f, _), mut points) = (rough(&mut random), vec![0.0, 1.0]);
        let recorded = |x| {
            points.push(x);
            f(x)
        };
        let report = integrate(recorded, 0.0, 1.0, TIGHT);
        points.sort_by(f64::total_cmp);
        let widest = points.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max);
        assert!(
            widest <= 1.001 * report.widest_gap && report.widest_gap < 0.1,
            "{widest} {report:?}"
        );
    }
}

#[test]
fn a_weight_on_an_endless_wave_is_summed() {
    let f = |x: f64| (50.0 * x).sin() / x.powf(1.5);
    let weight = quadrel::Weight::Sine { omega: 8.0 };
    let report = Integrator::new(TIGHT).integrate_weighted(f, weight, 0.0, INFINITY);
    assert_meets(report, core::f64::consts::FRAC_PI_2.sqrt() * (58_f64.sqrt() - 42_f64.sqrt()));
}

#[test]
fn a_foot_at_the_level_of_rounding_does_not_spare_a_constant_its_scan() {
    let mut random = Random(3);
    for _ in 0..200 {
        let centre = random.uniform(0.1, 0.9);
        let f = |x: f64| 1.0 + (-((x - centre) / 0.003).powi(2) / 2.0).exp();
        assert_meets(integrate(f, 0.0, 1.0, TIGHT), 1.0 + 0.003 * core::f64::consts::TAU.sqrt());
    }
}

#[test]
fn subnormal_samples_count_in_a_tiny_integral() {
    assert_meets(integrate(|x| 1e-300 * (-x).exp(), 0.0, INFINITY, TIGHT), 1e-300);
}
