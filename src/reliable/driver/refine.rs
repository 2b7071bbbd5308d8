//! From an interval's state to the intervals that replace it, through the locate and subdivide
//! stages.

use super::waves::Lead;
use super::{Workspace, table};
use crate::Status;
use crate::reliable::locate::spot::Examination;
use crate::reliable::locate::{Finding, border, endpoint};
use crate::reliable::model::float::power_of_two;
use crate::reliable::model::interval::{Interval, Review, Rule, State};
use crate::reliable::model::piece::{Piece, Side};
use crate::reliable::subdivide::{PANEL, Subdivision};

/// A remainder needs no panel if it is below this fraction of the extent.
const SLIVER: f64 = power_of_two(-10);

/// Appends the intervals that replace `parent`, pending or finished. Inlined, its frame would stay on
/// the stack while they are sampled.
#[inline(never)]
pub(super) fn refine(
    work: &mut Workspace,
    layout: &mut Subdivision,
    parent: &Interval,
) -> Result<(), Status> {
    let (piece, is_tail) = (parent.piece, parent.piece.infinite_side().is_some());
    let finding = match (parent.state, parent.rule) {
        (State::Pending { .. }, rule) => return layout.cover(piece, rule),
        (State::Rough(spot), _) if is_tail => Finding::InTail(spot),
        (_, rule) if !is_tail && !piece.is_divisible() => {
            if rule == Rule::None && parent.review == Review::Failed {
                return layout.cover(piece, PANEL);
            }
            Finding::LastDoubles
        }
        (State::Remainder(side), _) => approach(work, &piece, side)?,
        (State::Rough(spot), _) => {
            let Workspace { sampler, panel, budget, evidence, .. } = work;
            match (Examination { sampler, panel, budget, evidence, interval: parent })
                .examine(spot)?
            {
                Finding::Singularity(x) if x == piece.left.x => approach(work, &piece, Side::Left)?,
                Finding::Singularity(x) if x == piece.right.x => {
                    approach(work, &piece, Side::Right)?
                }
                finding => finding,
            }
        }
        (State::Irregular(spot), _) => match table::refine(work, layout, parent, &spot)? {
            Some(finding) => finding,
            None => return Ok(()),
        },
        (State::NotFinite { usable, unusable }, _) => {
            let is_end =
                |&side: &Side| piece.edge(side).is_open() && piece.outermost(side) == unusable;
            match Side::BOTH.into_iter().find(is_end) {
                Some(side) => approach(work, &piece, side)?,
                None => border::locate(work.sampler, &piece, usable, unusable)?,
            }
        }
        (State::Smooth { pole_near: Some(sample) }, _) => Finding::Point(sample.into()),
        (_, Rule::Panel(level)) => match level.next() {
            Some(higher) => return layout.cover(piece, Rule::Panel(higher)),
            None => Finding::Nothing,
        },
        (_, Rule::Cell | Rule::None) => return layout.cover(piece, PANEL),
    };
    work.spectrum.note(&finding, parent);
    work.lead = Lead::of(&finding, parent, work);
    layout.apply(parent, &finding)
}

fn approach(work: &mut Workspace, piece: &Piece, side: Side) -> Result<Finding, Status> {
    let widest = work.density.extent.fraction(SLIVER).min(work.density.widest_gap);
    let piece = work.with_inset(piece);
    endpoint::approach(work.sampler, &work.budget, &piece, side, widest)
}
