//! Samples a panel, and doubles its degree for as long as its coefficients ask for that. It is one
//! vector kernel, in which most of the integrator's own time is spent.

use crate::Status;
use crate::reliable::classify::{self, Situation};
use crate::reliable::estimate::{Decay, Estimate};
use crate::reliable::model::budget::Budget;
use crate::reliable::model::panel::Panel;
use crate::reliable::model::sampler::Sampler;
use crate::rules::chebyshev::Level;
use crate::simd::{self, Kernel, Lanes};

/// How far a panel's coefficients alone have taken it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reading {
    /// They settle it, with no closer diagnosis.
    Plain,
    Unclear,
    Unusable,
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
            && (estimate.decay == Decay::Geometric || !estimate.may_be_blurred(self.panel))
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
pub(super) fn situation(
    level: Level,
    sampler: &Sampler,
    budget: &Budget,
    estimate: &Estimate,
) -> Situation {
    Situation {
        allowance: budget.allowance(&estimate.integral),
        may_raise_degree: level < Level::High && level.degree() <= sampler.remaining(),
        is_major: budget.is_major(&estimate.integral),
        is_table: false,
        known_roughness: 0.0,
    }
}
