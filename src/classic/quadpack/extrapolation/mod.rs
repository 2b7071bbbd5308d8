//! Bisection with extrapolation: qags, qagi, qagp and qawo.
//!
//! Near a singularity the error gathers in the finest intervals. Each time the coarser ones have
//! been made accurate, the total becomes the next term of a sequence, whose limit the epsilon
//! algorithm estimates.

mod acceleration;

use super::dialect::Dialect;
use super::local::LocalRule;
use super::partition::Partition;
use super::step::{EXPLORING, MAX_WORSENED, Opening, Step};
use super::{Failure, Outcome, Request};
use crate::rules::kronrod::{Estimate, noise};
use crate::rules::real::Real;
use acceleration::{Acceleration, Progress};

// The thresholds are QUADPACK's, and empirical.

/// A first error within this many epsilons of the integral of |f| is round-off.
const ROUND_OFF_EPSILONS: f64 = 100.0;
/// This many stagnant bisections mean round-off.
const MAX_STAGNANT: usize = 10;
/// This many among the coarse intervals mean that those cannot be made accurate.
const MAX_STAGNANT_COARSE: usize = 5;
/// A limit and a total that differ by more than this factor mean divergence...
const DIVERGENT_RATIO: f64 = 100.0;
/// ...unless both are below this fraction of the integral of |f|, and so mostly cancellation.
const CANCELLED: f64 = 0.01;

/// qags, and qagi under a rule that maps its range.
#[inline(always)]
pub(super) fn plain<T: Real, D: Dialect>(
    rule: &mut impl LocalRule<T>,
    range: (T, T),
    request: &Request<T>,
    partition: &mut Partition<T, D>,
) -> Outcome<T> {
    oscillatory(rule, range, T::ZERO, request, partition)
}

/// qawo, for a rule whose weight has this frequency.
#[inline(always)]
pub(super) fn oscillatory<T: Real, D: Dialect, R: LocalRule<T>>(
    rule: &mut R,
    (a, b): (T, T),
    frequency: T,
    request: &Request<T>,
    partition: &mut Partition<T, D>,
) -> Outcome<T> {
    let first = rule.estimate(a, b, 0);
    partition.push(a, b, first.value, first.error);
    let mut opening = Opening::judge(&first, request, ROUND_OFF_EPSILONS);
    if R::IS_OSCILLATORY && !D::IS_GSL {
        opening.is_accurate = first.error <= request.bound(first.value);
    }
    if let Some(outcome) = opening.outcome(partition) {
        return outcome;
    }
    let acceleration = &mut Acceleration::for_range::<D>(first.value, (b - a).abs(), frequency);
    partition.lend(|partition| refine(rule, &{ first }, acceleration, request, partition))
}

/// qagp, between ascending points.
pub(super) fn between_points<T: Real, D: Dialect>(
    rule: &mut impl LocalRule<T>,
    points: &[T],
    unresolved: &mut dyn FnMut(usize, bool),
    request: &Request<T>,
    partition: &mut Partition<T, D>,
) -> Outcome<T> {
    let mut whole = Estimate { value: T::ZERO, error: T::ZERO, magnitude: T::ZERO, spread: T::MAX };
    for (i, ends) in points.windows(2).enumerate() {
        let Estimate { value, error, magnitude, spread } = rule.estimate(ends[0], ends[1], 0);
        whole.value += value;
        whole.error += error;
        whole.magnitude += magnitude;
        let is_unresolved = error == spread && error != T::ZERO;
        unresolved(i, is_unresolved);
        // Until the total is known, a negative error marks an unresolved piece.
        partition.push(ends[0], ends[1], value, if is_unresolved { -T::ONE } else { error });
    }
    // Such a piece is charged with the whole error, so that it is bisected early.
    let mut charged = T::ZERO;
    for error in partition.errors_mut() {
        if *error < T::ZERO {
            *error = whole.error;
        }
        charged += *error;
    }
    partition.rank_all();

    let mut opening = Opening::judge(&whole, request, ROUND_OFF_EPSILONS);
    if !D::IS_GSL {
        opening.is_last = partition.len() > 1 && partition.is_full();
    }
    if let Some(outcome) = opening.outcome(partition) {
        return outcome;
    }
    whole.error = charged;
    let acceleration = &mut Acceleration::for_pieces::<D>(&whole, request);
    refine(rule, &whole, acceleration, request, partition)
}

