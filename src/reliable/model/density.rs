//! How densely a piece must be sampled, whatever its error.

use super::float::capped_ratio;
use super::frame::Frame;
use super::piece::Piece;
use super::range::Extent;
use crate::rules::chebyshev::Level;

/// The widest gap of the five-point rule, as a fraction of its cell.
pub(crate) const CELL_GAP: f32 = 0.354;
/// Half the logarithmic length of the first panel of a slow tail. The lowest rule would do for the
/// tail itself, but too coarsely to show the ripple of a resonance on it.
const LONG_TAIL: core::ops::Range<f64> = 2.0..8.0;
/// A piece that needs more panels than this is halved first. That ends as soon as the doubles run out.
const MOST_PARTS: f64 = 64.0;

#[derive(Clone, Copy)]
pub(crate) struct Density {
    pub(crate) extent: Extent,
    /// The widest gap allowed between samples within the extent.
    pub(crate) widest_gap: f64,
}

impl Density {
    fn applies_to(&self, piece: &Piece) -> bool {
        piece.width() > self.widest_gap && self.extent.holds(piece) && piece.is_divisible()
    }

    pub(crate) fn allows_cell(&self, piece: &Piece) -> bool {
        f64::from(CELL_GAP) * piece.width() <= self.widest_gap || !self.applies_to(piece)
    }

    /// Whether the highest rule is dense enough.
    #[inline]
    pub(crate) fn allows_panel(&self, piece: &Piece) -> bool {
        !self.applies_to(piece) || Frame::foreseen_gap(piece, Level::High) <= self.widest_gap
    }

    /// Into how many equal parts to divide a linear piece for which one panel is not enough.
    pub(crate) fn panels_for(&self, piece: &Piece) -> u32 {
        let ratio = capped_ratio(Frame::foreseen_gap(piece, Level::High), self.widest_gap);
        if (1.0..MOST_PARTS).contains(&ratio) { ratio as u32 + 1 } else { 2 }
    }

    /// The lowest level that is dense enough, or else the highest.
    #[inline]
    pub(crate) fn level_for(&self, piece: &Piece, frame: &Frame) -> Level {
        if !self.applies_to(piece) {
            let is_long = LONG_TAIL.contains(&frame.factor) && !self.extent.holds(piece);
            return if is_long { Level::Middle } else { Level::Low };
        }
        match frame.widest_gap(Level::High) {
            gap if gap <= self.widest_gap / 4.0 => Level::Low,
            gap if gap <= self.widest_gap / 2.0 => Level::Middle,
            _ => Level::High,
        }
    }
}
