//! Reliable mode: the default integrator's answer, in the classic terms.

use super::host::Host;
use super::problem::{Effort, Problem};
use super::shield::Restore;
use super::{Diagnosis, Function, Served};
use crate::classic::quadpack::{Failure, Outcome};
use crate::rules::real::Real;
use crate::{Report, Status};

/// The answer or, if it is for the classic routine to give, the evaluations spent so far.
pub(super) fn answer<T: Real>(
    host: &Host,
    problem: &Problem<T>,
    f: Function<T>,
) -> Result<Served<T>, usize> {
    if problem.is_too_narrow() {
        return Err(0);
    }
    let report = integrate(host, problem, f);
    let failure = match report.status {
        Status::Success => None,
        Status::EvaluationLimit | Status::StorageLimit | Status::OutOfMemory => {
            Some(Failure::Limit)
        }
        Status::Roundoff => Some(Failure::Roundoff),
        Status::Divergent => Some(Failure::Divergent),
        Status::NotFinite | Status::Unresolved => Some(Failure::BadPoint),
        // Arguments that only the classic routines let pass, such as a NaN limit.
        _ => return Err(report.evaluations),
    };
    let limits = [problem.range.0.widen(), problem.range.1.widen()];
    Ok(Served {
        outcome: Outcome { value: T::of(report.value), error: T::of(report.error), failure },
        evaluations: report.evaluations,
        replacement: Some(Diagnosis { limits, trouble: report.trouble }),
    })
}

/// The integrand has only ever had to work at the classic routine's points, so a sample that raises
/// an error is first taken as missing. If the integral cannot do without those samples, it is run
/// again with the errors passed on: the program's handler then stops it, or accepts the values.
fn integrate<T: Real>(host: &Host, problem: &Problem<T>, f: Function<T>) -> Report {
    let mut report = Report::immediate(Status::Unresolved);
    // Far out in an outer integral, the inner ones underflow.
    let effort = Effort { expects_zeros: (host.covers_integral)(), ..problem.effort() };
    host.shielded(Restore::IfTrapping, &mut |signs| {
        let mut has_missed = false;
        let mut screened = |x| {
            signs.screen(|| f(x)).unwrap_or_else(|| {
                has_missed = true;
                T::of(f64::NAN)
            })
        };
        report = problem.solve(&mut screened, effort);
        if has_missed && report.status != Status::Success {
            let spent = report.evaluations;
            report = problem.solve(f, effort);
            report.evaluations += spent;
        }
    });
    report
}
