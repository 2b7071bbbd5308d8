//! Knots that are evenly spaced in `x` or in `log x`, so that a few predict the rest.

use super::straddle::Knot;
use crate::reliable::model::float::{
    capped_product, capped_ratio, half_distance, ln, power_of_two,
};

/// A knot fits if it is within this many times its slack of a prediction,
const SLACKS: f64 = 8.0;
/// and within this fraction of a cell.
const CLOSE: f64 = 1.0 / 16.0;
/// Nothing is predicted more cells away than this.
const FARTHEST: f64 = power_of_two(24);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Spacing {
    Even,
    Geometric,
}

/// Two knots, `cells` apart. The longer this baseline, the farther its predictions hold.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Lattice {
    ends: [f64; 2],
    cells: f64,
    /// Unknown until a third knot has fitted.
    spacing: Option<Spacing>,
}

impl Lattice {
    /// The lattice through one more knot if that fits, and otherwise the one that it starts with
    /// the knot just before it.
    pub(super) fn with(&self, knot: &Knot, before: Option<f64>) -> Self {
        for spacing in [Spacing::Even, Spacing::Geometric] {
            let place = self.place(knot.x, spacing);
            let cells = libm::round(place);
            let miss = half_distance(self.knot(cells, spacing), knot.x);
            let reach = capped_ratio(cells, self.cells).max(1.0);
            // A lattice that has a knot where there is none is too fine.
            let is_next = before.is_none_or(|x| place - self.place(x, spacing) < 1.5);
            let fits = miss / reach <= SLACKS / 2.0 * knot.slack && (place - cells).abs() <= CLOSE;
            if fits && is_next && cells.abs() < FARTHEST && cells != 0.0 && cells != self.cells {
                let longer = Self { ends: [self.ends[0], knot.x], cells, ..*self };
                let best = if cells.abs() > self.cells.abs() { longer } else { *self };
                return Self { spacing: Some(spacing), ..best };
            }
        }
        before.map_or(Self::default(), |x| Self { ends: [x, knot.x], cells: 1.0, spacing: None })
    }

    /// The first knot that is clearly to the right of `x`.
    pub(super) fn after(&self, x: f64) -> Option<f64> {
        let spacing = self.spacing?;
        let cells = libm::floor(self.place(x, spacing) + CLOSE) + 1.0;
        (cells.abs() < FARTHEST).then_some(self.knot(cells, spacing))
    }

    /// How many cells `x` lies to the right of the first end, up to [`FARTHEST`].
    fn place(&self, x: f64, spacing: Spacing) -> f64 {
        let (part, whole) = (self.offset(x, spacing), self.offset(self.ends[1], spacing));
        let cells = (capped_ratio(part, whole).min(FARTHEST) * self.cells.abs()).min(FARTHEST);
        cells * part.signum() * whole.signum() * self.cells.signum()
    }

    fn knot(&self, cells: f64, spacing: Spacing) -> f64 {
        let (from, whole) = (self.ends[0], self.offset(self.ends[1], spacing));
        let part =
            capped_ratio(cells, self.cells).min(FARTHEST) * cells.signum() * self.cells.signum();
        let offset = capped_product(whole, part) * whole.signum() * part.signum();
        match spacing {
            Spacing::Even => 2.0 * (from / 2.0 + offset).clamp(f64::MIN / 2.0, f64::MAX / 2.0),
            Spacing::Geometric => {
                capped_product(from, libm::exp(offset.clamp(-600.0, 600.0))).copysign(from)
            }
        }
    }

    /// Half the distance from the first end, or the logarithm of the ratio to it.
    fn offset(&self, x: f64, spacing: Spacing) -> f64 {
        match spacing {
            Spacing::Even => x / 2.0 - self.ends[0] / 2.0,
            Spacing::Geometric => ln(capped_ratio(x, self.ends[0]).max(f64::MIN_POSITIVE)),
        }
    }
}
