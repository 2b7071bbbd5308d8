//! Remembers the values of a vector-valued integrand, and serves one component at a time.

use crate::Status;
use crate::reliable::model::sampler::Integrand;
use alloc::vec::Vec;
use core::ops::ControlFlow;

/// The most doubles remembered, 64 MB. Past that, or when memory runs out, points are evaluated
/// again as needed.
const MOST_DOUBLES: usize = 1 << 23;
/// The index starts with room for the samples of most integrals.
const FIRST_SLOTS: usize = 512;

pub(super) struct Memo<'f> {
    f: &'f mut dyn FnMut(f64, &mut [f64]),
    /// Rows of `x` and its values. The first row is scratch space.
    rows: Vec<f64>,
    row_length: usize,
    /// An open-addressed index of where each row starts, with zero for none. At most half full.
    slots: Vec<u32>,
    remembered: usize,
    is_full: bool,
    component: usize,
    evaluations: usize,
    budget: usize,
}

impl<'f> Memo<'f> {
    pub(super) fn new(
        f: &'f mut dyn FnMut(f64, &mut [f64]),
        components: usize,
        budget: usize,
    ) -> Result<Self, Status> {
        let row_length = components + 1;
        let (rows, slots) =
            zeroed(row_length).zip(zeroed(FIRST_SLOTS)).ok_or(Status::OutOfMemory)?;
        Ok(Self {
            f,
            rows,
            row_length,
            slots,
            remembered: 0,
            is_full: false,
            component: 0,
            evaluations: 0,
            budget,
        })
    }

    pub(super) fn select(&mut self, component: usize) {
        self.component = component;
    }

    pub(super) fn evaluations(&self) -> usize {
        self.evaluations
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.evaluations == self.budget
    }

    /// Where the row of `x` starts, or `None` if it is new and the budget is spent.
    fn row(&mut self, x: f64) -> Option<usize> {
        let row = self.slots[self.slot_of(x)] as usize;
        if row != 0 {
            return Some(row);
        }
        if self.is_exhausted() {
            return None;
        }
        self.evaluations += 1;
        self.rows[0] = x;
        (self.f)(x, &mut self.rows[1..self.row_length]);
        self.is_full = self.is_full || self.make_room().is_none();
        if !self.is_full {
            let slot = self.slot_of(x);
            self.slots[slot] = self.rows.len() as u32;
            self.rows.extend_from_within(..self.row_length);
            self.remembered += 1;
        }
        Some(0)
    }

    /// The slot that holds `x`, or the free one where it belongs.
    fn slot_of(&self, x: f64) -> usize {
        /// 2^64 over the golden ratio, which spreads close keys apart.
        const SCRAMBLE: u64 = 0x9e37_79b9_7f4a_7c15;
        let hash = (x.to_bits() ^ (x.to_bits() >> 32)).wrapping_mul(SCRAMBLE);
        let mut slot = (hash >> (u64::BITS - self.slots.len().ilog2())) as usize;
        while self.slots[slot] != 0 && self.rows[self.slots[slot] as usize].to_bits() != x.to_bits()
        {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    fn make_room(&mut self) -> Option<()> {
        if self.rows.len() + self.row_length > MOST_DOUBLES {
            return None;
        }
        self.rows.try_reserve(self.row_length).ok()?;
        if 2 * self.remembered >= self.slots.len() {
            self.slots = zeroed(4 * self.slots.len())?;
            for row in (self.row_length..self.rows.len()).step_by(self.row_length) {
                let slot = self.slot_of(self.rows[row]);
                self.slots[slot] = row as u32;
            }
        }
        Some(())
    }
}

impl Integrand for Memo<'_> {
    fn evaluate(&mut self, x: &[f64], f: &mut [f64]) -> ControlFlow<()> {
        for (f, &x) in f.iter_mut().zip(x) {
            let Some(row) = self.row(x) else { return ControlFlow::Break(()) };
            *f = self.rows[row + 1 + self.component];
        }
        ControlFlow::Continue(())
    }
}

fn zeroed<T: Clone + Default>(length: usize) -> Option<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(length).ok()?;
    items.resize(length, T::default());
    Some(items)
}
