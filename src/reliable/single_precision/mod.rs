//! A single-precision integrand, made fit for an integrator that works in double.
//!
//! Such an integrand is known only at the floats. Rounding `x` would turn every steep slope into
//! a staircase, so its values at the two nearest floats are interpolated.
//!
//! That is not enough beside a singularity: the last gap below 1 holds a part in 4,000 of the
//! integral of `1 / sqrt(1 - x)`. At an edge, which is a limit or a break point, the gap is filled
//! with the power law that the nearest floats follow, and the error grows by what that law leaves
//! in doubt. Elsewhere it grows by what a spike may hide, and if that matters the spike becomes an edge.

use super::accept;
use crate::{Report, Status, Tolerance};
use alloc::vec::Vec;
use core::iter::successors;

/// The error of the integrand's own arithmetic that no sample shows, relative to the integral.
const BIAS: f64 = 2.0 * f32::EPSILON as f64;
/// The part of that error which survives cancellation, relative to the integral of `|f|`.
const NOISE: f64 = f32::EPSILON as f64 / 4.0;
/// The share of the tolerance left to the integrator, beside the doubts added here.
const SHARE: f64 = 1.0 / 2.0;
/// Beyond this many gaps from an edge, a straight line is as good as the power law.
const REACH: f64 = 4096.0;
/// A law is fitted to samples at distances that grow by this factor.
const STRIDE: f64 = 4.0;
/// Differences between samples below this fraction of the largest may be rounding errors.
const FAINT: f64 = 256.0 * f32::EPSILON as f64;
/// A spike holds at most this many times its gap times its fall over [`STRIDE`] gaps. That covers
/// exponents down to -0.9.
const HIDDEN_IN_SPIKE: f64 = 32.0;
/// This many spikes may become edges, each at the cost of integrating again.
const MOST_SPIKES: usize = 8;
/// The laws of this many sides of edges are kept. Further ones are treated as spikes.
const MOST_LAWS: usize = 32;
/// This many jumps count towards the error, the largest first.
const MOST_STEPS: usize = 32;

/// Around a pole, a straight line stands in for values that differ by less than this fraction.
const LEVEL: f64 = 8.0 * f32::EPSILON as f64;

type Function<'a> = &'a mut dyn FnMut(f64) -> f64;
/// Integrates a function to a tolerance, with break points.
type ScalarCall<'a> = &'a mut dyn FnMut(Function, Tolerance, &[f64]) -> Report;

/// Runs `integrator` on a stand-in for `f`. It calls `f` only at floats, and never at a limit or
/// at one of the ascending `points`. `pole` is that of a Cauchy weight.
pub(crate) fn integrate(
    f: Function,
    (a, b): (f64, f64),
    mut points: Vec<f64>,
    pole: Option<f64>,
    tolerance: Tolerance,
    integrator: ScalarCall,
) -> Report {
    let (limits, mut evaluations) = ([a.min(b), a.max(b)], 0);
    let mut f = |x| {
        evaluations += 1;
        f(x)
    };
    let bridge = pole.and_then(|pole| Bridge::over(pole, &mut f, limits));
    let mut attempt = |points: &[f64]| {
        let (laws, tallest, steps) = ([None; MOST_LAWS], (0.0, 0.0), [(0.0, 0.0); MOST_STEPS]);
        Floats { f: &mut f, limits, points, bridge, laws, tallest, steps }
            .run(tolerance, integrator)
    };
    let (mut best, mut spike) = attempt(&points);
    for _ in 0..MOST_SPIKES {
        let Some(x) = spike.filter(|_| points.try_reserve(1).is_ok()) else { break };
        points.insert(points.partition_point(|&point| point < x), x);
        let report;
        (report, spike) = attempt(&points);
        if report.error <= best.error || report.status == Status::Divergent {
            best = report;
        }
    }
    Report { evaluations, ..best }
}

/// A line across a Cauchy pole. A step in the integrand's last digit there would look like a jump,
/// which has no principal value.
#[derive(Clone, Copy)]
struct Bridge {
    pole: f64,
    reach: f64,
    ends: [f64; 2],
}

impl Bridge {
    /// The widest bridge, to a factor of [`STRIDE`], over which `f` is level.
    fn over(pole: f64, f: Function, [lower, upper]: [f64; 2]) -> Option<Self> {
        let room = (pole - lower).min(upper - pole) / 2.0;
        let centre = (room > gap_at(pole)).then(|| f(pole))?;
        let is_level = |end: &f64| (end - centre).abs() < LEVEL * centre.abs();
        let first = gap_at(pole).max(room.min(1.0) * LEVEL * LEVEL);
        let reaches = successors(Some(first), |reach| Some(STRIDE * reach));
        let bridges = reaches.take_while(|&reach| reach < room).map(|reach| Self {
            pole,
            reach,
            ends: [f(pole - reach), f(pole + reach)],
        });
        bridges.take_while(|bridge| bridge.ends.iter().all(is_level)).last()
    }

