//! The integral over one cell of a table, from five or nine samples.
//!
//! Between its knots a table is a line, a cubic or nearly one, and the top coefficients vanish.

use crate::reliable::model::float::{capped_product, capped_ratio, larger, ulp};
use crate::reliable::model::integral::Integral;
use crate::rules::chebyshev;

/// The error as a multiple of the top two coefficients. A step anywhere in the cell costs the rule
/// at most twice their sum.
const SAFETY: f64 = 4.0;

/// The integral over a cell whose samples `f` run from `ends[0]` to `ends[1]`, and the error that
/// rounding can explain. The samples times the width must not overflow.
pub(crate) fn estimate(f: &[f64], ends: [f64; 2]) -> (Integral, f64) {
    let half = (ends[1] - ends[0]) / 2.0;
    let [value, third, second, top] = chebyshev::short_rule(f);
    // Of nine samples, a third coefficient can be spared to guard against chance.
    let guard = if f.len() > 5 { third.abs() / 16.0 } else { 0.0 };
    let error = SAFETY * (second.abs() + top.abs() + guard);

    let extremes = |(least, most): (f64, f64), &f: &f64| (least.min(f), most.max(f));
    let (least, most) = f.iter().fold((f[0], f[0]), extremes);
    let size = larger(most, -least);
    let blur = capped_ratio(ulp(ends[0], ends[1]), half).min(1.0);
    let floor = SAFETY * (2.0 * f64::EPSILON * size + capped_product(most - least, blur));
    let magnitude = if least < 0.0 && most > 0.0 { larger(size, value.abs()) } else { value.abs() };
    (
        Integral { value: half * value, error: half * error, magnitude: half * magnitude },
        half * floor,
    )
}
