//! Argument checks in GSL's order, and the run of the routine that was asked for.
//!
//! Every integral goes through [`nested`], [`Call::adaptive`] or [`Call::fourier`], and its answer
//! comes back through [`Outputs::deliver`]. Unless the mode is classic, each of the three hands its
//! checked arguments to [`serve`].

use super::reply::*;
use super::tables::gsl_integration_qawo_table;
use super::workspace::gsl_integration_workspace;
use crate::classic::quadpack::cycles::{Cycle, Cycles};
use crate::classic::quadpack::dialect::Gsl;
use crate::classic::quadpack::local::Infinite;
use crate::classic::quadpack::partition::Partition;
use crate::classic::quadpack::task::{self, Task};
use crate::classic::quadpack::{Failure, Outcome, Request};
use crate::ffi::gsl::error::*;
use crate::ffi::gsl::{closure, gsl_function, serve};
use crate::ffi::mode::{self, Origin, Problem, Served};

/// qng.
///
/// # Safety
/// Each pointer must be null or valid.
#[inline(always)]
pub(super) unsafe fn nested(
    origin: &Origin,
    f: *const gsl_function,
    range: (f64, f64),
    request: &Request<f64>,
    neval: *mut usize,
) -> Reply {
    let mut count = 0;
    // SAFETY: the caller vouches for `f`.
    let reply = match unsafe { closure(f) } {
        None => Err(NULL_INTEGRAND),
        Some(f) if request.is_unattainable() => {
            // GSL samples the centre before it looks at the tolerance, and does not count that.
            f(0.5 * (range.0 + range.1));
            Err(UNATTAINABLE)
        }
        Some(mut function) if !mode::is_classic() => {
            // SAFETY: the caller vouches for `f`.
            let problem = Problem::new(origin, unsafe { address(f) }, *request, range);
            let served =
                serve(&problem, &mut function, |f| task::nested::<_, Gsl>(f, range, request));
            count = served.evaluations;
            Ok(Answer::served(&served, Family::Nested))
        }
        Some(f) => {
            let outcome = task::nested::<_, Gsl>(task::counted(f, &mut count), range, request);
            Ok(Answer::new(&outcome, Family::Nested))
        }
    };
    // SAFETY: the caller vouches for `neval`.
    if let Some(neval) = unsafe { neval.as_mut() } {
        *neval = count;
    }
    reply
}

/// The arguments that all the adaptive routines share.
///
/// # Safety
/// For every method, each pointer here or passed must be null or valid.
#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    pub origin: &'a Origin,
    pub f: *const gsl_function,
    pub request: Request<f64>,
    pub workspace: *mut gsl_integration_workspace,
}

