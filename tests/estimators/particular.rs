//! What is particular to one estimator: its constants, its cases and its higher rules.

use crate::{assert_close, first, legendre, named};
use quadrel::adaptive::{Options, Scheme, estimate, integrate};
use quadrel::{Status, Tolerance};

#[test]
fn the_overestimation_factors_are_the_reviews() {
    let factors = [
        ("kuncir", 15.0),
        ("mckeeman", 80.0),
        ("mckeeman-newton-cotes-4", 80.0),
        ("mckeeman-newton-cotes", 4095.0),
        ("mckeeman-newton-cotes-8", 5_764_800.0),
        ("garribba", 1.0),
        ("rowland-varol", 15.0 / 16.0),
    ];
    for (name, factor) in factors {
        let outcome = first(name, |x| legendre(named(name).degree() + 1, x), -1.0, 1.0);
        assert_close(outcome.error / outcome.value.abs(), factor, 1e-7);
    }
}

#[test]
fn ninomiya_finds_the_error_term_of_the_newton_cotes_rule() {
    let tenth_derivative = 3_628_800.0;
    let error = first("ninomiya", |x| x.powi(10), -1.0, 1.0).error;
    assert_close(error, 37.0 / 30_656_102_400.0 * tenth_derivative, 1e-12);
}

#[test]
fn gallaher_follows_its_formula_with_a_seeded_central_width() {
    let run = |seed| {
        let mut nearest = 3f64;
        let square = |x: f64| {
            nearest = nearest.min(x);
            x * x
        };
        let outcome = estimate(&named("gallaher").with_seed(seed), square, 0.0, 3.0, 0.0);
        (outcome, 2.0 * nearest)
    };
    let (mut narrowest, mut widest) = (3f64, 0f64);
    for seed in 0..500 {
        let (outcome, outer) = run(seed);
        let (central, step) = (3.0 - 2.0 * outer, 1.5 - outer / 2.0);
        assert_close(outcome.value, 9.0 - (2.0 * outer.powi(3) + central.powi(3)) / 12.0, 1e-14);
        assert_close(outcome.error, 14.6 * 2.0 * step * step * outer, 1e-14);
        assert_eq!(outcome, run(seed).0);
        (narrowest, widest) = (narrowest.min(central), widest.max(central));
    }
    assert!((0.5..0.52).contains(&narrowest) && (1.48..=1.5).contains(&widest));
}

#[test]
fn cadre_extrapolates_a_smooth_integrand() {
    // Euler-Maclaurin: the trapezoidal sum of x^4 on [0, 1] is 1/5 + h²/3 - h⁴/30.
    let h = 0.125f64;
    let simpson = first("cadre", |x| x.powi(4), 0.0, 1.0);
    assert_close(simpson.value, 0.2 + 4.0 * h.powi(4) / 30.0, 1e-15);
    assert_close(simpson.error, h * h / 3.0 - h.powi(4) / 6.0, 1e-13);
    let boole = estimate(&named("cadre"), |x| x.powi(4), 0.0, 1.0, 1e-4);
    assert_close(boole.value, 0.2, 1e-15);
    assert_close(boole.error, 4.0 * h.powi(4) / 30.0, 1e-11);
    assert_eq!(boole.evaluations, 9);
}

#[test]
fn cadre_bounds_a_jump_by_the_last_difference() {
    for place in [0.05, 0.3, 0.55, 0.7, 0.95] {
        let outcome = estimate(&named("cadre"), |x| f64::from(x > place), 0.0, 1.0, 0.0);
        assert_eq!((outcome.error, outcome.evaluations), (1.0 / 16.0, 9));
        assert!((outcome.value - (1.0 - place)).abs() <= outcome.error);
    }
}

#[test]
fn cadre_extrapolates_past_a_singular_end() {
    for alpha in [-0.7, -0.5, -0.2, 0.3, 0.5] {
        let f = |x: f64| if x == 0.0 { 0.0 } else { x.powf(alpha) * (1.0 + x / 4.0) };
        let exact = 1.0 / (alpha + 1.0) + 0.25 / (alpha + 2.0);
        let [t2, t4, t8, t64] = [2, 4, 8, 64].map(|n| {
            let h = 1.0 / f64::from(n);
            h * ((0..n).map(|i| f(f64::from(i) * h)).sum::<f64>() + f(1.0) / 2.0)
        });
        let (aitken, correction) =
            (first("cadre", f, 0.0, 1.0), (t8 - t4) / ((t4 - t2) / (t8 - t4) - 1.0));
        assert_close(aitken.value, t8 + correction, 1e-13);
        assert_close(aitken.error, correction.abs(), 1e-12);
        for (a, b, g) in [(0.0, 1.0, &f as &dyn Fn(f64) -> f64), (-1.0, 0.0, &|x: f64| f(-x))] {
            let outcome = estimate(&named("cadre"), g, a, b, 0.0);
            let missed = (outcome.value - exact).abs();
            // The error is the last correction: an estimate, and no bound.
            assert!(missed <= 10.0 * outcome.error, "{alpha}: {missed:e}, {outcome:?}");
            assert!(missed < (t64 - exact).abs() / 50.0, "{alpha}: {missed:e}");
        }
    }
}

