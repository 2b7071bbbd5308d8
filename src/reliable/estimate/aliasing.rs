//! The error of a table whose knots keep step with a panel's nodes.
//!
//! The nodes are almost evenly spaced in the middle of a panel. If each meets a spline's cell at the
//! same place, the samples are smooth but all err alike, and no coefficient shows it. Samples
//! between the nodes do, by their distance from the interpolant. This is the test of T. Driscoll,
//! N. Hale and L. N. Trefethen (eds.), *Chebfun Guide* (2014), called there the sample test.

use crate::reliable::model::float::{capped_product, larger};
use crate::reliable::model::panel::Panel;
use crate::rules::chebyshev;

/// The node before each test point, in eighths of the degree, and the fraction of the way to the next.
/// No small multiple of all three fractions is near a whole number.
const PLACES: [(usize, f64); 3] = [(3, 0.29), (4, 0.38), (5, -0.56)];
/// The nodes can keep step over this much of [-1, 1].
const IN_STEP: f64 = 1.5;

pub(crate) struct SampleTest<'a> {
    panel: &'a Panel,
    t: [f64; PLACES.len()],
}

impl<'a> SampleTest<'a> {
    pub(crate) fn new(panel: &'a Panel) -> Self {
        let level = panel.level;
        let t = PLACES
            .map(|(eighths, part)| level.node(eighths * level.degree() / 8) + part * level.angle());
        Self { panel, t }
    }

    pub(crate) fn points(&self) -> [f64; PLACES.len()] {
        self.t.map(|t| self.panel.frame.point(t))
    }

    /// The error that the integrand's values at those points suggest.
    pub(crate) fn error(&self, x: [f64; PLACES.len()], f: [f64; PLACES.len()]) -> f64 {
        let Panel { frame, level, g, .. } = self.panel;
        let misfit = |k: usize| {
            let found = capped_product(f[k], frame.stretch_at(x[k])).copysign(f[k]);
            (found - chebyshev::interpolate(*level, g, self.t[k])).abs()
        };
        IN_STEP * frame.factor * (0..PLACES.len()).map(misfit).fold(0.0, larger)
    }
}
