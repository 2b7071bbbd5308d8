//! The review's new estimators, which compare two interpolants and not just their integrals.
//!
//! Both scale by the width. The review prints half the width, but its tables show the whole.

pub(super) mod gonnet_refined;
pub(super) mod gonnet_trivial;

use crate::rules::interpolatory::clenshaw_curtis::NODES_21;

/// Every second one of 21 values, which are those at the 11-point rule's nodes.
fn every_second(values: &[f64]) -> [f64; 11] {
    core::array::from_fn(|i| values[2 * i])
}

fn nodes_11() -> [f64; 11] {
    every_second(&NODES_21)
}
