use crate::reliable::locate::endpoint::power_law::extrapolate;
use crate::reliable::model::integral::Integral;
use crate::reliable::testing::*;
use core::f64::consts::LN_2;
use std::vec::Vec;

/// `2 - 0.7 log x` plus the first three powers of `x^least`, sampled from 1 towards zero.
#[derive(Clone, Copy)]
struct Logarithm {
    sizes: [f64; 3],
    least: f64,
    step: f64,
}

impl Logarithm {
    /// The sum of `term(size, power)` over the smooth part.
    fn smooth(&self, term: impl Fn(f64, f64) -> f64) -> f64 {
        (1..).zip(self.sizes).map(|(k, size)| term(size, f64::from(k) * self.least)).sum()
    }

    fn x(&self, k: u32) -> f64 {
        (-self.step * f64::from(k)).exp()
    }

    fn terms(&self, count: u32) -> Vec<f64> {
        let f = |x: f64| 2.0 - 0.7 * x.ln() + self.smooth(|size, power| size * x.powf(power));
        (0..count).map(|k| self.x(k) * f(self.x(k))).collect()
    }

    /// The integral from zero to the third sample.
    fn exact(&self) -> f64 {
        let x = self.x(2);
        x * (2.7 - 0.7 * x.ln() + self.smooth(|size, power| size * x.powf(power) / (1.0 + power)))
    }

    #[track_caller]
    fn fit(&self, terms: &[f64]) -> Integral {
        let (from, found) = extrapolate(terms, self.step, 0.0, 0.0).unwrap();
        assert_eq!(from, 2);
        found
    }
}

#[test]
fn a_logarithm_plus_three_powers_is_exact_and_is_doubted_by_the_next_power() {
    for (least, step) in [(1.0, LN_2), (1.0, 2.0 * LN_2), (2.0, LN_2), (2.0, 0.5 * LN_2)] {
        for sizes in [[0.3, -0.02, 0.01], [-0.2, 0.01, -0.03]] {
            let law = Logarithm { sizes, least, step };
            let (found, x) = (law.fit(&law.terms(7)), law.x(2));
            let next =
                (sizes[2] * x.powf(2.0 * least)).abs() + (sizes[1] * x.powf(3.0 * least)).abs();
            assert_close(found.value, law.exact(), 1e-11);
            assert_close(found.error, x * next / 16.0, 1e-3);
        }
    }
}

#[test]
fn samples_beyond_the_window_are_predicted_by_the_logarithm_alone() {
    let law = Logarithm { sizes: [0.3, 0.0, 0.0], least: 1.0, step: 4.0 * LN_2 };
    let found = law.fit(&law.terms(10));
    assert_within(found.error / law.exact(), [8.0 * f64::EPSILON, 1e-11]);
    assert_close(found.value, law.exact(), 1e-13);
}

#[test]
fn a_misfit_of_a_logarithm_grows_as_the_cube_of_the_length_that_is_extrapolated() {
    const MISFIT: f64 = 8e-12;
    let law = Logarithm { sizes: [0.3, 0.0, 0.0], least: 1.0, step: LN_2 };
    let (mut g, length) = (law.terms(7), 1.0 / LN_2);
    g[6] *= 1.0 + MISFIT;
    let grown = MISFIT / 2.0 * length * (1.0 + length).powi(2) * g[4] * length;
    assert_close(law.fit(&g).error, 4.0 * (MISFIT * g[6] + grown) * LN_2, 0.03);
}

#[test]
fn a_power_that_holds_only_from_the_fourth_sample_on_is_extrapolated_from_the_fifth() {
    let power = |k: i32| (-0.3 * LN_2 * f64::from(k)).exp();
    let g: Vec<f64> = (0..7).map(|k| power(k) * if k < 3 { 1.2 } else { 1.0 }).collect();
    let (from, found) = extrapolate(&g, LN_2, 0.0, 0.0).unwrap();
    assert_eq!(from, 4);
    assert_within(found.error, [(found.value - power(4) / 0.3).abs(), 1e-11]);
}
