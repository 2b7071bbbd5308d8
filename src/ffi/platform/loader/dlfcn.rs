//! What every Unix does in the same way.

use super::Path;
use core::ffi::{CStr, c_char, c_int, c_void};
use core::mem::{transmute, zeroed};
use core::ptr::{self, NonNull};

/// A shared library that stays loaded.
pub(in crate::ffi) struct Library(NonNull<c_void>);

impl Library {
    /// `None` unless it is loaded already.
    pub fn keep(path: &Path) -> Option<Self> {
        type Dlopen = unsafe extern "C" fn(*const c_char, c_int) -> *mut c_void;
        let flags = libc::RTLD_LAZY | libc::RTLD_NOLOAD | libc::RTLD_NODELETE;
        // SAFETY: that is dlopen's type, and RTLD_NOLOAD runs no code. It is looked up because a
        // reference to it would draw a warning from the linker in a fully static program.
        unsafe {
            let dlopen = libc::dlsym(libc::RTLD_DEFAULT, c"dlopen".as_ptr());
            let dlopen = transmute::<*mut c_void, Option<Dlopen>>(dlopen)?;
            NonNull::new(dlopen(path.as_c_str().as_ptr(), flags)).map(Self)
        }
    }

    /// The library's own definition, whether or not another takes its place elsewhere.
    pub fn symbol(&self, name: &CStr) -> Option<NonNull<c_void>> {
        // SAFETY: the handle is never closed, and the name is a C string.
        NonNull::new(unsafe { libc::dlsym(self.0.as_ptr(), name.as_ptr()) })
    }
}

pub(super) fn describe(address: usize) -> libc::Dl_info {
    // SAFETY: all zeros is a valid `Dl_info`, and dladdr accepts any address.
    unsafe {
        let mut info = zeroed();
        libc::dladdr(ptr::without_provenance(address), &mut info);
        info
    }
}

/// Hands `copy` the name of the exported function that holds `address`.
pub(in crate::ffi) fn symbol_at<T>(address: usize, copy: impl FnOnce(&[u8]) -> T) -> Option<T> {
    // SAFETY: a name that dladdr gives is a C string.
    Some(copy(unsafe { CStr::from_ptr(describe(address).dli_sname.as_ref()?) }.to_bytes()))
}
