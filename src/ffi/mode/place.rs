//! Addresses of the program's code, and their names.

use super::text::{Name, Text};
use crate::ffi::platform::{loader, stack};
use core::fmt::{self, Display};
use core::ptr;

/// Longer names are cut, so that a report with two of each still fits in one write.
const LONGEST_PATH: usize = 768;
const LONGEST_SYMBOL: usize = 256;

/// An address of code. It shows as the file and the offset that addr2line takes, after the
/// function's symbol if that is exported.
#[derive(Clone, Copy, Hash, PartialEq)]
#[repr(transparent)]
pub(super) struct Place(pub usize);

impl Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Some(loader::Location { file, offset, .. }) = loader::locate(self.0) else {
            return write!(out, "{:#x} (in no file)", self.0);
        };
        let file = Text::<LONGEST_PATH>::of(Name(file.bytes()));
        match loader::symbol_at(self.0, |symbol| Text::<LONGEST_SYMBOL>::of(Name(symbol))) {
            Some(symbol) => write!(out, "{} ({}+{offset:#x})", symbol.as_str(), file.as_str()),
            None => write!(out, "{}+{offset:#x}", file.as_str()),
        }
    }
}

/// The routine that the program called. It must be a variable of the exported function itself:
/// its address is what tells the program's frames from ours, however those were inlined or linked.
pub(in crate::ffi) struct Origin(pub &'static str);

impl Origin {
    /// An address within the program's call instruction, which belongs to the line of the call.
    pub(super) fn caller(&self) -> Place {
        let address = stack::return_address(self.0, ptr::from_ref(self).addr());
        Place(address.map_or(0, |address| address.saturating_sub(1)))
    }
}
