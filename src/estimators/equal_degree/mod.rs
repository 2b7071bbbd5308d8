//! Estimators that compare one rule with itself on more panels.

pub(super) mod gander_simpson;
pub(super) mod garribba;
pub(super) mod kuncir;
pub(super) mod lyness;
pub(super) mod mckeeman;
pub(super) mod mckeeman_newton_cotes;
pub(super) mod quanc8;
