//! A piece and its samples at the nodes of nested Clenshaw-Curtis rules.

use super::float::{larger, power_of_two, product_fits, smaller, ulp};
use super::frame::Frame;
use super::inherited::Inherited;
use super::piece::{Access, Edge, Piece, Side};
use super::sampler::{Sample, Sampler, UNUSABLE};
use crate::Status;
use crate::rules::chebyshev::{self, Level, MAX_NODES, Samples};
use crate::simd::{self, Kernel, Lanes};
use core::ops::Range;

/// The nodes next to an end lie 2^-11 of the width inside. Rounding cannot push them past it if the
/// piece holds this many doubles.
const ROOMY_DOUBLES: f64 = power_of_two(16);
/// Where the samples that double the degree wait, until they go between the others.
const ADDED: usize = Level::Middle.degree() + 1;

pub(crate) struct Panel {
    pub(crate) piece: Piece,
    pub(crate) frame: Frame,
    pub(crate) level: Level,
    pub(crate) x: Samples,
    pub(crate) f: Samples,
    /// The integrand in the panel's own variable: `f` times the frame's stretch.
    pub(crate) g: Samples,
    pub(crate) inherited: Inherited,
    /// The widths between the edges and the outermost samples.
    pub(crate) slivers: [f64; 2],
    /// No sample is multiplied by more than this.
    greatest_weight: f64,
    is_cramped: bool,
    has_noisy_end: bool,
}

impl Panel {
    /// A panel that is yet to be given a piece.
    #[inline(always)]
    pub(crate) fn blank() -> Self {
        Self {
            piece: Piece::BLANK,
            frame: Frame::BLANK,
            level: Level::Low,
            x: [0.0; MAX_NODES],
            f: [0.0; MAX_NODES],
            g: [0.0; MAX_NODES],
            inherited: Inherited::NONE,
            slivers: [0.0; 2],
            greatest_weight: 0.0,
            is_cramped: false,
            has_noisy_end: false,
        }
    }

