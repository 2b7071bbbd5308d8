//! The places in a slice at which the next one might lose something: the centres of its narrow
//! peaks, and of the stretches between its breaks. Towards a disc's rim, the chord is such a stretch.

use crate::reliable::model::interval::{Interval, Rule, State};
use crate::reliable::model::piece::{Map, Piece};

/// Each costs a slice one more panel, so only the narrowest are kept.
const MOST: usize = 6;
/// A peak whose core is above this fraction of the range shows in the first panel.
const NARROW: f64 = 1.0 / 16.0;
/// One panel from a peak's centre resolves this many cores of a Lorentzian, but not of a Gaussian.
const LONG_TAIL: f64 = 16.0;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Landmarks {
    pub(super) points: [f64; MOST],
    /// Half the width of each feature.
    widths: [f64; MOST],
    pub(super) count: usize,
}

impl Landmarks {
    pub(super) fn as_slice(&self) -> &[f64] {
        &self.points[..self.count]
    }

    pub(super) fn one(x: f64) -> Self {
        Self { points: [x; MOST], widths: [0.0; MOST], count: 1 }
    }

    /// Those of a sorted partition.
    pub(super) fn of(intervals: &[Interval]) -> Self {
        let [first, .., last] = intervals else { return Self::default() };
        let (lower, upper) = (first.lower(), last.upper());
        let is_break = |interval: &&Interval| {
            interval.rule == Rule::None
                && interval.state != State::Void
                && lower < interval.lower()
                && interval.upper() < upper
        };
        let breaks = intervals.iter().filter(is_break);
        let stretches = breaks.clone().zip(breaks.clone().skip(1)).map(|(one, next)| {
            let half_width = next.lower() / 2.0 - one.upper() / 2.0;
            (one.upper() + half_width, half_width)
        });
        // A peak with long tails shows from afar, and a cut beside it only gets in the way.
        let has_long_tails = |map: Map| {
            let is_flank = |piece: &Piece| {
                piece.map == map && (piece.left.x == map.anchor || piece.right.x == map.anchor)
            };
            intervals.iter().any(|interval| {
                is_flank(&interval.piece) && interval.piece.width() / LONG_TAIL > map.core
            })
        };
        // The panels beside a cusp have a core too.
        let is_peak = |&map: &Map| {
            let Map { anchor, core } = map;
            core / 2.0 < NARROW * (upper / 2.0 - lower / 2.0)
                && core > 0.0
                && lower < anchor
                && anchor < upper
                && !has_long_tails(map)
                && !breaks.clone().any(|at| (at.lower()..=at.upper()).contains(&anchor))
        };
        let peaks = intervals.iter().map(|interval| interval.piece.map).filter(is_peak);

        let mut landmarks = Self::default();
        for (x, width) in stretches.chain(peaks.map(|map| (map.anchor, map.core))) {
            landmarks.add(x, width);
        }
        landmarks
    }

    /// Takes in those of another slice that are not among these.
    pub(super) fn merge(&mut self, other: &Self) {
        (0..other.count).for_each(|k| self.add(other.points[k], other.widths[k]));
    }

    fn add(&mut self, x: f64, width: f64) {
        let is_known =
            |k: usize| (self.points[k] / 2.0 - x / 2.0).abs() <= width.min(self.widths[k]) / 2.0;
        if width == 0.0 || (0..self.count).any(is_known) {
            return;
        }
        let widest =
            (0..MOST).fold(0, |most, k| if self.widths[k] > self.widths[most] { k } else { most });
        let at = if self.count < MOST { self.count } else { widest };
        if at == self.count || width < self.widths[at] {
            (self.points[at], self.widths[at], self.count) = (x, width, self.count.max(at + 1));
        }
    }
}
