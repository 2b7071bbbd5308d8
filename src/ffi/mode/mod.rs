//! `QUADREL_MODE`, which has a drop-in's answers checked by the default integrator, or replaced.
//!
//! A drop-in asks [`is_classic`] once its arguments have passed their checks, and if not hands the
//! call to [`serve`]. `docs/audit.md` describes what the user sees.

mod audit;
mod details;
mod host;
mod ledger;
mod log;
mod place;
mod problem;
mod settings;
mod shield;
mod text;
mod verdict;

pub(super) use place::Origin;
pub(super) use problem::Problem;

use crate::classic::quadpack::dialect::Dialect;
use crate::classic::quadpack::partition::Partition;
use crate::classic::quadpack::{Failure, Outcome};
use crate::ffi::platform::{fork::Once, process::Errno};
use crate::rules::real::Real;
use crate::{Report, Status};
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use host::Host;
use settings::Mode;

/// The program's integrand.
pub(super) type Function<'a, T> = &'a mut dyn FnMut(T) -> T;

/// Set once the mode is known to be classic, so that a call pays one load for all of this.
static IS_CLASSIC: AtomicBool = AtomicBool::new(false);

#[inline(always)]
pub(super) fn is_classic() -> bool {
    IS_CLASSIC.load(Relaxed) || chosen().0 == Mode::Classic
}

#[cfg(feature = "ffi-quadpack")]
pub(super) fn is_reliable() -> bool {
    !is_classic() && chosen().0 == Mode::Reliable
}

#[cold]
#[inline(never)]
fn chosen() -> (Mode, &'static Host) {
    static CHOSEN: Once<(Mode, &Host)> = Once::new();
    if let Some(&chosen) = CHOSEN.get() {
        return chosen;
    }
    // Outside the `Once`: this waits for the loader, whose thread may be waiting for the mode.
    let errno = Errno::get();
    let host = Host::find();
    let chosen = *CHOSEN.get_or_init(|| ((host.mode)(), host));
    IS_CLASSIC.store(chosen.0 == Mode::Classic, Relaxed);
    errno.set();
    chosen
}

/// Whether an error must be kept from the program's handler, because it arose in an integrand
/// call that only an audit made.
pub(super) fn absorbs_error() -> bool {
    let (mode, host) = chosen();
    mode == Mode::Audit && (host.absorb_error)()
}

/// An answer, in the classic terms.
pub(super) struct Served<T> {
    pub outcome: Outcome<T>,
    /// The integrand calls that led to it, which leaves out an audit's.
    pub evaluations: usize,
    /// Whether the classic routine never ran, which leaves its workspace to be filled.
    pub is_replaced: bool,
}

impl<T: Real> Served<T> {
    /// Leaves a replaced answer in the caller's empty lists, as one interval that spans them.
    pub fn fill<D: Dialect>(&self, partition: &mut Partition<T, D>, (a, b): (T, T)) {
        if self.is_replaced {
            partition.push(a, b, self.outcome.value, self.outcome.error);
        }
    }
}

/// Answers a call in audit or reliable mode. `classic` runs the routine that the program asked for.
pub(super) fn serve<T: Real>(
    problem: &Problem<T>,
    f: Function<T>,
    classic: impl FnOnce(Function<T>) -> Outcome<T>,
) -> Served<T> {
    let (mode, host) = chosen();
    let mut spent = 0;
    if mode == Mode::Reliable {
        let report = replace(host, problem, f);
        match in_classic_terms(report) {
            Some(served) => return served,
            None => spent = report.evaluations,
        }
    }
    let is_due = mode == Mode::Audit && (host.admit)();
    let mut trail = audit::Trail::new();
    let outcome = classic(&mut |x| trail.note(x, f(x)));
    if is_due {
        audit::check(host, problem, f, &outcome, &trail);
    }
    Served { outcome, evaluations: spent + trail.evaluations(), is_replaced: false }
}

/// The default integrator's answer.
fn replace<T: Real>(host: &Host, problem: &Problem<T>, f: Function<T>) -> Report {
    let mut report = Report::immediate(Status::Unresolved);
    let mut integrate = || report = problem.solve(f, problem.effort());
    // The integrand has only ever had to be free of traps at the classic routine's points.
    if (host.has_traps)() {
        host.shielded(&mut |_| integrate())
    } else {
        integrate()
    }
    report
}

/// `None` if it refused arguments that the classic routines let pass, such as a NaN limit.
fn in_classic_terms<T: Real>(report: Report) -> Option<Served<T>> {
    let failure = match report.status {
        Status::Success => None,
        Status::EvaluationLimit | Status::StorageLimit | Status::OutOfMemory => {
            Some(Failure::Limit)
        }
        Status::Roundoff => Some(Failure::Roundoff),
        Status::Divergent => Some(Failure::Divergent),
        Status::NotFinite | Status::Unresolved => Some(Failure::BadPoint),
        _ => return None,
    };
    let outcome = Outcome { value: T::of(report.value), error: T::of(report.error), failure };
    Some(Served { outcome, evaluations: report.evaluations, is_replaced: true })
}
