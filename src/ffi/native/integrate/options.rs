//! The size-tagged options and report. Fields are only ever added at the end, so a program
//! compiled against an older header keeps working.

use super::go_on;
use super::partition::quadrel_partition;
use crate::ffi::native::pointers::input;
use crate::ffi::native::sized::{self, SizeTagged};
use crate::{Integrator, NestedReport, Progress, Report, Status, Tolerance};
use core::ffi::{c_int, c_void};
use core::mem::offset_of;

/// The outcome of an integration. Declare one as `quadrel_report r = QUADREL_REPORT_INIT;`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct quadrel_report {
    /// sizeof(quadrel_report), set by the caller.
    pub size: usize,
    /// The quadrel_status that the call returned.
    pub status: c_int,
    /// The best value found, or 0 after a bad argument.
    pub value: f64,
    /// The estimated absolute error, which is infinite if nothing bounds it.
    pub error: f64,
    /// The integral of |f|, roughly. Far above |value|, it shows cancellation.
    pub magnitude: f64,
    /// The point that stopped the integration or, after a success, where the range was divided
    /// most finely. NaN if there was none.
    pub trouble: f64,
    /// How many times the integrand was evaluated.
    pub evals: usize,
    /// How many of those gave NaN or infinity.
    pub skipped: usize,
    /// How many subintervals the range ended in.
    pub intervals: usize,
    /// No gap between samples is wider than this, so a narrower feature may have been missed.
    /// In an infinite range it holds out to where the integrand became negligible.
    pub widest_gap: f64,
    /// The coordinates of the trouble, outermost first, for a multiple integral that failed.
    /// NaN where one is not known.
    pub trouble_at: [f64; 4],
}

/// Called before each subdivision, with the value, error, evals and intervals so far.
/// Returns 0 to go on, or anything else to stop with QUADREL_CANCELLED.
pub type quadrel_monitor_fn = Option<
    unsafe extern "C-unwind" fn(progress: *const quadrel_report, data: *mut c_void) -> c_int,
>;

/// Declare one as `quadrel_options o = QUADREL_OPTIONS_INIT;`. A zero field means the default.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct quadrel_options {
    /// sizeof(quadrel_options), set by the caller.
    pub size: usize,
    /// Points of the range, in any order, at which f is rough or has a narrow feature. It is
    /// sampled right beside them, and never at them.
    pub points: *const f64,
    /// How many there are.
    pub npoints: usize,
    /// The most evaluations to spend; by default 200,000, and more for a multiple integral.
    /// Storage on the heap grows in proportion.
    pub max_evals: usize,
    /// The widest gap to leave between samples, so that no feature this wide goes unseen. In an
    /// infinite range it holds out to the last break point.
    pub resolution: f64,
    /// Storage to work in, which is left holding the final subintervals. One call at a time.
    pub partition: *mut quadrel_partition,
    /// Not 0: start from the subintervals that the last integral left in the partition.
    pub warm_start: c_int,
    /// Sees the progress, and can cancel.
    pub monitor: quadrel_monitor_fn,
    /// Passed to the monitor.
    pub monitor_data: *mut c_void,
}

// SAFETY: it starts with its size, and holds only numbers.
unsafe impl SizeTagged for quadrel_report {
    const FIRST_SIZE: usize = offset_of!(Self, intervals) + size_of::<usize>();
}

// SAFETY: it starts with its size, and holds only numbers and pointers that may be null.
unsafe impl SizeTagged for quadrel_options {
    const FIRST_SIZE: usize = offset_of!(Self, monitor_data) + size_of::<*mut c_void>();
}

impl quadrel_report {
    fn new(NestedReport { report, trouble }: NestedReport) -> Self {
        Self {
            size: size_of::<Self>(),
            status: report.status as c_int,
            value: report.value,
            error: report.error,
            magnitude: report.magnitude,
            trouble: report.trouble.unwrap_or(f64::NAN),
            evals: report.evaluations,
            skipped: report.skipped,
            intervals: report.intervals,
            widest_gap: report.widest_gap,
            trouble_at: trouble.map(|x| x.unwrap_or(f64::NAN)),
        }
    }
}

