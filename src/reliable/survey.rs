//! Searches the stretches where the samples showed nothing.
//!
//! Samples that are all equal, or all negligible, prove nothing about what lies between them.
//! They are also the one place where the faintest foot of a narrow feature would stand out, so a
//! few more samples there are worth more than anywhere else.

use super::float::{capped_product, exponent, power_of_two};
use super::frame::Frame;
use super::glimpse::highest_bump;
use super::interval::{Interval, Next, Spot, Standing};
use super::layout::WIDE;
use super::piece::{Piece, Side};
use super::sampler::{Sampler, UNUSABLE};
use crate::Status;

/// An interval with less than this fraction of the integral of `|f|` is dead: it was accepted for
/// being small, not for being resolved.
const DEAD: f64 = power_of_two(-28);
/// Probes over the whole of a finite range. The narrower the live part, the more: features come
/// in kinds, and one narrow peak suggests another.
const PROBES: [f64; 2] = [64.0, 512.0];
/// Probes in a tail that has died, six to an octave for eight octaves and then ever fewer. That
/// finds a Gaussian up to about 500 standard deviations from zero.
const TAIL: [f64; 64] = {
    let (mut factors, mut k) = ([1.0; 64], 0);
    let (mut factor, mut excess) = (1.0, 1e-7);
    while k < factors.len() {
        factor *= 1.1225 + excess;
        (factors[k], k, excess) = (factor, k + 1, excess * 1.33);
    }
    factors
};
const PROBES_PER_OCTAVE: f64 = 6.0;
/// In a wide dead stretch, as many per octave run from distance 1/4 of zero and the limits, this far.
const MOST_OCTAVES: f64 = 20.0;
/// When every sample is zero, the search doubles its density this many times,
const ROUNDS: u32 = 7;
/// and ends with this many probes: evenly over a finite range; on a logarithmic grid from distance
/// 1 down to an edge; the same up from zero; and up from any other edge.
const EVEN: usize = 1024;
const INWARD: usize = 128;
const OUTWARD_FROM_ZERO: usize = 4096;
const OUTWARD: usize = 512;
/// Half of a logarithmic grid's probes fall within about this many octaves of distance 1.
const CROWDED_OCTAVES: f64 = 6.0;
/// Shifts the grids off round numbers, at which integrands have their zeros.
const SHIFT: f64 = core::f64::consts::FRAC_1_PI;
/// One probe that stands for this many times an interval's integral and error is a find.
const SURPRISE: f64 = 16.0;
/// Probes per call of the integrand.
const BATCH: usize = 64;

/// Marks the intervals in which something is found as urgent, and tells whether there were any.
/// `extent` is the finite part of the range.
pub(super) fn survey(
    sampler: &mut Sampler,
    intervals: &mut [Interval],
    magnitude: f64,
    extent: [f64; 2],
) -> Result<bool, Status> {
    let half_extent = extent[1] / 2.0 - extent[0] / 2.0;
    let is_inside = |piece: &Piece| extent[0] <= piece.left.x && piece.right.x <= extent[1];
    let share = |piece: &Piece| piece.width() / 2.0 / half_extent.max(f64::MIN_POSITIVE);
    if magnitude < f64::MIN_POSITIVE {
        return search_zeros(
            sampler,
            intervals,
            |piece| if is_inside(piece) { share(piece) } else { 0.0 },
        );
    }

    let is_quiet = |interval: &Interval| {
        interval.flat || (interval.level.is_some() && interval.magnitude <= DEAD * magnitude)
    };
    let is_bounded = intervals.iter().all(|interval| is_inside(&interval.piece));
    let mut found = false;
    let mut live = None;
    for at in 0..intervals.len() {
        let interval = &intervals[at];
        let piece = interval.piece;
        let mut next = None;
        if interval.standing == Standing::Glimpsed {
            next = Some(interval.next);
        } else if interval.surveyed || !is_quiet(interval) {
            continue;
        } else if let Some(side) = piece.infinite_side() {
            let from = piece.edge(side.opposite()).x;
            let point = |k: f64| capped_product(from, TAIL[k as usize]).copysign(from);
            next = probe(sampler, interval, TAIL.len(), point)?;
        } else {
            let frame = Frame::new(&piece);
            let wanted = if is_bounded {
                let live = *live.get_or_insert_with(|| {
                    let live = intervals.iter().filter(|i| is_inside(&i.piece) && !is_quiet(i));
                    live.map(|interval| share(&interval.piece)).sum::<f64>()
                });
                // A staircase has no live part, and no reason to hide more.
                let density = if interval.magnitude > DEAD * magnitude {
                    0.0
                } else {
                    1.0 / live.max(1.0 / PROBES[1])
                };
                share(&piece) * density.max(PROBES[0])
            } else if is_inside(&piece) {
                share(&piece) * PROBES[0] / 2.0
            } else {
                PROBES_PER_OCTAVE * 3.0 * frame.factor
            } as usize;
            if 3 * wanted > 2 * interval.level.map_or(0, |level| level.degree()) {
                let fraction = |k: f64| uneven((k + SHIFT) / wanted as f64);
                next = if is_inside(&piece) {
                    probe(sampler, interval, wanted, |k| {
                        piece.left.x + fraction(k) * piece.width()
                    })?
                } else {
                    probe(sampler, interval, wanted, |k| frame.point(2.0 * fraction(k) - 1.0))?
                };
            }
        }
        // A range much wider than 1 may have been chosen without a thought for the features' scale.
        for (anchor, direction) in anchors(&piece).filter(|_| is_bounded && piece.width() > WIDE) {
            let octaves = f64::from(exponent(piece.width()) + 2).min(MOST_OCTAVES);
            let count = (octaves * PROBES_PER_OCTAVE) as usize;
            if next.is_none() {
                next = probe(sampler, &intervals[at], count, |k| {
                    anchor + scale(direction / 4.0, (k + SHIFT) / PROBES_PER_OCTAVE)
                })?;
            }
        }
        intervals[at].surveyed = true;
        found |= reopen(&mut intervals[at], next);
    }
    Ok(found)
}

