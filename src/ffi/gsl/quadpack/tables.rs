//! The tables of moments for qaws, qawo and qawf.

use super::reply::{Complaint, NULL_TABLE};
use crate::classic::quadpack::task::Task;
use crate::classic::quadpack::weighted::{End, Ends, MomentTable, Wave};
use crate::ffi::gsl::allocation::{allocate, refuse};
use crate::ffi::gsl::error::{GSL_EDOM, GSL_EINVAL, GSL_ENOMEM, GSL_SUCCESS};
use crate::rules::moments::{self, AlgebraicMoments, Moments};
use core::ffi::c_int;
use core::{ptr, slice};

/// The weight (x - a)^alpha (b - x)^beta log^mu(x - a) log^nu(b - x), in GSL's layout.
#[repr(C)]
pub struct gsl_integration_qaws_table {
    alpha: f64,
    beta: f64,
    mu: c_int,
    nu: c_int,
    ri: Moments<f64>,
    rj: Moments<f64>,
    rg: Moments<f64>,
    rh: Moments<f64>,
}

impl gsl_integration_qaws_table {
    fn new(alpha: f64, beta: f64, mu: c_int, nu: c_int) -> Result<Self, Complaint> {
        let checks = [
            (alpha < -1.0, c"alpha must be greater than -1.0"),
            (beta < -1.0, c"beta must be greater than -1.0"),
            (mu != 0 && mu != 1, c"mu must be 0 or 1"),
            (nu != 0 && nu != 1, c"nu must be 0 or 1"),
        ];
        if let Some((_, reason)) = checks.into_iter().find(|&(is_bad, _)| is_bad) {
            return Err(Complaint(GSL_EINVAL, reason));
        }
        let [lower, upper] = AlgebraicMoments::at_ends([alpha, beta]);
        let (ri, rj, rg, rh) = (lower.power, upper.power, lower.logarithmic, upper.logarithmic);
        Ok(Self { alpha, beta, mu, nu, ri, rj, rg, rh })
    }

    pub(super) fn ends(&self, a: f64, b: f64) -> Ends<'_, f64> {
        let end = |at, exponent, logarithms, power_moments, logarithmic_moments| End {
            at,
            exponent,
            has_logarithm: logarithms != 0,
            is_spliced: false,
            power_moments,
            logarithmic_moments,
        };
        Ends {
            lower: end(a, self.alpha, self.mu, &self.ri, &self.rg),
            upper: end(b, self.beta, self.nu, &self.rj, &self.rh),
        }
    }
}

/// A table for qaws.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn gsl_integration_qaws_table_alloc(
    alpha: f64,
    beta: f64,
    mu: c_int,
    nu: c_int,
) -> *mut gsl_integration_qaws_table {
    let allocated = gsl_integration_qaws_table::new(alpha, beta, mu, nu).and_then(|contents| {
        let (table, _) = allocate::<gsl_integration_qaws_table, ()>(0)
            .ok_or(Complaint(GSL_ENOMEM, c"failed to allocate space for qaws_table struct"))?;
        // SAFETY: the block is the size of a table.
        unsafe { table.write(contents) };
        Ok(table)
    });
    allocated.unwrap_or_else(|complaint| {
        complaint.report();
        ptr::null_mut()
    })
}

/// Changes the weight, unless the new one is invalid.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gsl_integration_qaws_table_set(
    table: Option<&mut gsl_integration_qaws_table>,
    alpha: f64,
    beta: f64,
    mu: c_int,
    nu: c_int,
) -> c_int {
    let Some(table) = table else { return NULL_TABLE.report() };
    match gsl_integration_qaws_table::new(alpha, beta, mu, nu) {
        Ok(contents) => *table = contents,
        Err(complaint) => return complaint.report(),
    }
    GSL_SUCCESS
}

/// Frees a table, or does nothing with null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gsl_integration_qaws_table_free(table: *mut gsl_integration_qaws_table) {
    // SAFETY: it is null or one block from `malloc`.
    unsafe { libc::free(table.cast()) }
}

const GSL_INTEG_SINE: c_int = 1;

/// A sine or cosine over a length, with its moments for `n` levels of bisection, in GSL's layout.
#[repr(C)]
pub struct gsl_integration_qawo_table {
    n: usize,
    omega: f64,
    length: f64,
    par: f64,
    sine: c_int,
    chebmo: *mut Moments<f64>,
}

/// The moments in a table, which qawo only reads: threads may share one.
pub(super) struct Rows<'a>(&'a [Moments<f64>]);

impl MomentTable<f64> for Rows<'_> {
    fn reaches(&self, level: usize) -> bool {
        level < self.0.len()
    }

    fn moments(&mut self, level: usize, _phase: f64) -> &Moments<f64> {
        &self.0[level]
    }
}

impl gsl_integration_qawo_table {
    pub(super) fn wave(&self) -> Wave<f64> {
        Wave { frequency: self.omega, is_sine: self.sine == GSL_INTEG_SINE }
    }

    pub(super) fn rows(&self) -> Rows<'_> {
        // SAFETY: a table is only made by `_alloc`, which fills `n` rows.
        Rows(unsafe { slice::from_raw_parts(self.chebmo, self.n) })
    }

    pub(super) fn task<'a>(&self, a: f64, rows: &'a mut Rows) -> Task<'a, f64> {
        Task::Qawo { a, b: a + self.length, wave: self.wave(), table: rows }
    }

    /// The moments depend on `par` alone, so a run of qawf calls computes them once.
    pub(super) fn set_length(&mut self, length: f64) {
        let before = self.par;
        (self.length, self.par) = (length, 0.5 * self.omega * length);
        if self.par.to_bits() != before.to_bits() {
            self.fill();
        }
    }

    fn fill(&mut self) {
        let mut phase = self.par;
        for level in 0..self.n {
            // SAFETY: there is room for `n` rows.
            unsafe { self.chebmo.add(level).write(moments::oscillatory(phase)) };
            phase *= 0.5;
        }
    }
}

/// A table for qawo and qawf.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn gsl_integration_qawo_table_alloc(
    omega: f64,
    length: f64,
    sine: c_int,
    n: usize,
) -> *mut gsl_integration_qawo_table {
    if n == 0 {
        return refuse(c"table length n must be positive integer", GSL_EDOM);
    }
    let Some((table, chebmo)) = allocate::<gsl_integration_qawo_table, Moments<f64>>(n) else {
        return refuse(c"failed to allocate space for chebmo block", GSL_ENOMEM);
    };
    let par = 0.5 * omega * length;
    let mut contents = gsl_integration_qawo_table { n, omega, length, par, sine, chebmo };
    contents.fill();
    // SAFETY: the block starts with room for the struct.
    unsafe { table.write(contents) };
    table
}

/// Changes the weight and the length.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gsl_integration_qawo_table_set(
    table: Option<&mut gsl_integration_qawo_table>,
    omega: f64,
    length: f64,
    sine: c_int,
) -> c_int {
    let Some(table) = table else { return NULL_TABLE.report() };
    (table.omega, table.sine) = (omega, sine);
    table.set_length(length);
    GSL_SUCCESS
}

/// Changes the length.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gsl_integration_qawo_table_set_length(
    table: Option<&mut gsl_integration_qawo_table>,
    length: f64,
) -> c_int {
    let Some(table) = table else { return NULL_TABLE.report() };
    table.set_length(length);
    GSL_SUCCESS
}

/// Frees a table, or does nothing with null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gsl_integration_qawo_table_free(table: *mut gsl_integration_qawo_table) {
    // SAFETY: it is null or one block from `malloc`.
    unsafe { libc::free(table.cast()) }
}
