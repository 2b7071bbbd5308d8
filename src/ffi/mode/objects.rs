//! The executable and the shared libraries that are loaded, and the names of addresses in them.

use super::text::{Name, Text};
use core::ffi::{CStr, c_int, c_void};
use core::fmt::{self, Display};
use core::ops::Range;
use core::{ptr, slice};

/// Longer names are cut, so that a report with two of each still fits in one write.
const LONGEST_PATH: usize = 768;
const LONGEST_SYMBOL: usize = 256;

pub(super) struct Object<'a>(&'a libc::dl_phdr_info);

impl Object<'_> {
    /// Empty for the executable.
    pub fn path(&self) -> &CStr {
        // SAFETY: a name that is not null is a C string.
        unsafe { self.0.dlpi_name.as_ref().map_or(c"", |name| CStr::from_ptr(name)) }
    }

    /// The addresses and the alignment of each segment of one kind.
    pub fn segments(&self, kind: u32) -> impl Iterator<Item = (Range<usize>, usize)> {
        // SAFETY: the loader gives that many program headers.
        let headers = unsafe { slice::from_raw_parts(self.0.dlpi_phdr, self.0.dlpi_phnum.into()) };
        headers.iter().filter(move |header| header.p_type == kind).map(|header| {
            let start = self.bias().wrapping_add(header.p_vaddr as usize);
            (start..start + header.p_memsz as usize, header.p_align as usize)
        })
    }

    /// What was added to the addresses in the file: zero unless it is position-independent.
    fn bias(&self) -> usize {
        self.0.dlpi_addr as usize
    }
}

/// The first thing that `pick` finds in an object, in the order in which they were loaded.
pub(super) fn find_map<T>(mut pick: impl FnMut(Object) -> Option<T>) -> Option<T> {
    type Visitor<'a> = &'a mut dyn FnMut(Object) -> bool;
    unsafe extern "C" fn visit(
        info: *mut libc::dl_phdr_info,
        _: usize,
        data: *mut c_void,
    ) -> c_int {
        // SAFETY: the loader passes a valid record, and the visitor that it was given.
        unsafe { (*data.cast::<Visitor>())(Object(&*info)).into() }
    }
    let mut found = None;
    let mut visitor: Visitor = &mut |object| {
        found = pick(object);
        found.is_some()
    };
    // SAFETY: `visit` takes its last argument for a `Visitor`.
    unsafe { libc::dl_iterate_phdr(Some(visit), (&raw mut visitor).cast()) };
    found
}

/// An address of code. It shows as the file and the offset that addr2line takes, after the
/// function's symbol if that is exported.
#[derive(Clone, Copy, PartialEq)]
#[repr(transparent)]
pub(super) struct Place(pub usize);

impl Place {
    fn symbol(self) -> Option<Text<LONGEST_SYMBOL>> {
        // SAFETY: all zeros is a valid `Dl_info`, dladdr accepts any address, and a name that it
        // gives is a C string.
        unsafe {
            let mut info: libc::Dl_info = core::mem::zeroed();
            libc::dladdr(ptr::without_provenance(self.0), &mut info);
            Some(Text::of(Name(CStr::from_ptr(info.dli_sname.as_ref()?).to_bytes())))
        }
    }

    fn file_and_offset(self) -> Option<(Text<LONGEST_PATH>, usize)> {
        find_map(|object| {
            object.segments(libc::PT_LOAD).find(|(addresses, _)| addresses.contains(&self.0))?;
            let path = object.path().to_bytes();
            let file = if path.is_empty() { executable() } else { Text::of(Name(path)) };
            Some((file, self.0.wrapping_sub(object.bias())))
        })
    }
}

impl Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match (self.symbol(), self.file_and_offset()) {
            (Some(symbol), Some((file, offset))) => {
                write!(out, "{} ({}+{offset:#x})", symbol.as_str(), file.as_str())
            }
            (None, Some((file, offset))) => write!(out, "{}+{offset:#x}", file.as_str()),
            (_, None) => write!(out, "{:#x} (in no file)", self.0),
        }
    }
}

fn executable() -> Text<LONGEST_PATH> {
    let mut path = [0; LONGEST_PATH];
    // SAFETY: the buffer is as long as we say.
    let length =
        unsafe { libc::readlink(c"/proc/self/exe".as_ptr(), path.as_mut_ptr().cast(), path.len()) };
    Text::of(Name(usize::try_from(length).map_or(b"program", |length| &path[..length])))
}
