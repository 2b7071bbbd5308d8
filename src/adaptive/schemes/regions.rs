//! The panels of a run, each with its estimate and memory, in one slice of doubles.

use super::sampler::Sampler;
use super::tally::Tally;
use crate::Status;
use crate::estimators::{Estimate, MAX_PARTS, Next, Part};
use crate::rules::interpolatory::{Span, is_within};

/// The doubles of a [`Region`], which its memory follows.
const HEADER: usize = 7;
/// Each panel also has room for an entry in the global scheme's heap.
pub(super) const OVERHEAD: usize = HEADER + 2;
/// A panel narrower than this, relative to its limits, has too few doubles in it to split.
const NARROWEST: f64 = 64.0 * f64::EPSILON;
/// In a panel narrower than this, relative to its limits, a sample that is not finite means that
/// subdivision has closed in on a singular point and hit it. The panel is then left as it was.
const PINPOINT: f64 = 1e-8;
/// An error this small, relative to the panel's value, is round-off. It is just above the least
/// that QUADPACK's formula ever claims.
const SETTLED: f64 = 64.0 * f64::EPSILON;
/// The panels that growing storage starts with.
#[cfg(feature = "alloc")]
const FIRST_CAPACITY: usize = 16;

/// Where the panels live. Both kinds borrow, so no destructor is pending while the integrand runs.
pub(crate) enum Storage<'a> {
    Lent(&'a mut [f64]),
    #[cfg(feature = "alloc")]
    Growing(&'a mut alloc::vec::Vec<f64>),
}

impl Storage<'_> {
    fn cells(&mut self) -> &mut [f64] {
        match self {
            Self::Lent(cells) => cells,
            #[cfg(feature = "alloc")]
            Self::Growing(cells) => cells,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Region {
    pub span: Span,
    pub estimate: Estimate,
    depth: usize,
    level: usize,
}

impl Region {
    fn read(cells: &[f64]) -> Self {
        let next = if cells[6] == 1.0 { Next::Raise } else { Next::Split(cells[6] as usize) };
        Self {
            span: Span { a: cells[0], b: cells[1] },
            estimate: Estimate::new(cells[2], cells[3]).then(next),
            depth: cells[4] as usize,
            level: cells[5] as usize,
        }
    }

    fn write(self, cells: &mut [f64]) {
        let (Span { a, b }, Estimate { value, error, .. }) = (self.span, self.estimate);
        let [depth, level, parts] = [self.depth, self.level, self.parts()].map(|n| n as f64);
        cells.copy_from_slice(&[a, b, value, error, depth, level, parts]);
    }

    /// How many panels take its place when it is refined.
    fn parts(self) -> usize {
        match self.estimate.next {
            Next::Raise => 1,
            Next::Split(parts) => parts,
        }
    }
}

/// What came of asking for a panel to be refined.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Refinement {
    Done,
    TooDeep,
    AtRoundOff,
}

pub(super) struct Regions<'a, 's> {
    pub sampler: Sampler<'a>,
    /// The records of `capacity` panels, and then as many heap entries.
    storage: Storage<'s>,
    capacity: usize,
    pub len: usize,
}

impl<'a, 's> Regions<'a, 's> {
    pub fn new(sampler: Sampler<'a>, mut storage: Storage<'s>) -> Result<Self, Status> {
        let capacity = storage.cells().len() / (sampler.memory + OVERHEAD);
        let mut regions = Self { sampler, storage, capacity, len: 0 };
        match regions.reserve(1) {
            Err(Status::StorageLimit) => Err(Status::InvalidStorage),
            other => other.map(|()| regions),
        }
    }

    fn stride(&self) -> usize {
        HEADER + self.sampler.memory
    }

    /// Makes the whole range the only panel.
    pub fn start(&mut self, tolerance: f64) -> Estimate {
        let (stride, span) = (self.stride(), self.sampler.whole);
        let (header, memory) = self.storage.cells()[..stride].split_at_mut(HEADER);
        memory.fill(f64::NAN);
        let estimate = self.sampler.apply(span, 0, tolerance, memory);
        Region { span, estimate, depth: 0, level: 0 }.write(header);
        self.len = 1;
        estimate
    }

    pub fn get(&mut self, slot: usize) -> Region {
        let at = slot * self.stride();
        Region::read(&self.storage.cells()[at..])
    }

    /// One entry for each panel.
    pub fn heap(&mut self) -> &mut [[f64; 2]] {
        let start = self.capacity * self.stride();
        &mut self.storage.cells()[start..].as_chunks_mut().0[..self.len]
    }

    /// Raises a panel's degree or splits it. One part takes its slot, the others are appended, and
    /// the tally follows. `share` gives the tolerance for a fraction of the whole range.
    /// Nothing changes unless every part could be estimated.
    pub fn refine(
        &mut self,
        slot: usize,
        max_depth: usize,
        share: impl Fn(f64) -> f64,
        tally: &mut Tally,
    ) -> Result<Refinement, Status> {
        let parent = self.get(slot);
        let count = parent.parts();
        if let Some(failure) = self.sampler.failure {
            return Err(failure);
        }
        if parent.estimate.error <= SETTLED * parent.estimate.value.abs() {
            return Ok(Refinement::AtRoundOff);
        }
        if count > 1 && parent.depth >= max_depth {
            return Ok(Refinement::TooDeep);
        }
        let Some(cuts) = self.cuts(slot, parent) else { return Ok(Refinement::AtRoundOff) };
        self.reserve(self.len + count)?;

        let (stride, mut updated) = (self.stride(), *tally);
        let (old, new) = self.storage.cells().split_at_mut(self.len * stride);
        let old = &mut old[slot * stride..][..stride];
        for (index, record) in new.chunks_exact_mut(stride).take(count).enumerate() {
            let (header, memory) = record.split_at_mut(HEADER);
            let mut part = Region { span: Span { a: cuts[index], b: cuts[index + 1] }, ..parent };
            if count == 1 {
                part.level += 1;
                memory.copy_from_slice(&old[HEADER..]);
            } else {
                (part.depth, part.level) = (parent.depth + 1, 0);
                memory.fill(f64::NAN);
                self.sampler.estimator.inherit(&old[HEADER..], Part { index, count }, memory);
            }
            let tolerance = share(self.sampler.fraction(part.span));
            part.estimate = self.sampler.apply(part.span, part.level, tolerance, memory);
            match self.sampler.failure {
                Some(Status::NotFinite) if parent.span.width() < PINPOINT * parent.span.reach() => {
                    self.sampler.failure = None;
                    return Ok(Refinement::AtRoundOff);
                }
                Some(failure) => return Err(failure),
                None => {}
            }
            part.write(header);
            updated.add(part.estimate);
        }
        old.copy_from_slice(&new[(count - 1) * stride..][..stride]);
        self.len += count - 1;
        updated.remove(parent.estimate);
        *tally = updated;
        Ok(Refinement::Done)
    }

    /// The limits of a panel's parts, unless the doubles cannot tell them apart.
    fn cuts(&mut self, slot: usize, parent: Region) -> Option<[f64; MAX_PARTS + 1]> {
        let (span, count, stride) = (parent.span, parent.parts(), self.stride());
        if count > 1 && span.width() < (NARROWEST * span.reach()).max(f64::MIN_POSITIVE) {
            return None;
        }
        let memory = &self.storage.cells()[slot * stride..][HEADER..stride];
        let mut cuts = [span.b; MAX_PARTS + 1];
        cuts[0] = span.a;
        for (index, cut) in cuts.iter_mut().enumerate().take(count).skip(1) {
            let fraction = self.sampler.estimator.start_of(memory, Part { index, count });
            *cut = span.a + span.width() * is_within(fraction, 1.0).then_some(fraction)?;
        }
        cuts[..=count].is_sorted_by(|left, right| left < right).then_some(cuts)
    }

    fn reserve(&mut self, panels: usize) -> Result<(), Status> {
        if panels <= self.capacity {
            return Ok(());
        }
        match &mut self.storage {
            Storage::Lent(_) => Err(Status::StorageLimit),
            #[cfg(feature = "alloc")]
            Storage::Growing(cells) => {
                let capacity = panels.max(2 * self.capacity).max(FIRST_CAPACITY);
                let total = super::storage_len(self.sampler.memory, capacity);
                cells.try_reserve_exact(total - cells.len()).map_err(|_| Status::OutOfMemory)?;
                let stride = HEADER + self.sampler.memory;
                let heap = self.capacity * stride..cells.len();
                cells.resize(total, 0.0);
                cells.copy_within(heap, capacity * stride);
                self.capacity = capacity;
                Ok(())
            }
        }
    }
}
