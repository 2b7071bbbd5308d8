//! Examines a rough spot: is it the foot of something tall, or an ordinary error?
//!
//! Roughness that is spread over a panel is dismissed once a close look shows it to be bounded. An
//! isolated spot is followed up at any tolerance, because it masks the rest of its panel even if it
//! is harmless itself.

use super::magnify::{self, Change};
use super::{Finding, edge, noise};
use crate::Status;
use crate::reliable::model::budget::{Budget, CAUTION};
use crate::reliable::model::float::capped_ratio;
use crate::reliable::model::interval::{Contrast, Interval, Rule, Spot, UNEXPLAINED};
use crate::reliable::model::panel::Panel;
use crate::reliable::model::piece::{Access, Edge, Piece, Side};
use crate::reliable::model::sampler::Sampler;
use crate::rules::chebyshev::Level;
use core::ops::ControlFlow::{self, Break, Continue};

/// A lone spot whose error is below this fraction of the integral of `|f|` masks nothing that a
/// smooth panel would have shown.
const MASKS_NOTHING: f64 = CAUTION / 32.0;
/// Each look divides the curvature that masks a spot by about 100, so these reach rounding.
const MOST_LOOKS: usize = 6;
/// A dense table's ripple may stay as it is for this many looks before it shrinks.
const LOOKS_TO_SHRINK: usize = 2;
/// A bracket may take this fraction of an interval's error, since one more halving costs little.
const BRACKET_SHARE: f64 = 1.0 / 16.0;
/// A peak or a jump this many times the ripple that gave it away was hidden.
const HIDDEN: f64 = 64.0;

/// What the integrand has shown of its kind.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Evidence {
    /// Spread roughness has been looked at closely and hid nothing, so more of it needs no look.
    pub(crate) is_table: bool,
    /// A jump or kink was one of several in its panel.
    has_knots: bool,
    /// A ripple has proved to be a hidden peak, so every rough panel needs two looks.
    has_peaks: bool,
    /// How many outliers have been followed up.
    outliers: u32,
}

/// One rough interval under examination.
pub(crate) struct Examination<'a, 'f> {
    pub(crate) sampler: &'a mut Sampler<'f>,
    /// Scratch space.
    pub(crate) panel: &'a mut Panel,
    pub(crate) budget: &'a Budget,
    pub(crate) evidence: &'a mut Evidence,
    pub(crate) interval: &'a Interval,
}

impl Examination<'_, '_> {
    #[inline(never)]
    pub(crate) fn examine(mut self, first: Spot) -> Result<Finding, Status> {
        if let Some(finding) = self.texture(&first)? {
            return Ok(finding);
        }
        let spot = match self.magnify(&first)? {
            Continue(spot) => spot,
            Break(finding) => return Ok(finding),
        };
        let piece = &self.interval.piece;
        if let Some(side) = open_end(piece, &spot) {
            return Ok(Finding::Singularity(piece.edge(side).x));
        }
        let is_inside =
            piece.outermost(Side::Left) <= spot.x && spot.x <= piece.outermost(Side::Right);
        if !is_inside || (is_coarse(piece, &spot) && first.contrast != Contrast::Outlier) {
            return Ok(Finding::Point(Edge::unsampled(spot.x)));
        }
        let allowed = BRACKET_SHARE * self.budget.allowance(&self.interval.integral).cautious;
        let finding = edge::locate(self.sampler, piece, &spot, allowed)?;
        Ok(self.weigh(finding, &first))
    }

    /// Whether the tolerance allows the error, should the roughness hide nothing.
    fn is_tolerated(&self) -> bool {
        let integral = &self.interval.integral;
        integral.error / UNEXPLAINED <= self.budget.allowance(integral).tolerated
    }

    fn masks_nothing(&self) -> bool {
        let integral = &self.interval.integral;
        let magnitude = self.budget.magnitude().max(integral.magnitude);
        self.is_tolerated() && integral.error / UNEXPLAINED <= MASKS_NOTHING * magnitude
    }

    /// A wave or noise, where one of them is likely.
    fn texture(&mut self, spot: &Spot) -> Result<Option<Finding>, Status> {
        /// Rounding errors about a value of zero give outliers without end, and peaks only a few.
        const FEW_OUTLIERS: u32 = 8;
        let piece = &self.interval.piece;
        let may_be_noise = match spot.contrast {
            Contrast::Diffuse if !self.is_tolerated() && self.interval.is_loud(spot) => {
                return noise::wave(self.sampler, piece, spot);
            }
            Contrast::Diffuse => false,
            // Samples nearer a limit that cancels would only be noisier.
            Contrast::Prominent | Contrast::Lone => {
                spot.end.is_some_and(|side| piece.edge(side).access == Access::Noisy)
            }
            Contrast::Outlier => {
                self.evidence.outliers += 1;
                // Negligible inner integrals are only known roughly, so their scatter needs no probe.
                if self.evidence.outliers > FEW_OUTLIERS
                    && self.sampler.is_inexact
                    && self.masks_nothing()
                {
                    return Ok(Some(Finding::Noise));
                }
                self.evidence.outliers > FEW_OUTLIERS
            }
        };
        Ok((may_be_noise && noise::is_noise(self.sampler, piece, spot)?).then_some(Finding::Noise))
    }

