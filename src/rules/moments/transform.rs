//! The cosine transform of 25 samples.
//!
//! For a smooth integrand the error estimate is smaller than the round-off in this transform, so a
//! drop-in agrees with its original within that estimate only if it rounds alike. The grouping of
//! the sums below is the one that `gsl_integration_qcheb` shows when it is given sparse samples.

use super::{DEGREE, HALF, TERMS};
use crate::rules::real::Real;

/// For each k, the sums of sample j times cos(j k pi / 24) over the even j and over the odd j.
#[inline(always)]
pub(super) fn cosine_sums<T: Real>(
    samples: &[T; TERMS],
    cosines: &[f64; HALF + 1],
) -> ([T; HALF + 1], [T; HALF]) {
    let cos = |multiple: usize| {
        let angle = DEGREE - (multiple % (2 * DEGREE)).abs_diff(DEGREE);
        T::of(if angle <= HALF { cosines[angle] } else { -cosines[DEGREE - angle] })
    };
    // The values at some j, each times cos(j k pi / 24), summed from left to right.
    macro_rules! sum {
        ($values:ident[$first:literal $(, $j:literal)*], $k:literal) => {
            $values[$first] * cos($first * $k) $(+ $values[$j] * cos($j * $k))*
        };
    }
    let (mut even, mut odd) = ([T::ZERO; HALF + 1], [T::ZERO; HALF]);
    // Going from k to 12 - k flips the sign of the terms with j = 2, 6 and 10.
    let mut set_even = |k: usize, kept: T, flipped: T| {
        (even[k], even[HALF - k]) = (kept + flipped, kept - flipped);
    };

    // Odd k see only the samples' odd part. Where cosines repeat, their samples are added first.
    let (rest, part): ([T; 13], [T; 12]) = fold(samples);
    set_even(1, sum!(part[0, 4, 8], 1), sum!(part[2, 6, 10], 1));
    set_even(5, sum!(part[0, 4, 8], 5), sum!(part[2, 6, 10], 5));
    set_even(3, part[0] - part[8], cos(6) * (part[2] - part[6] - part[10]));
    (odd[1], odd[5]) = (sum!(part[1, 3, 5, 7, 9, 11], 1), sum!(part[1, 3, 5, 7, 9, 11], 5));
    (odd[7], odd[11]) = (sum!(part[1, 3, 5, 7, 9, 11], 7), sum!(part[1, 3, 5, 7, 9, 11], 11));
    let (ones, threes) = (part[1] - part[7] - part[9], part[3] - part[5] - part[11]);
    (odd[3], odd[9]) = (cos(3) * ones + cos(9) * threes, cos(9) * ones - cos(3) * threes);

    // Of the rest, k = 2, 6 and 10 again see only the odd part...
    let (rest, part): ([T; 7], [T; 6]) = fold(&rest);
    set_even(2, sum!(part[0, 4], 2), sum!(part[2], 2));
    set_even(6, part[0] - part[4], T::ZERO);
    (odd[2], odd[10]) = (sum!(part[1, 3, 5], 2), sum!(part[1, 3, 5], 10));
    odd[6] = cos(6) * (part[1] - part[3] - part[5]);

    // ...and so do k = 4 and 12, which leaves 0 and 8.
    let (rest, part): ([T; 4], [T; 3]) = fold(&rest);
    (even[4], odd[4]) = (sum!(part[0, 2], 4), sum!(part[1], 4));
    even[12] = sum!(part[0, 2], 12);
    (even[8], odd[8]) = (sum!(rest[0, 2], 8), sum!(rest[1, 3], 8));
    (even[0], odd[0]) = (rest[0] + rest[2], rest[1] + rest[3]);
    (even, odd)
}

/// The sums of values and their mirror images, then the middle value; and the differences.
#[inline(always)]
fn fold<T: Real, const SUMS: usize, const PAIRS: usize>(values: &[T]) -> ([T; SUMS], [T; PAIRS]) {
    let (mut sums, mut differences) = ([values[PAIRS]; SUMS], [T::ZERO; PAIRS]);
    for j in 0..PAIRS {
        let mirror = values[2 * PAIRS - j];
        (sums[j], differences[j]) = (values[j] + mirror, values[j] - mirror);
    }
    (sums, differences)
}
