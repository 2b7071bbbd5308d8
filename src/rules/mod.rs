//! Nodes, weights and value-to-coefficient transforms. Every `tables.rs` below is written by a
//! program in `tools/tables`.

pub(crate) mod chebyshev;
pub(crate) mod gauss;
pub(crate) mod interpolatory;
pub(crate) mod kronrod;
pub(crate) mod legendre;
pub(crate) mod moments;
pub(crate) mod nested_legendre;
pub(crate) mod real;
pub(crate) mod trigonometry;
