//! The results as Markdown tables or CSV.

use crate::closing::{self, Integrator, Score};
use crate::experiment::{Cells, INTEGRANDS, TOLERANCES, published};
use crate::{Measured, SUMMARY_TOLERANCE};
use std::io::{Result, Write};

/// Two samples of 10,000 draws differ by 0.7 points at one standard deviation, at worst.
const MATCHING: f64 = 2.5;

pub fn csv(out: &mut impl Write, measured: &[Measured]) -> Result<()> {
    writeln!(out, "estimator,integrand,tolerance,correct,false_positive,false_negative")?;
    for Measured { method, table, .. } in measured {
        for (integrand, row) in INTEGRANDS.iter().zip(table.cells) {
            for (tolerance, [correct, positive, negative]) in TOLERANCES.iter().zip(row) {
                let name = method.name();
                writeln!(out, "{name},{integrand},{tolerance:e},{correct},{positive},{negative}")?;
            }
        }
    }
    Ok(())
}

/// One estimator's table, and under it the review's if there is one.
pub fn table(out: &mut impl Write, Measured { method, table, .. }: &Measured) -> Result<()> {
    let (name, n) = (method.name(), method.degree());
    writeln!(out, "## {name}, n = {n}: % correct (false positive / false negative)\n")?;
    cells(out, &table.cells)?;
    if let Some(published) = published(*method) {
        let gaps = table.gaps(&published);
        let matching = gaps.iter().filter(|&&gap| gap <= MATCHING).count();
        let (all, worst) = (gaps.len(), gaps.iter().copied().fold(0.0, f64::max));
        writeln!(out, "{matching} of {all} cells are within {MATCHING} points of the review's.")?;
        writeln!(out, "The largest gap is {worst:.2}. The review has:\n")?;
        cells(out, &published)?;
    }
    Ok(())
}

fn cells(out: &mut impl Write, cells: &Cells) -> Result<()> {
    let rows = INTEGRANDS.iter().zip(cells).map(|(name, row)| {
        let cells = row.map(|[right, over, under]| format!("{right:.2} ({over:.2} / {under:.2})"));
        [name.to_string()].into_iter().chain(cells).collect()
    });
    let tolerances = TOLERANCES.map(|tolerance| format!("{tolerance:e}"));
    markdown(out, &format!("Integrand|{}", tolerances.join("|")), rows)
}

pub fn summary(out: &mut impl Write, measured: &[Measured], draws: u32) -> Result<()> {
    writeln!(out, "## Summary\n\nThe last two columns are from {draws} runs of the global scheme")?;
    writeln!(out, "to a relative {SUMMARY_TOLERANCE:e}.\n")?;
    let rows = measured.iter().map(|Measured { method, table, lorentz, waldvogel }| {
        vec![
            method.name().to_string(),
            format!("{:.0}", table.mean_evaluations),
            format!("{:.2}", table.mean(1)),
            format!("{:.1}", table.mean(2)),
            format!("{:.0}", lorentz.mean_evaluations),
            waldvogel.failures.to_string(),
        ]
    });
    let header = "Estimator|Evaluations|False + %|False - %|Lorentz evaluations|Waldvogel failures";
    markdown(out, header, rows)
}

pub fn closing(
    out: &mut impl Write,
    scores: &[(Integrator, [Score; 2])],
    draws: u32,
) -> Result<()> {
    let tolerance = closing::TOLERANCE;
    writeln!(out, "## Closing experiments\n\n{draws} draws to a relative {tolerance:e}.")?;
    writeln!(out, "In brackets are the review's figures, from 1000.\n")?;
    let rows = scores.iter().map(|(integrator, scores)| {
        let published = closing::PUBLISHED.iter().find(|(name, _)| *name == integrator.name());
        let mut row = vec![integrator.name().to_string()];
        for (family, Score { failures, mean_evaluations, .. }) in scores.iter().enumerate() {
            row.extend(match published.map(|(_, figures)| figures[family]) {
                Some((his, evaluations)) => [
                    format!("{failures} ({his})"),
                    format!("{mean_evaluations:.0} ({evaluations})"),
                ],
                None => [failures.to_string(), format!("{mean_evaluations:.0}")],
            });
        }
        row.push((scores[0].silent + scores[1].silent).to_string());
        row
    });
    let header = "Integrator|Lorentz failures|Evaluations|Waldvogel failures|Evaluations|Silent";
    markdown(out, header, rows)
}

/// A table whose columns also line up as plain text.
fn markdown(
    out: &mut impl Write,
    header: &str,
    rows: impl Iterator<Item = Vec<String>>,
) -> Result<()> {
    let mut lines = vec![header.split('|').map(String::from).collect::<Vec<_>>()];
    lines.extend(rows);
    let width = |column: usize| lines.iter().map(|line| line[column].len()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..lines[0].len()).map(width).collect();
    lines.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
    for line in lines {
        write!(out, "| {:1$} |", line[0], widths[0])?;
        for (cell, &width) in line.iter().zip(&widths).skip(1) {
            write!(out, " {cell:>width$} |")?;
        }
        writeln!(out)?;
    }
    writeln!(out)
}
