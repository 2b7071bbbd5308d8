//! Each routine as a rule under a driver. Every front end comes in through here.

use super::dialect::Dialect;
use super::local::{Infinite, Kronrod};
use super::partition::Partition;
use super::weighted::{Ends, MomentTable, Oscillatory, Wave};
use super::{Failure, Outcome, Request, bisection, extrapolation};
use crate::rules::kronrod::{Estimate, apply_nested};
use crate::rules::real::Real;

/// An adaptive routine, with its range and weight. The front end has checked them.
#[cfg_attr(
    not(any(feature = "ffi-gsl", feature = "ffi-quadpack")),
    allow(dead_code, reason = "only the drop-ins choose a routine at run time")
)]
pub(crate) enum Task<'a, T> {
    /// `key` picks the pair, from 1 for 15 points to 6 for 61, and is clamped to those.
    Qag {
        a: T,
        b: T,
        key: i32,
    },
    Qags {
        a: T,
        b: T,
    },
    /// The ascending `points` include both ends. `unresolved` is told of each piece whether its
    /// first estimate was worthless.
    Qagp {
        points: &'a [T],
        is_reversed: bool,
        unresolved: &'a mut dyn FnMut(usize, bool),
    },
    Qagi(Infinite<T>),
    Qawc {
        a: T,
        b: T,
        pole: T,
    },
    Qaws(Ends<'a, T>),
    Qawo {
        a: T,
        b: T,
        wave: Wave<T>,
        table: &'a mut dyn MomentTable<T>,
    },
}

#[cfg_attr(
    not(any(feature = "ffi-gsl", feature = "ffi-quadpack")),
    allow(dead_code, reason = "only the drop-ins choose a routine at run time")
)]
impl<T: Real> Task<'_, T> {
    /// The range that the partition covers.
    #[inline(always)]
    pub fn span(&self) -> (T, T) {
        match *self {
            Self::Qag { a, b, .. } | Self::Qags { a, b } | Self::Qawo { a, b, .. } => (a, b),
            Self::Qawc { a, b, .. } if b < a => (b, a),
            Self::Qawc { a, b, .. } => (a, b),
            Self::Qagp { points: &[a, .., b], .. } => (a, b),
            Self::Qagp { .. } => (T::ZERO, T::ZERO),
            Self::Qagi(_) => (T::ZERO, T::ONE),
            Self::Qaws(Ends { lower, upper }) => (lower.at, upper.at),
        }
    }

    /// How many intervals there are before any bisection.
    #[cfg(feature = "ffi-quadpack")]
    pub fn pieces(&self) -> usize {
        match self {
            Self::Qagp { points, .. } => points.len() - 1,
            Self::Qaws(_) => 2,
            _ => 1,
        }
    }

    /// Integrates `f`, in an empty partition with room for `request.limit` intervals.
    ///
    /// This compiles every routine for the type of `f`, which takes seconds and some 100 kB. A
    /// caller that needs only one or two calls their own functions.
    #[inline(always)]
    pub fn run<D: Dialect>(
        self,
        f: impl FnMut(T) -> T,
        request: &Request<T>,
        partition: &mut Partition<T, D>,
    ) -> Outcome<T> {
        let span = self.span();
        match self {
            Self::Qag { key, .. } => qag(f, span, key, request, partition),
            Self::Qags { .. } => qags(f, span, request, partition),
            Self::Qagp { points, is_reversed, unresolved } => {
                qagp(f, points, unresolved, request, partition).negated_if(is_reversed)
            }
            Self::Qagi(range) => qagi(f, range, request, partition),
            Self::Qawc { a, b, pole } => bisection::cauchy(f, (a, b), pole, request, partition),
            Self::Qaws(ends) => bisection::algebraic(f, &ends, request, partition),
            Self::Qawo { wave, table, .. } => qawo(f, span, wave, table, request, partition),
        }
    }

    /// [`Self::run`] for qawf, whose tasks are all qagi or qawo.
    #[inline(always)]
    pub fn run_cycle<D: Dialect>(
        self,
        f: impl FnMut(T) -> T,
        request: &Request<T>,
        partition: &mut Partition<T, D>,
    ) -> Outcome<T> {
        match self {
            Self::Qagi(range) => qagi(f, range, request, partition),
            Self::Qawo { a, b, wave, table } => qawo(f, (a, b), wave, table, request, partition),
            _ => unreachable!("qawf has no other tasks"),
        }
    }
}

