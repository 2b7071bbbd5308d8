//! Where the classic routine sampled. It may have hit a feature that the check would miss, and a
//! right answer must not be reported for that.

use crate::rules::real::Real;

/// Enough that a narrow peak, which takes a fair share of the classic samples, gets several.
const MARKS: usize = 32;
/// A point crowds another within this fraction of its size: about half of a double's digits.
const CROWDING: f64 = 1.0 / (1 << 24) as f64;

/// A tail is sampled up to nine times as far out as its last break point, so each hint in one is
/// this many times nearer than the classic routine went.
const TAIL_ROOM: f64 = 16.0;

pub(super) struct Trail<T> {
    evaluations: usize,
    /// The point of every `stride`th evaluation. The stride is a power of two.
    marks: [T; MARKS],
    stride: usize,
    /// The bits of the largest finite `|f|`, which compare without a trap, and its point.
    summit: (u64, T),
    /// The bits of the largest `|x|`.
    farthest: u64,
}

impl<T: Real> Trail<T> {
    pub fn new() -> Self {
        Self {
            evaluations: 0,
            marks: [T::ZERO; MARKS],
            stride: 1,
            summit: (0, T::ZERO),
            farthest: 0,
        }
    }

    pub fn evaluations(&self) -> usize {
        self.evaluations
    }

    /// The largest `|x|`, out to which the integrand is known to work.
    pub fn farthest(&self) -> f64 {
        f64::from_bits(self.farthest)
    }

    /// Notes a sample, and gives its value back.
    pub fn note(&mut self, x: T, f: T) -> T {
        if self.evaluations == MARKS * self.stride {
            (0..MARKS / 2).for_each(|k| self.marks[k] = self.marks[2 * k]);
            self.stride *= 2;
        }
        if self.evaluations & (self.stride - 1) == 0 {
            self.marks[self.evaluations >> self.stride.ilog2()] = x;
        }
        self.evaluations += 1;
        self.farthest = self.farthest.max(x.widen().abs().to_bits());
        let size = f.widen().abs().to_bits();
        if self.summit.0 < size && size < f64::INFINITY.to_bits() {
            self.summit = (size, x);
        }
        f
    }

    /// Break points for a second check. None crowds a `known` point, where it would leave no room
    /// to extrapolate towards a singularity: a NaN, which lies in no range, takes its place.
    pub fn hints(&self, known: [f64; 3], has_tail: bool) -> [f64; MARKS + 1] {
        let marks = &self.marks[..self.evaluations.div_ceil(self.stride)];
        core::array::from_fn(|k| {
            let hint = marks.get(k).unwrap_or(&self.summit.1).widen();
            let is_crowding = known.iter().any(|x| (hint - x).abs() < CROWDING * hint.abs());
            let is_too_far =
                has_tail && k < marks.len() && hint.abs() > self.farthest() / TAIL_ROOM;
            if is_crowding || is_too_far { f64::NAN } else { hint }
        })
    }
}
