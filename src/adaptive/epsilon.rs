//! Wynn's epsilon algorithm, with the safeguards and the error estimate that QUADPACK gives it.

use crate::rules::real::Real;

/// The most terms that shape a limit; older ones are forgotten.
pub(crate) const MAX_TERMS: usize = 50;
/// A correction more than the reciprocal of this times its entry marks an irregular table.
const IRREGULAR: f64 = 1e-4;
/// How many earlier limits a new one is compared with.
pub(crate) const HISTORY: usize = 3;
/// No limit is claimed to be better than this many epsilons.
const ERROR_FLOOR: f64 = 5.0;

/// The estimated limit of a sequence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Limit<T> {
    pub value: T,
    /// `T::MAX` until there are enough earlier limits to compare with.
    pub error: T,
}

/// The even columns of the epsilon table, of which only the last two diagonals are kept.
pub(crate) struct EpsilonTable<T> {
    /// The two diagonals interleaved, the highest column first and the newest term last.
    entries: [T; MAX_TERMS + 2],
    len: usize,
    earlier: [T; HISTORY],
    limits_found: usize,
}

/// The step from one entry to a neighbour.
struct Gap<T> {
    step: T,
    is_round_off: bool,
}

impl<T: Real> Gap<T> {
    fn new(from: T, to: T) -> Self {
        let step = to - from;
        Self { step, is_round_off: step.abs() <= to.abs().larger(from.abs()) * T::EPSILON }
    }

    /// Whether the reciprocal means something, and cannot overflow.
    fn is_invertible(&self) -> bool {
        !(self.is_round_off || self.step.abs() < T::MIN_POSITIVE)
    }
}

impl<T: Real> EpsilonTable<T> {
    pub fn new() -> Self {
        let entries = [T::ZERO; MAX_TERMS + 2];
        Self { entries, len: 0, earlier: [T::ZERO; HISTORY], limits_found: 0 }
    }

    /// Takes up a table that the caller keeps: at most [`MAX_TERMS`] entries, the newest term last.
    #[cfg(feature = "ffi-quadpack")]
    pub fn resume(kept: &[T], earlier: [T; HISTORY], limits_found: usize) -> Self {
        let mut table = Self { len: kept.len(), earlier, limits_found, ..Self::new() };
        table.entries[..kept.len()].copy_from_slice(kept);
        table
    }

    /// The entries and the earlier limits, for [`Self::resume`].
    #[cfg(feature = "ffi-quadpack")]
    pub fn to_keep(&self) -> (&[T], [T; HISTORY]) {
        (&self.entries[..self.len], self.earlier)
    }

    /// The terms in use. It drops when the table degenerates, to 1 if nothing can be kept.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Appends a term. From the third on, call [`Self::extrapolate`] after each.
    pub fn push(&mut self, term: T) {
        if self.len == MAX_TERMS {
            self.keep_newest(MAX_TERMS - 1);
        }
        self.entries[self.len] = term;
        self.len += 1;
    }

    /// Extends the table by the diagonal through the newest term, and returns its best entry.
    pub fn extrapolate(&mut self) -> Limit<T> {
        let newest = self.len.saturating_sub(1);
        let mut best = Limit { value: self.entries[newest], error: T::MAX };
        if self.len < 3 {
            return best;
        }
        self.entries[newest + 2] = best.value;
        let columns = newest / 2;
        let mut keep = self.len.min(MAX_TERMS - 1);
        for column in 0..columns {
            // Wynn's cross rule gives the east entry from the centre and its other neighbours.
            let at = newest - 2 * column;
            let [north, centre, west, south] =
                [at - 2, at - 1, at, at + 2].map(|i| self.entries[i]);
            let (below, above) = (Gap::new(centre, south), Gap::new(north, centre));
            if below.is_round_off && above.is_round_off {
                return floored(south, below.step.abs() + above.step.abs());
            }
            self.entries[at] = centre;
            let beside = (column > 0).then(|| Gap::new(west, centre));
            let Some(east) = cross_rule(centre, beside, &below, &above) else {
                keep = 2 * column + 1;
                break;
            };
            self.entries[at] = east;
            let error = below.step.abs() + (east - south).abs() + above.step.abs();
            if error <= best.error {
                best = Limit { value: east, error };
            }
        }
        for at in (newest % 2..=newest).step_by(2) {
            self.entries[at] = self.entries[at + 2];
        }
        self.keep_newest(keep);
        self.compare_with_earlier(best.value)
    }

    fn keep_newest(&mut self, count: usize) {
        if count < self.len {
            self.entries.copy_within(self.len - count..self.len, 0);
            self.len = count;
        }
    }

    fn compare_with_earlier(&mut self, value: T) -> Limit<T> {
        let [oldest, older, last] = self.earlier;
        self.limits_found += 1;
        if self.limits_found <= HISTORY {
            self.earlier[self.limits_found - 1] = value;
            return Limit { value, error: T::MAX };
        }
        self.earlier = [older, last, value];
        floored(value, (value - last).abs() + (value - older).abs() + (value - oldest).abs())
    }
}

/// The next entry, unless round-off or irregularity makes it worthless. The first column has
/// nothing `beside` it.
fn cross_rule<T: Real>(
    centre: T,
    beside: Option<Gap<T>>,
    below: &Gap<T>,
    above: &Gap<T>,
) -> Option<T> {
    if !(beside.as_ref().is_none_or(Gap::is_invertible)
        && below.is_invertible()
        && above.is_invertible())
    {
        return None;
    }
    let beside = beside.map_or(T::ZERO, |gap| T::ONE / gap.step);
    let reciprocal = beside + T::ONE / below.step - T::ONE / above.step;
    if (reciprocal * centre).abs() <= T::of(IRREGULAR) {
        return None;
    }
    Some(centre + T::ONE / reciprocal)
}

fn floored<T: Real>(value: T, error: T) -> Limit<T> {
    Limit { value, error: error.larger(T::of(ERROR_FLOOR) * T::EPSILON * value.abs()) }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit_of(terms: impl Iterator<Item = f64>) -> Limit<f64> {
        let (mut table, mut sum) = (EpsilonTable::new(), 0.0);
        let limits = terms.map(|term| {
            sum += term;
            table.push(sum);
            table.extrapolate()
        });
        limits.last().unwrap()
    }

    #[test]
    fn sums_the_alternating_harmonic_series() {
        let limit = limit_of((1..=16).map(|k| -(-1f64).powi(k) / f64::from(k)));
        assert!((limit.value - core::f64::consts::LN_2).abs() <= limit.error);
        assert!(limit.error < 1e-9);
    }

    #[test]
    fn a_long_constant_sequence_stays_within_the_table() {
        let limit = limit_of((0..200).map(|k| if k == 0 { 3.0 } else { 0.0 }));
        assert_eq!(limit.value, 3.0);
    }
}
