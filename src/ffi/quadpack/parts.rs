//! The parts that programs build their own integrators from: extrapolation, the ranking and the
//! weights. They have no `ier`, so with unusable arguments they do nothing.

use super::arguments::{In, Out};
use super::at_least;
use super::weighted::logarithms;
use crate::adaptive::epsilon::{EpsilonTable, HISTORY, MAX_TERMS};
use crate::classic::quadpack::dialect::Fortran;
use crate::classic::quadpack::ranking::{Bisection, Ranking, lowest_rank, slot};
use crate::classic::quadpack::weighted::{Ends, Wave};
use crate::rules::moments::{AlgebraicMoments, TERMS};
use core::slice;

/// The index of a Fortran position in a list of `len` items.
fn index(position: i32, len: usize) -> Option<usize> {
    at_least(position, 1).filter(|&position| position <= len).map(|position| position - 1)
}

routines! {
    /// One step of the epsilon algorithm, on a table whose newest term is `epstab(n)`. `nres`
    /// counts the calls, and `res3la` holds the last three limits.
    fn dqelg_ | qelg_(
        n: Out<i32>, epstab: *mut T, result: Out<T>, abserr: Out<T>,
        res3la: *mut [T; HISTORY], nres: Out<i32>,
    ) {
        let Some(newest) = index(n.get(), MAX_TERMS) else { return };
        let Some(calls) = at_least(nres.get(), 0) else { return };
        let entries = slice::from_raw_parts(epstab, newest + 1);
        let mut table = EpsilonTable::resume(entries, res3la.read(), calls);
        let limit = table.extrapolate();
        let (entries, earlier) = table.to_keep();
        epstab.copy_from_nonoverlapping(entries.as_ptr(), entries.len());
        res3la.write(earlier);
        n.set(entries.len() as i32);
        nres.set(nres.get().saturating_add(1));
        abserr.set(limit.error);
        result.set(limit.value);
    }

    /// Ranks the two parts of interval `maxerr`, which are now there and at `last`, and moves
    /// `maxerr` on to the interval of rank `nrmax`.
    fn dqpsrt_ | qpsrt_(
        limit: In<i32>, last: In<i32>, maxerr: Out<i32>, ermax: Out<T>,
        elist: *const T, iord: *mut i32, nrmax: Out<i32>,
    ) {
        let Some(len) = at_least(last, 1).filter(|_| last <= limit) else { return };
        let Some(parent) = index(maxerr.get(), len) else { return };
        let Some(mut rank) = index(nrmax.get(), len) else { return };
        let error = slice::from_raw_parts(elist, len);
        let order = slice::from_raw_parts_mut(iord, len);
        let mut ranking = Ranking::<T, Fortran> { error, order };
        if len <= 2 {
            (0..len).for_each(|slot| ranking.place(slot, slot));
        } else {
            let [worse, better] = [parent, len - 1].map(|slot| (slot, error[slot]));
            let lowest = lowest_rank(len, limit as usize);
            rank = ranking.insert(Bisection { worse, better, rank }, lowest, &mut false);
        }
        let next = slot::<Fortran>(ranking.order[rank], len);
        let largest = error[next];
        nrmax.set(rank as i32 + 1);
        maxerr.set(next as i32 + 1);
        ermax.set(largest);
    }

    /// qawc's weight. Like the two below, it has the arguments that qk15w passes.
    fn dqwgtc_ | qwgtc_(
        x: In<T>, c: In<T>, _p2: *const T, _p3: *const T, _p4: *const T, _kp: *const i32,
    ) -> T {
        1.0 / (x - c)
    }

    /// qawo's weight.
    fn dqwgtf_ | qwgtf_(
        x: In<T>, omega: In<T>, _p2: *const T, _p3: *const T, _p4: *const T, integr: In<i32>,
    ) -> T {
        Wave { frequency: omega, is_sine: integr == 2 }.at(x)
    }

    /// qaws's weight.
    fn dqwgts_ | qwgts_(
        x: In<T>, a: In<T>, b: In<T>, alfa: In<T>, beta: In<T>, integr: In<i32>,
    ) -> T {
        let unread = [AlgebraicMoments { power: [0.0; TERMS], logarithmic: [0.0; TERMS] }; 2];
        Ends::new([a, b], [alfa, beta], logarithms(integr), &unread).at::<Fortran>(x)
    }
}
