//! The ways to cover a piece with panels.

use super::{Outcome, Refiner};
use crate::Status;
use crate::reliable::float::{capped_product, capped_ratio, exponent};
use crate::reliable::interval::{Interval, Next, Standing};
use crate::reliable::panel::{self, frame::Frame};
use crate::reliable::piece::{Edge, Map, Piece, Side};
use crate::rules::chebyshev::Level;

/// Octaves in the first logarithmic panel. Farther on, corrections to the leading power have died
/// away, and each panel spans three times more.
const FIRST_SPAN: i32 = 14;
/// The ratio of distances in the sparse outer part that is cut off a curved piece. Across a whole
/// range, it is the most that the middle rule samples densely enough.
const OUTER_RATIO: f64 = 3.5;
/// The ratio of a panel's ends must stay a double.
const LONGEST_SPAN: i32 = 378;
/// The highest rule resolves a wave of this many radians to twelve digits.
const RADIANS_PER_PANEL: f64 = 56.0;
/// A frequency is heard at one spot only, so it is trusted for no more parts than this.
const MOST_PARTS: f64 = 12.0;

impl Refiner<'_, '_, '_> {
    pub(super) fn lay(&mut self, piece: Piece) -> Outcome {
        self.lay_from(piece, Level::Low)
    }

    /// Covers a piece with as few panels as the required density allows.
    pub(super) fn lay_from(&mut self, piece: Piece, lowest: Level) -> Outcome {
        if piece.left.x == piece.right.x {
            return Ok(());
        }
        if !piece.has_room() {
            return self
                .push(Interval::unexplored(piece, Next::Bisect).with_standing(Standing::Void));
        }
        self.panel.reset(piece);
        if let Some(dense) = self.level_for(&piece, &self.panel.frame) {
            let interval = self.partition.push(Interval::EMPTY, self.most_intervals)?;
            panel::assess(self.panel, lowest.max(dense), self.sampler, &self.goal, interval)?;
            self.goal.count_in(interval);
            return Ok(());
        }
        if capped_ratio(piece.width(), self.widest_gap) > self.sampler.remaining() as f64 {
            return Err(Status::EvaluationLimit);
        }
        // A curved piece is sparse only far from its anchor.
        let far = if piece.right.x > piece.map.anchor { piece.right.x } else { piece.left.x };
        let x = piece.map.anchor + (far - piece.map.anchor) / OUTER_RATIO;
        if self.panel.frame.is_linear() || !piece.contains(x) {
            return self.bisect(piece);
        }
        self.cut_at(piece, x)
    }

    pub(super) fn bisect(&mut self, piece: Piece) -> Outcome {
        let middle = Frame::new(&piece).point(0.0);
        if piece.contains(middle) { self.cut_at(piece, middle) } else { self.lay(piece) }
    }

    pub(super) fn cut_at(&mut self, piece: Piece, x: f64) -> Outcome {
        let sample = self.sampler.at(x)?;
        self.cut(piece, sample.into())
    }

    pub(super) fn cut(&mut self, piece: Piece, at: Edge) -> Outcome {
        if !piece.contains(at.x) {
            return self.bisect(piece);
        }
        self.lay(piece.part(Side::Left, at))?;
        self.lay(piece.part(Side::Right, at))
    }

    /// Cuts a nearly linear part off one end of a curved piece.
    pub(super) fn peel(&mut self, piece: Piece, side: Side) -> Outcome {
        let (near, far) = (piece.edge(side).x, piece.edge(side.opposite()).x);
        let scale = piece.map.scale_at(near);
        let length = if piece.map.scale_at(far) < scale { scale / 2.0 } else { scale };
        let x = near + side.inward() * length.min(piece.width() / 2.0);
        if !piece.contains(x) {
            return self.lay(Piece { map: Map::LINEAR, ..piece });
        }
        let at = self.sampler.at(x)?;
        self.lay(Piece { map: Map::LINEAR, ..piece.part(side, at) })?;
        self.lay(piece.part(side.opposite(), at))
    }

    /// Lays the half of a piece that still needs its old map, now that a new feature lies at the
    /// edge on `side`, and gives the rest.
    pub(super) fn release(&mut self, piece: Piece, side: Side) -> Result<Piece, Status> {
        let (near, far) = (piece.edge(side).x, piece.edge(side.opposite()).x);
        let scale = piece.map.scale_at(near);
        let halfway = near + side.inward() * scale.min(piece.width()) / 2.0;
        if piece.map.is_linear()
            || piece.map.scale_at(far) > scale / 4.0
            || !piece.contains(halfway)
        {
            return Ok(piece);
        }
        let halfway = self.sampler.at(halfway)?;
        self.lay(piece.part(side.opposite(), halfway))?;
        Ok(piece.part(side, halfway))
    }

    /// Covers a stretch with panels that span more octaves the farther they are from `from`.
    pub(super) fn lay_graded(&mut self, mut from: Edge, to: Edge, map: Map) -> Outcome {
        let mut span = FIRST_SPAN;
        loop {
            let octaves = exponent(map.scale_at(to.x)) - exponent(map.scale_at(from.x));
            if octaves.abs() <= span + span / 2 {
                break;
            }
            let x = map.anchor + libm::scalbn(from.x - map.anchor, span * octaves.signum());
            if !Piece::between(from, to, map).contains(x) {
                break;
            }
            let next = self.sampler.at(x)?.into();
            self.lay(Piece::between(from, next, map))?;
            (from, span) = (next, (3 * span).min(LONGEST_SPAN));
        }
        // The lowest rule never resolves the bend around a core.
        let lowest = if map.core > 0.0 { Level::Middle } else { Level::Low };
        self.lay_from(Piece::between(from, to, map), lowest)
    }

    /// Goes straight to panels that can resolve a wave heard at `x`, sparing the bisections.
    pub(super) fn divide_for_wave(&mut self, mut piece: Piece, x: f64, frequency: f64) -> Outcome {
        let parts = |piece: &Piece| {
            libm::ceil(capped_product(frequency, piece.width()) / RADIANS_PER_PANEL).min(MOST_PARTS)
        };
        if parts(&piece) <= 2.0 {
            return self.bisect(piece);
        }
        // Far along a curved piece the wave may have died away.
        let outer = if x > piece.map.anchor { Side::Right } else { Side::Left };
        let reach = piece.map.scale_at(x);
        if (piece.edge(outer).x - x).abs() / 2.0 > reach
            && piece.contains(x - outer.inward() * reach)
        {
            let at = self.sampler.at(x - outer.inward() * reach)?;
            self.lay(piece.part(outer, at))?;
            piece = piece.part(outer.opposite(), at);
        }
        for remaining in (2..=parts(&piece) as u32).rev() {
            let x = piece.left.x + piece.width() / f64::from(remaining);
            if piece.contains(x) {
                let at = self.sampler.at(x)?;
                self.lay(piece.part(Side::Left, at))?;
                piece = piece.part(Side::Right, at);
            }
        }
        self.lay(piece)
    }
}
