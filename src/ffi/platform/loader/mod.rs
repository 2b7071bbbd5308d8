//! The executable and the shared libraries that are loaded.
//!
//! Each system has a file that gives [`locate`], [`find_loaded`], [`Library`] and [`symbol_at`].

#[cfg(unix)]
mod dlfcn;
#[cfg_attr(target_vendor = "apple", path = "apple.rs")]
#[cfg_attr(all(unix, not(target_vendor = "apple")), path = "elf/mod.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

use super::file::Path;
#[cfg(unix)]
pub(in crate::ffi) use dlfcn::*;
pub(in crate::ffi) use system::*;

/// Where an address of code came from.
pub(in crate::ffi) struct Location {
    pub file: Path,
    /// The address as the file's symbols and debugging information have it.
    pub offset: usize,
    is_executable: bool,
}

/// Keeps the object that holds `address` loaded for good.
pub(in crate::ffi) fn pin(address: usize) {
    if let Some(location) = locate(address).filter(|location| !location.is_executable) {
        Library::keep(&location.file);
    }
}

/// Has a function run as this code is loaded. That takes ELF, and elsewhere it never runs.
#[allow(unused_macros, reason = "the QUADPACK drop-in needs it only with glibc")]
macro_rules! at_load {
    ($function:ident) => {
        #[used]
        #[cfg_attr(all(unix, not(target_vendor = "apple")), unsafe(link_section = ".init_array"))]
        static AT_LOAD: extern "C" fn() = $function;
    };
}
#[allow(unused_imports, reason = "as above")]
pub(in crate::ffi) use at_load;

/// Defines a function that gives the address of `$table` in the first object of the process that
/// publishes one of this `$version`. Only ELF has a way to, so elsewhere each object has its own.
macro_rules! publish {
    (fn $first:ident() for $table:ident, $version:expr) => {
        // The note holds the distance to the table, which needs no relocation at load time.
        #[cfg(all(unix, not(target_vendor = "apple")))]
        core::arch::global_asm!(
            ".pushsection .note.quadrel, \"a\", %note",
            ".balign 4",
            ".long 8, 4, {version}",
            ".asciz \"Quadrel\"",
            ".long {table} - .",
            ".popsection",
            version = const $version,
            table = sym $table,
        );

        fn $first() -> usize {
            #[cfg(all(unix, not(target_vendor = "apple")))]
            let first = $crate::ffi::platform::loader::first_noted(b"Quadrel\0", $version);
            #[cfg(not(all(unix, not(target_vendor = "apple"))))]
            let (first, _) = (None, $version);
            first.unwrap_or((&raw const $table).expose_provenance())
        }
    };
}
pub(in crate::ffi) use publish;
