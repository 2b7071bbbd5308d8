//! Rowland and Varol, 1972: `ε = (S⁽²⁾ - S⁽⁴⁾)² / |S⁽¹⁾ - S⁽²⁾|`, with `S⁽⁴⁾` as the value, if the
//! two differences are in a ratio near `2^(2q)`. Otherwise their stopping inequality gives
//! `ε = |S⁽²⁾ - S⁽⁴⁾|`.

use crate::estimators::arithmetic::ratio;
use crate::estimators::samples::{fill_grid, keeps_a_grid};
use crate::estimators::{Estimate, Estimator, Integrand, Panel};
use crate::rules::interpolatory::simpson;

/// `2^(2q)` for the usual `q = 2`, and for `q = 3`, when the first term of the error vanishes.
const REGULAR_RATIOS: [f64; 2] = [16.0, 64.0];
/// How near is near, which they leave open. This keeps out the 8 of a jump in `f''`.
const MARGIN: f64 = 0.25;

pub struct RowlandVarol;

impl Estimator for RowlandVarol {
    keeps_a_grid!(9);

    fn apply(&self, f: &mut Integrand, panel: &Panel, samples: &mut [f64]) -> Estimate {
        fill_grid(f, panel.span, samples);
        let [s1, s2, s4] = [1, 2, 4].map(|panels| simpson(panels, panel.span, samples));
        let (coarse, fine) = (s1 - s2, s2 - s4);
        let observed = ratio(coarse, fine) * coarse.signum() * fine.signum();
        let is_regular = REGULAR_RATIOS.iter().any(|r| (observed - r).abs() <= MARGIN * r);
        Estimate::new(s4, fine.abs() * if is_regular { ratio(fine, coarse) } else { 1.0 })
    }
}
