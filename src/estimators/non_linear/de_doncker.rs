//! De Doncker, 1978: the sums `Q⁽¹⁾, Q⁽²⁾, Q⁽⁴⁾, ...` of the 21-point Kronrod rule are extrapolated
//! by the epsilon algorithm to limits `Iᵢ`, and `ε = |Iᵢ - Iᵢ₋₁| + |Iᵢ - Iᵢ₋₂| + |Iᵢ - Iᵢ₋₃|`.
//!
//! That is a statement about the whole range, so `adaptive/schemes/extrapolation.rs` carries it
//! out. Her local estimate, which picks the panels that each sum must refine, is Piessens's.

use crate::estimators::gauss_kronrod::piessens::Piessens;
use crate::estimators::{Estimate, Estimator, Integrand, Panel};

pub struct DeDoncker;

impl Estimator for DeDoncker {
    fn apply(&self, f: &mut Integrand, panel: &Panel, memory: &mut [f64]) -> Estimate {
        Piessens.apply(f, panel, memory)
    }

    fn extrapolates(&self) -> bool {
        true
    }
}
