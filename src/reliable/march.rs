//! Marches on a singular edge, or on infinity, by factors of distance, to find how far panels must
//! reach and what lies beyond them.
//!
//! Nothing is extrapolated while doubles remain to be sampled: a power law that holds for ten
//! decades may still end in the eleventh.

use super::float::{
    capped_product, capped_ratio, exponent, power_of_two, product_fits, resolution, spacing,
};
use super::goal::Goal;
use super::noise;
use super::piece::{Edge, Map, Piece, Side, WIDEST_CURVE};
use super::power_law::{self, RUNGS, Remainder};
use super::sampler::{Sample, Sampler, UNUSABLE};
use crate::Status;
use core::f64::consts::LN_2;

/// The shortest step, in octaves.
const SHORTEST_STEP: i32 = 2;
/// The remainder may take this fraction of an interval's error. Going deeper costs little.
const REMAINDER_SHARE: f64 = 1.0 / 4.0;
/// The factor between the remainder that the last rate of decay gives and the error claimed.
const SAFETY: f64 = 4.0;
/// An integrand that less than doubles over this factor of distance is taken to be bounded.
const WELL_BEYOND: f64 = 1024.0;
/// A peak fewer octaves narrower than its piece than this is no reason for a change of variable.
const NARROW_OCTAVES: i32 = 3;
/// This many octaves inside its half-height, a peak is within a sixteenth of its top.
const SUMMIT_OCTAVES: i32 = 6;
/// The integrand must be negligible at this many rungs in a row, since one may sit on a zero.
const CALM_RUNGS: u32 = 3;
/// The fit spans at most this fraction of the octaves. A wider span reaches where the law has not
/// yet set in; a narrower one leaves the panels too few doubles.
const OCTAVES_PER_STRIDE: i32 = 12;
/// Octaves between the rungs of a fit at which it is well conditioned.
const GOOD_STRIDE: i32 = 4;
/// An integrand that fails within this many octaves has a gap in its domain, not an overflow.
const NEAREST_WALL: i32 = 24;
/// A tail that falls faster than this power of the distance has died.
const STEEPEST_POWER: f64 = 12.0;
/// Nor is it a power law if its rate changes by this fraction from one step to the next.
const STEADY: f64 = 0.02;
/// From `2^FAR` on, an eleventh power overflows, so a sudden zero may be one over infinity.
const FAR: i32 = 80;
/// Where to listen for cancellation, in octaves before it leaves nothing: a difference that
/// vanishes as the square of the distance, or as the distance, then has about a hundred values.
const JITTER_OCTAVES: [i32; 2] = [3, 7];
/// The least jitter there that counts, as a fraction of the integrand.
const LEAST_JITTER: f64 = 1e-6;
/// The exponent of the farthest point sampled on the way to infinity.
const HORIZON: i32 = 1020;

/// More crests than this are an oscillation, which the panels will see for themselves.
const CRESTS: usize = 4;

/// What a march found.
pub(super) struct Route {
    pub(super) map: Map,
    /// The first rungs that contribute more than those beside them. Panels end at these, so as not
    /// to lose sight of them.
    pub(super) crests: [Option<Sample>; CRESTS],
    /// Where the panels end.
    pub(super) end: Edge,
    pub(super) beyond: Beyond,
}

pub(super) enum Beyond {
    /// Too little to matter at present.
    Negligible(Remainder),
    /// Negligible, and no power law: it has died away, or something else lies between the rungs.
    Dead(Remainder),
    /// The doubles run out, and this is the best that can be said.
    Extrapolated(Remainder),
    Divergent,
    /// The integrand rises to a smooth peak at the edge, with a core this wide.
    Peak(f64),
    /// The integrand is unusable at the end, and the march may resume past it.
    Unknown,
}

/// A sample, a whole number of octaves from the start.
#[derive(Clone, Copy)]
struct Rung {
    depth: i32,
    sample: Sample,
    distance: f64,
    /// The integrand in the logarithm of the distance, or [`UNUSABLE`].
    g: f64,
}

