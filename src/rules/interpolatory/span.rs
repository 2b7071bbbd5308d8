//! The map from a rule's interval, [-1, 1], to the caller's.

use crate::Status;

/// Limits beyond this could overflow in their sum or difference.
const LARGEST_LIMIT: f64 = f64::MAX / 4.0;
/// Samples, and samples times the width, must stay below this. It leaves a factor of 2^24 for the
/// sums and safety factors of the error formulas.
const LARGEST_SAMPLE: f64 = f64::MAX / (1 << 24) as f64;

/// A finite interval with `a <= b`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    pub a: f64,
    pub b: f64,
}

impl Span {
    /// The interval between two limits, in either order.
    pub fn between(a: f64, b: f64) -> Result<Self, Status> {
        if !(is_within(a, LARGEST_LIMIT) && is_within(b, LARGEST_LIMIT)) {
            return Err(Status::InvalidLimits);
        }
        Ok(if a <= b { Self { a, b } } else { Self { a: b, b: a } })
    }

    pub fn width(self) -> f64 {
        self.b - self.a
    }

    pub fn radius(self) -> f64 {
        0.5 * self.width()
    }

    pub fn centre(self) -> f64 {
        self.a + self.radius()
    }

    /// The larger limit in magnitude, which sets the spacing of the doubles here.
    pub fn reach(self) -> f64 {
        self.a.abs().max(self.b.abs())
    }

    pub fn halves(self) -> [Self; 2] {
        [Self { b: self.centre(), ..self }, Self { a: self.centre(), ..self }]
    }

    /// The image of a node. The ends map exactly.
    #[inline]
    pub fn at(self, node: f64) -> f64 {
        match node {
            -1.0 => self.a,
            1.0 => self.b,
            _ => self.inside(self.centre() + self.radius() * node),
        }
    }

    /// Moves a point off an end that it was rounded to, where an open rule must not sample.
    #[inline]
    pub fn inside(self, x: f64) -> f64 {
        if x <= self.a {
            self.a.next_up().min(self.b)
        } else if x >= self.b {
            self.b.next_down().max(self.a)
        } else {
            x
        }
    }

    /// The largest sample on which no rule overflows here.
    pub fn ceiling(self) -> f64 {
        LARGEST_SAMPLE / self.width().max(1.0)
    }

    /// Whether all are finite and below the ceiling.
    pub fn admits(self, samples: &[f64]) -> bool {
        samples.iter().all(|&sample| is_within(sample, self.ceiling()))
    }
}

/// Whether `|x| <= bound`. Tests the bits: an ordered comparison with NaN would trap.
pub(crate) fn is_within(x: f64, bound: f64) -> bool {
    x.abs().to_bits() <= bound.to_bits()
}
