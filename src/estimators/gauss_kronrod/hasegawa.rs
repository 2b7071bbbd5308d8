//! Hasegawa, Hibino, Hosoda and Ninomiya, 2007: Favati, Lotti and Romani's estimate, but the
//! degree is raised only while each estimate is well below the one before.

use super::favati_rms::{FIRST_RULE, LAST_RULE, Rms};
use crate::estimators::samples::keeps_samples_at;
use crate::estimators::{Estimate, Estimator, Integrand, Panel};
use crate::rules::interpolatory::RMS_NODES;

/// The next rule costs about half as much again. Near a jump or kink that gains a factor of two
/// or so; a gain of five says that the integrand is smooth.
const WORTHWHILE_RATIO: f64 = 0.2;

pub struct Hasegawa;

impl Estimator for Hasegawa {
    keeps_samples_at!(RMS_NODES.into_iter());

    fn apply(&self, f: &mut Integrand, panel: &Panel, samples: &mut [f64]) -> Estimate {
        let rule = FIRST_RULE + panel.level;
        let rules = Rms::new(f, panel.span, rule, samples);
        let (estimate, before) = (rules.estimate(rule), rules.estimate(rule - 1));
        estimate.raising_if(rule < LAST_RULE && estimate.error <= WORTHWHILE_RATIO * before.error)
    }
}
