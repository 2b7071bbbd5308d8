//! Lays panels towards a singular edge, infinity, or the border of an unusable stretch.

use super::{Outcome, Refiner};
use crate::Status;
use crate::reliable::float::{capped_ratio, power_of_two, resolution};
use crate::reliable::interval::{Interval, Next, Spot, Standing};
use crate::reliable::piece::{Access, Edge, Map, Piece, Side};
use crate::reliable::sampler::{Sample, UNUSABLE};
use crate::reliable::search::march::{self, Beyond};
use crate::reliable::search::noise::{self, Approach};
use crate::rules::chebyshev::Level;

/// What a march leaves beside an edge needs no panel if it is below this fraction of the range,
/// and of 1.
const SLIVER: f64 = power_of_two(-12);

impl Refiner<'_, '_, '_> {
    pub(super) fn inspect(&mut self, parent: &Interval, side: Side, spot: &Spot) -> Outcome {
        let mut piece = parent.piece;
        let (edge, typical) = (piece.edge(side), capped_ratio(parent.magnitude, piece.width()));
        let approach = match edge.access {
            Access::Open => noise::approach(self.sampler, &piece, side, spot.gap(), typical)?,
            _ => Approach::Real,
        };
        match approach {
            Approach::Cancelling => {
                piece.edge_mut(side).access = Access::Blind;
                self.lay(piece)
            }
            Approach::Bump(sample) => self.cut(piece, sample.into()),
            Approach::Real if edge.f == UNUSABLE => self.march_within(piece, side),
            Approach::Real => self.zoom(parent, spot),
        }
    }

    pub(super) fn march_within(&mut self, piece: Piece, side: Side) -> Outcome {
        if !piece.is_divisible() {
            return self.lay(piece);
        }
        let piece = self.release(piece, side)?;
        self.march(piece, side, false)
    }

    pub(super) fn march(&mut self, piece: Piece, side: Side, may_stay: bool) -> Outcome {
        if !march::has_room(&piece, side, may_stay) {
            return if may_stay { self.lay(piece) } else { self.bisect(piece) };
        }
        let route = march::explore(self.sampler, &self.goal, &piece, side, may_stay)?;
        let rest = Piece { map: Map::LINEAR, ..piece.part(side, route.end) };
        let bounded = |value, error| Interval::bounded(rest, value, error, Next::March(side));
        let beyond = match route.beyond {
            Beyond::Peak(core) => {
                return self.flank(piece, side, Map { anchor: piece.edge(side).x, core });
            }
            Beyond::Divergent => {
                let unbounded = Interval::bounded(piece, 0.0, f64::INFINITY, Next::March(side));
                return self.push(unbounded.with_standing(Standing::Settled(Status::Divergent)));
            }
            // Three rungs say too little about a stretch that is still a fair part of the piece.
            Beyond::Negligible(_) | Beyond::Dead(_)
                if !may_stay
                    && rest.infinite_side().is_none()
                    && rest.width() > self.extent.fraction(SLIVER).min(SLIVER) =>
            {
                Interval::unexplored(rest, Next::Sample(Level::Low))
            }
            Beyond::Negligible(remainder) => bounded(remainder.value, remainder.error),
            Beyond::Dead(remainder) => {
                Interval { flat: true, ..bounded(remainder.value, remainder.error) }
            }
            Beyond::Extrapolated(remainder) => {
                let is_rounding = route.map.anchor != 0.0 && remainder.error.is_finite();
                let status = if is_rounding { Status::Roundoff } else { Status::Unresolved };
                bounded(remainder.value, remainder.error).with_standing(Standing::Settled(status))
            }
            Beyond::Unknown if rest.infinite_side().is_none() => {
                Interval::unexplored(rest, Next::Sample(Level::Low))
            }
            Beyond::Unknown => self.past_unusable(rest, side)?,
        };
        self.push(beyond)?;

        let (mut from, mut is_from_crest) = (piece.edge(side.opposite()), false);
        for crest in route.crests.into_iter().flatten() {
            if Piece::between(from, route.end, route.map).contains(crest.x) {
                let [start, end] =
                    if is_from_crest { [from, crest.into()] } else { [crest.into(), from] };
                self.lay_graded(start, end, route.map)?;
                (from, is_from_crest) = (crest.into(), true);
            }
        }
        self.lay_graded(from, route.end, route.map)
    }

    /// The tail beyond an unusable sample: void, unless that was an isolated point.
    fn past_unusable(&mut self, tail: Piece, side: Side) -> Result<Interval, Status> {
        let from = tail.edge(side.opposite());
        let step = (from.x.abs() / 3.0).min(f64::MAX - from.x.abs());
        let next = self.sampler.at(from.x + step.copysign(from.x))?;
        if next.f == UNUSABLE {
            return Ok(Interval::unexplored(tail, Next::March(side)).with_standing(Standing::Void));
        }
        self.lay(Piece::between(from, next, Map::LINEAR))?;
        Ok(Interval::unexplored(tail.part(side, next), Next::March(side)))
    }

    /// Takes up a tail in which the survey found something.
    pub(super) fn reopen_tail(&mut self, tail: Piece, side: Side, spot: Spot) -> Outcome {
        let (before, past) = (spot.x / 2.0, spot.x * 2.0);
        let mut from = tail.edge(side.opposite());
        if tail.contains(before) {
            let before = self.sampler.at(before)?.into();
            self.lay_graded(before, from, Map::logarithmic(0.0))?;
            from = before;
        }
        let past = self.sampler.at(past)?;
        self.push(Interval::unexplored(Piece::between(from, past, Map::LINEAR), Next::Zoom(spot)))?;
        self.push(Interval::unexplored(tail.part(side, past), Next::March(side)))
    }

    /// Cuts at an isolated unusable point, or at the border of an unusable stretch.
    pub(super) fn delimit(
        &mut self,
        mut piece: Piece,
        mut usable: f64,
        mut unusable: f64,
    ) -> Outcome {
        /// A 0/0 can spread this far around its point, as a fraction of the nodes' gap.
        const ISOLATED: f64 = power_of_two(-20);
        /// The border is found more closely than an open edge is sampled.
        const HALVINGS: u32 = 60;
        let nudge = (ISOLATED * (usable - unusable).abs()).max(resolution(unusable, 0.0));
        let mut is_isolated = true;
        for side in Side::BOTH {
            let room = (piece.edge(side).x - unusable).abs();
            let x = unusable - side.inward() * nudge.min(room);
            is_isolated &= !piece.contains(x) || self.sampler.at(x)?.f != UNUSABLE;
        }
        for _ in 0..if is_isolated { 0 } else { HALVINGS } {
            let x = usable + (unusable - usable) / 2.0;
            if x == usable || x == unusable {
                break;
            }
            if self.sampler.at(x)?.f == UNUSABLE { unusable = x } else { usable = x }
        }
        if let Some(side) = Side::BOTH.into_iter().find(|&side| piece.edge(side).x == unusable) {
            *piece.edge_mut(side) = Edge::open(unusable);
            return self.lay(piece);
        }
        let good_side = if usable < unusable { Side::Left } else { Side::Right };
        let border = Sample { x: unusable, f: UNUSABLE };
        self.lay(piece.part(good_side, Edge::open(unusable)))?;
        let far_edge = if is_isolated { Edge::open(unusable) } else { border.into() };
        self.lay(piece.part(good_side.opposite(), far_edge))
    }
}
