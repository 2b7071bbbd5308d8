//! Looks between a panel's edge and its first node, where the integrand vanishes at the edge.
//!
//! Elsewhere the edge's own sample betrays a jump or kink in that gap. Times a factor such as
//! `x^2` it is zero whatever lies there.

use super::Panel;
use crate::Status;
use crate::reliable::float::{capped_product, capped_ratio, power_of_two};
use crate::reliable::piece::{Access, Side};
use crate::reliable::sampler::{Sampler, UNUSABLE};
use crate::rules::chebyshev;

/// An edge's sample below this fraction of the first node's says nothing about the gap.
const VANISHING: f64 = power_of_two(-16);
/// Each probe is this much nearer the edge than the last.
const STRIDE: f64 = 8.0;
/// What has not been probed may hold this many times what the first nodes suggest.
const LARGEST_JUMP: f64 = 16.0;
/// Enough to take a linear factor's share down by 14 digits.
const MOST_PROBES: usize = 7;

/// Whether the integrand vanishes at this side of the panel.
#[inline(always)]
pub(super) fn is_hidden(panel: &Panel, side: Side) -> bool {
    panel.g[panel.slot_from(side, 0)].abs() < VANISHING * panel.g[panel.slot_from(side, 1)].abs()
}

/// The error that the gap may hold, in the panel's own variable. Departures from the polynomial
/// up to `fit` are expected, and the search ends where less than `allowed` is left.
pub(super) fn error(
    panel: &Panel,
    side: Side,
    sampler: &mut Sampler,
    fit: f64,
    allowed: f64,
) -> Result<f64, Status> {
    let [first, second] = [1, 2].map(|j| panel.g[panel.slot_from(side, j)].abs());
    // The second node is four times as far out, which gives the power of the vanishing factor.
    let growth = capped_ratio(second, first).clamp(4.0, 256.0);
    let shrinkage = |growth: f64| STRIDE * growth * libm::sqrt(growth);
    // The first node may lie near a zero, so the search assumes no more than a square.
    let (fall, weight) = (shrinkage(growth.min(16.0)), shrinkage(growth));
    let mut inset = 1.0 + panel.level.node(1);
    let mut left = LARGEST_JUMP * first.max(second / 16.0) * inset;

    let (mut insets, mut x, mut count) = ([0.0; MOST_PROBES], [0.0; MOST_PROBES], 0);
    while count < MOST_PROBES && left > allowed && panel.piece.edge(side).access != Access::Blind {
        (inset, left) = (inset / STRIDE, left / fall);
        (insets[count], x[count]) = (inset, panel.frame.point_from(side, inset));
        if !panel.piece.contains(x[count]) {
            break;
        }
        count += 1;
    }
    let mut f = [0.0; MOST_PROBES];
    if count > 0 {
        sampler.fill(&x[..count], &mut f[..count])?;
    }

    let mut error = 0.0;
    for k in (0..count).filter(|&k| f[k] != UNUSABLE) {
        let expected =
            chebyshev::interpolate(panel.level, &panel.g, side.inward() * (insets[k] - 1.0));
        let found = capped_product(f[k], panel.stretch_at(x[k])).copysign(f[k]);
        error += ((found - expected).abs() - fit).max(0.0) * insets[k] * weight;
    }
    Ok(if left <= allowed { error + left } else { error })
}
