//! Gauss-Kronrod pairs and their extensions.
//!
//! Sums run in the classic order, with no fused multiply-add: that is what makes the drop-ins'
//! values equal the originals' to the last bit.

mod error;
mod nested;
mod tables;

pub(crate) use error::{noise, quadpack_error};
pub(crate) use nested::apply_nested;

use super::real::Real;
use core::array::from_fn;
use core::hint::black_box;
use error::likely_round_off;

/// What a rule says about one interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Estimate<T> {
    pub value: T,
    pub error: T,
    /// The integral of |f|.
    pub magnitude: T,
    /// The integral of |f - mean of f|.
    pub spread: T,
}

/// A Gauss rule and its Kronrod extension on [-1, 1]. Both are symmetric, so half is stored.
#[derive(Clone, Copy)]
pub(crate) struct Pair<'a> {
    /// The positive nodes, descending, and then zero. Gauss's are those at odd indices.
    pub nodes: &'a [f64],
    /// The Kronrod weight of each node.
    pub kronrod: &'a [f64],
    /// The Gauss weight of `nodes[2 * i + 1]`.
    pub gauss: &'a [f64],
}

/// The order in which nodes are visited, which decides the last bits of a sum.
#[derive(Clone, Copy)]
pub(crate) enum Order {
    /// Gauss's nodes, then Kronrod's.
    GaussFirst,
    /// From the ends to the centre.
    Inwards,
}

impl Order {
    const fn of(inwards: bool) -> Self {
        if inwards { Self::Inwards } else { Self::GaussFirst }
    }
}

/// Values of an integrand on `L` intervals side by side, so that their sums share vector lanes.
pub(crate) struct Samples<'a, T, const L: usize> {
    pub centre: [T; L],
    /// The values left of the centre, one for each positive node.
    pub left: &'a mut [[T; L]],
    pub right: &'a mut [[T; L]],
}

/// `for i in 0..count`, written out as far as the largest built-in pair needs. The compiler would
/// leave the loops of the larger pairs rolled.
macro_rules! unrolled {
    ($i:ident in $count:expr => $body:expr) => {
        unrolled!($i, $count, $body; 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23
            24 25 26 27 28 29; 30)
    };
    ($i:ident, $count:expr, $body:expr; $($step:literal)*; $rest:literal) => {{
        let count: usize = $count;
        $(if $step < count {
            let $i: usize = $step;
            $body
        })*
        for $i in $rest..count {
            $body
        }
    }};
}