    /// Moves to a piece, of which nothing is sampled yet.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn reset(&mut self, piece: Piece) {
        let frame = Frame::of(&piece);
        let [first, last] = frame.ends;
        let slivers = [first - piece.left.x, piece.right.x - last];
        let spacing = ulp(larger(first.abs(), last.abs()), frame.map.anchor);
        (self.piece, self.frame, self.slivers) = (piece, frame, slivers);
        self.greatest_weight = larger(frame.largest_stretch(), slivers[0] + slivers[1]);
        self.is_cramped = last - first < ROOMY_DOUBLES * spacing;
        self.has_noisy_end = self.piece.noisy_ends() != [false; 2];
        self.inherited = Inherited::NONE;
    }

    /// Takes all the samples of a level, and tells whether they are usable.
    pub(crate) fn sample(&mut self, level: Level, sampler: &mut Sampler) -> Result<bool, Status> {
        simd::run(Sampling { panel: self, level, sampler })
    }

    /// As [`sample`](Self::sample), within a kernel, for a level below the highest.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn begin<V: Lanes>(
        &mut self,
        level: Level,
        sampler: &mut Sampler,
    ) -> Result<bool, Status> {
        let (n, Piece { left, right, .. }) = (level.degree(), self.piece);
        self.level = level;
        // `g` holds the stretches until the samples are in.
        self.frame.place::<V>(&level.insets()[1..=n / 2], &mut self.x[1..n], &mut self.g[1..n]);
        [self.x[0], self.x[n]] = self.frame.ends;
        [self.g[0], self.g[n]] = self.frame.end_stretches();
        [self.f[0], self.f[n]] = [left.f, right.f];
        // An inexact sample's error is not kept, so it is taken again.
        let is_had = |edge: Edge| match edge.access {
            Access::Known => !sampler.is_inexact,
            access => access == Access::Noisy,
        };
        let fresh = usize::from(is_had(left))..n + 1 - usize::from(is_had(right));
        let is_usable = self.take::<V>(0..n + 1, fresh, sampler)?;
        self.piece.left.record(self.f[0]);
        self.piece.right.record(self.f[n]);
        Ok(self.finish(is_usable))
    }

    /// Doubles the degree to `level` within a kernel, and tells whether the new samples are usable.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn double<V: Lanes>(
        &mut self,
        level: Level,
        sampler: &mut Sampler,
    ) -> Result<bool, Status> {
        let added = ADDED..ADDED + level.degree() / 2;
        let (x, stretch) = (&mut self.x[added.clone()], &mut self.g[added.clone()]);
        self.frame.place::<V>(level.odd_insets(), x, stretch);
        self.level = level;
        let is_usable = self.take::<V>(added.clone(), added, sampler)?;
        interleave::<V>(level, &mut self.x);
        interleave::<V>(level, &mut self.f);
        interleave::<V>(level, &mut self.g);
        Ok(self.finish(is_usable))
    }

    /// Samples the `fresh` ones of some nodes, and weighs all of them if they are usable.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn take<V: Lanes>(
        &mut self,
        nodes: Range<usize>,
        fresh: Range<usize>,
        sampler: &mut Sampler,
    ) -> Result<bool, Status> {
        if self.is_cramped {
            self.clamp(fresh.clone());
        }
        sampler.evaluate(&self.x[fresh.clone()], &mut self.f[fresh.clone()])?;
        let highest = simd::largest_size::<V>(&self.f[nodes.clone()]);
        let is_ordinary = !(sampler.needs_screening(highest) || sampler.is_inexact)
            && product_fits(highest, self.greatest_weight);
        if !is_ordinary && !self.vet(nodes.clone(), fresh, sampler)? {
            return Ok(false);
        }
        // The blocks are those that the rules load, since a load that straddles two stores must wait.
        let (half, centre) = (nodes.len() / 2, nodes.start + nodes.len() / 2);
        for block in 0..half / 4 {
            for at in [nodes.start + 4 * block, nodes.end - 4 - 4 * block] {
                (V::load(&self.f, at) * V::load(&self.g, at)).store(&mut self.g, at);
            }
        }
        if nodes.len() % 2 == 1 {
            self.g[centre] *= self.f[centre];
        }
        Ok(true)
    }

    #[cold]
    fn clamp(&mut self, nodes: Range<usize>) {
        let [first, last] = self.frame.ends;
        self.x[nodes].iter_mut().for_each(|x| *x = smaller(larger(*x, first), last));
    }

    /// Screens samples that may be unusable, too large or inexact, and tells whether all can be weighed.
    #[cold]
    fn vet(
        &mut self,
        nodes: Range<usize>,
        fresh: Range<usize>,
        sampler: &mut Sampler,
    ) -> Result<bool, Status> {
        let node = |at: usize| if at < ADDED { at } else { 2 * (at - ADDED) + 1 };
        let batch = fresh.clone().map(|at| (node(at), self.g[at]));
        self.inherited.add(sampler, &self.frame, self.level, batch);
        sampler.screen(&mut self.f[fresh]);
        if self.f[nodes.clone()].contains(&UNUSABLE) {
            return Ok(false);
        }
        let mut all_fit = true;
        for at in nodes {
            let end = Side::BOTH.into_iter().find(|&side| self.index_from(side, 0) == node(at));
            let sliver = end.map_or(0.0, |side| self.slivers[side as usize]);
            if !product_fits(self.f[at], larger(self.g[at], sliver)) {
                sampler.overflowed = true;
                // At an open edge it stands for a singularity, and for next to nothing of the integral.
                end.filter(|&side| self.piece.edge(side).is_open()).ok_or(Status::NotFinite)?;
                (self.f[at], all_fit) = (UNUSABLE, false);
            }
        }
        Ok(all_fit)
    }

    #[inline(always)]
    fn finish(&mut self, is_usable: bool) -> bool {
        if is_usable && self.has_noisy_end {
            self.extrapolate_noisy_ends();
        }
        is_usable
    }

    #[cold]
    fn extrapolate_noisy_ends(&mut self) {
        let noisy = self.piece.noisy_ends();
        for side in Side::BOTH.into_iter().filter(|&side| noisy[side as usize]) {
            self.f[self.index_from(side, 0)] = self.f[self.index_from(side, 1)];
        }
        chebyshev::extrapolate_ends(self.level, &mut self.g, noisy);
    }

    /// Stops believing the sample at one end, and tells whether all the others are usable.
    pub(crate) fn drop_end(&mut self, side: Side) -> bool {
        *self.piece.edge_mut(side) =
            Edge { access: Access::Noisy, ..Edge::open(self.piece.edge(side).x) };
        self.has_noisy_end = true;
        self.f[self.index_from(side, 0)] = self.f[self.index_from(side, 1)];
        for at in 0..=self.level.degree() {
            let stretch = self.frame.stretch_at(self.x[at]);
            if self.f[at] == UNUSABLE || !product_fits(self.f[at], stretch) {
                return false;
            }
            self.g[at] = self.f[at] * stretch;
        }
        self.finish(true)
    }

    /// The number of the node that is `j`th from one side.
    #[inline(always)]
    pub(crate) fn index_from(&self, side: Side, j: usize) -> usize {
        if side == Side::Left { j } else { self.level.degree() - j }
    }

    #[inline]
    pub(crate) fn node(&self, j: usize) -> Sample {
        Sample { x: self.x[j], f: self.f[j] }
    }

    /// The integrand at the nodes.
    #[inline]
    pub(crate) fn values(&self) -> &[f64] {
        &self.f[..=self.level.degree()]
    }

    /// Whether all the samples are equal, but for subnormal differences.
    #[inline]
    pub(crate) fn is_flat(&self) -> bool {
        let centre = self.f[self.level.degree() / 2];
        self.values().iter().all(|&f| (f - centre).abs() < f64::MIN_POSITIVE)
    }

    /// Whether all the samples but two are equal, as on a constant with the foot of a line on it.
    pub(crate) fn is_nearly_flat(&self) -> bool {
        self.values().iter().filter(|&&f| f != self.f[0]).nth(2).is_none()
    }
}

