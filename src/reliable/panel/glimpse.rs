//! Faint samples that stand far above those around them. However little they add to the sum,
//! each may be the foot of a feature that lies between the nodes.

use super::Panel;
use super::decay::{Decay, Trend};
use super::diagnosis::{spot_at, turns};
use crate::reliable::float::power_of_two;
use crate::reliable::interval::{Next, Spot};
use crate::reliable::piece::{Access, Side};
use crate::rules::chebyshev::{Level, MAX_NODES, Spectrum};

/// A lone sample is at most this many times the error that it causes.
const LONE_SAMPLE: f64 = 16.0;
/// A sample this far above others on both sides of it is a glimpse of a separate feature. The
/// zeros of an oscillation come that close to a node too seldom to matter.
const GLIMPSE: f64 = power_of_two(20);

/// A lone bump in the samples that the rule has not resolved, however small it is.
#[inline(always)]
pub(super) fn in_panel(panel: &Panel, spectrum: &Spectrum, decay: &Decay) -> Option<Next> {
    let unresolved = spectrum.highest.min(LONE_SAMPLE * decay.error);
    if spectrum.lowest * GLIMPSE >= unresolved { None } else { search(panel, decay, unresolved) }
}

fn search(panel: &Panel, decay: &Decay, unresolved: f64) -> Option<Next> {
    let (level, n) = (panel.level, panel.level.degree());
    let mut sizes = [0.0; MAX_NODES];
    for (size, &slot) in sizes.iter_mut().zip(level.slots()) {
        *size = panel.f[usize::from(slot)].abs();
    }
    let is_unresolved =
        |j: usize| (f64::MIN_POSITIVE..=unresolved).contains(&panel.g[level.slot(j)].abs());
    let blind = panel.blind_ends();
    let seen = usize::from(blind[0])..n + 1 - usize::from(blind[1]);
    if let Some(j) = highest_bump(&sizes[seen.clone()], |j| is_unresolved(seen.start + j)) {
        // Among so many bumps, one is no separate feature: it is a wave, or noise.
        if level == Level::High && turns(panel) > n / 4 {
            return None;
        }
        let j = seen.start + j;
        return Some(Next::Zoom(Spot {
            is_glimpse: true,
            ..spot_at(panel, j, panel.g[level.slot(j)])
        }));
    }
    // A bump between an edge and the second node has a valley on one side only. It shows as a
    // cliff, which at a known edge may also be just the foot of the neighbour's feature.
    let is_cliff = |side: Side| {
        let [end, first, second, third] =
            [0, 1, 2, 3].map(|j| if side == Side::Left { j } else { n - j });
        let top = if sizes[first] > sizes[end] { first } else { end };
        (top == first || panel.piece.edge(side).access == Access::Open)
            && is_unresolved(top)
            && sizes[top] / GLIMPSE > sizes[second].max(sizes[third])
    };
    Side::BOTH
        .into_iter()
        .find(|&side| decay.trend == Trend::Rough && is_cliff(side))
        .map(Next::March)
}

/// The highest eligible local maximum that stands [`GLIMPSE`] above a valley on each side of it.
/// A valley is two values wide, or at an end, since one alone may sit on a zero.
pub(crate) fn highest_bump(sizes: &[f64], eligible: impl Fn(usize) -> bool) -> Option<usize> {
    let (mut best, mut valley) = (None::<usize>, *sizes.first()?);
    for (j, around) in sizes.windows(3).enumerate() {
        let (j, size) = (j + 1, around[1]);
        let low = size / GLIMPSE;
        if size >= around[0]
            && size >= around[2]
            && low > valley
            && best.is_none_or(|best| size > sizes[best])
            && eligible(j)
            && (low > sizes[sizes.len() - 1]
                || sizes[j..].windows(2).any(|pair| low > pair[0].max(pair[1])))
        {
            best = Some(j);
        }
        let pair = if around[0] > size { around[0] } else { size };
        valley = if pair < valley { pair } else { valley };
    }
    best
}
