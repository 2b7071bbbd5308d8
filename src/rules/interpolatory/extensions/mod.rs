//! Patterson's rules and Laurie's stratified rules. Rule `k` of either has `2^(k + 1) - 1` points.

mod tables;

pub(crate) use tables::{PATTERSON_NODES, STRATIFIED_NODES, STRATIFIED_WEIGHTS};

use core::ops::Range;

/// Rules of 1, 3, 7, ... 255 points.
pub(crate) const RULES: usize = 8;

/// Where a rule's new nodes are in the tables, each standing also for its mirror image.
pub(crate) fn added_by(rule: usize) -> Range<usize> {
    (1 << rule) / 2..1 << rule
}

/// The weights of one of Patterson's rules, in the order of the nodes.
pub(crate) fn patterson_weights(rule: usize) -> &'static [f64] {
    &tables::PATTERSON_WEIGHTS[(1 << rule) - 1..][..1 << rule]
}
