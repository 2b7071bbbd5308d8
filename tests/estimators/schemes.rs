//! Every estimator under every scheme.

use crate::common::Random;
use crate::{assert_close, named};
use quadrel::adaptive::{Options, Outcome, Scheme, integrate, integrate_in, storage_len};
use quadrel::estimators::{Estimator, Method};
use quadrel::{Status, Tolerance};

const SCHEMES: [Scheme; 3] = [Scheme::Global, Scheme::Recursive, Scheme::RecursiveSqrt];

fn pairings() -> impl Iterator<Item = (Method, Options)> {
    let all = Method::all().flat_map(|method| SCHEMES.map(|scheme| (method, Options::new(scheme))));
    all.filter(|(method, options)| !method.extrapolates() || options.scheme == Scheme::Global)
}

fn peak(x: f64) -> f64 {
    0.1 / (0.01 + (x - 0.3) * (x - 0.3))
}

/// Rough at every scale that a test reaches.
fn rough(x: f64) -> f64 {
    (1e9 * x * x + 1.0).sin()
}

fn on_unit(method: Method, f: impl FnMut(f64) -> f64, relative: f64, options: &Options) -> Outcome {
    integrate(&method, f, 0.0, 1.0, Tolerance::relative(relative), options)
}

#[test]
fn every_pairing_integrates_smooth_functions() {
    let mut random = Random(3);
    for (method, options) in pairings() {
        let relative = if method.name() == "gallaher" { 1e-6 } else { 1e-11 };
        let (rate, end) = (random.uniform(5.0, 10.0), random.uniform(-3.0, -2.0));
        let mut calls = 0;
        let f = |x: f64| {
            calls += 1;
            assert!((end..=0.5).contains(&x));
            peak(x) + (rate * x).cos()
        };
        let outcome = integrate(&method, f, 0.5, end, Tolerance::relative(relative), &options);
        let primitive = |x: f64| (10.0 * x - 3.0).atan() + (rate * x).sin() / rate;
        assert_eq!((outcome.status, outcome.evaluations), (Status::Success, calls), "{method:?}");
        // Some estimators aim at the true error, with no margin.
        assert_close(outcome.value, primitive(end) - primitive(0.5), 10.0 * relative);
        let adds_up = outcome.error <= relative * outcome.value.abs();
        assert!(adds_up || options.scheme == Scheme::RecursiveSqrt, "{method:?}");
    }
}

#[test]
fn a_cautious_estimator_meets_the_tolerance_at_jumps_and_kinks() {
    let mut random = Random(4);
    for scheme in SCHEMES {
        for _ in 0..50 {
            let (jump, kink) = (random.uniform(0.0, 1.0), random.uniform(0.0, 1.0));
            let f = |x: f64| f64::from(x < jump) + (x - kink).abs();
            let outcome = on_unit(named("gonnet-refined"), f, 1e-10, &Options::new(scheme));
            assert_eq!(outcome.status, Status::Success);
            assert_close(outcome.value, jump + kink * kink - kink + 0.5, 1e-10);
        }
    }
}

#[test]
fn a_split_costs_only_the_samples_that_cannot_be_reused() {
    // The evaluations for the whole range and for all its parts, on an integrand that never passes.
    let costs = [
        ("kuncir", 5 + 2 * 2),
        ("mckeeman", 7 + 3 * 4),
        ("mckeeman-newton-cotes", 17 + 4 * 12),
        ("lyness", 5 + 2 * 2),
        ("quanc8", 17 + 2 * 8),
        ("gander-simpson", 5 + 2 * 2),
        ("gallaher", 3 + 3 * 2),
        ("ninomiya", 11 + 2 * 5),
        ("ohara-smith", 13 + 2 * 8),
        ("null-rules", 21 + 2 * 19),
        ("chebfun", 129 + 2 * 127),
        ("piessens", 21 + 2 * 21),
        ("patterson", 255 + 2 * 255),
        ("favati-rms", 41 + 2 * 20),
        ("gander-lobatto", 7 + 6 * 5),
        ("rowland-varol", 9 + 2 * 4),
        ("laurie", 63 + 2 * 42),
        ("favati", 41 + 2 * 20),
        ("gonnet-trivial", 21 + 2 * 19),
        ("gonnet-refined", 29 + 2 * 18),
    ];
    let mut options = Options::new(Scheme::Recursive);
    options.max_depth = 1;
    for (name, evaluations) in costs {
        let outcome =
            integrate(&named(name), rough, 0.0, 1.0, Tolerance::absolute(1e-12), &options);
        assert_eq!(
            (outcome.evaluations, outcome.status),
            (evaluations, Status::Unresolved),
            "{name}"
        );
    }
}

