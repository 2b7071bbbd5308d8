//! Finite differences, in which a smooth curve vanishes and roughness does not.

use super::float::{capped_product, capped_ratio, larger, largest, normaliser, power_of_two};

#[inline]
pub(crate) fn second_differences<const N: usize>(f: &[f64]) -> [f64; N] {
    core::array::from_fn(|k| (f[k] - f[k + 1]) + (f[k + 2] - f[k + 1]))
}

/// The sizes of the second and fourth difference that even samples `step` apart would have, from
/// five uneven ones in order.
pub(crate) fn uneven_differences(x: [f64; 5], f: [f64; 5], step: f64) -> [f64; 2] {
    /// Samples count as at least this many steps apart, so that nothing overflows.
    const CLOSEST: f64 = power_of_two(-16);
    let (down, up) = normaliser(largest(&f).1);
    let (mut f, mut second) = (f.map(|f| f * down), 0.0);
    for order in 1..5 {
        for k in 0..5 - order {
            let steps = larger(capped_ratio(x[k + order] - x[k], step), CLOSEST);
            f[k] = (f[k + 1] - f[k]) * (order as f64 / steps);
        }
        if order == 2 {
            second = f[1];
        }
    }
    [second, f[0]].map(|difference| capped_product(difference, up))
}
