//! `QUADREL_MODE`, read once.

use super::audit::ledger;
use super::log;
use crate::ffi::platform::{fork::Once, process};
use core::ffi::CStr;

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

/// Whether the variable asks for audit or reliable mode just now. This settles nothing.
#[cfg(feature = "ffi-gsl")]
pub(in crate::ffi) fn is_requested() -> bool {
    read(MODE_VARIABLE, named).is_some_and(|mode| mode != Mode::Classic)
}

pub(super) extern "C" fn mode() -> Mode {
    static MODE: Once<Mode> = Once::new();
    *MODE.get_or_init(|| {
        let mode = read(MODE_VARIABLE, parse_mode).unwrap_or(Mode::Classic);
        if mode == Mode::Audit {
            ledger::open();
        }
        mode
    })
}

/// Parses a variable without the spaces around it, unless that leaves nothing.
pub(super) fn read<T>(name: &CStr, parse: fn(&[u8]) -> Option<T>) -> Option<T> {
    process::variable(name, |value| {
        Some(value.trim_ascii()).filter(|value| !value.is_empty()).and_then(parse)
    })?
}

fn named(value: &[u8]) -> Option<Mode> {
    MODES
        .iter()
        .find(|(name, _)| value.eq_ignore_ascii_case(name.as_bytes()))
        .map(|&(_, mode)| mode)
}

fn parse_mode(value: &[u8]) -> Option<Mode> {
    let known = named(value);
    if known.is_none() {
        log::warn(format_args!(
            "QUADREL_MODE=\"{}\" is not classic, audit or reliable; using classic",
            value.escape_ascii()
        ));
    }
    known
}
