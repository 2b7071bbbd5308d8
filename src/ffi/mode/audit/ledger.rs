//! The process's record of each call site, and of what became of each call.
//!
//! Only the [host](crate::ffi::mode::host)'s copy of this is used, so its types have C's layout.

use super::finding::{Finding, Site};
use super::layout::{SLOTS, Word};
use super::settings::Settings;
use super::tally::{self, Tally};
use super::{schedule, summary};
use crate::ffi::platform::fork::{self, Once};
use crate::ffi::platform::process::Errno;
use core::marker::PhantomData;
use core::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, AtomicUsize, Ordering::Relaxed};

/// After this many of its children have run out of time, a site gets no more. One that hangs in
/// every child, as OpenMP does, would otherwise cost the time limit at each call.
const MOST_TIMEOUTS: u32 = 2;

/// What to do about one call.
#[derive(Clone, Copy)]
#[repr(C)]
pub(in crate::ffi::mode) struct Plan {
    /// Which of its site's calls in this process it is, from one.
    pub call: u64,
    pub is_checked: bool,
    pub is_dense: bool,
    /// Whether an integral of zero is no surprise at this site.
    pub expects_zeros: bool,
    pub is_isolated: bool,
    /// Whether the site's children have timed out too often for another to be made.
    pub has_hung: bool,
    pub wants_plot: bool,
    history: &'static History,
}

/// What became of a call that was due for a check.
#[repr(C, u8)]
#[allow(private_interfaces, reason = "the host only passes an entry on")]
pub(in crate::ffi::mode) enum Entry<'a> {
    /// The classic routine told the program of its failure, so there was no claim to check.
    Failed,
    /// With the integral's value.
    Right(f64),
    Undecided,
    /// A child ran out of time. Another entry says what became of the call.
    Hung,
    Wrong(&'a Finding, &'a Plot<'a>),
}

#[repr(C)]
pub(super) struct Plot<'a> {
    /// How many samples the classic routine took, of which `classic` may be a part.
    pub evaluations: usize,
    pub classic: Points<'a>,
    pub check: Points<'a>,
}

/// A slice with C's layout.
#[repr(C)]
pub(super) struct Points<'a>(*const [f64; 2], usize, PhantomData<&'a [f64]>);

impl<'a> Points<'a> {
    pub fn new(points: &'a [[f64; 2]]) -> Self {
        Self(points.as_ptr(), points.len(), PhantomData)
    }

    pub fn get(&self) -> &'a [[f64; 2]] {
        // SAFETY: these are the parts of a slice that lives as long.
        unsafe { core::slice::from_raw_parts(self.0, self.1) }
    }
}

/// What this process knows of a site.
#[repr(C)]
struct History {
    key: AtomicU64,
    calls: AtomicU64,
    timeouts: AtomicU32,
    /// Whether a check has confirmed a classic value of zero, and whether one has refuted it.
    zero_was_right: AtomicBool,
    zero_was_wrong: AtomicBool,
    /// One more than the site's slot in the folder, or zero before that is known.
    slot_after: AtomicUsize,
}

static HISTORIES: [History; SLOTS] = [const {
    History {
        key: AtomicU64::new(0),
        calls: AtomicU64::new(0),
        timeouts: AtomicU32::new(0),
        zero_was_right: AtomicBool::new(false),
        zero_was_wrong: AtomicBool::new(false),
        slot_after: AtomicUsize::new(0),
    }
}; SLOTS];
/// All the sites of this process together.
static TOTAL: Tally = Tally::new();

fn settings() -> &'static Settings {
    static SETTINGS: Once<Settings> = Once::new();
    SETTINGS.get_or_init(Settings::read)
}

pub(in crate::ffi::mode) fn open() {
    if settings().folder.is_none() {
        // SAFETY: the C library runs the handler before it unloads its code.
        unsafe { libc::atexit(summarise) };
    }
    fork::in_each_child(start_afresh);
}

/// Counts a call, and says how to check it.
pub(in crate::ffi::mode) extern "C" fn admit(site: &Site) -> Plan {
    let (settings, places) = (settings(), (site.caller, site.integrand));
    let history = &HISTORIES[tally::claim(places, |slot| &HISTORIES[slot].key).0];
    if let Some(folder) = &settings.folder {
        if history.slot_after.load(Relaxed) == 0 {
            let errno = Errno::get();
            let has_room = history.key.load(Relaxed) != 0;
            history.slot_after.store(1 + if has_room { folder.slot_of(site) } else { 0 }, Relaxed);
            errno.set();
        }
        folder.tallies[history.slot()].count(Word::Calls);
    }
    let call = history.calls.fetch_add(1, Relaxed) + 1;
    Plan {
        call,
        is_checked: schedule::is_checked(TOTAL.count(Word::Calls), settings.every),
        is_dense: schedule::is_dense(call),
        expects_zeros: history.zero_was_right.load(Relaxed)
            && !history.zero_was_wrong.load(Relaxed),
        is_isolated: settings.isolates,
        has_hung: history.timeouts.load(Relaxed) >= MOST_TIMEOUTS,
        wants_plot: settings.folder.is_some(),
        history,
    }
}

pub(in crate::ffi::mode) extern "C" fn record(&Plan { history, .. }: &Plan, entry: &Entry) {
    let Settings { folder, log, .. } = settings();
    let tally = folder.as_ref().map_or(&TOTAL, |folder| &folder.tallies[history.slot()]);
    match *entry {
        Entry::Failed => tally.count(Word::Failed),
        Entry::Undecided => tally.count(Word::Undecided),
        Entry::Hung => history.timeouts.fetch_add(1, Relaxed).into(),
        Entry::Right(value) => {
            history.zero_was_right.fetch_or(value == 0.0, Relaxed);
            tally.raise(Word::Scale, value);
            tally.count(Word::Right)
        }
        Entry::Wrong(finding, plot) => {
            history.zero_was_wrong.fetch_or(finding.classic.value == 0.0, Relaxed);
            tally.raise(Word::Scale, finding.check.value);
            match folder {
                Some(folder) => folder.add(history.slot(), finding, plot),
                None => summary::add(finding, log),
            }
            tally.count(Word::Wrong)
        }
    };
}

impl History {
    fn slot(&self) -> usize {
        self.slot_after.load(Relaxed).saturating_sub(1)
    }
}

extern "C" fn summarise() {
    summary::write(&TOTAL, &settings().log);
}

/// The child of a fork counts its own calls alone.
extern "C" fn start_afresh() {
    TOTAL.clear();
    let used = HISTORIES.iter().filter(|history| history.calls.load(Relaxed) > 0);
    used.for_each(|history| history.calls.store(0, Relaxed));
    // SAFETY: this is the child's only thread.
    unsafe { summary::forget() };
}
