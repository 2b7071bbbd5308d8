//! The polynomial behind one of the scalar call's panels, and its integral against a wave.
//!
//! The panel's variable may be logarithmic, while the wave's moments are known only for `x`. So
//! the polynomial is expanded again over short spans, which costs no samples.

use super::envelope::Envelope;
use super::patch::{interpolate, tail};
use super::saturating::{plus, product, quotient, sum};
use super::wave::Sinusoid;
use crate::reliable::interpolant::Interpolant;
use crate::reliable::model::float::{capped_ratio, largest, power_of_two};
use crate::reliable::model::frame::Frame;
use crate::reliable::model::integral::Integral;
use crate::reliable::model::interval::Interval;
use crate::reliable::model::piece::Map;
use crate::reliable::model::sampler::Sampler;
use crate::rules::chebyshev::{self, Level, Samples};
use crate::rules::moments::TERMS;
use crate::rules::trigonometry::cos;
use crate::simd::Steps;
use core::array::from_fn;
use core::f64::consts::PI;

/// A panel follows `f` if its error is below this fraction of its integral of `|f|`,
const RESOLVED: f64 = power_of_two(-20);
/// or if its samples turn no more often than this.
const FEW_TURNS: usize = 2;
/// The two ends of a panel and one hidden step, as a multiple of its error's height.
const JUMPS: f64 = 6.0;
/// A span is halved at most this often. Sixteen parts of degree 24 match any panel of degree 64.
const HALVINGS: u32 = 5;

/// A panel's interpolant, as a function of the offset from `origin`.
pub(super) struct Polynomial {
    origin: f64,
    ends: [f64; 2],
    /// The panel's frame, in offsets.
    frame: Frame,
    level: Level,
    series: Samples,
    /// The rounding error in a value of the series.
    noise: f64,
    /// False if `f` may oscillate between the samples.
    pub(super) follows_integrand: bool,
}

impl Polynomial {
    /// Samples the interval's panel again. `None` if it has none, or nothing to integrate.
    pub(super) fn new(interval: &Interval, sampler: &mut Sampler) -> Option<Self> {
        let has_substance = interval.integral.magnitude > 0.0
            && interval.frame().end_stretches().iter().all(|&stretch| stretch >= f64::MIN_POSITIVE);
        let Interpolant { frame, level, samples } =
            Interpolant::of(has_substance.then_some(interval)?, sampler)?;
        let origin = if frame.is_linear() { interval.lower() } else { frame.map.anchor };
        let frame =
            Frame::between(frame.ends.map(|x| x - origin), Map { anchor: 0.0, ..frame.map });

        let used = &samples[..=level.degree()];
        let (turns, (_, size)) = (Steps::of(used).turns(), largest(used));
        Some(Self {
            origin,
            ends: [interval.lower(), interval.upper()],
            frame,
            level,
            series: chebyshev::coefficients(level, &samples),
            // A logarithmic variable magnifies its own rounding.
            noise: f64::EPSILON * size * (2.0 + frame.factor / 4.0),
            follows_integrand: interval.integral.error <= RESOLVED * interval.integral.magnitude
                || turns <= FEW_TURNS,
        })
    }

    /// The integral against the wave, given that of `|f - polynomial|` over the envelope, and
    /// whether the wave may be trusted to cancel it.
    pub(super) fn integrate(
        &self,
        wave: Sinusoid,
        envelope: Envelope,
        misfit: f64,
        cancels: bool,
    ) -> Integral {
        let misfit = quotient(misfit, 2.0 * self.frame.factor);
        let (total, highest_jump) = Default::default();
        let mut sweep =
            Sweep { wave, envelope, polynomial: self, misfit, cancels, total, highest_jump };
        let [mut from, upper] = self.ends;
        while from < upper {
            let to = self.end_of_span(from).min(upper);
            sweep.add([from, to], HALVINGS);
            from = to;
        }
        plus(sweep.total, Integral::new(0.0, product(sweep.highest_jump, JUMPS)))
    }

    fn coordinate(&self, offset: f64) -> f64 {
        self.frame.coordinate(offset).clamp(-1.0, 1.0)
    }

    fn at(&self, offset: f64) -> f64 {
        chebyshev::evaluate(&self.series[..=self.level.degree()], self.coordinate(offset))
    }

    /// How far from `x` the panel's variable stays nearly linear: an octave of a curved one.
    fn end_of_span(&self, x: f64) -> f64 {
        if self.frame.is_linear() {
            return f64::INFINITY;
        }
        let offset = x - self.origin;
        sum(x, self.frame.stretch_at(offset) / if offset < 0.0 { 2.0 } else { 1.0 })
            .max(x.next_up())
    }
}

/// Integrates a panel span by span, each as a polynomial in `x` itself.
struct Sweep<'a> {
    wave: Sinusoid,
    envelope: Envelope,
    polynomial: &'a Polynomial,
    /// The mean distance of the series from the integrand.
    misfit: f64,
    cancels: bool,
    total: Integral,
    /// The most that a jump as high as the error would add to the integral.
    highest_jump: f64,
}

impl Sweep<'_> {
    fn add(&mut self, ends: [f64; 2], halvings: u32) {
        let polynomial = self.polynomial;
        let [first, last] = ends.map(|x| x - polynomial.origin);
        let (half, highest) = ((ends[1] - ends[0]) / 2.0, self.envelope.highest(ends));
        let gain = |offset: f64| half / polynomial.frame.stretch_at(offset);
        let series = interpolate(from_fn(|j| {
            let inset = half * (1.0 + cos(PI * j as f64 / (TERMS - 1) as f64));
            let (offset, x) = (sum(first, inset).min(last), sum(ends[0], inset).min(ends[1]));
            polynomial.at(offset) * gain(offset) * (self.envelope.at(x) / highest)
        }));
        let gain = gain(first).max(gain(last));
        let (noise, misfit) = (gain * polynomial.noise, product(self.misfit, gain));
        let (lost, middle) = ((tail(&series) - 2.0 * noise).max(0.0), ends[0] + half);
        if lost > misfit / 4.0 && halvings > 0 && ends[0] < middle && middle < ends[1] {
            self.add([ends[0], middle], halvings - 1);
            return self.add([middle, ends[1]], halvings - 1);
        }

        // By parts, an error that cancels leaves only its variation over the angle.
        let angle = self.wave.half_angle(ends);
        let [from, to] = [first, last].map(|offset| libm::acos(polynomial.coordinate(offset)));
        let swings = polynomial.level.degree() as f64 * (from - to).abs() / PI;
        let variation = 1.0 + 2.0 * swings * capped_ratio(swings * swings, angle).min(1.0);
        let value = self.wave.integrate(&series, ends);
        let unknown = if value.is_some() { 0.0 } else { series.iter().map(|c| c.abs()).sum() };
        let (cancelling, lasting) = if self.cancels { (misfit, 0.0) } else { (0.0, misfit) };
        let height = sum(cancelling, noise + lost + JUMPS * unknown);
        let error = product(height, capped_ratio(variation, angle).min(2.0));
        let jump = product(height, capped_ratio(1.0, angle).min(2.0 / JUMPS));

        self.highest_jump = self.highest_jump.max(product(jump, highest));
        self.total = plus(
            self.total,
            Integral::new(
                product(value.unwrap_or(0.0), highest),
                product(sum(error, product(lasting, 2.0)), highest),
            ),
        );
    }
}
