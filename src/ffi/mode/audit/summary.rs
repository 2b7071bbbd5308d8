//! The audit's own reports, when `quadrel-audit` is not there to collect them: each site's first
//! finding at once, since the program may never exit, and the rest at exit. Memory is fixed.

use super::finding::Finding;
use super::layout::Word;
use super::tally::Tally;
use crate::ffi::mode::log::Log;
use core::cell::UnsafeCell;
use core::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

/// Findings at further sites are only counted.
const MOST_SITES: usize = 200;

/// A site's number of findings, and the worst of them.
type Listed = (u64, Finding);
type List = [Option<Listed>; MOST_SITES];

/// The cell lets the child of a fork replace a lock that a thread of its parent held.
struct Table(UnsafeCell<Mutex<List>>);

// SAFETY: the mutex is replaced only by a lone thread.
unsafe impl Sync for Table {}

static TABLE: Table = Table(UnsafeCell::new(Mutex::new([None; MOST_SITES])));

/// Nothing in `work` may name an address: that takes the loader's lock, which must not follow ours.
fn with_list<T>(work: impl FnOnce(&mut List) -> T) -> T {
    // SAFETY: see `Table`.
    work(&mut unsafe { &*TABLE.0.get() }.lock().unwrap_or_else(PoisonError::into_inner))
}

pub(super) fn add(finding: &Finding, log: &Log) {
    let places = |finding: &Finding| (finding.site.caller, finding.site.integrand);
    let new_number = with_list(|list| {
        let is_room = |listed: &Option<Listed>| {
            listed.as_ref().is_none_or(|(_, worst)| places(worst) == places(finding))
        };
        let index = list.iter().position(is_room)?;
        let (count, worst) = list[index].get_or_insert((0, *finding));
        *count += 1;
        if finding.miss() > worst.miss() {
            *worst = *finding;
        }
        (*count == 1).then_some(index + 1)
    });
    if let Some(number) = new_number {
        let routine = finding.site.routine.as_str();
        log.write(format_args!(
            "site {number}: {routine} claimed a tolerance it missed\n{finding}"
        ));
    }
}

pub(super) fn write(total: &Tally, log: &Log) {
    let [calls, failed, right, undecided, wrong] =
        [Word::Calls, Word::Failed, Word::Right, Word::Undecided, Word::Wrong]
            .map(|word| total[word].load(Relaxed));
    if calls == 0 {
        return;
    }
    let (mut number, mut listed) = (0, 0);
    while let Some((count, worst)) = with_list(|list| *list.get(number)?) {
        (number, listed) = (number + 1, listed + count);
        if count > 1 {
            let routine = worst.site.routine.as_str();
            log.write(format_args!(
                "site {number}: {routine} was wrong in {count} calls, of which the worst:\n{worst}"
            ));
        }
    }
    if number == MOST_SITES && wrong > listed {
        log.write(format_args!("further sites, not listed: wrong in {} calls", wrong - listed));
    }
    let unchecked = calls.saturating_sub(failed + right + undecided + wrong);
    log.write(format_args!(
        "summary: calls {calls}, right {right}, wrong {wrong}, undecided {undecided}, \
         failed openly {failed}, unchecked {unchecked}"
    ));
}

/// # Safety
/// This must be the process's only thread.
pub(super) unsafe fn forget() {
    // SAFETY: the caller's contract.
    unsafe { TABLE.0.get().write(Mutex::new([None; MOST_SITES])) };
}
