//! Estimators that compare two rules of different degree on nested nodes.

pub(super) mod berntsen;
pub(super) mod favati_rms;
pub(super) mod gander_lobatto;
pub(super) mod hasegawa;
pub(super) mod patterson;
pub(super) mod piessens;
pub(super) mod quadpack;
