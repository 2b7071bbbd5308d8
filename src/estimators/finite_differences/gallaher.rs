//! Gallaher, 1967: the midpoint rule on three parts, the central one of random width `h_c`, and
//! `ε = 14.6 |f₁ - 2 f₂ + f₃| (b - a - h_c) / 2`.

use crate::estimators::arithmetic::uniform;
use crate::estimators::samples::fill;
use crate::estimators::{Estimate, Estimator, Integrand, Next, Panel, Part};

/// Gallaher's empirical factor.
const SAFETY: f64 = 14.6;
/// The range of `h_c / (b - a)`.
const NARROWEST: f64 = 1.0 / 6.0;
const WIDEST: f64 = 1.0 / 2.0;

/// The memory holds the three samples and then the panel's random number. That also seeds the
/// parts' numbers, so the subdivision does not depend on the order in which panels are visited.
const DRAW: usize = 3;

pub struct Gallaher;

impl Estimator for Gallaher {
    fn memory(&self) -> usize {
        DRAW + 1
    }

    fn apply(&self, f: &mut Integrand, panel: &Panel, memory: &mut [f64]) -> Estimate {
        if memory[DRAW].is_nan() {
            memory[DRAW] = uniform(&mut { panel.seed });
        }
        let (central, outer) = widths(memory);
        fill(f, panel.span, [outer - 1.0, 0.0, 1.0 - outer], &mut *memory);
        let (f1, f2, f3) = (memory[0], memory[1], memory[2]);

        let value = panel.span.width() * (outer * (f1 + f3) + central * f2);
        let error = SAFETY * (f1 - 2.0 * f2 + f3).abs() * outer * panel.span.width();
        Estimate::new(value, error).then(Next::Split(3))
    }

    fn inherit(&self, parent: &[f64], part: Part, memory: &mut [f64]) {
        memory[1] = parent[part.index];
        memory[DRAW] = uniform(&mut (parent[DRAW].to_bits() + part.index as u64));
    }

    fn start_of(&self, parent: &[f64], part: Part) -> f64 {
        let (_, outer) = widths(parent);
        if part.index == 1 { outer } else { 1.0 - outer }
    }
}

/// The widths of the central part and of each outer one, as fractions of the panel's.
fn widths(memory: &[f64]) -> (f64, f64) {
    let central = NARROWEST + (WIDEST - NARROWEST) * memory[DRAW];
    (central, 0.5 * (1.0 - central))
}
