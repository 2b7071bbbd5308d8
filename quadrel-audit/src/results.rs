//! What the audit found, merged over all processes and ranked.

use crate::samples::Point;
use crate::symbols::Place;

pub struct Results {
    /// Those with findings come first, in order of [`Site::impact`].
    pub sites: Vec<Site>,
    pub total: Counts,
    /// False if a process that has made integrals was still running.
    pub is_complete: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Passed,
    Wrong,
    /// No integral was shown right or wrong, which is no pass.
    NothingChecked,
}

/// One caller with one integrand. The names are missing if a process could not write them, and for
/// the one entry that stands for all the sites that found no room.
pub struct Site {
    pub routine: Option<String>,
    pub caller: Option<Place>,
    pub integrand: Option<Place>,
    pub counts: Counts,
    /// The largest magnitude of any of its integrals.
    pub scale: f64,
    /// The finding with the largest absolute error.
    pub worst: Option<Finding>,
}

#[derive(Clone, Copy)]
pub struct Counts {
    pub calls: u64,
    pub right: u64,
    pub wrong: u64,
    pub undecided: u64,
    pub failed: u64,
}

#[derive(Clone, Copy)]
pub struct Estimate {
    pub value: f64,
    pub error: f64,
}

pub struct Finding {
    pub process: u32,
    /// Which of the site's calls in that process it was, from one.
    pub call: u64,
    pub limits: [f64; 2],
    pub weight: Option<String>,
    pub epsabs: f64,
    pub epsrel: f64,
    pub classic: Estimate,
    /// `None` if the integral diverges.
    pub reliable: Option<Estimate>,
    /// Whether reliable mode would be wrong too.
    pub is_elusive: bool,
    pub trouble: Option<f64>,
    /// How many samples the classic routine took.
    pub evaluations: usize,
    /// Whether those were so many that only a part was kept.
    pub is_thinned: bool,
    /// In ascending order.
    pub classic_samples: Vec<Point>,
    /// Those and the check's, in ascending order.
    pub curve: Vec<Point>,
}

impl Results {
    pub fn new(mut sites: Vec<Site>, is_complete: bool) -> Self {
        let rest = |site: &Site| (site.counts.wrong, site.counts.calls);
        sites.sort_by(|a, b| b.impact().total_cmp(&a.impact()).then(rest(b).cmp(&rest(a))));
        let sum = |count: fn(&Counts) -> u64| sites.iter().map(|site| count(&site.counts)).sum();
        let total = Counts {
            calls: sum(|counts| counts.calls),
            right: sum(|counts| counts.right),
            wrong: sum(|counts| counts.wrong),
            undecided: sum(|counts| counts.undecided),
            failed: sum(|counts| counts.failed),
        };
        Self { sites, total, is_complete }
    }

    pub fn verdict(&self) -> Verdict {
        match self.total {
            Counts { wrong: 1.., .. } => Verdict::Wrong,
            Counts { right: 1.., .. } => Verdict::Passed,
            _ => Verdict::NothingChecked,
        }
    }

    pub fn wrong_sites(&self) -> impl Iterator<Item = &Site> {
        self.sites.iter().filter(|site| site.counts.wrong > 0)
    }
}

impl Site {
    /// The relative error of the worst finding, up to 1, or infinite for a divergence. An integral
    /// that is lost in the round-off of the site's largest is taken to be that round-off, however
    /// wrong its own digits are.
    pub fn impact(&self) -> f64 {
        self.worst.as_ref().map_or(0.0, |worst| match worst.miss() {
            f64::INFINITY => f64::INFINITY,
            miss => miss / worst.size().max(miss).max(f64::EPSILON * self.scale),
        })
    }
}

impl Counts {
    /// Each class of call by its name in the JSON, which is its name in prose with `_` for a space.
    pub fn classes(&self) -> [(&'static str, u64); 5] {
        let Self { calls, right, wrong, undecided, failed } = *self;
        let unchecked = calls.saturating_sub(right + wrong + undecided + failed);
        [
            ("right", right),
            ("wrong", wrong),
            ("undecided", undecided),
            ("failed_openly", failed),
            ("unchecked", unchecked),
        ]
    }
}

impl Finding {
    /// The absolute error of the classic value.
    pub fn miss(&self) -> f64 {
        let gap = self.reliable.map(|reliable| (self.classic.value - reliable.value).abs());
        gap.filter(|gap| !gap.is_nan()).unwrap_or(f64::INFINITY)
    }

    /// The same as a multiple of the tolerance.
    pub fn tolerances_missed(&self) -> f64 {
        self.miss() / self.epsabs.max(self.epsrel * self.size())
    }

    /// The magnitude of the integral.
    pub fn size(&self) -> f64 {
        self.reliable.map_or(0.0, |reliable| reliable.value.abs())
    }

    /// The limits in ascending order.
    pub fn range(&self) -> [f64; 2] {
        let [a, b] = self.limits;
        [a.min(b), a.max(b)]
    }
}
