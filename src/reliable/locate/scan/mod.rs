//! Scans the stretches where the samples showed nothing.
//!
//! Samples that are all equal, or all negligible, prove nothing about what lies between them. They
//! are also the one place where the faintest foot of a narrow feature stands out, so a few more
//! samples are worth more there than anywhere else. A Gaussian is nonzero within 38 standard
//! deviations of its centre, and the grids here are spaced by that.

pub(crate) mod zeros;

use super::endpoint::STANDS_FOR_ZERO;
use crate::Status;
use crate::reliable::classify::outlier::highest_bump;
use crate::reliable::model::float::{
    CEILING, capped_product, capped_ratio, exponent, larger, largest, rounds_to_nearest, smaller,
};
use crate::reliable::model::interval::{Interval, Review, Rule, Spot};
use crate::reliable::model::piece::{Piece, Side};
use crate::reliable::model::range::{Extent, WIDE};
use crate::reliable::model::sampler::{Sample, Sampler, UNUSABLE};
use crate::rules::chebyshev::Level;
use core::f64::consts::FRAC_1_PI;
use core::mem::take;
use libm::exp2;

/// A logarithmic grid this dense finds a Gaussian up to about 500 standard deviations from zero.
const PER_OCTAVE: f64 = 6.0;
/// The first octave of a tail whose probes rise and fall is probed again, this densely.
const UNDER_A_WAVE: f64 = 60.0;
/// A logarithmic grid ends after this many octaves.
const MOST_OCTAVES: i32 = 20;
/// Where to probe a tail that has died, as factors of its start: thrice while it is still dying,
/// [`PER_OCTAVE`] for seven octaves, and then ever more thinly, out to 27 octaves.
const TAIL: [f64; BATCH] = {
    let (mut factors, mut k) = ([1.0; BATCH], 3);
    let (mut factor, mut excess) = (1.0, 1e-7);
    (factors[0], factors[1], factors[2]) = (1.017, 1.043, 1.079);
    while k < factors.len() {
        factor *= 1.1225 + excess;
        (factors[k], k, excess) = (factor, k + 1, excess * 1.351);
    }
    factors
};
/// Probes that stand for this many times an interval's integral and error are a find.
const SURPRISE: f64 = 4.0;
/// Probes per call of the integrand.
const BATCH: usize = 64;

/// The first thing that stands out in an interval, once no gap within the extent is wider than
/// `gap`. `magnitude` is the whole integral of `|f|`.
pub(crate) fn interval(
    sampler: &mut Sampler,
    interval: &mut Interval,
    extent: Extent,
    gap: f64,
    magnitude: f64,
) -> Result<Option<Spot>, Status> {
    let floor = if rounds_to_nearest() { 0.0 } else { STANDS_FOR_ZERO * magnitude };
    let (piece, mut prober) =
        (&interval.piece, Prober { sampler, interval, floor, has_risen: false });
    if let Some(side) = piece.infinite_side() {
        return prober.tail(piece.edge(side.opposite()).x);
    }
    if !extent.holds(piece) {
        let side = if piece.left.x > 0.0 { Side::Left } else { Side::Right };
        let [near, far] = [side, side.opposite()].map(|side| piece.edge(side).x);
        let octaves = (exponent(far) - exponent(near) + 1).clamp(0, MOST_OCTAVES);
        return prober.logarithmic(0.0, near, octaves, PER_OCTAVE);
    }

    let is_sparse = interval.widest_gap() > gap;
    let mut spot = if is_sparse { prober.between_nodes(gap)? } else { None };
    // A range much wider than 1 may have been chosen with no thought for the features' scale.
    let is_constant = piece.left.f != 0.0 && interval.review == Review::Scan;
    if extent.is_whole && piece.width() > WIDE && !is_constant {
        let octaves = (exponent(piece.width()) + 2).min(MOST_OCTAVES);
        for (anchor, direction) in anchors(piece) {
            if spot.is_none() {
                spot = prober.logarithmic(anchor, direction / 4.0, octaves, PER_OCTAVE)?;
            }
        }
    }
    if is_sparse && interval.rule != Rule::None {
        interval.gap = (capped_ratio(gap, interval.piece.width()).min(1.0) as f32).next_up();
    }
    Ok(spot)
}

