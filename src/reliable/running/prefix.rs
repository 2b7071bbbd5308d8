//! Integrals over the first part of a finished partition, through its panels' polynomials.

use crate::Status;
use crate::adaptive::sum::Sum;
use crate::reliable::accept;
use crate::reliable::interpolant::Interpolant;
use crate::reliable::model::budget::Totals;
use crate::reliable::model::float::CEILING;
use crate::reliable::model::frame::Frame;
use crate::reliable::model::integral::Integral;
use crate::reliable::model::interval::Interval;
use crate::reliable::model::report::Report;
use crate::reliable::model::sampler::Sampler;
use crate::rules::chebyshev::{self, MAX_NODES};

/// Summing a panel's series leaves this error, relative to its integral of `|f|`.
const SERIES_ROUNDING: f64 = 8.0 * f64::EPSILON;
/// How far beyond its frame a series of degree 65 stays about as accurate as within it.
const OVERHANG: f64 = 1.0 / 4096.0;

/// Walks a sorted partition in the direction of integration.
pub(super) struct Reader<'a, 'f> {
    ahead: &'a [Interval],
    is_ascending: bool,
    pub(super) was_cut_short: bool,
    sampler: &'a mut Sampler<'f>,
    behind: Totals,
    doubt_behind: f64,
    sum: Sum,
    /// That of the next interval, once a point has fallen inside it.
    polynomial: Option<Antiderivative>,
}

impl<'a, 'f> Reader<'a, 'f> {
    pub(super) fn new(
        report: &Report,
        intervals: &'a [Interval],
        is_ascending: bool,
        sampler: &'a mut Sampler<'f>,
    ) -> Self {
        Self {
            // Sums that could overflow are left to a pass of their own.
            ahead: if report.magnitude < CEILING { intervals } else { &[] },
            is_ascending,
            was_cut_short: !matches!(report.status, Status::Success | Status::Roundoff),
            sampler,
            behind: Totals::default(),
            doubt_behind: 0.0,
            sum: Sum::default(),
            polynomial: None,
        }
    }

    pub(super) fn precedes(&self, x: f64, y: f64) -> bool {
        if self.is_ascending { x < y } else { x > y }
    }

    /// The integral up to a point that is not behind the last one asked for, and whether it is a
    /// guess because no polynomial covers the point.
    pub(super) fn up_to(&mut self, x: f64) -> (Integral, bool) {
        let Some(interval) = self.advance_to(x) else { return (Integral::UNKNOWN, true) };
        let mut part = Integral { value: self.sum.total(), ..self.behind.integral() };
        part.error += self.doubt_behind;
        if !interval.piece.contains(x) {
            return (part, false);
        }
        if self.polynomial.is_none() {
            self.polynomial = Antiderivative::new(interval, self.sampler);
        }
        let whole = interval.integral;
        let (value, error) = match &self.polynomial {
            Some(polynomial) => {
                let start = if self.is_ascending { 0.0 } else { whole.value };
                (start + polynomial.up_to(x), SERIES_ROUNDING * whole.magnitude)
            }
            None => (whole.value / 2.0, whole.magnitude),
        };
        part.value += value;
        part.magnitude += value.abs();
        part.error += error + whole.error + accept::doubt(interval, self.was_cut_short);
        (part, self.polynomial.is_none())
    }

    /// Passes the intervals that end by `x`, and gives the next.
    fn advance_to(&mut self, x: f64) -> Option<&'a Interval> {
        loop {
            let (next, rest) = if self.is_ascending {
                self.ahead.split_first()?
            } else {
                self.ahead.split_last()?
            };
            if self.precedes(x, if self.is_ascending { next.upper() } else { next.lower() }) {
                return Some(next);
            }
            self.behind.add(next);
            self.doubt_behind += accept::doubt(next, self.was_cut_short);
            self.sum.add(next.integral.value);
            (self.ahead, self.polynomial) = (rest, None);
        }
    }
}

/// The integral over an interval, as a function of its upper limit.
struct Antiderivative {
    frame: Frame,
    /// Chebyshev coefficients in the panel's own variable.
    series: [f64; MAX_NODES + 1],
    terms: usize,
    at_lower: f64,
}

impl Antiderivative {
    /// Samples the interval's panel again. `None` if it has none, or the samples are unusable.
    fn new(interval: &Interval, sampler: &mut Sampler) -> Option<Self> {
        let Interpolant { frame, level, samples } = Interpolant::of(interval, sampler)?;
        let coefficients = chebyshev::coefficients(level, &samples);
        let coefficient = |k: usize| coefficients.get(k).copied().unwrap_or(0.0);
        let series = core::array::from_fn(|k| match k {
            0 => 0.0,
            1 => coefficient(0) - coefficient(2) / 2.0,
            _ => (coefficient(k - 1) - coefficient(k + 1)) / (2 * k) as f64,
        });
        let mut antiderivative = Self { frame, series, terms: level.degree() + 2, at_lower: 0.0 };
        antiderivative.at_lower = antiderivative.up_to(interval.lower());
        Some(antiderivative)
    }

    /// The integral from the interval's lower limit to `x`.
    fn up_to(&self, x: f64) -> f64 {
        // The frame stops a hair short of an open edge, and the series may be followed that far.
        let t = self.frame.coordinate(x).clamp(-1.0 - OVERHANG, 1.0 + OVERHANG);
        self.frame.factor * chebyshev::evaluate(&self.series[..self.terms], t) - self.at_lower
    }
}
