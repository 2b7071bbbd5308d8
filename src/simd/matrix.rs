//! The matrix-vector product behind every value-to-coefficient transform.

use super::Lanes;

/// `columns * x`, for a matrix whose columns are `BLOCKS` groups of four rows.
#[inline(always)]
pub(crate) fn multiply<V: Lanes, const BLOCKS: usize>(
    columns: &[[[f64; 4]; BLOCKS]],
    x: &[f64],
) -> [V; BLOCKS] {
    let mut sums = [V::splat(0.0); BLOCKS];
    for (column, &factor) in columns.iter().zip(x) {
        for (sum, &block) in sums.iter_mut().zip(column) {
            *sum = *sum + V::new(block) * V::splat(factor);
        }
    }
    sums
}
