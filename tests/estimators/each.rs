//! What is asked of every estimator on one interval.

use crate::tables::WORKED;
use crate::{assert_close, first, legendre, named};
use quadrel::Status;
use quadrel::adaptive::estimate;
use quadrel::estimators::Method;

/// For the first estimate: its evaluations, the degree to which its value is exact, and the degree
/// to which its error vanishes. All follow from the rules' definitions.
const FIRST_ESTIMATES: [(&str, usize, usize, usize); 37] = [
    ("kuncir", 5, 3, 3),
    ("mckeeman", 7, 3, 3),
    ("mckeeman-newton-cotes", 17, 5, 5),
    ("lyness", 5, 5, 3),
    ("quanc8", 17, 11, 9),
    ("garribba", 15, 9, 9),
    ("gander-simpson", 5, 5, 3),
    ("gallaher", 3, 1, 1),
    ("ninomiya", 11, 11, 9),
    ("ohara-smith", 13, 7, 5),
    ("oliver", 9, 9, 3),
    ("null-rules", 21, 21, 14),
    ("chebfun", 9, 9, 6),
    ("piessens", 21, 31, 19),
    ("patterson", 7, 11, 5),
    ("quadpack", 21, 31, 19),
    ("favati-rms", 19, 19, 13),
    ("hasegawa", 19, 19, 13),
    ("berntsen", 21, 41, 19),
    ("gander-lobatto", 7, 9, 5),
    ("cadre", 9, 3, 1),
    ("rowland-varol", 9, 3, 3),
    ("venter-laurie", 7, 7, 3),
    ("laurie", 63, 31, 21),
    ("favati", 41, 41, 19),
    ("de-doncker", 147, 31, 19),
    ("gonnet-trivial", 21, 21, 10),
    ("gonnet-refined", 29, 11, 10),
    ("mckeeman-newton-cotes-4", 10, 3, 3),
    ("mckeeman-newton-cotes-6", 26, 5, 5),
    ("mckeeman-newton-cotes-7", 37, 7, 7),
    ("mckeeman-newton-cotes-8", 50, 7, 7),
    ("ninomiya-5", 7, 7, 5),
    ("ninomiya-7", 9, 9, 7),
    ("null-rules-gauss", 21, 41, 14),
    ("null-rules-lobatto", 21, 39, 14),
    ("null-rules-kronrod", 21, 31, 14),
];

/// On several panels, these two make an error one degree up that is lost in round-off.
const TOO_ACCURATE: [&str; 2] = ["laurie", "de-doncker"];

#[test]
fn the_list_is_complete_and_keeps_its_order() {
    assert!(Method::all().map(Method::name).eq(FIRST_ESTIMATES.map(|row| row.0)));
    assert!(Method::all().all(|method| named(method.name()) == method));
    assert_eq!(Method::from_name("Kuncir"), None);
}

#[test]
fn values_are_exact_to_their_degree_and_no_further() {
    for (name, evaluations, degree, _) in FIRST_ESTIMATES {
        for k in 0..=degree + 1 {
            // CADRE takes a lone high term for noise; beside a parabola it sees a smooth integrand.
            let background = if name == "cadre" && k > 2 { 1e3 } else { 0.0 };
            let outcome = first(name, |x| legendre(k, x) + background * legendre(2, x), -1.0, 1.0);
            let missed = (outcome.value - if k == 0 { 2.0 } else { 0.0 }).abs();
            assert_eq!(outcome.evaluations, evaluations, "{name}");
            if k <= degree {
                assert!(missed < 1e-14 * (1.0 + background), "{name}, degree {k}: {missed:e}");
            } else if !TOO_ACCURATE.contains(&name) {
                assert!(missed > 1e-10, "{name} is exact at degree {k}");
            }
        }
    }
}

#[test]
fn errors_vanish_to_their_degree_and_no_further() {
    for (name, _, _, degree) in FIRST_ESTIMATES {
        let error = |k| first(name, |x| legendre(k, x), -1.0, 1.0).error;
        for k in 0..=degree {
            assert!(error(k) < 5e-14, "{name}, degree {k}: {:e}", error(k));
        }
        // These two multiply differences, and one factor may vanish up to a higher degree.
        let sensitive = match name {
            "laurie" => 32,
            "favati" => 28,
            _ => degree + 1,
        };
        assert!(error(sensitive) > 2e-13, "{name} is blind at degree {sensitive}");
    }
}

