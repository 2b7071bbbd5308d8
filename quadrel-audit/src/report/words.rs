//! The phrases that the text and the page share.

use super::Report;
use crate::results::{Estimate, Finding, Site, Verdict};
use crate::symbols::Place;
use std::path::Path;

pub const NO_DETAILS: &str = "not recorded";

pub fn headline(site: &Site) -> String {
    let routine = site.routine.as_deref().unwrap_or("unnamed sites");
    let calls = counted(site.counts.calls, "call");
    format!("{routine} missed its tolerance in {} of {calls}", site.counts.wrong)
}

/// A site's labelled lines.
pub fn facts(site: &Site) -> Vec<(&'static str, String)> {
    let mut facts = vec![("caller", place(&site.caller)), ("integrand", place(&site.integrand))];
    let Some(worst) = &site.worst else {
        facts.push(("worst", NO_DETAILS.into()));
        return facts;
    };
    let Finding { process, call, limits: [a, b], epsabs, epsrel, .. } = worst;
    facts.push(("worst", format!("call {call} at this site, in process {process}")));
    facts.push(("limits", format!("{a:?} to {b:?}")));
    facts.extend(worst.weight.clone().map(|weight| ("weight", weight)));
    facts.push(("tolerance", format!("epsabs {epsabs:?}, epsrel {epsrel:?}")));
    facts.push(("classic", estimate(worst.classic)));
    facts.push(("reliable", worst.reliable.map_or("the integral diverges".into(), estimate)));
    if worst.miss().is_finite() {
        let [miss, times] = [worst.miss(), worst.tolerances_missed()].map(two_digits);
        facts.push(("error", format!("{miss}, which is {times} times the tolerance")));
    }
    let trouble = worst.trouble.map(|x| format!("near x = {x:?}"));
    facts.push(("trouble", trouble.unwrap_or("spread over the range".into())));
    facts
}

/// The closing lines: the counts, and what keeps them from being a pass.
pub fn conclusion(report: &Report) -> Vec<String> {
    let results = &report.results;
    let mut lines = Vec::new();
    if results.sites.is_empty() {
        lines.push("no integral reached Quadrel, so NOTHING WAS CHECKED. Likely reasons:".into());
    } else {
        let classes = results.total.classes();
        let classes = classes.map(|(class, count)| format!("{count} {}", class.replace('_', " ")));
        let calls = counted(results.total.calls, "integral");
        let sites = counted(results.sites.len() as u64, "site");
        lines.push(format!("{calls} at {sites}: {}", classes.join(", ")));
        if results.verdict() == Verdict::NothingChecked {
            lines.push("no check came to a verdict, so NOTHING WAS SHOWN RIGHT".into());
        }
    }
    if !results.is_complete {
        lines.push(
            "some processes are still running, and their later integrals are left out".into(),
        );
    }
    lines
}

pub fn place(place: &Option<Place>) -> String {
    let Some(Place { object, offset, function, file, line }) = place else {
        return NO_DETAILS.into();
    };
    let at = match (file, line, object) {
        (Some(file), Some(line), _) => format!("{}:{line}", shortened(Path::new(file))),
        // The whole path is for whoever must look the address up.
        (_, _, Some(object)) => match function.as_ref().and(object.file_name()) {
            Some(name) => format!("{}+{offset:#x}", name.display()),
            None => format!("{}+{offset:#x}", shortened(object)),
        },
        _ => format!("{offset:#x}, in no file"),
    };
    function.as_ref().map_or(at.clone(), |function| format!("{function} at {at}"))
}

/// Relative to the current folder, if it lies below that.
fn shortened(path: &Path) -> String {
    let below = std::env::current_dir().ok().and_then(|here| path.strip_prefix(here).ok());
    below.unwrap_or(path).display().to_string()
}

fn estimate(Estimate { value, error }: Estimate) -> String {
    format!("{value:?} +- {error:.1e}")
}

fn two_digits(x: f64) -> String {
    let rounded = format!("{x:.1e}");
    if (0.01..1e5).contains(&x) { rounded.parse().unwrap_or(x).to_string() } else { rounded }
}

pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
