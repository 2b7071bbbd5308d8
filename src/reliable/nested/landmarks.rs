//! The places in a slice at which the next one might lose something: the tops of its narrow peaks,
//! and the centres of the stretches between its breaks. A disc's chord is such a stretch.

use super::MOST_DIMENSIONS;
use crate::adaptive::heap::sort_by_key;
use crate::reliable::model::float::{capped_ratio, larger};
use crate::reliable::model::interval::{Interval, Rule, State};
use crate::reliable::model::piece::{Map, Piece};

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
        (self.at[0] / 2.0 - other.at[0] / 2.0).abs() <= self.reach.min(other.reach) / 2.0
    }

    /// The same place, with this one's inner coordinates taken from a landmark of the next axis.
    pub(super) fn above(self, inner: Self) -> Self {
        Self { at: [self.at[0], inner.at[0], inner.at[1]], known: inner.known + 1, ..self }
    }

    /// The landmark of the next axis, if one is known. `reach` is of no use there.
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
        let [first, .., last] = intervals else { return landmarks };
        let (lower, upper) = (first.lower(), last.upper());
        let narrow = NARROW * (upper / 2.0 - lower / 2.0);
        let is_break = |interval: &&Interval| {
            interval.rule == Rule::None
                && interval.state != State::Void
                && lower < interval.lower()
                && interval.upper() < upper
        };
        let breaks = intervals.iter().filter(is_break);

        let starts = [lower].into_iter().chain(breaks.clone().map(Interval::upper));
        for (from, to) in starts.zip(breaks.clone().map(Interval::lower).chain([upper])) {
            let half_width = to / 2.0 - from / 2.0;
            // A stretch that touches a limit shows there, but a narrow one may be about to leave it.
            let is_inside = from != lower && to != upper;
            if half_width > 0.0 && (is_inside || (half_width < narrow && narrow < f64::INFINITY)) {
                landmarks.add(Landmark::new(from + half_width, half_width / 2.0, false));
            }
        }

        for pair in intervals.windows(2).filter(|pair| !is_break(&&pair[0]) && !is_break(&&pair[1]))
        {
            let (x, [before, top, after]) = (
                pair[0].upper(),
                [pair[0].piece.left.f, pair[0].piece.right.f, pair[1].piece.right.f],
            );
            let is_around = |map: &Map| {
                map.core > 0.0
                    && map.core / 2.0 < narrow
                    && (map.anchor / 2.0 - x / 2.0).abs() / BLUR < map.core
            };
            if top <= larger(before, after) && -top <= larger(-before, -after) {
                continue;
            }
            match intervals.iter().map(|interval| interval.piece.map).find(is_around) {
                Some(map) if has_long_tails(intervals, map) => {}
                Some(map) => landmarks.add(Landmark::new(x, BLUR * map.core, true)),
                // The panels beside a good hint may resolve its peak with no more ado.
                None => {
                    let hint = expected.iter().find(|hint| hint.is_peak && hint.at[0] == x);
                    hint.into_iter()
                        .for_each(|hint| landmarks.add(Landmark::new(x, hint.reach, true)));
                }
            }
        }
        // In an infinite range, a jump or kink that stands above both its neighbours is a peak too.
        for three in intervals
            .windows(3)
            .filter(|three| three[1].state == State::Bracket && narrow == f64::INFINITY)
        {
            let [before, bracket, after] = [0, 1, 2].map(|k| three[k].piece);
            let (left, right) = (bracket.left.f.abs(), bracket.right.f.abs());
            let (live, top, direction) =
                if left > right { (&three[0], left, -1.0) } else { (&three[2], right, 1.0) };
            let is_cusp = live.piece.map.core > 0.0 && live.piece.map.core <= bracket.width();
            if top > larger(before.left.f.abs(), after.right.f.abs()) && !is_cusp {
                let reach = capped_ratio(live.integral.magnitude, top);
                landmarks.add(Landmark::new(bracket.left.x + direction * reach, reach, true));
            }
        }
        sort_by_key(landmarks.as_mut_slice(), |landmark| landmark.at[0]);
        landmarks
    }

    fn add(&mut self, new: Landmark) {
        if self.as_slice().iter().any(|old| old.serves_for(&new)) {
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

/// A peak with long tails shows from afar, and a cut beside it only gets in the way.
fn has_long_tails(intervals: &[Interval], map: Map) -> bool {
    let is_flank = |piece: &Piece| {
        piece.map == map && (piece.left.x == map.anchor || piece.right.x == map.anchor)
    };
    intervals
        .iter()
        .any(|interval| is_flank(&interval.piece) && interval.piece.width() / LONG_TAIL > map.core)
}
