//! A few samples off a panel's nodes, where those alone could mislead: beside an edge whose own
//! sample says nothing, and between nodes that may keep step with a table's knots.

use super::Workspace;
use crate::Status;
use crate::reliable::estimate::aliasing::SampleTest;
use crate::reliable::estimate::gap::Gap;
use crate::reliable::locate::noise::Probe;
use crate::reliable::model::float::{capped_ratio, larger};
use crate::reliable::model::interval::{Contrast, Interval, Spot, State, UNEXPLAINED};
use crate::reliable::model::piece::Side;
use crate::reliable::model::sampler::UNUSABLE;
use crate::rules::chebyshev::Level;

/// Noise may reach this many times what one probe shows.
const NOISE_MARGIN: f64 = 16.0;
/// The nodes near a panel's ends keep no step, so aliasing hides less than this many times the error.
const MOST_ALIASED: f64 = 16.0;

/// Adds to an interval what may lie before its first node, if the edge's sample is no guide.
#[inline]
pub(super) fn gap(
    work: &mut Workspace,
    side: Side,
    probe: Option<Probe>,
    interval: &mut Interval,
) -> Result<(), Status> {
    let gap = Gap::vanishing(work.panel, side);
    if gap.is_none() && probe.is_none() {
        return Ok(());
    }
    let allowed = work.budget.allowance(&interval.integral).cautious;
    let error = match (gap, probe) {
        (_, Some(probe)) => {
            Gap::level(work.panel, side).error(probe.first, NOISE_MARGIN * probe.noise())
        }
        (Some(gap), None) => match gap.probe(allowed / 4.0) {
            (Some(x), hidden) if interval.piece.contains(x) => {
                let sample = work.sampler.at(x)?;
                hidden + if sample.f == UNUSABLE { 0.0 } else { gap.error(sample, 0.0) }
            }
            (Some(_), _) => 0.0,
            (None, hidden) => hidden,
        },
        (None, None) => 0.0,
    };
    let inflation = interval.inflation();
    if inflation * error <= interval.integral.error {
        return Ok(());
    }
    interval.integral.error += inflation * error;
    if interval.state == State::Rounded {
        interval.state = State::Smooth { pole_near: None };
    }
    if error > allowed {
        let (x, next) = [0, 1].map(|j| work.panel.x[work.panel.index_from(side, j)]).into();
        let neighbours = [x.min(next), x.max(next)];
        let (residual, contrast) = (capped_ratio(error, next - x), Contrast::Outlier);
        interval.state = State::Rough(Spot {
            x,
            neighbours,
            residual,
            contrast,
            is_masked: false,
            end: Some(side),
        });
    }
    Ok(())
}

/// Raises the error of what may be a table, if samples between the nodes call for it.
#[inline]
pub(super) fn aliasing(work: &mut Workspace, interval: &mut Interval) -> Result<(), Status> {
    let is_table = work.evidence.is_table;
    let may_be_table = match interval.state {
        State::Irregular(_) => true,
        State::Rough(spot) => {
            // A close look may yet dismiss the spot, and the panel's samples will be gone by then.
            let may_be_dismissed = || {
                let allowed = work.budget.allowance(&interval.integral).tolerated;
                spot.contrast < Contrast::Lone && interval.integral.error / UNEXPLAINED <= allowed
            };
            is_table || (work.panel.level > Level::Low && (spot.is_masked || may_be_dismissed()))
        }
        State::Smooth { .. } => is_table,
        _ => false,
    };
    if may_be_table && !work.sampler.is_inexact { test_samples(work, interval) } else { Ok(()) }
}

#[inline(never)]
fn test_samples(work: &mut Workspace, interval: &mut Interval) -> Result<(), Status> {
    let (error, allowance) =
        (interval.integral.error / interval.inflation(), work.budget.allowance(&interval.integral));
    let is_smooth = matches!(interval.state, State::Smooth { .. });
    if MOST_ALIASED * error < if is_smooth { allowance.cautious } else { allowance.tolerated } {
        return Ok(());
    }
    let test = SampleTest::new(work.panel);
    let (x, mut f) = (test.points(), [0.0; 3]);
    if x.iter().all(|&x| interval.piece.contains(x)) && work.sampler.fill(&x, &mut f)? {
        interval.integral.error = interval.inflation() * larger(error, test.error(x, f));
    }
    Ok(())
}
