//! Counts of calls, and tables of them that need no lock.

use super::layout::{SLOTS, WORDS, Word};
use core::hash::{Hash, Hasher};
use core::ops::Index;
use core::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::hash::DefaultHasher;

/// A table in which this many slots in a row are taken is as good as full.
const MOST_PROBES: usize = 64;

#[repr(transparent)]
pub(super) struct Tally([AtomicU64; WORDS]);

impl Tally {
    pub const fn new() -> Self {
        Self([const { AtomicU64::new(0) }; WORDS])
    }

    /// Gives the count before.
    pub fn count(&self, word: Word) -> u64 {
        self[word].fetch_add(1, Relaxed)
    }

    /// Raises a word to the magnitude of `x`, and gives its bits before if that changed it.
    pub fn raise(&self, word: Word, x: f64) -> Option<u64> {
        let bits = x.abs().to_bits();
        Some(self[word].fetch_max(bits, Relaxed)).filter(|&before| before < bits)
    }

    pub fn clear(&self) {
        self.0.iter().for_each(|word| word.store(0, Relaxed));
    }
}

impl Index<Word> for Tally {
    type Output = AtomicU64;

    fn index(&self, word: Word) -> &AtomicU64 {
        &self.0[word as usize]
    }
}

/// The slot of `identity` in a table with these keys, and whether it has only now been taken.
/// Slot zero stands for a full table.
pub(super) fn claim<'a>(
    identity: impl Hash,
    key: impl Fn(usize) -> &'a AtomicU64,
) -> (usize, bool) {
    let mut hasher = DefaultHasher::new();
    identity.hash(&mut hasher);
    let hash = hasher.finish().max(1);
    let start = hash as usize % SLOTS;
    for slot in (start..start + MOST_PROBES).map(|probe| 1 + probe % (SLOTS - 1)) {
        match key(slot).compare_exchange(0, hash, Relaxed, Relaxed) {
            Ok(_) => return (slot, true),
            Err(owner) if owner == hash => return (slot, false),
            Err(_) => {}
        }
    }
    (0, false)
}
