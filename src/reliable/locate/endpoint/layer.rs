//! A boundary layer: an integrand that levels off at the value of the edge's own sample.

use super::STEP;
use super::ray::{Ray, Term};
use crate::Status;
use crate::reliable::model::float::power_of_two;
use crate::reliable::model::piece::{Access, Piece, Side, WIDEST_CURVE};
use crate::reliable::model::sampler::UNUSABLE;

/// Watches the terms for one.
pub(super) struct Layer {
    /// The edge's sample, and its distance from the edge.
    level: f64,
    pub(super) distance: f64,
    is_exact: bool,
    /// How far the first term is from that level, or zero if there is no layer.
    height: f64,
}

impl Layer {
    /// A layer fewer octaves narrower than its piece than this needs no change of variable.
    const NARROW: i32 = 2;
    /// This many octaves inside its half-height, a layer is within a sixty-fourth of its level.
    const SUMMIT: i32 = 6;

    pub(super) fn new(piece: &Piece, side: Side, first: &Term) -> Self {
        let edge = piece.edge(side);
        let distance = power_of_two(-i32::from(piece.inset)) * first.distance;
        let is_sampled =
            piece.width() <= WIDEST_CURVE && edge.access != Access::Noisy && edge.f != UNUSABLE;
        Self {
            level: edge.f,
            distance,
            is_exact: edge.access == Access::Known,
            height: if is_sampled { (first.sample.f - edge.f).abs() } else { 0.0 },
        }
    }

    /// The width of the layer, if its half-height lies between two terms.
    #[inline]
    pub(super) fn core(
        &mut self,
        ray: &mut Ray,
        mut outer: Term,
        inner: Term,
    ) -> Result<Option<f64>, Status> {
        let Self { level, height, .. } = *self;
        let departure = |term: &Term| (term.sample.f - level).abs();
        if height == 0.0 || departure(&inner) > height / 2.0 {
            // A bump on the way is no layer.
            self.height = if departure(&inner) > 2.0 * height { 0.0 } else { height };
            return Ok(None);
        }
        self.height = 0.0;
        let mut depth = inner.depth;
        while depth - outer.depth > 2 {
            let middle = ray.term(outer.depth.midpoint(depth))?;
            if departure(&middle) > height / 2.0 { outer = middle } else { depth = middle.depth }
        }
        // A weak singularity also stays near any value for many octaves, but never levels off.
        let summit = depth + Self::SUMMIT;
        let is_layer = depth > Self::NARROW
            && summit + STEP <= ray.deepest
            && (self.is_exact || ray.offset(summit).abs() > 16.0 * self.distance)
            && departure(&ray.term(summit)?) < height / 64.0;
        Ok(is_layer.then(|| ray.offset(depth).abs()))
    }
}
