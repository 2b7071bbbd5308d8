//! Checks one classic value against the default integrator.

use super::ledger::Plan;
use super::sketch::Sketch;
use super::trail::Trail;
use super::verdict::{Claim, Verdict};
use crate::ffi::mode::Function;
use crate::ffi::mode::problem::{Effort, Problem};
use crate::ffi::mode::shield::Signs;
use crate::rules::real::Real;
use crate::{Status, Tolerance};

/// The fractions of the caller's tolerance that the first check asks for, and the second.
const TIGHTER: [f64; 2] = [1.0 / 8.0, 1.0 / 64.0];
/// An integrand that is itself an integral is dear, and rough at the level of its own tolerance.
/// Its check may spend this multiple of the classic routine's evaluations, and this many more.
const NESTED_BUDGET: (usize, usize) = (8, 2048);
/// The widest gap that a dense check leaves in a finite range, as a fraction of it. A line with a
/// standard deviation of a 500th of the range then has a sample within one of those.
const DENSE_GAP: f64 = 1.0 / 256.0;

pub(super) struct Check<'a, T> {
    pub problem: &'a Problem<'a, T>,
    /// What the classic routine gave as a success.
    pub value: f64,
    pub trail: &'a Trail<T>,
    pub signs: &'a Signs,
    pub plan: &'a Plan,
    /// As in [`Effort`].
    pub horizon: f64,
}

impl<T: Real> Check<'_, T> {
    /// Leaves its samples in `curve`.
    pub fn judge(&self, f: Function<T>, curve: &mut Sketch) -> Verdict {
        let Self { problem, value, trail, signs, plan, horizon } = *self;
        // A value that came with an error is no evidence. The integrator weighs what a NaN may hide.
        let mut f = |x| curve.note(x, signs.screen(|| f(x)).unwrap_or(T::of(f64::NAN)));
        let nested_budget = NESTED_BUDGET.0 * trail.evaluations() + NESTED_BUDGET.1;
        let is_enough = &|spent| signs.has_integrated.get() && spent > nested_budget;
        // The search for a needle among zeros takes thousands of samples. Where zero has always
        // been the answer, it is left to the dense checks.
        let expects_zeros = value == 0.0 && plan.expects_zeros && !plan.is_dense;
        let resolution = self.resolution();
        let asked = Effort { resolution, expects_zeros, horizon, ..problem.effort() };
        let mut check = |fraction: f64, hints: &[f64]| {
            let Tolerance { absolute, relative } = asked.tolerance;
            let tolerance = Tolerance::new(fraction * absolute, fraction * relative);
            problem.solve(&mut f, Effort { tolerance, hints, is_enough, ..asked })
        };
        let claim = Claim { value, tolerance: asked.tolerance };
        let first = check(TIGHTER[0], &[]);
        if !claim.is_doubted_by(&first) {
            return claim.judge(&first);
        }
        let (a, b) = (problem.range.0.widen(), problem.range.1.widen());
        let hints = trail.hints([a, b, first.trouble.unwrap_or(a)], problem.has_tail());
        match claim.judge_by_both(&first, &check(TIGHTER[1], &hints)) {
            // Reliable mode samples less than a check, so it is tried before it is recommended.
            Verdict::Wrong(truth) if plan.wants_plot => {
                let usual = problem.effort();
                let horizon = horizon.min(usual.horizon);
                let plain = problem.solve(&mut f, Effort { horizon, is_enough, ..usual });
                let is_misled = plain.status == Status::Success
                    && Claim { value: plain.value, ..claim }.is_doubted_by(&truth);
                if is_misled { Verdict::Elusive(truth) } else { Verdict::Wrong(truth) }
            }
            verdict => verdict,
        }
    }

    fn resolution(&self) -> f64 {
        let (a, b) = self.problem.range;
        let gap = (DENSE_GAP * b.widen() - DENSE_GAP * a.widen()).abs();
        if self.plan.is_dense && gap.is_normal() { gap } else { f64::INFINITY }
    }
}
