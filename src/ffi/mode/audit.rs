//! Checks one classic answer.

use super::Function;
use super::details::Details;
use super::host::Host;
use super::ledger::{Entry, Finding};
use super::problem::{Effort, Problem};
use super::shield::Signs;
use super::text::Text;
use super::verdict::{Claim, Verdict};
use crate::Tolerance;
use crate::classic::quadpack::Outcome;
use crate::rules::real::Real;

/// The fractions of the caller's tolerance that the first check asks for, and the second.
const TIGHTER: [f64; 2] = [1.0 / 8.0, 1.0 / 64.0];
/// An integrand that is itself an integral is dear, and rough at the level of its own tolerance.
/// Its check may spend this multiple of the classic routine's evaluations, and this many more.
const NESTED_BUDGET: (usize, usize) = (8, 2048);
/// Enough that a narrow peak, which takes a fair share of the classic samples, gets several.
const MARKS: usize = 32;
/// A point crowds another within this fraction of its size: about half of a double's digits.
const CROWDING: f64 = 1.0 / (1 << 24) as f64;

/// Where the classic routine sampled. It may have hit a feature that the check would miss, and a
/// right answer must not be reported for that.
pub(super) struct Trail<T> {
    evaluations: usize,
    /// The point of every `stride`th evaluation. The stride is a power of two.
    marks: [T; MARKS],
    stride: usize,
    /// The bits of the largest finite `|f|`, which compare without a trap, and its point.
    summit: (u64, T),
}

impl<T: Real> Trail<T> {
    pub fn new() -> Self {
        Self { evaluations: 0, marks: [T::ZERO; MARKS], stride: 1, summit: (0, T::ZERO) }
    }

    pub fn evaluations(&self) -> usize {
        self.evaluations
    }

    /// Notes a sample, and gives its value back.
    pub fn note(&mut self, x: T, f: T) -> T {
        if self.evaluations == MARKS * self.stride {
            (0..MARKS / 2).for_each(|k| self.marks[k] = self.marks[2 * k]);
            self.stride *= 2;
        }
        if self.evaluations & (self.stride - 1) == 0 {
            self.marks[self.evaluations >> self.stride.ilog2()] = x;
        }
        self.evaluations += 1;
        let size = f.widen().abs().to_bits();
        if self.summit.0 < size && size < f64::INFINITY.to_bits() {
            self.summit = (size, x);
        }
        f
    }

    /// Break points for a second check. None crowds a `known` point, where it would leave no room
    /// to extrapolate towards a singularity: a NaN, which lies in no range, takes its place.
    fn hints(&self, known: [f64; 3]) -> [f64; MARKS + 1] {
        let marks = &self.marks[..self.evaluations.div_ceil(self.stride)];
        core::array::from_fn(|k| {
            let hint = marks.get(k).unwrap_or(&self.summit.1).widen();
            let is_crowding = known.iter().any(|x| (hint - x).abs() < CROWDING * hint.abs());
            if is_crowding { f64::NAN } else { hint }
        })
    }
}

/// Checks an outcome, and enters the result in the ledger.
pub(super) fn check<T: Real>(
    host: &Host,
    problem: &Problem<T>,
    f: Function<T>,
    outcome: &Outcome<T>,
    trail: &Trail<T>,
) {
    if outcome.failure.is_some() {
        return (host.record)(&Entry::Failed);
    }
    host.shielded(&mut |signs| {
        let claim = Claim { value: outcome.value.widen(), tolerance: problem.effort().tolerance };
        match judge(problem, f, claim, trail, signs) {
            Verdict::Right => (host.record)(&Entry::Right),
            Verdict::Undecided => (host.record)(&Entry::Undecided),
            Verdict::Wrong(check) => (host.record)(&Entry::Wrong(&Finding {
                routine: Text::of(problem.origin.0.trim_end_matches('_')),
                caller: problem.origin.caller(),
                integrand: problem.integrand,
                severity: claim.severity(&check),
                details: Text::of(Details { problem, outcome, check }),
            })),
        }
    });
}

fn judge<T: Real>(
    problem: &Problem<T>,
    f: Function<T>,
    claim: Claim,
    trail: &Trail<T>,
    signs: &Signs,
) -> Verdict {
    // A value that came with an error is no evidence. The integrator weighs what a NaN may hide.
    let mut f = |x| {
        signs.has_erred.set(false);
        let value = f(x);
        if signs.has_erred.get() { T::of(f64::NAN) } else { value }
    };
    let nested_budget = NESTED_BUDGET.0 * trail.evaluations + NESTED_BUDGET.1;
    let is_enough = &|spent| signs.has_integrated.get() && spent > nested_budget;
    let mut check = |fraction: f64, hints: &[f64]| {
        let Tolerance { absolute, relative } = claim.tolerance;
        let tolerance = Tolerance::new(fraction * absolute, fraction * relative);
        problem.solve(&mut f, Effort { tolerance, hints, is_enough, ..problem.effort() })
    };
    let first = check(TIGHTER[0], &[]);
    if !claim.is_doubted_by(&first) {
        return claim.judge(&first);
    }
    let (a, b) = (problem.range.0.widen(), problem.range.1.widen());
    let hints = trail.hints([a, b, first.trouble.unwrap_or(a)]);
    claim.judge_by_both(&first, &check(TIGHTER[1], &hints))
}
