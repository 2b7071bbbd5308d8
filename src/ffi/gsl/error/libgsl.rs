//! Finds a libgsl that the process has already loaded, under any version and in any scope.

use super::Handler;
use core::ffi::{CStr, c_int, c_void};
use core::mem::transmute;
use core::sync::atomic::{AtomicPtr, AtomicU64, Ordering::Relaxed};
use std::sync::OnceLock;

type SetHandler = unsafe extern "C" fn(Option<Handler>) -> Option<Handler>;

/// libgsl's own definitions, whether or not ours take their place elsewhere.
pub(super) struct Libgsl {
    pub(super) error: Handler,
    pub(super) set_handler: SetHandler,
    pub(super) handler: &'static AtomicPtr<c_void>,
}

impl Libgsl {
    /// Cheap enough for programs that switch the handler off and on around every integral.
    pub(super) fn find() -> Option<&'static Self> {
        static FOUND: OnceLock<Libgsl> = OnceLock::new();
        FOUND.get().or_else(|| {
            let libgsl = Self::open(&loaded_path()?)?;
            Some(FOUND.get_or_init(|| libgsl))
        })
    }

    fn open(path: &Path) -> Option<Self> {
        // SAFETY: the path ends in NUL, and RTLD_NOLOAD runs no code.
        let library =
            unsafe { libc::dlopen(path.as_ptr().cast(), libc::RTLD_LAZY | libc::RTLD_NOLOAD) };
        if library.is_null() {
            return None;
        }
        // SAFETY: the handle is open, and the name is a C string.
        let symbol = |name: &CStr| unsafe { libc::dlsym(library, name.as_ptr()) };
        let (error, set_handler) = (symbol(c"gsl_error"), symbol(c"gsl_set_error_handler"));
        // This library, installed under libgsl's name, must not defer to itself.
        if error.is_null() || set_handler.is_null() || same_library(error, visit as *const c_void) {
            return None;
        }
        // SAFETY: these are the types that GSL gives the three symbols. The handle is never
        // closed, so they stay valid.
        unsafe {
            Some(Self {
                error: transmute::<*mut c_void, Handler>(error),
                set_handler: transmute::<*mut c_void, SetHandler>(set_handler),
                handler: symbol(c"gsl_error_handler").cast::<AtomicPtr<c_void>>().as_ref()?,
            })
        }
    }
}

fn same_library(first: *const c_void, second: *const c_void) -> bool {
    // SAFETY: all zeros is a valid `Dl_info`, and dladdr accepts any address.
    let base = |address| unsafe {
        let mut info: libc::Dl_info = core::mem::zeroed();
        libc::dladdr(address, &mut info);
        info.dli_fbase
    };
    base(first) == base(second)
}

type Path = [u8; libc::PATH_MAX as usize];

/// How many objects the process had ever loaded when a search last found nothing.
static LOADS_SEARCHED: AtomicU64 = AtomicU64::new(0);

struct Search {
    loads: u64,
    /// A copy, since the loader's string is safe to read only during the search.
    path: Option<Path>,
}

fn loaded_path() -> Option<Path> {
    let mut search = Search { loads: 0, path: None };
    // SAFETY: `visit` takes its last argument for a `Search`.
    unsafe { libc::dl_iterate_phdr(Some(visit), (&raw mut search).cast()) };
    if search.path.is_none() {
        LOADS_SEARCHED.store(search.loads, Relaxed);
    }
    search.path
}

/// Looks at one loaded object, and returns non-zero to end the search.
unsafe extern "C" fn visit(
    object: *mut libc::dl_phdr_info,
    _: usize,
    search: *mut c_void,
) -> c_int {
    // SAFETY: the loader passes a valid record, and `loaded_path` passes its `Search`.
    let (object, search) = unsafe { (&*object, &mut *search.cast::<Search>()) };
    search.loads = object.dlpi_adds;
    if search.loads == LOADS_SEARCHED.load(Relaxed) {
        return 1;
    }
    if object.dlpi_name.is_null() {
        return 0;
    }
    // SAFETY: a non-null name is a C string.
    let path = unsafe { CStr::from_ptr(object.dlpi_name) }.to_bytes();
    let name = path.rsplit(|&byte| byte == b'/').next().unwrap_or(path);
    // Python wheels carry it as libgsl-HASH.so.
    let is_libgsl = name.starts_with(b"libgsl.so") || name.starts_with(b"libgsl-");
    if is_libgsl && path.len() < size_of::<Path>() {
        search.path.insert([0; size_of::<Path>()])[..path.len()].copy_from_slice(path);
    }
    c_int::from(search.path.is_some())
}
