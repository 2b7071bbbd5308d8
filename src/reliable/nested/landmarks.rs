//! The places in a slice at which the next one might lose something: the tops of its narrow peaks,
//! and the centres of the stretches between its breaks. A disc's chord is such a stretch.

use super::MOST_DIMENSIONS;
use crate::adaptive::heap::sort_by_key;
use crate::reliable::model::float::{capped_ratio, half_distance, is_finite, larger, smaller};
use crate::reliable::model::interval::{Interval, Rule, State};
use crate::reliable::model::piece::{Map, Piece};
use core::iter::once;

/// Each costs a slice one more panel, so only the narrowest are kept.
pub(super) const MOST: usize = 4;
/// A feature above this fraction of the range shows in the first panel.
const NARROW: f64 = 1.0 / 16.0;
/// One panel from a peak's centre resolves this many cores of a Lorentzian, but not of a Gaussian.
const LONG_TAIL: f64 = 16.0;
/// A peak's centre is known to within this many cores.
const BLUR: f64 = 2.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Landmark {
    /// The coordinate along the slice, and then those of a landmark further in.
    pub(super) at: [f64; MOST_DIMENSIONS - 1],
    /// How many of those are known.
    pub(super) known: u8,
    pub(super) is_peak: bool,
    /// A point this near serves as well. It is infinite if only the inner coordinates matter.
    pub(super) reach: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Landmarks {
    all: [Landmark; MOST],
    count: usize,
}

impl Landmark {
    pub(super) fn new(x: f64, reach: f64, is_peak: bool) -> Self {
        Self { at: [x, 0.0, 0.0], known: 1, is_peak, reach }
    }

    pub(super) fn serves_for(&self, other: &Self) -> bool {
        half_distance(self.at[0], other.at[0]) <= self.reach.min(other.reach) / 2.0
    }

    /// The same place, with this one's inner coordinates taken from a landmark of the next axis.
    pub(super) fn above(self, inner: Self) -> Self {
        Self { at: [self.at[0], inner.at[0], inner.at[1]], known: inner.known + 1, ..self }
    }

    /// The landmark of the next axis, if one is known.
    pub(super) fn inner(self) -> Option<Self> {
        let (at, known) = ([self.at[1], self.at[2], 0.0], self.known - 1);
        (known > 0).then_some(Self { at, known, is_peak: false, reach: 0.0 })
    }
}

impl Landmarks {
    pub(super) fn as_slice(&self) -> &[Landmark] {
        &self.all[..self.count]
    }

    pub(super) fn as_mut_slice(&mut self) -> &mut [Landmark] {
        &mut self.all[..self.count]
    }

    pub(super) fn one(landmark: Landmark) -> Self {
        Self { all: [landmark; MOST], count: 1 }
    }

    /// Those of a sorted partition that was cut at the `expected` ones, in ascending order.
    pub(super) fn of(intervals: &[Interval], expected: &[Landmark]) -> Self {
        let mut landmarks = Self::default();
        if let [first, .., last] = intervals {
            let slice = Slice { intervals, lower: first.lower(), upper: last.upper() };
            let peaks = intervals.windows(2).filter_map(|pair| slice.peak(pair, expected));
            let crests = intervals.windows(3).filter_map(|three| slice.broken_peak(three));
            slice.stretches().chain(peaks).chain(crests).for_each(|new| landmarks.add(new));
            sort_by_key(landmarks.as_mut_slice(), |landmark| landmark.at[0]);
        }
        landmarks
    }

    fn add(&mut self, new: Landmark) {
        // An empty interval may be sorted after a tail, whose infinite edge then seems an inner one.
        if !is_finite(new.at[0]) || self.as_slice().iter().any(|old| old.serves_for(&new)) {
            return;
        }
        let widest = (0..MOST)
            .fold(0, |most, k| if self.all[k].reach > self.all[most].reach { k } else { most });
        if self.count < MOST {
            (self.all[self.count], self.count) = (new, self.count + 1);
        } else if new.reach < self.all[widest].reach {
            self.all[widest] = new;
        }
    }
}

/// A sorted partition, and its limits.
struct Slice<'a> {
    intervals: &'a [Interval],
    lower: f64,
    upper: f64,
}

