//! Marches on a singular edge, or on infinity, by factors of distance, to find how far panels must
//! reach and what lies beyond them.
//!
//! Nothing is extrapolated while doubles remain to be sampled: a power law that holds for ten
//! decades may still end in the eleventh.

mod afar;
mod descent;
mod power_law;
mod wall;

use crate::Status;
use crate::reliable::float::{
    capped_ratio, exponent, power_of_two, product_fits, resolution, spacing,
};
use crate::reliable::goal::Goal;
use crate::reliable::piece::{Access, Edge, Map, Piece, Side};
use crate::reliable::sampler::{Sample, Sampler, UNUSABLE};
use core::f64::consts::LN_2;
use power_law::{RUNGS, Remainder};

/// The remainder may take this fraction of an interval's error. Going deeper costs little.
const REMAINDER_SHARE: f64 = 1.0 / 4.0;
/// The fit spans at most this fraction of the octaves. A wider span reaches where the law has not
/// yet set in; a narrower one leaves the panels too few doubles.
const OCTAVES_PER_STRIDE: i32 = 12;
/// Octaves between the rungs of a fit at which it is well conditioned.
const GOOD_STRIDE: i32 = 4;
/// The exponent of the farthest point sampled on the way to infinity.
const HORIZON: i32 = 1020;

/// More crests than this are an oscillation, which the panels will see for themselves.
const CRESTS: usize = 4;

/// What a march found.
pub(crate) struct Route {
    pub(crate) map: Map,
    /// The first rungs that contribute more than those beside them. Panels end at these, so as not
    /// to lose sight of them.
    pub(crate) crests: [Option<Sample>; CRESTS],
    /// Where the panels end.
    pub(crate) end: Edge,
    pub(crate) beyond: Beyond,
}

pub(crate) enum Beyond {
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
    /// `|f|` at the start.
    first_size: f64,
    crests: [Option<Sample>; CRESTS],
}

/// Whether there are enough doubles on the way for a fit.
pub(crate) fn has_room(piece: &Piece, side: Side, may_stay: bool) -> bool {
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
pub(crate) fn explore(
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
        let inside = sampler.at(open.outermost(side))?;
        // Even that may lie past the feature that the edge's own sample shows.
        let is_past = inside.f == 0.0 && to.access == Access::Known;
        let innermost = if is_past { Sample { x: to.x, f: to.f } } else { inside };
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
        first_size: 0.0,
        crests: [None; CRESTS],
    };
    let (end, beyond) = march.run(may_stay)?;
    let end = end.map_or(from, |rung| rung.sample.into());
    Ok(Route { map: Map::logarithmic(anchor), crests: march.crests, end, beyond })
}

/// The rung from which a law holds, and its integral from there on.
type Fit = (Rung, Remainder);

/// Where the panels end, if not where they start, and what lies beyond.
type Arrival = (Option<Rung>, Beyond);

impl March<'_, '_> {
    /// Descends to the depth of a fit, and tries ever deeper and shorter fits until one is good.
    fn run(&mut self, may_stay: bool) -> Result<Arrival, Status> {
        let mut last = self.rung(0)?;
        if last.g == UNUSABLE {
            return Ok((Some(last), Beyond::Unknown));
        }
        self.first_size = last.sample.f.abs();
        let (mut wall, mut stride) = (self.wall, self.longest_stride());
        let none: Fit = (last, Remainder { value: 0.0, error: f64::INFINITY });
        let mut best = none;
        let mut has_tried_afar = false;
        loop {
            if self.wall < wall {
                (wall, stride, best, has_tried_afar) =
                    (self.wall, self.longest_stride(), none, false);
            }
            let depth = wall - (RUNGS as i32 - 1) * stride;
            if depth < 0 {
                return self.without_fit(last);
            }
            if let Some(arrival) = self.descend(&mut last, depth, may_stay)? {
                return Ok(arrival);
            }
            if self.wall < wall {
                continue;
            }
            let Some((rung, g)) = self.fit_rungs(depth, stride)? else { continue };
            // Long strides may step over the turn, and the last few doubles may be noise.
            let diverges = power_law::diverges(&g) && best.1.error == f64::INFINITY;
            if diverges && stride <= GOOD_STRIDE {
                return Ok((None, Beyond::Divergent));
            }
            let mut fit =
                self.better((rung, power_law::extrapolate(&g, f64::from(stride) * LN_2)), best);
            if !self.is_enough(&fit) && stride <= GOOD_STRIDE && !has_tried_afar {
                let from_afar = self.fit_from_afar()?.unwrap_or(none);
                (fit, has_tried_afar) = (self.better(fit, from_afar), true);
            }
            if self.is_enough(&fit) || stride == 1 {
                return Ok((Some(fit.0), Beyond::Extrapolated(fit.1)));
            }
            (best, stride) = (fit, if diverges { GOOD_STRIDE } else { stride / 2 });
        }
    }

    /// The wall is too near for a fit, so the last rate of decay must bound what lies beyond.
    fn without_fit(&mut self, last: Rung) -> Result<Arrival, Status> {
        /// Two rates may agree better than this by chance.
        const LEAST_DRIFT: f64 = power_of_two(-8);
        if self.outward && self.wall >= 1 {
            let depth = (self.wall - 2).max(0);
            let (before, rung) = (self.rung(depth)?, self.rung(depth + 1)?);
            if before.g != UNUSABLE && rung.g != UNUSABLE {
                let rate = descent::decay_rate(before, rung);
                let mut remainder = self.beyond(rung, before, rate);
                // A rate that held for the octave before is trusted as far as it did.
                let earlier = self.rung((depth - 1).max(0))?;
                if depth > 0 && earlier.g != UNUSABLE {
                    let drift = capped_ratio(descent::decay_rate(earlier, before) - rate, rate);
                    remainder.error *= drift.clamp(LEAST_DRIFT, 1.0);
                }
                return Ok((Some(rung), Beyond::Extrapolated(remainder)));
            }
        }
        let error = if last.g == 0.0 { 0.0 } else { f64::INFINITY };
        Ok((None, Beyond::Extrapolated(Remainder { value: 0.0, error })))
    }

    fn is_enough(&self, (_, remainder): &Fit) -> bool {
        remainder.error <= self.allowed(remainder.value)
    }

    fn better(&self, one: Fit, other: Fit) -> Fit {
        let cost = |(rung, remainder): &Fit| remainder.error + self.blur(rung);

        if cost(&other) < cost(&one) { other } else { one }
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

    fn offset(&self, depth: i32) -> f64 {
        libm::scalbn(self.start, if self.outward { depth } else { -depth })
    }

    fn rung(&mut self, depth: i32) -> Result<Rung, Status> {
        let sample = self.sampler.at(self.anchor + self.offset(depth))?;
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
}