/// The widest gap between samples in which no pulse like those in a sorted partition could hide.
/// Infinite unless there is a train of them.
pub(super) fn gap_for_pulses(intervals: &[Interval]) -> f64 {
    /// A margin for pulses a little narrower than those seen.
    const MARGIN: f64 = 0.7;
    let jumps = intervals.iter().filter(|interval| interval.is_jump);
    let rises = |jump: &Interval| jump.piece.right.f > jump.piece.left.f;
    let pulses = jumps.clone().zip(jumps.skip(1)).filter(|(one, next)| rises(one) != rises(next));
    let widths = pulses.map(|(one, next)| next.lower() / 2.0 - one.upper() / 2.0);
    let (count, narrowest) =
        widths.fold((0, f64::MAX / 2.0), |(count, least), width| (count + 1, width.min(least)));
    if count >= 2 { 2.0 * MARGIN * narrowest } else { f64::INFINITY }
}

/// The search when every sample so far is zero. `share` gives a piece's part of the even grid.
fn search_zeros(
    sampler: &mut Sampler,
    intervals: &mut [Interval],
    share: impl Fn(&Piece) -> f64,
) -> Result<bool, Status> {
    for round in 0..ROUNDS {
        let mut found = false;
        for interval in intervals.iter_mut().filter(|interval| interval.flat && !interval.surveyed)
        {
            let piece = interval.piece;
            // Each round probes midway between the points of those before.
            let mut grid = |last_count: usize, place: &dyn Fn(f64) -> f64| {
                let count = (last_count >> (ROUNDS - round.max(1))).max(1);
                let offset = if round == 0 {
                    SHIFT
                } else {
                    (SHIFT * f64::from(1 << (round - 1)) + 0.5) % 1.0
                };
                probe(sampler, interval, count, |k| place((k + offset) / count as f64))
            };
            let mut next = None;
            if share(&piece) > 0.0 {
                let count = (EVEN as f64 * share(&piece)) as usize;
                next = grid(count, &|u| piece.left.x + u * piece.width())?;
            }
            for (anchor, direction) in anchors(&piece) {
                let reach = if direction > 0.0 { piece.right.x } else { piece.left.x };
                let unit = direction * (reach - anchor).abs().min(1.0);
                let outward = if anchor == 0.0 { OUTWARD_FROM_ZERO } else { OUTWARD };
                for (count, sign) in [(outward, 1.0), (INWARD, -1.0)] {
                    if next.is_none() && (sign < 0.0 || unit.abs() == 1.0) {
                        let octaves = |u: f64| sign * 1.5 * CROWDED_OCTAVES * u / (1.0 - u * u);
                        next = grid(count, &|u| anchor + scale(unit, octaves(u)))?;
                    }
                }
            }
            found |= reopen(interval, next);
        }
        if found {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The points about which features gather, zero and the open edges, each with a direction in
/// which the piece lies.
fn anchors(piece: &Piece) -> impl Iterator<Item = (f64, f64)> {
    let edges = Side::BOTH.into_iter().map(|side| (piece.edge(side), side.inward()));
    let edges = edges.filter(|(edge, _)| edge.is_open() && edge.x.is_finite() && edge.x != 0.0);
    // Seen from zero, a piece narrower than its distance is no place for a logarithmic grid.
    let (low, high) = (piece.left.x, piece.right.x);
    let zero =
        [(high / 2.0 > low.max(0.0)).then_some(1.0), (low / 2.0 < high.min(0.0)).then_some(-1.0)];
    zero.into_iter()
        .flatten()
        .map(|sign| (0.0, sign))
        .chain(edges.map(|(edge, sign)| (edge.x, sign)))
}

/// Warps [0, 1] by a tenth, so that a grid cannot keep step with a periodic integrand.
fn uneven(u: f64) -> f64 {
    u + 0.1 * u * (1.0 - u)
}

/// `x * 2^octaves`, held where adding it to a limit, or doubling it, cannot overflow.
fn scale(x: f64, octaves: f64) -> f64 {
    const FARTHEST: i32 = 960;
    let room = f64::from((FARTHEST - exponent(x)).min(FARTHEST));
    x * libm::exp2(octaves.max(-f64::from(FARTHEST)).min(room))
}

fn reopen(interval: &mut Interval, next: Option<Next>) -> bool {
    if let Some(next) = next {
        (interval.next, interval.standing) = (next, Standing::Urgent);
    }
    next.is_some()
}

/// Samples those of `count` monotone points that lie in the interval, and looks for a bump.
fn probe(
    sampler: &mut Sampler,
    interval: &Interval,
    count: usize,
    point: impl Fn(f64) -> f64,
) -> Result<Option<Next>, Status> {
    let piece = &interval.piece;
    let is_level = interval.flat && interval.level.is_some();
    let level = if is_level { piece.left.f } else { 0.0 };
    // Outside the probes lie the edges: zero at infinity, and either way round for safety.
    let rim = (piece.left.f - level).abs().max((piece.right.f - level).abs());
    let mut points = (0..count).map(|k| point(k as f64)).filter(|&x| piece.contains(x));
    let mut before = rim;
    loop {
        let (mut x, mut sizes) = ([0.0; BATCH], [0.0; BATCH + 2]);
        let taken = x.iter_mut().zip(&mut points).map(|(slot, x)| *slot = x).count();
        if taken == 0 {
            return Ok(None);
        }
        sampler.fill(&x[..taken], &mut sizes[1..=taken])?;
        for size in &mut sizes[1..=taken] {
            let change = (*size - level).abs();
            let is_real = *size != UNUSABLE
                && change > (4.0 * f64::EPSILON * level.abs()).max(f64::MIN_POSITIVE);
            *size = if is_real { change } else { 0.0 };
        }
        (sizes[0], before) = (before, sizes[taken]);
        // A rise into the next batch counts too, unless it only leads up to a live edge.
        let eligible = |j: usize| j < taken || sizes[j] > rim;
        // A rise need not be steep if it holds more than the whole interval was thought to.
        let holds_too_much = |&j: &usize| {
            capped_product(sizes[j], x[j - 1] - x[j - 2])
                > SURPRISE * (interval.magnitude + interval.error)
        };
        let surprise = || {
            (2..=taken)
                .filter(|_| !is_level)
                .filter(holds_too_much)
                .max_by(|&j, &k| sizes[j].total_cmp(&sizes[k]))
        };
        if let Some(j) = highest_bump(&sizes[..taken + 2], eligible).or_else(surprise) {
            // At the end of a batch the missing neighbour is taken to mirror the other.
            let at = x[j - 1];
            let beside =
                [j.checked_sub(2), (j < taken).then_some(j)].map(|k| k.map(|k| (x[k] - at).abs()));
            let gap = beside.into_iter().flatten().reduce(f64::max).unwrap_or(at.abs());
            let neighbours = [at - gap.min(at - piece.left.x), at + gap.min(piece.right.x - at)];
            return Ok(Some(Next::Zoom(Spot::glimpse(at, neighbours))));
        }
    }
}
