//! The scan when every sample so far is zero: ever denser grids, until one finds something or the
//! integrand has earned belief.

use super::{BATCH, Prober, anchors};
use crate::Status;
use crate::reliable::model::float::{CEILING, capped_ratio, exponent, half_distance, smaller};
use crate::reliable::model::interval::{Interval, Spot};
use crate::reliable::model::piece::Side;
use crate::reliable::model::range::Extent;
use crate::reliable::model::sampler::Sampler;
use crate::simd::{self, Kernel, Lanes, exp2};
use core::f64::consts::FRAC_1_PI;

/// The scan doubles its density in each round but the first.
pub(crate) const ROUNDS: u32 = 7;
/// The probes of all rounds together: evenly over the finite part of the range,
const EVEN: usize = 1024;
/// on a logarithmic grid between an edge and distance 1, and four times as many beyond that,
const NEAR_EDGE: usize = 128;
/// and on each of those grids about zero, where they give an infinite range its only scale.
const ABOUT_ZERO: usize = 4096;
/// Within this distance, the even grid's gaps are at most a fiftieth of a unit.
const FEW_UNITS: f64 = 20.0;
/// Half of a logarithmic grid's probes fall within this many octaves of distance 1.
const CROWDED_OCTAVES: f64 = 6.0;

/// The first sample that is not zero in one round.
pub(crate) fn round(
    sampler: &mut Sampler,
    interval: &mut Interval,
    extent: Extent,
    round: u32,
) -> Result<Option<Spot>, Status> {
    // Each round probes midway between the points of those before, and off round numbers.
    let shifted =
        FRAC_1_PI * f64::from(1 << round.saturating_sub(1)) + 0.5 * f64::from(round.min(1));
    let offset = shifted - libm::floor(shifted);
    let count = |total: usize| (total >> (ROUNDS - round.max(1))).max(1) as u32;
    let (piece, mut prober) =
        (&interval.piece, Prober { sampler, interval, floor: 0.0, has_risen: false });
    let mut grid = |total: usize, place: &dyn Fn(&mut [f64])| {
        let (count, mut done) = (count(total), 0);
        let step = 1.0 / f64::from(count);
        prober.probe(&mut |x| {
            let (batch, mut u) =
                ((count - done).min(BATCH as u32), (f64::from(done) + offset) * step);
            let x = &mut x[..(batch as usize).next_multiple_of(4)];
            for x in &mut *x {
                (*x, u) = (smaller(u, 1.0 - f64::EPSILON), u + step);
            }
            place(x);
            done += batch;
            batch as usize
        })
    };
    let (mut spot, even) = (None, (EVEN as f64 * extent.share(piece)) as usize);
    if extent.holds(piece) {
        spot = grid(even, &|u| u.iter_mut().for_each(|u| *u = piece.left.x + *u * piece.width()))?;
    }
    for (anchor, direction) in anchors(piece) {
        let near = if direction > 0.0 { Side::Left } else { Side::Right };
        let [near_edge, far_edge] = [near, near.opposite()].map(|side| piece.edge(side).x);
        let unit = (far_edge - anchor).abs().min(1.0);
        // Over a few units, the even grid is as good as one that thins out.
        let is_vast = !extent.is_whole || half_distance(far_edge, anchor) > FEW_UNITS / 2.0;
        let outward = if anchor == 0.0 { ABOUT_ZERO } else { 4 * NEAR_EDGE };
        let inward = if anchor == 0.0 && !extent.is_whole { ABOUT_ZERO } else { NEAR_EDGE };
        let reaches_in = (near_edge / 2.0 - anchor / 2.0) * direction < unit / 2.0;
        for (total, is_outward, applies) in
            [(outward, true, is_vast && unit == 1.0), (inward, false, reaches_in)]
        {
            if spot.is_none() && applies {
                let unit = direction * unit;
                spot = grid(total, &|u| simd::run(Crowding { anchor, unit, is_outward, u }))?;
            }
        }
    }
    if round > 0 && spot.is_none() && extent.holds(piece) {
        // Counts that were rounded down leave the rounds' grids a little out of step.
        interval.gap = interval.gap.min(capped_ratio(1.0, f64::from(count(even))) as f32);
    }
    Ok(spot)
}

/// Maps whole fours of `u` in (0, 1) to a logarithmic grid that thins out away from `anchor + unit`.
struct Crowding<'a> {
    anchor: f64,
    unit: f64,
    is_outward: bool,
    u: &'a mut [f64],
}

impl Kernel for Crowding<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let farthest = V::splat(f64::from(exponent(CEILING)));
        for four in self.u.as_chunks_mut().0 {
            let u = V::new(*four);
            let octaves = V::splat(1.5 * CROWDED_OCTAVES) * u / (V::splat(1.0) - u * u);
            let (up, down) = exp2(octaves.min(farthest));
            let offset = V::splat(self.unit) * if self.is_outward { up } else { down };
            *four = (V::splat(self.anchor) + offset).to_array();
        }
    }
}
