//! Adaptive integration with a chosen estimator and scheme.

use super::custom::{Custom, quadrel_custom_estimator};
use super::{deliver, method};
use crate::adaptive::{self, Options, Outcome, Scheme, Storage};
use crate::estimators::Estimator;
use crate::ffi::native::pointers::{Outputs, closure, lent};
use crate::ffi::native::quadrel_fn;
use crate::ffi::native::sized::{self, SizeTagged};
use crate::{Status, Tolerance};
use core::ffi::{c_int, c_void};
use core::mem::offset_of;

/// Scheme: refine the panel of largest error until the errors add up to the tolerance.
pub const QUADREL_SCHEME_GLOBAL: c_int = 0;
/// Scheme: refine each panel until it meets a share of the tolerance in proportion to its width.
pub const QUADREL_SCHEME_RECURSIVE: c_int = 1;
/// Scheme: the same with the square root of that proportion. It is then the root of the sum of
/// the squared errors that meets the tolerance, and their sum may not.
pub const QUADREL_SCHEME_RECURSIVE_SQRT: c_int = 2;

/// Options for `quadrel_adapt`. Start from QUADREL_ADAPT_OPTIONS_INIT; a zero field means its default.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct quadrel_adapt_options {
    /// `sizeof(quadrel_adapt_options)`.
    pub size: usize,
    /// The integrand is never called more often. The default is one million.
    pub max_evals: usize,
    /// No panel lies more splits below the whole range. The default is 100.
    pub max_depth: usize,
    /// For the estimators that draw random numbers.
    pub seed: u64,
    /// Room for the panels. By default it is allocated, and then leaks if the integrand throws or
    /// jumps out.
    pub storage: *mut f64,
    /// The doubles in `storage`: see `quadrel_adapt_storage_len`.
    pub storage_len: usize,
}

// SAFETY: it starts with its size, and holds only numbers and a pointer that may be null.
unsafe impl SizeTagged for quadrel_adapt_options {
    const FIRST_SIZE: usize = offset_of!(Self, storage_len) + size_of::<usize>();
}

const DEFAULTS: quadrel_adapt_options = quadrel_adapt_options {
    size: size_of::<quadrel_adapt_options>(),
    max_evals: 0,
    max_depth: 0,
    seed: 0,
    storage: core::ptr::null_mut(),
    storage_len: 0,
};

/// How many doubles hold so many panels, for an estimator that keeps `memory` doubles for each.
/// The global scheme keeps every panel; the recursive ones at most depth * (parts - 1) + 2.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn quadrel_adapt_storage_len(memory: usize, panels: usize) -> usize {
    adaptive::storage_len(memory, panels)
}

/// Integrates over the finite range [a, b] with an estimator and a `QUADREL_SCHEME_*`.
///
/// Returns 0 if, by that estimator, the error is at most max(epsabs, epsrel * |value|).
///
/// # Safety
/// `f` must be callable with `data` and `value` writable. `options`, `error` and `evals` may be
/// NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_adapt(
    estimator: c_int,
    scheme: c_int,
    f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    b: f64,
    epsabs: f64,
    epsrel: f64,
    options: *const quadrel_adapt_options,
    value: *mut f64,
    error: *mut f64,
    evals: *mut usize,
) -> c_int {
    let problem = Problem { f, data, limits: (a, b), tolerance: Tolerance::new(epsabs, epsrel) };
    // SAFETY: the caller vouches for every pointer.
    unsafe {
        deliver(Outputs { value, error, evals }, || {
            let options = read(options)?;
            problem.solve(&method(estimator)?.with_seed(options.seed), scheme, options)
        })
    }
}

/// `quadrel_adapt` with an estimator of your own.
///
/// # Safety
/// As for `quadrel_adapt`, and the estimator's callbacks must be callable with its context.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn quadrel_adapt_custom(
    estimator: *const quadrel_custom_estimator,
    scheme: c_int,
    f: quadrel_fn,
    data: *mut c_void,
    a: f64,
    b: f64,
    epsabs: f64,
    epsrel: f64,
    options: *const quadrel_adapt_options,
    value: *mut f64,
    error: *mut f64,
    evals: *mut usize,
) -> c_int {
    let problem = Problem { f, data, limits: (a, b), tolerance: Tolerance::new(epsabs, epsrel) };
    // SAFETY: the caller vouches for every pointer.
    unsafe {
        deliver(Outputs { value, error, evals }, || {
            problem.solve(&Custom::new(estimator)?, scheme, read(options)?)
        })
    }
}

/// # Safety
/// `options` must be null, or readable for as many bytes as it says.
unsafe fn read(options: *const quadrel_adapt_options) -> Result<quadrel_adapt_options, Status> {
    if options.is_null() {
        return Ok(DEFAULTS);
    }
    // SAFETY: the caller vouches for it.
    unsafe { sized::read(options) }.ok_or(Status::InvalidOption)
}

struct Problem {
    f: quadrel_fn,
    data: *mut c_void,
    limits: (f64, f64),
    tolerance: Tolerance,
}

impl Problem {
    /// # Safety
    /// `f` must be callable with `data`, and any storage writable for its length.
    unsafe fn solve(
        self,
        estimator: &dyn Estimator,
        scheme: c_int,
        given: quadrel_adapt_options,
    ) -> Result<Outcome, Status> {
        // SAFETY: the caller vouches for the pair.
        let mut f = unsafe { closure(self.f, self.data) }.ok_or(Status::NullIntegrand)?;
        let mut options = Options::new(match scheme {
            QUADREL_SCHEME_GLOBAL => Scheme::Global,
            QUADREL_SCHEME_RECURSIVE => Scheme::Recursive,
            QUADREL_SCHEME_RECURSIVE_SQRT => Scheme::RecursiveSqrt,
            _ => return Err(Status::InvalidMethod),
        });
        let or_default = |given: usize, default: usize| if given == 0 { default } else { given };
        options.max_evaluations = or_default(given.max_evals, options.max_evaluations);
        options.max_depth = or_default(given.max_depth, options.max_depth);
        let mut run = |storage: Storage| {
            adaptive::integrate_on(
                storage,
                estimator,
                &mut f,
                self.limits,
                self.tolerance,
                &options,
            )
        };

        let (cells, len) = (given.storage, given.storage_len);
        #[cfg(feature = "alloc")]
        if cells.is_null() && len == 0 {
            // Freed by hand, so that no destructor is pending while the integrand runs.
            let mut cells = core::mem::ManuallyDrop::new(alloc::vec::Vec::new());
            let outcome = run(Storage::Growing(&mut cells));
            drop(core::mem::ManuallyDrop::into_inner(cells));
            return Ok(outcome);
        }
        // SAFETY: the caller lends it, and the schemes write each cell before they read it.
        Ok(run(Storage::Lent(unsafe { lent(cells, len) }.ok_or(Status::InvalidStorage)?)))
    }
}