#[inline(always)]
pub(super) fn qag<T: Real, D: Dialect>(
    f: impl FnMut(T) -> T,
    span: (T, T),
    key: i32,
    request: &Request<T>,
    partition: &mut Partition<T, D>,
) -> Outcome<T> {
    match key {
        ..=1 => bisection::plain(&mut Kronrod::<_, 7>(f), span, request, partition),
        2 => bisection::plain(&mut Kronrod::<_, 10>(f), span, request, partition),
        3 => bisection::plain(&mut Kronrod::<_, 15>(f), span, request, partition),
        4 => partition.lend(|lent| long_qag::<_, _, 20>(f, span, request, lent)),
        5 => partition.lend(|lent| long_qag::<_, _, 25>(f, span, request, lent)),
        6.. => partition.lend(|lent| long_qag::<_, _, 30>(f, span, request, lent)),
    }
}

#[inline(always)]
pub(super) fn qags<T: Real, D: Dialect>(
    f: impl FnMut(T) -> T,
    span: (T, T),
    request: &Request<T>,
    partition: &mut Partition<T, D>,
) -> Outcome<T> {
    extrapolation::plain(&mut Kronrod::<_, 10>(f), span, request, partition)
}

#[inline(always)]
pub(super) fn qagp<T: Real, D: Dialect>(
    f: impl FnMut(T) -> T,
    points: &[T],
    unresolved: &mut dyn FnMut(usize, bool),
    request: &Request<T>,
    partition: &mut Partition<T, D>,
) -> Outcome<T> {
    extrapolation::between_points(&mut Kronrod::<_, 10>(f), points, unresolved, request, partition)
}

#[inline(always)]
pub(super) fn qagi<T: Real, D: Dialect>(
    f: impl FnMut(T) -> T,
    range: Infinite<T>,
    request: &Request<T>,
    partition: &mut Partition<T, D>,
) -> Outcome<T> {
    let (f, span) = (range.map(f), (T::ZERO, T::ONE));
    if D::IS_GSL {
        extrapolation::plain(&mut Kronrod::<_, 7>(f), span, request, partition)
    } else {
        extrapolation::plain(&mut Kronrod::<_, 7, true>(f), span, request, partition)
    }
}

#[inline(always)]
pub(super) fn qawo<T: Real, D: Dialect>(
    f: impl FnMut(T) -> T,
    span: (T, T),
    wave: Wave<T>,
    table: &mut dyn MomentTable<T>,
    request: &Request<T>,
    partition: &mut Partition<T, D>,
) -> Outcome<T> {
    // Fortran's lists and moments are those of the positive frequency.
    let (frequency, is_flipped) = (wave.frequency.abs(), !D::IS_GSL && wave.frequency < T::ZERO);
    let wave = if is_flipped { Wave { frequency, ..wave } } else { wave };
    let rule = &mut Oscillatory::<_, _, D>::new(f, wave, table);
    extrapolation::oscillatory(rule, span, frequency, request, partition)
        .negated_if(is_flipped && wave.is_sine)
}

/// qag with one of the larger pairs. With these inline too, `run` would be too long for the front
/// ends to inline, which costs a one-panel call a fifth of its time.
#[inline(never)]
fn long_qag<T: Real, D: Dialect, const N: usize>(
    f: impl FnMut(T) -> T,
    span: (T, T),
    request: &Request<T>,
    partition: &mut Partition<T, D>,
) -> Outcome<T> {
    bisection::plain(&mut Kronrod::<_, N>(f), span, request, partition)
}

/// qng, the one routine with no partition. The request's limit is not used.
#[inline]
pub(crate) fn nested<T: Real, D: Dialect>(
    mut f: impl FnMut(T) -> T,
    (a, b): (T, T),
    request: &Request<T>,
) -> Outcome<T> {
    let is_accurate = |&Estimate { value, error, .. }: &Estimate<T>| {
        if D::IS_GSL {
            error < request.absolute || error < request.relative * value.abs()
        } else {
            error <= request.bound(value)
        }
    };
    let found = apply_nested(&mut f, a, b, is_accurate);
    let (Ok(Estimate { value, error, .. }) | Err(Estimate { value, error, .. })) = found;
    Outcome { value, error, failure: found.is_err().then_some(Failure::Limit) }
}

/// `f`, adding each of its calls to `count`.
#[inline(always)]
pub(crate) fn counted<T>(mut f: impl FnMut(T) -> T, count: &mut usize) -> impl FnMut(T) -> T {
    move |x| {
        *count += 1;
        f(x)
    }
}

/// Sorts the break points, which fill `points` but for its first and last place, and puts the ends
/// there. False if a break point is not between the ends.
pub(crate) fn sort_points<T: Real>((a, b): (T, T), points: &mut [T]) -> bool {
    let (lower, upper) = if a > b { (b, a) } else { (a, b) };
    let [first, breaks @ .., last] = points else { return false };
    (*first, *last) = (lower, upper);
    breaks.sort_unstable_by(|x, y| x.widen().total_cmp(&y.widen()));
    breaks.iter().all(|&point| lower <= point && point <= upper)
}
