//! What to try about a finding.

use crate::results::{Finding, Site};

/// Trouble within this fraction of a finite range from a limit is at that limit. The classic
/// routines' outermost nodes lie some way further in.
const AT_LIMIT: f64 = 1e-5;

/// The fixes, from the smallest change to the program to the largest. Reliable mode and a plain
/// native call are left out where they would miss the same feature.
pub fn fixes(site: &Site) -> Vec<String> {
    let Some(worst) = &site.worst else { return Vec::new() };
    if worst.reliable.is_none() {
        return vec!["check the integrand and the limits: no routine can give this a value".into()];
    }
    let is_gsl = site.routine.as_ref().is_some_and(|routine| routine.starts_with("gsl_"));
    let is_double = site.routine.as_ref().is_some_and(|routine| routine.starts_with('d'));
    let qagp = match (is_gsl, is_double) {
        (true, _) => "gsl_integration_qagp",
        (_, true) => "dqagp",
        _ => "qagp",
    };
    let takes_points = worst.weight.is_none() && worst.limits.iter().all(|limit| limit.is_finite());
    let break_point = inner_trouble(worst).map(|x| match takes_points {
        true => format!("a break point at x = {x:?}, with {qagp}"),
        false => format!("a break point: integrate each side of x = {x:?} by itself"),
    });
    let native = match (worst.weight.is_some(), worst.is_elusive) {
        (true, _) => "a weighted native call",
        (_, true) => "quadrel_integrate_with",
        _ => "quadrel_integrate",
    };
    let options = if worst.is_elusive { ", given a break point or a resolution" } else { "" };
    let mode = "QUADREL_MODE=reliable, with no change to the source";
    let mut fixes = Vec::from_iter((!worst.is_elusive).then(|| mode.to_owned()));
    fixes.extend(break_point);
    fixes.push(format!("{native} in place of this call{options}"));
    fixes
}

fn inner_trouble(finding: &Finding) -> Option<f64> {
    let [lower, upper] = finding.range();
    let margin = Some(AT_LIMIT * (upper - lower)).filter(|it| it.is_finite()).unwrap_or(AT_LIMIT);
    finding.trouble.filter(|&x| lower + margin < x && x < upper - margin)
}
