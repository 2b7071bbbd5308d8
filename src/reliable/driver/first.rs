//! The first panel, over the whole range. An integral that it settles never builds a partition.

use super::raise::{Reading, Step, raise};
use crate::reliable::estimate::Estimate;
use crate::reliable::model::budget::{Budget, Totals};
use crate::reliable::model::panel::Panel;
use crate::reliable::model::piece::Piece;
use crate::reliable::model::report::Report;
use crate::reliable::model::sampler::Sampler;
use crate::reliable::{accept, classify};
use crate::rules::chebyshev::Level;
use crate::{Status, Tolerance};

/// The panel that every step of an integration works in, and what it has shown so far.
pub(crate) struct First {
    pub(super) panel: Panel,
    /// `None` unless the whole range has been tried.
    pub(super) reading: Option<Result<Reading, Status>>,
    pub(super) estimate: Estimate,
}

impl First {
    #[inline(always)]
    pub(crate) fn untried() -> Self {
        Self { panel: Panel::blank(), reading: None, estimate: Estimate::BLANK }
    }

    /// The report, if one panel settles the piece.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn attempt(
        &mut self,
        piece: Piece,
        tolerance: Tolerance,
        sampler: &mut Sampler,
    ) -> Option<Report> {
        let Self { panel, estimate, .. } = self;
        let budget = Budget::whole(tolerance, piece.width() / 2.0);
        panel.reset(piece.with_inset([budget.inset, u16::MAX]));
        let reading = raise(panel, sampler, &budget, Step::BeginAt(Level::Low), estimate);
        self.reading = Some(reading);
        if reading != Ok(Reading::Plain) {
            return None;
        }
        let integral = Totals::alone(classify::settled(estimate).1);
        let widest_gap = panel.frame.widest_gap(panel.level);
        accept::one_panel(integral, tolerance).map(|report| Report {
            evaluations: sampler.evaluations,
            widest_gap,
            ..report
        })
    }
}
