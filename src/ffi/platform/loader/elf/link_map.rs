//! glibc's list of objects as debuggers read it, with no lock. It serves the child of a fork,
//! where `dl_iterate_phdr` may wait for ever.

use super::objects::{Object, Segment};
use crate::ffi::platform::loader::dlfcn::describe;
use core::ffi::{c_char, c_int};
use core::iter::successors;
use core::{ptr, slice};

#[cfg(target_pointer_width = "32")]
type FileHeader = libc::Elf32_Ehdr;
#[cfg(target_pointer_width = "64")]
type FileHeader = libc::Elf64_Ehdr;

/// The public part of `struct link_map`.
#[repr(C)]
struct Link {
    bias: usize,
    name: *const c_char,
    dynamic_section: usize,
    next: *const Link,
}

/// The start of `struct r_debug`.
#[repr(C)]
struct Rendezvous {
    version: c_int,
    /// The executable's link, which a fully static program lacks.
    first: *const Link,
}

unsafe extern "C" {
    static _r_debug: Rendezvous;
}

pub(super) fn find_map<T>(mut pick: impl FnMut(Object) -> Option<T>) -> Option<T> {
    // SAFETY: the loader sets the head of the list before the program starts, and keeps it.
    let first = unsafe { _r_debug.first.as_ref() };
    let bias = first.map_or(0, |link| link.bias);
    let executable = Object { name: ptr::null(), bias, loads: None, headers: &executable_headers };
    pick(executable).or_else(|| {
        // SAFETY: only `dlclose` frees a link. The parent's other threads are gone, so it would
        // take a new thread of the child to do that during this walk.
        successors(first, |link| unsafe { link.next.as_ref() }).skip(1).find_map(|link| {
            let headers = &|| library_headers(link);
            pick(Object { name: link.name, bias: link.bias, loads: None, headers })
        })
    })
}

fn executable_headers<'a>() -> &'a [Segment] {
    // SAFETY: the kernel tells every program where its headers are, and how many.
    unsafe {
        let [start, count] = [libc::AT_PHDR, libc::AT_PHNUM].map(|key| libc::getauxval(key));
        slice::from_raw_parts(ptr::with_exposed_provenance(start as usize), count as usize)
    }
}

/// dladdr takes another lock than the list's, which glibc does free in a child.
fn library_headers(link: &Link) -> &[Segment] {
    let start = describe(link.dynamic_section).dli_fbase;
    // SAFETY: a library's first bytes are its file header, and its program headers follow.
    unsafe {
        start.cast::<FileHeader>().as_ref().map_or(&[], |file| {
            slice::from_raw_parts(start.byte_add(file.e_phoff as usize).cast(), file.e_phnum.into())
        })
    }
}
