use super::*;
use crate::simd::{self, Kernel, Portable};

const LEVELS: [Level; 3] = [Level::Low, Level::Middle, Level::High];

fn sample(level: Level, f: impl Fn(f64) -> f64) -> Samples {
    let mut samples = [0.0; MAX_NODES];
    for (j, sample) in samples[..=level.degree()].iter_mut().enumerate() {
        *sample = f(-libm::cos(PI * j as f64 / level.degree() as f64));
    }
    samples
}

#[test]
fn each_chebyshev_polynomial_is_integrated_and_lands_in_its_band() {
    for level in LEVELS {
        let n = level.degree();
        for k in 0..=n {
            let samples = sample(level, |x| libm::cos(k as f64 * libm::acos(x)));
            let found = summary::<Portable>(level, &samples);
            let integral = if k % 2 == 0 { 2.0 / (1.0 - (k * k) as f64) } else { 0.0 };
            assert!((found.integral - integral).abs() < 1e-13, "T{k} at degree {n}");
            for (band, sum) in found.bands.into_iter().enumerate() {
                let inside = k > n / 2 && (k - n / 2 - 1) / (n / 8) == band;
                let expected = f64::from(u8::from(inside)) * if k == n { 2.0 } else { 1.0 };
                assert!((sum - expected).abs() < 1e-11, "T{k} at degree {n}, band {band}");
            }
        }
    }
}

#[test]
fn the_short_rules_integrate_each_polynomial_and_show_the_top_three() {
    for n in [4, 8] {
        for k in 0..=n {
            let samples: [f64; 9] =
                core::array::from_fn(|j| libm::cos(PI * (j * k) as f64 / n as f64));
            let [integral, top @ ..] = short_rule(&samples[..=n]);
            let exact = if k % 2 == 0 { 2.0 / (1.0 - (k * k) as f64) } else { 0.0 };
            assert!((integral - exact).abs() < 1e-14, "T{k} at degree {n}");
            for (found, degree) in top.into_iter().zip(n - 2..) {
                let expected = f64::from(u8::from(degree == k)) * if k == n { 2.0 } else { 1.0 };
                assert!((found - expected).abs() < 1e-14, "T{k} at degree {n}");
            }
        }
    }
}

#[test]
fn the_residual_peaks_at_an_outlier() {
    for level in LEVELS {
        for outlier in 2..level.degree() - 1 {
            let mut samples = sample(level, libm::exp);
            samples[outlier] += 1e-3;
            let mut found = [0.0; MAX_NODES];
            residuals::<Portable>(level, &samples, &mut found);
            assert!(found.iter().all(|&r| r <= 1.2 * found[outlier]));
            let mut far = (0..=level.degree()).filter(|j| j.abs_diff(outlier) >= 4);
            assert!(far.all(|j| found[j] < found[outlier] / 20.0));
        }
    }
}

#[test]
fn missing_ends_of_a_polynomial_are_recovered() {
    for level in LEVELS {
        for missing in [[true, false], [false, true], [true, true]] {
            let mut samples = sample(level, |x| 2.0 + x * x * x);
            for (end, gone) in [0, level.degree()].into_iter().zip(missing) {
                samples[end] += if gone { 1e9 } else { 0.0 };
            }
            extrapolate_ends(level, &mut samples, missing);
            assert!((samples[0] - 1.0).abs() + (samples[level.degree()] - 3.0).abs() < 1e-12);
        }
    }
}

#[test]
fn the_vector_kernels_give_the_bits_of_the_portable_ones() {
    #[derive(Clone, Copy)]
    struct Transforms(Level, Samples);

    impl Kernel for Transforms {
        type Output = (Summary, Samples);

        #[inline(always)]
        fn run<V: Lanes>(self) -> Self::Output {
            let mut found = [0.0; MAX_NODES];
            residuals::<V>(self.0, &self.1, &mut found);
            (summary::<V>(self.0, &self.1), found)
        }
    }

    for level in LEVELS {
        for frequency in 1..200 {
            let samples = sample(level, |x| libm::tan(f64::from(frequency) * x + 0.3));
            let kernel = Transforms(level, samples);
            assert_eq!(simd::run(kernel), simd::run_portable(kernel));
        }
    }
}

#[test]
fn the_interpolant_of_a_polynomial_is_that_polynomial() {
    for level in LEVELS {
        let polynomial = |x: f64| libm::cos(level.degree() as f64 * libm::acos(x)) + x;
        for t in [-0.93, 0.011, 0.57] {
            assert!(
                (interpolate(level, &sample(level, polynomial), t) - polynomial(t)).abs() < 1e-12
            );
        }
    }
}
