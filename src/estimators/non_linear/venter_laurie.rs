//! Venter and Laurie, 2002: stratified rules `Q₁, Q₃, Q₇, ... Q₂₅₅`, each half the last plus a sum
//! over new nodes. From the last two differences of successive rules, `ε = Eᵢ₋₁² / Eᵢ₋₂`.

use crate::estimators::arithmetic::{above, ratio, round_off};
use crate::estimators::samples::mirrored;
use crate::estimators::{Estimate, Estimator, Integrand, Panel};
use crate::rules::interpolatory::extensions::{
    RULES, STRATIFIED_NODES, STRATIFIED_WEIGHTS, added_by,
};

/// The rule of 7 points, the first with two differences behind it.
const FIRST_RULE: usize = 2;
/// Doubling the points gains a factor of 2 at a jump and 4 at a kink; 10 says "smooth".
const WORTHWHILE_RATIO: f64 = 0.1;

/// Its memory holds the last rule's value, the last difference, and the size of the terms.
pub struct VenterLaurie;

impl Estimator for VenterLaurie {
    fn memory(&self) -> usize {
        3
    }

    fn apply(&self, f: &mut Integrand, panel: &Panel, memory: &mut [f64]) -> Estimate {
        let newest = FIRST_RULE + panel.level;
        let mut first_new = newest;
        if panel.level == 0 {
            memory.fill(0.0);
            first_new = 0;
        }
        let (mut q, mut later, mut size) = (memory[0], memory[1], memory[2]);
        let mut earlier = 0.0;
        for rule in first_new..=newest {
            let mut next = 0.5 * q;
            for i in added_by(rule) {
                let both = panel.span.radius() * mirrored(f, panel.span, STRATIFIED_NODES[i]);
                next += STRATIFIED_WEIGHTS[i] * both;
                size = size.max(both.abs());
            }
            (q, earlier, later) = (next, later, (next - q).abs());
        }
        memory.copy_from_slice(&[q, later, size]);

        let rate = ratio(above(round_off(size), later), earlier);
        // The first rate rests on the midpoint rule, which is too crude to give up for.
        let converging = panel.level == 0 || rate <= WORTHWHILE_RATIO;
        Estimate::new(q, rate * later).raising_if(converging && newest + 1 < RULES)
    }
}