/// Fills the start of a batch with the next points of a monotone grid, and tells how many there are.
type Grid<'a> = &'a mut dyn FnMut(&mut [f64; BATCH]) -> usize;
type Find = Result<Option<Spot>, Status>;

/// Samples grids within one interval.
struct Prober<'a, 'f> {
    sampler: &'a mut Sampler<'f>,
    interval: &'a Interval,
    /// Changes below this do not count.
    floor: f64,
    /// Whether any probe so far has been larger than the one before.
    has_risen: bool,
}

impl Prober<'_, '_> {
    /// Whether the interval's samples were all equal, so that the probes are compared with those.
    fn is_level(&self) -> bool {
        self.interval.review == Review::Scan && self.interval.rule != Rule::None
    }

    fn tail(&mut self, from: f64) -> Find {
        let mut left = TAIL.len();
        if self.sampler.is_wary() {
            let reach = capped_ratio(self.sampler.horizon, from);
            // The first few show whether a tail rises on towards something beyond the horizon.
            left = TAIL.partition_point(|&factor| factor <= reach).max(4);
        }
        let from = smaller(from.abs(), CEILING).copysign(from);
        let spot = self.probe(&mut |x| {
            x.iter_mut().zip(&TAIL).for_each(|(x, factor)| *x = from * factor);
            take(&mut left)
        })?;
        if spot.is_some() || !self.has_risen {
            return Ok(spot);
        }
        // Under a wave, so few probes may all have missed the crests that still matter.
        self.logarithmic(0.0, from, 1, UNDER_A_WAVE)
    }

    /// From `anchor + first` outwards, shifted off the round numbers where integrands vanish.
    fn logarithmic(&mut self, anchor: f64, first: f64, octaves: i32, per_octave: f64) -> Find {
        let (ratio, mut left) = (exp2(1.0 / per_octave), octaves as usize * per_octave as usize);
        let mut offset = capped_product(first, exp2(FRAC_1_PI / per_octave));
        self.probe(&mut |x| {
            let count = left.min(BATCH);
            for x in &mut x[..count] {
                *x = anchor + offset.copysign(first);
                offset = smaller(offset, CEILING) * ratio;
            }
            left -= count;
            count
        })
    }

    /// Divides the gaps between the nodes, which no periodic integrand keeps step with.
    fn between_nodes(&mut self, gap: f64) -> Find {
        let (level, stride) = match self.interval.rule {
            Rule::Panel(level) => (level, 1),
            Rule::Cell | Rule::None => (Level::Low, 4),
        };
        let nodes = self.interval.frame().points(level);
        let (mut j, mut step, mut left) = (0, 0.0, 0.0);
        self.probe(&mut |x| {
            for (count, x) in x.iter_mut().enumerate() {
                while left < 1.0 {
                    if j == level.degree() {
                        return count;
                    }
                    let width = nodes[j + stride] - nodes[j];
                    (j, left) =
                        (j + stride, f64::from(capped_ratio(larger(width, 0.0), gap) as u32));
                    step = width / (left + 1.0);
                }
                (*x, left) = (nodes[j] - left * step, left - 1.0);
            }
            BATCH
        })
    }

    /// Samples the points of a grid that lie in the interval, and gives the first find.
    #[inline(never)]
    fn probe(&mut self, grid: Grid) -> Find {
        let piece = self.interval.piece;
        let level = if self.is_level() { piece.left.f } else { 0.0 };
        // The points may run either way, so the higher edge stands for both.
        let rim = larger((piece.left.f - level).abs(), (piece.right.f - level).abs());
        // The changes from the level: that of the probe before a batch, the batch's, and a zero.
        let (mut points, mut changes) = ([0.0; BATCH], [0.0; BATCH + 2]);
        changes[0] = rim;
        loop {
            let count = grid(&mut points);
            let first = points[..count].iter().position(|&x| piece.contains(x)).unwrap_or(count);
            let x = &points[first..count];
            let x = &x[..x.iter().rposition(|&x| piece.contains(x)).map_or(0, |last| last + 1)];
            if !x.is_empty() {
                let batch = &mut changes[1..=x.len()];
                self.sampler.fill(x, batch)?;
                batch.iter_mut().filter(|_| level != 0.0).for_each(|f| *f -= level);
                // Most of a batch is zeros, of which two make a valley and the rest say no more.
                let live =
                    batch.iter().rposition(|&change| change != 0.0).map_or(0, |last| last + 3);
                let (x, last) = (&x[..live.min(x.len())], x.len());
                changes[last + 1] = 0.0;
                if live > 0
                    && let Some(spot) = self.find(x, &mut changes[..x.len() + 2], [level, rim])
                {
                    return Ok(Some(spot));
                }
                changes[0] = changes[last];
            }
            if count < BATCH {
                return Ok(None);
            }
        }
    }

