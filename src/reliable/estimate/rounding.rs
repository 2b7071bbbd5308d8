//! Undoes the rounding of a panel's nodes.
//!
//! A node is rarely a double. Rounding it changes the sample by up to `eps * |x| * |f'|`, which
//! near a sharp peak or a singularity away from zero dwarfs the rounding of `f` itself. But each
//! node's rounding error is known exactly, so the samples can be moved back along their slopes.

use super::Estimate;
use crate::reliable::model::float::exponent;
use crate::reliable::model::panel::Panel;
use crate::rules::chebyshev::{self, Level, MAX_NODES, Samples};
use crate::simd::{self, Kernel, Lanes};

/// The central difference of eighth order. A resolved panel varies slowly with the nodes' angle,
/// and this gives its slopes to three or four digits.
const DIFFERENCE: [f64; REACH] = [4.0 / 5.0, -1.0 / 5.0, 4.0 / 105.0, -1.0 / 280.0];
const REACH: usize = 4;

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
    // Subnormal stretches are too coarse to divide by.
    if panel.frame.end_stretches().iter().any(|&stretch| stretch < f64::MIN_POSITIVE) {
        *corrected = panel.g;
        return 0.0;
    }
    let noise = simd::run(Correction { panel, corrected });
    chebyshev::extrapolate_ends(panel.level, corrected, panel.piece.noisy_ends());
    noise
}

struct Correction<'a> {
    panel: &'a Panel,
    corrected: &'a mut Samples,
}

impl Kernel for Correction<'_> {
    type Output = f64;

    #[inline(always)]
    fn run<V: Lanes>(self) -> f64 {
        let Self { panel: Panel { frame, level, x, g, .. }, corrected } = self;
        let n = level.degree();
        // `corrected` holds each node's displacement until its turn comes.
        let (mut stretches, mut slopes) = ([0.0; MAX_NODES], [0.0; MAX_NODES]);
        frame.displacements::<V>(*level, x, [corrected, &mut stretches]);
        differentiate::<V>(*level, g, &mut slopes);

        let bend = V::splat(if frame.is_linear() { 0.0 } else { frame.factor });
        let (per_factor, longest) = (V::splat(1.0 / frame.factor), V::splat(LONGEST_SHIFT));
        let (mut largest, mut total) = (V::splat(0.0), V::splat(0.0));
        // The last node is an end, which is not moved.
        corrected[n] = g[n];
        for at in (0..n / 4).map(|block| 4 * block) {
            let (x, g) = (V::load(x, at), V::load(g, at));
            let per_stretch = V::splat(1.0) / V::load(&stretches, at);
            // The stretch was taken at the exact node, so only the change of `f` counts.
            let displacement = V::load(corrected, at);
            let offset = x - V::splat(frame.map.anchor) - displacement;
            let stretching = bend * (offset * per_stretch);
            let slope = V::load(&slopes, at) - g * stretching;
            let shift = displacement * per_stretch * per_factor;
            (g - slope * shift.min(longest).max(V::splat(-LONGEST_SHIFT))).store(corrected, at);

            let blur =
                V::splat(f64::EPSILON) * (x.abs() * per_stretch * per_factor + V::splat(1.0));
            let noise = slope.abs() * blur.min(longest);
            (largest, total) = (largest.max(noise), total + noise);
        }
        // This bounds the root of the sum of squares, and cannot overflow.
        libm::sqrt(largest.largest()) * libm::sqrt(total.sum()) * 2.0 / n as f64
    }
}

/// The slope at each node but the last. The first takes that of its neighbour.
#[inline(always)]
fn differentiate<V: Lanes>(level: Level, g: &Samples, slopes: &mut Samples) {
    // In the nodes' angle the samples are evenly spaced, and even about both ends.
    let (n, mut even) = (level.degree(), [0.0; MAX_NODES + 2 * REACH]);
    even[REACH..][..MAX_NODES].copy_from_slice(g);
    V::load(g, 1).store_back(&mut even, REACH - 1);
    V::load_back(g, n - 1).store(&mut even, REACH + n + 1);
    let per_angle = V::splat(n as f64 / core::f64::consts::PI);
    for at in (0..n / 4).map(|block| (1 + 4 * block).min(n - 4)) {
        let (around, mut rise) = (&even[at..at + 2 * REACH + 4], V::splat(0.0));
        for (k, weight) in (1..).zip(DIFFERENCE) {
            rise =
                rise + V::splat(weight) * (V::load(around, REACH + k) - V::load(around, REACH - k));
        }
        (rise * per_angle / V::load(level.sines(), at)).store(slopes, at);
    }
    slopes[0] = slopes[1];
}
