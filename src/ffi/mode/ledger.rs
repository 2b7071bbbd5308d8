//! The audit's counts and its findings by call site, in fixed memory, and the summary at exit.

use super::log::Log;
use super::place::Place;
use super::shield;
use super::text::Text;
use crate::ffi::platform::fork::{self, Once};
use core::cell::UnsafeCell;
use core::fmt::{self, Display};
use core::num::NonZeroU64;
use core::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Findings at further sites are only counted.
const MOST_SITES: usize = 200;

/// What became of a call that was due for a check.
#[derive(Clone, Copy)]
#[repr(C, u8)]
pub(super) enum Entry<'a> {
    /// The classic routine told the program of its failure, so there was no claim to check.
    Failed,
    Right,
    Undecided,
    Wrong(&'a Finding),
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Finding {
    pub routine: Text<32>,
    pub caller: Place,
    pub integrand: Place,
    /// The error as a multiple of the tolerance.
    pub severity: f64,
    /// Lines that give the arguments and both answers.
    pub details: Text<640>,
}

impl Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { caller, integrand, details, .. } = self;
        write!(out, "  caller     {caller}\n  integrand  {integrand}\n{}", details.as_str())
    }
}

/// One caller with one integrand: many programs send every integral through one wrapper.
#[derive(Clone, Copy)]
struct Site {
    findings: u64,
    worst: Finding,
}

struct Sites {
    len: usize,
    list: [Site; MOST_SITES],
}

/// The cell lets the child of a fork replace a lock that a thread of its parent held.
struct Table(UnsafeCell<Mutex<()>>, UnsafeCell<Sites>);

// SAFETY: the sites are reached only under the lock, and that is replaced only by a lone thread.
unsafe impl Sync for Table {}

static TABLE: Table = {
    let (routine, details, nowhere) = (Text::EMPTY, Text::EMPTY, Place(0));
    let worst = Finding { routine, caller: nowhere, integrand: nowhere, severity: 0.0, details };
    let list = [Site { findings: 0, worst }; MOST_SITES];
    Table(UnsafeCell::new(Mutex::new(())), UnsafeCell::new(Sites { len: 0, list }))
};

fn with_sites<T>(work: impl FnOnce(&mut Sites) -> T) -> T {
    // SAFETY: see `Table`.
    let lock = unsafe { &*TABLE.0.get() };
    let _held: MutexGuard<()> = lock.lock().unwrap_or_else(PoisonError::into_inner);
    // SAFETY: the lock is held.
    work(unsafe { &mut *TABLE.1.get() })
}

static SETTINGS: Once<(Log, NonZeroU64)> = Once::new();
static CALLS: AtomicU64 = AtomicU64::new(0);
static FAILED: AtomicU64 = AtomicU64::new(0);
static RIGHT: AtomicU64 = AtomicU64::new(0);
static UNDECIDED: AtomicU64 = AtomicU64::new(0);
static WRONG: AtomicU64 = AtomicU64::new(0);

/// Starts an audit of one call in `every`.
pub(super) fn open(log: &dyn Fn() -> Log, every: NonZeroU64) {
    SETTINGS.get_or_init(|| (log(), every));
    // SAFETY: the C library runs the handler before it unloads its code.
    unsafe { libc::atexit(summarise) };
    fork::in_each_child(start_afresh);
}

/// Counts a call and says whether to check it, unless it is itself part of a check.
pub(super) extern "C" fn admit() -> bool {
    let Some(&(_, every)) = SETTINGS.get().filter(|_| !shield::covers_integral()) else {
        return false;
    };
    // A fixed place in each run of calls could fall into step with the program's loop, and never
    // reach some of its sites. Multiples of the golden ratio fall into step with nothing.
    const GOLDEN_FRACTION: u64 = 0x9e37_79b9_7f4a_7c15;
    let call = CALLS.fetch_add(1, Relaxed);
    let fraction = (call / every).wrapping_mul(GOLDEN_FRACTION);
    u128::from(call % every) == (u128::from(fraction) * u128::from(every.get())) >> u64::BITS
}

/// Counts an entry, and reports a site's first finding at once: the program may never exit.
pub(super) extern "C" fn record(entry: &Entry) {
    let count = match entry {
        Entry::Failed => &FAILED,
        Entry::Right => &RIGHT,
        Entry::Undecided => &UNDECIDED,
        Entry::Wrong(_) => &WRONG,
    };
    count.fetch_add(1, Relaxed);
    if let Entry::Wrong(finding) = entry
        && let Some(number) = with_sites(|sites| sites.add(finding))
    {
        let routine = finding.routine.as_str();
        write(format_args!("site {number}: {routine} claimed a tolerance it missed\n{finding}"));
    }
}

impl Sites {
    /// Files a finding, and gives its site's number if that is new.
    fn add(&mut self, finding: &Finding) -> Option<usize> {
        let key = |finding: &Finding| (finding.caller, finding.integrand);
        let mut known = self.list[..self.len].iter_mut();
        if let Some(site) = known.find(|site| key(&site.worst) == key(finding)) {
            site.findings += 1;
            if finding.severity > site.worst.severity {
                site.worst = *finding;
            }
            return None;
        }
        *self.list.get_mut(self.len)? = Site { findings: 1, worst: *finding };
        self.len += 1;
        Some(self.len)
    }
}

fn write(report: fmt::Arguments) {
    SETTINGS.get().iter().for_each(|(log, _)| log.write(report));
}

extern "C" fn summarise() {
    let [calls, failed, right, undecided, wrong] =
        [&CALLS, &FAILED, &RIGHT, &UNDECIDED, &WRONG].map(|count| count.load(Relaxed));
    if calls == 0 {
        return;
    }
    let (len, mut listed) = (with_sites(|sites| sites.len), 0);
    for number in 1..=len {
        // A copy, since naming an address takes the loader's lock, which must not follow ours.
        let Site { findings, worst } = with_sites(|sites| sites.list[number - 1]);
        listed += findings;
        if findings > 1 {
            let routine = worst.routine.as_str();
            write(format_args!(
                "site {number}: {routine} was wrong in {findings} calls, of which the worst:\n{worst}"
            ));
        }
    }
    if len == MOST_SITES && wrong > listed {
        write(format_args!("further sites, not listed: wrong in {} calls", wrong - listed));
    }
    let unchecked = calls.saturating_sub(failed + right + undecided + wrong);
    write(format_args!(
        "summary: calls {calls}, right {right}, wrong {wrong}, undecided {undecided}, \
         failed openly {failed}, unchecked {unchecked}"
    ));
}

/// The child of a fork reports its own calls alone.
extern "C" fn start_afresh() {
    [&CALLS, &FAILED, &RIGHT, &UNDECIDED, &WRONG].iter().for_each(|count| count.store(0, Relaxed));
    // SAFETY: this is the child's only thread.
    unsafe { TABLE.0.get().write(Mutex::new(())) };
    with_sites(|sites| sites.len = 0);
}
