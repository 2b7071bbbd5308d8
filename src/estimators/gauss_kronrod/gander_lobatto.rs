//! Gander and Gautschi's adaptlob, 2001: `ε = |GL₄ - K₇| / |Î|`, with `K₇` as the value. A panel
//! is split at its nodes, so that every sample is an end of two parts.

use crate::estimators::equal_degree::gander_simpson::monte_carlo;
use crate::estimators::samples::fill;
use crate::estimators::{Estimate, Estimator, Integrand, Next, Panel, Part};
use crate::rules::interpolatory::{LOBATTO_KRONROD, dot};

const NODES: [f64; 7] = LOBATTO_KRONROD[0];
const PARTS: usize = NODES.len() - 1;

pub struct GanderLobatto;

impl Estimator for GanderLobatto {
    fn memory(&self) -> usize {
        NODES.len()
    }

    fn apply(&self, f: &mut Integrand, panel: &Panel, samples: &mut [f64]) -> Estimate {
        fill(f, panel.span, NODES, &mut *samples);
        let [_, lobatto, kronrod] = &LOBATTO_KRONROD;
        let [gl4, k7] = [lobatto, kronrod].map(|rule| panel.span.radius() * dot(rule, &*samples));
        Estimate::new(k7, (gl4 - k7).abs()).then(Next::Split(PARTS))
    }

    fn inherit(&self, parent: &[f64], part: Part, samples: &mut [f64]) {
        (samples[0], samples[PARTS]) = (parent[part.index], parent[part.index + 1]);
    }

    fn start_of(&self, _: &[f64], part: Part) -> f64 {
        0.5 * (1.0 + NODES[part.index])
    }

    fn rough_integral(&self, f: &mut Integrand, whole: &Panel) -> Option<f64> {
        Some(monte_carlo(f, whole))
    }
}
