//! The temporary folder in which the audited processes leave their results.

use crate::Failure;
use crate::layout::{SLOTS, TALLIES, WORDS, Word};
use crate::record::Record;
use crate::results::{Counts, Estimate, Finding, Results, Site};
use crate::samples::{sorted, unseen_tip};
use crate::symbols::Symbols;
use nix::fcntl::{Flock, FlockArg};
use std::collections::HashMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

/// Removed when dropped.
pub struct Folder(PathBuf);

impl Folder {
    pub fn create() -> Result<Self, Failure> {
        let parent = std::env::temp_dir();
        let make = || {
            let template = parent.canonicalize()?.join("quadrel-audit-XXXXXX");
            let folder = Self(nix::unistd::mkdtemp(&template)?);
            // Real zeros, not a hole: on a full disk, a store to a mapped hole kills the program.
            fs::write(folder.0.join(TALLIES), vec![0; SLOTS * WORDS * size_of::<u64>()])?;
            Ok(folder)
        };
        make().map_err(|cause| Failure::at(&parent, cause))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    pub fn read(&self) -> Result<Results, Failure> {
        let path = self.0.join(TALLIES);
        let failure = |cause| Failure::at(&path, cause);
        let file = File::open(&path).map_err(failure)?;
        let is_complete = Flock::lock(file, FlockArg::LockExclusiveNonblock)
            .err()
            .is_none_or(|(_, cause)| cause != nix::Error::EWOULDBLOCK);
        let bytes = fs::read(&path).map_err(failure)?;
        let words: Vec<_> = bytes.as_chunks().0.iter().copied().map(u64::from_ne_bytes).collect();

        let (mut worst, mut symbols) = (self.worst_findings(), Symbols::default());
        let tallies = words.as_chunks::<WORDS>().0.iter().enumerate();
        let sites =
            tallies.filter(|(_, tally)| tally[Word::Calls as usize] > 0).map(|(slot, tally)| {
                let word = |word: Word| tally[word as usize];
                let record = Record::read(&self.0.join(slot.to_string()));
                let mut place = |role: &str| {
                    let file = record.as_ref()?.path(&format!("{role}_file"))?;
                    let offset = record.as_ref()?.value(&format!("{role}_offset"))?;
                    Some(symbols.describe(file, offset, role == "integrand"))
                };
                Site {
                    caller: place("caller"),
                    integrand: place("integrand"),
                    routine: record.as_ref().and_then(|record| record.value("routine")),
                    counts: Counts {
                        calls: word(Word::Calls),
                        right: word(Word::Right),
                        wrong: word(Word::Wrong),
                        undecided: word(Word::Undecided),
                        failed: word(Word::Failed),
                    },
                    scale: f64::from_bits(word(Word::Scale)),
                    worst: worst.remove(&slot).map(|(_, finding)| finding),
                }
            });
        Ok(Results::new(sites.collect(), is_complete))
    }

    /// By slot, the worst finding that was written whole, after the bits that rank it.
    fn worst_findings(&self) -> HashMap<usize, (u64, Finding)> {
        let read = |entry: fs::DirEntry| {
            let name = entry.file_name();
            let (slot, rank) = name.to_str()?.split_once('-')?;
            Some((
                slot.parse().ok()?,
                (rank.parse().ok()?, finding(&Record::read(&entry.path())?)?),
            ))
        };
        let mut all: Vec<_> =
            fs::read_dir(&self.0).into_iter().flatten().flatten().filter_map(read).collect();
        all.sort_by_key(|&(_, (rank, _))| rank);
        all.into_iter().collect()
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        // What cannot be removed is left to the system.
        let _ = fs::remove_dir_all(&self.0);
    }
}

fn finding(record: &Record) -> Option<Finding> {
    let estimate = |name| record.group(name).map(|[value, error]| Estimate { value, error });
    let ([epsabs, epsrel], [trouble]) = (record.group("tolerance")?, record.group("trouble")?);
    let (evaluations, classic) = (record.value("evaluations")?, record.groups("classic_samples")?);
    let finding = Finding {
        process: record.value("process")?,
        call: record.value("call")?,
        limits: record.group("limits")?,
        weight: record.value("weight").filter(|weight: &String| !weight.is_empty()),
        epsabs,
        epsrel,
        classic: estimate("classic")?,
        reliable: if record.value("diverges")? { None } else { Some(estimate("reliable")?) },
        is_elusive: record.value("elusive")?,
        trouble: Some(trouble).filter(|x| !x.is_nan()),
        evaluations,
        is_thinned: classic.len() < evaluations,
        curve: sorted([&classic[..], &record.groups("check_samples")?].concat()),
        classic_samples: sorted(classic),
    };
    let tip = unseen_tip(&finding);
    Some(Finding { trouble: tip.filter(|_| !finding.is_thinned).or(finding.trouble), ..finding })
}
