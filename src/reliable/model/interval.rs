//! A piece, what is known of its integral, and its state. `docs/integrator.md` has the table of
//! the states and of what follows each.

use super::float::{capped_ratio, power_of_two};
use super::frame::Frame;
use super::integral::Integral;
use super::piece::{Piece, Side};
use super::sampler::Sample;
use crate::Status;
use crate::adaptive::heap::Ranked;
use crate::rules::chebyshev::Level;

/// Roughness below this fraction of the integrand may be a table's or noise, or lie under the
/// curvature.
pub(crate) const FAINT: f64 = power_of_two(-8);
/// Inflates the error of a rough panel: its samples bound what lies between them only if that is
/// tame, and nothing yet says so.
pub(crate) const UNEXPLAINED: f64 = power_of_two(10);

/// One subinterval of a [`Partition`](crate::Partition).
#[derive(Clone, Copy, Debug)]
pub struct Interval {
    pub(crate) piece: Piece,
    pub(crate) integral: Integral,
    pub(crate) state: State,
    pub(crate) rule: Rule,
    pub(crate) review: Review,
    /// The widest gap between samples, as a fraction of the width.
    pub(crate) gap: f32,
}

/// What is known of an interval's error, which decides how it is refined.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum State {
    /// Yet to be sampled by the interval's rule. What mattered most in an earlier integral has the
    /// highest priority, and so sets the error budget for the rest.
    Pending { priority: u32 },
    /// The coefficients fall. If the highest degree is not enough, a pole may lie near a sample.
    Smooth { pole_near: Option<Sample> },
    /// Rough for a reason that is not yet known, so the error is inflated.
    Rough(Spot),
    /// Rough, but seen to hide nothing tall. The error is random, like that of a table.
    Irregular(Spot),
    /// The integrand turns NaN or infinite between these points.
    NotFinite { usable: f64, unusable: f64 },
    /// A sliver that holds a jump, a kink or a cusp.
    Bracket,
    /// What is left between the last panel and a singular end or infinity, on this side.
    Remainder(Side),
    /// The error is at the level of rounding.
    Rounded,
    /// The integrand is unusable all over.
    Void,
    /// No work can reduce the error, for the reason that the status gives, which lies at `x`.
    Stuck { reason: Status, x: f64 },
}

/// The rule that gave an interval's value, or is to give it.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Rule {
    /// No polynomial stands for the integrand.
    None,
    /// Five or nine points, for a cell of a table.
    Cell,
    /// At least this level while the interval is pending.
    Panel(Level),
}

/// What the final review has to do with an interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Review {
    /// Check that it cannot hide a feature.
    Due,
    /// Scan it: its samples were all equal, or it is a tail that has died away.
    Scan,
    Passed,
    /// Nothing: it holds a long wave, which has been summed by windows.
    Windowed,
    /// Refine it, whatever its error.
    Failed,
}

/// The sample at which a panel is roughest. Packed for the same reason as an edge.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C, packed(2))]
pub(crate) struct Spot {
    pub(crate) x: f64,
    /// The samples on each side of it. At an end of the panel, that side has `x` itself.
    pub(crate) neighbours: [f64; 2],
    /// How far the sample strays from a smooth curve.
    pub(crate) residual: f64,
    pub(crate) contrast: Contrast,
    /// Whether the integrand's curvature would hide the residual from low differences.
    pub(crate) is_masked: bool,
    /// Set if the spot is the first or second sample from an end.
    pub(crate) end: Option<Side>,
}

/// How a spot compares with the samples around it.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Contrast {
    /// They are about as rough.
    Diffuse,
    /// They are rough, but much less so.
    Prominent,
    /// They are smooth.
    Lone,
    /// They are all but zero beside it, so it may be the foot of anything.
    Outlier,
}

impl Spot {
    pub(crate) fn outlier(Sample { x, f }: Sample, neighbours: [f64; 2]) -> Self {
        let contrast = Contrast::Outlier;
        Self { x, neighbours, residual: f.abs(), contrast, is_masked: false, end: None }
    }

    /// The distance to the farther neighbour.
    pub(crate) fn gap(&self) -> f64 {
        (self.x - self.neighbours[0]).max(self.neighbours[1] - self.x)
    }
}

impl Interval {
    /// Fills storage that is yet to be used.
    pub const EMPTY: Self = Self {
        gap: 0.0,
        ..Self::new(Piece::BLANK, Integral::ZERO, State::Pending { priority: 0 })
    };

