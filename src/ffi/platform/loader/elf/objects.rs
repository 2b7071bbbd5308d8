//! The loader's list of objects.

use crate::ffi::platform::fork;
use core::ffi::{CStr, c_char, c_int, c_void};
use core::ops::Range;
use core::slice;

#[cfg(target_pointer_width = "32")]
pub(super) type Segment = libc::Elf32_Phdr;
#[cfg(target_pointer_width = "64")]
pub(super) type Segment = libc::Elf64_Phdr;

/// The executable or a shared library.
pub(super) struct Object<'a> {
    /// Null for the executable.
    pub name: *const c_char,
    /// What was added to the addresses in the file: zero unless it is position-independent.
    pub bias: usize,
    /// How many objects the process has ever loaded, if that is known.
    pub loads: Option<u64>,
    pub headers: &'a dyn Fn() -> &'a [Segment],
}

impl Object<'_> {
    /// Empty for the executable.
    pub fn path(&self) -> &[u8] {
        // SAFETY: a name that is not null is a C string.
        unsafe { self.name.as_ref().map_or(c"", |name| CStr::from_ptr(name)) }.to_bytes()
    }

    /// The addresses and the alignment of each segment of one kind.
    pub fn segments(&self, kind: u32) -> impl Iterator<Item = (Range<usize>, usize)> {
        (self.headers)().iter().filter(move |header| header.p_type == kind).map(|header| {
            let start = self.bias.wrapping_add(header.p_vaddr as usize);
            (start..start + header.p_memsz as usize, header.p_align as usize)
        })
    }
}

/// The first thing that `pick` finds in an object, in the order in which they were loaded.
pub(super) fn find_map<T>(mut pick: impl FnMut(Object) -> Option<T>) -> Option<T> {
    type Visitor<'a> = &'a mut dyn FnMut(&libc::dl_phdr_info) -> bool;
    unsafe extern "C" fn visit(info: *mut libc::dl_phdr_info, _: usize, to: *mut c_void) -> c_int {
        // SAFETY: the loader passes a valid record, and the visitor that it was given.
        unsafe { (*to.cast::<Visitor>())(&*info).into() }
    }
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if fork::is_child() {
        return super::link_map::find_map(pick);
    }
    let (mut found, mut is_first) = (None, true);
    let mut visitor: Visitor = &mut |info| {
        found = pick(Object {
            name: if core::mem::take(&mut is_first) { core::ptr::null() } else { info.dlpi_name },
            bias: info.dlpi_addr as usize,
            loads: Some(info.dlpi_adds).filter(|&loads| loads > 0),
            // SAFETY: the loader gives that many program headers.
            headers: &|| unsafe { slice::from_raw_parts(info.dlpi_phdr, info.dlpi_phnum.into()) },
        });
        found.is_some()
    };
    // SAFETY: `visit` takes its last argument for a `Visitor`.
    fork::postponed(|| unsafe { libc::dl_iterate_phdr(Some(visit), (&raw mut visitor).cast()) });
    found
}
