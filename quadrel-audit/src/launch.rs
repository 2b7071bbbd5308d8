//! Starts the program with the GSL drop-in preloaded, and waits for it.

use crate::options::Options;
use crate::{Failure, layout};
use nix::sys::signal::{SigSet, Signal, kill};
use nix::sys::signalfd::{SfdFlags, SignalFd};
use nix::unistd::Pid;
use std::env;
use std::ffi::{OsStr, OsString};
use std::io::{self, ErrorKind};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};

/// The QUADPACK drop-in is never preloaded: it would capture unrelated routines of the same names.
const DROP_IN: &str = "libquadrel_gsl.so.1";
/// Where the drop-in is, seen from this executable's folder: as installed, and as built.
const LIBRARY_FOLDERS: [&str; 2] = ["..", "../lib"];

/// What a user, a shell or a batch system sends to stop or prod a job.
const FORWARDED: [Signal; 6] = {
    use Signal::*;
    [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2]
};

/// Gives the program's exit status, as a shell would.
pub fn run(options: &Options, folder: &Path) -> Result<u8, Failure> {
    let mut command = Command::new(&options.command[0]);
    command
        .args(&options.command[1..])
        .env("QUADREL_MODE", "audit")
        .env(OsStr::from_bytes(layout::VARIABLE.to_bytes()), folder)
        .env("LD_PRELOAD", listed_with(drop_in(folder)?.into(), "LD_PRELOAD"))
        // AddressSanitizer otherwise stops a program that has any library ahead of its own.
        .env("ASAN_OPTIONS", listed_with("verify_asan_link_order=0".into(), "ASAN_OPTIONS"))
        .envs(options.every.map(|every| ("QUADREL_AUDIT_EVERY", every.to_string())))
        .envs(options.isolates.then_some(("QUADREL_AUDIT_ISOLATE", "1")));
    let mut child = command.spawn().map_err(|cause| {
        let status = if cause.kind() == ErrorKind::NotFound { 127 } else { 126 };
        Failure(format!("cannot run {}: {cause}", options.command[0].display()), status)
    })?;
    let status = wait(&mut child).map_err(Failure::own)?;
    Ok(status.code().or(status.signal().map(|signal| 128 + signal)).unwrap_or_default() as u8)
}

/// `item` after what a variable's list holds already.
fn listed_with(item: OsString, variable: &str) -> OsString {
    let items: Vec<_> = env::var_os(variable).into_iter().chain([item]).collect();
    items.join(OsStr::new(":"))
}

/// A path to the drop-in that `LD_PRELOAD` can hold.
fn drop_in(folder: &Path) -> Result<PathBuf, Failure> {
    let executable = env::current_exe().map_err(Failure::own)?;
    let beside = |relative| executable.with_file_name(relative).join(DROP_IN).canonicalize().ok();
    let library = LIBRARY_FOLDERS.into_iter().find_map(beside).ok_or_else(|| {
        Failure::own(format_args!("{DROP_IN} is not in .. or ../lib from {}", executable.display()))
    })?;
    let can_be_listed =
        |path: &Path| !path.as_os_str().as_bytes().iter().any(|c| b" :".contains(c));
    let link = folder.join(DROP_IN);
    if can_be_listed(&library) {
        Ok(library)
    } else if can_be_listed(&link) {
        std::os::unix::fs::symlink(library, &link).map_err(|cause| Failure::at(&link, cause))?;
        Ok(link)
    } else {
        Err(Failure::own("set TMPDIR to a path with no space or colon, which LD_PRELOAD can hold"))
    }
}

/// Outlasts the signals that end the program, so that an interrupted run is reported too.
fn wait(child: &mut Child) -> io::Result<ExitStatus> {
    let awaited: SigSet = FORWARDED.into_iter().chain([Signal::SIGCHLD]).collect();
    awaited.thread_block()?;
    let signals = SignalFd::with_flags(&awaited, SfdFlags::SFD_CLOEXEC)?;
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(status);
        }
        let Some(received) = signals.read_signal()? else { continue };
        let signal = Signal::try_from(received.ssi_signo as i32)?;
        // What the terminal sends has reached the program already.
        if signal != Signal::SIGCHLD && received.ssi_code != nix::libc::SI_KERNEL {
            // A program that has changed its user may refuse it.
            let _ = kill(Pid::from_raw(child.id() as i32), signal);
        }
    }
}
