//! The numbers in a finding.

use super::problem::{Problem, is_single};
use super::text::Text;
use crate::classic::quadpack::Outcome;
use crate::rules::real::Real;
use crate::{Report, Status, Weight};
use core::fmt::{self, Display};

pub(super) struct Details<'a, T> {
    pub problem: &'a Problem<'a, T>,
    pub outcome: &'a Outcome<T>,
    pub check: Report,
}

impl<T: Real> Display for Details<'_, T> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { problem: Problem { range, request, weight, .. }, outcome, check } = self;
        writeln!(out, "  limits     {} to {}", Given(range.0), Given(range.1))?;
        if let Some(weight) = *weight {
            write_weight::<T>(out, weight)?;
        }
        let (absolute, relative) = (Given(request.absolute), Given(request.relative));
        writeln!(out, "  tolerance  epsabs {absolute}, epsrel {relative}")?;
        let (value, error) = (Digits(outcome.value.widen()), outcome.error.widen());
        writeln!(out, "  classic    {value} +- {error:.1e}")?;
        if check.status == Status::Divergent {
            writeln!(out, "  reliable   the integral diverges")?;
        } else {
            writeln!(out, "  reliable   {} +- {:.1e}", Digits(check.value), check.error)?;
        }
        match check.trouble {
            Some(x) => {
                let width = (range.1.widen() - range.0.widen()).abs();
                write!(out, "  trouble    near x = {}", Given(roughly(x, width)))
            }
            None => write!(out, "  trouble    spread over the range"),
        }
    }
}

/// `x` to a few digits, and as many more as it takes to place it in a narrow range.
fn roughly(x: f64, width: f64) -> f64 {
    const DECIMALS: usize = 5;
    let more = libm::ceil(libm::log10(x.abs() / width)).min(f64::DIGITS.into()) as usize;
    Text::<32>::of(format_args!("{x:.*e}", DECIMALS + more)).as_str().parse().unwrap_or(x)
}

fn write_weight<T: Real>(out: &mut fmt::Formatter, weight: Weight) -> fmt::Result {
    let given = |parameter| Given(T::of(parameter));
    out.write_str("  weight     ")?;
    match weight {
        Weight::Cauchy { pole } => writeln!(out, "1 / (x - c), c = {}", given(pole)),
        Weight::Cosine { omega } => writeln!(out, "cos({} x)", given(omega)),
        Weight::Sine { omega } => writeln!(out, "sin({} x)", given(omega)),
        Weight::Algebraic { alpha, beta, log_a, log_b } => {
            write!(out, "(x - a)^{} (b - x)^{}", given(alpha), given(beta))?;
            out.write_str(if log_a { " log(x - a)" } else { "" })?;
            out.write_str(if log_b { " log(b - x)\n" } else { "\n" })
        }
    }
}

/// An argument, in the fewest digits that tell it from its neighbours.
struct Given<T>(T);

impl<T: Real> Display for Given<T> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let value = self.0.widen();
        if is_single::<T>() { write!(out, "{:?}", value as f32) } else { write!(out, "{value:?}") }
    }
}

/// A result, to 16 digits.
struct Digits(f64);

impl Display for Digits {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self(value) = *self;
        if (1e-4..1e15).contains(&value.abs()) {
            write!(out, "{value:.*}", (15.0 - libm::floor(libm::log10(value.abs()))) as usize)
        } else {
            write!(out, "{value:.15e}")
        }
    }
}
