//! Why a panel missed its goal, and what to do about it.

use super::Panel;
use super::decay::{Decay, Trend};
use super::rounding;
use crate::reliable::float::{capped_ratio, power_of_two};
use crate::reliable::interval::{Interval, Next, Spot, Standing};
use crate::reliable::piece::{Access, Side};
use crate::reliable::sampler::{Sample, UNUSABLE};
use crate::rules::chebyshev::{LEFT_END, Level, RIGHT_END, Samples, Spectrum};
use core::hint::select_unpredictable;

/// Where nodes are this far apart, relative to the distance from the anchor, a zoom would be drawn
/// to the anchor instead of the spot.
const COARSE: f64 = 0.25;

/// Roughness below this fraction of the integrand may be noise, or lie under the curvature.
const FAINT: f64 = power_of_two(-8);
pub(super) struct Finding {
    pub(super) next: Next,
    pub(super) standing: Standing,
    pub(super) error: f64,
    /// Whether the trouble is spread over the panel, so that more nodes everywhere would help.
    pub(super) is_diffuse: bool,
}

/// Traces the upper half of the spectrum back to the nodes.
pub(super) fn examine(
    panel: &Panel,
    spectrum: &Spectrum,
    decay: &Decay,
    residuals: &Samples,
) -> Finding {
    let n = panel.level.degree();
    let (worst, prominence) = roughest(&residuals[..=n]);
    // All of the upper half counts, lest a few coefficients be small by chance.
    let typical = spectrum.bands.iter().sum::<f64>() * 2.0 / n as f64;
    let typical = if decay.trend == Trend::Rough { typical } else { decay.typical };
    let noise_error = rounding::noise_error(typical);
    let spot = Spot {
        noise_share: share(noise_error, decay.error),
        faint: residuals[worst] < FAINT * spectrum.highest,
        ..spot_at(panel, worst, residuals[worst])
    };
    let end = [(0, Side::Left), (n, Side::Right)].into_iter().find(|end| end.0 == worst);
    let blind = panel.blind_ends();
    let near_blind_end = (blind[0] && worst <= 2) || (blind[1] && worst + 2 >= n);

    // Noise beside a blind end falls on the nodes that weigh least, and more nodes would only add to it.
    if near_blind_end && !decay.is_converging() {
        let weighted: f64 = (0..=n).map(|j| residuals[j] * panel.level.sine(j)).sum();
        let weight = libm::sqrt(capped_ratio(weighted, residuals[..=n].iter().sum()).min(1.0));
        let beside = spot_at(panel, worst.clamp(1, n - 1), residuals[worst]);
        let next = Next::Listen(Spot {
            noise_share: share(weight * noise_error, decay.error),
            faint: spot.faint,
            ..beside
        });
        return Finding {
            next,
            standing: Standing::Open,
            error: decay.error,
            is_diffuse: !spot.faint,
        };
    }

    let turns = if decay.is_converging() { 0 } else { turns(panel) };
    let (is_wavy, is_last) = (turns > n / 4, panel.level == Level::High);
    let is_diffuse = near_blind_end || prominence < least_prominence(panel.level) || is_wavy;
    let mut finding = Finding {
        next: Next::Bisect,
        standing: Standing::Open,
        error: decay.error,
        is_diffuse: is_diffuse || decay.trend == Trend::Stalled,
    };
    // Under a larger smooth part, a spike cannot be told from a step.
    let may_be_spike = spot.faint && !(is_diffuse && is_last);
    if !decay.is_converging() && (may_be_spike || (!is_wavy && is_spike(panel, spectrum, turns))) {
        finding.standing = Standing::Spiked;
    }
    if finding.is_diffuse {
        // Fewer nodes could have missed that the roughness is one spike.
        if decay.trend == Trend::Rough
            && finding.standing == Standing::Open
            && panel.level == Level::High
        {
            finding.error = 2.0 * noise_error;
        }
        let spot = Spot { noise_share: share(noise_error, finding.error), ..spot };
        finding.next = if decay.is_converging() { Next::Bisect } else { Next::Listen(spot) };
    } else if let Some((_, side)) = end {
        finding.next = at_end(panel, side, spot);
    } else if decay.is_converging()
        || (!panel.frame.is_linear() && spot.gap() > COARSE * panel.stretch_at(spot.x))
    {
        // Nodes crowd at the ends, so a cut under a nearby pole serves both parts best.
        let at = panel.level.slot(worst);
        finding.next = Next::Cut(Sample { x: panel.x[at], f: panel.f[at] });
    } else {
        finding.next = Next::Zoom(spot);
    }
    finding
}

fn share(part: f64, whole: f64) -> f32 {
    capped_ratio(part, whole).min(1.0) as f32
}

/// Random residuals seldom stand this far above their mean; one step or kink always does.
fn least_prominence(level: Level) -> f64 {
    match level {
        Level::Low => 2.2,
        Level::Middle => 2.8,
        Level::High => 3.4,
    }
}