    fn at(self, x: f64) -> Option<f64> {
        let (t, [left, right]) = ((x - self.pole) / self.reach, self.ends);
        (t.abs() < 1.0).then(|| (left + right) / 2.0 + t * (right - left) / 2.0)
    }
}

/// How the integrand grows towards one side of an edge: as `scale * d^exponent` plus a constant,
/// at `d` gaps from it. The scale is zero if it does not.
#[derive(Clone, Copy)]
struct EdgeLaw {
    edge: f64,
    /// The signed distance to the nearest float on this side.
    gap: f64,
    scale: f64,
    exponent: f64,
    /// How wrong the law's integral over the gap may be.
    doubt: f64,
}

impl EdgeLaw {
    /// In gaps from the edge.
    const DISTANCES: [f64; 4] = [1.0, STRIDE, STRIDE * STRIDE, STRIDE * STRIDE * STRIDE];
    /// A logarithm fits an exponent nearer to zero than this, and hides no more than its fall.
    const GENTLE: f64 = -1.0 / 8.0;
    /// Rounding cannot tell a steeper exponent from -1.
    const STEEPEST: f64 = -1.0 + 1.0 / 65536.0;

    fn fit(edge: f64, gap: f64, f: [f64; 4]) -> Self {
        let falls = [f[0] - f[1], f[1] - f[2], f[2] - f[3]];
        let flat = Self { edge, gap, scale: 0.0, exponent: 0.0, doubt: 0.0 };
        if !f.iter().all(|f| f.is_finite()) || falls[0].abs() <= FAINT * f[0].abs() {
            return flat;
        }
        // The exponent from the nearer three samples, and from the farther.
        let [near, far] = [0, 1].map(|k| libm::log(falls[k + 1] / falls[k]) / libm::log(STRIDE));
        let converges = near > Self::STEEPEST && far > Self::STEEPEST;
        let diverges = near < Self::STEEPEST && (near - far).abs() < 1.0 + Self::STEEPEST;
        if !(near < 0.0 && far < 0.0 && (converges || diverges)) {
            let hidden = if near > Self::GENTLE { 1.0 } else { HIDDEN_IN_SPIKE };
            return Self { doubt: hidden * (falls[0] * gap).abs(), ..flat };
        }
        let scale = |exponent| falls[0] / (1.0 - libm::pow(STRIDE, exponent));
        // The integral over the gap, beyond that of the nearest sample.
        let excess = |exponent: f64| -scale(exponent) * exponent / (1.0 + exponent) * gap;
        let (exponent, doubt) = if converges {
            (near, STRIDE * (excess(near) - excess(far)).abs())
        } else {
            (near.min(-1.0), f64::INFINITY)
        };
        Self { edge, gap, scale: scale(exponent), exponent, doubt }
    }

    fn at(&self, x: f64) -> f64 {
        self.scale * libm::pow((x - self.edge) / self.gap, self.exponent)
    }
}

struct Floats<'a> {
    f: Function<'a>,
    limits: [f64; 2],
    points: &'a [f64],
    bridge: Option<Bridge>,
    laws: [Option<EdgeLaw>; MOST_LAWS],
    /// The largest `|f|` times the gap between floats that no law explains, and its point.
    tallest: (f64, f64),
    /// A jump may lie anywhere in its gap. These are the largest doubts from that in descending
    /// order, each with the float below its gap.
    steps: [(f64, f64); MOST_STEPS],
}