    /// What stands out in a batch. Leaves the sizes of the changes that count.
    #[inline(never)]
    fn find(&mut self, x: &[f64], sizes: &mut [f64], [level, rim]: [f64; 2]) -> Option<Spot> {
        let (Interval { piece, integral, .. }, count) = (self.interval, x.len());
        let least = larger(4.0 * f64::EPSILON * level.abs(), larger(self.floor, f64::MIN_POSITIVE));
        for size in &mut sizes[1..=count] {
            *size = if size.abs() > least && size.abs() != UNUSABLE { size.abs() } else { 0.0 };
        }
        let only_falls = sizes.is_sorted_by(|one, next| one >= next);
        self.has_risen |= !only_falls;
        // A rise at the end counts too, unless it only leads up to a live edge.
        let is_eligible = |j: usize| (2 < j && j + 1 < count) || sizes[j] > rim;
        let bump = if only_falls { None } else { highest_bump(sizes, is_eligible) };
        // Nor need there be a rise, if the probes hold more than the whole interval was thought to.
        // That happens if the terms that ended a tail all fell near the zeros of a wave.
        let share = |k: usize| capped_product(sizes[k + 1], x[k] - x[k - 1]);
        let is_heavy = !self.is_level()
            && (1..count).map(share).sum::<f64>()
                > SURPRISE * (integral.magnitude + integral.error);
        // However low, a tail that falls no faster than `1 / x` diverges or leads up to a peak.
        let term = |k: usize| capped_product(sizes[k + 1], x[k]);
        let is_endless = piece.infinite_side().is_some()
            && count > 3
            && (count - 3..count).all(|k| term(k) > 0.0 && term(k) >= term(k - 1));
        let rise =
            is_heavy.then(|| largest(&sizes[1..=count]).0).or(is_endless.then_some(count - 1));
        bump.map(|j| j - 1).or(rise).map(|k| spot_at(piece, x, k, sizes[k + 1]))
    }
}

/// A missing neighbour is taken to mirror the other.
fn spot_at(piece: &Piece, x: &[f64], k: usize, size: f64) -> Spot {
    let (at, before, after) = (x[k], x[k.saturating_sub(1)], x[(k + 1).min(x.len() - 1)]);
    let gap = if x.len() == 1 { f64::MAX } else { (at - before).abs().max((after - at).abs()) };
    let [below, above] = [at - piece.left.x, piece.right.x - at].map(|room| gap.min(room));
    Spot::outlier(
        Sample { x: at, f: size },
        [at - below.min(f64::MAX - at.abs()), at + above.min(f64::MAX - at.abs())],
    )
}

/// The points about which features gather, zero and the open edges, each with a direction in
/// which the piece lies.
fn anchors(piece: &Piece) -> impl Iterator<Item = (f64, f64)> {
    // Seen from zero, a piece narrower than its distance is no place for a logarithmic grid.
    let (low, high) = (piece.left.x, piece.right.x);
    let zero = [(high / 2.0 > low.max(0.0), 0.0, 1.0), (low / 2.0 < high.min(0.0), 0.0, -1.0)];
    let edges = Side::BOTH.map(|side| {
        let edge = piece.edge(side);
        (edge.is_open() && edge.x.is_finite() && edge.x != 0.0, edge.x, side.inward())
    });
    zero.into_iter().chain(edges).filter(|anchor| anchor.0).map(|(_, x, direction)| (x, direction))
}
