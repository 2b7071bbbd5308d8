//! The loader of macOS.

use super::dlfcn::describe;
use super::{Location, Path};
use core::ffi::{CStr, c_char, c_void};
use core::sync::atomic::{AtomicU64, Ordering::Relaxed};

unsafe extern "C" {
    safe fn _dyld_image_count() -> u32;
    safe fn _dyld_get_image_header(index: u32) -> *mut c_void;
    safe fn _dyld_get_image_name(index: u32) -> *const c_char;
}

/// The offset is from the start of the image, as `atos -offset` takes it.
pub(in crate::ffi) fn locate(address: usize) -> Option<Location> {
    let info = describe(address);
    // SAFETY: a name that dladdr gives is a C string.
    let file = Path::new(unsafe { CStr::from_ptr(info.dli_fname.as_ref()?) }.to_bytes()).ok()?;
    let is_executable = info.dli_fbase == _dyld_get_image_header(0);
    Some(Location { file, offset: address - info.dli_fbase.addr(), is_executable })
}

/// The first library whose path is `wanted`. `searched` spares a search that cannot differ from
/// the last.
pub(in crate::ffi) fn find_loaded(wanted: fn(&[u8]) -> bool, searched: &AtomicU64) -> Option<Path> {
    let count = _dyld_image_count();
    if searched.load(Relaxed) == u64::from(count) {
        return None;
    }
    let found = (0..count).find_map(|index| {
        // SAFETY: a name that is not null is a C string.
        let path = unsafe { CStr::from_ptr(_dyld_get_image_name(index).as_ref()?) }.to_bytes();
        wanted(path).then(|| Path::new(path).ok())?
    });
    if found.is_none() {
        searched.store(count.into(), Relaxed);
    }
    found
}
