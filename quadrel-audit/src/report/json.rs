//! The report for scripts. `docs/audit.md` defines the format.

use super::{Report, advice};
use crate::results::{Counts, Estimate, Finding, Site, Verdict};
use crate::symbols::Place;

/// Members may be added within a version. Any other change needs a new one.
const VERSION: u64 = 1;

pub fn json(report: &Report) -> String {
    let Report { command, exit_status, results, reasons } = report;
    let verdict = match results.verdict() {
        Verdict::Passed => "passed",
        Verdict::Wrong => "wrong",
        Verdict::NothingChecked => "nothing_checked",
    };
    let Json(text) = object([
        ("format", string("quadrel-audit")),
        ("version", literal(VERSION)),
        ("command", array(command.iter().map(string))),
        ("exit_status", literal(exit_status)),
        ("verdict", string(verdict)),
        ("complete", literal(results.is_complete)),
        ("reasons", array(reasons.iter().map(string))),
        ("counts", counts(&results.total)),
        ("sites", array(results.sites.iter().map(site))),
    ]);
    text + "\n"
}

fn site(site: &Site) -> Json {
    object([
        ("routine", optional(site.routine.as_ref(), string)),
        ("caller", optional(site.caller.as_ref(), place)),
        ("integrand", optional(site.integrand.as_ref(), place)),
        ("counts", counts(&site.counts)),
        ("impact", number(site.impact())),
        ("worst", optional(site.worst.as_ref(), finding)),
        ("fixes", array(advice::fixes(site).iter().map(string))),
    ])
}

fn place(place: &Place) -> Json {
    object([
        ("function", optional(place.function.as_ref(), string)),
        ("file", optional(place.file.as_ref(), string)),
        ("line", optional(place.line, literal)),
        ("object", optional(place.object.as_ref(), |path| string(path.to_string_lossy()))),
        ("offset", literal(place.offset)),
    ])
}

fn counts(counts: &Counts) -> Json {
    let classes = [("calls", counts.calls)].into_iter().chain(counts.classes());
    object(classes.map(|(class, count)| (class, literal(count))))
}

fn finding(finding: &Finding) -> Json {
    let estimate =
        |Estimate { value, error }| object([("value", number(value)), ("error", number(error))]);
    object([
        ("process", literal(finding.process)),
        ("call", literal(finding.call)),
        ("a", number(finding.limits[0])),
        ("b", number(finding.limits[1])),
        ("weight", optional(finding.weight.as_ref(), string)),
        ("epsabs", number(finding.epsabs)),
        ("epsrel", number(finding.epsrel)),
        ("classic", estimate(finding.classic)),
        ("reliable", optional(finding.reliable, estimate)),
        ("tolerances_missed", number(finding.tolerances_missed())),
        ("trouble", optional(finding.trouble, number)),
    ])
}

/// The text of one value.
struct Json(String);

fn literal(value: impl ToString) -> Json {
    Json(value.to_string())
}

fn optional<T>(value: Option<T>, convert: impl FnOnce(T) -> Json) -> Json {
    value.map_or(literal("null"), convert)
}

/// JSON has no number for the others. Python's `float` and JavaScript's `Number` read these.
fn number(x: f64) -> Json {
    match x {
        f64::INFINITY => string("Infinity"),
        f64::NEG_INFINITY => string("-Infinity"),
        _ if x.is_nan() => string("NaN"),
        _ => Json(format!("{x:?}")),
    }
}

fn string(text: impl AsRef<str>) -> Json {
    let escaped = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() => format!("\\u{:04x}", u32::from(c)),
        _ => c.into(),
    };
    Json(format!("\"{}\"", text.as_ref().chars().map(escaped).collect::<String>()))
}

fn array(items: impl Iterator<Item = Json>) -> Json {
    enclosed('[', items.map(|Json(item)| item), ']')
}

fn object<'a>(members: impl IntoIterator<Item = (&'a str, Json)>) -> Json {
    enclosed(
        '{',
        members.into_iter().map(|(name, Json(value))| format!("\"{name}\": {value}")),
        '}',
    )
}

/// One item to a line, indented.
fn enclosed(open: char, items: impl Iterator<Item = String>, close: char) -> Json {
    let items = items.collect::<Vec<_>>().join(",\n").replace('\n', "\n  ");
    Json(if items.is_empty() {
        format!("{open}{close}")
    } else {
        format!("{open}\n  {items}\n{close}")
    })
}
