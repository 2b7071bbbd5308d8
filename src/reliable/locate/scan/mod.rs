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
    capped_product, capped_ratio, exponent, larger, largest, rounds_to_nearest,
};
use crate::reliable::model::interval::{Interval, Review, Rule, Spot};
use crate::reliable::model::piece::{Piece, Side};
use crate::reliable::model::range::{Extent, WIDE};
use crate::reliable::model::sampler::{Sample, Sampler, UNUSABLE};
use crate::rules::chebyshev::Level;
use core::f64::consts::FRAC_1_PI;
use core::iter::{from_fn, successors};
use libm::exp2;

/// A logarithmic grid this dense finds a Gaussian up to about 500 standard deviations from zero.
const PER_OCTAVE: f64 = 6.0;
/// A logarithmic grid ends after this many octaves.
const MOST_OCTAVES: i32 = 20;
/// Where to probe a tail that has died, as factors of its start: at that density for seven
/// octaves, and then ever more thinly, out to 27.
const TAIL: [f64; BATCH] = {
    let (mut factors, mut k) = ([1.0; BATCH], 0);
    let (mut factor, mut excess) = (1.0, 1e-7);
    while k < factors.len() {
        factor *= 1.1225 + excess;
        (factors[k], k, excess) = (factor, k + 1, excess * 1.33);
    }
    factors
};
/// A wary scan ends this many times as far out as the tail begins, where five bisections take qagiu.
const WARY_REACH: f64 = 8192.0;
/// One probe that stands for this many times an interval's integral and error is a find.
const SURPRISE: f64 = 16.0;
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
    let piece = interval.piece;
    let floor = if rounds_to_nearest() { 0.0 } else { STANDS_FOR_ZERO * magnitude };
    if let Some(side) = piece.infinite_side() {
        let from = piece.edge(side.opposite()).x;
        let scale = larger(extent.least.abs(), extent.greatest.abs());
        let horizon = if sampler.is_wary {
            larger(capped_product(scale, WARY_REACH), capped_product(from, 2.0))
        } else {
            f64::MAX
        };
        let points = TAIL.iter().map(|&factor| capped_product(from, factor));
        let points = points.take_while(|&x| x <= horizon).map(|x| x.copysign(from));
        return probe(sampler, interval, floor, points);
    }

    let mut spot = None;
    if !extent.holds(&piece) {
        let near =
            if piece.left.x.abs() < piece.right.x.abs() { piece.left.x } else { piece.right.x };
        spot = probe(sampler, interval, floor, logarithmic(0.0, near, MOST_OCTAVES))?;
    } else if interval.widest_gap() > gap {
        // The probes divide the gaps between the nodes, which no periodic integrand keeps step with.
        let frame = interval.frame();
        let level = if let Rule::Panel(level) = interval.rule { level } else { Level::Low };
        let stride = if interval.rule < Rule::Panel(Level::Low) { 4 } else { 1 };
        let node = |j: usize| frame.point(level.node(j)).max(frame.ends[0]).min(frame.ends[1]);
        let (mut j, mut to, mut step, mut left) = (0, node(0), 0.0, 0);
        let points = from_fn(|| {
            while left == 0 && j < level.degree() {
                let from = to;
                (j, to) = (j + stride, node(j + stride));
                left = capped_ratio(to - from, gap) as u32;
                step = (to - from) / (f64::from(left) + 1.0);
            }
            let x = to - f64::from(left) * step;
            left = left.checked_sub(1)?;
            Some(x)
        });
        spot = probe(sampler, interval, floor, points)?;
        if interval.rule != Rule::None {
            interval.gap = (capped_ratio(gap, piece.width()).min(1.0) as f32).next_up();
        }
    }

    // A range much wider than 1 may have been chosen with no thought for the features' scale.
    let is_level = piece.left.f != 0.0 && interval.review == Review::Scan;
    for (anchor, direction) in anchors(&piece) {
        if spot.is_none() && extent.is_whole && piece.width() > WIDE && !is_level {
            let octaves = (exponent(piece.width()) + 2).min(MOST_OCTAVES);
            spot = probe(sampler, interval, floor, logarithmic(anchor, direction / 4.0, octaves))?;
        }
    }
    Ok(spot)
}

