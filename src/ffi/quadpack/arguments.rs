//! How a routine receives its arguments.
//!
//! Old code passes one variable as both an input and an output, or for several outputs that it
//! ignores. So every input is copied before anything is written, and outputs are cells.

use core::cell::Cell;

/// A Fortran function of one real argument.
pub(super) type Integrand<T> = Option<unsafe extern "C-unwind" fn(x: *mut T) -> T>;

/// A Fortran function of x, four real parameters and an integer one.
pub(super) type Weight<T> =
    Option<unsafe extern "C-unwind" fn(*mut T, *mut T, *mut T, *mut T, *mut T, *mut i32) -> T>;

/// An input. A reference would promise that no output shares its address.
#[repr(transparent)]
pub(super) struct In<T>(*const T);

/// An output, which may be read first.
pub(super) type Out<'a, T> = &'a Cell<T>;

/// A type that a routine may take. No plain reference is one.
pub(super) trait Argument {
    type Value;

    /// # Safety
    /// An input must be valid for a read.
    unsafe fn receive(self) -> Self::Value;
}

impl<T: Copy> Argument for In<T> {
    type Value = T;

    #[inline(always)]
    unsafe fn receive(self) -> T {
        // SAFETY: the caller's contract.
        unsafe { self.0.read() }
    }
}

macro_rules! received_as_given {
    ($($type:ty),*) => {$(
        impl<T> Argument for $type {
            type Value = Self;

            #[inline(always)]
            unsafe fn receive(self) -> Self {
                self
            }
        }
    )*};
}

received_as_given!(Integrand<T>, Weight<T>, Out<'_, T>, *const T, *mut T);
