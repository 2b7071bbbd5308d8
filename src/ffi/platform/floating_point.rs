//! The thread's floating-point flags and traps.

use core::ffi::c_int;

/// Room for any platform's `fenv_t`.
#[repr(C, align(16))]
pub(in crate::ffi) struct Environment([u8; 128]);

unsafe extern "C" {
    safe fn feholdexcept(saved: &mut Environment) -> c_int;
    fn fesetenv(saved: &Environment) -> c_int;
}

impl Environment {
    /// Saves the flags and traps, and turns the traps off. The rounding mode stays.
    pub fn hold() -> Self {
        let mut saved = Self([0; size_of::<Self>()]);
        feholdexcept(&mut saved);
        saved
    }

    pub fn restore(&self) {
        // SAFETY: the environment is one that `feholdexcept` stored.
        unsafe { fesetenv(self) };
    }
}

/// The traps that are on. Only glibc can tell, or turn them on by themselves.
#[derive(Clone, Copy)]
pub(in crate::ffi) struct Traps(Option<c_int>);

impl Traps {
    pub const NONE: Self = Self(Some(0));

    pub fn may_be_on(self) -> bool {
        self.0 != Some(0)
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
impl Traps {
    pub fn current() -> Self {
        unsafe extern "C" {
            safe fn fegetexcept() -> c_int;
        }
        Self(Some(fegetexcept().max(0)))
    }

    pub fn turn_on(self) {
        unsafe extern "C" {
            safe fn feenableexcept(traps: c_int) -> c_int;
            safe fn feclearexcept(flags: c_int) -> c_int;
        }
        if let Some(traps) = self.0 {
            // A flag that is already raised would spring its trap.
            feclearexcept(traps);
            feenableexcept(traps);
        }
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
impl Traps {
    pub fn current() -> Self {
        Self(None)
    }

    pub fn turn_on(self) {}
}
