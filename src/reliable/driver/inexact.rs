//! What the driver does besides for an inexact integrand, whose values are integrals with errors of
//! their own: the slices of a multiple integral.

use crate::Status;
use crate::reliable::model::float::{capped_product, larger, power_of_two, smaller};
use crate::reliable::model::interval::{Interval, Rule, State, UNEXPLAINED};
use crate::reliable::model::panel::Panel;
use crate::reliable::model::piece::{Access, Side};
use crate::reliable::model::range::Extent;
use crate::reliable::model::sampler::{Sample, Sampler, UNUSABLE};
use crate::rules::chebyshev::Level;

/// Two values of one slice contradict each other if they differ by this fraction, beyond their error.
const CONTRADICTION: f64 = power_of_two(-16);
/// Enough for a dozen clean borders. Where slices begin to diverge, they fail erratically.
const MOST_FAILED_SLICES: usize = 512;

/// Adds the errors of the samples themselves. They come after the diagnosis, which they would blur.
#[cold]
pub(super) fn inherit(panel: &Panel, interval: &mut Interval) {
    let (own, inherited) = (interval.integral.error, panel.inherited.error);
    match interval.state {
        State::Rough(_) => interval.integral.error += UNEXPLAINED * inherited,
        State::Smooth { .. } | State::Irregular(_) | State::Rounded => {
            interval.integral.error += inherited;
            // If the samples' own errors dominate, the panel is to be sampled again more accurately,
            // unless they cannot improve.
            if inherited > own {
                interval.state = if panel.inherited.is_stuck(panel.level) {
                    State::Stuck { reason: Status::Roundoff, x: panel.x[panel.level.degree() / 2] }
                } else {
                    State::Smooth { pole_near: None }
                };
            }
        }
        _ => {}
    }
}

/// Gives up if slices fail in so many places that finding each border would take the whole budget.
#[inline]
pub(super) fn check_border(sampler: &Sampler, worst: &Interval) -> Result<(), Status> {
    let is_ragged = sampler.is_inexact && sampler.skipped > MOST_FAILED_SLICES;
    match worst.state {
        State::NotFinite { .. } if is_ragged => Err(Status::NotFinite),
        _ => Ok(()),
    }
}

/// Samples the edges of a sorted partition again, for an integrand that learns as it goes. Reopens
/// the intervals that it now contradicts by more than `allowed`, and tells whether there were any.
#[cold]
pub(super) fn recheck(
    sampler: &mut Sampler,
    intervals: &mut [Interval],
    extent: Extent,
    allowed: f64,
) -> Result<bool, Status> {
    let (mut found, mut last) = (false, (Sample { x: f64::INFINITY, f: 0.0 }, 0.0));
    for interval in intervals {
        let (piece, state) = (interval.piece, interval.state);
        let is_panel = interval.rule != Rule::None;
        if !(is_panel || matches!(state, State::Bracket | State::Remainder(_))) {
            continue;
        }
        for side in Side::BOTH {
            let edge = piece.edge(side);
            if edge.access != Access::Known && !(is_panel && edge.access == Access::Open) {
                continue;
            }
            let x = if edge.is_open() { piece.outermost(side) } else { edge.x };
            if x != last.0.x {
                last = (sampler.at(x)?, sampler.last_error().size);
            }
            let (Sample { f, .. }, error) = last;
            let change = if f == UNUSABLE || edge.f == UNUSABLE { 0.0 } else { (f - edge.f).abs() };
            // What was lost may go on for as far as the interval, or in a tail as far again.
            let reach = smaller(piece.width(), larger(extent.fraction(0.5), x.abs()));
            if change > CONTRADICTION * larger(f.abs(), edge.f.abs()) + error
                && capped_product(change, reach) > allowed
            {
                found = true;
                *interval = match state {
                    State::Remainder(end) => Interval::remainder(piece, end),
                    _ => Interval::pending(piece, Rule::Panel(Level::Low)),
                };
            }
        }
    }
    Ok(found)
}
