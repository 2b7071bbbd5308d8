//! Stage 2, classify: one diagnosis for a panel, as a pure function of its samples and estimate.
//!
//! Coefficients that fall geometrically mean a smooth integrand, and the degree is doubled while
//! that pays. Otherwise the panel is rough, and [`roughness`] finds where. Until the reason is
//! known a rough panel's error is inflated, since a faint ripple may be the foot of a tall peak.
//!
//! Choosing between degree and subdivision by the fall of the coefficients follows J. Oliver, "A
//! doubly-adaptive Clenshaw-Curtis quadrature method", Comput. J. 15 (1972).

pub(super) mod outlier;
pub(super) mod roughness;
#[cfg(test)]
mod tests;

use super::estimate::{Decay, Estimate, gap};
use super::model::budget::Allowance;
use super::model::integral::Integral;
use super::model::interval::{Contrast, State, UNEXPLAINED};
use super::model::panel::Panel;
use super::model::piece::{Access, Side};
use super::model::sampler::UNUSABLE;
use crate::rules::chebyshev::Level;
use roughness::Roughness;

/// The error of a rule whose top coefficients are rounding noise, over their mean. The standard
/// deviation is at most 2.8 times that mean, and this allows nearly six of them.
const NOISE_SAFETY: f64 = 16.0;
/// Roughness within this factor of rounding is the integrand's own arithmetic.
const FAINTEST: f64 = 1024.0;
/// At the lowest level, even this slow a fall more often means a broad feature than a kink.
const FALLING: f64 = 0.3;
/// Doubling goes on while the present fall would end within this factor of the allowance, since
/// for most smooth functions the fall steepens.
const HOPE: f64 = 64.0;

