//! Where a sequence rises and falls, as bits.

use super::{Kernel, Lanes, run};

/// The places of the bits that are set, from the lowest up.
pub(crate) fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> + Clone {
    core::iter::from_fn(move || {
        let place = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        place
    })
}

/// Bit `k` tells of the step from value `k` to the next, of at most 64 steps in whole fours.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Steps {
    pub(crate) rises: u64,
    pub(crate) falls: u64,
}

impl Steps {
    pub(crate) fn of(values: &[f64]) -> Self {
        run(Stepping::<false>(values))
    }

    /// Those of the absolute values.
    pub(crate) fn of_sizes(values: &[f64]) -> Self {
        run(Stepping::<true>(values))
    }

    /// How often the values change between rising and falling.
    pub(crate) fn turns(self) -> usize {
        // The carry of an addition runs through level steps, to the next that is not.
        let level = !(self.rises | self.falls);
        let after = |steps: u64| (steps << 1).wrapping_add(level);
        (after(self.rises) & self.falls | after(self.falls) & self.rises).count_ones() as usize
    }
}

struct Stepping<'a, const BY_SIZE: bool>(&'a [f64]);

impl<const BY_SIZE: bool> Kernel for Stepping<'_, BY_SIZE> {
    type Output = Steps;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Steps {
        let (mut rises, mut falls) = (0, 0);
        for (&from, &to) in self.0.as_chunks().0.iter().zip(self.0[1..].as_chunks().0).rev() {
            let (from, to) = (V::new(from), V::new(to));
            let (from, to) = if BY_SIZE { (from.abs(), to.abs()) } else { (from, to) };
            (rises, falls) = (rises << 4 | to.greater(from), falls << 4 | from.greater(to));
        }
        Steps { rises, falls }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::run_portable;

    #[test]
    fn level_steps_neither_make_nor_hide_a_turn() {
        let values = [0.0, 1.0, 1.0, 1.0, -2.0, -2.0, -3.0, 4.0, 4.0];
        let steps = Steps::of(&values);
        assert_eq!(steps, Steps { rises: 0b0100_0001, falls: 0b0010_1000 });
        assert_eq!(steps, run_portable(Stepping::<false>(&values)));
        assert_eq!(steps.turns(), 2);
        assert_eq!(Steps::of_sizes(&values), Steps { rises: 0b0110_1001, falls: 0 });
    }
}
