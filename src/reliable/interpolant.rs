//! The polynomial behind a finished panel, for integrals over a part of it.

use super::frame::Frame;
use super::interval::Interval;
use super::panel;
use super::piece::Piece;
use super::sampler::Sampler;
use crate::Status;
use crate::rules::chebyshev::{self, MAX_NODES};

/// The integral over an interval, as a function of its upper limit.
pub(super) struct Antiderivative {
    piece: Piece,
    frame: Frame,
    /// Chebyshev coefficients in the panel's own variable.
    series: [f64; MAX_NODES + 1],
    terms: usize,
    at_lower: f64,
}

impl Antiderivative {
    /// Samples the interval's panel again. `None` if it has none, or the samples are unusable.
    pub(super) fn new(interval: &Interval, sampler: &mut Sampler) -> Result<Option<Self>, Status> {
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
    pub(super) fn up_to(&self, x: f64) -> f64 {
        let t = self.frame.coordinate(self.piece.map, x).clamp(-1.0, 1.0);
        self.frame.factor * (chebyshev::evaluate(&self.series[..self.terms], t) - self.at_lower)
    }
}
