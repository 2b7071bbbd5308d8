//! What the slices along one axis remember for those that come after.

use super::MOST_DIMENSIONS;
use super::landmarks::Landmarks;
use crate::reliable::model::float::{capped_product, capped_ratio};

/// About one for each node of the first panel. A new slice then replaces the nearest that is no
/// richer, so that those which crowd at an edge do not push out the rest.
const REMEMBERED: usize = 16;
/// A line through two slices' landmarks is followed this many times as far as they are apart.
const FARTHEST: f64 = 8.0;

#[derive(Clone, Copy, Default)]
pub(super) struct Neighbour {
    /// The outer coordinates, with zeros after them.
    at: [f64; MOST_DIMENSIONS - 1],
    magnitude: f64,
    landmarks: Landmarks,
}

#[derive(Default)]
pub(super) struct Neighbours {
    /// Those that had landmarks.
    kept: [Neighbour; REMEMBERED],
    count: usize,
    last: Neighbour,
    /// How many slices there have been.
    pub(super) seen: usize,
}

impl Neighbour {
    /// An eighth of the sum over the axes, which cannot overflow.
    fn distance(&self, outer: &[f64]) -> f64 {
        self.at.iter().zip(outer).map(|(one, other)| (one / 8.0 - other / 8.0).abs()).sum()
    }
}

impl Neighbours {
    /// The landmarks and the integral of `|f|` to expect at these outer coordinates.
    pub(super) fn predict(&self, outer: &[f64]) -> (Landmarks, f64) {
        let Some(at) = self.nearest(outer, |_| true) else {
            return (Landmarks::default(), self.last.magnitude);
        };
        let nearest = &self.kept[at];
        let is_last_nearer = self.last.distance(outer) < nearest.distance(outer);
        let magnitude = if is_last_nearer { self.last.magnitude } else { nearest.magnitude };

        // A ridge or a chord moves with the innermost of the outer variables.
        let (mut landmarks, axis) = (nearest.landmarks, outer.len() - 1);
        let is_in_line = |other: &Neighbour| {
            other.at[..axis] == nearest.at[..axis]
                && other.at[axis] != nearest.at[axis]
                && other.landmarks.count == landmarks.count
        };
        if let Some(other) = self.nearest(outer, is_in_line).map(|at| &self.kept[at]) {
            let [way, apart] =
                [outer[axis], other.at[axis]].map(|x| x / 2.0 - nearest.at[axis] / 2.0);
            let part = capped_ratio(way, apart);
            if part <= FARTHEST {
                for (x, theirs) in landmarks.points.iter_mut().zip(other.landmarks.as_slice()) {
                    let shift = (theirs / 2.0 - *x / 2.0) * way.signum() * apart.signum();
                    *x += capped_product(shift, 2.0 * part).copysign(shift);
                }
            }
        }
        // One of several features may end between here and there.
        let count = landmarks.count;
        if let Some(richer) = self.nearest(outer, |other| other.landmarks.count > count) {
            landmarks.merge(&self.kept[richer].landmarks);
        }
        (landmarks, magnitude)
    }

    pub(super) fn remember(&mut self, outer: &[f64], magnitude: f64, landmarks: Landmarks) {
        self.last = Neighbour { magnitude, landmarks, ..Neighbour::default() };
        self.last.at[..outer.len()].copy_from_slice(outer);
        self.seen += 1;
        if landmarks.count > 0 {
            let at = if self.count < REMEMBERED {
                self.count
            } else {
                self.nearest(outer, |other| other.landmarks.count <= landmarks.count)
                    .or(self.nearest(outer, |_| true))
                    .unwrap_or(0)
            };
            (self.kept[at], self.count) = (self.last, self.count.max(at + 1));
        }
    }

    fn nearest(&self, outer: &[f64], is_eligible: impl Fn(&Neighbour) -> bool) -> Option<usize> {
        let eligible = (0..self.count).filter(|&at| is_eligible(&self.kept[at]));
        let distances = eligible.map(|at| (self.kept[at].distance(outer), at));
        distances.reduce(|one, other| if other.0 < one.0 { other } else { one }).map(|(_, at)| at)
    }
}