/// The node at which the residuals peak, and the ratio of that peak to their mean.
fn roughest(residuals: &[f64]) -> (usize, f64) {
    let n = residuals.len() - 1;
    // The residual oscillates, and smoothing leaves its envelope.
    let (mut worst, mut peak) = (0, 2.0 * (residuals[0] + residuals[1]));
    let mut total = 0.0;
    for (j, around) in residuals.windows(3).enumerate() {
        let envelope = around[0] + 2.0 * around[1] + around[2];
        total += envelope;
        worst = select_unpredictable(envelope > peak, j + 1, worst);
        peak = if envelope > peak { envelope } else { peak };
    }
    let last = 2.0 * (residuals[n] + residuals[n - 1]);
    if last > peak {
        (worst, peak) = (n, last);
    }
    (worst, capped_ratio(peak, total / (n - 1) as f64))
}

/// How often the samples change between rising and falling. An aliased wave does at two nodes in three.
pub(super) fn turns(panel: &Panel) -> usize {
    // A bit for each step from node to node that is not level: whether it rises.
    let (mut rises, mut steps, mut last) = (0_u64, 0, panel.f[LEFT_END]);
    for &slot in &panel.level.slots()[1..] {
        let f = panel.f[usize::from(slot)];
        let is_step = u32::from(f != last);
        (rises, steps, last) = (rises << is_step | u64::from(f > last), steps + is_step, f);
    }
    let changes = (rises ^ rises >> 1) & ((1 << steps.saturating_sub(1)) - 1);
    changes.count_ones() as usize
}

pub(super) fn spot_at(panel: &Panel, j: usize, residual: f64) -> Spot {
    let x = |j: usize| panel.x[panel.level.slot(j.min(panel.level.degree()))];

    let residual = capped_ratio(residual, panel.stretch_at(x(j)));
    Spot { residual, is_glimpse: false, ..Spot::glimpse(x(j), [x(j.saturating_sub(1)), x(j + 1)]) }
}

/// Whether a few inner samples carry the panel, or stand out from a level background.
fn is_spike(panel: &Panel, spectrum: &Spectrum, turns: usize) -> bool {
    /// One spike turns the samples up, down and up again, at the most.
    const MOST_TURNS: usize = 4;
    let at_ends = panel.g[LEFT_END].abs().max(panel.g[RIGHT_END].abs());
    let upper_half: f64 = spectrum.bands.iter().sum();
    spectrum.highest > at_ends.max(2.0 * spectrum.magnitude)
        || (upper_half < spectrum.magnitude && (1..=MOST_TURNS).contains(&turns))
}

/// How the differences between the first samples from one end compare.
#[derive(PartialEq)]
enum EndShape {
    Regular,
    /// Only the end's own sample is out of line.
    Outlier,
    /// The largest step is the second, so the trouble lies beside the end and not at it.
    Beside,
    Singular,
}

fn end_shape(panel: &Panel, side: Side) -> EndShape {
    let f = |j: usize| panel.f[panel.slot_from(side, j)];
    let step = |j: usize| (f(j + 1) - f(j)).abs();
    // The nodes lie at distances 0, 1, 4, 9, so a slope gives steps of 1, 3, 5, and a square root
    // equal steps.
    if step(1) > 0.8 * step(2) && step(0) > 0.6 * step(1) {
        EndShape::Singular
    } else if step(0) > 2.0 * step(1) {
        EndShape::Outlier
    } else if step(1) > 4.0 * step(0) && step(1) > step(2) {
        EndShape::Beside
    } else {
        EndShape::Regular
    }
}

fn at_end(panel: &Panel, side: Side, spot: Spot) -> Next {
    match end_shape(panel, side) {
        EndShape::Outlier => Next::Inspect(side, spot),
        EndShape::Beside if panel.frame.is_linear() => {
            let first = if side == Side::Left { 1 } else { panel.level.degree() - 1 };
            let Spot { x, neighbours, .. } = spot_at(panel, first, 0.0);
            Next::Zoom(Spot { x, neighbours, ..spot })
        }
        _ if end_shape(panel, side.opposite()) == EndShape::Singular
            && panel.piece.edge(side.opposite()).is_open() =>
        {
            Next::Bisect
        }
        _ => Next::March(side),
    }
}

/// The interval for a panel with unusable samples.
#[cold]
pub(super) fn unusable(panel: &Panel) -> Interval {
    let (level, n) = (panel.level, panel.level.degree());
    let x = |j: usize| panel.x[level.slot(j)];
    let is_bad = |j: usize| panel.f[level.slot(j)] == UNUSABLE;
    let blind = panel.blind_ends();
    let seen = usize::from(blind[0])..n - usize::from(blind[1]);
    let Some(j) = seen.into_iter().find(|&j| is_bad(j) != is_bad(j + 1)) else {
        return Interval::unexplored(panel.piece, Next::Bisect).with_standing(Standing::Void);
    };
    let (bad, good) = if is_bad(j) { (j, j + 1) } else { (j + 1, j) };
    let side = if bad == 0 { Side::Left } else { Side::Right };
    let next = if (bad == 0 || bad == n) && panel.piece.edge(side).access == Access::Open {
        Next::Inspect(side, spot_at(panel, bad, 0.0))
    } else {
        Next::Delimit { usable: x(good), unusable: x(bad) }
    };
    Interval::unexplored(panel.piece, next)
}