/// Counts of the bisections that did no good.
#[derive(Default)]
struct Setbacks {
    stagnant: usize,
    stagnant_coarse: usize,
    worsened: usize,
}

impl Setbacks {
    fn mean_round_off(&self) -> bool {
        self.stagnant >= MAX_STAGNANT || self.worsened >= MAX_WORSENED
    }

    fn coarse_error_is_stuck(&self) -> bool {
        self.stagnant_coarse >= MAX_STAGNANT_COARSE
    }
}

#[inline(never)]
fn refine<T: Real, D: Dialect, R: LocalRule<T>>(
    rule: &mut R,
    first: &Estimate<T>,
    acceleration: &mut Acceleration<T>,
    request: &Request<T>,
    partition: &mut Partition<T, D>,
) -> Outcome<T> {
    let mut total = Outcome { value: first.value, error: first.error, failure: None };
    let mut setbacks = Setbacks::default();
    let uncounted = usize::from(D::IS_GSL && acceleration.began_in_pieces());
    loop {
        if !rule.reaches(partition.next().level + 1) {
            total.failure = Some(Failure::TableDepth);
            break;
        }
        let step = Step::take(rule, partition);
        step.update(&mut total);
        let count = partition.len() - uncounted;
        if if D::IS_GSL { step.stagnated() } else { step.made_no_progress() } {
            setbacks.stagnant += 1;
            setbacks.stagnant_coarse += usize::from(acceleration.is_clearing_coarse());
        }
        setbacks.worsened += usize::from(count > EXPLORING && step.worsened());

        if step.was_too_narrow() {
            total.failure = Some(Failure::BadPoint);
        } else if !D::IS_GSL && count == request.limit {
            total.failure = Some(Failure::Limit);
        } else if setbacks.mean_round_off() {
            total.failure = Some(Failure::Roundoff);
        }
        if total.error <= request.bound(total.value) {
            return Outcome { value: partition.sum(), ..total };
        }
        // GSL stops one short of the limit, and takes one short of zero for no limit at all.
        if D::IS_GSL && count >= request.limit.wrapping_sub(1) {
            total.failure.get_or_insert(Failure::Limit);
        }
        if total.failure.is_some() {
            break;
        }

        let is_stuck = setbacks.coarse_error_is_stuck();
        match acceleration.advance(&step, &total, is_stuck, request, partition) {
            Progress::Continue if count < request.limit => {}
            Progress::Continue | Progress::Converged => break,
            Progress::Stalled => {
                total.failure = Some(Failure::Stalled);
                break;
            }
        }
    }
    let limit = conclude::<T, D>(acceleration, &mut total, first, &setbacks);
    limit.unwrap_or_else(|| Outcome { value: partition.sum(), ..total })
}

/// The extrapolated outcome, unless the plain total is the better.
fn conclude<T: Real, D: Dialect>(
    acceleration: &Acceleration<T>,
    total: &mut Outcome<T>,
    first: &Estimate<T>,
    setbacks: &Setbacks,
) -> Option<Outcome<T>> {
    let (best, coarse_error) = acceleration.best()?;
    let mut limit = Outcome { value: best.value, error: best.error, failure: total.failure };
    if setbacks.coarse_error_is_stuck() {
        limit.error += coarse_error;
        limit.failure = Some(*total.failure.get_or_insert(Failure::Roundoff));
    }
    if limit.failure.is_some() && limit.is_worse_than(total.value, total.error) {
        return None;
    }
    if D::IS_GSL {
        limit.error = best.error;
    }
    if limit.failure.is_some() && total.value == T::ZERO {
        return Some(limit);
    }

    let keeps_its_sign = first.value.abs() >= (T::ONE - noise()) * first.magnitude;
    let size = limit.value.abs().larger(total.value.abs());
    if keeps_its_sign || !size.lt(&(T::of(CANCELLED) * first.magnitude)) {
        let ratio = limit.value.saturating_div(total.value);
        let is_far = ratio < T::of(1.0 / DIVERGENT_RATIO) || ratio > T::of(DIVERGENT_RATIO);
        if is_far || total.error > total.value.abs() {
            limit.failure = Some(Failure::Divergent);
        }
    }
    Some(limit)
}
