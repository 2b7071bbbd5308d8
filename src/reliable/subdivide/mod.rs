//! Stage 4, subdivide: the pieces that replace an interval, given a finding. It takes no samples.
//!
//! Beside a peak of width `w` at `s`, the variable is `u` in `x = s + w sinh(u)`, which moves the
//! peak's poles away from the real line: see P. Johnston and D. Elliott, "A sinh transformation for
//! evaluating nearly singular boundary element integrals", Int. J. Numer. Methods Eng. 62 (2005).
//! Towards a singularity or infinity it is the limit of that, the logarithm of the distance.

#[cfg(test)]
mod tests;

use super::locate::Finding;
use super::model::density::Density;
use super::model::float::{capped_product, capped_ratio, exponent, largest};
use super::model::frame::Frame;
use super::model::integral::Integral;
use super::model::interval::{Interval, Review, Rule, Spot, State};
use super::model::partition::Partition;
use super::model::piece::{Access, Edge, Map, Piece, Side, WIDEST_CURVE};
use super::model::sampler::{Sample, UNUSABLE};
use crate::Status;
use crate::rules::chebyshev::Level;

/// Where an irregular piece is cut, in its own variable. Equal panels could all keep step with a
/// table's knots, and their errors would then not be independent.
const OFF_CENTRE: f64 = -0.079;
/// Octaves in the first logarithmic panel. Farther on, corrections to the leading power have died
/// away, and each panel spans three times more, up to what keeps the ratio of its ends a double.
const SPANS: [i32; 2] = [14, 378];
/// The ratio of distances in the sparse outer part that is cut off a curved piece. Across a whole
/// range, it is the most that the middle rule samples densely enough.
const OUTER_RATIO: f64 = 3.5;
/// The highest rule resolves a wave of this many radians to twelve digits.
const RADIANS_PER_PANEL: f64 = 56.0;
/// A frequency is measured at one spot only, so it is trusted for no more parts than this.
const MOST_PARTS: f64 = 12.0;
/// An interval that cannot be divided may hide this many times the integral of `|f|` that it shows.
const HIDDEN_IN_LAST_DOUBLES: f64 = 16.0;

pub(super) const PANEL: Rule = Rule::Panel(Level::Low);
type Laid = Result<(), Status>;

/// Appends pending intervals to a partition.
pub(super) struct Subdivision<'a, 'p> {
    pub(super) partition: &'a mut Partition<'p>,
    pub(super) density: Density,
    pub(super) evaluations_left: usize,
}

impl Subdivision<'_, '_> {
    pub(super) fn apply(&mut self, parent: &Interval, finding: &Finding) -> Laid {
        let piece = parent.piece;
        match *finding {
            Finding::Harmless | Finding::Noise | Finding::LastDoubles => {
                self.partition.push(restated(parent, finding))
            }
            Finding::InTail(spot) => self.reopen_tail(piece, spot),
            Finding::Nothing => self.cut_at(piece, 0.0),
            Finding::Irregularity { is_far_off: false } => self.cut_at(piece, OFF_CENTRE),
            Finding::Irregularity { is_far_off: true } => self.quarter(piece),
            Finding::Point(edge) => self.cut(piece, edge),
            Finding::Peak { centre, core, feet, .. } => self.surround(piece, centre, core, feet),
            Finding::Break { bracket, is_cusp, .. } => {
                self.partition.push(bracket)?;
                Side::BOTH.into_iter().try_for_each(|side| {
                    let edge = bracket.piece.edge(side);
                    let core = if is_cusp { bracket.piece.width() / 2.0 } else { f64::INFINITY };
                    self.flank(piece.part(side, edge), side.opposite(), core)
                })
            }
            Finding::Singularity(x) => Side::BOTH.into_iter().try_for_each(|side| {
                self.partition
                    .push(Interval::remainder(piece.part(side, Edge::open(x)), side.opposite()))
            }),
            Finding::Layer { side, core } => self.flank(piece, side, core),
            Finding::End { side, last, crests, remainder } => {
                self.approach(piece, side, last, crests.into_iter().flatten())?;
                match remainder.state {
                    State::Pending { .. } => self.cover(remainder.piece, PANEL),
                    _ => self.partition.push(remainder),
                }
            }
            Finding::Wave { x, frequency } => self.divide_wave(piece, x, frequency),
            Finding::Border { x, usable } => {
                self.cover(piece.part(usable, Edge::open(x)), PANEL)?;
                self.cover(piece.part(usable.opposite(), Sample { x, f: UNUSABLE }), PANEL)
            }
        }
    }

