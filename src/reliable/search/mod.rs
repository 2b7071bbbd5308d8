//! Cheap, targeted sampling that finds out where panels should go.

pub(super) mod march;
pub(super) mod noise;
mod probe;
mod stencil;
pub(super) mod survey;
mod zeros;
pub(super) mod zoom;
