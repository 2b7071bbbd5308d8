//! The weighted integrals, from Rust.

mod contract;
mod families;
#[rustfmt::skip]
mod tables;
