//! A piece and its samples at the nodes of nested Clenshaw-Curtis rules.

use super::float::{larger, power_of_two, product_fits, smaller, ulp};
use super::frame::Frame;
use super::inherited::Inherited;
use super::piece::{Access, Edge, Piece, Side};
use super::sampler::{Sample, Sampler, UNUSABLE};
use crate::Status;
use crate::rules::chebyshev::{
    self, CENTRE, LEFT_END, Level, MAX_NODES, MIRRORED_BLOCKS, RIGHT_END, Samples,
};
use crate::simd::{self, Kernel, Lanes};

/// The nodes next to an end lie 2^-11 of the width inside. Rounding cannot push them past it if the
/// piece holds this many doubles.
const ROOMY_DOUBLES: f64 = power_of_two(16);

pub(crate) struct Panel {
    pub(crate) piece: Piece,
    pub(crate) frame: Frame,
    pub(crate) level: Level,
    pub(crate) x: Samples,
    pub(crate) f: Samples,
    /// The integrand in the panel's own variable: `f` times the frame's stretch.
    pub(crate) g: Samples,
    pub(crate) inherited: Inherited,
}

impl Panel {
    #[inline(always)]
    pub(crate) fn new(piece: Piece) -> Self {
        const BLANK: Samples = [0.0; MAX_NODES];
        Self {
            piece,
            frame: Frame::new(&piece),
            level: Level::Low,
            x: BLANK,
            f: BLANK,
            g: BLANK,
            inherited: Inherited::default(),
        }
    }

    /// Moves to another piece, which saves clearing the arrays.
    #[inline]
    pub(crate) fn reset(&mut self, piece: Piece) {
        (self.piece, self.level, self.inherited) = (piece, Level::Low, Inherited::default());
        self.frame = Frame::new(&piece);
    }

    /// Takes the samples that the present level adds, and tells whether all are usable.
    #[inline]
    pub(crate) fn sample(&mut self, sampler: &mut Sampler) -> Result<bool, Status> {
        simd::run(Sampling { panel: self, sampler })
    }

