//! The report as one page, which loads nothing and runs nothing.

use super::{Report, advice, plot, words};
use crate::results::{Site, Verdict};

const STYLE: &str = include_str!("page.css");

pub fn html(report: &Report) -> String {
    let results = &report.results;
    let command = escaped(&report.command.join(" "));
    let (class, title) = match results.verdict() {
        Verdict::Passed => ("passed", "No integral was shown wrong".to_owned()),
        Verdict::NothingChecked => ("wrong", "Nothing was checked".to_owned()),
        Verdict::Wrong => ("wrong", words::counted(results.total.wrong, "wrong integral")),
    };
    let conclusion = each("p", words::conclusion(report));
    let reasons = each("li", &report.reasons);
    let sections: String = (1..).zip(results.wrong_sites()).map(section).collect();
    let table = if results.sites.is_empty() { String::new() } else { table(report) };
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Audit of {command}</title>
<style>{STYLE}</style>
<header>
<p>quadrel-audit <code>{command}</code></p>
<h1 class="{class}">{title}</h1>
{conclusion}<ul>{reasons}</ul>
</header>
{sections}{table}</html>
"#
    )
}

fn section((rank, site): (usize, &Site)) -> String {
    let headline = escaped(&words::headline(site));
    let figure = site.worst.as_ref().map(plot::figure).unwrap_or_default();
    let fact = |(label, fact): (_, String)| format!("<dt>{label}</dt>{}", each("dd", [fact]));
    let facts: String = words::facts(site).into_iter().map(fact).collect();
    let fixes = each("li", advice::fixes(site));
    format!(
        "<section>\n<h2>{rank}. {headline}</h2>\n{figure}<div class=\"details\">\n<dl>{facts}</dl>\n\
         <div><h3>What to try</h3><ul>{fixes}</ul></div>\n</div>\n</section>\n"
    )
}

fn table(report: &Report) -> String {
    let classes = report.results.total.classes().map(|(class, _)| class.replace('_', " "));
    let head = each("th", ["routine", "caller", "integrand"]) + &each("th", classes);
    let row = |site: &Site| {
        let routine = site.routine.clone().unwrap_or(words::NO_DETAILS.into());
        let names =
            each("td", [routine, words::place(&site.caller), words::place(&site.integrand)]);
        let counts = each("td", site.counts.classes().map(|(_, count)| count.to_string()));
        format!("<tr>{names}{counts}</tr>\n")
    };
    let rows: String = report.results.sites.iter().map(row).collect();
    format!(
        "<section>\n<h2>Every site</h2>\n<table>\n<tr>{head}</tr>\n{rows}</table>\n</section>\n"
    )
}

/// An element for each text.
fn each(tag: &str, texts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    texts.into_iter().map(|text| format!("<{tag}>{}</{tag}>", escaped(text.as_ref()))).collect()
}

/// For the content of an element. Nothing from the program goes into an attribute.
fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