/// Runs `work` on an integrator with the caller's options, fills the report and gives the status.
///
/// # Safety
/// Each pointer must be null or valid for the size it states, and so must those in the options.
pub(in crate::ffi::native) unsafe fn with_options<R: Into<NestedReport>>(
    tolerance: Tolerance,
    options: *const quadrel_options,
    report: *mut quadrel_report,
    work: impl FnOnce(&mut Integrator) -> Result<R, Status>,
) -> c_int {
    if report.is_null() {
        return Status::NullOutput as c_int;
    }
    // SAFETY: the caller vouches for `report`.
    let Some(size) = (unsafe { sized::stated_size(report) }) else {
        // SAFETY: likewise.
        return unsafe { refuse_unsized(report) };
    };
    // SAFETY: the caller vouches for `options`.
    let outcome = unsafe { configure(tolerance, options, work) };
    let outcome = outcome.map_or_else(|status| Report::immediate(status).into(), Into::into);
    // SAFETY: its size says that `report` has room.
    unsafe { sized::write(report, size, &quadrel_report::new(outcome)) };
    outcome.report.status as c_int
}

/// A report that was only zeroed would read as an exact success, so it too is told of the refusal.
///
/// # Safety
/// `report` must point to the report of some release, or be valid for the smaller size it states.
#[cold]
unsafe fn refuse_unsized(report: *mut quadrel_report) -> c_int {
    let refusal = quadrel_report::new(Report::immediate(Status::InvalidOption).into());
    // SAFETY: every release's report has the fields of the first.
    unsafe {
        if !(1..quadrel_report::FIRST_SIZE).contains(&(*report).size) {
            sized::write(report, quadrel_report::FIRST_SIZE, &refusal);
        }
    }
    refusal.status
}

/// # Safety
/// As for [`with_options`].
unsafe fn configure<R>(
    tolerance: Tolerance,
    options: *const quadrel_options,
    work: impl FnOnce(&mut Integrator) -> Result<R, Status>,
) -> Result<R, Status> {
    let mut integrator = Integrator::new(tolerance);
    if options.is_null() {
        return work(&mut integrator);
    }
    // SAFETY: the caller vouches for `options`.
    let options = unsafe { sized::read(options) }.ok_or(Status::InvalidOption)?;
    // SAFETY: the caller vouches for the points and their number.
    integrator = integrator.break_points(unsafe { input(options.points, options.npoints) }?);
    if options.max_evals != 0 {
        integrator = integrator.max_evaluations(options.max_evals);
    }
    if options.resolution.to_bits() != 0 {
        integrator = integrator.resolution(options.resolution);
    }
    let mut monitor = options.monitor.map(|monitor| {
        move |&Progress { value, error, evaluations, intervals }: &Progress| {
            let so_far = Report {
                value,
                error,
                evaluations,
                intervals,
                ..Report::immediate(Status::Success)
            };
            let so_far = quadrel_report::new(so_far.into());
            // SAFETY: the caller vouches for the monitor and its data.
            go_on(unsafe { monitor(&so_far, options.monitor_data) })
        }
    });
    if let Some(monitor) = &mut monitor {
        integrator = integrator.monitor(monitor);
    }
    // SAFETY: the caller vouches for the partition, and lends it to this call alone.
    match (unsafe { options.partition.as_mut() }, options.warm_start != 0) {
        (Some(partition), false) => work(&mut integrator.partition(&mut partition.inner)),
        (Some(partition), true) => {
            work(&mut integrator.warm_start().partition(&mut partition.inner))
        }
        (None, false) => work(&mut integrator),
        (None, true) => Err(Status::InvalidOption),
    }
}