struct March<'a, 'f> {
    sampler: &'a mut Sampler<'f>,
    goal: &'a Goal,
    anchor: f64,
    /// The signed distance of depth zero from the anchor.
    start: f64,
    outward: bool,
    /// The sample just inside a finite edge.
    innermost: Option<Sample>,
    /// The greatest depth at which the integrand can be believed.
    wall: i32,
    /// The largest contribution so far.
    highest: f64,
    crests: [Option<Sample>; CRESTS],
}

/// Whether there are enough doubles on the way for a fit.
pub(super) fn has_room(piece: &Piece, side: Side, may_stay: bool) -> bool {
    let [top, floor] = inward_exponents(piece, side, may_stay);
    piece.infinite_side().is_some() || top - floor >= RUNGS as i32 - 1
}

/// The exponents of the first and last offset from a finite edge. Offsets that are powers of two
/// are exact all the way down.
fn inward_exponents(piece: &Piece, side: Side, may_stay: bool) -> [i32; 2] {
    let edge = piece.edge(side).x.clamp(f64::MIN, f64::MAX);
    let floor = exponent(spacing(edge, side.inward()).max(f64::MIN_POSITIVE));
    [exponent(piece.width()) - i32::from(!may_stay), floor]
}

/// Marches from one edge of `piece` towards the edge on `side`. With `may_stay`, the route may
/// end where it starts.
pub(super) fn explore(
    sampler: &mut Sampler,
    goal: &Goal,
    piece: &Piece,
    side: Side,
    may_stay: bool,
) -> Result<Route, Status> {
    let (from, to) = (piece.edge(side.opposite()), piece.edge(side));
    let outward = to.x.is_infinite();
    let (anchor, start, wall, innermost) = if outward {
        (0.0, from.x, HORIZON - exponent(from.x), None)
    } else {
        let [top, floor] = inward_exponents(piece, side, may_stay);
        let mut open = Piece { map: Map::LINEAR, ..*piece };
        *open.edge_mut(side) = Edge::open(to.x);
        let innermost = sampler.at(open.outermost(side))?;
        let start = side.inward() * power_of_two(top);
        (to.x, start, top - floor, Some(innermost))
    };

    let mut march = March {
        sampler,
        goal,
        anchor,
        start,
        outward,
        innermost,
        wall,
        highest: 0.0,
        crests: [None; CRESTS],
    };
    let (end, beyond) = march.run(may_stay)?;
    let end = end.map_or(from, |rung| rung.sample.into());
    Ok(Route { map: Map::logarithmic(anchor), crests: march.crests, end, beyond })
}

/// A run of rungs beyond which too little lies to matter.
#[derive(Clone, Copy)]
struct Calm {
    first: Rung,
    remainder: Remainder,
    rungs: u32,
    is_dead: bool,
}

/// Where the panels end, if not where they start, and what lies beyond.
type Arrival = (Option<Rung>, Beyond);

impl March<'_, '_> {
    /// Descends to the depth of a fit, and tries ever deeper and shorter fits until one is good.
    fn run(&mut self, may_stay: bool) -> Result<Arrival, Status> {
        let mut last = self.rung(0)?;
        if last.g == UNUSABLE {
            return Ok((Some(last), Beyond::Unknown));
        }
        let (mut wall, mut stride) = (self.wall, self.longest_stride());
        let mut best: Option<(Rung, Remainder)> = None;
        loop {
            if self.wall < wall {
                (wall, stride, best) = (self.wall, self.longest_stride(), None);
            }
            let depth = wall - (RUNGS as i32 - 1) * stride;
            if depth < 0 {
                let error = if last.g == 0.0 { 0.0 } else { f64::INFINITY };
                return Ok((None, Beyond::Extrapolated(Remainder { value: 0.0, error })));
            }
            if let Some(arrival) = self.descend(&mut last, depth, may_stay)? {
                return Ok(arrival);
            }
            if self.wall < wall {
                continue;
            }
            let Some((rung, g)) = self.fit_rungs(depth, stride)? else { continue };
            if power_law::diverges(&g) {
                // Long strides may have stepped over the turn.
                if stride <= GOOD_STRIDE {
                    return Ok((None, Beyond::Divergent));
                }
                stride = GOOD_STRIDE;
                continue;
            }
            let fit = power_law::extrapolate(&g, f64::from(stride) * LN_2);
            let cost = |(rung, fit): &(Rung, Remainder)| fit.error + self.blur(rung);
            let (rung, fit) =
                best.filter(|best| cost(best) <= cost(&(rung, fit))).unwrap_or((rung, fit));
            if fit.error <= self.allowed(fit.value) || stride == 1 {
                return Ok((Some(rung), Beyond::Extrapolated(fit)));
            }
            (best, stride) = (Some((rung, fit)), stride / 2);
        }
    }

