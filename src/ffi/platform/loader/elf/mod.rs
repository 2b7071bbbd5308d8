//! The loader of Linux, and of other systems that use ELF.

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod link_map;
mod objects;

use super::{Location, Path};
use core::sync::atomic::{AtomicU64, Ordering::Relaxed};
use core::{ptr, slice};
use objects::{Object, find_map};

pub(in crate::ffi) fn locate(address: usize) -> Option<Location> {
    find_map(|object| {
        object.segments(libc::PT_LOAD).find(|(addresses, _)| addresses.contains(&address))?;
        let is_executable = object.path().is_empty();
        let file = if is_executable { executable() } else { Path::new(object.path()).ok() }?;
        Some(Location { file, offset: address.wrapping_sub(object.bias), is_executable })
    })
}

fn executable() -> Option<Path> {
    let link = c"/proc/self/exe".as_ptr();
    // SAFETY: the buffer is as long as we say.
    let path = Path::filled(|to, room| unsafe { libc::readlink(link, to.cast(), room) } > 0);
    path.or_else(|_| Path::new(b"program")).ok()
}

/// The first library whose path is `wanted`. `searched` spares a search that cannot differ from
/// the last.
pub(in crate::ffi) fn find_loaded(wanted: fn(&[u8]) -> bool, searched: &AtomicU64) -> Option<Path> {
    let (mut loads, mut found) = (None, None);
    find_map(|object| {
        loads = object.loads;
        if loads == Some(searched.load(Relaxed)) {
            return Some(());
        }
        // A copy, since the loader's string is safe to read only during the search.
        wanted(object.path()).then(|| found = Path::new(object.path()).ok())
    });
    if let (Some(loads), None) = (loads, &found) {
        searched.store(loads, Relaxed);
    }
    found
}

/// Where the first note of this `owner` and `kind` points, by the distance that it holds.
pub(in crate::ffi) fn first_noted(owner: &[u8], kind: u32) -> Option<usize> {
    find_map(|object| noted_in(&object, owner, kind))
}

fn noted_in(object: &Object, owner: &[u8], kind: u32) -> Option<usize> {
    object.segments(libc::PT_NOTE).find_map(|(addresses, alignment)| {
        let start = ptr::with_exposed_provenance::<u8>(addresses.start);
        // SAFETY: notes are loaded with their object, and never written.
        let mut notes = unsafe { slice::from_raw_parts(start, addresses.len()) };
        let padded = |length: usize| length.next_multiple_of(alignment.max(size_of::<u32>()));
        loop {
            let word = |at: usize| Some(u32::from_ne_bytes(*notes.get(at..)?.first_chunk()?));
            let (name_length, length) = (word(0)? as usize, word(4)? as usize);
            let name = 12..12 + name_length;
            let content = padded(name.end);
            if word(8)? == kind && notes.get(name)? == owner {
                let distance = word(content)? as i32 as isize;
                return Some(notes[content..].as_ptr().addr().wrapping_add_signed(distance));
            }
            notes = notes.get(padded(content + length)..)?;
        }
    })
}
