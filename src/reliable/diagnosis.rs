//! What a panel's coefficients say: how large the error is, and where it comes from.

use super::float::{capped_ratio, power_of_two};
use super::interval::{Interval, Next, Spot, Standing};
use super::panel::Panel;
use super::piece::{Access, Side};
use super::rounding;
use super::sampler::{Sample, UNUSABLE};
use crate::rules::chebyshev::{Level, MAX_NODES, Samples, Spectrum};

/// The error as a multiple of the top coefficients. A step or kink hidden just below them costs
/// the rule at most about 1.5 times their sum, and an inverse square root 8 times. Nothing smaller
/// than they are is ever assumed.
const SAFETY: f64 = 8.0;
/// The coefficients decay if the top quarter is below this fraction of the quarter before it.
/// Steps give about 0.8, spikes between two nodes 0.3, and kinks down to 0.12.
const DECAYING: f64 = 0.1;
/// Eight coefficients are few, and a faint spike can bring them down to 0.05.
const DECAYING_AT_LOW: f64 = 0.02;
/// At the lowest level, even this slow a fall more often means a broad feature than a kink.
const FALLING: f64 = 0.3;
/// The decay has stalled on a plateau if the last band is above this fraction of the one before.
const STALLED: f64 = 0.5;
/// The decay is slowing if the last band is this many times what the others predict.
const SLOWING: f64 = 2.0;
/// Inflates the error of a panel that is rough at one spot: the samples bound what lies between
/// them only if it is tame, and nothing yet says so.
const UNEXPLAINED: f64 = power_of_two(9);
/// Roughness below this fraction of the integrand may be noise, or lie under the curvature.
const FAINT: f64 = power_of_two(-8);
/// Doubling goes on while the present rate of decay would end within this factor of the goal,
/// since for most smooth functions the rate improves.
const HOPE: f64 = power_of_two(6);
/// A lone sample is at most this many times the error that it causes.
const LONE_SAMPLE: f64 = 16.0;
/// A sample this far above others on both sides of it is a glimpse of a separate feature. The
/// zeros of an oscillation come that close to a node too seldom to matter.
pub(super) const GLIMPSE: f64 = power_of_two(20);

#[derive(Clone, Copy, PartialEq)]
enum Trend {
    Converging,
    Stalled,
    Rough,
}

/// The fall of a panel's coefficients.
pub(super) struct Decay {
    trend: Trend,
    /// The top quarter of the coefficients over the quarter before it.
    fall: f64,
    /// The mean size of the highest coefficients.
    pub(super) typical: f64,
    /// The error in the panel's own variable.
    pub(super) error: f64,
}

impl Decay {
    #[inline(always)]
    pub(super) fn of(level: Level, spectrum: &Spectrum) -> Self {
        let [first, second, third, last] = spectrum.bands;
        let (lower, upper) = (first + second, third + last);
        let fall = upper / lower.max(upper).max(f64::MIN_POSITIVE);
        let typical = upper * (4.0 / level.degree() as f64);
        // The lowest rule has only two coefficients to a band, too few to judge alone.
        let (trend, top) = if fall > DECAYING || (level == Level::Low && fall > DECAYING_AT_LOW) {
            (Trend::Rough, UNEXPLAINED * (lower + upper))
        } else if level == Level::Low {
            (Trend::Converging, upper)
        } else if last > STALLED * third {
            (Trend::Stalled, 2.0 * upper)
        } else {
            // What the trend predicts guards against a chance cancellation in the last band. Far
            // more than that is the start of a plateau, which may dip just there.
            let predicted = third * libm::sqrt(fall);
            (
                Trend::Converging,
                if last > SLOWING * predicted { upper } else { last.max(predicted / 2.0) },
            )
        };
        Self { trend, fall, typical, error: SAFETY * top }
    }

    pub(super) fn is_converging(&self) -> bool {
        self.trend == Trend::Converging
    }

    #[inline(always)]
    pub(super) fn is_worth_doubling(&self, level: Level, allowed: f64) -> bool {
        // From the middle level, the top band moves up by three and a half quarters.
        let gain = self.fall * self.fall * self.fall * libm::sqrt(self.fall);
        match self.trend {
            Trend::Rough => level == Level::Low && self.fall < FALLING,
            Trend::Stalled => true,
            Trend::Converging => level == Level::Low || self.error * gain <= HOPE * allowed,
        }
    }
}

/// Why a panel missed its goal, and what to do about it.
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
        noise_error: noise_error * panel.frame.factor,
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
            noise_error: weight * spot.noise_error,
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

    // Random residuals seldom stand this far above their mean; one step or kink always does.
    let is_diffuse = near_blind_end
        || (panel.level < Level::High && turns(panel) > n / 4)
        || prominence
            < match panel.level {
                Level::Low => 2.2,
                Level::Middle => 2.8,
                Level::High => 3.4,
            };
    let mut finding = Finding {
        next: Next::Bisect,
        standing: Standing::Open,
        error: decay.error,
        is_diffuse: is_diffuse || decay.trend == Trend::Stalled,
    };
    if decay.trend == Trend::Rough && is_spike(panel, spectrum, worst) {
        finding.standing = Standing::Spiked;
    }
    if finding.is_diffuse {
        if decay.trend == Trend::Rough && finding.standing == Standing::Open {
            finding.error = 2.0 * noise_error;
        }
        finding.next = if decay.is_converging() { Next::Bisect } else { Next::Listen(spot) };
    } else if let Some((_, side)) = end {
        finding.next = at_end(panel, side, spot);
    } else if decay.is_converging() {
        // Nodes crowd at the ends, so a cut under a nearby pole serves both parts best.
        let at = panel.level.slot(worst);
        finding.next = Next::Cut(Sample { x: panel.x[at], f: panel.f[at] });
    } else {
        finding.next = Next::Zoom(spot);
    }
    finding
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
        if envelope > peak {
            (worst, peak) = (j + 1, envelope);
        }
    }
    let last = 2.0 * (residuals[n] + residuals[n - 1]);
    if last > peak {
        (worst, peak) = (n, last);
    }
    (worst, capped_ratio(peak, total / (n - 1) as f64))
}

