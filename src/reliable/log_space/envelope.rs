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

/// The most that may lie between the middle two of four samples in order.
pub(super) fn highest([before, left, right, after]: [Sample; 4]) -> f64 {
    let ends = larger(left.f, right.f);
    match (reach(before, left, right), reach(after, right, left)) {
        (Some(from_left), Some(from_right)) => {
            let [over_right, over_left] =
                [from_left - right.f, from_right - left.f].map(|over| larger(over, 0.0));
            let crossing = capped_ratio(over_left, over_left + over_right);
            larger(ends, left.f + crossing * (from_left - left.f))
        }
        (Some(only), None) | (None, Some(only)) => larger(ends, only),
        // A lone sample among zeros may be on a slope of any steepness.
        (None, None) if ends > NOTHING && is_lone([before, left, right, after]) => CEILING,
        (None, None) => ends,
    }
}

fn is_lone([before, left, right, after]: [Sample; 4]) -> bool {
    (before.f == NOTHING && right.f == NOTHING) || (left.f == NOTHING && after.f == NOTHING)
}

/// The secant through two samples at a third, unless that one refutes it.
fn reach(outer: Sample, inner: Sample, far: Sample) -> Option<f64> {
    let rise = inner.f - outer.f;
    let reach = inner.f
        + capped_product(rise, capped_ratio(far.x - inner.x, inner.x - outer.x)).copysign(rise);
    (outer.f > NOTHING && inner.f > NOTHING && (far.f == NOTHING || far.f <= reach + SLACK))
        .then_some(reach)
}
