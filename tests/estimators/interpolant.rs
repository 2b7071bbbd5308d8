//! The explicit Legendre interpolant.

use crate::common::Random;
use crate::{assert_close, legendre};
use quadrel::Status;
use quadrel::estimators::Interpolant;

#[test]
fn the_coefficients_are_those_of_orthonormal_polynomials() {
    for points in [2, 3, 11, 20, Interpolant::MAX_POINTS] {
        for degree in 0..points {
            let p = |x: f64| (degree as f64 + 0.5).sqrt() * legendre(degree, x / 2.0);
            let g = Interpolant::fit(p, -2.0, 2.0, points).unwrap();
            assert_eq!(g.coefficients().len(), points);
            for (k, c) in g.coefficients().iter().enumerate() {
                assert!((c - f64::from(k == degree)).abs() < 1e-13, "{points} {degree} {k}");
            }
        }
    }
}

#[test]
fn it_evaluates_integrates_and_measures_the_exponential() {
    let g = Interpolant::fit(f64::exp, 1.0, 4.0, 21).unwrap();
    for x in [1.0, 1.3, 2.5, 4.0] {
        assert_close(g.evaluate(x), x.exp(), 1e-13);
    }
    assert_close(g.integral(), 4f64.exp() - 1f64.exp(), 1e-15);
    assert_close(g.norm(), ((8f64.exp() - 2f64.exp()) / 3.0).sqrt(), 1e-15);
}

#[test]
fn a_half_is_the_same_polynomial() {
    let mut random = Random(5);
    for len in [1, 2, 12, Interpolant::MAX_POINTS] {
        let c: Vec<f64> = (0..len).map(|_| random.uniform(-1.0, 1.0)).collect();
        let g = Interpolant::from_coefficients(1.0, 5.0, &c).unwrap();
        let (left, right) = (g.left_half(), g.right_half());
        assert_eq!((left.limits(), right.limits()), ((1.0, 3.0), (3.0, 5.0)));
        for x in (0..20).map(|_| random.uniform(1.0, 3.0)) {
            assert!((left.evaluate(x) - g.evaluate(x)).abs() < 1e-11);
            assert!((right.evaluate(x + 2.0) - g.evaluate(x + 2.0)).abs() < 1e-11);
        }
        assert!((left.integral() + right.integral() - g.integral()).abs() < 1e-13);
        assert_close(left.norm().hypot(right.norm()), 2f64.sqrt() * g.norm(), 1e-13);
    }
}

#[test]
fn the_norm_neither_overflows_nor_underflows() {
    for scale in [1e-300, 1e300] {
        let g = Interpolant::from_coefficients(0.0, 1.0, &[3.0 * scale, 4.0 * scale]).unwrap();
        assert_close(g.norm(), 5.0 * scale, 1e-15);
    }
}

#[test]
fn bad_arguments_are_named() {
    let fit = |a, b, points| Interpolant::fit(f64::ln, a, b, points).err();
    assert_eq!(fit(2.0, 1.0, 5), Some(Status::InvalidLimits));
    assert_eq!(fit(1.0, 1.0, 5), Some(Status::InvalidLimits));
    assert_eq!(fit(1.0, f64::NAN, 5), Some(Status::InvalidLimits));
    assert_eq!(fit(1.0, 2.0, 1), Some(Status::InvalidSize));
    assert_eq!(fit(1.0, 2.0, usize::MAX), Some(Status::InvalidSize));
    assert_eq!(fit(0.0, 2.0, 5), Some(Status::NotFinite));
    assert_eq!(Interpolant::from_coefficients(0.0, 1.0, &[]), Err(Status::InvalidSize));
}
