//! Audit mode: the classic answer, and a check of it that the program does not notice.

mod check;
mod finding;
mod folder;
mod layout;
pub(super) mod ledger;
mod schedule;
mod settings;
mod sketch;
mod summary;
mod tally;
mod trail;
mod verdict;

pub(super) use finding::Site;

use super::host::Host;
use super::problem::Problem;
use super::shield::Restore;
use super::text::Text;
use super::{Classic, Function, Served};
use crate::ffi::platform::sandbox::{self, Loss};
use crate::rules::real::Real;
use check::Check;
use core::time::Duration;
use finding::Finding;
use ledger::{Entry, Plot, Points};
use sketch::Sketch;
use std::time::Instant;
use trail::Trail;
use verdict::Verdict;

/// A check in a child may take this long, and this multiple of the classic routine's time. A dense
/// check and a second one take some hundreds of times the samples of a single panel.
const TIME_LIMIT: (Duration, u32) = (Duration::from_secs(1), 1000);

/// Runs `classic`, and checks its answer if the call is due for that.
pub(super) fn answer<T: Real>(
    host: &Host,
    problem: &Problem<T>,
    f: Function<T>,
    classic: Classic<T>,
) -> Served<T> {
    // An integral that only a check has called is no part of the program's work.
    if (host.covers_integral)() {
        return Served::classic(f, classic, 0);
    }
    let routine = Text::of(problem.origin.0.trim_end_matches('_'));
    let site = Site { routine, caller: problem.origin.caller(), integrand: problem.integrand };
    let plan = (host.admit)(&site);
    if !plan.is_checked {
        return Served::classic(f, classic, 0);
    }

    let looks_farther = plan.is_dense && !plan.has_hung && problem.has_tail();
    let start = (plan.is_isolated || looks_farther).then(Instant::now);
    let (mut trail, mut samples) = (Trail::new(), Sketch::new(plan.wants_plot));
    let outcome = classic(&mut |x| samples.note(x, trail.note(x, f(x))));
    let evaluations = trail.evaluations();
    let classic_time = start.map_or(Duration::ZERO, |start| start.elapsed());
    let record = |entry: &Entry| (host.record)(&plan, entry);
    if outcome.failure.is_some() {
        record(&Entry::Failed);
    } else if (plan.is_isolated && plan.has_hung) || problem.is_too_narrow() {
        record(&Entry::Undecided);
    } else {
        host.shielded(Restore::Always, &mut |signs| {
            let value = outcome.value.widen();
            let horizon = trail.farthest();
            let check = Check { problem, value, trail: &trail, signs, plan: &plan, horizon };
            let mut curve = Sketch::new(plan.wants_plot);
            let mut verdict = if plan.is_isolated {
                in_child(&check, f, &mut curve, classic_time)
            } else {
                Ok(check.judge(f, &mut curve))
            };
            // No sample tells a tail that hides a far peak from one in which the integrand overflows.
            // A child can go and see, and if it dies the first verdict stands.
            if looks_farther
                && verdict.as_ref().is_ok_and(|verdict| !verdict.is_wrong())
                && (plan.is_isolated || sandbox::is_harmless())
            {
                match in_child(&Check { horizon: f64::MAX, ..check }, f, &mut curve, classic_time) {
                    Ok(farther) if farther.is_wrong() => verdict = Ok(farther),
                    Err(Loss::TimedOut) => record(&Entry::Hung),
                    _ => {}
                }
            }
            match verdict {
                Ok(Verdict::Right) => record(&Entry::Right(value)),
                Ok(Verdict::Undecided) | Err(Loss::NoResult) => record(&Entry::Undecided),
                Err(Loss::TimedOut) => [Entry::Hung, Entry::Undecided].iter().for_each(record),
                Ok(verdict @ (Verdict::Wrong(report) | Verdict::Elusive(report))) => {
                    let [classic, check] = [&samples.points, &curve.points].map(|p| Points::new(p));
                    let finding = Finding::new((site, plan.call), problem, &outcome, &report);
                    let finding =
                        Finding { is_elusive: matches!(verdict, Verdict::Elusive(_)), ..finding };
                    record(&Entry::Wrong(&finding, &Plot { evaluations, classic, check }));
                }
            }
        });
    }
    Served { outcome, evaluations, replacement: None }
}

/// Judges in a child process, where nothing that the integrand does can reach the program.
fn in_child<T: Real>(
    check: &Check<T>,
    f: Function<T>,
    curve: &mut Sketch,
    classic_time: Duration,
) -> Result<Verdict, Loss> {
    let limit = TIME_LIMIT.0.saturating_add(classic_time.saturating_mul(TIME_LIMIT.1));
    let (verdict, points) = sandbox::run(limit, || {
        let verdict = check.judge(&mut |x| sandbox::unless_denied(|| f(x)), curve);
        (verdict, if verdict.is_wrong() { &curve.points[..] } else { &[] })
    })?;
    curve.points = points;
    Ok(verdict)
}
