//! Favati, Lotti and Romani, 1991: QUADPACK's error formula on successive recursive monotone
//! stable rules, of 13, 19, 27 and 41 points. Bisection wastes none of their samples.

use crate::estimators::samples::{fill, keeps_samples_at};
use crate::estimators::{Estimate, Estimator, Integrand, Panel};
use crate::rules::interpolatory::{RMS_NODES, RMS_WEIGHTS, Span};
use crate::rules::kronrod::quadpack_error;

/// The places in `RMS_WEIGHTS` of the rules of 19 and of 41 points.
pub const FIRST_RULE: usize = 2;
pub const LAST_RULE: usize = 4;

pub struct FavatiRms;

impl Estimator for FavatiRms {
    keeps_samples_at!(RMS_NODES.into_iter());

    fn apply(&self, f: &mut Integrand, panel: &Panel, samples: &mut [f64]) -> Estimate {
        let rule = FIRST_RULE + panel.level;
        Rms::new(f, panel.span, rule, samples).estimate(rule).raising_if(rule < LAST_RULE)
    }
}

/// The samples for one rule, and so for all smaller ones.
pub struct Rms<'a> {
    span: Span,
    samples: &'a [f64],
}

impl<'a> Rms<'a> {
    pub fn new(f: &mut Integrand, span: Span, rule: usize, samples: &'a mut [f64]) -> Self {
        nodes_of(rule).for_each(|i| fill(f, span, [RMS_NODES[i]], &mut samples[i..]));
        Self { span, samples }
    }

    pub fn integral(&self, rule: usize) -> f64 {
        self.span.radius() * self.sum(rule, |y| y)
    }

    /// A rule's value, with QUADPACK's error from the rule before it.
    pub fn estimate(&self, rule: usize) -> Estimate {
        let (value, mean) = (self.integral(rule), 0.5 * self.sum(rule, |y| y));
        let magnitude = self.span.radius() * self.sum(rule, f64::abs);
        let spread = self.span.radius() * self.sum(rule, |y| (y - mean).abs());
        Estimate::new(value, quadpack_error(value - self.integral(rule - 1), magnitude, spread))
    }

    fn sum(&self, rule: usize, of: impl Fn(f64) -> f64) -> f64 {
        nodes_of(rule).map(|i| RMS_WEIGHTS[rule][i] * of(self.samples[i])).sum()
    }
}

fn nodes_of(rule: usize) -> impl Iterator<Item = usize> {
    (0..RMS_NODES.len()).filter(move |&i| RMS_WEIGHTS[rule][i] != 0.0)
}
