//! The environment variables, read once.

use super::ledger;
use super::log::{self, Log};
use crate::ffi::platform::{fork::Once, process};
use core::ffi::CStr;
use core::num::NonZeroU64;

#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub(super) enum Mode {
    Classic,
    Audit,
    Reliable,
}

const MODES: [(&str, Mode); 3] =
    [("classic", Mode::Classic), ("audit", Mode::Audit), ("reliable", Mode::Reliable)];

const MODE_VARIABLE: &CStr = c"QUADREL_MODE";

pub(super) fn is_mode_set() -> bool {
    read(MODE_VARIABLE, |_| Some(())).is_some()
}

pub(super) extern "C" fn mode() -> Mode {
    static MODE: Once<Mode> = Once::new();
    *MODE.get_or_init(|| {
        let mode = read(MODE_VARIABLE, parse_mode).unwrap_or(Mode::Classic);
        if mode == Mode::Audit {
            let every = read(c"QUADREL_AUDIT_EVERY", parse_every).unwrap_or(NonZeroU64::MIN);
            ledger::open(&|| read(c"QUADREL_LOG", Log::at).unwrap_or(Log::STDERR), every);
        }
        mode
    })
}

/// Parses a variable without the spaces around it, unless that leaves nothing.
fn read<T>(name: &CStr, parse: fn(&[u8]) -> Option<T>) -> Option<T> {
    process::variable(name, |value| {
        Some(value.trim_ascii()).filter(|value| !value.is_empty()).and_then(parse)
    })?
}

fn parse_mode(value: &[u8]) -> Option<Mode> {
    let known = MODES.iter().find(|(name, _)| value.eq_ignore_ascii_case(name.as_bytes()));
    if known.is_none() {
        log::warn(format_args!(
            "QUADREL_MODE=\"{}\" is not classic, audit or reliable; using classic",
            value.escape_ascii()
        ));
    }
    known.map(|&(_, mode)| mode)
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
