//! An axis of a plot: where a number goes, and which numbers are labelled.

/// A span over this many times the size of its interesting part is drawn by its logarithm.
const WIDEST_LINEAR: f64 = 1e3;
/// The fewest steps between labels that a linear axis is divided into, before rounding the step up.
const STEPS: f64 = 6.0;

pub struct Axis {
    ends: [f64; 2],
    /// If present, the axis is linear within this of zero and logarithmic beyond.
    unit: Option<f64>,
}

impl Axis {
    /// `typical` is the size of what must not shrink to nothing. Equal ends are moved apart.
    pub fn new([lower, upper]: [f64; 2], typical: f64) -> Self {
        let room = if lower < upper { 0.0 } else { (lower.abs() / 2.0).max(f64::MIN_POSITIVE) };
        let is_wide = typical.is_normal() && upper - lower > WIDEST_LINEAR * typical;
        let ends = [lower - room, upper + room].map(|end| end.clamp(f64::MIN, f64::MAX));
        Self { ends, unit: is_wide.then_some(typical) }
    }

    pub fn is_logarithmic(&self) -> bool {
        self.unit.is_some()
    }

    /// From 0 at the lower end to 1 at the upper.
    pub fn fraction(&self, x: f64) -> f64 {
        let [lower, upper, x] = [self.ends[0], self.ends[1], x].map(|x| match self.unit {
            Some(unit) => x.signum() * ((x.abs() + unit).ln() - unit.ln()),
            // The difference of the ends themselves could overflow.
            None => x / 2.0,
        });
        (x - lower) / (upper - lower)
    }

    /// Round numbers, and their labels.
    pub fn ticks(&self) -> Vec<(f64, String)> {
        let ticks = self.unit.map_or_else(|| self.multiples(), |unit| self.powers(unit));
        let inside = ticks.into_iter().filter(|x| (self.ends[0]..=self.ends[1]).contains(x));
        inside.map(|x| (x, label(x))).collect()
    }

    /// Multiples of 1, 2 or 5 times a power of ten.
    fn multiples(&self) -> Vec<f64> {
        let least = self.ends[1] / STEPS - self.ends[0] / STEPS;
        let exponent = least.log10().floor() as i32;
        let digit = [1, 2, 5].into_iter().find(|&digit| decimal(digit, exponent) >= least);
        let digit = digit.unwrap_or(10);
        let first = (self.ends[0] / decimal(digit, exponent)).floor() as i64;
        let counts = first..=first.saturating_add(STEPS as i64 + 1);
        counts.map(|count| decimal(count.saturating_mul(digit), exponent)).collect()
    }

    /// Zero, and evenly spaced powers of ten on either side.
    fn powers(&self, unit: f64) -> Vec<f64> {
        let decades = |x: f64| (x.abs().max(unit)).log10() - unit.log10();
        let stride =
            ((decades(self.ends[0]) + decades(self.ends[1])) / STEPS).ceil().max(1.0) as i32;
        let exponents = (1..=STEPS as i32).map(|step| unit.log10().round() as i32 + step * stride);
        let powers = exponents.flat_map(|exponent| [-1, 1].map(|sign| decimal(sign, exponent)));
        powers.chain([0.0]).collect()
    }
}

/// The double nearest to a decimal number, which prints as that number.
fn decimal(digits: i64, exponent: i32) -> f64 {
    format!("{digits}e{exponent}").parse().unwrap_or(f64::NAN)
}

fn label(x: f64) -> String {
    if x == 0.0 || (1e-3..1e5).contains(&x.abs()) { x.to_string() } else { format!("{x:e}") }
}
