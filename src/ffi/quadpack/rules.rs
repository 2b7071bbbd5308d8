//! The rules by themselves. They have no `ier`, so with unusable arguments they do nothing.

use super::arguments::{In, Integrand, Out, Weight};
use super::arrays::moment_cache;
use super::general::infinite;
use super::weighted::logarithms;
use super::{at_least, closure};
use crate::classic::quadpack::dialect::Fortran;
use crate::classic::quadpack::local::{Kronrod, LocalRule};
use crate::classic::quadpack::task::counted;
use crate::classic::quadpack::weighted::{Algebraic, Cauchy, Ends, Oscillatory, Wave};
use crate::rules::kronrod::{Estimate, GaussKronrod, short_estimate};
use crate::rules::moments::{AlgebraicMoments, Moments, Series, TERMS};

fn store<T>(estimate: Estimate<T>, [result, abserr, resabs, resasc]: [Out<T>; 4]) {
    resabs.set(estimate.magnitude);
    resasc.set(estimate.spread);
    abserr.set(estimate.error);
    result.set(estimate.value);
}

macro_rules! pairs {
    ($($double:ident | $single:ident: $gauss_points:literal),*) => {routines! {$(
        /// One application of a Gauss-Kronrod pair.
        fn $double | $single(
            f: Integrand<T>, a: In<T>, b: In<T>,
            result: Out<T>, abserr: Out<T>, resabs: Out<T>, resasc: Out<T>,
        ) {
            let Some(mut f) = closure(f) else { return };
            let estimate = GaussKronrod::<$gauss_points>::estimate(&mut f, a, b);
            store(estimate, [result, abserr, resabs, resasc]);
        }
    )*}};
}

pairs!(dqk15_ | qk15_: 7, dqk21_ | qk21_: 10, dqk31_ | qk31_: 15);
pairs!(dqk41_ | qk41_: 20, dqk51_ | qk51_: 25, dqk61_ | qk61_: 30);

routines! {
    /// The 15-point pair on a part of (0, 1], onto which an infinite range is mapped.
    fn dqk15i_ | qk15i_(
        f: Integrand<T>, boun: In<T>, inf: In<i32>, a: In<T>, b: In<T>,
        result: Out<T>, abserr: Out<T>, resabs: Out<T>, resasc: Out<T>,
    ) {
        let (Some(f), Some(range)) = (closure(f), infinite(boun, inf)) else { return };
        let estimate = Kronrod::<_, 7, true>(range.map(f)).estimate(a, b, 0);
        store(estimate, [result, abserr, resabs, resasc]);
    }

    /// The 15-point pair on f times the caller's weight.
    fn dqk15w_ | qk15w_(
        f: Integrand<T>, w: Weight<T>, p1: *mut T, p2: *mut T, p3: *mut T, p4: *mut T, kp: *mut i32,
        a: In<T>, b: In<T>, result: Out<T>, abserr: Out<T>, resabs: Out<T>, resasc: Out<T>,
    ) {
        let (Some(f), Some(w)) = (closure(f), w) else { return };
        let product = |mut x| f(x) * w(&mut x, p1, p2, p3, p4, kp);
        store(short_estimate(product, a, b), [result, abserr, resabs, resasc]);
    }

    /// qawc's rule. `krul` goes down by one if the error is a true Gauss-Kronrod estimate.
    fn dqc25c_ | qc25c_(
        f: Integrand<T>, a: In<T>, b: In<T>, c: In<T>,
        result: Out<T>, abserr: Out<T>, krul: Out<i32>, neval: Out<i32>,
    ) {
        let (Some(f), mut calls) = (closure(f), 0) else { return };
        let estimate = Cauchy::<_, _, Fortran>::new(counted(f, &mut calls), c).estimate(a, b, 0);
        result.set(estimate.value);
        abserr.set(estimate.error);
        krul.set(krul.get().wrapping_sub((estimate.error != estimate.spread).into()));
        neval.set(calls as i32);
    }

    /// qaws's rule, on the part from `bl` to `br`. `rg` and `rh` are read only if `integr` says so.
    fn dqc25s_ | qc25s_(
        f: Integrand<T>, a: In<T>, b: In<T>, bl: In<T>, br: In<T>, alfa: In<T>, beta: In<T>,
        ri: In<Moments<T>>, rj: In<Moments<T>>, rg: *const Moments<T>, rh: *const Moments<T>,
        result: Out<T>, abserr: Out<T>, resasc: Out<T>, integr: In<i32>, nev: Out<i32>,
    ) {
        let (Some(f), mut calls) = (closure(f), 0) else { return };
        let [lower, upper] = logarithms(integr);
        let moments = [(ri, rg, lower), (rj, rh, upper)].map(|(power, logarithmic, is_given)| {
            AlgebraicMoments { power, logarithmic: if is_given { *logarithmic } else { power } }
        });
        let ends = Ends::new([a, b], [alfa, beta], [lower, upper], &moments);
        let ends = ends.with_fortran_slip();
        let estimate =
            Algebraic::<_, _, Fortran>::new(counted(f, &mut calls), &ends).estimate(bl, br, 0);
        resasc.set(estimate.spread);
        result.set(estimate.value);
        abserr.set(estimate.error);
        nev.set(calls as i32);
    }

    /// qawo's rule. Moments that are not stored are computed afresh, whatever `ksave` says.
    fn dqc25f_ | qc25f_(
        f: Integrand<T>, a: In<T>, b: In<T>, omega: In<T>, integr: In<i32>, nrmom: In<i32>,
        maxp1: In<i32>, _ksave: In<i32>, result: Out<T>, abserr: Out<T>, neval: Out<i32>,
        resabs: Out<T>, resasc: Out<T>, momcom: Out<i32>, chebmo: *mut T,
    ) {
        let (Some(f), mut calls) = (closure(f), 0) else { return };
        let Some(mut cache) = moment_cache(chebmo, maxp1, momcom.get()) else { return };
        let Some(level) = at_least(nrmom, 0) else { return };
        let wave = Wave { frequency: omega, is_sine: integr == 2 };
        let estimate = Oscillatory::<_, _, Fortran>::new(counted(f, &mut calls), wave, &mut cache)
            .estimate(a, b, level);
        store(estimate, [result, abserr, resabs, resasc]);
        momcom.set(cache.filled as i32);
        neval.set(calls as i32);
    }

    /// Chebyshev coefficients from samples, the first and last halved. `x` holds the same nodes
    /// in every call, so it is not read.
    fn dqcheb_ | qcheb_(
        _x: *const T, fval: In<[T; TERMS]>, cheb12: *mut [T; 13], cheb24: *mut [T; TERMS],
    ) {
        let Series { coarse, fine } = Series::from_samples(&fval);
        cheb12.write(coarse);
        cheb24.write(fine);
    }

    /// qaws's moments. `rg` and `rh` are written only if `integr` needs them.
    fn dqmomo_ | qmomo_(
        alfa: In<T>, beta: In<T>, ri: *mut Moments<T>, rj: *mut Moments<T>,
        rg: *mut Moments<T>, rh: *mut Moments<T>, integr: In<i32>,
    ) {
        let (moments, is_needed) = (AlgebraicMoments::at_ends([alfa, beta]), logarithms(integr));
        for (end, (power, logarithmic)) in [(ri, rg), (rj, rh)].into_iter().enumerate() {
            power.write(moments[end].power);
            if is_needed[end] {
                logarithmic.write(moments[end].logarithmic);
            }
        }
    }
}
