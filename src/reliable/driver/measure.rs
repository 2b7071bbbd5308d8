//! Samples a pending piece, and passes it through the estimate and classify stages.

use super::{Workspace, inexact};
use crate::Status;
use crate::reliable::classify::{self, Diagnosis, Situation};
use crate::reliable::estimate::aliasing::SampleTest;
use crate::reliable::estimate::gap::Gap;
use crate::reliable::estimate::{self, Decay, Estimate};
use crate::reliable::locate::noise::{self, Probe};
use crate::reliable::model::budget::Budget;
use crate::reliable::model::density::CELL_GAP;
use crate::reliable::model::float::{capped_ratio, larger, largest, product_fits};
use crate::reliable::model::frame::Frame;
use crate::reliable::model::integral::Integral;
use crate::reliable::model::interval::{Contrast, Interval, Review, Rule, Spot, State};
use crate::reliable::model::panel::Panel;
use crate::reliable::model::piece::{Access, Piece, Side};
use crate::reliable::model::sampler::{Sampler, UNUSABLE};
use crate::rules::chebyshev::Level;
use crate::simd::{self, Kernel, Lanes};

/// Noise may reach this many times what one probe shows.
const NOISE_MARGIN: f64 = 16.0;
/// The nodes near a panel's ends keep no step, so aliasing hides less than this many times the error.
const MOST_ALIASED: f64 = 16.0;

/// How far a panel's coefficients alone have taken it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reading {
    /// They settle it, with no closer diagnosis.
    Plain,
    Unclear,
    Unusable,
}

/// Turns a pending interval into a measured one.
pub(super) fn pending(work: &mut Workspace, interval: &mut Interval) -> Result<(), Status> {
    if interval.rule == Rule::Cell && !work.sampler.is_inexact && cell(work, interval)? {
        return Ok(());
    }
    work.panel.reset(work.with_inset(&interval.piece));
    let lowest = if let Rule::Panel(level) = interval.rule { level } else { Level::Low };
    let lowest = lowest.max(work.density.level_for(&interval.piece, &work.panel.frame));
    let mut estimate = Estimate::BLANK;
    let reading =
        raise(work.panel, work.sampler, &work.budget, Step::BeginAt(lowest), &mut estimate)?;
    conclude(work, reading, &estimate, interval)?;
    if matches!(interval.state, State::Smooth { .. } | State::Rounded) {
        work.spectrum.note_panel(work.panel, work.density.extent);
    }
    if work.sampler.is_inexact {
        inexact::inherit(work.panel, interval);
    }
    Ok(())
}

/// The first step in raising a panel's degree.
#[derive(Clone, Copy)]
pub(super) enum Step {
    /// Nothing is sampled yet, and no lower level than this is wanted.
    BeginAt(Level),
    Double,
}

/// Samples a panel for as long as its coefficients ask for a higher degree.
#[inline]
pub(super) fn raise(
    panel: &mut Panel,
    sampler: &mut Sampler,
    budget: &Budget,
    first: Step,
    estimate: &mut Estimate,
) -> Result<Reading, Status> {
    simd::run(Raising { panel, sampler, budget, first, estimate })
}

struct Raising<'a, 'f> {
    panel: &'a mut Panel,
    sampler: &'a mut Sampler<'f>,
    budget: &'a Budget,
    first: Step,
    estimate: &'a mut Estimate,
}

impl Kernel for Raising<'_, '_> {
    type Output = Result<Reading, Status>;

    // Spelling out the levels gives each its own unrolled code.
    #[inline(always)]
    fn run<V: Lanes>(mut self) -> Self::Output {
        let (is_new, level) = match self.first {
            Step::BeginAt(level) => (true, level),
            Step::Double => (false, self.panel.level.next().unwrap_or(Level::High)),
        };
        if level == Level::Low {
            let is_usable = self.panel.begin::<V>(Level::Low, self.sampler)?;
            if let Some(reading) = self.read::<V>(Level::Low, is_usable) {
                return Ok(reading);
            }
        }
        if is_new || level == Level::Middle {
            let is_usable = if is_new && level > Level::Low {
                self.panel.begin::<V>(Level::Middle, self.sampler)?
            } else {
                self.panel.double::<V>(Level::Middle, self.sampler)?
            };
            if (level < Level::High || !is_usable)
                && let Some(reading) = self.read::<V>(Level::Middle, is_usable)
            {
                return Ok(reading);
            }
        }
        let is_usable = self.panel.double::<V>(Level::High, self.sampler)?;
        Ok(self.read::<V>(Level::High, is_usable).unwrap_or(Reading::Unclear))
    }
}

