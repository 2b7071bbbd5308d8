//! The error of a table whose knots keep step with a panel's nodes.
//!
//! The nodes are almost evenly spaced in the middle of a panel. If each meets a spline's cell at the
//! same place, the samples are smooth but all err alike, and no coefficient shows it. Samples
//! between the nodes do, by their distance from the interpolant. Chebfun checks a fit in this way,
//! and calls it the sample test.

use crate::reliable::model::float::{capped_product, larger};
use crate::reliable::model::panel::Panel;
use crate::rules::chebyshev;

/// The node beside each test point, in sixteenths of the degree, and how many gaps away the point is.
/// With up to four cells to a gap, the points meet them at unlike places.
const PLACES: [(usize, f64); 3] = [(7, 0.47), (8, 0.19), (9, -0.17)];
/// The nodes can keep step over this much of [-1, 1].
const IN_STEP: f64 = 1.5;

pub(crate) struct SampleTest<'a> {
    panel: &'a Panel,
    t: [f64; PLACES.len()],
}

impl<'a> SampleTest<'a> {
    pub(crate) fn new(panel: &'a Panel) -> Self {
        let level = panel.level;
        let t = PLACES.map(|(sixteenths, part)| {
            level.node(sixteenths * level.degree() / 16) + part * level.angle()
        });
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
