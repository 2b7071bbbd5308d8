//! Lays panels around what a zoom finds inside a piece.

use super::{Outcome, Refiner};
use crate::reliable::float::capped_ratio;
use crate::reliable::interval::{Interval, Next, Spot};
use crate::reliable::piece::{Edge, Map, Piece, Side, WIDEST_CURVE};
use crate::reliable::sampler::{Sample, UNUSABLE};
use crate::reliable::search::zoom::{self, BreakKind, Feature};
use crate::rules::chebyshev::Level;

/// A bracket may take this fraction of an interval's error, since one more halving costs little.
const BRACKET_SHARE: f64 = 1.0 / 16.0;
/// Beside a peak, a piece shorter than this many cores needs no change of variable.
const FEWEST_CORES: f64 = 2.0;
/// A Gaussian's core is two standard deviations, so it has fallen by e^-32 at this many.
const LIVE_CORES: f64 = 4.0;
/// Over the next two cores a Lorentzian still falls by 1/30 of its height; this is far less.
const DIED_AWAY: f64 = 1.0 / 256.0;
/// If it changes there by this much of its height, the feature is one crest of a wave,
const UNDIMINISHED: f64 = 0.25;
/// whose core is this over its frequency.
const WAVE_CORE: f64 = 3.5;

impl Refiner<'_, '_, '_> {
    pub(super) fn zoom(&mut self, parent: &Interval, spot: &Spot) -> Outcome {
        let piece = parent.piece;
        // A survey may have probed nearer an edge than a zoom can.
        if !(piece.outermost(Side::Left)..=piece.outermost(Side::Right)).contains(&{ spot.x }) {
            return self.cut_at(piece, spot.x);
        }
        let allowed = BRACKET_SHARE * self.goal.for_part(parent.value, parent.magnitude);
        match zoom::locate(self.sampler, &piece, spot, allowed)? {
            // The curvature hid a faint feature, which a narrower panel will show better.
            Feature::Smooth { core, .. } if spot.faint && core > 4.0 * spot.gap() => {
                self.isolate(piece, spot)
            }
            Feature::Smooth { centre, core } => self.surround(piece, centre, core),
            Feature::Break { bracket, error, kind } => {
                let [left, right] = bracket.map(|sample| piece.snap(sample));
                let gap = Piece { left, right, map: Map::LINEAR };
                let value = (bracket[0].f + bracket[1].f) / 2.0 * gap.width();
                let bracket = Interval::bounded(gap, value, error, Next::Sample(Level::Low));
                self.push(Interval { is_jump: kind == BreakKind::Jump, ..bracket })?;
                for (side, edge) in [(Side::Left, left), (Side::Right, right)] {
                    let map = Map { anchor: edge.x, core: gap.width() / 2.0 };
                    let part = piece.part(side, edge);
                    if kind != BreakKind::Cusp {
                        self.lay(part)
                    } else {
                        self.flank(part, side.opposite(), map)
                    }?;
                }
                Ok(())
            }
            Feature::Singular(x) if piece.contains(x) => {
                Side::BOTH.into_iter().try_for_each(|side| {
                    self.march_within(piece.part(side, Edge::open(x)), side.opposite())
                })
            }
            Feature::Hole(x) if piece.contains(x) => self.cut(piece, Edge::open(x)),
            Feature::Singular(_) | Feature::Hole(_) => self.bisect(piece),
            Feature::AtEdge(side) => self.march_within(piece, side),
        }
    }

    pub(super) fn rebracket(&mut self, piece: Piece) -> Outcome {
        match zoom::measure_bracket(self.sampler, &piece)? {
            Some((value, error)) => {
                self.push(Interval::bounded(piece, value, error, Next::Sample(Level::Low)))
            }
            None => self.lay(piece),
        }
    }

    /// Gives the two gaps on each side of a spot a panel of their own.
    fn isolate(&mut self, mut piece: Piece, spot: &Spot) -> Outcome {
        let reach = (2.0 * spot.gap()).min(piece.width() / 4.0);
        for side in Side::BOTH {
            let x = spot.x - side.inward() * reach;
            if piece.contains(x) {
                let at = self.sampler.at(x)?;
                self.lay(piece.part(side, at))?;
                piece = piece.part(side.opposite(), at);
            }
        }
        self.lay(piece)
    }

    /// Covers a piece around a smooth feature, after a look at how that falls off on each side.
    fn surround(&mut self, piece: Piece, centre: Sample, core: f64) -> Outcome {
        let map = Map { anchor: centre.x, core };
        let parts = Side::BOTH.map(|side| piece.part(side, piece.snap(centre)));
        let mut feet = [None; 2];
        for side in Side::BOTH {
            if parts[side as usize].width() / LIVE_CORES / 2.0 <= core {
                continue;
            }
            let x = [1.0, 1.5].map(|k| centre.x - side.inward() * k * LIVE_CORES * core);
            let mut f = [0.0; 2];
            if self.sampler.fill(&x, &mut f)? == UNUSABLE {
                continue;
            }
            let (far_change, height) = ((f[1] - f[0]).abs(), (centre.f - f[0]).abs());
            if far_change > UNDIMINISHED * height {
                return self.divide_for_wave(piece, centre.x, capped_ratio(WAVE_CORE, core));
            }
            feet[side as usize] =
                (far_change < DIED_AWAY * height).then_some(Sample { x: x[0], f: f[0] });
        }
        for side in Side::BOTH {
            let (mut part, inner) = (parts[side as usize], side.opposite());
            // What dies away as a Gaussian or a front does is no better for a change of variable.
            if let Some(foot) = feet[side as usize].filter(|foot| part.contains(foot.x)) {
                self.lay_from(Piece { map: Map::LINEAR, ..part.part(inner, foot) }, Level::Middle)?;
                part = part.part(side, foot);
            }
            self.flank(part, inner, map)?;
        }
        Ok(())
    }

    /// Covers a piece beside a feature that lies at its edge on `side`.
    pub(super) fn flank(&mut self, piece: Piece, side: Side, map: Map) -> Outcome {
        if piece.width() / FEWEST_CORES <= map.core || piece.width() > WIDEST_CURVE {
            return self.lay(piece);
        }
        let piece = self.release(piece, side)?;
        self.lay_graded(piece.edge(side.opposite()), piece.edge(side), map)
    }
}
