//! A wrong answer, as plain numbers and as the lines of a report.

use crate::classic::quadpack::Outcome;
use crate::ffi::mode::place::Place;
use crate::ffi::mode::problem::{Problem, is_single};
use crate::ffi::mode::text::{Text, roughly};
use crate::rules::real::Real;
use crate::{Report, Status, Weight};
use core::fmt::{self, Display};

/// One caller with one integrand: many programs send every integral through one wrapper.
#[derive(Clone, Copy)]
#[repr(C)]
pub(in crate::ffi::mode) struct Site {
    pub routine: Text<32>,
    pub caller: Place,
    pub integrand: Place,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Estimate {
    pub value: f64,
    pub error: f64,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Finding {
    pub site: Site,
    /// Which of the site's calls in this process it was, from one.
    pub call: u64,
    pub limits: [f64; 2],
    /// A formula, or empty.
    pub weight: Text<128>,
    pub epsabs: f64,
    pub epsrel: f64,
    pub classic: Estimate,
    pub check: Estimate,
    pub diverges: bool,
    /// Whether reliable mode was tried, and was wrong too.
    pub is_elusive: bool,
    /// NaN if it is spread over the range.
    pub trouble: f64,
}

impl Finding {
    pub fn new<T: Real>(
        (site, call): (Site, u64),
        problem: &Problem<T>,
        outcome: &Outcome<T>,
        check: &Report,
    ) -> Self {
        let limits = [problem.range.0, problem.range.1].map(as_given);
        Self {
            site,
            call,
            limits,
            weight: problem.weight.map_or(Text::EMPTY, formula::<T>),
            epsabs: as_given(problem.request.absolute),
            epsrel: as_given(problem.request.relative),
            classic: Estimate { value: outcome.value.widen(), error: outcome.error.widen() },
            check: Estimate { value: check.value, error: check.error },
            diverges: check.status == Status::Divergent,
            is_elusive: false,
            trouble: check.trouble.map_or(f64::NAN, |x| roughly(x, limits)),
        }
    }

    /// The absolute error, which ranks the findings of a site. The relative one would put first an
    /// integral that has all but underflowed, and counts for nothing beside the others.
    pub fn miss(&self) -> f64 {
        let gap = (self.classic.value - self.check.value).abs();
        if self.diverges || gap.is_nan() { f64::INFINITY } else { gap }
    }
}

/// An argument as the program spelt it: a single-precision 0.1 is not 0.10000000149.
fn as_given<T: Real>(argument: T) -> f64 {
    let wide = argument.widen();
    let digits = || Text::<32>::of(format_args!("{:e}", wide as f32));
    if is_single::<T>() { digits().as_str().parse().unwrap_or(wide) } else { wide }
}

fn formula<T: Real>(weight: Weight) -> Text<128> {
    let given = |parameter| as_given(T::of(parameter));
    match weight {
        Weight::Cauchy { pole } => Text::of(format_args!("1 / (x - c), c = {:?}", given(pole))),
        Weight::Cosine { omega } => Text::of(format_args!("cos({:?} x)", given(omega))),
        Weight::Sine { omega } => Text::of(format_args!("sin({:?} x)", given(omega))),
        Weight::Algebraic { alpha, beta, log_a, log_b } => Text::of(format_args!(
            "(x - a)^{:?} (b - x)^{:?}{}{}",
            given(alpha),
            given(beta),
            if log_a { " log(x - a)" } else { "" },
            if log_b { " log(b - x)" } else { "" }
        )),
    }
}

impl Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { site, call, limits: [a, b], epsabs, epsrel, classic, check, trouble, .. } = self;
        writeln!(out, "  caller     {}\n  integrand  {}", site.caller, site.integrand)?;
        writeln!(out, "  call       {call} at this site\n  limits     {a:?} to {b:?}")?;
        if self.weight.len() > 0 {
            writeln!(out, "  weight     {}", self.weight.as_str())?;
        }
        writeln!(out, "  tolerance  epsabs {epsabs:?}, epsrel {epsrel:?}\n  classic    {classic}")?;
        if self.diverges {
            writeln!(out, "  reliable   the integral diverges")?;
        } else {
            writeln!(out, "  reliable   {check}")?;
        }
        if trouble.is_nan() {
            write!(out, "  trouble    spread over the range")
        } else {
            write!(out, "  trouble    near x = {trouble:?}")
        }
    }
}

/// The value to 16 digits.
impl Display for Estimate {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { value, error } = *self;
        if (1e-4..1e15).contains(&value.abs()) {
            let decimals = (15.0 - libm::floor(libm::log10(value.abs()))) as usize;
            write!(out, "{value:.decimals$} +- {error:.1e}")
        } else {
            write!(out, "{value:.15e} +- {error:.1e}")
        }
    }
}
