//! The results as text, as JSON and as a page.

mod advice;
mod axis;
mod html;
mod json;
mod plot;
mod text;
mod words;

pub use html::html;
pub use json::json;
pub use text::text;

use crate::results::Results;
use crate::silence;
use std::ffi::OsString;

pub struct Report {
    pub command: Vec<String>,
    pub exit_status: u8,
    pub results: Results,
    /// If no integral reached Quadrel, the likely reasons.
    pub reasons: Vec<&'static str>,
}

impl Report {
    pub fn new(command: &[OsString], exit_status: u8, results: Results) -> Self {
        Self {
            command: command.iter().map(|word| word.to_string_lossy().into_owned()).collect(),
            exit_status,
            reasons: if results.sites.is_empty() {
                silence::reasons(&command[0])
            } else {
                Vec::new()
            },
            results,
        }
    }
}
