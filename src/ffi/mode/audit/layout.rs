//! The folder in which audited processes leave their results for `quadrel-audit`, which compiles
//! this file too. The format is private to the two, and the name of [`TALLIES`] holds its version.
//!
//! The command makes the tallies, and each process maps them, so a count is safe from the moment it
//! is made, however the process ends. Each other file is a record: names and values in turn, each
//! followed by a NUL, and last the field [`END`]. `SLOT` names a site, and `SLOT-WORST` holds its
//! worst finding, with both numbers as they stand in the tallies.

/// The environment variable that holds the folder's path.
pub const VARIABLE: &core::ffi::CStr = c"QUADREL_AUDIT_FOLDER";
pub const TALLIES: &str = "tallies-2";
pub const END: &str = "end";

/// How many tallies there are. The first is shared by the sites that find no room.
pub const SLOTS: usize = 4096;

/// The words of a tally, which fill one cache line.
#[derive(Clone, Copy)]
pub enum Word {
    /// A hash of the site that is the same in every process, or zero in a free slot.
    Key,
    Calls,
    Right,
    Wrong,
    Undecided,
    Failed,
    /// The bits of the largest magnitude of any integral.
    Scale,
    /// The bits of the largest error in any finding.
    Worst,
}

pub const WORDS: usize = Word::Worst as usize + 1;