    /// Looks closer for as long as the spot may yet be dismissed, or is masked. Gives the spot to
    /// follow, or else a finding.
    fn magnify(&mut self, first: &Spot) -> Result<ControlFlow<Finding, Spot>, Status> {
        let (piece, is_lone) = (&self.interval.piece, first.contrast >= Contrast::Lone);
        let is_table = self.evidence.is_table;
        let mut may_dismiss = match first.contrast {
            // Among peaks, a spot at an end is likely the flank of the next, and masks the rest.
            _ if self.evidence.has_peaks && first.end.is_some() && !self.masks_nothing() => false,
            Contrast::Diffuse => true,
            Contrast::Prominent => is_table || self.is_tolerated() || !self.interval.is_loud(first),
            Contrast::Lone => {
                (is_table || self.masks_nothing()) && open_end(piece, first).is_none()
            }
            Contrast::Outlier => false,
        };
        let (mut spot, mut seemed_harmless, mut never_alone) = (*first, false, !is_lone);
        for look in 0..MOST_LOOKS {
            let needs_unmasking =
                spot.is_masked && open_end(piece, &spot).is_none() && !is_coarse(piece, &spot);
            if !(may_dismiss || needs_unmasking) {
                break;
            }
            let closer = magnify::look(self.sampler, self.panel, piece, &spot, first.residual)?;
            let Some((change, closer)) = closer else { break };
            never_alone &= closer.contrast < Contrast::Lone;
            seemed_harmless = may_dismiss
                && match change {
                    Change::Spread => true,
                    Change::Shrunk => !is_lone || self.is_tolerated(),
                    Change::Vanished => seemed_harmless || self.masks_nothing(),
                    // Roughness that no look has set apart from its surroundings is spread.
                    Change::Stayed => look >= LOOKS_TO_SHRINK && never_alone && self.is_tolerated(),
                    Change::Grown => false,
                };
            match change {
                // Where there are peaks, the first look may have been aimed between two.
                _ if seemed_harmless && self.evidence.has_peaks && look == 0 => {}
                _ if seemed_harmless => {
                    self.evidence.is_table |= !is_lone && !self.evidence.has_peaks;
                    return Ok(Break(Finding::Harmless));
                }
                // What is smooth under a closer look will be resolved by more panels.
                Change::Vanished if !is_lone => return Ok(Break(Finding::Nothing)),
                Change::Vanished | Change::Shrunk if closer.is_masked => {
                    return Ok(Break(Finding::Point(Edge::unsampled(closer.x))));
                }
                Change::Stayed
                    if closer.is_masked
                        || (look < LOOKS_TO_SHRINK
                            && !(is_lone && closer.contrast == Contrast::Lone)) => {}
                _ => may_dismiss = false,
            }
            spot = closer;
        }
        Ok(Continue(spot))
    }

    /// Learns from what edge detection found, and tells whether that is worth cutting out.
    fn weigh(&mut self, finding: Finding, first: &Spot) -> Finding {
        let is_outlier = first.contrast == Contrast::Outlier;
        let was_hidden = |height: f64| height / HIDDEN > first.residual;
        match finding {
            Finding::Break { bracket, is_cusp, .. } if !is_outlier => {
                // A bracket's error is about its width times the height of what it holds.
                if was_hidden(capped_ratio(bracket.integral.error, bracket.piece.width())) {
                    return finding;
                }
                let is_one_of_several =
                    first.contrast < Contrast::Lone && self.interval.rule > Rule::Panel(Level::Low);
                let is_knot =
                    is_one_of_several && core::mem::replace(&mut self.evidence.has_knots, true);
                let is_minor = !is_cusp && (self.evidence.is_table || self.masks_nothing());
                let is_harmless = if self.is_tolerated() { is_minor } else { is_knot };
                if is_harmless { Finding::Harmless } else { finding }
            }
            Finding::Peak { core, height, .. }
                if core < first.gap() / 4.0 && was_hidden(height) =>
            {
                (self.evidence.is_table, self.evidence.has_peaks) = (false, true);
                finding
            }
            // So broad a feature is not what made the spot rough.
            Finding::Peak { core, .. }
                if core > self.interval.piece.width() / 4.0 && !is_outlier =>
            {
                Finding::Nothing
            }
            _ => finding,
        }
    }
}

fn open_end(piece: &Piece, spot: &Spot) -> Option<Side> {
    spot.end.filter(|&side| piece.edge(side).is_open())
}

/// Whether a stencil at the spot would be drawn to the anchor of the piece's variable instead.
fn is_coarse(piece: &Piece, spot: &Spot) -> bool {
    spot.gap() > piece.map.scale_at(spot.x) / 4.0
}