/// Moves the values that wait at [`ADDED`] between those of the level below `level`.
#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
fn interleave<V: Lanes>(level: Level, values: &mut Samples) {
    let (n, mut added) = (level.degree(), [V::splat(0.0); MAX_NODES / 8]);
    for (block, added) in added[..n / 8].iter_mut().enumerate() {
        *added = V::load(values, ADDED + 4 * block);
    }
    // As in `take`, the right half is stored in blocks that are counted from the right.
    for (block, added) in (n / 16..).zip(&added[n / 16..n / 8]) {
        let [first, second] = added.interleaved(V::load(values, 4 * block + 1));
        first.store(values, 8 * block + 1);
        second.store(values, 8 * block + 5);
    }
    values[n / 2] = values[n / 4];
    for block in (0..n / 16).rev() {
        let [first, second] = V::load(values, 4 * block).interleaved(added[block]);
        first.store(values, 8 * block);
        second.store(values, 8 * block + 4);
    }
}

struct Sampling<'a, 'f> {
    panel: &'a mut Panel,
    level: Level,
    sampler: &'a mut Sampler<'f>,
}

impl Kernel for Sampling<'_, '_> {
    type Output = Result<bool, Status>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Self::Output {
        let Self { panel, level, sampler } = self;
        let is_usable = match level {
            Level::Low => panel.begin::<V>(Level::Low, sampler)?,
            _ => panel.begin::<V>(Level::Middle, sampler)?,
        };
        Ok(is_usable && (level < Level::High || panel.double::<V>(Level::High, sampler)?))
    }
}