    /// Covers a piece with as few intervals as the widest gap allows, each with at least `rule`.
    pub(super) fn cover(&mut self, piece: Piece, rule: Rule) -> Laid {
        if piece.left.x == piece.right.x {
            return Ok(());
        }
        if !piece.has_room() {
            // With no double inside, nothing can be sampled. That matters if there is nothing else.
            let is_all = self.density.extent.share(&piece) >= 1.0;
            let integral = if is_all { Integral::UNKNOWN } else { Integral::ZERO };
            let stuck = State::Stuck { reason: Status::Roundoff, x: piece.left.x };
            return self.partition.push(Interval::new(piece, integral, stuck));
        }
        if self.density.allows_panel(&piece) {
            let is_too_wide = rule == Rule::Cell && !self.density.allows_cell(&piece);
            return self
                .partition
                .push(Interval::pending(piece, if is_too_wide { PANEL } else { rule }));
        }
        if capped_ratio(piece.width(), self.density.widest_gap) > self.evaluations_left as f64 {
            return Err(Status::EvaluationLimit);
        }
        // A curved piece is sparse only far from its anchor.
        let far = if piece.right.x > piece.map.anchor { piece.right.x } else { piece.left.x };
        let x = piece.map.anchor + (far - piece.map.anchor) / OUTER_RATIO;
        if !piece.map.is_linear() && piece.contains(x) {
            return self.cut(piece, Edge::unsampled(x));
        }
        let straight = piece.straightened();
        self.divide(straight, self.density.panels_for(&straight), PANEL)
    }

    /// Covers a piece with parts of equal width.
    fn divide(&mut self, mut piece: Piece, parts: u32, rule: Rule) -> Laid {
        for remaining in (2..=parts).rev() {
            let at = Edge::unsampled(piece.left.x + piece.width() / f64::from(remaining));
            if piece.contains(at.x) {
                self.cover(piece.part(Side::Left, at), rule)?;
                piece = piece.part(Side::Right, at);
            }
        }
        self.cover(piece, rule)
    }

    /// Cuts off centre twice over, sparing the panels of the halves.
    fn quarter(&mut self, piece: Piece) -> Laid {
        let at = Edge::unsampled(Frame::new(&piece).point(OFF_CENTRE));
        if !piece.contains(at.x) {
            return self.cut_at(piece, OFF_CENTRE);
        }
        Side::BOTH.into_iter().try_for_each(|side| self.cut_at(piece.part(side, at), OFF_CENTRE))
    }

    /// Cuts at `t` of the piece's own variable.
    fn cut_at(&mut self, piece: Piece, t: f64) -> Laid {
        let x = Frame::new(&piece).point(t);
        if piece.contains(x) {
            self.cut(piece, Edge::unsampled(x))
        } else {
            self.partition.push(Interval::pending(piece, PANEL))
        }
    }

    fn cut(&mut self, mut piece: Piece, at: Edge) -> Laid {
        if piece.contains(at.x) {
            return Side::BOTH
                .into_iter()
                .try_for_each(|side| self.cover(piece.part(side, at), PANEL));
        }
        // An edge that proves unusable is no longer sampled, nor is one that proves noisy approached.
        for side in Side::BOTH {
            let is_news = match piece.edge(side).access {
                Access::Known => at.is_open(),
                access => access == Access::Open && at.access == Access::Noisy,
            };
            if is_news && piece.edge(side).x == at.x {
                *piece.edge_mut(side) = at;
                return self.cover(piece, PANEL);
            }
        }
        self.cut_at(piece, 0.0)
    }

