//! Four-lane arithmetic, on the best instruction set that the processor has.
//!
//! A [`Kernel`] is written once, in safe code, against [`Lanes`]. No implementation fuses a
//! multiply with an add, so a kernel gives the same bits on every processor.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod exp;
mod matrix;
mod order;
mod portable;

use core::ops::{Add, Div, Mul, Sub};

pub(crate) use exp::exp2;
pub(crate) use matrix::multiply;
pub(crate) use order::{Steps, set_bits};
pub(crate) use portable::Portable;

/// Four doubles side by side.
pub(crate) trait Lanes:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    fn new(lanes: [f64; 4]) -> Self;
    fn splat(value: f64) -> Self;
    fn to_array(self) -> [f64; 4];
    fn abs(self) -> Self;
    /// The larger in each lane. Neither may be NaN.
    fn max(self, other: Self) -> Self;
    /// The smaller in each lane. Neither may be NaN.
    fn min(self, other: Self) -> Self;
    /// The larger in each lane, judged by the upper 32 bits as integers, so that NaN raises no trap.
    /// Neither may be negative, and the lower bits of the result mean nothing.
    fn max_bits(self, other: Self) -> Self;
    /// Bit `k` is set if lane `k` is the greater. Neither may be NaN.
    fn greater(self, other: Self) -> u64;
    fn reversed(self) -> Self;
    /// The eight values in turn, starting with the first of `self`.
    fn interleaved(self, other: Self) -> [Self; 2];
    /// Rounds towards zero, for values that fit an `i32`.
    fn truncated(self) -> Self;
    /// Shifts the lowest bits of each significand up into the exponent.
    fn low_bits_as_exponent(self) -> Self;

    /// The four values from `at` on.
    #[inline(always)]
    fn load(values: &[f64], at: usize) -> Self {
        let four = &values[at..at + 4];
        Self::new([four[0], four[1], four[2], four[3]])
    }

    /// The four values from `at` back.
    #[inline(always)]
    fn load_back(values: &[f64], at: usize) -> Self {
        Self::load(values, at - 3).reversed()
    }

    #[inline(always)]
    fn store_back(self, values: &mut [f64], at: usize) {
        self.reversed().store(values, at - 3);
    }

    #[inline(always)]
    fn store(self, values: &mut [f64], at: usize) {
        values[at..at + 4].copy_from_slice(&self.to_array());
    }

    #[inline(always)]
    fn sum(self) -> f64 {
        let [a, b, c, d] = self.to_array();
        (a + c) + (b + d)
    }

    #[inline(always)]
    fn largest(self) -> f64 {
        let [a, b, ..] = self.max(self.reversed()).to_array();
        if a > b { a } else { b }
    }

    #[inline(always)]
    fn smallest(self) -> f64 {
        let [a, b, ..] = self.min(self.reversed()).to_array();
        if a < b { a } else { b }
    }
}

/// The largest absolute value among at least four, to six digits. It is not finite if any is not.
#[inline(always)]
pub(crate) fn largest_size<V: Lanes>(values: &[f64]) -> f64 {
    let mut largest = V::load(values, values.len() - 4).abs();
    for block in 0..(values.len() - 1) / 4 {
        largest = largest.max_bits(V::load(values, 4 * block).abs());
    }
    let [a, b, ..] = largest.max_bits(largest.reversed()).to_array();
    f64::from_bits(a.to_bits().max(b.to_bits()) >> 32 << 32)
}

/// A computation that can run on any [`Lanes`].
pub(crate) trait Kernel {
    type Output;

    /// Mark this and all it calls `#[inline(always)]`: only inlined code is compiled for the
    /// chosen instruction set.
    fn run<V: Lanes>(self) -> Self::Output;
}

/// Runs a kernel on the best instruction set at hand.
#[inline]
pub(crate) fn run<K: Kernel>(kernel: K) -> K::Output {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = avx2::Detected::new() {
        return avx2.run(kernel);
    }
    run_portable(kernel)
}

/// Runs a kernel without vector instructions of its own; tests compare the others with this.
#[inline(never)]
pub(crate) fn run_portable<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Portable>()
}
