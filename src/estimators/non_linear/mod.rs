//! Estimators that infer the rate of convergence from the approximations themselves.

pub(super) mod cadre;
pub(super) mod de_doncker;
pub(super) mod favati;
pub(super) mod laurie;
pub(super) mod rowland_varol;
pub(super) mod venter_laurie;