    /// As [`sample`](Self::sample), within a kernel. `level` is the present one.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn sample_on<V: Lanes>(
        &mut self,
        level: Level,
        sampler: &mut Sampler,
    ) -> Result<bool, Status> {
        let ends = self.frame.ends;
        // `g` holds the stretches until the samples are in.
        self.frame.place::<V>(level, &mut self.x, &mut self.g);
        let mut batch = level.added_samples();
        if level == Level::Low {
            let Piece { left, right, .. } = self.piece;
            // An inexact sample's error is not kept, so it is taken again.
            let is_had = |access| {
                usize::from(
                    access == Access::Noisy || (access == Access::Known && !sampler.is_inexact),
                )
            };
            (self.x[LEFT_END], self.x[RIGHT_END]) = (ends[0], ends[1]);
            (self.f[LEFT_END], self.f[RIGHT_END]) = (left.f, right.f);
            batch = batch.start + is_had(left.access)..batch.end - is_had(right.access);
        }
        if ends[1] - ends[0]
            < ROOMY_DOUBLES * ulp(larger(ends[0].abs(), ends[1].abs()), self.frame.map.anchor)
        {
            let clamp = |x: &mut f64| *x = smaller(larger(*x, ends[0]), ends[1]);
            self.x[batch.clone()].iter_mut().for_each(clamp);
        }
        sampler.evaluate(&self.x[batch.clone()], &mut self.f[batch.clone()])?;
        if sampler.is_inexact {
            self.inherited.add(sampler, &self.frame, level, batch.clone(), &self.g);
        }
        let mut highest = simd::largest_size::<V>(&self.f[level.added_samples()]);
        if sampler.needs_screening(highest) {
            sampler.screen(&mut self.f[batch]);
            highest = simd::largest_size::<V>(&self.f[level.added_samples()]);
        }
        if level == Level::Low {
            self.piece.left.record(self.f[LEFT_END]);
            self.piece.right.record(self.f[RIGHT_END]);
        }
        if highest >= UNUSABLE {
            return Ok(false);
        }
        if !product_fits(highest, self.frame.largest_stretch()) && !self.products_fit(sampler)? {
            return Ok(false);
        }
        for &(left, right) in &MIRRORED_BLOCKS[level.added_blocks()] {
            for at in [left, right] {
                (V::load(&self.f, at) * V::load(&self.g, at)).store(&mut self.g, at);
            }
        }
        if level == Level::Low {
            self.g[CENTRE] *= self.f[CENTRE];
        }
        self.extrapolate_noisy_ends();
        Ok(true)
    }

    /// Takes the samples of every level up to `level`, and tells whether all are usable.
    pub(crate) fn sample_up_to(
        &mut self,
        level: Level,
        sampler: &mut Sampler,
    ) -> Result<bool, Status> {
        while self.sample(sampler)? {
            match self.level.next().filter(|&next| next <= level) {
                Some(next) => self.level = next,
                None => return Ok(true),
            }
        }
        Ok(false)
    }

    /// Where the node that is `j`th from one side is stored.
    #[inline(always)]
    pub(crate) fn slot_from(&self, side: Side, j: usize) -> usize {
        self.level.slot(if side == Side::Left { j } else { self.level.degree() - j })
    }

    /// The sample that is `j`th from the left.
    #[inline]
    pub(crate) fn node(&self, j: usize) -> Sample {
        let slot = self.level.slot(j);
        Sample { x: self.x[slot], f: self.f[slot] }
    }

    pub(crate) fn noisy_ends(&self) -> [bool; 2] {
        [self.piece.left.access == Access::Noisy, self.piece.right.access == Access::Noisy]
    }

    /// Stops believing the sample at one end, and tells whether all the others are usable.
    pub(crate) fn drop_end(&mut self, side: Side) -> bool {
        *self.piece.edge_mut(side) =
            Edge { access: Access::Noisy, ..Edge::open(self.piece.edge(side).x) };
        self.f[self.slot_from(side, 0)] = self.f[self.slot_from(side, 1)];
        let count = self.level.degree() + 1;
        if self.f[..count].contains(&UNUSABLE) {
            return false;
        }
        for at in 0..count {
            let stretch = self.frame.stretch_at(self.x[at]);
            if !product_fits(self.f[at], stretch) {
                return false;
            }
            self.g[at] = self.f[at] * stretch;
        }
        self.extrapolate_noisy_ends();
        true
    }

    /// Whether all the samples are equal, but for subnormal differences.
    #[inline]
    pub(crate) fn is_flat(&self) -> bool {
        let centre = self.f[CENTRE];
        self.f[..=self.level.degree()].iter().all(|&f| (f - centre).abs() < f64::MIN_POSITIVE)
    }

    /// Whether all the samples but two are equal, as on a constant with the foot of a line on it.
    pub(crate) fn is_nearly_flat(&self) -> bool {
        let others = self.f[..=self.level.degree()].iter().filter(|&&f| f != self.f[LEFT_END]);
        others.count() <= 2
    }

    /// Whether each new sample can be multiplied by its stretch. One at an open edge that cannot
    /// is merely unusable: it stands for a singularity, and for next to nothing of the integral.
    #[cold]
    fn products_fit(&mut self, sampler: &mut Sampler) -> Result<bool, Status> {
        let mut all_fit = true;
        for at in self.level.added_samples() {
            if !product_fits(self.f[at], self.g[at]) {
                let is_open =
                    |side: Side| self.slot_from(side, 0) == at && self.piece.edge(side).is_open();
                sampler.overflowed = true;
                Side::BOTH.into_iter().any(is_open).then_some(()).ok_or(Status::NotFinite)?;
                (self.f[at], all_fit) = (UNUSABLE, false);
            }
        }
        Ok(all_fit)
    }

    #[inline(always)]
    fn extrapolate_noisy_ends(&mut self) {
        if self.noisy_ends() != [false; 2] {
            self.replace_noisy_ends();
        }
    }

    #[cold]
    fn replace_noisy_ends(&mut self) {
        let noisy = self.noisy_ends();
        for side in Side::BOTH.into_iter().filter(|&side| noisy[side as usize]) {
            self.f[self.slot_from(side, 0)] = self.f[self.slot_from(side, 1)];
        }
        chebyshev::extrapolate_ends(self.level, &mut self.g, noisy);
    }
}

struct Sampling<'a, 'f> {
    panel: &'a mut Panel,
    sampler: &'a mut Sampler<'f>,
}

impl Kernel for Sampling<'_, '_> {
    type Output = Result<bool, Status>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Self::Output {
        self.panel.sample_on::<V>(self.panel.level, self.sampler)
    }
}
