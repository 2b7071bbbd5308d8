//! Globally adaptive bisection: qag, qawc and qaws.

use super::dialect::Dialect;
use super::local::LocalRule;
use super::partition::Partition;
use super::step::{EXPLORING, MAX_WORSENED, Opening, Step};
use super::weighted::{Algebraic, Cauchy, Ends};
use super::{Failure, Outcome, Request};
use crate::rules::real::Real;

/// A first error within this many epsilons of the integral of |f| is round-off.
const ROUND_OFF_EPSILONS: f64 = 50.0;
/// This many stagnant bisections mean round-off.
const MAX_STAGNANT: usize = 6;
/// A Clenshaw-Curtis error has no safety factor, so a first one must also be this small a fraction.
const CONVINCING: f64 = 0.01;

/// qag.
#[inline(always)]
pub(super) fn plain<T: Real, D: Dialect>(
    rule: &mut impl LocalRule<T>,
    (a, b): (T, T),
    request: &Request<T>,
    partition: &mut Partition<T, D>,
) -> Outcome<T> {
    let first = rule.estimate(a, b, 0);
    partition.push(a, b, first.value, first.error);
    let opening = Opening::judge(&first, request, ROUND_OFF_EPSILONS);
    if let Some(outcome) = opening.outcome(partition) {
        return outcome;
    }
    partition.lend(|partition| refine(rule, &{ opening }, request, partition, is_noisy))
}

/// qawc.
#[inline(always)]
pub(super) fn cauchy<T: Real, D: Dialect>(
    f: impl FnMut(T) -> T,
    (a, b): (T, T),
    pole: T,
    request: &Request<T>,
    partition: &mut Partition<T, D>,
) -> Outcome<T> {
    let (lower, upper) = if b < a { (b, a) } else { (a, b) };
    let rule = &mut Cauchy::<_, _, D>::new(f, pole);
    let first = rule.estimate(lower, upper, 0);
    partition.push(lower, upper, first.value, first.error);
    let opening = cautious_opening(first.value, first.error, request);
    let outcome = opening.outcome(partition);
    if outcome.is_some() && b < a && !D::IS_GSL {
        // Fortran lists a range that it never bisected the way round that it was given.
        partition.reset(a, b);
        partition.push(a, b, first.value, first.error);
    }
    let outcome = outcome.unwrap_or_else(|| {
        let both_signs = |stagnant, worsened| stagnant >= MAX_STAGNANT && worsened > MAX_WORSENED;
        refine(rule, &opening, request, partition, if D::IS_GSL { is_noisy } else { both_signs })
    });
    outcome.negated_if(b < a)
}

/// qaws. It starts from two halves, so that no interval has both singularities.
pub(super) fn algebraic<T: Real, D: Dialect>(
    f: impl FnMut(T) -> T,
    ends: &Ends<T>,
    request: &Request<T>,
    partition: &mut Partition<T, D>,
) -> Outcome<T> {
    let rule = &mut Algebraic::<_, _, D>::new(f, ends);
    let (a, b) = (ends.lower.at, ends.upper.at);
    let middle = rule.split_point(a, b);
    let [left, right] = rule.parts([a, middle, b], 0);
    let mut halves = [(a, middle, left), (middle, b, right)];
    if if D::IS_GSL { !left.error.gt(&right.error) } else { right.error > left.error } {
        halves.reverse();
    }
    for (a, b, half) in halves {
        partition.push(a, b, half.value, half.error);
    }
    let mut opening = cautious_opening(left.value + right.value, left.error + right.error, request);
    if !D::IS_GSL {
        opening.is_accurate = opening.error <= request.bound(opening.value);
        opening.is_last = request.limit == 2;
    }
    let outcome = opening.outcome(partition);
    outcome.unwrap_or_else(|| refine(rule, &opening, request, partition, is_noisy))
}

fn cautious_opening<T: Real>(value: T, error: T, request: &Request<T>) -> Opening<T> {
    let is_accurate = error < request.bound(value) && error < T::of(CONVINCING) * value.abs();
    Opening { value, error, is_accurate, is_round_off: false, is_last: request.limit == 1 }
}

fn is_noisy(stagnant: usize, worsened: usize) -> bool {
    stagnant >= MAX_STAGNANT || worsened >= MAX_WORSENED
}

/// Bisects the interval with the largest error until the total error is small enough.
#[inline(never)]
fn refine<T: Real, D: Dialect>(
    rule: &mut impl LocalRule<T>,
    opening: &Opening<T>,
    request: &Request<T>,
    partition: &mut Partition<T, D>,
    is_noisy: fn(usize, usize) -> bool,
) -> Outcome<T> {
    let mut total = Outcome { value: opening.value, error: opening.error, failure: None };
    let (mut stagnant, mut worsened) = (0, 0);
    let failure = loop {
        let step = Step::take(rule, partition);
        if D::IS_GSL {
            total.value += step.value - step.parent.value;
            total.error += step.error - step.parent.error;
        } else {
            step.update(&mut total);
        }
        let bound = request.bound(total.value);
        if total.error <= bound {
            break None;
        }

        stagnant += usize::from(step.stagnated());
        worsened += usize::from(partition.len() > EXPLORING && step.worsened());
        let is_at_limit = partition.len() == request.limit;
        let is_nan = total.error.partial_cmp(&bound).is_none();
        if D::IS_GSL && is_nan {
            break Some(if is_at_limit { Failure::Limit } else { Failure::Unexplained });
        } else if step.was_too_narrow() {
            break Some(Failure::BadPoint);
        } else if is_noisy(stagnant, worsened) && (D::IS_GSL || !is_at_limit) {
            break Some(Failure::Roundoff);
        } else if is_at_limit {
            break Some(Failure::Limit);
        } else if partition.len() > request.limit {
            break Some(Failure::Unexplained);
        }
    };
    Outcome { value: partition.sum(), error: total.error, failure }
}
