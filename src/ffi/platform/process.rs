//! The environment variables, and `errno`.

use core::ffi::{CStr, c_char, c_int};

/// Hands `parse` the value of a variable. A set-user-ID or otherwise privileged program has none.
pub(in crate::ffi) fn variable<T>(name: &CStr, parse: impl FnOnce(&[u8]) -> T) -> Option<T> {
    // SAFETY: the name is a C string, and so is a value that is not null.
    Some(parse(unsafe { CStr::from_ptr(secure_getenv(name.as_ptr()).as_ref()?) }.to_bytes()))
}

unsafe extern "C" {
    #[cfg(not(target_vendor = "apple"))]
    #[cfg_attr(windows, link_name = "getenv")]
    fn secure_getenv(name: *const c_char) -> *const c_char;

    #[cfg_attr(target_os = "linux", link_name = "__errno_location")]
    #[cfg_attr(any(target_vendor = "apple", target_os = "freebsd"), link_name = "__error")]
    #[cfg_attr(windows, link_name = "_errno")]
    safe fn errno_location() -> *mut c_int;
}

#[cfg(target_vendor = "apple")]
unsafe fn secure_getenv(name: *const c_char) -> *const c_char {
    // SAFETY: the caller vouches for the name.
    unsafe { if libc::issetugid() == 0 { libc::getenv(name) } else { core::ptr::null() } }
}

/// A value of this thread's `errno`.
#[derive(Clone, Copy)]
pub(in crate::ffi) struct Errno(pub c_int);

impl Errno {
    pub fn get() -> Self {
        // SAFETY: the C library gives each thread a valid location.
        Self(unsafe { *errno_location() })
    }

    pub fn set(self) {
        // SAFETY: as above.
        unsafe { *errno_location() = self.0 }
    }

    pub fn text(self) -> &'static [u8] {
        // SAFETY: strerror gives a C string for any number.
        unsafe { CStr::from_ptr(libc::strerror(self.0)) }.to_bytes()
    }
}
