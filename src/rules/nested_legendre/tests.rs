use super::*;
use crate::simd::{Kernel, run, run_portable};

/// `x^3 + x^2` is `P0 / 3 + 3 P1 / 5 + 2 P2 / 3 + 2 P3 / 5`.
fn cubic(x: f64) -> f64 {
    x * x * (x + 1.0)
}

fn assert_is_cubic(series: &[Block], tolerance: f64) {
    for k in 0..=degree(series.len()) {
        let plain = [1.0 / 3.0, 0.6, 2.0 / 3.0, 0.4].get(k).unwrap_or(&0.0);
        let found = series[place(k).0][place(k).1];
        assert!((found - plain / (k as f64 + 0.5).sqrt()).abs() < tolerance, "degree {k}: {found}");
    }
}

/// The interpolant of the samples, then its two halves.
struct Fit<const BLOCKS: usize>([f64; NODES.len()]);

impl<const BLOCKS: usize> Kernel for Fit<BLOCKS> {
    type Output = [[Block; BLOCKS]; 3];

    #[inline(always)]
    fn run<V: Lanes>(self) -> Self::Output {
        let whole = interpolate::<V, BLOCKS>(&self.0);
        let [left, right] = halves::<V, BLOCKS>(&whole.map(V::to_array));
        [whole, left, right].map(|series| series.map(V::to_array))
    }
}

fn check<const BLOCKS: usize>() {
    assert_is_cubic(&run(Fit::<BLOCKS>(NODES.map(cubic)))[0], 1e-15);

    let full = |x: f64| (0.1 + 0.9 * x).powi(degree(BLOCKS) as i32) + (x - 0.1).powi(3);
    let fit = run(Fit::<BLOCKS>(NODES.map(full)));
    assert_eq!(fit, run_portable(Fit::<BLOCKS>(NODES.map(full))));
    for (half, centre) in [(fit[1], -0.5), (fit[2], 0.5)] {
        let direct = run(Fit::<BLOCKS>(NODES.map(|x| full(centre + 0.5 * x))))[0];
        let mut pairs = half.as_flattened().iter().zip(direct.as_flattened());
        assert!(pairs.all(|(a, b)| (a - b).abs() < 1e-15));
    }

    let gaps: u64 = if BLOCKS == 2 { 1 << 8 } else { 1 | 1 << 12 | 1 << 32 };
    let samples = core::array::from_fn(|j| if gaps >> j & 1 == 1 { 0.0 } else { cubic(NODES[j]) });
    let mut series = run(Fit::<BLOCKS>(samples))[0];
    close_gaps(&mut series, gaps);
    assert_is_cubic(&series, 1e-13);
}

#[test]
fn every_degree_interpolates_halves_and_skips_gaps() {
    check::<2>();
    check::<3>();
    check::<5>();
    check::<9>();
}