impl Floats<'_> {
    /// A report, and the spike that kept it from the tolerance if one did.
    fn run(&mut self, tolerance: Tolerance, integrator: ScalarCall) -> (Report, Option<f64>) {
        let share = Tolerance::new(SHARE * tolerance.absolute, SHARE * tolerance.relative);
        let points = self.points;
        let mut report = integrator(&mut |x| self.at(x), share, points);
        let (hidden, spike) = self.examine_tallest();
        let doubts = self.laws.iter().flatten().map(|law| (law.doubt, law.edge));
        let own_error = report.error;
        for (doubt, place) in doubts.chain(self.steps).chain([(hidden, self.tallest.1)]) {
            report.trouble = if doubt > report.error { Some(place) } else { report.trouble };
            report.error += doubt;
        }
        report.error += BIAS * report.value.abs() + NOISE * report.magnitude;

        let allowed = accept::allowed(&report.integral(), tolerance);
        report.status = match report.status {
            _ if (report.value as f32).is_infinite() => Status::NotFinite,
            Status::Success | Status::Roundoff => {
                accept::status(&report.integral(), tolerance, Status::Roundoff)
            }
            status => status,
        };
        let is_open =
            matches!(report.status, Status::Roundoff | Status::NotFinite | Status::Unresolved);
        (report, spike.filter(|_| is_open && (hidden > SHARE * allowed || own_error > allowed)))
    }

    fn at(&mut self, x: f64) -> f64 {
        if let Some(value) = self.bridge.and_then(|bridge| bridge.at(x)) {
            return value;
        }
        let (edges, [first, last]) = self.stretch(x);
        if first > last || x.abs() > f64::from(f32::MAX) {
            return f64::NAN;
        }
        let (edge, nearest) =
            if x - edges[0] <= edges[1] - x { (edges[0], first) } else { (edges[1], last) };
        let is_near = edge.is_finite() && (x - edge).abs() < REACH * (nearest - edge).abs();
        let law = is_near.then(|| self.law(edge, nearest - edge, last - first)).flatten();
        let growth = |x| law.filter(|law| law.scale != 0.0).map_or(0.0, |law| law.at(x));

        let mut rest = |float: f64| {
            let value = (self.f)(float);
            let weight = value.abs() * gap_at(float);
            let is_explained = law.is_some_and(|law| law.scale != 0.0 || float == nearest);
            if !is_explained && weight > self.tallest.0 && weight.is_finite() {
                self.tallest = (weight, float);
            }
            value - growth(float)
        };
        let [below, above] = floats_around(x).map(|float| float.max(first).min(last));
        let start = rest(below);
        if above == below {
            return start + growth(x);
        }
        let rise = rest(above) - start;
        self.note_step(rise.abs() * (above - below) / 2.0, below);
        start + rise * ((x - below) / (above - below)) + growth(x)
    }

    fn note_step(&mut self, doubt: f64, below: f64) {
        let rank = self.steps.partition_point(|step| step.0 >= doubt);
        if rank < MOST_STEPS && doubt.is_finite() && self.steps.iter().all(|step| step.1 != below) {
            self.steps[rank..].rotate_right(1);
            self.steps[rank] = (doubt, below);
        }
    }

    /// The edges on each side of `x`, and the first and last floats between them. Subnormal floats
    /// are left out, since they have few digits and may be flushed to zero.
    fn stretch(&self, x: f64) -> ([f64; 2], [f64; 2]) {
        let above = self.points.partition_point(|&point| point <= x);
        let lower = above.checked_sub(1).map_or(self.limits[0], |below| self.points[below]);
        let upper = *self.points.get(above).unwrap_or(&self.limits[1]);
        let next =
            |edge: f64| if edge == 0.0 { f32::MIN_POSITIVE } else { (edge as f32).next_up() };
        ([lower, upper], [next(lower).into(), (-next(-upper)).into()])
    }

    /// The law on one side of an edge, if there is room to fit one and to keep it.
    fn law(&mut self, edge: f64, gap: f64, room: f64) -> Option<EdgeLaw> {
        let is_free_or_it =
            |law: &Option<EdgeLaw>| law.is_none_or(|l| (l.edge, l.gap) == (edge, gap));
        let slot = self.laws.iter().position(is_free_or_it)?;
        if self.laws[slot].is_none() && EdgeLaw::DISTANCES[3] * gap.abs() < room {
            let samples = EdgeLaw::DISTANCES.map(|distance| (self.f)(edge + distance * gap));
            self.laws[slot] = Some(EdgeLaw::fit(edge, gap, samples));
        }
        self.laws[slot]
    }

    /// What may lie unseen between the floats at the tallest sample and, if that is the top of a
    /// spike, the float at which the singularity most likely lies.
    fn examine_tallest(&mut self) -> (f64, Option<f64>) {
        let (weight, x) = self.tallest;
        if weight == 0.0 {
            return (0.0, None);
        }
        let [first, last] = self.stretch(x).1;
        let point = |gaps: f64| (x + gaps * gap_at(x)).max(first).min(last);
        let [before, here, after] = [-STRIDE, 0.0, STRIDE].map(|gaps| (self.f)(point(gaps)).abs());
        let fall = here - before.max(after);
        if fall <= FAINT * here {
            return (0.0, None);
        }
        // At the singularity itself, a program gives infinity or a value that avoids it.
        let is_hole = |&x: &f64| !(before.min(after)..f64::INFINITY).contains(&(self.f)(x).abs());
        let hole = [point(-1.0), point(1.0)].into_iter().find(is_hole);
        (HIDDEN_IN_SPIKE * gap_at(x) * fall, hole.or(Some(x)))
    }
}

/// The floats on each side of `x`, or `x` twice if it is one.
fn floats_around(x: f64) -> [f64; 2] {
    let float = x as f32;
    let below = if f64::from(float) > x { float.next_down() } else { float };
    let above = if f64::from(float) < x { float.next_up() } else { float };
    [below.into(), above.into()]
}

/// The distance from a float to the next one farther from zero.
fn gap_at(x: f64) -> f64 {
    f64::from((x.abs() as f32).next_up()) - x.abs()
}
