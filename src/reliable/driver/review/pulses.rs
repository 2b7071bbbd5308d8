//! Trains of pulses, of which those that were found tell how narrow the others may be.

use crate::reliable::model::float::{larger, power_of_two};
use crate::reliable::model::interval::{Interval, Rule, State};
use crate::reliable::model::piece::Piece;
use crate::reliable::model::range::Extent;

/// However narrow the pulses in a train, the search for more stops at this fraction of the extent.
const FINEST_GAP: f64 = 1.0 / 4096.0;

/// The widest gap in which no pulse like those in a sorted partition could hide. Infinite unless
/// there is a train of them.
pub(super) fn widest_gap(intervals: &[Interval], extent: Extent) -> f64 {
    /// A margin for pulses a little narrower than those seen.
    const MARGIN: f64 = 0.7;
    let jumps = intervals.windows(2).filter_map(|pair| jump(&pair[0], &pair[1]));
    let pulses = jumps.clone().zip(jumps.skip(1)).filter(|(one, next)| one.1 != next.1);
    let half_widths = pulses.map(|(one, next)| next.0 / 2.0 - one.0 / 2.0);
    let (count, narrowest) =
        half_widths.fold((0, f64::MAX / 2.0), |(count, least), half| (count + 1, half.min(least)));
    if count >= 2 {
        larger(2.0 * MARGIN * narrowest, extent.fraction(FINEST_GAP))
    } else {
        f64::INFINITY
    }
}

/// The place of a jump in the first of two neighbours or between them, and whether it rises.
fn jump(interval: &Interval, next: &Interval) -> Option<(f64, bool)> {
    /// Across a kink the integrand changes less than this fraction of what it does beside it.
    const ABRUPT: f64 = power_of_two(-8);
    let Piece { left, right, .. } = interval.piece;
    let from = if interval.state == State::Bracket { left.f } else { right.f };
    let is_measured = (interval.rule != Rule::None || interval.state == State::Bracket)
        && next.rule != Rule::None;
    if !is_measured {
        return None;
    }
    let (rise, beside) = (next.piece.left.f - from, next.piece.right.f - next.piece.left.f);
    (rise.abs() > ABRUPT * beside.abs() + 256.0 * f64::EPSILON * from.abs())
        .then_some((right.x, rise > 0.0))
}