#[test]
fn values_and_errors_are_those_worked_out_in_high_precision() {
    let integrands: [fn(f64) -> f64; 2] = [f64::exp, |x| 1.0 / (x + 0.125)];
    for (name, worked) in WORKED {
        for (f, [value, error]) in integrands.into_iter().zip(worked) {
            let outcome = first(name, f, 0.0, 1.5);
            assert!((outcome.value - value).abs() < 1e-14, "{name}: {outcome:?}, not {value}");
            // The absolute part is QUADPACK's floor on the error, 50 epsilons of the value.
            let slack = 1e-9 * error + 4e-14;
            assert!((outcome.error - error).abs() < slack, "{name}: {outcome:?}, not {error:e}");
        }
    }
    // These two are worked out in `particular.rs`.
    let others = Method::all().map(Method::name).filter(|&name| WORKED.iter().all(|w| w.0 != name));
    assert!(others.eq(["gallaher", "cadre"]));
}

#[test]
fn values_and_errors_scale_with_the_width_and_the_integrand() {
    let integrands: [fn(f64) -> f64; 3] =
        [|x| 1.0 / (x + 0.05), |x| (x - 0.3).abs(), |x| (40.0 * x).sin()];
    // Powers of two scale without rounding, so the same branches are taken.
    let scales = [(-600, 0), (-3, 0), (7, 0), (600, 0), (0, -900), (0, 900), (500, -700)];
    for method in Method::all() {
        for f in integrands {
            let unit = estimate(&method, f, 0.0, 1.0, 1e-6);
            for (width, height) in scales.map(|(w, h)| (2f64.powi(w), 2f64.powi(h))) {
                let area = width * height;
                let scaled = estimate(&method, |x| height * f(x / width), 0.0, width, 1e-6 * area);
                let rescaled = (scaled.value / area, scaled.error / area, scaled.evaluations);
                assert_eq!(
                    rescaled,
                    (unit.value, unit.error, unit.evaluations),
                    "{method:?} {area:e}"
                );
            }
        }
    }
}

#[test]
fn shifting_the_interval_changes_nothing_and_reversing_it_only_the_sign() {
    let f = |x: f64| 1.0 / (x + 0.01);
    for name in Method::all().map(Method::name) {
        let (plain, shifted) = (first(name, f, 0.0, 1.0), first(name, |x| f(x + 3.0), -3.0, -2.0));
        assert_close(shifted.value, plain.value, 1e-12);
        assert_close(shifted.error, plain.error, 1e-6);
        let reversed = first(name, f, 1.0, 0.0);
        assert_eq!((reversed.value, reversed.error), (-plain.value, plain.error));
    }
}

#[test]
fn no_estimator_is_another() {
    let signature = |method: Method| {
        let [peak, kink] = [|x: f64| 1.0 / (x + 0.1), |x: f64| (x - 0.3).abs()];
        [peak, kink].map(|f| estimate(&method, f, 0.0, 1.0, 1e-9).error)
    };
    let mut twins = vec![];
    for (at, one) in Method::all().enumerate() {
        for other in Method::all().skip(at + 1) {
            let (x, y) = (signature(one), signature(other));
            if x.iter().zip(y).all(|(x, y)| (x - y).abs() <= 1e-9 * x.min(y)) {
                twins.push((one.name(), other.name()));
            }
        }
    }
    // The review's formulas for these two are algebraically equal. `schemes.rs` tells them apart.
    assert_eq!(twins, [("lyness", "gander-simpson")]);
}

#[test]
fn bad_arguments_are_named_and_the_integrand_is_not_called() {
    let status = |a, b, tolerance| estimate(&named("oliver"), |_| panic!(), a, b, tolerance).status;
    assert_eq!(status(f64::NAN, 1.0, 0.0), Status::InvalidLimits);
    assert_eq!(status(0.0, f64::INFINITY, 0.0), Status::InvalidLimits);
    assert_eq!(status(-f64::MAX, f64::MAX, 0.0), Status::InvalidLimits);
    assert_eq!(status(0.0, 1.0, -1.0), Status::InvalidTolerance);
    assert_eq!(status(0.0, 1.0, f64::NAN), Status::InvalidTolerance);
    assert_eq!(status(2.0, 2.0, 0.0), Status::Success);
}

#[test]
fn samples_that_are_not_finite_are_reported() {
    for method in Method::all() {
        for bad in [f64::NAN, f64::INFINITY, -f64::MAX] {
            let outcome = estimate(&method, |x| if x > 0.6 { bad } else { x }, 0.0, 1.0, 0.0);
            assert_eq!((outcome.status, outcome.error), (Status::NotFinite, f64::INFINITY));
            assert!(outcome.value.is_finite(), "{method:?}");
        }
    }
}
