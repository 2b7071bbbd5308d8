//! One cell of a table, from five samples or nine.

use super::Workspace;
use crate::Status;
use crate::reliable::estimate;
use crate::reliable::model::density::CELL_GAP;
use crate::reliable::model::float::{largest, product_fits};
use crate::reliable::model::frame::Frame;
use crate::reliable::model::interval::{Interval, Review, Rule, State};
use crate::reliable::model::piece::{Access, Piece, Side};
use crate::reliable::model::sampler::UNUSABLE;
use crate::rules::chebyshev::Level;

/// Tells whether so few samples settled the interval. If not, it is left as it was.
pub(super) fn measure(work: &mut Workspace, interval: &mut Interval) -> Result<bool, Status> {
    let mut piece = Piece { inset: work.budget.inset, ..interval.piece.straightened() };
    if piece.noisy_ends() != [false; 2] {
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
