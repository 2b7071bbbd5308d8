//! Replaces an interval by better ones, in the way that its diagnosis asked for.

mod cover;
mod edges;
mod features;

use super::goal::Goal;
use super::interval::{Interval, Next, Spot, Standing};
use super::layout::Extent;
use super::panel::Panel;
use super::panel::frame::Frame;
use super::partition::Partition;
use super::piece::Piece;
use super::sampler::Sampler;
use super::search::noise::{self, Texture};
use crate::Status;
use crate::rules::chebyshev::Level;

/// Half the logarithmic length of the first panel of a slow tail. The lowest rule would do for the
/// tail itself, but too coarsely to show the ripple of a resonance on it.
const LONG_TAIL: core::ops::Range<f64> = 2.0..8.0;
/// Among this many intervals, one more spike may be rounding noise about a value of zero.
const MANY_SPIKES: usize = 32;
/// An interval that cannot be divided may hide this many times the integral of `|f|` that it shows.
const HIDDEN_IN_LAST_DOUBLES: f64 = 16.0;

/// Appends new intervals to a partition.
pub(super) struct Refiner<'a, 'f, 'p> {
    pub(super) sampler: &'a mut Sampler<'f>,
    pub(super) partition: &'a mut Partition<'p>,
    pub(super) most_intervals: usize,
    pub(super) panel: &'a mut Panel,
    pub(super) goal: Goal,
    pub(super) extent: Extent,
    /// The widest gap allowed between samples within the extent.
    pub(super) widest_gap: f64,
}

type Outcome = Result<(), Status>;

impl Refiner<'_, '_, '_> {
    pub(super) fn refine(&mut self, parent: &Interval) -> Outcome {
        let piece = parent.piece;
        if let (Some(side), Next::Zoom(spot)) = (piece.infinite_side(), parent.next) {
            return self.reopen_tail(piece, side, spot);
        }
        if !parent.is_fresh() && piece.infinite_side().is_none() && !piece.is_divisible() {
            return self.push(settle_narrow(parent));
        }
        match parent.next {
            Next::Sample(level) => self.lay_from(piece, level),
            Next::Revisit(_) => self.lay(piece),
            Next::Bisect => self.bisect(piece),
            Next::Cut(sample) => self.cut(piece, sample.into()),
            Next::Listen(spot) => match noise::listen(self.sampler, &piece, &spot)? {
                Texture::Noise(_) => self.push(settle_noisy(parent, &spot)),
                Texture::Wave(frequency) => self.divide_for_wave(piece, spot.x, frequency),
                Texture::Plain => self.bisect(piece),
            },
            Next::Zoom(spot)
                if self.may_be_noise(parent, &spot)
                    && matches!(noise::listen(self.sampler, &piece, &spot)?, Texture::Noise(_)) =>
            {
                self.push(settle_noisy(parent, &spot))
            }
            Next::Zoom(spot) => self.zoom(parent, &spot),
            Next::Inspect(side, spot) => self.inspect(parent, side, &spot),
            Next::Bracket => self.rebracket(piece),
            Next::Resume(side) => self.march(piece, side, true),
            Next::March(side) if piece.map.is_linear() || Frame::new(&piece).is_linear() => {
                self.march(piece, side, false)
            }
            Next::March(side) => self.peel(piece, side),
            Next::Delimit { usable, unusable } => self.delimit(piece, usable, unusable),
        }
    }

    /// The lowest level that is dense enough, if any is.
    #[inline]
    pub(super) fn level_for(&self, piece: &Piece, frame: &Frame) -> Option<Level> {
        let applies = self.extent.holds(piece) && piece.is_divisible();
        if applies {
            return frame.level_for_gap(self.widest_gap);
        }
        let is_long = LONG_TAIL.contains(&frame.factor) && !self.extent.holds(piece);
        Some(if is_long { Level::Middle } else { Level::Low })
    }

    fn may_be_noise(&self, parent: &Interval, spot: &Spot) -> bool {
        let is_one_of_many =
            parent.standing != Standing::Open && self.partition.len() > MANY_SPIKES;
        spot.faint || is_one_of_many
    }

    fn push(&mut self, interval: Interval) -> Outcome {
        self.goal.count_in(&interval);
        self.partition.push(interval, self.most_intervals).map(drop)
    }
}

fn settle_narrow(interval: &Interval) -> Interval {
    if interval.standing == Standing::Urgent && interval.magnitude == 0.0 {
        return interval.with_standing(Standing::Void);
    }
    let error = interval.error.min(HIDDEN_IN_LAST_DOUBLES * interval.magnitude);
    Interval { error, ..interval.with_standing(Standing::Settled(Status::Roundoff)) }
}

fn settle_noisy(interval: &Interval, spot: &Spot) -> Interval {
    let status = if spot.faint { Status::Roundoff } else { Status::Unresolved };
    Interval {
        error: interval.error * f64::from(spot.noise_share),
        ..interval.with_standing(Standing::Settled(status))
    }
}
