//! Faint samples that stand far above those around them. However little they add to the sum,
//! each may be the foot of a feature that lies between the samples.

use crate::reliable::estimate::Estimate;
use crate::reliable::model::float::{larger, power_of_two, smaller};
use crate::reliable::model::interval::Spot;
use crate::reliable::model::panel::Panel;
use crate::reliable::model::piece::Side;
use crate::rules::chebyshev::MAX_NODES;
use crate::simd::{Steps, set_bits};

/// A sample this far above others on both sides of it belongs to a separate feature. The zeros of
/// an oscillation come that close to a node too seldom to matter.
const OUTLYING: f64 = power_of_two(20);
/// A sample that the rule has not resolved is at most this many times the error that it causes.
const UNRESOLVED: f64 = 16.0;

/// An outlier that the rule has not resolved, however small it is.
#[inline]
pub(super) fn in_panel(panel: &Panel, estimate: &Estimate) -> Option<Spot> {
    if is_possible(estimate) { search(panel, unresolved(estimate)) } else { None }
}

#[inline(always)]
pub(super) fn is_possible(estimate: &Estimate) -> bool {
    estimate.lowest * OUTLYING < unresolved(estimate)
}

#[inline(always)]
fn unresolved(estimate: &Estimate) -> f64 {
    smaller(estimate.highest, UNRESOLVED * estimate.integral.error)
}

fn search(panel: &Panel, unresolved: f64) -> Option<Spot> {
    let n = panel.level.degree();
    let is_eligible = |j: usize| {
        let side = if 2 * j < n { Side::Left } else { Side::Right };
        let share = panel.frame.factor * panel.g[j].abs();
        // Beside an edge only one side can be seen, and that must be a cliff.
        let beyond = |k: usize| panel.f[panel.index_from(side, k)].abs();
        let is_cliff = || panel.f[j].abs() / OUTLYING > larger(beyond(2), beyond(3));
        (f64::MIN_POSITIVE..=unresolved).contains(&share)
            && match j.min(n - j) {
                // What is largest at a shared edge is the foot of the neighbour's feature.
                0 => panel.piece.edge(side).is_open() && is_cliff(),
                1 => is_cliff(),
                _ => true,
            }
    };
    // Equal neighbours are the flat top of a pulse, under which nothing taller hides.
    let Steps { rises, falls } = Steps::of_sizes(panel.values());
    let last = (rises >> (n - 1) == 1).then_some(n);
    let tops = set_bits((rises << 1 | 1) & falls).chain(last).filter(|&j| is_eligible(j));
    tops.clone().next()?;

    // The sizes have a zero on each side, so that a bump may lie next to an edge.
    let mut sizes = [0.0; MAX_NODES + 2];
    sizes[1..].iter_mut().zip(panel.values()).for_each(|(size, f)| *size = f.abs());
    let j = highest_bump(&sizes[..n + 3], |at| tops.clone().any(|j| j + 1 == at))? - 1;
    // Among so many crests, one is no separate feature: it is a wave, or noise.
    let crests = sizes[..n + 3].windows(3).filter(|at| at[1] > at[0] && at[1] >= at[2]).count();
    if crests > 2 + n / 8 {
        return None;
    }
    let neighbours = [j.saturating_sub(1), (j + 1).min(n)].map(|j| panel.node(j).x);
    let end = [(0, Side::Left), (n, Side::Right)].into_iter().find(|end| end.0 == j);
    Some(Spot { end: end.map(|end| end.1), ..Spot::outlier(panel.node(j), neighbours) })
}

/// The highest eligible local maximum that stands [`OUTLYING`] above a valley on each side. A
/// valley is two values wide, since one alone may sit on a zero. The first and last value stand
/// for what lies beyond the others, and are a valley to a maximum within two places of them.
pub(crate) fn highest_bump(sizes: &[f64], is_eligible: impl Fn(usize) -> bool) -> Option<usize> {
    let last = sizes.len() - 1;
    let (mut best, mut valley) = (None::<usize>, f64::INFINITY);
    for j in 1..last {
        let size = sizes[j];
        if size >= larger(sizes[j - 1], sizes[j + 1]) && size > 0.0 {
            let low = size / OUTLYING;
            let is_low = |pair: &[f64]| low > larger(pair[0], pair[1]);
            if (low > valley || (j <= 2 && low > sizes[0]))
                && best.is_none_or(|best| size > sizes[best])
                && is_eligible(j)
                && ((j + 2 >= last && low > sizes[last]) || sizes[j..].windows(2).any(is_low))
            {
                best = Some(j);
            }
        }
        valley = smaller(valley, larger(sizes[j - 1], size));
    }
    best
}
