//! Ninomiya, 1980: a Newton-Cotes rule, and one more node in the middle of its first and last
//! steps. The divided difference `D` over all the nodes gives the derivative in the rule's error
//! term. `ε = |D|`, and the value is `NCₙ - D`.

use crate::estimators::samples::{fill, keeps_a_grid};
use crate::estimators::{Estimate, Estimator, Integrand, Panel};
use crate::rules::interpolatory::{equispaced, newton_cotes};

/// Holds the weights of `D` on a grid of `GRID` points, which has half the rule's step.
pub struct Ninomiya<const GRID: usize>(pub [f64; GRID]);

impl<const GRID: usize> Estimator for Ninomiya<GRID> {
    keeps_a_grid!(GRID);

    fn apply(&self, f: &mut Integrand, panel: &Panel, samples: &mut [f64]) -> Estimate {
        let mut difference = 0.0;
        for (i, node) in equispaced(GRID).enumerate().filter(|&(i, _)| self.0[i] != 0.0) {
            fill(f, panel.span, [node], &mut samples[i..]);
            difference += self.0[i] * samples[i];
        }
        difference *= panel.span.radius();
        let rule = newton_cotes(GRID.div_ceil(2), 1, panel.span, samples);
        Estimate::new(rule - difference, difference.abs())
    }
}
