//! De Doncker's extrapolation of the sums `Q⁽¹⁾, Q⁽²⁾, Q⁽⁴⁾, ...` by the epsilon algorithm.

use super::Outcome;
use super::global::Queue;
use super::regions::Regions;
use super::sampler::Sampler;
use super::tally::Tally;
use crate::Tolerance;
use crate::adaptive::epsilon::EpsilonTable;
use crate::estimators::{Estimate, MAX_MEMORY};
use crate::rules::interpolatory::Span;

/// The epsilon algorithm also finds a limit for sums that diverge. So a limit counts only if the
/// panels' own errors have fallen to this fraction in three steps, as they do for `x^-0.995`.
const CONVERGING: f64 = 0.99;
/// Without subdivision: the epsilon algorithm needs three sums, and has an error from the sixth.
const FEWEST_SUMS: u32 = 3;
const MOST_SUMS: u32 = 7;

struct Sequence {
    table: EpsilonTable<f64>,
    earlier_errors: [f64; 3],
}

impl Sequence {
    fn new() -> Self {
        Self { table: EpsilonTable::new(), earlier_errors: [f64::INFINITY; 3] }
    }

    /// Takes the next sum and its panels' errors. Returns a limit and its error, if there is one.
    fn limit(&mut self, sum: f64, error: f64) -> Option<(f64, f64)> {
        let [oldest, older, last] = self.earlier_errors;
        self.earlier_errors = [older, last, error];
        self.table.push(sum);
        let limit = self.table.extrapolate();
        let is_credible = limit.error < f64::MAX && error <= CONVERGING * oldest;
        is_credible.then_some((limit.value, limit.error))
    }
}

/// Each sum is approximated: no panel lies below its depth, and those above are refined only
/// until their errors fit in half the tolerance. The other half is the extrapolation's.
pub(super) fn adaptive(regions: &mut Regions, tolerance: Tolerance, max_depth: usize) -> Outcome {
    let (mut queue, mut sequence) = (Queue::start(regions, tolerance), Sequence::new());
    let mut best: Option<(f64, f64)> = None;
    let mut depth = 0;
    loop {
        let ended = queue.refine(depth, |queue, bound| queue.active.error() <= 0.5 * bound);
        if ended.is_err() || queue.is_met() {
            return queue.outcome(ended, best);
        }
        if let Some((value, error)) = sequence.limit(queue.value(), queue.parked.error()) {
            let error = error + queue.active.error();
            best = best.filter(|best| best.1 < error).or(Some((value, error)));
        }
        let is_met = best.is_some_and(|(value, error)| error <= tolerance.bound(value));
        if is_met || !queue.hit_depth || depth == max_depth {
            return queue.outcome(ended, best);
        }
        depth += 1;
        queue.release();
    }
}

/// The sums themselves, over equal panels, until the tolerance is met.
pub(super) fn uniform(sampler: &mut Sampler, tolerance: f64) -> Estimate {
    let (mut sequence, whole) = (Sequence::new(), sampler.whole);
    let mut estimate = Estimate::new(0.0, f64::INFINITY);
    for step in 0..MOST_SUMS {
        let (mut sum, panels) = (Tally::default(), 1 << step);
        let edge = |i: u32| whole.at(2.0 * f64::from(i) / f64::from(panels) - 1.0);
        for i in 0..panels {
            let memory = &mut [f64::NAN; MAX_MEMORY][..sampler.memory];
            let span = Span { a: edge(i), b: edge(i + 1) };
            sum.add(sampler.apply(span, 0, tolerance / f64::from(panels), memory));
        }
        let plain = (sum.value(), sum.error());
        let (value, error) = sequence.limit(plain.0, plain.1).unwrap_or(plain);
        estimate = Estimate::new(value, error);
        if sampler.failure.is_some() || (step + 1 >= FEWEST_SUMS && error <= tolerance) {
            break;
        }
    }
    estimate
}
