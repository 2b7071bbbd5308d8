//! Gonnet's trivial estimate: `ε = (b - a) ‖c⁽¹⁾ - c⁽²⁾‖`, for the Legendre coefficients of the
//! interpolants at 11 and at 21 Clenshaw-Curtis nodes. The value is the integral of the latter.

use super::{every_second, nodes_11};
use crate::estimators::samples::{fill, keeps_samples_at};
use crate::estimators::{Estimate, Estimator, Integrand, Interpolant, Panel};
use crate::rules::interpolatory::clenshaw_curtis::NODES_21;

pub struct GonnetTrivial;

impl Estimator for GonnetTrivial {
    keeps_samples_at!(NODES_21.into_iter());

    fn apply(&self, f: &mut Integrand, panel: &Panel, samples: &mut [f64]) -> Estimate {
        fill(f, panel.span, NODES_21, &mut *samples);
        let coarse = Interpolant::through(panel.span, &nodes_11(), &every_second(samples));
        let fine = Interpolant::through(panel.span, &NODES_21, samples);
        Estimate::new(fine.integral(), panel.span.width() * coarse.distance(&fine))
    }
}
