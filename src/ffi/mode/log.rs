//! Where reports go. Each is one `write` to the end of the file, so that those of several threads
//! or processes never mix.

use super::text::{Name, Text};
use core::fmt::{self, Display};
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::ffi::OsStr;
use std::fs::{File, OpenOptions};
use std::io::{self, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::{ffi::OsStrExt, fs::OpenOptionsExt};
use std::path::{self, Path, PathBuf};

/// The longest write that a pipe keeps whole.
const LONGEST_WRITE: usize = libc::PIPE_BUF;

/// Set by the first failure to write to the file. Reports then go to stderr.
static HAS_FAILED: AtomicBool = AtomicBool::new(false);

/// A file is opened for each report, since a program may close or reuse any descriptor.
pub(super) struct Log(Option<PathBuf>);

impl Log {
    pub const STDERR: Self = Self(None);

    /// A file that stays the same if the program changes directory, or a warning and `None`.
    pub fn at(name: &[u8]) -> Option<Self> {
        let name = Path::new(OsStr::from_bytes(name));
        let opened = path::absolute(name).and_then(|path| open(&path).map(|_| Self(Some(path))));
        opened.inspect_err(|cause| give_up(name, cause)).ok()
    }

    pub fn write(&self, report: impl Display) {
        if let Some(path) = self.0.as_ref().filter(|_| !HAS_FAILED.load(Relaxed)) {
            match open(path).and_then(|file| write_lines(&file, &report)) {
                Ok(()) => return,
                Err(cause) => give_up(path, &cause),
            }
        }
        // Not through `io::stderr`, whose lock another thread may have held at a fork.
        // SAFETY: the descriptor is only borrowed, and at worst the write fails.
        let stderr =
            core::mem::ManuallyDrop::new(unsafe { File::from_raw_fd(libc::STDERR_FILENO) });
        // There is nowhere left to report a failure.
        let _ = write_lines(&stderr, &report);
    }
}

pub(super) fn warn(warning: fmt::Arguments) {
    Log::STDERR.write(format_args!("warning: {warning}"));
}

fn give_up(path: &Path, cause: &io::Error) {
    if !HAS_FAILED.swap(true, Relaxed) {
        let path = Text::<{ LONGEST_WRITE / 2 }>::of(Name(path.as_os_str().as_bytes()));
        let path = path.as_str();
        warn(format_args!("cannot write to QUADREL_LOG=\"{path}\": {cause}; using stderr"));
    }
}

fn open(path: &Path) -> io::Result<File> {
    // A named pipe that nobody reads must fail, not hang the program. Writes may wait, though.
    let flags = libc::O_NONBLOCK | libc::O_NOCTTY;
    let file = OpenOptions::new().append(true).create(true).custom_flags(flags).open(path)?;
    // SAFETY: the descriptor is open.
    unsafe { libc::fcntl(file.as_raw_fd(), libc::F_SETFL, libc::O_APPEND) };
    Ok(file)
}

/// Writes as many lines as fit in one write, each marked with the process.
fn write_lines(mut file: &File, report: &dyn Display) -> io::Result<()> {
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
