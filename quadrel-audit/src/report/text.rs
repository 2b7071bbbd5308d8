//! The report for the terminal.

use super::{Report, advice, words};

pub fn text(report: &Report) -> String {
    let mut lines = Vec::new();
    for (rank, site) in (1..).zip(report.results.wrong_sites()) {
        lines.push(format!("quadrel-audit: {rank}. {}", words::headline(site)));
        let fixes = advice::fixes(site).into_iter().enumerate();
        let fixes = fixes.map(|(index, fix)| (if index == 0 { "try" } else { "or" }, fix));
        let facts = words::facts(site).into_iter().chain(fixes);
        lines.extend(facts.map(|(label, fact)| format!("  {label:<10} {fact}")));
    }
    lines.extend(words::conclusion(report).iter().map(|line| format!("quadrel-audit: {line}")));
    lines.extend(report.reasons.iter().map(|reason| format!("  - {reason}")));
    // A name must not break a line, or drive the terminal.
    lines.iter().map(|line| line.replace(char::is_control, "\u{fffd}") + "\n").collect()
}
