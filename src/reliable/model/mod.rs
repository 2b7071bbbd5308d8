//! What the stages pass to one another. Each module here uses only those before it.

pub(super) mod float;

pub(super) mod differences;
pub(super) mod guide;
pub(super) mod integral;
pub(super) mod report;
pub(super) mod sampler;

pub(super) mod piece;

pub(super) mod frame;
pub(super) mod range;

pub(super) mod density;
pub(super) mod inherited;
pub(super) mod interval;
pub(super) mod panel;

pub(super) mod budget;
pub(super) mod partition;
