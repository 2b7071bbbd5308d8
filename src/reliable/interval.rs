//! A piece with what is known of its integral, and what to do if that is not enough.

use super::piece::{Access, Edge, Map, Piece, Side};
use super::sampler::Sample;
use super::verdict::restore;
use crate::Status;
use crate::adaptive::heap::Ranked;
use crate::rules::chebyshev::Level;
use core::mem::discriminant;

/// A rank above that of any error.
const URGENT: f64 = f64::MAX / 4.0;

/// One subinterval of a [`Partition`](super::Partition).
#[derive(Clone, Copy, Debug)]
pub struct Interval {
    pub(super) piece: Piece,
    pub(super) value: f64,
    pub(super) error: f64,
    /// The integral of `|f|`.
    pub(super) magnitude: f64,
    pub(super) next: Next,
    pub(super) standing: Standing,
    /// The rule that was applied, if one was.
    pub(super) level: Option<Level>,
    /// Whether all the samples were equal, but for subnormal differences.
    pub(super) flat: bool,
    /// Whether this is the bracket of a jump.
    pub(super) is_jump: bool,
    /// Whether the gaps between the samples have been searched.
    pub(super) surveyed: bool,
}

/// How far an interval's error can be trusted, and whether work can reduce it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Standing {
    /// Nothing bounds the error yet, so it is refined before any other.
    Urgent,
    Open,
    /// Open, with a spike that may be far taller between the samples.
    Spiked,
    /// Open, with a faint sample that stands far above those around it.
    Glimpsed,
    /// At the level of rounding errors, which are independent between intervals.
    Rounded,
    /// Beyond help, for the reason that this status gives.
    Settled(Status),
    /// The integrand is unusable all over. The final count decides whether that matters.
    Void,
}

/// The way to refine an interval.
#[derive(Clone, Copy, Debug)]
pub(super) enum Next {
    Bisect,
    /// Apply a rule of at least this level.
    Sample(Level),
    /// Cut at a sample.
    Cut(Sample),
    /// Locate what makes this spot rough.
    Zoom(Spot),
    /// Rough all over, and roughest at this spot: it may be noise.
    Listen(Spot),
    /// Something lies between an edge and the first node.
    Inspect(Side, Spot),
    /// Advance on an edge, or on infinity, by factors.
    March(Side),
    /// Apply a rule where an earlier integral had one, the sooner the higher this priority.
    Revisit(u32),
    /// See whether an earlier integral's march went far enough, and go on if not.
    Resume(Side),
    /// See whether an earlier integral's bracket is still narrow enough.
    Bracket,
    /// Find where the integrand turns unusable, between these points.
    Delimit {
        usable: f64,
        unusable: f64,
    },
}

/// The node at which a panel is roughest. Packed for the same reason as an edge.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(2))]
pub(super) struct Spot {
    pub(super) x: f64,
    /// The samples on each side of it.
    pub(super) neighbours: [f64; 2],
    /// How far the sample strays from a smooth curve.
    pub(super) residual: f64,
    /// The fraction of the interval's error that remains, should the roughness prove to be noise.
    pub(super) noise_share: f32,
    /// Whether the residual is small beside the integrand itself.
    pub(super) faint: bool,
    /// Whether what it shows lies between the neighbours for certain, whatever lies beyond them.
    pub(super) is_glimpse: bool,
}

impl Spot {
    pub(super) fn glimpse(x: f64, neighbours: [f64; 2]) -> Self {
        Self { x, neighbours, is_glimpse: true, residual: f64::MAX, noise_share: 1.0, faint: false }
    }

    /// The distance to the farther neighbour.
    pub(super) fn gap(&self) -> f64 {
        (self.x - self.neighbours[0]).max(self.neighbours[1] - self.x)
    }
}

