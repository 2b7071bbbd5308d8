//! The loader of Windows.

use super::{Location, Path};
use core::ffi::{CStr, c_char, c_void};
use core::ptr::{self, NonNull};
use core::sync::atomic::{AtomicU64, Ordering::Relaxed};

type Module = Option<NonNull<c_void>>;

#[link(name = "kernel32")]
unsafe extern "system" {
    safe fn GetCurrentProcess() -> *mut c_void;
    fn GetModuleFileNameA(module: NonNull<c_void>, path: *mut u8, room: u32) -> u32;
    fn GetModuleHandleExA(flags: u32, name: *const c_char, module: &mut Module) -> i32;
    fn GetProcAddress(module: NonNull<c_void>, name: *const c_char) -> Option<NonNull<c_void>>;
    fn K32EnumProcessModules(of: *mut c_void, list: *mut Module, room: u32, used: &mut u32) -> i32;
}

/// The flags of `GetModuleHandleExA`.
const PIN: u32 = 1;
const UNCHANGED_REFCOUNT: u32 = 2;
const FROM_ADDRESS: u32 = 4;

/// Several times what a large application loads.
const MOST_MODULES: usize = 1024;

/// A DLL that stays loaded.
pub(in crate::ffi) struct Library(NonNull<c_void>);

impl Library {
    /// `None` unless it is loaded already.
    pub fn keep(path: &Path) -> Option<Self> {
        let mut module = None;
        // SAFETY: the path is a C string.
        unsafe { GetModuleHandleExA(PIN, path.as_c_str().as_ptr(), &mut module) };
        module.map(Self)
    }

    pub fn symbol(&self, name: &CStr) -> Option<NonNull<c_void>> {
        // SAFETY: the module is pinned, and the name is a C string.
        unsafe { GetProcAddress(self.0, name.as_ptr()) }
    }
}

fn path_of(module: NonNull<c_void>) -> Option<Path> {
    // SAFETY: the buffer is as long as we say, and a module that has gone gives an error.
    Path::filled(|to, room| unsafe { GetModuleFileNameA(module, to, room as u32) } > 0).ok()
}

/// The offset is from the start of the image.
pub(in crate::ffi) fn locate(address: usize) -> Option<Location> {
    let (mut module, mut executable) = (None, None);
    // SAFETY: the first call takes any address, and the second null for the executable.
    unsafe {
        let flags = FROM_ADDRESS | UNCHANGED_REFCOUNT;
        GetModuleHandleExA(flags, ptr::without_provenance(address), &mut module);
        GetModuleHandleExA(UNCHANGED_REFCOUNT, ptr::null(), &mut executable);
    }
    let offset = address.checked_sub(module?.addr().get())?;
    Some(Location { file: path_of(module?)?, offset, is_executable: module == executable })
}

/// Windows has no function that names an address.
pub(in crate::ffi) fn symbol_at<T>(_: usize, _: impl FnOnce(&[u8]) -> T) -> Option<T> {
    None
}

/// The first library whose path is `wanted`. `searched` spares a search that cannot differ from
/// the last.
pub(in crate::ffi) fn find_loaded(wanted: fn(&[u8]) -> bool, searched: &AtomicU64) -> Option<Path> {
    let (mut modules, mut used) = ([None; MOST_MODULES], 0);
    let room = size_of_val(&modules) as u32;
    // SAFETY: the buffer is as long as we say.
    unsafe { K32EnumProcessModules(GetCurrentProcess(), modules.as_mut_ptr(), room, &mut used) };
    if searched.load(Relaxed) == u64::from(used) {
        return None;
    }
    let found = modules.into_iter().flatten().filter_map(path_of).find(|path| wanted(path.bytes()));
    if found.is_none() {
        searched.store(used.into(), Relaxed);
    }
    found
}
