//! Undoes the rounding of a panel's nodes.
//!
//! A node is rarely a double. Rounding it changes the sample by up to `eps * |x| * |f'|`, which
//! near a sharp peak or a singularity away from zero dwarfs the rounding of `f` itself. But each
//! node's rounding error is known exactly, so the samples can be moved back along their slopes.

use super::Estimate;
use crate::reliable::model::float::{exponent, larger, smaller};
use crate::reliable::model::panel::Panel;
use crate::rules::chebyshev::{self, MAX_NODES, Samples};
use crate::simd::{self, Kernel, Lanes};

/// Eighth-order central differences for the first and second derivative. A resolved panel varies
/// slowly with the nodes' angle, and these give its slopes to three or four digits.
const FIRST: [f64; 4] = [4.0 / 5.0, -1.0 / 5.0, 4.0 / 105.0, -1.0 / 280.0];
const SECOND: [f64; 4] = [8.0 / 5.0, -1.0 / 5.0, 8.0 / 315.0, -1.0 / 560.0];
const REACH: usize = FIRST.len();

/// A node is moved no farther than this, in the panel's variable: beyond it the slope is no guide.
const LONGEST_SHIFT: f64 = 1.0 / 256.0;

/// Whether rounding the nodes could explain the top coefficients, were the slopes at their worst.
#[inline]
pub(super) fn may_matter(panel: &Panel, estimate: &Estimate) -> bool {
    /// In octaves. Allows for slopes of several times the peak, and for the exponents' rounding.
    const MARGIN: i32 = 4;
    let (ends, stretches) = (panel.frame.ends, panel.frame.end_stretches());
    let doubles = |side: usize| exponent(ends[side]) - exponent(stretches[side]);
    let blur = doubles(0).max(doubles(1)).max(exponent(panel.frame.factor));
    exponent(estimate.top) <= exponent(estimate.floor) + blur + MARGIN
}

/// Fills in the samples as they would be at the exact nodes, and gives the size of a coefficient that the
/// integrand's own rounding of its argument can explain.
pub(crate) fn at_exact_nodes(panel: &Panel, corrected: &mut Samples) -> f64 {
    let (frame, level, n) = (&panel.frame, panel.level, panel.level.degree());
    // Subnormal stretches are too coarse to divide by.
    if frame.end_stretches().iter().any(|&stretch| stretch < f64::MIN_POSITIVE) {
        *corrected = panel.g;
        return 0.0;
    }
    // `corrected` holds each node's displacement until its turn comes.
    let mut stretches = [0.0; MAX_NODES];
    simd::run(Displacements(panel, [corrected, &mut stretches]));

    // In the nodes' angle the samples are evenly spaced, and even about both ends.
    let mut even = [0.0; MAX_NODES + 2 * REACH];
    for j in 0..=n {
        even[REACH + j] = panel.g[level.slot(j)];
    }
    for k in 1..=REACH {
        (even[REACH - k], even[REACH + n + k]) = (even[REACH + k], even[REACH + n - k]);
    }

    let (per_angle, per_factor) = (n as f64 / core::f64::consts::PI, 1.0 / frame.factor);
    let bend = if frame.is_linear() { 0.0 } else { frame.factor };
    let (mut largest, mut total) = (0.0, 0.0);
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
        let (x, per_stretch) = (panel.x[at], 1.0 / stretches[at]);
        let slope = slope - g * (bend * ((x - frame.map.anchor) * per_stretch));
        let shift = corrected[at] * per_stretch * per_factor;
        corrected[at] = g - slope * larger(smaller(shift, LONGEST_SHIFT), -LONGEST_SHIFT);

        let blur = f64::EPSILON * (x.abs() * per_stretch * per_factor + 1.0);
        let noise = slope.abs() * smaller(blur, LONGEST_SHIFT);
        (largest, total) = (larger(largest, noise), total + noise);
    }
    chebyshev::extrapolate_ends(level, corrected, panel.noisy_ends());
    // This bounds the root of the sum of squares, and cannot overflow.
    libm::sqrt(largest) * libm::sqrt(total) * 2.0 / n as f64
}

struct Displacements<'a>(&'a Panel, [&'a mut Samples; 2]);

impl Kernel for Displacements<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        self.0.frame.displacements::<V>(self.0.level, &self.0.x, self.1)
    }
}
