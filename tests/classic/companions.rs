//! cquad, Romberg's method and the Gauss rules, through the Rust API and against closed forms.

use crate::common::Random;
use quadrel::classic::{CquadStorage, GaussFamily, GaussRule, GaussWeight, cquad, romberg};
use quadrel::{Status, Tolerance};
use std::f64::consts::PI;

const TIGHT: Tolerance = Tolerance::relative(1e-10);

#[test]
fn cquad_meets_its_estimate_on_peaks_and_singularities() {
    let (mut random, mut storage) = (Random(1), CquadStorage::<100>::new());
    for _ in 0..300 {
        let (centre, width) = (random.uniform(0.0, 1.0), random.decades(-3.0, 0.0));
        let peak = |x: f64| width / ((x - centre).powi(2) + width * width);
        let exact = ((1.0 - centre) / width).atan() + (centre / width).atan();
        let found = cquad(peak, 0.0, 1.0, TIGHT, &mut storage);
        assert!((found.result().unwrap() - exact).abs() <= found.error + 1e-14);
        assert_eq!(cquad(peak, 1.0, 0.0, TIGHT, &mut storage).value, -found.value);

        let power = random.uniform(-0.6, 2.0);
        let found = cquad(|x| x.powf(power), 0.0, 1.0, TIGHT, &mut storage);
        assert!((found.result().unwrap() - 1.0 / (power + 1.0)).abs() <= found.error + 1e-15);
    }
}

#[test]
fn cquad_says_why_it_stopped() {
    let status = |f: fn(f64) -> f64, tolerance| {
        cquad(f, 0.0, 1.0, tolerance, &mut CquadStorage::<100>::new()).status
    };
    assert_eq!(status(|x| x.powi(-2), TIGHT), Status::Divergent);
    assert_eq!(status(f64::recip, TIGHT), Status::NotFinite);
    assert_eq!(status(|x| (1.0 - x).powf(-0.7), TIGHT), Status::Roundoff);
    assert_eq!(status(|x| (1e5 * x).sin(), TIGHT), Status::StorageLimit);
    assert_eq!(status(f64::exp, Tolerance::relative(1e-17)), Status::InvalidTolerance);
    assert_eq!(status(f64::exp, Tolerance::absolute(f64::NAN)), Status::InvalidTolerance);
    let small = &mut CquadStorage::<2>::new();
    let refused = cquad(f64::exp, 0.0, 1.0, TIGHT, small);
    assert_eq!((refused.status, refused.error), (Status::InvalidStorage, f64::INFINITY));
    assert_eq!(cquad(f64::exp, 0.0, f64::INFINITY, TIGHT, small).status, Status::InvalidLimits);
}

/// Subtracting a huge early error from the running sum leaves round-off that no work removes.
#[test]
fn cquad_recovers_from_a_huge_early_error() {
    let spike = |x: f64| if x == 0.0 { 1e30 } else { (3.0 * x).cos() };
    let found = cquad(spike, 0.0, 1.0, TIGHT, &mut CquadStorage::<1000>::new());
    assert!((found.result().unwrap() - 3f64.sin() / 3.0).abs() <= found.error);
    assert!(found.evaluations < 5000);
}

#[test]
fn romberg_converges_or_says_why_not() {
    let found = romberg(f64::sin, 0.0, PI, TIGHT, 20);
    assert!((found.result().unwrap() - 2.0).abs() <= found.error);
    let found = romberg(f64::sqrt, 0.0, 1.0, TIGHT, 6);
    assert_eq!((found.status, found.evaluations), (Status::EvaluationLimit, 33));
    assert_eq!(romberg(f64::ln, 0.0, 1.0, TIGHT, 6).status, Status::NotFinite);
    for levels in [0, 31] {
        let refused = romberg(f64::sin, 0.0, 1.0, TIGHT, levels);
        assert_eq!((refused.status, refused.error), (Status::InvalidSize, f64::INFINITY));
    }
}

fn second_moment(weight: GaussWeight, size: usize) -> Result<f64, Status> {
    let (mut nodes, mut weights) = (vec![0.0; size], vec![0.0; size]);
    let rule = GaussRule::new(weight, &mut nodes, &mut weights, &mut vec![0.0; 2 * size])?;
    assert!(rule.nodes().is_sorted() && rule.weights().iter().all(|&w| w > 0.0));
    Ok(rule.integrate(|x| x * x))
}

#[test]
fn gauss_rules_have_the_right_moments() {
    use GaussFamily::*;
    for (family, a, alpha, beta, exact) in [
        (Legendre, -1.0, 0.0, 0.0, 2.0 / 3.0),
        (Chebyshev, -1.0, 0.0, 0.0, PI / 2.0),
        (Chebyshev2, -1.0, 0.0, 0.0, PI / 8.0),
        (Gegenbauer, -1.0, 1.0, 0.0, 4.0 / 15.0),
        (Jacobi, 0.0, 1.0, 2.0, 1.0 / 30.0),
        (Laguerre, 0.0, 1.0, 0.0, 6.0),
        (Hermite, 0.0, 0.0, 0.0, PI.sqrt() / 2.0),
        (Exponential, -1.0, 0.5, 0.0, 4.0 / 7.0),
        (Rational, 0.0, 0.0, -101.0, 2.0 / (100.0 * 99.0 * 98.0)),
    ] {
        for size in 2..50 {
            let found =
                second_moment(GaussWeight { family, a, b: 1.0, alpha, beta }, size).unwrap();
            assert!((found / exact - 1.0).abs() < 2e-14, "{family:?} {size}: {found}");
        }
    }
}

#[test]
fn gauss_rules_refuse_bad_weights() {
    let good = GaussWeight { family: GaussFamily::Jacobi, a: 0.0, b: 1.0, alpha: 0.0, beta: 0.0 };
    assert_eq!(second_moment(good, 0), Err(Status::InvalidSize));
    assert_eq!(second_moment(GaussWeight { b: -1.0, ..good }, 3), Err(Status::InvalidLimits));
    assert_eq!(second_moment(GaussWeight { beta: -1.0, ..good }, 3), Err(Status::InvalidWeight));
    let huge = GaussWeight { family: GaussFamily::Laguerre, alpha: 500.0, ..good };
    assert_eq!(second_moment(huge, 3), Err(Status::NotFinite));
}
