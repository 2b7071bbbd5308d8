//! The slices along one axis that had landmarks, in order, and what they predict of the next.
//!
//! When there are too many, the one goes that its two neighbours predict best. So those stay that
//! lie where a feature begins, ends or turns.

use super::landmarks::{Landmark, Landmarks, MOST};
use crate::reliable::model::float::{capped_product, capped_ratio, half_distance, larger};

/// Enough for the ends of several regions, and the bends of a ridge between them.
const REMEMBERED: usize = 24;
/// Landmarks are not exact, so a curve is drawn through some that are at least this fraction as far
/// apart as it is to be followed.
const APART: f64 = 0.5;

#[derive(Clone, Copy, Default)]
pub(super) struct Neighbour {
    pub(super) x: f64,
    /// The integral of `|f|`.
    pub(super) magnitude: f64,
    pub(super) landmarks: Landmarks,
}

/// The landmarks that the slices on both sides lead one to expect.
#[derive(Default)]
pub(super) struct Prediction {
    all: [Landmark; 2 * MOST],
    count: usize,
}

#[derive(Default)]
pub(super) struct Neighbours {
    kept: [Neighbour; REMEMBERED + 1],
    count: usize,
}

impl Prediction {
    pub(super) fn as_slice(&self) -> &[Landmark] {
        &self.all[..self.count]
    }

    pub(super) fn add(&mut self, new: Landmark) {
        if self.count < self.all.len() && !self.as_slice().iter().any(|old| old.serves_for(&new)) {
            (self.all[self.count], self.count) = (new, self.count + 1);
        }
    }
}

impl Neighbour {
    fn distance(&self, x: f64) -> f64 {
        half_distance(self.x, x)
    }

    fn is_like(&self, other: &Self) -> bool {
        let kinds = |landmark: &Landmark| landmark.known;
        self.landmarks.as_slice().iter().map(kinds).eq(other.landmarks.as_slice().iter().map(kinds))
    }

    /// This one's landmarks, moved to `x` along the lines through those of a like one.
    fn extended(&self, other: &Self, x: f64) -> Landmarks {
        let [way, apart] = [x, other.x].map(|x| x / 2.0 - self.x / 2.0);
        let (mut landmarks, part) = (self.landmarks, capped_ratio(way, apart));
        for (mine, theirs) in landmarks.as_mut_slice().iter_mut().zip(other.landmarks.as_slice()) {
            for (mine, theirs) in mine.at.iter_mut().zip(theirs.at) {
                let shift = (theirs / 2.0 - *mine / 2.0) * way.signum() * apart.signum();
                *mine += capped_product(shift, 2.0 * part).copysign(shift);
            }
        }
        landmarks
    }
}

impl Neighbours {
    fn as_slice(&self) -> &[Neighbour] {
        &self.kept[..self.count]
    }

    pub(super) fn nearest(&self, x: f64) -> Option<&Neighbour> {
        self.as_slice()
            .iter()
            .reduce(|one, other| if other.distance(x) < one.distance(x) { other } else { one })
    }

    /// The middle one, which stands for them all.
    pub(super) fn middle(&self) -> Option<&Neighbour> {
        self.as_slice().get(self.count / 2)
    }

    /// The nearer side comes first.
    pub(super) fn predict(&self, x: f64) -> Prediction {
        let (below, above) =
            self.as_slice().split_at(self.as_slice().partition_point(|kept| kept.x < x));
        let mut sides = [
            from_one_side(below.iter().rev(), above.first(), x),
            from_one_side(above.iter(), below.last(), x),
        ];
        if self.nearest(x).is_some_and(|nearest| nearest.x >= x) {
            sides.reverse();
        }
        let mut prediction = Prediction::default();
        sides.iter().flat_map(Landmarks::as_slice).for_each(|&landmark| prediction.add(landmark));
        // The nearest slices may have missed one feature of several, or it may end before them.
        let most = sides[0].as_slice().len();
        let is_richer = |kept: &&Neighbour| kept.landmarks.as_slice().len() > most;
        for richer in [
            from_one_side(below.iter().rev().filter(is_richer), None, x),
            from_one_side(above.iter().filter(is_richer), None, x),
        ] {
            richer.as_slice().iter().for_each(|&landmark| prediction.add(landmark));
        }
        prediction
    }

    pub(super) fn remember(&mut self, new: Neighbour) {
        if new.landmarks.as_slice().is_empty() {
            return;
        }
        let at = self.as_slice().partition_point(|kept| kept.x < new.x);
        if at == self.count || self.kept[at].x != new.x {
            self.kept.copy_within(at..self.count, at + 1);
            self.count += 1;
        }
        self.kept[at] = new;
        if self.count > REMEMBERED {
            // The new one stays, since the next slice is likely to be beside it.
            let surprises = (1..REMEMBERED).filter(|&k| k != at).map(|k| (self.surprise(k), k));
            let (_, least) =
                surprises.fold((f64::INFINITY, at.clamp(1, REMEMBERED - 1)), |one, other| {
                    if other.0 < one.0 { other } else { one }
                });
            self.kept.copy_within(least + 1..self.count, least);
            self.count -= 1;
        }
    }

    /// How far a slice's landmarks lie from the lines between its neighbours', in their own reach.
    fn surprise(&self, k: usize) -> f64 {
        let [before, this, after] = [k - 1, k, k + 1].map(|k| &self.kept[k]);
        if !(this.is_like(before) && this.is_like(after)) {
            return f64::MAX;
        }
        let lines = before.extended(after, this.x);
        let pairs = this.landmarks.as_slice().iter().zip(lines.as_slice());
        let misses = pairs.map(|(own, line)| {
            capped_ratio(own.at[0] / 2.0 - line.at[0] / 2.0, own.reach.min(f64::MAX))
        });
        misses.fold(0.0, larger)
    }
}

/// The landmarks at `x` by a parabola or a line, from the slices on one side of it, nearest first.
/// `opposite` is the nearest on the other side.
fn from_one_side<'a>(
    mut side: impl Iterator<Item = &'a Neighbour>,
    opposite: Option<&'a Neighbour>,
    x: f64,
) -> Landmarks {
    let Some(nearest) = side.next() else { return Landmarks::default() };
    let (mut like, mut farthest) = (side.take_while(|other| other.is_like(nearest)), nearest);
    let mut next_apart = || {
        let from = farthest.x;
        like.find(|&other| {
            farthest = other;
            other.distance(from) >= APART * nearest.distance(x)
        })
    };
    let behind = [next_apart(), next_apart()];
    let mut others = opposite
        .filter(|other| other.is_like(nearest))
        .into_iter()
        .chain(behind.into_iter().flatten());
    let line = |other: &Neighbour| Neighbour { landmarks: nearest.extended(other, x), ..*other };
    match (others.next(), others.next()) {
        // Neville's formula.
        (Some(one), Some(other)) => line(one).extended(&line(other), x),
        (Some(one), None) => line(one).landmarks,
        _ if farthest.x != nearest.x => line(farthest).landmarks,
        _ => nearest.landmarks,
    }
}
