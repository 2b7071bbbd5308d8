//! One state for the whole process, however many copies of this code it holds.
//!
//! Each drop-in has its own copy, and they share no symbols. Yet a program with both should get one
//! warning and one summary, and a check in one must know of inner integrals in the other. So each
//! copy points an ELF note at a table of its stateful functions, and all use the first such table.

use super::ledger::{self, Entry};
use super::objects::{self, Object};
use super::settings::{self, Mode};
use super::shield::{self, Signs, Work};
use core::ffi::{c_char, c_int, c_void};
use core::mem::transmute;
use core::{ptr, slice};

/// The note's type. Raise it with any change to [`Host`], or to a type that its functions take.
const VERSION: u32 = 1;
const OWNER: &[u8] = b"Quadrel\0";

#[repr(C)]
pub(super) struct Host {
    pub mode: extern "C" fn() -> Mode,
    pub admit: extern "C" fn() -> bool,
    pub record: extern "C" fn(&Entry),
    pub absorb_error: extern "C" fn() -> bool,
    pub has_traps: extern "C" fn() -> bool,
    shield: unsafe extern "C-unwind" fn(Work, *mut c_void),
}

static OWN: Host = Host {
    mode: settings::mode,
    admit: ledger::admit,
    record: ledger::record,
    absorb_error: shield::absorb_error,
    has_traps: shield::has_traps,
    shield: shield::run,
};

// The note holds the distance to the table, which needs no relocation at load time.
core::arch::global_asm!(
    ".pushsection .note.quadrel, \"a\", %note",
    ".balign 4",
    ".long 8, 4, {version}",
    ".asciz \"Quadrel\"",
    ".long {table} - .",
    ".popsection",
    version = const VERSION,
    table = sym OWN,
);

impl Host {
    pub fn find() -> &'static Self {
        // With nothing to share, the loader is left alone.
        if !settings::is_mode_set() {
            return &OWN;
        }
        let first = objects::find_map(|object| Some((noted_in(&object)?, object.path().as_ptr())));
        let Some((host, path)) = first.filter(|&(host, _)| !ptr::eq(host, &OWN)) else {
            return &OWN;
        };
        // SAFETY: the loader's path is a C string, and the note points at a table of this version
        // in an object that now stays loaded.
        unsafe {
            keep_loaded(path);
            &*host
        }
    }

    /// Runs `work` under the thread's [`shield`].
    pub fn shielded(&self, mut work: &mut dyn FnMut(&Signs)) {
        unsafe extern "C-unwind" fn call(work: *mut c_void, signs: *const Signs) {
            // SAFETY: the shield passes on the pointer that it was given, and valid signs.
            unsafe { (*work.cast::<&mut dyn FnMut(&Signs)>())(&*signs) }
        }
        // SAFETY: `call` takes its first argument for what it is.
        unsafe { (self.shield)(call, (&raw mut work).cast()) }
    }
}

fn noted_in(object: &Object) -> Option<*const Host> {
    object.segments(libc::PT_NOTE).find_map(|(addresses, alignment)| {
        let start = ptr::with_exposed_provenance::<u8>(addresses.start);
        // SAFETY: notes are loaded with their object, and never written.
        let mut notes = unsafe { slice::from_raw_parts(start, addresses.len()) };
        let padded = |length: usize| length.next_multiple_of(alignment.max(size_of::<u32>()));
        loop {
            let word = |at: usize| Some(u32::from_ne_bytes(*notes.get(at..)?.first_chunk()?));
            let (owner_length, length, kind) = (word(0)? as usize, word(4)? as usize, word(8)?);
            let owner = 12..12 + owner_length;
            let content = padded(owner.end);
            if kind == VERSION && notes.get(owner)? == OWNER {
                let distance = word(content)? as i32 as isize;
                let table = notes[content..].as_ptr().addr().wrapping_add_signed(distance);
                return Some(ptr::with_exposed_provenance(table));
            }
            notes = notes.get(padded(content + length)..)?;
        }
    })
}

/// Makes `dlclose` leave a library in place.
///
/// # Safety
/// `path` must be a C string.
unsafe fn keep_loaded(path: *const c_char) {
    type Dlopen = unsafe extern "C" fn(*const c_char, c_int) -> *mut c_void;
    // SAFETY: that is dlopen's type, and RTLD_NOLOAD runs no code. It is looked up because a
    // reference to it would draw a warning from the linker in a fully static program.
    unsafe {
        if *path != 0
            && let Some(dlopen) = transmute::<*mut c_void, Option<Dlopen>>(libc::dlsym(
                libc::RTLD_DEFAULT,
                c"dlopen".as_ptr(),
            ))
        {
            dlopen(path, libc::RTLD_LAZY | libc::RTLD_NOLOAD | libc::RTLD_NODELETE);
        }
    }
}
