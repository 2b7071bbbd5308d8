//! Refines an interval that is irregular all over: by more panels, or knot by knot.
//!
//! Twice the panels take `sqrt(2)` off a random error, and far more once they resolve the cells.
//! When that is not enough, a cell costs five or nine samples if its knots can be predicted, and
//! about ten more if not.

use super::{Workspace, measure};
use crate::Status;
use crate::reliable::locate::knots::{Knots, Precision};
use crate::reliable::locate::{Finding, noise};
use crate::reliable::model::float::{capped_product, capped_ratio, larger, power_of_two, ulp};
use crate::reliable::model::interval::{Interval, Rule, Spot, State};
use crate::reliable::model::piece::{Edge, Piece, Side};
use crate::reliable::model::sampler::UNUSABLE;
use crate::reliable::subdivide::{PANEL, Subdivision};

/// More panels are the cheaper way while the error is within this factor of the tolerance, for a
/// histogram, a linear table, an Akima spline and a cubic one. The smoother gain more by a halving.
const WITHIN_REACH: [f64; 4] = [8.0, 8.0, 24.0, 128.0];
/// A piece whose own error is this many times the tolerance needs two halvings at least.
const FAR_OFF: f64 = 2.0;
/// A piece of more cells than this is halved first, since part of it may need no knots.
const MOST_CELLS: f64 = 256.0;
/// The fewest evaluations that a cell costs. With too many cells for that, a table is noise.
const LEAST_COST: f64 = 5.0;
/// Evaluations kept back from a sweep, for a panel over what it leaves.
const RESERVE: usize = 256;
/// A cell this many times narrower than those found is not predicted: a geometric lattice would
/// crowd towards zero without end.
const MOST_SHRINKAGE: f64 = 64.0;
/// A sweep ends after this many more cells have failed than have passed.
const MOST_FAILURES: i32 = 3;

/// What is known of the table.
#[derive(Default)]
pub(super) struct Table {
    knots: Knots,
    /// The width of the last piece that showed no knots, or zero.
    searched: f64,
}

/// The finding for an irregular interval, or `None` if its cells have been appended.
#[inline(never)]
pub(super) fn refine(
    work: &mut Workspace,
    layout: &mut Subdivision,
    parent: &Interval,
    spot: &Spot,
) -> Result<Option<Finding>, Status> {
    let (piece, shortfall) = (&parent.piece, work.budget.shortfall());
    let is_within_reach = |knots: &Knots| shortfall <= WITHIN_REACH[usize::from(knots.order())];
    let variance = work.budget.part_of_irregular(parent);
    let more_panels =
        Finding::Irregularity { is_far_off: libm::sqrt(variance) * shortfall > FAR_OFF };
    if is_within_reach(&work.table.knots) {
        return Ok(Some(more_panels));
    }
    if parent.is_loud(spot)
        && let Some(wave) = noise::wave(work.sampler, piece, spot)?
    {
        return Ok(Some(wave));
    }
    let allowed = work.budget.portion(parent, 1.0).allowance(&parent.integral).cautious;
    let precision = Precision {
        negligible: capped_ratio(allowed, piece.width()) / 2.0,
        roughness: 4.0 * spot.residual,
        inset: power_of_two(-i32::from(work.budget.inset)),
    };
    // This piece may have its part of the evaluations that are left. If it is curved, the cells may be
    // much wider far from the spot.
    let part = variance.max(work.density.extent.share(piece));
    let narrowest = capped_ratio(
        piece.width().min(piece.map.scale_at(spot.x)),
        part * work.sampler.remaining() as f64 / LEAST_COST,
    );

    if work.table.knots.mean_width <= narrowest {
        if noise::is_noise(work.sampler, piece, spot)? {
            return Ok(Some(Finding::Noise));
        }
        // Cells too fine for one search may show in a much narrower piece.
        if work.table.searched == 0.0 || piece.width() < work.table.searched / 16.0 {
            let knots = first_knots(work, piece, spot, precision)?;
            let searched = if knots.mean_width == 0.0 { piece.width() } else { 0.0 };
            work.table = Table { knots, searched };
            if searched == 0.0 && knots.mean_width <= narrowest {
                return Ok(Some(Finding::Noise));
            }
        }
    }
    let knots = &work.table.knots;
    let is_swept = knots.mean_width >= piece.width() / MOST_CELLS
        && !is_within_reach(knots)
        && sweep(work, layout, parent, precision)?;
    Ok((!is_swept).then_some(more_panels))
}