/// How often the samples change between rising and falling. An aliased wave does at two nodes in three.
fn turns(panel: &Panel) -> usize {
    let f = |j: usize| panel.f[panel.level.slot(j)];
    let is_turn =
        |&j: &usize| (f(j) > f(j - 1) && f(j) > f(j + 1)) || (f(j) < f(j - 1) && f(j) < f(j + 1));
    (1..panel.level.degree()).filter(is_turn).count()
}

fn spot_at(panel: &Panel, j: usize, residual: f64) -> Spot {
    let x = |j: usize| panel.x[panel.level.slot(j.min(panel.level.degree()))];

    let residual = capped_ratio(residual, panel.stretch[panel.level.slot(j)]);
    Spot { residual, is_glimpse: false, ..Spot::glimpse(x(j), [x(j.saturating_sub(1)), x(j + 1)]) }
}

/// Whether a few samples carry the panel, or the roughest ones rise and fall again.
fn is_spike(panel: &Panel, spectrum: &Spectrum, worst: usize) -> bool {
    let (level, n) = (panel.level, panel.level.degree());
    let g = |j: usize| panel.g[level.slot(j.min(n))];
    let (before, here, after) = (g(worst.saturating_sub(2)), g(worst), g(worst + 2));
    let turns = (here > before && here > after) || (here < before && here < after);
    let interior_peak = spectrum.highest > g(0).abs().max(g(n).abs());
    (interior_peak && spectrum.highest > 2.0 * spectrum.magnitude)
        || (turns && before != after && spectrum.highest < 2.0 * spectrum.lowest)
}

/// How the differences between the first samples from one end compare.
#[derive(PartialEq)]
enum EndShape {
    Regular,
    /// Only the end's own sample is out of line.
    Outlier,
    Singular,
}

fn end_shape(panel: &Panel, side: Side) -> EndShape {
    let (level, n) = (panel.level, panel.level.degree());
    let f = |j: usize| panel.f[level.slot(if side == Side::Left { j } else { n - j })];
    let step = |j: usize| (f(j + 1) - f(j)).abs();
    // The nodes lie at distances 0, 1, 4, 9, so a slope gives steps of 1, 3, 5, and a square root
    // equal steps.
    if step(1) > 0.8 * step(2) && step(0) > 0.6 * step(1) {
        EndShape::Singular
    } else if step(0) > 2.0 * step(1) {
        EndShape::Outlier
    } else {
        EndShape::Regular
    }
}

fn at_end(panel: &Panel, side: Side, spot: Spot) -> Next {
    match end_shape(panel, side) {
        EndShape::Outlier => Next::Inspect(side, spot),
        _ if end_shape(panel, side.opposite()) == EndShape::Singular
            && panel.piece.edge(side.opposite()).is_open() =>
        {
            Next::Bisect
        }
        _ => Next::March(side),
    }
}

/// A lone bump in the samples that the rule has not resolved, however small it is.
#[inline(always)]
pub(super) fn glimpse(panel: &Panel, spectrum: &Spectrum, decay: &Decay) -> Option<Next> {
    let unresolved = spectrum.highest.min(LONE_SAMPLE * decay.error);
    if spectrum.lowest * GLIMPSE >= unresolved {
        return None;
    }
    let (level, n) = (panel.level, panel.level.degree());
    let mut sizes = [0.0; MAX_NODES];
    for (j, size) in sizes[..=n].iter_mut().enumerate() {
        *size = panel.f[level.slot(j)].abs();
    }
    let is_unresolved =
        |j: usize| (f64::MIN_POSITIVE..=unresolved).contains(&panel.g[level.slot(j)].abs());
    let blind = panel.blind_ends();
    let seen = usize::from(blind[0])..n + 1 - usize::from(blind[1]);
    if let Some(j) = highest_bump(&sizes[seen.clone()], |j| is_unresolved(seen.start + j)) {
        let j = seen.start + j;
        return Some(Next::Zoom(Spot { is_glimpse: true, ..spot_at(panel, j, 0.0) }));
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
pub(super) fn highest_bump(sizes: &[f64], eligible: impl Fn(usize) -> bool) -> Option<usize> {
    let (mut best, mut valley) = (None::<usize>, *sizes.first()?);
    for (j, around) in sizes.windows(3).enumerate() {
        let (j, size) = (j + 1, around[1]);
        let low = size / GLIMPSE;
        if low > valley
            && size >= around[0].max(around[2])
            && best.is_none_or(|best| size > sizes[best])
            && eligible(j)
            && (low > sizes[sizes.len() - 1]
                || sizes[j..].windows(2).any(|pair| low > pair[0].max(pair[1])))
        {
            best = Some(j);
        }
        valley = valley.min(around[0].max(size));
    }
    best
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