impl Slice<'_> {
    /// Half the width below which a feature is narrow. In an infinite range, any is.
    fn narrow(&self) -> f64 {
        NARROW * (self.upper / 2.0 - self.lower / 2.0)
    }

    fn is_finite(&self) -> bool {
        is_finite(self.lower) && is_finite(self.upper)
    }

    /// Whether an interval holds an inner jump, kink or singularity.
    fn is_break(&self, interval: &Interval) -> bool {
        interval.rule == Rule::None
            && interval.state != State::Void
            && self.lower < interval.lower()
            && interval.upper() < self.upper
    }

    fn stretches(&self) -> impl Iterator<Item = Landmark> {
        let breaks = self.intervals.iter().filter(|interval| self.is_break(interval));
        let starts = once(self.lower).chain(breaks.clone().map(Interval::upper));
        starts.zip(breaks.map(Interval::lower).chain([self.upper])).filter_map(|(from, to)| {
            let half_width = to / 2.0 - from / 2.0;
            // A stretch that touches a limit shows there, but a narrow one may be about to leave it.
            let is_inside = from != self.lower && to != self.upper;
            let counts =
                half_width > 0.0 && (is_inside || (self.is_finite() && half_width < self.narrow()));
            counts.then(|| Landmark::new(from + half_width, half_width / 2.0, false))
        })
    }

    /// The edge between two panels, if it is the top or bottom of a narrow peak.
    fn peak(&self, pair: &[Interval], expected: &[Landmark]) -> Option<Landmark> {
        let (x, top) = (pair[0].upper(), pair[0].piece.right.f);
        let (before, after) = (pair[0].piece.left.f, pair[1].piece.right.f);
        if pair.iter().any(|interval| self.is_break(interval))
            || (smaller(before, after)..=larger(before, after)).contains(&top)
        {
            return None;
        }
        let is_around = |map: &Map| {
            map.core > 0.0
                && map.core / 2.0 < self.narrow()
                && half_distance(map.anchor, x) / BLUR < map.core
        };
        let reach = match self.intervals.iter().map(|interval| interval.piece.map).find(is_around) {
            Some(map) if self.has_long_tails(map) => return None,
            Some(map) => BLUR * map.core,
            // The panels beside a good hint may resolve its peak with no more ado.
            None => expected.iter().find(|hint| hint.is_peak && hint.at[0] == x)?.reach,
        };
        Some(Landmark::new(x, reach, true))
    }

    /// A peak with long tails shows from afar, and a cut beside it only gets in the way.
    fn has_long_tails(&self, map: Map) -> bool {
        let is_flank = |piece: &Piece| {
            piece.map == map && (piece.left.x == map.anchor || piece.right.x == map.anchor)
        };
        self.intervals.iter().any(|interval| {
            is_flank(&interval.piece) && interval.piece.width() / LONG_TAIL > map.core
        })
    }

    /// In an infinite range, a jump or kink that stands above both its neighbours is a peak too. The
    /// landmark lies one length of decay to its higher side.
    fn broken_peak(&self, three: &[Interval]) -> Option<Landmark> {
        if three[1].state != State::Bracket || self.is_finite() {
            return None;
        }
        let [before, bracket, after] = [0, 1, 2].map(|k| three[k].piece);
        let (left, right) = (bracket.left.f.abs(), bracket.right.f.abs());
        let (higher, top, direction) =
            if left > right { (&three[0], left, -1.0) } else { (&three[2], right, 1.0) };
        let is_cusp = higher.piece.map.core > 0.0 && higher.piece.map.core <= bracket.width();
        let reach = capped_ratio(higher.integral.magnitude, top);
        (top > larger(before.left.f.abs(), after.right.f.abs()) && !is_cusp)
            .then(|| Landmark::new(bracket.left.x + direction * reach, reach, true))
    }
}