/// A grid from `anchor + first` outwards, shifted off the round numbers where integrands vanish.
fn logarithmic(anchor: f64, first: f64, octaves: i32) -> impl Iterator<Item = f64> {
    let ratio = exp2(1.0 / PER_OCTAVE);
    let farther = move |offset: &f64| Some(capped_product(*offset, ratio).copysign(first));
    let start = capped_product(first, exp2(FRAC_1_PI / PER_OCTAVE)).copysign(first);
    successors(Some(start), farther)
        .take(octaves as usize * PER_OCTAVE as usize)
        .map(move |offset| anchor + offset)
}

/// Samples those of some monotone points that lie in the interval, and gives the first find.
/// Changes below `floor` do not count.
#[cfg_attr(not(target_os = "none"), inline(always))]
fn probe(
    sampler: &mut Sampler,
    interval: &Interval,
    floor: f64,
    mut points: impl Iterator<Item = f64>,
) -> Result<Option<Spot>, Status> {
    let (mut x, mut before) = ([0.0; BATCH], None);
    loop {
        let mut count = 0;
        while count < BATCH
            && let Some(point) = points.next()
        {
            x[count] = point;
            count += usize::from(interval.piece.contains(point));
        }
        let spot = if count > 0 {
            probe_batch(sampler, interval, floor, &x[..count], &mut before)?
        } else {
            None
        };
        if spot.is_some() || count < BATCH {
            return Ok(spot);
        }
    }
}

/// `before` carries the size of the last probe from batch to batch.
#[inline(never)]
fn probe_batch(
    sampler: &mut Sampler,
    interval: &Interval,
    floor: f64,
    x: &[f64],
    before: &mut Option<f64>,
) -> Result<Option<Spot>, Status> {
    let (piece, count) = (&interval.piece, x.len());
    let is_level = interval.review == Review::Scan && interval.rule != Rule::None;
    let level = if is_level { piece.left.f } else { 0.0 };
    let least_change = larger(4.0 * f64::EPSILON * level.abs(), larger(floor, f64::MIN_POSITIVE));
    // The points may run either way, so the higher edge stands for both.
    let rim = larger((piece.left.f - level).abs(), (piece.right.f - level).abs());
    // The sizes of the batch, after that of the probe before it and ahead of a zero.
    let sizes = &mut [0.0; BATCH + 2][..count + 2];
    sampler.fill(x, &mut sizes[1..=count])?;
    let (mut previous, mut rises) = (before.unwrap_or(rim), false);
    sizes[0] = previous;
    for size in &mut sizes[1..=count] {
        let change = (*size - level).abs();
        *size = if change > least_change && change != UNUSABLE { change } else { 0.0 };
        (rises, previous) = (rises | (*size > previous), *size);
    }
    *before = Some(previous);
    // The usual case: the sizes only fall, and end in zeros.
    if !rises && previous == 0.0 {
        return Ok(None);
    }

    let (top, highest) = largest(&sizes[1..=count]);
    // A rise at the end counts too, unless it only leads up to a live edge.
    let bump = highest_bump(sizes, |j| (2 < j && j + 1 < count) || sizes[j] > rim);
    // A rise need not be steep if it holds more than the whole interval was thought to.
    let too_much = SURPRISE * (interval.integral.magnitude + interval.integral.error);
    let holds = capped_product(highest, x[top] - x[top.saturating_sub(1)]);
    // However low, a tail that falls no faster than `1 / x` diverges or leads up to a peak.
    let term = |k: usize| capped_product(sizes[k + 1], x[k]);
    let is_endless = piece.infinite_side().is_some()
        && count >= 3
        && (count - 3..count).all(|k| term(k) > 0.0 && term(k) >= term(k - 1));
    let rise = (!is_level && holds > too_much).then_some(top).or(is_endless.then_some(count - 1));
    Ok(bump.map(|j| j - 1).or(rise).map(|k| spot_at(piece, x, k, sizes[k + 1])))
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