impl Pair<'_> {
    /// Visits the index of each positive node.
    #[inline(always)]
    fn visit(&self, order: Order, mut visit: impl FnMut(usize)) {
        let positive = self.nodes.len() - 1;
        if let Order::Inwards = order {
            return unrolled!(i in positive => visit(i));
        }
        unrolled!(i in positive / 2 => visit(2 * i + 1));
        unrolled!(i in positive.div_ceil(2) => visit(2 * i));
    }

    /// Applies the pair to one range.
    #[inline(always)]
    pub fn apply<T: Real>(
        &self,
        f: &mut impl FnMut(T) -> T,
        (a, b): (T, T),
        order: Order,
        samples: &mut Samples<T, 1>,
    ) -> Estimate<T> {
        let (centre, radius) = (T::HALF * (a + b), T::HALF * (b - a));
        samples.centre = [f(centre)];
        let mut sums = self.begin(samples.centre);
        self.visit(
            order,
            #[inline(always)]
            |i| {
                let offset = radius * T::of(self.nodes[i]);
                let (left, right) = ([f(centre - offset)], [f(centre + offset)]);
                (samples.left[i], samples.right[i]) = (left, right);
                self.add(&mut sums, i, left, right);
                // Sums made here cost nothing beside the calls. The compiler would put them off.
                black_box(&mut sums);
            },
        );
        self.finish(sums, samples).estimate(0, (a, b), likely_round_off)
    }

    /// Samples one range into every lane.
    #[inline(always)]
    fn sample_one<T: Real, const L: usize>(
        &self,
        f: &mut impl FnMut(T) -> T,
        (a, b): (T, T),
        order: Order,
        samples: &mut Samples<T, L>,
    ) {
        let (centre, radius) = (T::HALF * (a + b), T::HALF * (b - a));
        samples.centre = [f(centre); L];
        self.visit(
            order,
            #[inline(always)]
            |i| {
                let offset = radius * T::of(self.nodes[i]);
                samples.left[i] = [f(centre - offset); L];
                samples.right[i] = [f(centre + offset); L];
            },
        );
    }

    /// Samples a range into each lane.
    #[inline(always)]
    fn sample_each<T: Real, const L: usize>(
        &self,
        f: &mut impl FnMut(T) -> T,
        ranges: [(T, T); L],
        order: Order,
        samples: &mut Samples<T, L>,
    ) {
        // Every call spills the registers, so the abscissae wait where their values will go.
        let Samples { centre, left, right } = samples;
        *centre = ranges.map(|(a, b)| T::HALF * (a + b));
        unrolled!(i in self.nodes.len() - 1 => {
            let offset = ranges.map(|(a, b)| T::HALF * (b - a) * T::of(self.nodes[i]));
            left[i] = from_fn(|lane| centre[lane] - offset[lane]);
            right[i] = from_fn(|lane| centre[lane] + offset[lane]);
        });
        for lane in 0..L {
            centre[lane] = f(centre[lane]);
            self.visit(
                order,
                #[inline(always)]
                |i| {
                    left[i][lane] = f(left[i][lane]);
                    right[i][lane] = f(right[i][lane]);
                },
            );
        }
    }

    #[inline(always)]
    fn sum<T: Real, const L: usize>(&self, samples: &Samples<T, L>, order: Order) -> Sums<T, L> {
        let mut sums = self.begin(samples.centre);
        self.visit(
            order,
            #[inline(always)]
            |i| self.add(&mut sums, i, samples.left[i], samples.right[i]),
        );
        self.finish(sums, samples)
    }

    /// The centre's terms.
    #[inline(always)]
    fn begin<T: Real, const L: usize>(&self, centre: [T; L]) -> Sums<T, L> {
        let middle = self.nodes.len() - 1;
        let kronrod = centre.map(|y| y * T::of(self.kronrod[middle]));
        let mut gauss = [T::ZERO; L];
        if middle % 2 == 1 {
            gauss = centre.map(|y| y * T::of(self.gauss[middle / 2]));
        }
        Sums { kronrod, gauss, magnitude: kronrod.map(T::abs), spread: [T::ZERO; L] }
    }

    /// Adds the terms of node `i` and its mirror image.
    #[inline(always)]
    fn add<T: Real, const L: usize>(
        &self,
        sums: &mut Sums<T, L>,
        i: usize,
        left: [T; L],
        right: [T; L],
    ) {
        let weight = T::of(self.kronrod[i]);
        for lane in 0..L {
            let (left, right) = (left[lane], right[lane]);
            sums.kronrod[lane] += weight * (left + right);
            sums.magnitude[lane] += weight * (left.abs() + right.abs());
            if i % 2 == 1 {
                sums.gauss[lane] += T::of(self.gauss[i / 2]) * (left + right);
            }
        }
    }

    /// Adds the spread, which needs the mean.
    #[inline(always)]
    fn finish<T: Real, const L: usize>(
        &self,
        sums: Sums<T, L>,
        samples: &Samples<T, L>,
    ) -> Sums<T, L> {
        let Samples { centre, left, right } = samples;
        let middle = self.nodes.len() - 1;
        let middle_weight = T::of(self.kronrod[middle]);
        let mean = sums.kronrod.map(|sum| sum * T::HALF);
        let mut spread: [T; L] = from_fn(|lane| middle_weight * (centre[lane] - mean[lane]).abs());
        unrolled!(i in middle => {
            for lane in 0..L {
                let distance = |y: T| (y - mean[lane]).abs();
                let both = distance(left[i][lane]) + distance(right[i][lane]);
                spread[lane] += T::of(self.kronrod[i]) * both;
            }
        });

        Sums { spread, ..sums }
    }
}

/// A pair's sums on `L` intervals, each as if it were [-1, 1].
struct Sums<T, const L: usize> {
    kronrod: [T; L],
    gauss: [T; L],
    magnitude: [T; L],
    spread: [T; L],
}

impl<T: Real, const L: usize> Sums<T, L> {
    #[inline(always)]
    fn estimate(&self, lane: usize, (a, b): (T, T), error_from: fn(T, T, T) -> T) -> Estimate<T> {
        let (radius, kronrod) = (T::HALF * (b - a), self.kronrod[lane]);
        let magnitude = self.magnitude[lane] * radius.abs();
        let spread = self.spread[lane] * radius.abs();
        let error = error_from((kronrod - self.gauss[lane]) * radius, magnitude, spread);
        Estimate { value: kronrod * radius, error, magnitude, spread }
    }
}

/// The pair with `N` Gauss points and `2 N + 1` in all. `N` is 7, 10, 15, 20, 25 or 30.
pub(crate) struct GaussKronrod<const N: usize>;

