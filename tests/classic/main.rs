//! The classic algorithms, through the Rust API.

#[path = "../common/mod.rs"]
mod common;

mod companions;
mod quadpack;