    /// The lower limit.
    pub fn lower(&self) -> f64 {
        self.piece.left.x
    }

    /// The upper limit.
    pub fn upper(&self) -> f64 {
        self.piece.right.x
    }

    /// This interval's share of the integral.
    pub fn value(&self) -> f64 {
        self.integral.value
    }

    /// The estimated absolute error of [`value`](Self::value).
    pub fn error(&self) -> f64 {
        if self.is_urgent() { f64::INFINITY } else { self.integral.error }
    }

    /// An interval whose integral no rule gave.
    pub(crate) const fn new(piece: Piece, integral: Integral, state: State) -> Self {
        Self { piece, integral, state, rule: Rule::None, review: Review::Due, gap: 1.0 }
    }

    pub(crate) const fn pending(piece: Piece, rule: Rule) -> Self {
        Self { rule, ..Self::new(piece, Integral::ZERO, State::Pending { priority: 0 }) }
    }

    /// A remainder that is yet to be sampled.
    pub(crate) const fn remainder(piece: Piece, side: Side) -> Self {
        Self { review: Review::Failed, ..Self::new(piece, Integral::ZERO, State::Remainder(side)) }
    }

    /// Whether the interval must be refined before its error means anything.
    #[inline]
    pub(crate) fn is_urgent(&self) -> bool {
        self.review == Review::Failed
            || matches!(self.state, State::Pending { .. } | State::NotFinite { .. })
    }

    /// Whether this pending interval would only sample its parent again.
    pub(crate) fn repeats(&self, parent: &Self) -> bool {
        let is_alike = self.piece.map == parent.piece.map
            && self.piece.noisy_ends() == parent.piece.noisy_ends();
        matches!((self.state, self.rule, parent.rule), (State::Pending { .. }, new, Rule::Panel(old))
            if new <= Rule::Panel(old) && is_alike)
    }

    /// The factor by which the error is inflated.
    pub(crate) fn inflation(&self) -> f64 {
        if matches!(self.state, State::Rough(_)) { UNEXPLAINED } else { 1.0 }
    }

    /// Whether a spot is rough enough, beside the mean of `|f|`, to be a wave.
    pub(crate) fn is_loud(&self, spot: &Spot) -> bool {
        spot.residual > FAINT * capped_ratio(self.integral.magnitude, self.piece.width())
    }

    /// Whether the coefficients fall, or have fallen to the level of rounding.
    #[inline]
    pub(crate) fn is_smooth(&self) -> bool {
        matches!(self.state, State::Smooth { .. } | State::Rounded)
    }

    pub(crate) fn diverges(&self) -> bool {
        matches!(self.state, State::Stuck { reason: Status::Divergent, .. })
    }

    pub(crate) fn frame(&self) -> Frame {
        Frame::new(&self.piece)
    }

    /// The widest gap between samples, or zero in a tail that is too small to matter.
    pub(crate) fn widest_gap(&self) -> f64 {
        let is_finite = self.piece.infinite_side().is_none();
        if is_finite { f64::from(self.gap) * self.piece.width() } else { 0.0 }
    }

    /// The point to blame for this interval's error.
    pub(crate) fn trouble(&self) -> f64 {
        match self.state {
            State::Rough(Spot { end: Some(side), .. }) | State::Remainder(side) => {
                self.piece.edge(side).x
            }
            State::Rough(Spot { x, .. })
            | State::Irregular(Spot { x, .. })
            | State::Smooth { pole_near: Some(Sample { x, .. }) }
            | State::NotFinite { unusable: x, .. }
            | State::Stuck { x, .. } => x,
            _ => self.lower() / 2.0 + self.upper() / 2.0,
        }
    }
}

#[cfg(target_pointer_width = "64")]
const _: () = assert!(size_of::<Interval>() <= 128);

impl Ranked for Interval {
    #[inline]
    fn rank(&self) -> f64 {
        /// Above every error.
        const URGENT: f64 = f64::MAX / 4.0;
        match self.state {
            State::Pending { priority } => f64::from_bits(URGENT.to_bits() + u64::from(priority)),
            _ if self.is_urgent() => URGENT,
            State::Rounded | State::Void | State::Stuck { .. } => -1.0,
            _ => self.integral.error,
        }
    }
}