/// What is known of a panel besides its samples.
#[derive(Clone, Copy)]
pub(super) struct Situation {
    pub(super) allowance: Allowance,
    pub(super) may_raise_degree: bool,
    /// Whether the panel holds much of the integral.
    pub(super) is_major: bool,
    /// Whether roughness elsewhere has proved to hide nothing,
    pub(super) is_table: bool,
    /// and the size of that in the parent, or zero.
    pub(super) known_roughness: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Diagnosis {
    RaiseDegree,
    Final(State, Integral),
}

/// Whether the panel needs nothing more, as far as its coefficients can tell.
#[inline(always)]
pub(super) fn is_settled(estimate: &Estimate, situation: &Situation) -> bool {
    let Estimate { integral, decay, top, floor, .. } = *estimate;
    let allowed = situation.allowance.cautious;
    if decay != Decay::Slow || top <= FAINTEST * floor {
        return integral.error <= allowed || top <= floor;
    }
    // There are few major panels, so their roughness is looked into however faint it is.
    !situation.is_major && UNEXPLAINED * integral.error <= allowed
}

/// Whether a settled panel needs no closer reading: its samples neither vanish at an end, nor may
/// be all alike, nor may hold an outlier. `level` is the panel's.
#[inline(always)]
pub(super) fn is_plain(panel: &Panel, level: Level, estimate: &Estimate) -> bool {
    let (n, Panel { f, g, .. }) = (level.degree(), panel);
    (f[0] - f[n / 2]).abs() >= f64::MIN_POSITIVE
        && f[0] != f[n]
        && !outlier::is_possible(estimate)
        && !gap::vanishes(g[0], g[1])
        && !gap::vanishes(g[n], g[n - 1])
}

#[inline(always)]
pub(super) fn settled(estimate: &Estimate) -> (State, Integral) {
    if estimate.top <= estimate.floor {
        (State::Rounded, Integral { error: NOISE_SAFETY * estimate.top, ..estimate.integral })
    } else {
        (State::Smooth { pole_near: None }, estimate.integral)
    }
}

pub(super) fn diagnose(panel: &Panel, estimate: &Estimate, situation: &Situation) -> Diagnosis {
    let (state, integral) = if is_settled(estimate, situation) {
        settled(estimate)
    } else if is_worth_raising(panel.level, estimate, situation) {
        return Diagnosis::RaiseDegree;
    } else {
        match diagnose_trouble(panel, estimate, situation) {
            Diagnosis::RaiseDegree => return Diagnosis::RaiseDegree,
            Diagnosis::Final(state, integral) => (state, integral),
        }
    };
    Diagnosis::Final(outlier::in_panel(panel, estimate).map_or(state, State::Rough), integral)
}

#[inline(always)]
pub(super) fn is_worth_raising(level: Level, estimate: &Estimate, situation: &Situation) -> bool {
    let Estimate { integral, decay, fall, .. } = *estimate;
    situation.may_raise_degree
        && match decay {
            Decay::Slow => level == Level::Low && fall < FALLING,
            Decay::Stalled => true,
            // From the middle level, the top band moves up by three and a half quarters.
            Decay::Geometric => {
                let gain = fall * fall * fall * libm::sqrt(fall);
                level == Level::Low || integral.error * gain <= HOPE * situation.allowance.cautious
            }
        }
}

/// The diagnosis of a panel that its coefficients alone cannot settle.
fn diagnose_trouble(panel: &Panel, estimate: &Estimate, situation: &Situation) -> Diagnosis {
    let Roughness { mut spot, error, is_spread, is_faint, sample } = Roughness::of(panel, estimate);
    if estimate.decay != Decay::Slow {
        if is_spread || spot.end.is_none() {
            let pole_near = (!is_spread).then_some(sample);
            return Diagnosis::Final(State::Smooth { pole_near }, estimate.integral);
        }
        spot.contrast = Contrast::Lone;
    }

    let is_lone = spot.contrast == Contrast::Lone;
    let is_tolerated = error <= situation.allowance.tolerated;
    // Seventeen samples are too few to tell spread roughness from one spike.
    let wants_samples = !is_tolerated || panel.level == Level::Low;
    let may_be_table = is_spread || is_faint || situation.is_table || is_tolerated;
    // They are also too few for a curved piece, for a spot at an end that is not lone, and for
    // telling an anomaly from a table's own roughness.
    let is_premature = panel.level == Level::Low
        && (situation.is_table || !panel.frame.is_linear() || (spot.end.is_some() && !is_lone));
    if situation.may_raise_degree && (is_premature || (wants_samples && may_be_table && !is_lone)) {
        return Diagnosis::RaiseDegree;
    }
    if !may_be_table && !is_lone {
        spot.contrast = Contrast::Prominent;
    }
    let is_arithmetic = estimate.top <= FAINTEST * estimate.floor;
    let is_familiar = spot.contrast == Contrast::Diffuse
        || (!is_lone && spot.residual <= 2.0 * situation.known_roughness);
    // An error above the tolerance will be refined anyway, so the close look is left until then.
    let is_table = situation.is_table || (situation.known_roughness > 0.0 && !is_tolerated);
    if is_arithmetic || (is_table && is_familiar) {
        return Diagnosis::Final(State::Irregular(spot), Integral { error, ..estimate.integral });
    }
    let mut integral = Integral { error: UNEXPLAINED * error, ..estimate.integral };
    if let Some(side) = spot.end {
        disregard_swamping_end(panel, side, &mut integral);
    }
    Diagnosis::Final(State::Rough(spot), integral)
}

/// Values the panel as if an open end's sample were its neighbour's, if it dwarfs that. Taken a
/// hair from a singularity, it would swamp the value, and with it the budget of every other panel.
fn disregard_swamping_end(panel: &Panel, side: Side, integral: &mut Integral) {
    let [end, next] = [0, 1].map(|j| panel.g[panel.index_from(side, j)]);
    let n = panel.level.degree() as f64;
    let weight = panel.frame.factor / (n * n - 1.0);
    if panel.piece.edge(side).is_open() && end.abs() > n * next.abs() {
        integral.value -= weight * (end - next);
        integral.magnitude = (integral.magnitude - weight * (end.abs() - next.abs())).abs();
    }
}

/// The state of a panel with unusable samples.
#[cold]
pub(super) fn not_finite(panel: &Panel) -> State {
    let is_bad = |j: usize| panel.node(j).f == UNUSABLE;
    let Some(j) = (0..panel.level.degree()).find(|&j| is_bad(j) != is_bad(j + 1)) else {
        return State::Void;
    };
    let (bad, good) = if is_bad(j) { (j, j + 1) } else { (j + 1, j) };
    State::NotFinite { usable: panel.node(good).x, unusable: panel.node(bad).x }
}

/// The open end whose sample alone is out of line, and so may be lost to cancellation. One that is
/// far above its neighbour is left to the search for a singularity.
pub(super) fn stray_end(panel: &Panel, state: &State) -> Option<Side> {
    let is_stray = |side: Side, is_out_of_line: fn(f64, f64) -> bool| {
        let [end, next] = [0, 1].map(|j| panel.f[panel.index_from(side, j)]);
        panel.piece.edge(side).access == Access::Open && is_out_of_line(end, next)
    };
    match *state {
        State::Rough(spot) => {
            spot.end.filter(|&side| is_stray(side, |end, next| end.abs() <= 2.0 * next.abs()))
        }
        State::NotFinite { .. } => Side::BOTH
            .into_iter()
            .find(|&side| is_stray(side, |end, next| end == UNUSABLE && next != UNUSABLE)),
        _ => None,
    }
}
