//! The driver, which passes intervals through the stages. An integral that one panel settles ends in
//! [`First`]; any other goes on to the loop in [`global`].

mod cell;
mod first;
mod global;
mod inexact;
mod measure;
mod raise;
mod refine;
mod review;
mod start;
mod table;
mod verify;
mod waves;

use super::locate::spectrum::Spectrum;
use super::locate::spot::Evidence;
use super::model::budget::Budget;
use super::model::density::Density;
use super::model::guide::Guide;
use super::model::panel::Panel;
use super::model::piece::Piece;
use super::model::range::Range;
use super::model::report::Progress;
use super::model::sampler::Sampler;
use crate::Tolerance;
use core::ops::ControlFlow;
pub(super) use first::First;
pub(super) use global::{STACK_INTERVALS, run};
pub(crate) use start::Start;

pub(super) type Monitor<'a> = &'a mut dyn FnMut(&Progress) -> ControlFlow<()>;

/// One integral over an ascending range.
pub(super) struct Job<'a, 'm> {
    pub(super) range: Range<'a>,
    pub(super) tolerance: Tolerance,
    /// The widest gap allowed between samples.
    pub(super) resolution: f64,
    pub(super) monitor: Option<Monitor<'m>>,
    pub(super) start: Start,
    pub(super) guide: Guide<'a>,
    /// Whether this is one window of a long wave, which is not summed by windows again.
    pub(super) is_window: bool,
}

/// What the steps of a refinement share.
struct Workspace<'a, 'f> {
    sampler: &'a mut Sampler<'f>,
    panel: &'a mut Panel,
    budget: Budget,
    density: Density,
    evidence: Evidence,
    table: table::Table,
    spectrum: Spectrum,
    /// Set by a finding that suggests a long wave.
    lead: waves::Lead,
    /// The residual of the interval being refined if that is irregular, and otherwise zero.
    known_roughness: f64,
    /// No edge is sampled more octaves inside than this.
    deepest_inset: u16,
}

impl Workspace<'_, '_> {
    fn with_inset(&self, piece: &Piece) -> Piece {
        piece.with_inset([self.budget.inset, self.deepest_inset])
    }
}