    fn surround(
        &mut self,
        piece: Piece,
        centre: Sample,
        core: f64,
        feet: [Option<Sample>; 2],
    ) -> Laid {
        let at_edge = Side::BOTH.into_iter().find(|&side| piece.outermost(side) == centre.x);
        let centre = at_edge.map_or(centre.into(), |side| piece.edge(side));
        for side in Side::BOTH {
            let (mut part, inner) = (piece.part(side, centre), side.opposite());
            // What dies away as a Gaussian or a front does is no better for a change of variable.
            if let Some(foot) = feet[side as usize].filter(|foot| part.contains(foot.x)) {
                self.cover(part.part(inner, foot).straightened(), Rule::Panel(Level::Middle))?;
                part = part.part(side, foot);
            }
            if at_edge.is_some()
                && feet[side as usize].is_none()
                && part.width() / 2.0 <= core
                && part.width() > 0.0
            {
                return self.cut_at(piece, 0.0);
            }
            self.flank_from(part, inner, Map { anchor: centre.x, core })?;
        }
        Ok(())
    }

    /// Covers a piece beside a feature of this core, which lies at its edge on `side`.
    fn flank(&mut self, piece: Piece, side: Side, core: f64) -> Laid {
        self.flank_from(piece, side, Map { anchor: piece.edge(side).x, core })
    }

    fn flank_from(&mut self, piece: Piece, side: Side, map: Map) -> Laid {
        if piece.width() / 2.0 <= map.core || piece.width() > WIDEST_CURVE {
            return self.cover(piece, PANEL);
        }
        let from = self.release(piece, side)?;
        self.grade(from, piece.edge(side), map)
    }

    /// If the far edge lies beside an earlier feature, covers the far part in that feature's variable.
    /// Gives the edge at which the variable for the new one, on `side`, takes over.
    fn release(&mut self, piece: Piece, side: Side) -> Result<Edge, Status> {
        let (near, far) = (piece.edge(side).x, piece.edge(side.opposite()));
        if piece.map.is_linear() || piece.map.scale_at(far.x) > piece.map.scale_at(near) / 4.0 {
            return Ok(far);
        }
        let halfway = Edge::unsampled(near + side.inward() * piece.reach(side) / 2.0);
        if !piece.contains(halfway.x) {
            return Ok(far);
        }
        self.cover(piece.part(side.opposite(), halfway), PANEL)?;
        Ok(halfway)
    }

    /// Covers the way to the end on `side`, as far as `last`.
    fn approach(
        &mut self,
        piece: Piece,
        side: Side,
        last: Edge,
        crests: impl Iterator<Item = Sample>,
    ) -> Laid {
        let end = piece.edge(side).x;
        let map = Map::logarithmic(if end.is_finite() { end } else { 0.0 });
        let is_all_remainder = last.x == piece.edge(side.opposite()).x;
        let mut from = if end.is_finite() && !is_all_remainder {
            self.release(piece, side)?
        } else {
            piece.edge(side.opposite())
        };
        let mut is_from_crest = false;
        for crest in crests.map(Edge::from) {
            if Piece::between(from, last, map).contains(crest.x) {
                // Panels are shortest where most of the integral lies.
                if is_from_crest {
                    self.grade(from, crest, map)
                } else {
                    self.grade(crest, from, map)
                }?;
                (from, is_from_crest) = (crest, true);
            }
        }
        self.grade(from, last, map)
    }

