//! A single-precision integrand, made fit for an integrator that works in double.
//!
//! Such an integrand is known only at the floats. That matters beside a singularity: the last gap
//! below 1 holds a part in 4,000 of the integral of `1 / sqrt(1 - x)`. At a limit or break point
//! the gap is filled with the power law that the nearest floats follow, and the error grows by
//! what that law leaves in doubt. Elsewhere it grows by what a spike between two floats may hide.

use super::Function;
use crate::{Report, Status, Tolerance};

/// The error of the integrand's own arithmetic, relative to the integral of `|f|`.
const NOISE: f64 = 2.0 * f32::EPSILON as f64;
/// The share of the tolerance left to the integrator, beside the doubts added here.
const SHARE: f64 = 1.0 / 2.0;
/// Beyond this many gaps from an edge, the rounding of `x` is no worse than that of `f`.
const REACH: f64 = (1 << 20) as f64;
/// A law is fitted to samples at distances that grow by this factor.
const STRIDE: f64 = 4.0;
/// Differences between samples below this fraction of the largest may be rounding errors.
const FAINT: f64 = 256.0 * f32::EPSILON as f64;
/// A spike holds at most this many times its gap times its fall over [`STRIDE`] gaps. That covers
/// exponents down to -0.9.
const HIDDEN_IN_SPIKE: f64 = 32.0;
/// The laws of this many sides of edges are kept. Further ones are treated as spikes.
const MOST_LAWS: usize = 32;

/// Runs `integrator` on a smooth stand-in for `f`, which rounds its argument to a float.
/// `f` is never called at a limit, nor at one of the ascending `points`.
pub(super) fn integrate(
    f: Function<f64>,
    (a, b): (f64, f64),
    points: &[f64],
    tolerance: Tolerance,
    integrator: &mut dyn FnMut(Function<f64>, Tolerance) -> Report,
) -> Report {
    let mut floats = Floats {
        f,
        limits: [a.min(b), a.max(b)],
        points,
        laws: [None; MOST_LAWS],
        spike: (0.0, 0.0),
        evaluations: 0,
    };
    let share = Tolerance::new(SHARE * tolerance.absolute, SHARE * tolerance.relative);
    let mut report = integrator(&mut |x| floats.at(x), share);
    let (doubt, place) = floats.doubt();
    if doubt > report.error {
        report.trouble = Some(place);
    }
    report.error += doubt + NOISE * report.magnitude;
    report.evaluations = floats.evaluations;
    if (report.value as f32).is_infinite() {
        (report.status, report.error) = (Status::NotFinite, f64::INFINITY);
    } else if matches!(report.status, Status::Success | Status::Roundoff) {
        let is_met = report.error <= tolerance.bound((report.value.abs() - report.error).max(0.0));
        report.status = if is_met { Status::Success } else { Status::Roundoff };
    }
    report
}

/// How the integrand grows towards one side of an edge: as `scale * d^exponent` plus a constant,
/// at `d` gaps from it. The scale is zero if it does not.
#[derive(Clone, Copy)]
struct Law {
    edge: f64,
    /// The signed distance to the nearest float on this side.
    gap: f64,
    scale: f64,
    exponent: f64,
    /// How wrong the law's integral over the gap may be.
    doubt: f64,
}

impl Law {
    /// Fits samples at 1, [`STRIDE`], its square and its cube gaps from the edge.
    fn fit(edge: f64, gap: f64, f: [f64; 4]) -> Self {
        let falls = [f[0] - f[1], f[1] - f[2], f[2] - f[3]];
        let flat = Self { edge, gap, scale: 0.0, exponent: 0.0, doubt: 0.0 };
        if !f.iter().all(|f| f.is_finite()) || falls[0].abs() <= FAINT * f[0].abs() {
            return flat;
        }
        // The exponent from the nearer three samples, and from the farther.
        let [near, far] = [0, 1].map(|k| libm::log(falls[k + 1] / falls[k]) / libm::log(STRIDE));
        let scale = |exponent| falls[0] / (1.0 - libm::pow(STRIDE, exponent));
        let excess = |exponent: f64| -scale(exponent) * exponent / (1.0 + exponent) * gap.abs();
        if !(near < 0.0 && far < 0.0) {
            // A logarithm's excess is about its fall.
            let hidden = if near > -1.0 / 8.0 { 1.0 } else { HIDDEN_IN_SPIKE };
            return Self { doubt: hidden * (falls[0] * gap).abs(), ..flat };
        }
        let converges = near > -1.0 && far > -1.0;
        let doubt = if converges { STRIDE * (excess(near) - excess(far)).abs() } else { f64::INFINITY };
        Self { edge, gap, scale: scale(near), exponent: near, doubt }
    }

