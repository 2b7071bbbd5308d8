//! The polynomial behind a finished interval, for the calls that need more than its integral.

use super::estimate::at_exact_nodes;
use super::model::frame::Frame;
use super::model::interval::{Interval, Rule};
use super::model::panel::Panel;
use super::model::sampler::Sampler;
use crate::rules::chebyshev::{Level, Samples};

/// The integrand times the frame's stretch, at the nodes of a rule.
pub(super) struct Interpolant {
    pub(super) frame: Frame,
    pub(super) level: Level,
    pub(super) samples: Samples,
}

impl Interpolant {
    /// Samples the interval again. `None` if no polynomial stands for it, or none can be had now.
    pub(super) fn of(interval: &Interval, sampler: &mut Sampler) -> Option<Self> {
        let level = match interval.rule {
            Rule::None => return None,
            Rule::Cell => Level::Low,
            Rule::Panel(level) => level,
        };
        let mut panel = Panel::blank();
        panel.reset(interval.piece);
        let is_usable = panel.sample(level, sampler).ok()?;
        let mut interpolant =
            is_usable.then_some(Self { frame: panel.frame, level, samples: panel.g })?;
        at_exact_nodes(&panel, &mut interpolant.samples);
        Some(interpolant)
    }
}