    /// Gives a spot in a tail an interval of its own, an octave to each side.
    fn reopen_tail(&mut self, tail: Piece, spot: Spot) -> Laid {
        let side = if spot.x > 0.0 { Side::Right } else { Side::Left };
        let [before, past] = [spot.x / 2.0, spot.x * 2.0].map(Edge::unsampled);
        let from = tail.edge(side.opposite());
        let before = if tail.contains(before.x) { before } else { from };
        self.grade(before, from, Map::logarithmic(0.0))?;
        let around = Interval::new(
            Piece::between(before, past, Map::LINEAR),
            Integral::ZERO,
            State::Rough(spot),
        );
        self.partition.push(Interval { review: Review::Failed, ..around })?;
        self.partition.push(Interval::remainder(tail.part(side, past), side))
    }

    /// Covers a stretch with panels that span more octaves the farther they are from `from`.
    fn grade(&mut self, mut from: Edge, to: Edge, map: Map) -> Laid {
        let mut span = SPANS[0];
        loop {
            let octaves = exponent(map.scale_at(to.x)) - exponent(map.scale_at(from.x));
            if octaves.abs() <= span + span / 2 {
                break;
            }
            let offset = map.scale_at(from.x).copysign(from.x / 2.0 + to.x / 2.0 - map.anchor);
            let next = Edge::unsampled(map.anchor + libm::scalbn(offset, span * octaves.signum()));
            if !Piece::between(from, to, map).contains(next.x) {
                break;
            }
            self.cover(Piece::between(from, next, map), PANEL)?;
            (from, span) = (next, (3 * span).min(SPANS[1]));
        }
        // The lowest rule never resolves the bend around a core.
        let lowest = if map.core > 0.0 { Level::Middle } else { Level::Low };
        self.cover(Piece::between(from, to, map), Rule::Panel(lowest))
    }

    /// Goes straight to panels that can resolve a wave seen at `x`, sparing the bisections.
    fn divide_wave(&mut self, mut piece: Piece, x: f64, frequency: f64) -> Laid {
        let parts = |piece: &Piece| {
            libm::ceil(capped_product(frequency, piece.width()) / RADIANS_PER_PANEL).min(MOST_PARTS)
        };
        if parts(&piece) <= 2.0 {
            return self.cut_at(piece, 0.0);
        }
        // Far along a curved piece the wave may have died away.
        let outer = if x > piece.map.anchor { Side::Right } else { Side::Left };
        let reach = piece.map.scale_at(x);
        if (piece.edge(outer).x - x).abs() / 2.0 > reach {
            let at = Edge::unsampled(x - outer.inward() * reach);
            self.cover(piece.part(outer, at), PANEL)?;
            piece = piece.part(outer.opposite(), at);
        }
        self.divide(piece, parts(&piece) as u32, Rule::Panel(Level::Middle))
    }
}

/// The interval itself, in the state that a finding gives it.
fn restated(parent: &Interval, finding: &Finding) -> Interval {
    let (mut integral, x) = (parent.integral, parent.trouble());
    let state = match (finding, parent.state) {
        (Finding::Harmless | Finding::Noise, State::Rough(spot) | State::Irregular(spot)) => {
            integral.error /= parent.inflation();
            match finding {
                Finding::Harmless => State::Irregular(spot),
                _ if parent.is_loud(&spot) && spot.end.is_none() => {
                    State::Stuck { reason: Status::Unresolved, x }
                }
                _ => State::Rounded,
            }
        }
        (_, state) => {
            if let State::NotFinite { .. } = state {
                let usable = [parent.piece.left.f, parent.piece.right.f]
                    .map(|f| if f == UNUSABLE { 0.0 } else { f });
                let magnitude = capped_product(largest(&usable).1, parent.piece.width());
                integral = Integral { magnitude, ..Integral::UNKNOWN };
            }
            integral.error = integral.error.min(HIDDEN_IN_LAST_DOUBLES * integral.magnitude);
            State::Stuck { reason: Status::Roundoff, x }
        }
    };
    Interval { integral, state, review: Review::Due, ..*parent }
}
