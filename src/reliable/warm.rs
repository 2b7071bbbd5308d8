//! Starts an integral from the partition of an earlier one.

use super::interval::{Interval, Next};
use super::layout::Range;
use super::partition::Partition;
use super::piece::{Access, Edge};
use crate::rules::chebyshev::Level;

/// What to do with the intervals that a partition already holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Start {
    Cold,
    /// Keep every one, so that the same points are sampled again.
    Same,
}

pub(super) fn reuse(_partition: &mut Partition, _range: &Range, _start: Start) -> bool {
    false
}
