//! The nine `gsl_integration_fixed_*` variables that name a family of weight functions.

use crate::ffi::gsl::error::{GSL_EDOM, GSL_SUCCESS, report};
use crate::rules::gauss::{Family, Fault, Weight};
use core::ffi::c_int;
use core::{ptr, slice};

#[derive(Default)]
#[repr(C)]
pub struct gsl_integration_fixed_params {
    pub(super) alpha: f64,
    pub(super) beta: f64,
    pub(super) a: f64,
    pub(super) b: f64,
    /// The integral of the weight in its standard variable `t`.
    pub(super) zemu: f64,
    /// `x = shft + slp * t`.
    pub(super) shft: f64,
    pub(super) slp: f64,
    /// The weights scale as `slp^(al + be + 1)`.
    pub(super) al: f64,
    pub(super) be: f64,
}

impl gsl_integration_fixed_params {
    pub(super) fn weight(&self, family: Family) -> Weight {
        Weight { family, a: self.a, b: self.b, alpha: self.alpha, beta: self.beta }
    }
}

type Check = unsafe extern "C-unwind" fn(n: usize, &gsl_integration_fixed_params) -> c_int;
type Init = unsafe extern "C-unwind" fn(
    n: usize,
    diag: *mut f64,
    subdiag: *mut f64,
    &mut gsl_integration_fixed_params,
) -> c_int;

#[repr(C)]
pub struct gsl_integration_fixed_type {
    pub(super) check: Option<Check>,
    pub(super) init: Option<Init>,
}

macro_rules! families {
    ($($index:literal $symbol:ident $family:ident,)*) => {
        const FAMILIES: &[Family] = &[$(Family::$family),*];

        static TYPES: [gsl_integration_fixed_type; FAMILIES.len()] = [$(
            gsl_integration_fixed_type { check: Some(check::<$index>), init: Some(init::<$index>) }
        ),*];

        $(
            #[allow(non_upper_case_globals)]
            #[unsafe(no_mangle)]
            pub static mut $symbol: &gsl_integration_fixed_type = &TYPES[$index];
        )*
    };
}

families! {
    0 gsl_integration_fixed_legendre Legendre,
    1 gsl_integration_fixed_chebyshev Chebyshev,
    2 gsl_integration_fixed_chebyshev2 Chebyshev2,
    3 gsl_integration_fixed_gegenbauer Gegenbauer,
    4 gsl_integration_fixed_jacobi Jacobi,
    5 gsl_integration_fixed_laguerre Laguerre,
    6 gsl_integration_fixed_hermite Hermite,
    7 gsl_integration_fixed_exponential Exponential,
    8 gsl_integration_fixed_rational Rational,
}

/// The family, if this is one of the nine.
pub(super) fn family_of(kind: *const gsl_integration_fixed_type) -> Option<Family> {
    TYPES.iter().position(|ours| ptr::eq(ours, kind)).map(|index| FAMILIES[index])
}

extern "C-unwind" fn check<const INDEX: usize>(
    n: usize,
    params: &gsl_integration_fixed_params,
) -> c_int {
    let Err(fault) = params.weight(FAMILIES[INDEX]).check(n) else { return GSL_SUCCESS };
    let reason = match fault {
        Fault::NotFinite => c"a, b, alpha and beta must be finite",
        Fault::EmptyRange => c"|b - a| too small",
        Fault::ReversedRange => c"lower integration limit must be smaller than upper limit",
        Fault::NoDecay => c"b must be positive",
        Fault::Alpha => c"alpha must be > -1",
        Fault::AlphaOrBeta => c"alpha and beta must be > -1",
        Fault::TooFewMoments => c"beta < alpha + beta + 2n < 0 is required",
        Fault::PoleInRange => c"a + b <= 0 is not allowed",
    };
    report(reason, GSL_EDOM)
}

/// # Safety
/// `diag` and `subdiag` must each have room for `n` numbers.
unsafe extern "C-unwind" fn init<const INDEX: usize>(
    n: usize,
    diag: *mut f64,
    subdiag: *mut f64,
    params: &mut gsl_integration_fixed_params,
) -> c_int {
    let weight = params.weight(FAMILIES[INDEX]);
    // SAFETY: the caller vouches for both arrays.
    let [diagonal, beside] =
        [diag, subdiag].map(|array| unsafe { slice::from_raw_parts_mut(array, n) });
    weight.recurrence(diagonal, beside);
    (params.zemu, params.shft, params.slp) = (weight.mass(1.0), weight.shift(), weight.scale());
    (params.al, params.be) = weight.exponents();
    GSL_SUCCESS
}
