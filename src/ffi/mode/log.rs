//! Where reports go. Each is one `write` to the end of the file, so that those of several threads
//! or processes never mix.

use super::text::{Name, Text};
use core::ffi::CStr;
use core::fmt::{self, Display};
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::fs::File;
use std::io::{self, Write};
use std::os::fd::FromRawFd;

/// The longest write that a pipe keeps whole.
const LONGEST_WRITE: usize = libc::PIPE_BUF;

/// Set by the first failure to write to the file. Reports then go to stderr.
static HAS_FAILED: AtomicBool = AtomicBool::new(false);

/// A file is opened for each report, since a program may close or reuse any descriptor. Nothing
/// here allocates, so reports get out even when memory has run short.
pub(super) struct Log {
    /// A C string, which is empty for stderr.
    path: [u8; libc::PATH_MAX as usize],
}

impl Log {
    pub const STDERR: Self = Self { path: [0; libc::PATH_MAX as usize] };

    /// A file that stays the same if the program changes directory, or a warning and `None`.
    pub fn at(name: &[u8]) -> Option<Self> {
        let opened = Self::absolute(name).and_then(|log| open(log.path()).map(|_| log));
        opened.inspect_err(|cause| give_up(name, cause)).ok()
    }

    fn absolute(name: &[u8]) -> io::Result<Self> {
        let (mut log, mut start) = (Self::STDERR, 0);
        if !name.starts_with(b"/") {
            // SAFETY: the buffer is as long as we say.
            if unsafe { libc::getcwd(log.path.as_mut_ptr().cast(), log.path.len()) }.is_null() {
                return Err(io::Error::last_os_error());
            }
            start = log.path().count_bytes() + 1;
            log.path[start - 1] = b'/';
        }
        let room = log.path.get_mut(start..=start + name.len());
        let room = room.ok_or(io::Error::from_raw_os_error(libc::ENAMETOOLONG))?;
        room.fill(0);
        room[..name.len()].copy_from_slice(name);
        Ok(log)
    }

    fn path(&self) -> &CStr {
        CStr::from_bytes_until_nul(&self.path).unwrap_or_default()
    }

    pub fn write(&self, report: impl Display) {
        let path = self.path();
        if !path.is_empty() && !HAS_FAILED.load(Relaxed) {
            match open(path).and_then(|file| write_lines(&file, &report)) {
                Ok(()) => return,
                Err(cause) => give_up(path.to_bytes(), &cause),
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

fn give_up(path: &[u8], cause: &io::Error) {
    if !HAS_FAILED.swap(true, Relaxed) {
        let path = Text::<{ LONGEST_WRITE / 2 }>::of(Name(path));
        // SAFETY: strerror gives a C string for any number.
        let cause =
            unsafe { CStr::from_ptr(libc::strerror(cause.raw_os_error().unwrap_or(libc::EIO))) };
        let (path, cause) = (path.as_str(), Name(cause.to_bytes()));
        warn(format_args!("cannot write to QUADREL_LOG=\"{path}\": {cause}; using stderr"));
    }
}

fn open(path: &CStr) -> io::Result<File> {
    use libc::{O_APPEND, O_CLOEXEC, O_CREAT, O_NOCTTY, O_NONBLOCK, O_WRONLY};
    // A named pipe that nobody reads must fail, not hang the program. Writes may wait, though.
    let flags = O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | O_NOCTTY | O_NONBLOCK;
    // SAFETY: the path is a C string, and a descriptor that `open` gives is ours alone.
    unsafe {
        let descriptor = libc::open(path.as_ptr(), flags, 0o666 as libc::c_uint);
        if descriptor < 0 {
            return Err(io::Error::last_os_error());
        }
        libc::fcntl(descriptor, libc::F_SETFL, O_APPEND);
        Ok(File::from_raw_fd(descriptor))
    }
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
