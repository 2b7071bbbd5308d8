//! Draws the partition of one integral as SVG, for the manual.

use quadrel::{Integrator, Partition, Tolerance};

const WIDTH: f64 = 760.0;
const MARGIN: f64 = 20.0;
/// The vertical place of `f = 0`, and the height of one unit of `f`.
const BASE: f64 = 230.0;
const UNIT: f64 = 28.0;
const HIGHEST: f64 = 7.0;

fn f(x: f64) -> f64 {
    0.3 / x.sqrt() + f64::from(x > 0.35) + 5.0 / (1.0 + ((x - 0.7) / 0.004).powi(2))
}

fn main() -> Result<(), quadrel::Status> {
    let (mut samples, mut partition) = (Vec::new(), Partition::new());
    let recorded = |x| {
        samples.push(x);
        f(x)
    };
    let mut integrator = Integrator::new(Tolerance::relative(1e-9)).partition(&mut partition);
    integrator.integrate(recorded, 0.0, 1.0).result()?;

    let across = |x: f64| MARGIN + x * (WIDTH - 2.0 * MARGIN);
    let up = |f: f64| BASE - UNIT * f.min(HIGHEST);
    println!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} 290" font-family="sans-serif" font-size="13">"#
    );
    println!(r#"<rect width="100%" height="100%" fill="white"/>"#);
    for (interval, fill) in partition.intervals().iter().zip(["#e3edf7", "#f7efe0"].iter().cycle())
    {
        let (left, right, top) = (across(interval.lower()), across(interval.upper()), up(HIGHEST));
        println!(
            r##"<path d="M{left:.1} {top}H{right:.1}V{BASE}H{left:.1}z" fill="{fill}" stroke="#889"/>"##
        );
    }
    let curve = (1..=1500)
        .map(|k| f64::from(k) / 1500.0)
        .map(|x| format!("{:.1},{:.1}", across(x), up(f(x))));
    println!(
        r##"<polyline points="{}" fill="none" stroke="#14508c" stroke-width="1.5"/>"##,
        curve.collect::<Vec<_>>().join(" ")
    );
    let ticks: String =
        samples.iter().map(|&x| format!("M{:.1} {}v14", across(x), BASE + 8.0)).collect();
    println!(r##"<path d="{ticks}" stroke="#a33" stroke-opacity="0.5"/>"##);
    for (x, label) in [(0.0, "singularity"), (0.33, "jump"), (0.68, "peak")] {
        println!(r#"<text x="{:.0}" y="24">{label}</text>"#, across(x));
    }
    let (intervals, samples) = (partition.intervals().len(), samples.len());
    println!(
        r#"<text x="{MARGIN}" y="274">{intervals} subintervals (shaded) and {samples} samples (red), for nine digits</text>"#
    );
    println!("</svg>");
    Ok(())
}
