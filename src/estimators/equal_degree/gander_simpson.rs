//! Gander and Gautschi's adaptsim, 2001: `ε = |NC₅ - S⁽²⁾| / |Î|`, with `NC₅` as the value.
//!
//! On one panel the numerator equals Lyness's estimate. What is their own is `Î`, a rough value
//! of the whole integral from random nodes, which fixes the scale of a relative tolerance.

use crate::estimators::arithmetic::uniform;
use crate::estimators::samples::{fill_grid, keeps_a_grid};
use crate::estimators::{Estimate, Estimator, Integrand, Panel};
use crate::rules::interpolatory::{newton_cotes, simpson};

/// Enough for an order of magnitude, which is all that `Î` is for.
const RANDOM_NODES: usize = 8;

pub struct GanderSimpson;

impl Estimator for GanderSimpson {
    keeps_a_grid!(5);

    fn apply(&self, f: &mut Integrand, panel: &Panel, samples: &mut [f64]) -> Estimate {
        fill_grid(f, panel.span, samples);
        let nc5 = newton_cotes(5, 1, panel.span, samples);
        Estimate::new(nc5, (nc5 - simpson(2, panel.span, samples)).abs())
    }

    fn rough_integral(&self, f: &mut Integrand, whole: &Panel) -> Option<f64> {
        Some(monte_carlo(f, whole))
    }
}

/// `Î`, from one random node in each of several equal strips.
pub fn monte_carlo(f: &mut Integrand, whole: &Panel) -> f64 {
    let (mut state, strips) = (whole.seed, RANDOM_NODES as f64);
    let nodes = (0..RANDOM_NODES).map(|i| 2.0 * (i as f64 + uniform(&mut state)) / strips - 1.0);
    whole.span.width() * (nodes.map(|node| f(whole.span.at(node))).sum::<f64>() / strips)
}
