//! The command line.

use crate::Failure;
use std::ffi::{OsStr, OsString};
use std::num::{NonZeroU8, NonZeroU64};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::str::FromStr;

pub const HELP: &str = "\
usage: quadrel-audit [OPTION]... PROGRAM [ARGUMENT]...

Runs a program and its child processes, checks each integral that they ask of GSL or QUADPACK, and
reports on stderr those that missed their tolerance. The program gets the classic answers.

A GSL program needs no change. A QUADPACK program must be linked with libquadrel_quadpack.
Compile with -g to see files and lines.

  --html FILE          write a page that plots each site's worst finding
  --json FILE          write the report for scripts
  --error-exitcode N   exit with N, from 1 to 255, if an integral was wrong or none was shown right
  --isolate            check in a child process, for integrands that keep state or may crash
  --every N            check one call in N
  --help               show this text

The exit status is otherwise the program's, or 128 plus the signal that ended it. It is 125 if this
command fails, 126 if the program cannot be run, and 127 if it is not found.
";

pub enum Request {
    Help,
    Audit(Options),
}

#[derive(Default)]
pub struct Options {
    pub html: Option<PathBuf>,
    pub json: Option<PathBuf>,
    pub error_exitcode: Option<u8>,
    pub isolates: bool,
    pub every: Option<NonZeroU64>,
    /// The program and its arguments. Never empty.
    pub command: Vec<OsString>,
}

impl Request {
    /// Options end at `--` or at the program. A value follows its option after `=` or a space.
    pub fn parse(mut arguments: impl Iterator<Item = OsString>) -> Result<Self, Failure> {
        let mut options = Options::default();
        while let Some(argument) = arguments.next() {
            let mut parts = argument.as_bytes().splitn(2, |&byte| byte == b'=');
            let name = String::from_utf8_lossy(parts.next().unwrap_or_default());
            let attached = parts.next().map(OsStr::from_bytes);
            let mut value = || {
                let value = attached.map(OsStr::to_owned).or_else(|| arguments.next());
                value.ok_or_else(|| misuse(format!("{name} needs a value")))
            };
            match (&*name, attached) {
                ("--help" | "-h", None) => return Ok(Self::Help),
                ("--html", _) => options.html = Some(value()?.into()),
                ("--json", _) => options.json = Some(value()?.into()),
                ("--error-exitcode", _) => {
                    let status: NonZeroU8 = number(&name, "from 1 to 255", &value()?)?;
                    options.error_exitcode = Some(status.get());
                }
                ("--every", _) => options.every = Some(number(&name, "from 1 up", &value()?)?),
                ("--isolate", None) => options.isolates = true,
                ("--", None) => break,
                _ if name.starts_with('-') => {
                    return Err(misuse(format!("there is no option {}", argument.display())));
                }
                _ => {
                    options.command.push(argument);
                    break;
                }
            }
        }
        options.command.extend(arguments);
        if options.command.is_empty() {
            return Err(misuse("name a program to run".into()));
        }
        Ok(Self::Audit(options))
    }
}

fn number<T: FromStr>(option: &str, range: &str, value: &OsStr) -> Result<T, Failure> {
    let number = value.to_str().and_then(|digits| digits.parse().ok());
    number.ok_or_else(|| misuse(format!("{option} needs a whole number {range}, not {value:?}")))
}

fn misuse(message: String) -> Failure {
    Failure::own(message + "; see quadrel-audit --help")
}
