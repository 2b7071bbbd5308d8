use super::*;
use crate::simd::{self, Kernel, Portable};
use core::f64::consts::PI;

const LEVELS: [Level; 3] = [Level::Low, Level::Middle, Level::High];

fn sample(level: Level, f: impl Fn(f64) -> f64) -> Samples {
    let mut samples = [0.0; MAX_NODES];
    for j in 0..=level.degree() {
        samples[level.slot(j)] = f(-libm::cos(PI * j as f64 / level.degree() as f64));
    }
    samples
}

#[test]
fn each_chebyshev_polynomial_is_integrated_and_lands_in_its_band() {
    for level in LEVELS {
        let n = level.degree();
        for k in 0..=n {
            let samples = sample(level, |x| libm::cos(k as f64 * libm::acos(x)));
            let found = spectrum::<Portable>(level, &samples);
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
fn the_residual_peaks_at_an_outlier() {
    for level in LEVELS {
        for outlier in 2..level.degree() - 1 {
            let mut samples = sample(level, libm::exp);
            samples[level.slot(outlier)] += 1e-3;
            let residuals = residuals::<Portable>(level, &samples);
            assert!(residuals.iter().all(|&r| r <= residuals[outlier]));
        }
    }
}

#[test]
fn missing_ends_of_a_polynomial_are_recovered() {
    for level in LEVELS {
        for missing in [[true, false], [false, true], [true, true]] {
            let mut samples = sample(level, |x| 2.0 + x * x * x);
            for (end, gone) in [LEFT_END, RIGHT_END].into_iter().zip(missing) {
                samples[end] += if gone { 1e9 } else { 0.0 };
            }
            extrapolate_ends(level, &mut samples, missing);
            assert!((samples[LEFT_END] - 1.0).abs() + (samples[RIGHT_END] - 3.0).abs() < 1e-12);
        }
    }
}

#[test]
fn the_vector_kernels_give_the_bits_of_the_portable_ones() {
    #[derive(Clone, Copy)]
    struct Transforms(Level, Samples);

    impl Kernel for Transforms {
        type Output = (Spectrum, Samples);

        #[inline(always)]
        fn run<V: Lanes>(self) -> Self::Output {
            (spectrum::<V>(self.0, &self.1), residuals::<V>(self.0, &self.1))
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
