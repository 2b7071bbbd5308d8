//! An estimator written in C.

use crate::Status;
use crate::estimators::{Estimate, Estimator, Integrand, Next, Panel, Part};
use crate::ffi::native::quadrel_fn;
use crate::ffi::native::sized::{self, SizeTagged};
use core::ffi::c_void;
use core::mem::offset_of;

/// An interval that a custom estimator is asked about, and the place for its answer.
#[repr(C)]
pub struct quadrel_panel {
    /// The lower limit.
    pub a: f64,
    /// The upper limit.
    pub b: f64,
    /// The panel's share of the absolute tolerance, which may be zero.
    pub tolerance: f64,
    /// How often the degree has been raised on this panel.
    pub level: usize,
    /// The panel's own doubles: NaN at first, but for what `inherit` put there, and kept from one
    /// level to the next.
    pub memory: *mut f64,
    /// Set this to the integral.
    pub value: f64,
    /// Set this to its absolute error.
    pub error: f64,
    /// The parts to split into if the error is too large: 2 on entry, and at most 64. Set it to 1
    /// to be called again at the next level instead.
    pub parts: usize,
}

/// An estimator of your own. Zero the struct, then set `size`, `apply` and whatever else you use.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct quadrel_custom_estimator {
    /// `sizeof(quadrel_custom_estimator)`.
    pub size: usize,
    /// Passed to each callback.
    pub context: *mut c_void,
    /// Integrates over a panel. `f(x, data)` counts the calls and returns only finite numbers.
    pub apply: Option<
        unsafe extern "C-unwind" fn(
            context: *mut c_void,
            f: quadrel_fn,
            data: *mut c_void,
            panel: *mut quadrel_panel,
        ),
    >,
    /// How many doubles each panel keeps, up to 256.
    pub memory: usize,
    /// Hands a part, counted from 0 on the left, what it can reuse from its parent's memory.
    pub inherit: Option<
        unsafe extern "C-unwind" fn(
            context: *mut c_void,
            parent: *const f64,
            part: usize,
            parts: usize,
            memory: *mut f64,
        ),
    >,
    /// Where a part other than the first begins, as a fraction of its parent's width. By default
    /// the parts are equal.
    pub start_of: Option<
        unsafe extern "C-unwind" fn(
            context: *mut c_void,
            parent: *const f64,
            part: usize,
            parts: usize,
        ) -> f64,
    >,
}

// SAFETY: it starts with its size, and holds only numbers and pointers that may be null.
unsafe impl SizeTagged for quadrel_custom_estimator {
    const FIRST_SIZE: usize = offset_of!(Self, start_of) + size_of::<fn()>();
}

/// Callbacks that are known to be safe to call.
pub(super) struct Custom(quadrel_custom_estimator);

impl Custom {
    /// # Safety
    /// `estimator` must be null or readable for as many bytes as it says, and its callbacks
    /// callable with its context for as long as the result is used.
    pub(super) unsafe fn new(estimator: *const quadrel_custom_estimator) -> Result<Self, Status> {
        // SAFETY: the caller vouches for it.
        let estimator = unsafe { sized::read(estimator) };
        estimator.filter(|given| given.apply.is_some()).map(Self).ok_or(Status::InvalidMethod)
    }
}

impl Estimator for Custom {
    fn apply(&self, mut f: &mut Integrand, panel: &Panel, memory: &mut [f64]) -> Estimate {
        let ((a, b), tolerance, level) = (panel.limits(), panel.tolerance(), panel.level());
        let (memory, value, error) = (memory.as_mut_ptr(), f64::NAN, f64::INFINITY);
        let mut answer = quadrel_panel { a, b, tolerance, level, memory, value, error, parts: 2 };
        if let Some(apply) = self.0.apply {
            // SAFETY: `new` vouches for the callback, and `call` gets the pointer it expects.
            unsafe { apply(self.0.context, Some(call), (&raw mut f).cast(), &mut answer) };
        }
        let next = if answer.parts == 1 { Next::Raise } else { Next::Split(answer.parts) };
        Estimate::new(answer.value, answer.error).then(next)
    }

    fn memory(&self) -> usize {
        self.0.memory
    }

    fn inherit(&self, parent: &[f64], Part { index, count }: Part, memory: &mut [f64]) {
        if let Some(inherit) = self.0.inherit {
            // SAFETY: `new` vouches for the callback, and both slices have the length it asked for.
            unsafe { inherit(self.0.context, parent.as_ptr(), index, count, memory.as_mut_ptr()) }
        }
    }

    fn start_of(&self, parent: &[f64], Part { index, count }: Part) -> f64 {
        match self.0.start_of {
            // SAFETY: as for `inherit`.
            Some(start_of) => unsafe { start_of(self.0.context, parent.as_ptr(), index, count) },
            None => index as f64 / count as f64,
        }
    }
}

/// # Safety
/// `data` must point to a live `&mut Integrand`.
unsafe extern "C-unwind" fn call(x: f64, data: *mut c_void) -> f64 {
    // SAFETY: the caller vouches for it.
    unsafe { (*data.cast::<&mut Integrand>())(x) }
}
