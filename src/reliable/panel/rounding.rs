//! The floor that rounding puts under a panel's coefficients, and a way to lower it.
//!
//! A node is rarely a double. Rounding it changes the sample by up to `eps * |x| * |f'|`, which
//! near a sharp peak or a singularity away from zero dwarfs the rounding of `f` itself. But each
//! node's rounding error is known exactly, so the samples can be moved back along their slopes.

use super::Panel;
use super::decay::Decay;
use crate::reliable::float::exponent;
use crate::rules::chebyshev::{self, MAX_NODES, Samples, Spectrum};
use crate::simd::Lanes;

/// Eighth-order central differences for the first and second derivative. A resolved panel varies
/// slowly with the nodes' angle, and these give its slopes to three or four digits.
const FIRST: [f64; 4] = [4.0 / 5.0, -1.0 / 5.0, 4.0 / 105.0, -1.0 / 280.0];
const SECOND: [f64; 4] = [8.0 / 5.0, -1.0 / 5.0, 8.0 / 315.0, -1.0 / 560.0];
const REACH: usize = FIRST.len();

/// A node is moved no farther than this, in the panel's variable: beyond it the slope is no guide.
const LONGEST_SHIFT: f64 = 1.0 / 256.0;

/// The error of a rule whose top coefficients are noise of this mean size. The standard deviation
/// is at most 2.8 times the mean, and this allows nearly six of them.
pub(super) fn noise_error(typical: f64) -> f64 {
    16.0 * typical
}

/// The size of a coefficient that rounding the samples' values can explain.
#[inline(always)]
pub(super) fn value_floor(panel: &Panel, spectrum: &Spectrum) -> f64 {
    // Samples and their products lose digits below the least normal double.
    let underflow = f64::MIN_POSITIVE * panel.frame.largest_stretch().max(1.0);
    let seen = if spectrum.highest > 0.0 { underflow } else { 0.0 };
    f64::EPSILON * (spectrum.highest + seen)
}

/// Whether rounding the nodes could explain the top coefficients, were the slopes at their worst.
#[inline(always)]
pub(super) fn may_blur_nodes(panel: &Panel, spectrum: &Spectrum, decay: &Decay) -> bool {
    /// Allows for slopes of several times the peak, and for the exponents' own rounding.
    const MARGIN: i32 = 4;
    let [left, right] = panel.frame.end_stretches();
    let doubles = |x: f64, stretch: f64| exponent(x) - exponent(stretch);
    let blur = doubles(panel.piece.left.x, left).max(doubles(panel.piece.right.x, right));
    let blur = blur.max(exponent(panel.frame.factor)) + exponent(f64::EPSILON);
    exponent(decay.typical) <= exponent(spectrum.highest) + blur + MARGIN && can_correct(panel)
}

/// Subnormal stretches are too coarse to divide by.
pub(super) fn can_correct(panel: &Panel) -> bool {
    let [left, right] = panel.frame.end_stretches();
    left.min(right) >= f64::MIN_POSITIVE
}

/// The samples as they would be at the exact nodes, and the size of a coefficient that the
/// integrand's own rounding of its argument can explain.
#[inline(always)]
pub(super) fn correct_nodes<V: Lanes>(panel: &Panel) -> (Samples, f64) {
    let (level, n) = (panel.level, panel.level.degree());
    let [shifts, bends, blurs] = panel.frame.displacements::<V>(level, &panel.x);

    // In the nodes' angle the samples are evenly spaced, and even about both ends.
    let mut even = [0.0; MAX_NODES + 2 * REACH];
    for j in 0..=n {
        even[REACH + j] = panel.g[level.slot(j)];
    }
    for k in 1..=REACH {
        (even[REACH - k], even[REACH + n + k]) = (even[REACH + k], even[REACH + n - k]);
    }

    let per_angle = n as f64 / core::f64::consts::PI;
    let (mut corrected, mut largest, mut total) = (panel.g, 0.0_f64, 0.0);
    for (j, around) in even[..n + 1 + 2 * REACH].windows(2 * REACH + 1).enumerate() {
        let (at, g) = (level.slot(j), around[REACH]);
        let slope = if j == 0 || j == n {
            let bend: f64 = (0..REACH).map(|k| SECOND[k] * (around[REACH + 1 + k] - g)).sum();
            bend * per_angle * per_angle * if j == 0 { 2.0 } else { -2.0 }
        } else {
            let rise = |k: usize| FIRST[k] * (around[REACH + 1 + k] - around[REACH - 1 - k]);
            (0..REACH).map(rise).sum::<f64>() * per_angle / level.sine(j)
        };
        // The stretch was taken at the exact node, so only the change of `f` counts.
        let slope = slope - g * bends[at];
        corrected[at] = g - slope * shifts[at].clamp(-LONGEST_SHIFT, LONGEST_SHIFT);

        let noise = slope.abs() * (blurs[at] + f64::EPSILON).min(LONGEST_SHIFT);
        (largest, total) = (largest.max(noise), total + noise);
    }
    chebyshev::extrapolate_ends(level, &mut corrected, panel.blind_ends());
    // This bounds the root of the sum of squares, and cannot overflow.
    (corrected, libm::sqrt(largest) * libm::sqrt(total) * 2.0 / n as f64)
}
