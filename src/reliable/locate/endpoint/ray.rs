//! The points that lie a whole number of octaves towards an end.

use crate::Status;
use crate::reliable::model::float::{
    capped_ratio, exponent, larger, power_of_two, product_fits, rough_log2, rounds_to_nearest,
    spacing,
};
use crate::reliable::model::piece::{Piece, Side};
use crate::reliable::model::sampler::{Sample, Sampler, UNUSABLE};
use core::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

/// The exponent of the farthest point sampled on the way to infinity.
const HORIZON: i32 = 1020;
/// With directed rounding, a term below this fraction of the highest stands for zero.
pub(crate) const STANDS_FOR_ZERO: f64 = power_of_two(-600);
/// Within this fraction of a point other than zero, a slice that fails has too few doubles.
const CRAMPED: f64 = power_of_two(-20);
/// That counts only if the slices have grown this much, since the rest is otherwise negligible.
const SINGULAR: f64 = 16.0;

/// A sample at some depth, in octaves from the start.
#[derive(Clone, Copy, Debug)]
pub(super) struct Term {
    pub(super) depth: i32,
    pub(super) sample: Sample,
    pub(super) distance: f64,
    /// The integrand in the logarithm of the distance, or [`UNUSABLE`].
    pub(super) g: f64,
}

impl Term {
    /// The octaves by which `g` has shrunk per octave of depth since an earlier term.
    pub(super) fn rate_since(&self, before: &Self) -> f64 {
        fall(before.g, self.g) / f64::from(self.depth - before.depth)
    }
}

/// The octaves by which one size is smaller than another.
#[inline]
pub(super) fn fall(from: f64, to: f64) -> f64 {
    rough_log2(larger(capped_ratio(from, to), 2.0 * f64::MIN_POSITIVE))
}

pub(super) struct Ray<'a, 'f> {
    pub(super) sampler: &'a mut Sampler<'f>,
    /// The end itself, or zero if that is at infinity.
    pub(super) anchor: f64,
    /// The signed distance of depth zero from the anchor.
    start: f64,
    pub(super) is_outward: bool,
    /// Where the doubles run out.
    pub(super) deepest: i32,
    /// The largest `g` so far, with its sign.
    pub(super) highest: f64,
    /// The integral of `|f|` over the rest of the range, as far as it is known.
    pub(super) elsewhere: f64,
}

impl<'a, 'f> Ray<'a, 'f> {
    pub(super) fn new(sampler: &'a mut Sampler<'f>, piece: &Piece, side: Side) -> Self {
        let (from, to) = (piece.edge(side.opposite()), piece.edge(side).x);
        if to.is_infinite() {
            let deepest = HORIZON - exponent(from.x);
            return Self {
                sampler,
                anchor: 0.0,
                start: from.x,
                is_outward: true,
                deepest,
                highest: 0.0,
                elsewhere: 0.0,
            };
        }
        // Offsets that are powers of two are exact all the way down.
        let reach = piece.reach(side);
        let whole = exponent(reach).max(f64::MIN_EXP);
        let farthest = to + side.inward() * power_of_two(whole);
        let may_start_there = piece.contains(farthest) || (farthest == from.x && !from.is_open());
        let top = whole - i32::from(!may_start_there || !piece.map.is_linear());
        let deepest = top - exponent(spacing(to, side.inward()).max(f64::MIN_POSITIVE));
        let start = side.inward() * power_of_two(top);
        Self {
            sampler,
            anchor: to,
            start,
            is_outward: false,
            deepest,
            highest: 0.0,
            elsewhere: 0.0,
        }
    }

    /// The greatest depth within a wary sampler's horizon.
    pub(super) fn horizon(&self) -> i32 {
        if self.is_outward && self.sampler.is_wary() {
            exponent(capped_ratio(self.sampler.horizon, self.start))
        } else {
            i32::MAX
        }
    }

    // Inlined, its products could be hoisted out of the branches that keep them finite.
    #[inline(never)]
    pub(super) fn offset(&self, depth: i32) -> f64 {
        let octaves = if self.is_outward { depth } else { -depth };
        if depth < f64::MAX_EXP - 1 {
            self.start * power_of_two(octaves)
        } else {
            libm::scalbn(self.start, octaves)
        }
    }

    pub(super) fn term(&mut self, depth: i32) -> Result<Term, Status> {
        self.term_at(depth, self.offset(depth))
    }

    /// The term at a whole or half depth.
    pub(super) fn term_between(&mut self, depth: f64) -> Result<Term, Status> {
        let half = if self.is_outward { SQRT_2 } else { FRAC_1_SQRT_2 };
        let factor = if depth > f64::from(depth as i32) { half } else { 1.0 };
        self.term_at(depth as i32, factor * self.offset(depth as i32))
    }

    /// The term at a depth or, if the integrand is unusable at that very point, close to it.
    #[inline]
    pub(super) fn term_near(&mut self, depth: i32) -> Result<Term, Status> {
        /// No round number, at which the integrand may well be unusable again.
        const NUDGE: f64 = 0.987;
        let term = self.term(depth)?;
        if term.g != UNUSABLE || depth == self.deepest {
            return Ok(term);
        }
        let nudge = if self.is_outward { 1.0 / NUDGE } else { NUDGE };
        let near = self.term_at(depth, nudge * self.offset(depth))?;
        Ok(if near.g == UNUSABLE { term } else { near })
    }

    #[inline(never)]
    fn term_at(&mut self, depth: i32, offset: f64) -> Result<Term, Status> {
        let sample = self.sampler.at(self.anchor + offset)?;
        let distance = (sample.x - self.anchor).abs();
        let is_usable = sample.f != UNUSABLE && self.admits(sample.f, distance);
        let mut g = if is_usable { sample.f } else { UNUSABLE } * distance;
        if self.is_zero(sample.f, g) {
            g = 0.0;
        } else if is_usable && g.abs() > self.highest.abs() {
            self.highest = g;
        }
        Ok(Term { depth, sample, distance, g })
    }

    /// Whether the last sample, which is finite, can be made a term.
    #[inline(always)]
    fn admits(&mut self, f: f64, distance: f64) -> bool {
        if !product_fits(f, distance) {
            self.sampler.overflowed = true;
            return false;
        }
        // Towards a singular corner, the slices run out of doubles before the ray does.
        !(self.sampler.last_error().is_stuck
            && distance < CRAMPED * self.anchor.abs()
            && f.abs() / SINGULAR > capped_ratio(self.highest, self.start))
    }

    #[inline(always)]
    fn is_zero(&self, f: f64, g: f64) -> bool {
        if f.abs() < f64::MIN_POSITIVE {
            // A subnormal sample still counts in an integral that is itself nearly as small.
            let scale = larger(self.highest.abs(), self.elsewhere);
            if scale == 0.0 || g.abs() < f64::EPSILON * scale {
                return true;
            }
        }
        g.abs() < larger(STANDS_FOR_ZERO * self.highest.abs(), f64::MIN_POSITIVE)
            && !rounds_to_nearest()
    }
}
