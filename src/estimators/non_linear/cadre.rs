//! De Boor's CADRE, 1971: a Romberg table, `T[l][i] = T[l][i-1] + (T[l][i-1] - T[l-1][i-1]) /
//! (ρᵢ - 1)`, whose last correction is the error. The ratio `R₀` of successive differences of the
//! trapezoidal sums says which `ρᵢ` to use:
//!
//! - `R₀ = 4 ± 0.15`: smooth, and `ρᵢ = 4ⁱ`.
//! - `|R₀| = 2 ± 0.01`: a jump. Nothing is extrapolated, and `ε = |T[l][0] - T[l-1][0]|`.
//! - `1 < R₀ < 4`, steady within 10%: `x^α g(x)` at an end, and `R₀ = 2^(α+1)`. The factors
//!   `R₀, 2 R₀, 4 R₀, ...` are interleaved with the powers of four.

use crate::estimators::arithmetic::{largest, ratio, round_off};
use crate::estimators::samples::{fill, keeps_a_grid};
use crate::estimators::{Estimate, Estimator, Integrand, Panel};
use crate::rules::interpolatory::{Span, equispaced};

/// Row `l` has `2^l` steps. Row 3 is the first with two ratios to compare.
const FIRST_ROW: usize = 3;
const LAST_ROW: usize = 6;
/// An integrand of no known kind gets one more row before the panel is bisected.
const LAST_DOUBTFUL_ROW: usize = 4;
/// De Boor's margins on `R₀`.
const SMOOTH_MARGIN: f64 = 0.15;
const JUMP_MARGIN: f64 = 0.01;
const STEADY_MARGIN: f64 = 0.1;
/// Below this `R₀`, the division by `R₀ - 1` would magnify every flaw over a hundredfold.
const SLOWEST_SINGULAR: f64 = 1.01;
/// A column is extrapolated only if its differences shrink by this share of `ρᵢ`, or more.
const CAUTION: f64 = 0.9;

/// One column of the table, in which the rows from `first` to `last` are filled.
struct Column {
    entries: [f64; LAST_ROW + 1],
    first: usize,
    last: usize,
    noise: f64,
}

pub struct Cadre;

impl Estimator for Cadre {
    keeps_a_grid!((1 << LAST_ROW) + 1);

    fn apply(&self, f: &mut Integrand, panel: &Panel, samples: &mut [f64]) -> Estimate {
        let l = FIRST_ROW + panel.level;
        let t = Column::trapezoidal(f, panel.span, l, samples);
        let (r0, before) = (t.ratio(l), t.ratio(l - 1));
        let plain = Estimate::new(t.entries[l], t.step(l).abs());

        if largest(&[t.step(l), t.step(l - 1)]) <= t.noise {
            plain
        } else if (r0 - 4.0).abs() <= SMOOTH_MARGIN {
            t.extrapolate(plain, factors(f64::INFINITY), panel.tolerance).raising_if(l < LAST_ROW)
        } else if (r0.abs() - 2.0).abs() <= JUMP_MARGIN {
            plain
        } else if is_singular(r0)
            && is_singular(before)
            && (r0 - before).abs() <= STEADY_MARGIN * r0
        {
            t.singular(panel.tolerance).raising_if(l < LAST_ROW)
        } else {
            let error = largest(&[t.step(l), t.step(l - 1)]);
            Estimate { error, ..plain }.raising_if(l < LAST_DOUBTFUL_ROW)
        }
    }
}

fn is_singular(r0: f64) -> bool {
    (SLOWEST_SINGULAR..4.0).contains(&r0)
}

/// The powers of four, merged in rising order with `singular` and its doublings.
fn factors(mut singular: f64) -> impl Iterator<Item = f64> {
    let mut smooth = 4.0;
    core::iter::repeat_with(move || {
        let (series, growth) =
            if singular < smooth { (&mut singular, 2.0) } else { (&mut smooth, 4.0) };
        core::mem::replace(series, *series * growth)
    })
}

impl Column {
    fn trapezoidal(f: &mut Integrand, span: Span, last: usize, samples: &mut [f64]) -> Self {
        let stride = |row: usize| 1 << (LAST_ROW - row);
        fill(f, span, equispaced((1 << last) + 1), samples.iter_mut().step_by(stride(last)));
        let row = |row: usize| samples.iter().step_by(stride(row));
        let ends = 0.5 * (samples[0] + samples[samples.len() - 1]);

        let mut entries = [0.0; LAST_ROW + 1];
        for (l, entry) in entries.iter_mut().enumerate().take(last + 1) {
            *entry = span.width() * ((row(l).sum::<f64>() - ends) / f64::from(1 << l));
        }
        let noise = round_off(span.width() * row(last).fold(0.0, |most, y| y.abs().max(most)));
        Self { entries, first: 0, last, noise }
    }

    fn step(&self, row: usize) -> f64 {
        self.entries[row] - self.entries[row - 1]
    }

    /// `Rᵢ` at a row.
    fn ratio(&self, row: usize) -> f64 {
        let (earlier, later) = (self.step(row - 1), self.step(row));
        ratio(earlier, later) * earlier.signum() * later.signum()
    }

    /// Whether the differences shrink as fast as a factor supposes.
    fn bears_out(&self, factor: f64) -> bool {
        let later = self.step(self.last).abs();
        later <= self.noise || later <= self.step(self.last - 1).abs() / (CAUTION * factor)
    }

    /// Becomes the next column, and returns its last entry with the correction that made it.
    fn advance(&mut self, factor: impl Fn(&Self, usize) -> f64, rows_lost: usize) -> Estimate {
        let before = self.entries[self.last];
        self.first += rows_lost;
        for row in (self.first..=self.last).rev() {
            self.entries[row] += self.step(row) / (factor(self, row) - 1.0);
        }
        Estimate::new(self.entries[self.last], (self.entries[self.last] - before).abs())
    }

    /// Goes from column to column until one meets the tolerance or cannot be trusted.
    fn extrapolate(
        mut self,
        mut best: Estimate,
        factors: impl Iterator<Item = f64>,
        tolerance: f64,
    ) -> Estimate {
        for factor in factors {
            if self.last - self.first < 2 || !self.bears_out(factor) {
                break;
            }
            best = self.advance(|_, _| factor, 1);
            if best.error <= tolerance {
                break;
            }
        }
        best
    }

    /// Removes the leading singular term first. Each row uses its own `R₀`: with one for all,
    /// the last two entries would agree by construction, and the next error would be zero.
    fn singular(mut self, tolerance: f64) -> Estimate {
        let r0 = self.ratio(self.last);
        let usable = (2..=self.last).rev().take_while(|&row| is_singular(self.ratio(row))).count();
        let aitken = self.advance(Self::ratio, self.last + 1 - usable);
        if aitken.error <= tolerance {
            return aitken;
        }
        self.extrapolate(aitken, factors(2.0 * r0), tolerance)
    }
}