    /// Steps from `last` towards `depth`. `None` on getting there, or on meeting a wall.
    fn descend(
        &mut self,
        last: &mut Rung,
        depth: i32,
        may_stay: bool,
    ) -> Result<Option<Arrival>, Status> {
        let (mut step, mut calm) = (SHORTEST_STEP, None::<Calm>);
        let (mut last_rate, mut is_rising, mut is_climbing) = (None, false, !may_stay);
        while last.depth < depth && calm.is_none_or(|calm| calm.rungs < CALM_RUNGS) {
            let next = self.rung((last.depth + step).min(depth))?;
            if let (UNUSABLE, Some(calm)) = (next.g, &mut calm) {
                calm.is_dead = true;
                break;
            } else if next.g == UNUSABLE && next.depth < NEAREST_WALL {
                return Ok(Some((Some(next), Beyond::Unknown)));
            } else if self.finds_wall(*last, next)? {
                return Ok(None);
            }
            is_climbing &= next.sample.f.abs() >= last.sample.f.abs();
            if is_climbing && let Some(core) = self.finds_peak(*last, next)? {
                return Ok(Some((None, Beyond::Peak(core))));
            }
            let (rate, allowed) = (decay_rate(*last, next), self.allowed(0.0));
            let is_steady = (rate - last_rate.unwrap_or(rate)).abs() <= STEADY * rate;
            let is_dead = next.g == 0.0 || rate > STEEPEST_POWER || !is_steady;
            last_rate = Some(rate);
            let begin = |first, remainder: Remainder| {
                (remainder.error <= allowed).then_some(Calm { first, remainder, rungs: 1, is_dead })
            };
            if may_stay && last.depth == 0 {
                calm = begin(*last, self.beyond(*last, next, rate));
            }
            let remainder = self.beyond(next, *last, rate);
            calm = match (calm, begin(next, remainder)) {
                (Some(calm), Some(_)) => Some(Calm {
                    remainder: Remainder {
                        error: calm.remainder.error.max(remainder.error),
                        ..calm.remainder
                    },
                    rungs: calm.rungs + 1,
                    is_dead: calm.is_dead || is_dead,
                    ..calm
                }),
                (_, fresh) => fresh,
            };
            let excess = capped_ratio(remainder.error.min(f64::MAX), allowed);
            step = if calm.is_some() { SHORTEST_STEP } else { next_step(next.depth, rate, excess) };
            if is_rising && rate > 0.0 {
                self.keep(*last);
            }
            is_rising = next.g.abs() > last.g.abs();
            *last = next;
        }
        calm.map(|calm| self.arrive(calm)).transpose()
    }

    /// The core of a peak at the edge, if the integrand levels off between two rungs.
    fn finds_peak(&mut self, mut below: Rung, above: Rung) -> Result<Option<f64>, Status> {
        let Some(edge) = self.innermost.filter(|edge| edge.f != UNUSABLE) else { return Ok(None) };
        let is_high = |rung: &Rung| rung.sample.f.abs() > edge.f.abs() / 2.0;
        let is_well_beyond = (edge.x - self.anchor).abs() <= above.distance / WELL_BEYOND;
        if is_high(&below)
            || !is_high(&above)
            || !is_well_beyond
            || self.start.abs() > WIDEST_CURVE / 8.0
        {
            return Ok(None);
        }
        let mut top = above.depth;
        while top - below.depth > 2 {
            let middle = self.rung(below.depth.midpoint(top))?;
            if is_high(&middle) { top = middle.depth } else { below = middle }
        }
        // A weak singularity also stays within a factor of two for many octaves, but never levels off.
        let summit = self.rung((top + SUMMIT_OCTAVES).min(self.wall))?.sample.f;
        let is_level = summit != UNUSABLE && (summit - edge.f).abs() < edge.f.abs() / 16.0;
        Ok((is_level && top >= NARROW_OCTAVES).then(|| libm::scalbn(self.start.abs(), -top)))
    }

