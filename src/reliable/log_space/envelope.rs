//! How high a logarithm may rise between two samples.
//!
//! Near a mode the logarithm is concave, so it lies below the secants on each side of a gap when
//! they are extended into it. A secant that the far sample refutes is dropped, as in the valley
//! between two modes. This is the envelope of W. Gilks and P. Wild, "Adaptive rejection sampling for
//! Gibbs sampling", Appl. Statist. 41 (1992).

use crate::reliable::model::float::{CEILING, capped_product, capped_ratio, larger};
use crate::reliable::model::sampler::Sample;

/// Stands for minus infinity, and for any point at which the logarithm is not known.
pub(super) const NOTHING: f64 = -CEILING;
/// A mode is resolved once it can rise no more than this above the samples.
pub(super) const SLACK: f64 = 1.0;
/// A sample above one side's secant may be on the flank of another mode. That mode is allowed to be
/// this many times as far above the samples as the sample is above the secant.
const TAKEOVER: f64 = 32.0;

/// The most that may lie between the middle two of four samples in order.
pub(super) fn highest([before, left, right, after]: [Sample; 4]) -> f64 {
    let ends = larger(left.f, right.f);
    let (at_right, at_left) = (secant(before, left, right.x), secant(after, right, left.x));
    if left.f == NOTHING || right.f == NOTHING {
        // A lone sample among zeros may be on a slope of any steepness.
        let is_lone = ends > NOTHING && at_right == NOTHING && at_left == NOTHING;
        return if is_lone { CEILING } else { larger(ends, larger(at_right, at_left)) };
    }
    let [over_right, over_left] = [at_right - right.f, at_left - left.f];
    let refuted_by = |secant: f64, over: f64| {
        if secant == NOTHING { 0.0 } else { capped_product(TAKEOVER, over) }
    };
    match (over_right >= -SLACK, over_left >= -SLACK) {
        (true, true) => {
            let [over_right, over_left] = [over_right, over_left].map(|over| larger(over, 0.0));
            larger(
                ends,
                left.f + capped_ratio(over_left, over_left + over_right) * (at_right - left.f),
            )
        }
        (true, false) => larger(at_right, ends + refuted_by(at_left, over_left)),
        (false, true) => larger(at_left, ends + refuted_by(at_right, over_right)),
        (false, false) => ends,
    }
}

/// The line through two samples, at `x` beyond the inner one. [`NOTHING`] if either is.
pub(super) fn secant(outer: Sample, inner: Sample, x: f64) -> f64 {
    let rise = inner.f - outer.f;
    let line =
        inner.f + capped_product(rise, capped_ratio(x - inner.x, inner.x - outer.x)).copysign(rise);
    if outer.f > NOTHING && inner.f > NOTHING { larger(line, NOTHING / 2.0) } else { NOTHING }
}
