//! Estimators that approximate the derivative in a rule's error term.

pub(super) mod gallaher;
pub(super) mod ninomiya;