#[test]
fn methods_on_nested_grids_never_sample_a_point_twice() {
    for name in ["kuncir", "quanc8", "ninomiya", "cadre", "favati-rms", "hasegawa"] {
        let mut points = vec![];
        let f = |x: f64| {
            points.push(x);
            peak(x)
        };
        let outcome = on_unit(named(name), f, 1e-12, &Options::default());
        points.sort_by(f64::total_cmp);
        points.dedup();
        assert_eq!(points.len(), outcome.evaluations, "{name}");
    }
}

#[test]
fn the_budget_is_never_exceeded() {
    for (method, mut options) in pairings() {
        for budget in [1, 20, 300, 3000] {
            options.max_evaluations = budget;
            let outcome = on_unit(method, rough, 1e-10, &options);
            assert_eq!((outcome.status, outcome.evaluations), (Status::EvaluationLimit, budget));
            assert!(outcome.value.is_finite() && outcome.error > 1e-10, "{method:?}");
        }
    }
}

#[test]
fn a_run_cut_short_still_covers_the_whole_range() {
    for scheme in SCHEMES {
        let mut options = Options::new(scheme);
        options.max_evaluations = 60;
        let outcome = on_unit(named("kuncir"), f64::exp, 1e-14, &options);
        assert!((outcome.value - 1f64.exp_m1()).abs() <= outcome.error && outcome.error < 1e-4);
    }
}

#[test]
fn lent_storage_gives_the_same_bits_or_says_that_it_is_full() {
    for (method, options) in pairings() {
        let run = |panels, relative, f: fn(f64) -> f64| {
            let mut storage = vec![f64::NAN; storage_len(method.memory(), panels)];
            let tolerance = Tolerance::relative(relative);
            integrate_in(&method, f, 0.0, 1.0, tolerance, &options, &mut storage)
        };
        assert_eq!(run(5000, 1e-5, peak), on_unit(method, peak, 1e-5, &options));
        assert_eq!(run(3, 1e-12, rough).status, Status::StorageLimit, "{method:?}");
        assert_eq!(run(0, 1e-5, peak).status, Status::InvalidStorage);
    }
}

#[test]
fn the_recursive_scheme_needs_storage_only_for_its_depth() {
    let (method, mut options) = (named("mckeeman"), Options::new(Scheme::Recursive));
    options.max_depth = 6;
    let mut storage = vec![0.0; storage_len(method.memory(), 6 * (3 - 1) + 2)];
    let outcome =
        integrate_in(&method, rough, 0.0, 1.0, Tolerance::absolute(1e-12), &options, &mut storage);
    assert_eq!((outcome.status, outcome.evaluations), (Status::Unresolved, 6 * 3usize.pow(6) + 1));
}

#[test]
fn a_relative_tolerance_holds_when_the_first_values_are_far_too_large() {
    // The spike on the first midpoint makes the integral look thousands of times its size.
    let f = |x: f64| 1e4 * (-((x - 0.5) * 1e5).powi(2)).exp() + (9.0 * x).sin();
    let exact = 0.1 * std::f64::consts::PI.sqrt() + (1.0 - 9f64.cos()) / 9.0;
    for scheme in SCHEMES {
        let outcome = on_unit(named("kuncir"), f, 1e-7, &Options::new(scheme));
        assert_eq!(outcome.status, Status::Success);
        assert_close(outcome.value, exact, 1e-7);
    }
}