impl Call<'_> {
    /// Every routine but qng and qawf.
    #[inline(always)]
    pub unsafe fn adaptive(self, task: Task<f64>) -> Reply {
        // SAFETY: the caller's contract.
        unsafe {
            let f = closure(self.f).ok_or(NULL_INTEGRAND)?;
            if !mode::is_classic() {
                let family = Family::of(&task);
                return Ok(Answer::served(&self.adaptive_in_mode(f, task)?, family));
            }
            self.run(
                task,
                #[inline(always)]
                |task, partition| task.run(f, &self.request, partition),
            )
        }
    }

    #[cold]
    #[inline(never)]
    unsafe fn adaptive_in_mode(
        self,
        mut f: impl Fn(f64) -> f64,
        task: Task<f64>,
    ) -> Result<Served<f64>, Complaint> {
        let span = task.span();
        // SAFETY: the caller's contract.
        unsafe {
            let mut partition = self.prepare(&task)?;
            let served = serve(&self.problem(span).with_task(&task), &mut f, |f| {
                task.run(f, &self.request, &mut partition)
            });
            served.fill(&mut partition, span);
            (*self.workspace).record(partition.cursor);
            Ok(served)
        }
    }

    /// The classic routine, whatever the mode.
    #[inline(always)]
    unsafe fn run(
        self,
        task: Task<f64>,
        routine: impl FnOnce(Task<f64>, &mut Partition<f64, Gsl>) -> Outcome<f64>,
    ) -> Reply {
        // SAFETY: the caller's contract.
        let (mut partition, family) = (unsafe { self.prepare(&task) }?, Family::of(&task));
        let outcome = routine(task, &mut partition);
        // SAFETY: the workspace gave a partition, so it is not null.
        unsafe { (*self.workspace).record(partition.cursor) };
        Ok(Answer::new(&outcome, family))
    }

    /// Empties the workspace, and checks the arguments. GSL's qagp alone checks them first.
    #[inline(always)]
    unsafe fn prepare<'w>(self, task: &Task<f64>) -> Result<Partition<'w, f64, Gsl>, Complaint> {
        // SAFETY: the caller's contract.
        let workspace = unsafe { self.workspace.as_mut() }.ok_or(NULL_WORKSPACE)?;
        let checks_first = matches!(task, Task::Qagp { .. });
        if checks_first {
            check(task, &self.request, workspace.limit)?;
        }
        // SAFETY: the caller vouches for the workspace's arrays.
        let partition = unsafe { workspace.partition(task.span()) };
        workspace.record(partition.cursor);
        if !checks_first {
            check(task, &self.request, workspace.limit)?;
        }
        Ok(partition)
    }

    unsafe fn problem(&self, range: (f64, f64)) -> Problem<'_, f64> {
        // SAFETY: the caller's contract.
        Problem::new(self.origin, unsafe { address(self.f) }, self.request, range)
    }

    /// Whether qagp may read its points.
    pub unsafe fn check_points(self, points: *const f64, count: usize) -> Result<(), Complaint> {
        // SAFETY: the caller's contract.
        let capacity = unsafe { self.workspace.as_ref() }.ok_or(NULL_WORKSPACE)?.limit;
        if self.request.limit > capacity {
            Err(LIMIT_TOO_LARGE)
        } else if count > capacity {
            Err(Complaint(GSL_EINVAL, c"npts exceeds size of workspace"))
        } else if count == 0 || points.is_null() {
            Err(Complaint(GSL_EINVAL, c"there are no points"))
        } else {
            Ok(())
        }
    }

    /// qawf.
    pub unsafe fn fourier(
        self,
        start: f64,
        table: *mut gsl_integration_qawo_table,
        cycle_workspace: *mut gsl_integration_workspace,
    ) -> Reply {
        // SAFETY: the caller's contract.
        unsafe {
            let Request { absolute: tolerance, limit, .. } = self.request;
            let mut f = closure(self.f).ok_or(NULL_INTEGRAND)?;
            let cycle_limit = cycle_workspace.as_ref().ok_or(NULL_WORKSPACE)?.limit;
            let table = table.as_mut().ok_or(NULL_TABLE)?;
            let mut cycles =
                self.workspace.as_mut().ok_or(NULL_WORKSPACE)?.partition((start, start));
            (*self.workspace).record(cycles.cursor);
            if limit > (*self.workspace).limit {
                return Err(LIMIT_TOO_LARGE);
            } else if tolerance <= 0.0 {
                return Err(Complaint(GSL_EBADTOL, c"absolute tolerance epsabs must be positive"));
            }

            let series = Cycles { start, wave: table.wave(), tolerance, limit };
            if series.wave.frequency != 0.0 {
                table.set_length(series.length());
            }
            let work = Fourier { series, table, cycle_workspace, cycle_limit };
            if mode::is_classic() {
                let outcome = self.sum_cycles(f, &work, &mut cycles);
                return Ok(Answer::new(&outcome, Family::Extrapolating));
            }
            let range = (start, f64::INFINITY);
            let problem = self.problem(range).with_wave(work.series.wave);
            let served = serve(&problem, &mut f, |f| self.sum_cycles(f, &work, &mut cycles));
            served.fill(&mut cycles, range);
            (*self.workspace).record(cycles.cursor);
            Ok(Answer::served(&served, Family::Extrapolating))
        }
    }

    /// The classic qawf. As in GSL, each cycle that fails goes to the error handler by itself.
    unsafe fn sum_cycles(
        self,
        mut f: impl FnMut(f64) -> f64,
        Fourier { series, table, cycle_workspace, cycle_limit }: &Fourier,
        cycles: &mut Partition<f64, Gsl>,
    ) -> Outcome<f64> {
        let mut run = |task: Task<f64>, absolute, limit| {
            let request = Request { absolute, relative: 0.0, limit };
            let call = Self { request, workspace: *cycle_workspace, ..self };
            // SAFETY: the caller's contract.
            unsafe { call.run(task, |task, partition| task.run_cycle(&mut f, &request, partition)) }
        };
        if series.wave.frequency == 0.0 && series.wave.is_sine {
            return Outcome::ZERO;
        } else if series.wave.frequency == 0.0 {
            // The arguments have passed every check that this could fail.
            let tail = Task::Qagi(Infinite::Above(series.start));
            return run(tail, series.tolerance, *cycle_limit)
                .map_or(Outcome::ZERO, Answer::outcome);
        }
        series.sum::<Gsl>(|Cycle { a, b, tolerance }| {
            let (mut value, mut error) = (0.0, 0.0);
            let outputs = Outputs { result: &mut value, abserr: &mut error };
            // SAFETY: the outputs are our own, and the caller vouches for the workspace.
            unsafe {
                let status = outputs
                    .deliver(|| run(table.task(a, &mut table.rows()), tolerance, series.limit));
                cycles.push(a, b, value, error);
                (*self.workspace).record(cycles.cursor);
                Outcome { value, error, failure: (status != GSL_SUCCESS).then_some(Failure::Cycle) }
            }
        })
    }
}

/// qawf's own arguments, once checked.
struct Fourier<'a> {
    series: Cycles<f64>,
    table: &'a gsl_integration_qawo_table,
    cycle_workspace: *mut gsl_integration_workspace,
    cycle_limit: usize,
}

/// The address of the program's function.
///
/// # Safety
/// `f` must be null or valid.
pub(in crate::ffi::gsl) unsafe fn address(f: *const gsl_function) -> usize {
    // SAFETY: the caller's contract.
    unsafe { f.as_ref() }.and_then(|f| f.function).map_or(0, |function| function as usize)
}

#[inline(always)]
fn check(task: &Task<f64>, request: &Request<f64>, capacity: usize) -> Result<(), Complaint> {
    let invalid = |reason| Err(Complaint(GSL_EINVAL, reason));
    match *task {
        _ if request.limit > capacity => Err(LIMIT_TOO_LARGE),
        Task::Qaws(ends) if ends.upper.at <= ends.lower.at => {
            invalid(c"limits must form an ascending sequence, a < b")
        }
        _ if request.is_unattainable() => Err(UNATTAINABLE),
        Task::Qagp { points, .. } if points.windows(2).any(|pair| pair[1] < pair[0]) => {
            invalid(c"points are not in an ascending sequence")
        }
        Task::Qawc { a, b, pole } if pole == a || pole == b => {
            invalid(c"cannot integrate with singularity on endpoint")
        }
        _ => Ok(()),
    }
}
