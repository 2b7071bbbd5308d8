//! Samples of the integrand, kept for the plots of `quadrel-audit`.

use crate::rules::real::Real;
use alloc::vec::Vec;

/// A few for each pixel of a plot's width.
const MOST_POINTS: usize = 4096;

/// The point and the value of every `stride`th sample.
pub(super) struct Sketch {
    pub points: Vec<[f64; 2]>,
    /// A power of two, or zero if nothing is to be kept.
    stride: usize,
    seen: usize,
}

impl Sketch {
    pub fn new(is_wanted: bool) -> Self {
        Self { points: Vec::new(), stride: is_wanted.into(), seen: 0 }
    }

    /// Notes a sample if memory allows, and gives its value back.
    #[inline]
    pub fn note<T: Real>(&mut self, x: T, f: T) -> T {
        if self.stride > 0 {
            if self.seen & (self.stride - 1) == 0 {
                self.keep([x.widen(), f.widen()]);
            }
            self.seen += 1;
        }
        f
    }

    fn keep(&mut self, point: [f64; 2]) {
        if self.points.len() == MOST_POINTS {
            (0..MOST_POINTS / 2).for_each(|k| self.points[k] = self.points[2 * k]);
            self.points.truncate(MOST_POINTS / 2);
            self.stride *= 2;
        }
        if self.points.try_reserve(1).is_ok() {
            self.points.push(point);
        }
    }
}