#[test]
fn patterson_reaches_degree_383_with_255_points() {
    // A rule agrees with the next for as long as the former is exact.
    let rules = [(7, 5), (15, 11), (31, 23), (63, 47), (127, 95), (255, 191)];
    for (evaluations, lower_degree) in rules {
        let f = |x| (1..=lower_degree).map(|k| legendre(k, x)).sum();
        let outcome = estimate(&named("patterson"), f, -1.0, 1.0, 1e-12);
        assert!(outcome.evaluations <= evaluations && outcome.value.abs() < 1e-12, "{outcome:?}");
    }
    for degree in (200..=382).step_by(2) {
        let outcome = estimate(&named("patterson"), |x| legendre(degree, x), -1.0, 1.0, 0.0);
        assert!(outcome.evaluations == 255 && outcome.value.abs() < 1e-14, "{degree}: {outcome:?}");
    }
}

#[test]
fn degrees_are_raised_only_as_far_as_the_tolerance_needs() {
    let ladders: [(&str, &[usize], f64); 7] = [
        ("oliver", &[9, 17, 33, 65], 0.13),
        ("chebfun", &[9, 17, 33, 65, 129], 0.03),
        ("patterson", &[7, 15, 31, 63, 127, 255], 0.002),
        ("favati-rms", &[19, 27, 41], 0.1),
        ("hasegawa", &[19, 27, 41], 0.1),
        ("cadre", &[9, 17, 33, 65], 2.0),
        ("venter-laurie", &[7, 15, 31, 63, 127], 0.01),
    ];
    for (name, ladder, pole) in ladders {
        let exact = (1.0 + 1.0 / pole).ln();
        let mut seen = vec![];
        for tolerance in (0..60).map(|i| 10f64.powf(2.0 - f64::from(i) / 4.0)) {
            let outcome = estimate(&named(name), |x| 1.0 / (x + pole), 0.0, 1.0, tolerance);
            let is_last = Some(&outcome.evaluations) == ladder.last();
            assert!(outcome.error <= tolerance || is_last, "{name}: {outcome:?}");
            if is_last {
                assert_close(outcome.value, exact, 1e-9);
            }
            seen.push(outcome.evaluations);
        }
        seen.dedup();
        assert_eq!(seen, ladder, "{name}");
    }
}

#[test]
fn some_would_rather_split_at_a_kink_than_raise_the_degree() {
    let evaluations = |name| estimate(&named(name), |x| (x - 0.3).abs(), 0.0, 1.0, 0.0).evaluations;
    assert_eq!([evaluations("favati-rms"), evaluations("hasegawa")], [41, 19]);
    assert_eq!([evaluations("chebfun"), evaluations("oliver")], [129, 9]);
}

#[test]
fn null_rules_report_the_largest_pair_when_nothing_decays() {
    // The top null rule on Clenshaw-Curtis nodes alternates, so it sees nearly all of T_20.
    let outcome = first("null-rules", |x| (20.0 * x.acos()).cos(), -1.0, 1.0);
    let norm_of_weights = (std::f64::consts::PI.powi(2) / 40.0).sqrt();
    assert_close(outcome.error, 10.0 * norm_of_weights * 21f64.sqrt(), 0.02);
}

#[test]
fn laurie_gives_no_estimate_when_its_conditions_fail() {
    // A spike that only the halves sample: both rules get worse, which no convergence explains.
    let outcome = first("laurie", |x| f64::from((x - 0.25).abs() < 1e-3), 0.0, 1.0);
    assert_eq!((outcome.error, outcome.status), (f64::INFINITY, Status::Success));
}

#[test]
fn de_doncker_extrapolates_what_piessens_must_subdivide() {
    let once = estimate(&named("de-doncker"), |x| 1.0 / x.sqrt(), 0.0, 1.0, 1e-8);
    assert!((once.value - 2.0).abs() <= once.error && once.error < 1e-8, "{once:?}");

    let run = |name, f: fn(f64) -> f64| {
        integrate(&named(name), f, 0.0, 1.0, Tolerance::relative(1e-10), &Options::default())
    };
    type Case = (fn(f64) -> f64, f64);
    let singular: [Case; 3] = [
        (|x| x.ln() / x.sqrt(), -4.0),
        (|x| (1.0 - x).powf(-0.75), 4.0),
        (|x| 1.0 / (x * (1.0 - x)).sqrt(), std::f64::consts::PI),
    ];
    for (f, exact) in singular {
        let outcome = run("de-doncker", f);
        assert_eq!(outcome.status, Status::Success);
        assert_close(outcome.value, exact, 1e-10);
        assert!(3 * outcome.evaluations < run("piessens", f).evaluations, "{outcome:?}");
    }
    assert_eq!(run("de-doncker", |x| x.powf(-1.5)).status, Status::Unresolved);
    assert_eq!(run("de-doncker", |x| 1.0 / x).status, Status::Unresolved);
}

#[test]
fn garribba_splits_into_as_many_parts_as_it_predicts() {
    let (sniff, f) = (named("garribba"), |x: f64| x.powi(10));
    let whole = estimate(&sniff, f, 0.0, 1.0, 0.0).error;
    for parts in 3..=8 {
        let tolerance = Tolerance::absolute(1.05 * whole / (parts as f64).powi(10));
        let mut options = Options::new(Scheme::Recursive);
        options.max_depth = 1;
        assert_eq!(
            integrate(&sniff, f, 0.0, 1.0, tolerance, &options).evaluations,
            15 + 15 * parts
        );
    }
}
