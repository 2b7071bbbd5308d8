//! Noise estimation: the differences of very close samples.
//!
//! Over a step `h`, the fourth difference of a smooth curve is `h^4 f''''`, which vanishes, and
//! that of noise is eight times the noise at any step. See J. Moré and S. Wild, "Estimating
//! computational noise", SIAM J. Sci. Comput. 33 (2011). The samples are spaced unevenly, so that
//! rounding errors cannot keep step with them.

use super::Finding;
use crate::Status;
use crate::reliable::model::differences::uneven_differences;
use crate::reliable::model::float::{capped_product, capped_ratio, larger, power_of_two, ulp};
use crate::reliable::model::interval::Spot;
use crate::reliable::model::piece::{Piece, Side};
use crate::reliable::model::sampler::{Sample, Sampler, UNUSABLE};

/// Where the five samples lie, in steps.
const PLACES: [f64; 5] = [0.0, 1.13, 1.97, 3.31, 4.0];
/// Beside a point, the step is this fraction of the distance from it. A power law then leaves
/// fourth differences below 1e-7 of itself, yet cancellation rounds differently at each sample.
const BESIDE: f64 = power_of_two(-10);
/// Cancellation at a limit is measured this fraction of the width inside, where `1 - cos x` has
/// four digits left.
const LIMIT_PROBE: f64 = power_of_two(-20);
/// Differences this far above a sample are not its last bits.
const CLEAR: f64 = 256.0 * f64::EPSILON;

/// The differences of five samples from `first` on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Probe {
    pub(crate) first: Sample,
    step: f64,
    second: f64,
    fourth: f64,
}

impl Probe {
    /// A probe that could not be taken shows nothing.
    const BLANK: Self =
        Self { first: Sample { x: 0.0, f: 0.0 }, step: 0.0, second: 0.0, fourth: 0.0 };

    fn take(sampler: &mut Sampler, from: f64, step: f64) -> Result<Self, Status> {
        let (x, mut f) = (PLACES.map(|place| from + place * step), [0.0; 5]);
        if !sampler.fill(&x, &mut f)? {
            return Ok(Self::BLANK);
        }
        let [second, fourth] = uneven_differences(x, f, step);
        Ok(Self { first: Sample { x: from, f: f[0] }, step, second, fourth })
    }

    /// At this signed distance from `anchor`, and a little nearer.
    pub(crate) fn beside(sampler: &mut Sampler, anchor: f64, offset: f64) -> Result<Self, Status> {
        let step = -BESIDE * offset;
        if step.abs() < ulp(anchor, anchor + offset) {
            return Ok(Self::BLANK);
        }
        Self::take(sampler, anchor + offset, step)
    }

    /// From `place` gaps beside a spot towards the middle, in steps of this fraction of a gap.
    fn near(
        sampler: &mut Sampler,
        piece: &Piece,
        spot: &Spot,
        place: f64,
        step: f64,
    ) -> Result<Self, Status> {
        let inward = (piece.left.x / 2.0 + piece.right.x / 2.0 - spot.x).signum();
        // Nodes crowd at the ends, but what is worth resolving there is no finer than elsewhere.
        let gap = larger(spot.gap(), piece.width().min(piece.map.scale_at(spot.x)) / 64.0);
        let (offset, step) = (place * spot.gap(), larger(step * gap, 2.0 * ulp(spot.x, 0.0)));
        if offset + PLACES[4] * step >= piece.width() / 2.0 {
            return Ok(Self::BLANK);
        }
        Self::take(sampler, spot.x + inward * offset, inward * step)
    }

    pub(crate) fn noise(&self) -> f64 {
        self.fourth / 8.0
    }

    /// The noise over the integrand, less what a steep power or exponential would show.
    pub(crate) fn relative_noise(&self) -> f64 {
        let [noise, bend] =
            [self.noise(), self.second].map(|size| capped_ratio(size, self.first.f).min(1.0));
        larger(noise - 2.0 * bend * bend, 0.0)
    }
}

/// The probe that shows the integrand to cancel at a limit, if it cancels enough to explain that a
/// sample nearer still strays by `stray`.
pub(crate) fn cancellation(
    sampler: &mut Sampler,
    piece: &Piece,
    side: Side,
    stray: f64,
) -> Result<Option<Probe>, Status> {
    /// How much noise may grow on the way in: it goes as the inverse square of the distance.
    const GROWTH: f64 = power_of_two(28);
    let offset = side.inward() * LIMIT_PROBE * piece.reach(side);
    let probe = Probe::beside(sampler, piece.edge(side).x, offset)?;
    let stray = if stray == UNUSABLE { probe.first.f.abs() } else { stray };
    Ok((probe.relative_noise() > CLEAR && probe.noise() > stray / GROWTH).then_some(probe))
}

/// Whether a rough spot is noise: as rough on a scale that no budget could resolve.
pub(crate) fn is_noise(sampler: &mut Sampler, piece: &Piece, spot: &Spot) -> Result<bool, Status> {
    /// The step, as a fraction of the gap between nodes.
    const FINE: f64 = power_of_two(-14);
    /// The roughest of many samples is a few times the noise, and a probe may show a tenth of it.
    const NOISE_FRACTION: f64 = 1.0 / 64.0;
    // One probe may fall on a jump or a narrow peak.
    for place in [1.0 / 7.0, 3.0 / 7.0] {
        let probe = Probe::near(sampler, piece, spot, place, FINE)?;
        // A probe may climb from an outlier to where mere rounding is far larger than that was.
        let plausible = NOISE_FRACTION..1.0 / NOISE_FRACTION;
        if !plausible.contains(&capped_ratio(probe.noise(), spot.residual)) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The wave that makes a spot rough, if one does: `f'''' = -omega^2 f''`.
pub(crate) fn wave(
    sampler: &mut Sampler,
    piece: &Piece,
    spot: &Spot,
) -> Result<Option<Finding>, Status> {
    /// The steps, as fractions of the gap between nodes. The second is for a wave too fast for the first.
    const STEPS: [f64; 2] = [power_of_two(-8), power_of_two(-14)];
    /// A wave's amplitude is within this factor of the residual that it leaves.
    const PLAUSIBLE: f64 = 32.0;
    /// The square of the most radians in a step.
    const RESOLVED: f64 = 0.25;
    let mut probe = Probe::near(sampler, piece, spot, 2.0 / 7.0, STEPS[0])?;
    if probe.fourth > RESOLVED * probe.second && probe.second > spot.residual / PLAUSIBLE {
        probe = Probe::near(sampler, piece, spot, 2.0 / 7.0, STEPS[1])?;
    }
    let square = capped_ratio(probe.fourth, probe.second);
    let amplitude = capped_ratio(probe.second, square);
    let is_wave = probe.fourth > CLEAR * probe.first.f.abs()
        && (STEPS[0] * STEPS[0]..RESOLVED).contains(&square)
        && spot.residual < capped_product(amplitude, PLAUSIBLE)
        && amplitude < PLAUSIBLE * spot.residual;
    let frequency = capped_ratio(libm::sqrt(square), probe.step);
    Ok(is_wave.then_some(Finding::Wave { x: spot.x, frequency }))
}
