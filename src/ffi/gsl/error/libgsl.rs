//! Finds a libgsl that the process has already loaded, under any version and in any scope.

use super::Handler;
use crate::ffi::platform::fork::Once;
use crate::ffi::platform::loader::{self, Library};
use core::ffi::c_void;
use core::mem::transmute;
use core::ptr::NonNull;
use core::sync::atomic::{AtomicPtr, AtomicU64};

type SetHandler = unsafe extern "C" fn(Option<Handler>) -> Option<Handler>;

/// How libgsl's file name starts. Python wheels carry it as libgsl-HASH.so.
const NAMES: [&[u8]; 3] = [b"libgsl.", b"libgsl-", b"gsl.dll"];

/// libgsl's own definitions, whether or not ours take their place elsewhere.
#[derive(Clone, Copy)]
pub(super) struct Libgsl {
    pub(super) error: Handler,
    pub(super) set_handler: SetHandler,
    pub(super) handler: &'static AtomicPtr<c_void>,
}

static FOUND: Once<Libgsl> = Once::new();

impl Libgsl {
    /// Cheap enough for programs that switch the handler off and on around every integral.
    pub(super) fn find() -> Option<&'static Self> {
        static SEARCHED: AtomicU64 = AtomicU64::new(0);
        FOUND.get().or_else(|| {
            let libgsl = Self::of(&Library::keep(&loader::find_loaded(is_libgsl, &SEARCHED)?)?)?;
            Some(FOUND.get_or_init(|| libgsl))
        })
    }

    /// With no search, and so no lock.
    pub(super) fn known() -> Option<&'static Self> {
        FOUND.get()
    }

    fn of(library: &Library) -> Option<Self> {
        let error = library.symbol(c"gsl_error")?;
        // This library, installed under libgsl's name, must not defer to itself.
        let file = |address| loader::locate(address).map(|location| location.file);
        if file(error.addr().get())?.bytes() == file(is_libgsl as *const () as usize)?.bytes() {
            return None;
        }
        let set_handler = library.symbol(c"gsl_set_error_handler")?;
        // SAFETY: these are the types that GSL gives the three symbols, and it stays loaded.
        unsafe {
            Some(Self {
                error: transmute::<NonNull<c_void>, Handler>(error),
                set_handler: transmute::<NonNull<c_void>, SetHandler>(set_handler),
                handler: library.symbol(c"gsl_error_handler")?.cast().as_ref(),
            })
        }
    }
}

fn is_libgsl(path: &[u8]) -> bool {
    let name = path.rsplit(|&byte| byte == b'/' || byte == b'\\').next().unwrap_or(path);
    NAMES.iter().any(|start| name.starts_with(start))
}