/// What four knots near a spot say about the rest.
fn first_knots(
    work: &mut Workspace,
    piece: &Piece,
    spot: &Spot,
    precision: Precision,
) -> Result<Knots, Status> {
    let (mut knots, to) = (Knots::default(), piece.outermost(Side::Right));
    let mut from = spot.neighbours[0].min(piece.left.x + piece.width() / 2.0);
    for found in 0..4 {
        let Some(x) = knots.find(work.sampler, [from, to], found > 0, precision)? else {
            // A narrow cell or two may be no more than one knot found again.
            let is_coarse = knots.mean_width > piece.width() / MOST_CELLS;
            return Ok(if is_coarse { knots } else { Knots::default() });
        };
        from = x;
    }
    Ok(knots)
}

/// Covers an interval cell by cell from the left for as long as that works, and the rest with a
/// panel. Tells whether it did so, which it does not if the first cell cannot be found.
fn sweep(
    work: &mut Workspace,
    layout: &mut Subdivision,
    parent: &Interval,
    precision: Precision,
) -> Result<bool, Status> {
    let (mut rest, mut count, mut failures) = (parent.piece, 0, 0);
    while failures < MOST_FAILURES
        && work.sampler.remaining() > RESERVE
        && layout.partition.room() > 1
    {
        let measure = |work: &mut Workspace, knot: f64| {
            let cell =
                if rest.contains(knot) { rest.part(Side::Left, Edge::open(knot)) } else { rest };
            measure_cell(work, parent, cell)
        };
        let mut cell = None;
        if let Some(knot) = work.table.knots.predict(rest.left.x)
            && knot - rest.left.x > work.table.knots.mean_width / MOST_SHRINKAGE
        {
            cell = measure(work, knot)?.filter(is_settled);
        }
        let stretch = [rest.left.x, rest.outermost(Side::Right)];
        if cell.is_none()
            && let Some(knot) =
                work.table.knots.find(work.sampler, stretch, count > 0, precision)?
        {
            cell = measure(work, knot)?;
            if let Some(found) = &cell
                && is_too_steep(work, found, &rest, precision)?
            {
                break;
            }
        }
        let Some(mut cell) = cell else { break };
        if let Some(before) = layout.partition.intervals().last().filter(|_| count > 0) {
            allow_for_jump(before, &mut cell);
        }
        layout.partition.push(cell)?;
        if cell.upper() == rest.right.x {
            return Ok(true);
        }
        rest = rest.part(Side::Right, Edge::open(cell.upper()));
        (count, failures) =
            (count + 1, if is_settled(&cell) { (failures - 1).max(0) } else { failures + 1 });
    }
    if count > 0 {
        let is_one_cell = rest.width() / 2.0 <= work.table.knots.mean_width;
        layout.cover(rest, if is_one_cell { Rule::Cell } else { PANEL })?;
    }
    Ok(count > 0)
}

/// The interval for one cell, unless it is too wide for one panel or too narrow for any.
fn measure_cell(
    work: &mut Workspace,
    parent: &Interval,
    cell: Piece,
) -> Result<Option<Interval>, Status> {
    let (cell, budget) = (cell.straightened(), work.budget);
    if !(cell.has_room() && work.density.allows_panel(&cell)) {
        return Ok(None);
    }
    let rule = if work.density.allows_cell(&cell) { Rule::Cell } else { PANEL };
    let mut interval = Interval::pending(cell, rule);
    work.budget = budget.portion(parent, capped_ratio(cell.width(), parent.piece.width()));
    let outcome = measure::pending(work, &mut interval);
    work.budget = budget;
    work.budget.count_in(&interval.integral);
    outcome.map(|()| Some(interval))
}

/// Whether a cell ends in a jump so high that its place matters to the last digits. That needs a
/// bracket, whose error is counted.
fn is_too_steep(
    work: &mut Workspace,
    cell: &Interval,
    rest: &Piece,
    precision: Precision,
) -> Result<bool, Status> {
    let last = cell.piece.outermost(Side::Right);
    let sliver = 2.0 * larger(cell.upper() - last, ulp(last, 0.0));
    if rest.right.x - cell.upper() <= sliver {
        return Ok(false);
    }
    let beyond = work.sampler.at(last + sliver)?;
    let allowed = capped_product(precision.negligible, rest.width());
    Ok(beyond.f != UNUSABLE && capped_product(beyond.f - cell.piece.right.f, sliver) > allowed)
}

fn is_settled(cell: &Interval) -> bool {
    matches!(cell.state, State::Smooth { pole_near: None } | State::Rounded)
}

/// A jump may lie anywhere between a cell's first sample and the last of the cell before it.
fn allow_for_jump(before: &Interval, cell: &mut Interval) {
    if is_settled(before) && is_settled(cell) {
        let sliver = cell.piece.outermost(Side::Left) - cell.lower();
        let error = capped_product(cell.piece.left.f - before.piece.right.f, sliver);
        if error > cell.integral.error {
            (cell.integral.error, cell.state) = (error, State::Smooth { pole_near: None });
        }
    }
}
