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
use std::process::Command;
use std::thread;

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
    forward_signals(Pid::from_raw(child.id() as i32)).map_err(Failure::own)?;
    // If whoever started us ignores SIGCHLD, the kernel drops the status. The report still holds.
    let status = child.wait().ok();
    let status = status.and_then(|it| it.code().or(it.signal().map(|signal| 128 + signal)));
    Ok(status.map_or(Failure::OWN, |status| status as u8))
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

/// Passes signals on and outlasts them, so that an interrupted run is reported too.
fn forward_signals(program: Pid) -> io::Result<()> {
    let forwarded: SigSet = FORWARDED.into_iter().collect();
    forwarded.thread_block()?;
    let signals = SignalFd::with_flags(&forwarded, SfdFlags::SFD_CLOEXEC)?;
    // What the terminal sends has reached the program already.
    let sent = signals.filter(|received| received.ssi_code != nix::libc::SI_KERNEL);
    let sent = sent.filter_map(|received| Signal::try_from(received.ssi_signo as i32).ok());
    // A program that has changed its user may refuse a signal.
    thread::Builder::new().spawn(move || sent.for_each(|signal| _ = kill(program, signal)))?;
    Ok(())
}
