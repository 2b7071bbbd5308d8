//! `quadrel-audit PROGRAM ARGUMENT...` runs a program in audit mode, and reports which of its
//! integrals were wrong. `docs/audit.md` is its manual.

mod folder;
mod launch;
#[allow(dead_code, reason = "only the library needs the keys")]
#[path = "../../src/ffi/mode/audit/layout.rs"]
mod layout;
mod options;
mod record;
mod report;
mod results;
mod samples;
mod silence;
mod symbols;

use folder::Folder;
use options::{Options, Request};
use report::Report;
use results::Verdict;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

/// A reason to stop, and the exit status for it.
struct Failure(String, u8);

impl Failure {
    /// The status of this command's own failures, as with `env` and `timeout`.
    const OWN: u8 = 125;

    fn own(message: impl Display) -> Self {
        Self(message.to_string(), Self::OWN)
    }

    fn at(path: &Path, cause: io::Error) -> Self {
        Self::own(format_args!("{}: {cause}", path.display()))
    }
}

fn main() -> ExitCode {
    let status = Request::parse(std::env::args_os().skip(1)).and_then(|request| match request {
        Request::Help => {
            io::stdout().write_all(options::HELP.as_bytes()).map(|()| 0).map_err(Failure::own)
        }
        Request::Audit(options) => audit(&options),
    });
    ExitCode::from(status.unwrap_or_else(|Failure(message, status)| {
        say(&format!("quadrel-audit: {message}\n"));
        status
    }))
}

fn audit(options: &Options) -> Result<u8, Failure> {
    // Made first, so that a bad path does not waste a long run, and no stale report survives one.
    let formats =
        [(&options.json, report::json as fn(&Report) -> String), (&options.html, report::html)];
    let mut outputs = Vec::new();
    for (path, format) in formats {
        if let Some(path) = path {
            outputs.push((
                path,
                File::create(path).map_err(|cause| Failure::at(path, cause))?,
                format,
            ));
        }
    }

    let folder = Folder::create()?;
    let exit_status = launch::run(options, folder.path())?;
    let report = Report::new(&options.command, exit_status, folder.read()?);
    say(&report::text(&report));
    for (path, mut file, format) in outputs {
        file.write_all(format(&report).as_bytes()).map_err(|cause| Failure::at(path, cause))?;
    }
    let has_passed = report.results.verdict() == Verdict::Passed;
    Ok(options.error_exitcode.filter(|_| !has_passed).unwrap_or(exit_status))
}

/// Writes to stderr. If that is closed, the files and the exit status still count.
fn say(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