#[test]
fn gander_and_gautschi_first_size_up_the_integral_at_random_nodes() {
    let first_points = |method: Method| {
        let mut points = vec![];
        let f = |x: f64| {
            points.push(x);
            x
        };
        assert_close(on_unit(method, f, 1e-6, &Options::new(Scheme::Recursive)).value, 0.5, 1e-15);
        points
    };
    let adaptsim = named("gander-simpson");
    assert_eq!(first_points(adaptsim)[8..], first_points(named("lyness")));
    assert_ne!(first_points(adaptsim), first_points(adaptsim.with_seed(1)));
}

#[test]
fn tolerances_out_of_reach_are_not_claimed() {
    for (method, options) in pairings().filter(|(method, _)| method.degree() > 1) {
        let outcome = on_unit(method, f64::exp, 1e-18, &options);
        assert_eq!(outcome.status, Status::Roundoff, "{method:?} {options:?}");
        assert_close(outcome.value, 1f64.exp_m1(), 1e-13);
    }
}

#[test]
fn bad_samples_deep_down_end_the_run() {
    for (method, options) in pairings() {
        let mut calls = 0;
        let f = |x| {
            calls += 1;
            if calls >= 400 { f64::NAN } else { rough(x) }
        };
        let outcome = on_unit(method, f, 1e-9, &options);
        assert_eq!((outcome.status, outcome.error), (Status::NotFinite, f64::INFINITY));
        assert!(outcome.value.is_finite() && outcome.evaluations < 5000, "{method:?}");
    }
}

#[test]
fn a_singular_limit_counts_as_zero() {
    for name in ["kuncir", "cadre", "chebfun", "gonnet-refined"] {
        for f in [f64::ln, |x: f64| 4.0 * x * x.ln()] {
            let outcome = on_unit(named(name), f, 1e-9, &Options::default());
            assert_eq!(outcome.status, Status::Success, "{name}");
            assert_close(outcome.value, -1.0, 1e-8);
        }
        let divergent = on_unit(named(name), |x| 1.0 / x, 1e-3, &Options::default());
        assert_eq!(divergent.status, Status::Unresolved, "{name}");
    }
}

#[test]
fn closing_in_on_a_singular_point_does_not_spoil_the_run() {
    let mut random = Random(6);
    for name in ["quadpack", "chebfun", "gonnet-refined"] {
        for c in (0..20).map(|_| random.uniform(0.1, 0.9)) {
            let options = Options::new(Scheme::Recursive);
            let outcome = on_unit(named(name), |x| (x - c).abs().ln(), 1e-10, &options);
            assert_eq!(outcome.status, Status::Success, "{name} at {c}");
            assert_close(outcome.value, c * c.ln() + (1.0 - c) * (1.0 - c).ln() - 1.0, 1e-10);
        }
    }
}

#[test]
fn open_rules_never_sample_a_limit() {
    for name in ["garribba", "gallaher", "piessens", "quadpack", "patterson", "venter-laurie"] {
        let f = |x: f64| {
            assert!(1.0 < x && x < 2.0, "{name}");
            1.0 / ((x - 1.0) * (2.0 - x)).sqrt()
        };
        let outcome =
            integrate(&named(name), f, 1.0, 2.0, Tolerance::relative(1e-12), &Options::default());
        assert_close(outcome.value, std::f64::consts::PI, 1e-6);
    }
}

#[test]
fn bad_arguments_are_named_and_the_integrand_is_not_called() {
    let status = |name, b, tolerance, options: Options| {
        integrate(&named(name), |_| panic!(), 0.0, b, tolerance, &options).status
    };
    let (fine, mut no_budget) = (Tolerance::absolute(1e-6), Options::default());
    no_budget.max_evaluations = 0;
    let recursive = Options::new(Scheme::Recursive);
    assert_eq!(status("kuncir", f64::INFINITY, fine, recursive), Status::InvalidLimits);
    assert_eq!(
        status("kuncir", 1.0, Tolerance::new(0.0, 0.0), recursive),
        Status::InvalidTolerance
    );
    assert_eq!(status("kuncir", 1.0, fine, no_budget), Status::InvalidOption);
    assert_eq!(status("de-doncker", 1.0, fine, recursive), Status::InvalidMethod);
    assert_eq!(status("kuncir", 0.0, fine, recursive), Status::Success);
}