impl<const N: usize> GaussKronrod<N> {
    pub const PAIR: Pair<'static> = {
        use tables::*;
        let (nodes, kronrod, gauss): (&[f64], &[f64], &[f64]) = match N {
            7 => (&NODES_15, &KRONROD_15, &GAUSS_7),
            10 => (&NODES_21, &KRONROD_21, &GAUSS_10),
            15 => (&NODES_31, &KRONROD_31, &GAUSS_15),
            20 => (&NODES_41, &KRONROD_41, &GAUSS_20),
            25 => (&NODES_51, &KRONROD_51, &GAUSS_25),
            30 => (&NODES_61, &KRONROD_61, &GAUSS_30),
            _ => panic!("no such pair"),
        };
        Pair { nodes, kronrod, gauss }
    };

    /// Applies the pair to [a, b].
    #[inline]
    pub fn estimate<T: Real>(f: &mut impl FnMut(T) -> T, a: T, b: T) -> Estimate<T> {
        Self::whole::<T, false>(f, a, b)
    }

    /// The same, in either order.
    #[inline(always)]
    pub fn whole<T: Real, const INWARDS: bool>(
        f: &mut impl FnMut(T) -> T,
        a: T,
        b: T,
    ) -> Estimate<T> {
        /// Up to this size it is quicker to fill both lanes alike than to sum one: left with one,
        /// the compiler spends more on shuffling the samples than it saves.
        const MOST_DOUBLED: usize = 15;
        let order = Order::of(INWARDS);
        if N > MOST_DOUBLED {
            let (left, right) = (&mut [[T::ZERO]; N], &mut [[T::ZERO]; N]);
            let samples = &mut Samples { centre: [T::ZERO], left, right };
            return Self::PAIR.apply(f, (a, b), order, samples);
        }
        let (left, right) = (&mut [[T::ZERO; 2]; N], &mut [[T::ZERO; 2]; N]);
        let mut samples = Samples { centre: [T::ZERO; 2], left, right };
        Self::PAIR.sample_one(f, (a, b), order, &mut samples);
        let [first, second] = samples.centre;
        Self::sum_parts::<T, INWARDS>((first, second), left, right).estimate(
            0,
            (a, b),
            likely_round_off,
        )
    }

    /// Applies the pair on each side of `middle`. Both are sampled before either is summed.
    #[inline(always)]
    pub fn parts<T: Real, const INWARDS: bool>(
        f: &mut impl FnMut(T) -> T,
        [a, middle, b]: [T; 3],
    ) -> [Estimate<T>; 2] {
        let (left, right) = (&mut [[T::ZERO; 2]; N], &mut [[T::ZERO; 2]; N]);
        let mut samples = Samples { centre: [T::ZERO; 2], left, right };
        Self::PAIR.sample_each(f, [(a, middle), (middle, b)], Order::of(INWARDS), &mut samples);
        let [first, second] = samples.centre;
        let sums = Self::sum_parts::<T, INWARDS>((first, second), left, right);
        [
            sums.estimate(0, (a, middle), quadpack_error),
            sums.estimate(1, (middle, b), quadpack_error),
        ]
    }

    /// Out of line, where the compiler sees two plain lanes going in and coming out. The centres
    /// come in registers: read as one vector just after being stored, they would stall every sum.
    #[inline(never)]
    fn sum_parts<T: Real, const INWARDS: bool>(
        centre: (T, T),
        left: &mut [[T; 2]; N],
        right: &mut [[T; 2]; N],
    ) -> Sums<T, 2> {
        Self::PAIR.sum(&Samples { centre: centre.into(), left, right }, Order::of(INWARDS))
    }
}

/// The 15-point pair as the weighted Fortran routines have it, to 16 digits.
pub(crate) fn short_estimate<T: Real>(mut f: impl FnMut(T) -> T, a: T, b: T) -> Estimate<T> {
    use tables::{SHORT_GAUSS_7, SHORT_KRONROD_15, SHORT_NODES_15};
    let pair = Pair { nodes: &SHORT_NODES_15, kronrod: &SHORT_KRONROD_15, gauss: &SHORT_GAUSS_7 };
    let (left, right) = (&mut [[T::ZERO]; 7], &mut [[T::ZERO]; 7]);
    let samples = &mut Samples { centre: [T::ZERO], left, right };
    pair.apply(&mut f, (a, b), Order::GaussFirst, samples)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_exact_to_its_degree<const N: usize>() {
        for power in 0..=3 * N as i32 + 1 {
            let estimate = GaussKronrod::<N>::estimate(&mut |x: f64| x.powi(power), 0.0, 1.0);
            let exact = 1.0 / f64::from(power + 1);
            assert!((estimate.value - exact).abs() < 4e-16, "{N} points, degree {power}");
            if power < 2 * N as i32 {
                assert!(estimate.error < 2e-14 * exact, "{N} points, degree {power}");
            }
        }
    }

    #[test]
    fn pairs_are_exact_to_their_degree() {
        is_exact_to_its_degree::<7>();
        is_exact_to_its_degree::<10>();
        is_exact_to_its_degree::<15>();
        is_exact_to_its_degree::<20>();
        is_exact_to_its_degree::<25>();
        is_exact_to_its_degree::<30>();
    }
}