    fn at(&self, x: f64) -> f64 {
        self.scale * libm::pow((x - self.edge) / self.gap, self.exponent)
    }
}

struct Floats<'a> {
    f: Function<'a, f64>,
    limits: [f64; 2],
    points: &'a [f64],
    laws: [Option<Law>; MOST_LAWS],
    /// The largest `|f|` times the gap between floats that no law explains, and its point.
    spike: (f64, f64),
    evaluations: usize,
}

impl Floats<'_> {
    fn at(&mut self, x: f64) -> f64 {
        let (edges, [first, last]) = self.stretch(x);
        if first > last || x.abs() > f64::from(f32::MAX) {
            return f64::NAN;
        }
        let float = f64::from(x as f32).max(first).min(last);
        let value = self.call(float);
        let (edge, nearest) =
            if x - edges[0] <= edges[1] - x { (edges[0], first) } else { (edges[1], last) };
        let gap = nearest - edge;
        let is_near = edge.is_finite() && (x - edge).abs() < REACH * gap.abs() && x != edge;
        match is_near.then(|| self.law(edge, gap, last - first)).flatten() {
            Some(law) if law.scale != 0.0 => value + (law.at(x) - law.at(float)),
            Some(_) if float == nearest => value,
            _ => {
                let weight = value.abs() * gap_at(float);
                if weight > self.spike.0 && weight.is_finite() {
                    self.spike = (weight, float);
                }
                value
            }
        }
    }

    fn call(&mut self, x: f64) -> f64 {
        self.evaluations += 1;
        (self.f)(x)
    }

    /// The edges on each side of `x`, and the first and last floats between them. Subnormal floats
    /// are left out, since they have few digits and may be flushed to zero.
    fn stretch(&self, x: f64) -> ([f64; 2], [f64; 2]) {
        let above = self.points.partition_point(|&point| point <= x);
        let lower = above.checked_sub(1).map_or(self.limits[0], |below| self.points[below]);
        let upper = *self.points.get(above).unwrap_or(&self.limits[1]);
        let next = |edge: f64| if edge == 0.0 { f32::MIN_POSITIVE } else { (edge as f32).next_up() };
        ([lower, upper], [next(lower).into(), (-next(-upper)).into()])
    }

    /// The law on one side of an edge, if there is room to fit one and to keep it.
    fn law(&mut self, edge: f64, gap: f64, room: f64) -> Option<Law> {
        let is_free_or_it = |law: &Option<Law>| law.is_none_or(|l| (l.edge, l.gap) == (edge, gap));
        let slot = self.laws.iter().position(is_free_or_it)?;
        let distances = [1.0, STRIDE, STRIDE * STRIDE, STRIDE * STRIDE * STRIDE];
        if self.laws[slot].is_none() && distances[3] * gap.abs() < room {
            let samples = distances.map(|distance| self.call(edge + distance * gap));
            self.laws[slot] = Some(Law::fit(edge, gap, samples));
        }
        self.laws[slot]
    }

    /// What may lie unseen between the floats, and where most of it does.
    fn doubt(&mut self) -> (f64, f64) {
        let (weight, x) = self.spike;
        let (mut hidden, [first, last]) = (0.0, self.stretch(x).1);
        if weight > 0.0 {
            let [before, here, after] = [-STRIDE, 0.0, STRIDE]
                .map(|gaps| self.call((x + gaps * gap_at(x)).max(first).min(last)));
            // A slope or a jump falls on one side only.
            let fall = (here - before).abs().min((here - after).abs());
            let is_peak = (here > before) == (here > after);
            let step = (before - after).abs().min(here.abs());
            hidden = gap_at(x) * if is_peak { HIDDEN_IN_SPIKE * fall.min(here.abs()) } else { step };
        }
        let laws = self.laws.iter().flatten().map(|law| (law.doubt, law.edge));
        let worst = laws.clone().fold((hidden, x), |one, other| if other.0 > one.0 { other } else { one });
        (hidden + laws.map(|(doubt, _)| doubt).sum::<f64>(), worst.1)
    }
}

/// The distance from a float to the next one farther from zero.
fn gap_at(x: f64) -> f64 {
    f64::from((x.abs() as f32).next_up()) - x.abs()
}
