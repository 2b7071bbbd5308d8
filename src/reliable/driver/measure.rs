//! Samples a pending piece, and passes it through the estimate and classify stages.

use super::raise::{Reading, Step, raise, situation};
use super::{Workspace, cell, inexact, verify};
use crate::Status;
use crate::reliable::classify::{self, Diagnosis, Situation};
use crate::reliable::estimate::Estimate;
use crate::reliable::locate::noise::{self, Probe};
use crate::reliable::model::float::larger;
use crate::reliable::model::integral::Integral;
use crate::reliable::model::interval::{Contrast, Interval, Review, Rule, State};
use crate::reliable::model::panel::Panel;
use crate::reliable::model::piece::Side;
use crate::reliable::model::sampler::UNUSABLE;
use crate::rules::chebyshev::Level;

/// Turns a pending interval into a measured one.
pub(super) fn pending(work: &mut Workspace, interval: &mut Interval) -> Result<(), Status> {
    if interval.rule == Rule::Cell && !work.sampler.is_inexact && cell::measure(work, interval)? {
        return Ok(());
    }
    work.panel.reset(work.with_inset(&interval.piece));
    let lowest = if let Rule::Panel(level) = interval.rule { level } else { Level::Low };
    let lowest = lowest.max(work.density.level_for(&interval.piece, &work.panel.frame));
    let mut estimate = Estimate::BLANK;
    let reading =
        raise(work.panel, work.sampler, &work.budget, Step::BeginAt(lowest), &mut estimate)?;
    conclude(work, reading, &estimate, interval)?;
    if interval.is_smooth() {
        work.spectrum.note_panel(work.panel, interval.state == State::Rounded, work.density.extent);
    }
    if work.sampler.is_inexact {
        inexact::inherit(work.panel, interval);
    }
    Ok(())
}

/// Fills in the interval from the workspace's panel, which has been raised as far as `reading`.
#[inline]
pub(super) fn conclude(
    work: &mut Workspace,
    reading: Reading,
    estimate: &Estimate,
    interval: &mut Interval,
) -> Result<(), Status> {
    if reading == Reading::Plain {
        (interval.state, interval.integral) = classify::settled(estimate);
        describe(work.panel, interval);
    } else {
        read_closely(work, (reading == Reading::Unclear).then_some(*estimate), interval)?;
    }
    verify::aliasing(work, interval)
}

#[inline]
fn describe(panel: &Panel, interval: &mut Interval) {
    (interval.piece, interval.rule, interval.review) =
        (panel.piece, Rule::Panel(panel.level), Review::Due);
    interval.gap = (panel.frame.widest_gap(panel.level)
        / larger(panel.piece.width(), f64::MIN_POSITIVE)) as f32;
}

/// `estimate` is `None` if some sample is unusable.
#[inline(never)]
fn read_closely(
    work: &mut Workspace,
    mut estimate: Option<Estimate>,
    interval: &mut Interval,
) -> Result<(), Status> {
    // For each side, the probe that showed it to cancel.
    let mut probes = [None; 2];
    loop {
        (interval.state, interval.integral) =
            match estimate.as_ref().map(|estimate| diagnose(work, estimate)) {
                Some(Diagnosis::Final(state, integral)) => (state, integral),
                Some(Diagnosis::RaiseDegree) => {
                    let mut raised = Estimate::BLANK;
                    let reading =
                        raise(work.panel, work.sampler, &work.budget, Step::Double, &mut raised)?;
                    estimate = (reading != Reading::Unusable).then_some(raised);
                    continue;
                }
                None => (classify::not_finite(work.panel), Integral::ZERO),
            };
        let Some(side) = classify::stray_end(work.panel, &interval.state) else { break };
        let Some(probe) = cancellation(work, side, &interval.state)? else { break };
        probes[side as usize] = Some(probe);
        estimate = work.panel.drop_end(side).then(|| Estimate::of(work.panel));
    }

    describe(work.panel, interval);
    if estimate.is_none() {
        interval.rule = Rule::None;
    } else if work.panel.is_flat() || (interval.is_smooth() && work.panel.is_nearly_flat()) {
        interval.review = Review::Scan;
    } else if !matches!(interval.state, State::Rough(spot) if spot.contrast >= Contrast::Lone) {
        for side in Side::BOTH {
            verify::gap(work, side, probes[side as usize], interval)?;
        }
    }
    Ok(())
}

fn diagnose(work: &Workspace, estimate: &Estimate) -> Diagnosis {
    let situation = Situation {
        is_table: work.evidence.is_table,
        known_roughness: work.known_roughness,
        ..situation(work.panel.level, work.sampler, &work.budget, estimate)
    };
    if !classify::is_settled(estimate, &situation)
        && let Some(corrected) = estimate.with_exact_nodes(work.panel)
    {
        return classify::diagnose(work.panel, &corrected, &situation);
    }
    classify::diagnose(work.panel, estimate, &situation)
}

#[cold]
fn cancellation(work: &mut Workspace, side: Side, state: &State) -> Result<Option<Probe>, Status> {
    let stray = if let State::Rough(spot) = state { spot.residual } else { UNUSABLE };
    noise::cancellation(work.sampler, &work.panel.piece, side, stray)
}
