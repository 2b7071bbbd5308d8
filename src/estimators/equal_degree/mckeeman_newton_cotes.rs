//! McKeeman, 1963: `ε = |NCₙ⁽¹⁾ - NCₙ⁽ⁿ⁻¹⁾|`, with the latter as the value, and `n - 1` parts.

use crate::estimators::samples::{fill_grid, keeps_a_grid};
use crate::estimators::{Estimate, Estimator, Integrand, Next, Panel};
use crate::rules::interpolatory::newton_cotes;

/// The rule has `N` points, up to 8. With 3 it is Kuncir's estimator.
pub struct McKeemanNewtonCotes<const N: usize>;

impl<const N: usize> Estimator for McKeemanNewtonCotes<N> {
    keeps_a_grid!((N - 1) * (N - 1) + 1);

    fn apply(&self, f: &mut Integrand, panel: &Panel, samples: &mut [f64]) -> Estimate {
        fill_grid(f, panel.span, samples);
        let [coarse, fine] = [1, N - 1].map(|panels| newton_cotes(N, panels, panel.span, samples));
        Estimate::new(fine, (coarse - fine).abs()).then(Next::Split(N - 1))
    }
}