impl Interval {
    /// Fills storage that is yet to be used.
    // Every byte is zero, so that filling is a `memset`.
    pub const EMPTY: Self = {
        let edge = Edge { x: 0.0, f: 0.0, access: Access::Known };
        let piece = Piece { left: edge, right: edge, map: Map::logarithmic(0.0) };
        Self {
            standing: Standing::Settled(Status::Success),
            ..Self::unexplored(piece, Next::Bisect)
        }
    };

    /// The lower limit.
    pub fn lower(&self) -> f64 {
        self.piece.left.x
    }

    /// The upper limit.
    pub fn upper(&self) -> f64 {
        self.piece.right.x
    }

    /// This interval's share of the integral.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The estimated absolute error of [`value`](Self::value).
    pub fn error(&self) -> f64 {
        if self.standing == Standing::Urgent { f64::INFINITY } else { self.error }
    }

    pub(super) const fn unexplored(piece: Piece, next: Next) -> Self {
        Self {
            piece,
            value: 0.0,
            error: 0.0,
            magnitude: 0.0,
            next,
            standing: Standing::Urgent,
            level: None,
            flat: false,
            is_jump: false,
            surveyed: false,
        }
    }

    /// An interval whose integral is bounded by other means than a rule.
    pub(super) fn bounded(piece: Piece, value: f64, error: f64, next: Next) -> Self {
        let unexplored = Self::unexplored(piece, next);
        Self { value, error, magnitude: value.abs(), standing: Standing::Open, ..unexplored }
    }

    pub(super) fn with_standing(self, standing: Standing) -> Self {
        Self { standing, ..self }
    }

    /// Whether the integrand is yet to be seen here.
    pub(super) fn is_fresh(&self) -> bool {
        self.standing == Standing::Urgent
            && matches!(
                self.next,
                Next::Sample(_) | Next::Revisit(_) | Next::Resume(_) | Next::Bracket
            )
    }

    /// Makes the interval urgent if there is a way to go on with it, and tells whether there was.
    pub(super) fn reopen(&mut self, next: Option<Next>) -> bool {
        if let Some(next) = next {
            (self.next, self.standing) = (next, Standing::Urgent);
        }
        next.is_some()
    }

    /// Falls back on bisection if this interval is its parent all over again.
    pub(super) fn avoid_repeating(&mut self, parent: &Self) {
        if self.level.is_some()
            && self.level == parent.level
            && discriminant(&self.next) == discriminant(&parent.next)
            && self.error >= parent.error / 2.0
        {
            self.next = Next::Bisect;
        }
    }

    /// Gives the results the caller's sign, and undoes the sampler's unit.
    pub(super) fn rescale(&mut self, sign: f64, unit: f64) {
        self.value = sign * restore(self.value, unit);
        self.error = restore(self.error, unit);
        self.magnitude = restore(self.magnitude, unit);
    }

    /// The point to blame for this interval's error.
    pub(super) fn trouble(&self) -> f64 {
        match self.next {
            Next::Cut(Sample { x, .. }) | Next::Delimit { unusable: x, .. } => x,
            Next::Zoom(spot) | Next::Listen(spot) => spot.x,
            Next::Inspect(side, _) | Next::March(side) | Next::Resume(side) => {
                self.piece.edge(side).x
            }
            Next::Sample(_) | Next::Revisit(_) | Next::Bisect | Next::Bracket => {
                self.lower() / 2.0 + self.upper() / 2.0
            }
        }
    }
}

#[cfg(target_pointer_width = "64")]
const _: () = assert!(size_of::<Interval>() <= 128);

impl Ranked for Interval {
    #[inline]
    fn rank(&self) -> f64 {
        match self.standing {
            // What mattered most before comes first, and sets the goal for the rest.
            Standing::Urgent => match self.next {
                Next::Revisit(priority) => {
                    f64::from_bits(URGENT.to_bits() + 1 + u64::from(priority))
                }
                _ => URGENT,
            },
            Standing::Open | Standing::Spiked | Standing::Glimpsed => self.error,
            Standing::Rounded | Standing::Settled(_) | Standing::Void => -1.0,
        }
    }
}
