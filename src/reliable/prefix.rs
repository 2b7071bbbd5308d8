//! Integrals over the first part of a finished partition, through its panels' polynomials.

use super::float::CEILING;
use super::goal::Totals;
use super::interval::Interval;
use super::panel;
use super::panel::frame::Frame;
use super::piece::Piece;
use super::report::Report;
use super::sampler::Sampler;
use super::verdict;
use crate::Status;
use crate::adaptive::sum::Sum;
use crate::rules::chebyshev::{self, MAX_NODES};

/// Summing a panel's series leaves this error, relative to its integral of `|f|`.
const SERIES_ROUNDING: f64 = 8.0 * f64::EPSILON;

/// The integral from the start of a range to a point in it.
#[derive(Clone, Copy, Default)]
pub(super) struct Part {
    pub(super) value: f64,
    pub(super) error: f64,
    pub(super) magnitude: f64,
    /// Whether no polynomial covers the point.
    pub(super) is_guess: bool,
}

impl Part {
    pub(super) fn whole(report: &Report) -> Self {
        Self {
            value: report.value,
            error: report.error,
            magnitude: report.magnitude,
            is_guess: false,
        }
    }
}

/// Walks a sorted partition in the direction of integration.
pub(super) struct Reader<'a, 'f> {
    ahead: &'a [Interval],
    is_ascending: bool,
    pub(super) was_cut_short: bool,
    sampler: &'a mut Sampler<'f>,
    behind: Totals,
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
            sum: Sum::default(),
            polynomial: None,
        }
    }

    pub(super) fn precedes(&self, x: f64, y: f64) -> bool {
        if self.is_ascending { x < y } else { x > y }
    }

    /// The integral up to a point that is not behind the last one asked for.
    pub(super) fn up_to(&mut self, x: f64) -> Part {
        let Some(interval) = self.advance_to(x) else {
            return Part { error: f64::INFINITY, is_guess: true, ..Part::default() };
        };
        let mut part = Part {
            value: self.sum.total(),
            error: self.behind.error(),
            magnitude: self.behind.magnitude,
            is_guess: false,
        };
        if !interval.piece.contains(x) {
            return part;
        }
        if self.polynomial.is_none() {
            self.polynomial = Antiderivative::new(interval, self.sampler).ok().flatten();
        }
        let (value, error) = match &self.polynomial {
            Some(polynomial) => {
                let start = if self.is_ascending { 0.0 } else { interval.value };
                (start + polynomial.up_to(x), SERIES_ROUNDING * interval.magnitude)
            }
            None => (interval.value / 2.0, interval.magnitude),
        };
        part.value += value;
        part.magnitude += value.abs();
        part.error += error + interval.error + verdict::doubt(interval, self.was_cut_short);
        Part { is_guess: self.polynomial.is_none(), ..part }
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
            self.behind.open += verdict::doubt(next, self.was_cut_short);
            self.sum.add(next.value);
            (self.ahead, self.polynomial) = (rest, None);
        }
    }
}

/// The integral over an interval, as a function of its upper limit.
struct Antiderivative {
    piece: Piece,
    frame: Frame,
    /// Chebyshev coefficients in the panel's own variable.
    series: [f64; MAX_NODES + 1],
    terms: usize,
    at_lower: f64,
}

impl Antiderivative {
    /// Samples the interval's panel again. `None` if it has none, or the samples are unusable.
    fn new(interval: &Interval, sampler: &mut Sampler) -> Result<Option<Self>, Status> {
        let Some(level) = interval.level else { return Ok(None) };
        let Some(g) = panel::resample(interval.piece, level, sampler)? else { return Ok(None) };
        let coefficients = chebyshev::coefficients(level, &g);
        let coefficient = |k: usize| coefficients.get(k).copied().unwrap_or(0.0);
        let series = core::array::from_fn(|k| match k {
            0 => 0.0,
            1 => coefficient(0) - coefficient(2) / 2.0,
            _ => (coefficient(k - 1) - coefficient(k + 1)) / (2 * k) as f64,
        });
        let (piece, terms) = (interval.piece, level.degree() + 2);
        let at_lower = chebyshev::evaluate(&series[..terms], -1.0);
        Ok(Some(Self { piece, frame: Frame::new(&piece), series, terms, at_lower }))
    }

    /// The integral from the interval's lower limit to `x`.
    fn up_to(&self, x: f64) -> f64 {
        let t = self.frame.coordinate(self.piece.map, x).clamp(-1.0, 1.0);
        self.frame.factor * (chebyshev::evaluate(&self.series[..self.terms], t) - self.at_lower)
    }
}
