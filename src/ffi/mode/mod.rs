//! `QUADREL_MODE`, which has a drop-in's answers checked by the default integrator, or replaced.
//!
//! A drop-in asks [`is_classic`] once its arguments have passed their checks, and if not hands the
//! call to [`serve`]. `docs/audit.md` describes what the user sees.

mod audit;
#[cfg_attr(not(feature = "ffi-gsl"), allow(dead_code, reason = "QUADPACK's messages are fixed"))]
mod diagnosis;
mod host;
mod log;
mod place;
mod problem;
mod reliable;
mod settings;
mod shield;
mod text;

pub(super) use diagnosis::Diagnosis;
pub(super) use place::Origin;
pub(super) use problem::Problem;
#[cfg(feature = "ffi-gsl")]
pub(super) use settings::is_requested;

use crate::classic::quadpack::Outcome;
use crate::classic::quadpack::dialect::Dialect;
use crate::classic::quadpack::partition::Partition;
use crate::classic::quadpack::task::counted;
use crate::ffi::platform::{fork::Once, process::Errno};
use crate::rules::real::Real;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use host::Host;
use settings::Mode;

/// The program's integrand.
pub(super) type Function<'a, T> = &'a mut dyn FnMut(T) -> T;

/// The routine that the program asked for.
type Classic<'a, T> = &'a mut dyn FnMut(Function<T>) -> Outcome<T>;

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
/// call that only a mode made.
pub(super) fn absorbs_error() -> bool {
    let (mode, host) = chosen();
    mode != Mode::Classic && (host.absorb_error)()
}

/// An answer, in the classic terms.
pub(super) struct Served<T> {
    pub outcome: Outcome<T>,
    /// The integrand calls that led to it, which leaves out an audit's.
    pub evaluations: usize,
    /// Present if the classic routine never ran, which leaves its workspace to be filled.
    pub replacement: Option<Diagnosis>,
}

impl<T: Real> Served<T> {
    /// The classic answer, after `spent` evaluations that led to none.
    fn classic(f: Function<T>, run: Classic<T>, spent: usize) -> Self {
        let mut evaluations = spent;
        let outcome = run(&mut counted(f, &mut evaluations));
        Self { outcome, evaluations, replacement: None }
    }

    pub fn is_replaced(&self) -> bool {
        self.replacement.is_some()
    }

    /// Leaves a replaced answer in the caller's empty lists, as one interval that spans them.
    pub fn fill<D: Dialect>(&self, partition: &mut Partition<T, D>, (a, b): (T, T)) {
        if self.is_replaced() {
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
    // Behind a pointer, each classic routine is compiled once and the modes once for them all. A
    // pointer cannot be `FnOnce`, but neither mode calls it twice.
    let mut classic = Some(classic);
    let classic = &mut |f: Function<T>| classic.take().map_or(Outcome::ZERO, |run| run(f));
    if mode == Mode::Audit {
        return audit::answer(host, problem, f, classic);
    }
    reliable::answer(host, problem, f).unwrap_or_else(|spent| Served::classic(f, classic, spent))
}
