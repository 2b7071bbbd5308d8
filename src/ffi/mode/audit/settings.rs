//! The audit's environment variables.

use super::folder::Folder;
use super::layout;
use crate::ffi::mode::log::{self, Log};
use crate::ffi::mode::settings::read;
use crate::ffi::platform::sandbox;
use core::num::NonZeroU64;

pub(super) struct Settings {
    pub log: Log,
    /// Where `quadrel-audit` collects the results, in place of the log.
    pub folder: Option<Folder>,
    pub every: NonZeroU64,
    pub isolates: bool,
}

impl Settings {
    pub fn read() -> Self {
        Self {
            log: read(c"QUADREL_LOG", Log::at).unwrap_or(Log::STDERR),
            folder: read(layout::VARIABLE, Folder::open),
            every: read(c"QUADREL_AUDIT_EVERY", parse_every).unwrap_or(NonZeroU64::MIN),
            isolates: read(c"QUADREL_AUDIT_ISOLATE", parse_isolate).unwrap_or(false),
        }
    }
}

fn parse_every(value: &[u8]) -> Option<NonZeroU64> {
    let every = str::from_utf8(value).ok().and_then(|digits| digits.parse().ok());
    if every.is_none() {
        log::warn(format_args!(
            "QUADREL_AUDIT_EVERY=\"{}\" is not a positive whole number; checking every call",
            value.escape_ascii()
        ));
    }
    every
}

/// Whoever sets this to anything but 0 wants protection, and gets it.
fn parse_isolate(value: &[u8]) -> Option<bool> {
    if value != b"0" && value != b"1" {
        let value = value.escape_ascii();
        log::warn(format_args!("QUADREL_AUDIT_ISOLATE=\"{value}\" is not 0 or 1; isolating"));
    }
    if value != b"0" && !sandbox::IS_AVAILABLE {
        log::warn(format_args!("QUADREL_AUDIT_ISOLATE needs Linux; every check will be undecided"));
    }
    Some(value != b"0")
}
