//! The release, from the one version in `Cargo.toml`.

use core::ffi::c_char;

/// The version of the library that is running, such as "1.2.3", in static storage. The macros above
/// give that of this header.
#[unsafe(no_mangle)]
pub extern "C" fn quadrel_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