    fn arrive(&mut self, calm: Calm) -> Result<Arrival, Status> {
        /// Points a little past a rung, at no round ratio to it.
        const NEARBY: [f64; 2] = [1.013, 1.11];
        /// A zero seldom makes a rung this much smaller than those points.
        const RISING: f64 = 16.0;
        const UNBOUNDED: f64 = power_of_two(200);
        let Calm { first, mut remainder, .. } = calm;
        if !calm.is_dead {
            return Ok((Some(first), Beyond::Negligible(remainder)));
        }
        // In a steep fall the first rung alone sets the error, and it may sit on a zero.
        if self.outward {
            let x = NEARBY.map(|factor| factor * first.sample.x);
            let highest = self.sampler.fill(&x, &mut [0.0; NEARBY.len()])?;
            if highest != UNUSABLE {
                let nearby = capped_product(highest, first.distance);
                // Or a second feature rises there, and nothing bounds that.
                let doubt = if nearby / RISING > first.g.abs() { UNBOUNDED } else { 1.0 };
                remainder.error = remainder.error.max(capped_product(nearby, doubt));
            }
        }
        Ok((Some(first), Beyond::Dead(remainder)))
    }

    /// The noise that panels reaching down to `rung` will have from the rounding of their nodes,
    /// which is corrected to first order only.
    fn blur(&self, rung: &Rung) -> f64 {
        let shift = capped_ratio(resolution(rung.sample.x, 0.0), rung.distance).min(1.0);
        shift * shift * rung.g.abs()
    }

    fn longest_stride(&self) -> i32 {
        (self.wall / OCTAVES_PER_STRIDE).max((self.wall / (RUNGS as i32 - 1)).clamp(1, GOOD_STRIDE))
    }

    fn allowed(&self, remainder: f64) -> f64 {
        let size = self.highest.abs() + remainder.abs();
        REMAINDER_SHARE * self.goal.for_part(size.copysign(self.highest), size)
    }

    fn keep(&mut self, crest: Rung) {
        if let Some(free) = self.crests.iter_mut().find(|kept| kept.is_none()) {
            *free = Some(crest.sample);
        }
    }

    fn rung(&mut self, depth: i32) -> Result<Rung, Status> {
        let offset = libm::scalbn(self.start, if self.outward { depth } else { -depth });
        let sample = self.sampler.at(self.anchor + offset)?;
        let distance = (sample.x - self.anchor).abs();
        let usable = sample.f != UNUSABLE && product_fits(sample.f, distance);
        self.sampler.overflowed |= !usable && sample.f != UNUSABLE;
        let g = if usable { sample.f } else { UNUSABLE } * distance;
        let rung = Rung { depth, sample, distance, g };
        if usable && g.abs() > self.highest.abs() {
            self.highest = g;
        }
        Ok(rung)
    }

