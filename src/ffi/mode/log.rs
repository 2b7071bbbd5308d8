//! Where reports go. Each is one `write` to the end of the file, so that those of several threads
//! or processes never mix.

use super::text::{Name, Text};
use crate::ffi::platform::file::{File, Path};
use crate::ffi::platform::process::Errno;
use core::fmt::{self, Display};
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

const LONGEST_WRITE: usize = File::LONGEST_WRITE;

/// Set by the first failure to write to the file. Reports then go to stderr.
static HAS_FAILED: AtomicBool = AtomicBool::new(false);

/// A file is opened for each report, since a program may close or reuse any descriptor.
pub(super) struct Log {
    /// Empty for stderr.
    path: Path,
}

impl Log {
    pub const STDERR: Self = Self { path: Path::EMPTY };

    /// A file that stays the same if the program changes directory, or a warning and `None`.
    pub fn at(name: &[u8]) -> Option<Self> {
        let opened = Path::absolute(name).and_then(|path| File::append_to(&path).map(|_| path));
        opened.map(|path| Self { path }).inspect_err(|&cause| give_up(name, cause)).ok()
    }

    pub fn write(&self, report: impl Display) {
        if !self.path.bytes().is_empty() && !HAS_FAILED.load(Relaxed) {
            match File::append_to(&self.path).and_then(|file| write_lines(&file, &report)) {
                Ok(()) => return,
                Err(cause) => give_up(self.path.bytes(), cause),
            }
        }
        // There is nowhere left to report a failure.
        let _ = write_lines(&File::STDERR, &report);
    }
}

pub(super) fn warn(warning: fmt::Arguments) {
    Log::STDERR.write(format_args!("warning: {warning}"));
}

fn give_up(path: &[u8], cause: Errno) {
    if !HAS_FAILED.swap(true, Relaxed) {
        let path = Text::<{ LONGEST_WRITE / 2 }>::of(Name(path));
        let (path, cause) = (path.as_str(), Name(cause.text()));
        warn(format_args!("cannot write to QUADREL_LOG=\"{path}\": {cause}; using stderr"));
    }
}

/// Writes as many lines as fit in one write, each marked with the process.
fn write_lines(file: &File, report: &dyn Display) -> Result<(), Errno> {
    let mark = Text::<32>::of(format_args!("quadrel[{}]: ", std::process::id()));
    let report = Text::<{ LONGEST_WRITE - 64 }>::of(report);
    let mut lines = Text::<LONGEST_WRITE>::EMPTY;
    for line in report.as_str().lines() {
        if lines.len() + mark.len() + line.len() < LONGEST_WRITE {
            lines.push(format_args!("{}{line}\n", mark.as_str()));
        }
    }
    file.write_all(lines.as_str().as_bytes())
}
