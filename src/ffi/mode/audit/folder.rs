//! Leaves results for `quadrel-audit`, as [`layout`] describes.

use super::finding::{Finding, Site};
use super::layout::{self, SLOTS, Word};
use super::ledger::Plot;
use super::tally::{self, Tally};
use crate::ffi::mode::log;
use crate::ffi::mode::place::Place;
use crate::ffi::mode::text::{Name, Text};
use crate::ffi::platform::file::{self, File, Path};
use crate::ffi::platform::{loader, process::Errno};
use core::fmt::Display;

pub(super) struct Folder {
    path: Path,
    pub tallies: &'static [Tally; SLOTS],
}

impl Folder {
    /// The folder, or a warning and `None`: an MPI rank on another machine cannot reach it.
    pub fn open(name: &[u8]) -> Option<Self> {
        let opened = Path::absolute(name).and_then(|path| {
            let tallies = path.clone().join(layout::TALLIES.as_bytes())?;
            // SAFETY: a tally is atomic words, which take any bits and may be shared.
            Ok(Self { path, tallies: unsafe { file::share(&tallies) }? })
        });
        let warn = |cause: &Errno| {
            let (name, cause) = (Name(name), Name(cause.text()));
            log::warn(format_args!(
                "cannot reach quadrel-audit at {name}: {cause}; reporting here"
            ));
        };
        opened.inspect_err(warn).ok()
    }

    /// The slot of a site. The first process to meet the site records its name.
    pub fn slot_of(&self, site: &Site) -> usize {
        let [caller, integrand] = [site.caller, site.integrand].map(in_file);
        let identity = [&caller, &integrand].map(|(file, offset)| (file.bytes(), offset));
        let (slot, is_new) = tally::claim(identity, |slot| &self.tallies[slot][Word::Key]);
        if is_new {
            self.write(slot, |record| {
                record.field("routine", site.routine.as_str())?;
                record.bytes("caller_file", caller.0.bytes())?;
                record.field("caller_offset", caller.1)?;
                record.bytes("integrand_file", integrand.0.bytes())?;
                record.field("integrand_offset", integrand.1)
            });
        }
        slot
    }

    /// Records a finding, if it is its site's worst so far in any process.
    pub fn add(&self, slot: usize, finding: &Finding, plot: &Plot) {
        let name = |miss: u64| Text::<64>::of(format_args!("{slot}-{miss}"));
        let Some(before) = self.tallies[slot].raise(Word::Worst, finding.miss()) else { return };
        let is_written = self.write(name(finding.miss().to_bits()).as_str(), |record| {
            record.field("process", std::process::id())?;
            record.field("call", finding.call)?;
            record.field("weight", finding.weight.as_str())?;
            record.field("diverges", finding.diverges)?;
            record.field("elusive", finding.is_elusive)?;
            record.field("evaluations", plot.evaluations)?;
            record.numbers("limits", &finding.limits)?;
            record.numbers("tolerance", &[finding.epsabs, finding.epsrel])?;
            record.numbers("classic", &[finding.classic.value, finding.classic.error])?;
            record.numbers("reliable", &[finding.check.value, finding.check.error])?;
            record.numbers("trouble", &[finding.trouble])?;
            record.numbers("classic_samples", plot.classic.get().as_flattened())?;
            record.numbers("check_samples", plot.check.get().as_flattened())
        });
        if is_written && let Ok(outdone) = self.file(name(before).as_str()) {
            file::remove(&outdone);
        }
    }

    fn file(&self, name: impl Display) -> Result<Path, Errno> {
        self.path.clone().join(Text::<64>::of(name).as_str().as_bytes())
    }

    /// A failure loses only the details, and the command says that they are missing.
    fn write(&self, name: impl Display, fill: impl FnOnce(&Record) -> Written) -> bool {
        let record = self.file(name).and_then(|path| File::append_to(&path)).map(Record);
        record.and_then(|record| fill(&record).and_then(|()| record.field(layout::END, ""))).is_ok()
    }
}

/// A file and an offset, which are the same in every process. Code in no file has an empty path.
fn in_file(Place(address): Place) -> (Path, usize) {
    let location = loader::locate(address);
    let absolute = location.and_then(|at| Some((Path::absolute(at.file.bytes()).ok()?, at.offset)));
    absolute.unwrap_or((Path::EMPTY, address))
}

type Written = Result<(), Errno>;

struct Record(File);

impl Record {
    fn bytes(&self, name: &str, value: &[u8]) -> Written {
        [name.as_bytes(), b"\0", value, b"\0"].iter().try_for_each(|part| self.0.write_all(part))
    }

    fn field(&self, name: &str, value: impl Display) -> Written {
        self.bytes(name, Text::<256>::of(value).as_str().as_bytes())
    }

    /// Each number is followed by a space.
    fn numbers(&self, name: &str, numbers: &[f64]) -> Written {
        /// As in `-2.2250738585072014e-308 `.
        const LONGEST_NUMBER: usize = 25;
        const BATCH: usize = 128;
        [name.as_bytes(), b"\0"].iter().try_for_each(|part| self.0.write_all(part))?;
        for batch in numbers.chunks(BATCH) {
            let mut text = Text::<{ BATCH * LONGEST_NUMBER }>::EMPTY;
            batch.iter().for_each(|number| text.push(format_args!("{number:e} ")));
            self.0.write_all(text.as_str().as_bytes())?;
        }
        self.0.write_all(b"\0")
    }
}