impl Raising<'_, '_> {
    /// What the samples of a level say. `None` if the next level is wanted.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn read<V: Lanes>(&mut self, level: Level, is_usable: bool) -> Option<Reading> {
        if !is_usable {
            return Some(Reading::Unusable);
        }
        let estimate = Estimate::on::<V>(self.panel, level, &self.panel.g);
        let situation = situation(level, self.sampler, self.budget, &estimate);
        let is_settled = classify::is_settled(&estimate, &situation);
        if !is_settled
            && estimate.decay == Decay::Geometric
            && classify::is_worth_raising(level, &estimate, &situation)
        {
            return None;
        }
        *self.estimate = estimate;
        let is_plain = is_settled && classify::is_plain(self.panel, level, &estimate);
        Some(if is_plain { Reading::Plain } else { Reading::Unclear })
    }
}

#[inline(always)]
fn situation(level: Level, sampler: &Sampler, budget: &Budget, estimate: &Estimate) -> Situation {
    Situation {
        allowance: budget.allowance(&estimate.integral),
        may_raise_degree: level < Level::High && level.degree() <= sampler.remaining(),
        is_major: budget.is_major(&estimate.integral),
        is_table: false,
        known_roughness: 0.0,
    }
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
    let may_be_table = match interval.state {
        State::Irregular(_) => true,
        State::Rough(spot) => {
            spot.is_masked && work.panel.level > Level::Low || work.evidence.is_table
        }
        State::Smooth { .. } => work.evidence.is_table,
        _ => false,
    };
    if may_be_table && !work.sampler.is_inexact { check_aliasing(work, interval) } else { Ok(()) }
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
    let is_smooth = matches!(interval.state, State::Smooth { .. } | State::Rounded);
    if estimate.is_none() {
        interval.rule = Rule::None;
    } else if work.panel.is_flat() || (is_smooth && work.panel.is_nearly_flat()) {
        interval.review = Review::Scan;
    } else if !matches!(interval.state, State::Rough(spot) if spot.contrast >= Contrast::Lone) {
        for side in Side::BOTH {
            check_gap(work, side, probes[side as usize], interval)?;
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

/// Adds to an interval what may lie before its first node, if the edge's sample is no guide.
#[inline]
fn check_gap(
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
#[inline(never)]
fn check_aliasing(work: &mut Workspace, interval: &mut Interval) -> Result<(), Status> {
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

/// Measures one cell of a table, and tells whether five or nine samples settled it.
fn cell(work: &mut Workspace, interval: &mut Interval) -> Result<bool, Status> {
    let mut piece = Piece { inset: work.budget.inset, ..interval.piece.straightened() };
    if piece.left.access == Access::Noisy || piece.right.access == Access::Noisy {
        return Ok(false);
    }
    let ends @ [first, last] = Frame::new(&piece).ends;
    let half = (last - first) / 2.0;
    let node = |j: usize| match j {
        0..4 => (first + half * (1.0 + Level::Low.node(2 * j))).min(last),
        _ => (last - half * (1.0 - Level::Low.node(2 * j))).max(first),
    };
    let (mut five, mut four) = ([piece.left.f, 0.0, 0.0, 0.0, piece.right.f], [0.0; 4]);
    let is_known = |side| usize::from(piece.edge(side).access == Access::Known);
    let wanted = is_known(Side::Left)..5 - is_known(Side::Right);
    work.sampler.fill(&[0, 2, 4, 6, 8].map(node)[wanted.clone()], &mut five[wanted])?;
    let mut nine = [0.0; 9];
    for count in [5, 9] {
        if count == 9 {
            work.sampler.fill(&[1, 3, 5, 7].map(node), &mut four)?;
            nine = core::array::from_fn(|j| if j % 2 == 0 { five[j / 2] } else { four[j / 2] });
        }
        let f = if count == 5 { &five[..] } else { &nine[..] };
        let (_, highest) = largest(f);
        if highest == UNUSABLE || !product_fits(highest, piece.width()) {
            break;
        }
        let (mut integral, floor) = estimate::cell::estimate(f, ends);
        integral.value += (first - piece.left.x) * five[0] + (piece.right.x - last) * five[4];
        if integral.error <= floor.max(work.budget.allowance(&integral).cautious) {
            piece.left.record(five[0]);
            piece.right.record(five[4]);
            let state = if integral.error <= floor {
                State::Rounded
            } else {
                State::Smooth { pole_near: None }
            };
            let review = if f.iter().all(|&f| f == five[0]) { Review::Scan } else { Review::Due };
            *interval =
                Interval { piece, integral, state, rule: Rule::Cell, review, gap: CELL_GAP };
            return Ok(true);
        }
    }
    Ok(false)
}