    /// What lies beyond `rung`, given a rung beside it and the rate of decay between them.
    fn beyond(&self, rung: Rung, beside: Rung, rate: f64) -> Remainder {
        let size = rung.g.abs();
        let mut remainder =
            Remainder { value: 0.0, error: if size == 0.0 { 0.0 } else { f64::INFINITY } };
        if rate > 0.0 {
            let value = rung.g / (rate * LN_2).max(f64::EPSILON);
            remainder = Remainder { value, error: (SAFETY * value.abs()).max(size) };
        }
        // The sample at the edge tells whether the rest is tame, or hides a thin layer.
        let is_beyond =
            |edge: &Sample| edge.f != UNUSABLE && (edge.x - self.anchor).abs() < rung.distance;
        let Some(edge) = self.innermost.filter(is_beyond) else { return remainder };
        if size == 0.0 && edge.f != 0.0 {
            return Remainder { value: 0.0, error: f64::INFINITY };
        }
        let strays = |f: f64| capped_product(f - edge.f, rung.distance);
        let spread = strays(rung.sample.f).max(strays(beside.sample.f) / SAFETY);
        let is_well_beyond = (edge.x - self.anchor).abs() <= rung.distance / WELL_BEYOND;
        if is_well_beyond
            && (rate > 0.0 || size == 0.0)
            && edge.f.abs() <= 2.0 * rung.sample.f.abs()
        {
            Remainder { value: rung.g, error: spread }
        } else {
            Remainder { error: remainder.error + spread, ..remainder }
        }
    }

    /// Cancellation jitters before it leaves nothing, and a true cut-off does not.
    fn jitters_before(&mut self, last_good: Rung) -> Result<bool, Status> {
        for octaves in JITTER_OCTAVES {
            let offset = libm::scalbn(self.start, -(last_good.depth - octaves).max(1));
            let size = LEAST_JITTER * last_good.sample.f.abs();
            if noise::is_erratic(self.sampler, self.anchor, offset, size)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Samples the rungs of a fit, or gives `None` if they meet a wall.
    fn fit_rungs(
        &mut self,
        depth: i32,
        stride: i32,
    ) -> Result<Option<(Rung, [f64; RUNGS])>, Status> {
        let first = self.rung(depth)?;
        if first.g == UNUSABLE {
            self.wall = depth - 1;
            return Ok(None);
        }
        let (mut g, mut last) = ([first.g; RUNGS], first);
        for g in &mut g[1..] {
            let next = self.rung(last.depth + stride)?;
            if self.finds_wall(last, next)? {
                return Ok(None);
            }
            (*g, last) = (next.g, next);
        }
        Ok(Some((first, g)))
    }

    /// Whether the arithmetic of the integrand breaks down between two rungs, rather than the
    /// integrand dying away. If so, the wall is moved there.
    fn finds_wall(&mut self, before: Rung, after: Rung) -> Result<bool, Status> {
        let has_failed = |rung: &Rung| rung.g == UNUSABLE || !rung.sample.f.is_normal();
        let overflows = after.g == UNUSABLE;
        let may_underflow = !self.outward || exponent(after.distance) >= FAR;
        let matters = |march: &Self, rung: &Rung| rung.g.abs() > march.allowed(0.0) * f64::EPSILON;
        if !overflows && !(has_failed(&after) && may_underflow && matters(self, &before)) {
            return Ok(false);
        }
        let (mut good, mut bad) = (before, after.depth);
        while bad - good.depth > 1 {
            let middle = self.rung(good.depth.midpoint(bad))?;
            if has_failed(&middle) { bad = middle.depth } else { good = middle }
        }
        let is_wall = overflows
            || matters(self, &good)
                && if self.outward {
                    good.g.abs() >= self.rung(good.depth - 1)?.g.abs() / 4.0
                } else {
                    self.jitters_before(good)?
                };
        if is_wall {
            self.wall = good.depth;
        }
        Ok(is_wall)
    }
}

/// Far enough to shrink the remainder by `excess`, without leaping much beyond what is known.
fn next_step(depth: i32, rate: f64, excess: f64) -> i32 {
    /// A rate this slow counts as none.
    const LEAST_RATE: f64 = 1e-3;
    if rate <= 0.0 {
        return (depth / 4).max(SHORTEST_STEP);
    }
    let needed = f64::from(exponent(excess) + 1) / rate.max(LEAST_RATE);
    (needed as i32).saturating_add(1).min(depth).max(SHORTEST_STEP)
}

/// The octaves by which the integrand shrinks per octave of depth.
fn decay_rate(before: Rung, after: Rung) -> f64 {
    let fall = capped_ratio(before.g, after.g).max(f64::MIN_POSITIVE);
    libm::log(fall) / (LN_2 * f64::from(after.depth - before.depth))
}
