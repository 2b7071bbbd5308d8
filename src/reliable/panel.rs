//! One panel: nested rules on a piece, doubled in degree for as long as that pays.

use super::diagnosis::{self, Decay};
use super::float::{product_fits, resolution};
use super::frame::Frame;
use super::goal::Goal;
use super::interval::{Interval, Next, Standing};
use super::piece::{Access, Piece, Side};
use super::rounding;
use super::sampler::{Sampler, UNUSABLE};
use crate::Status;
use crate::rules::chebyshev::{
    self, CENTRE, LEFT_END, Level, MAX_NODES, MIRRORED_BLOCKS, RIGHT_END, Samples, Spectrum,
};
use crate::simd::{self, Kernel, Lanes, Portable};

/// The nodes next to an end lie 2^-12 of the width inside. They stay off the edge, with room to
/// spare, if the piece holds this many doubles.
const ROOMY_DOUBLES: f64 = 65536.0;

/// An end sample this many times its neighbour outweighs it, despite its small weight.
const SWAMPING: f64 = 16.0;

/// A piece and its samples so far.
pub(super) struct Panel {
    pub(super) piece: Piece,
    pub(super) frame: Frame,
    pub(super) level: Level,
    pub(super) x: Samples,
    pub(super) f: Samples,
    pub(super) stretch: Samples,
    /// `f * stretch`, the integrand in the panel's own variable.
    pub(super) g: Samples,
}

/// Applies rules from `lowest` up until the goal is met or a higher degree will not help.
pub(super) fn assess(
    panel: &mut Panel,
    lowest: Level,
    sampler: &mut Sampler,
    goal: &Goal,
) -> Result<Interval, Status> {
    struct Assess<'a, 'f>(&'a mut Panel, Level, &'a mut Sampler<'f>, &'a Goal);

    impl Kernel for Assess<'_, '_> {
        type Output = Result<Interval, Status>;

        #[inline(always)]
        fn run<V: Lanes>(self) -> Self::Output {
            let Self(panel, lowest, sampler, goal) = self;
            loop {
                if !panel.sample::<V>(sampler)? {
                    return Ok(diagnosis::unusable(panel));
                }
                let higher =
                    panel.level.next().filter(|_| sampler.can_afford(panel.level.degree()));
                if (panel.level >= lowest || higher.is_none())
                    && let Some(interval) = panel.judge::<V>(goal, higher.is_some())
                {
                    return Ok(interval);
                }
                panel.level = higher.unwrap_or(panel.level);
            }
        }
    }

    simd::run(Assess(panel, lowest, sampler, goal))
}

/// The samples that a finished panel was judged by, or `None` if they are now unusable.
pub(super) fn resample(
    piece: Piece,
    level: Level,
    sampler: &mut Sampler,
) -> Result<Option<Samples>, Status> {
    let mut panel = Panel::new(piece);
    while panel.sample::<Portable>(sampler)? {
        match panel.level.next().filter(|&next| next <= level) {
            Some(next) => panel.level = next,
            None if rounding::can_correct(&panel) => {
                return Ok(Some(rounding::correct_nodes::<Portable>(&panel).0));
            }
            None => return Ok(Some(panel.g)),
        }
    }
    Ok(None)
}

impl Panel {
    pub(super) fn new(piece: Piece) -> Self {
        let blank = [0.0; MAX_NODES];
        let frame = Frame::new(&piece);
        Self { piece, frame, level: Level::Low, x: blank, f: blank, stretch: blank, g: blank }
    }

    /// Moves to another piece, which saves clearing the arrays.
    #[inline]
    pub(super) fn reset(&mut self, piece: Piece) {
        (self.piece, self.frame, self.level) = (piece, Frame::new(&piece), Level::Low);
    }

    /// Takes the samples that the present level adds, and tells whether all are usable.
    #[inline(always)]
    fn sample<V: Lanes>(&mut self, sampler: &mut Sampler) -> Result<bool, Status> {
        self.frame.place::<V>(self.level, &mut self.x, &mut self.stretch);
        let mut batch = self.level.added_samples();
        let mut largest = 0.0_f64;
        if self.level == Level::Low {
            for (side, end) in [(Side::Left, LEFT_END), (Side::Right, RIGHT_END)] {
                self.x[end] = self.piece.outermost(side);
                let edge = self.piece.edge(side);
                if matches!(edge.access, Access::Known | Access::Blind) {
                    self.f[end] = if edge.access == Access::Known { edge.f } else { 0.0 };
                    largest = largest.max(self.f[end].abs());
                    if side == Side::Left { batch.start += 1 } else { batch.end -= 1 }
                }
            }
        }
        if self.piece.width() < ROOMY_DOUBLES * resolution(self.piece.left.x, self.piece.right.x) {
            let (least, most) = (self.x[LEFT_END], self.x[RIGHT_END]);
            self.x[batch.clone()].iter_mut().for_each(|x| *x = x.max(least).min(most));
        }
        largest = largest.max(sampler.fill(&self.x[batch.clone()], &mut self.f[batch])?);
        if self.level == Level::Low {
            self.piece.left.record(self.f[LEFT_END]);
            self.piece.right.record(self.f[RIGHT_END]);
        }
        if largest == UNUSABLE {
            return Ok(false);
        }
        if !product_fits(largest, self.frame.largest_stretch()) {
            self.check_products(sampler)?;
        }
        self.weigh::<V>();
        Ok(true)
    }

    #[cold]
    fn check_products(&self, sampler: &mut Sampler) -> Result<(), Status> {
        if self.level.added_samples().all(|at| product_fits(self.f[at], self.stretch[at])) {
            return Ok(());
        }
        sampler.overflowed = true;
        Err(Status::NotFinite)
    }

    #[inline(always)]
    fn weigh<V: Lanes>(&mut self) {
        for &(left, right) in &MIRRORED_BLOCKS[self.level.added_blocks()] {
            for at in [left, right] {
                (V::load(&self.f, at) * V::load(&self.stretch, at)).store(&mut self.g, at);
            }
        }
        self.g[CENTRE] = self.f[CENTRE] * self.stretch[CENTRE];
        let blind = self.blind_ends();
        if blind != [false; 2] {
            chebyshev::extrapolate_ends(self.level, &mut self.g, blind);
        }
    }

    pub(super) fn blind_ends(&self) -> [bool; 2] {
        [self.piece.left.access == Access::Blind, self.piece.right.access == Access::Blind]
    }

    /// The interval that the samples so far make, or `None` to double the degree.
    #[inline(always)]
    fn judge<V: Lanes>(&self, goal: &Goal, may_double: bool) -> Option<Interval> {
        let factor = self.frame.factor;
        let mut spectrum = chebyshev::spectrum::<V>(self.level, &self.g);
        let allowed =
            goal.for_part(factor * spectrum.integral, factor * spectrum.magnitude) / factor;
        let mut decay = Decay::of(self.level, &spectrum);
        let mut floor = rounding::value_floor(self, &spectrum);
        if decay.error > allowed && rounding::may_blur_nodes(self, &spectrum, &decay) {
            let (corrected, node_floor) = rounding::correct_nodes::<V>(self);
            spectrum = chebyshev::spectrum::<V>(self.level, &corrected);
            decay = Decay::of(self.level, &spectrum);
            floor += if decay.is_converging() { 0.0 } else { node_floor };
        }

        let raise = self.level.next().map_or(Next::Bisect, Next::Sample);
        let mut interval = self.interval(&spectrum, decay.error, raise);
        if decay.typical <= floor {
            interval.error = factor * rounding::noise_error(decay.typical);
            interval.standing = Standing::Rounded;
        } else if decay.error > allowed {
            let may_be_noise = self.blind_ends() != [false; 2] && !decay.is_converging();
            if may_double && !may_be_noise && decay.is_worth_doubling(self.level, allowed) {
                return None;
            }
            let residuals = chebyshev::residuals::<V>(self.level, &self.g);
            let finding = diagnosis::examine(self, &spectrum, &decay, &residuals);
            if may_double && finding.is_diffuse && finding.error > allowed {
                return None;
            }
            (interval.next, interval.standing) = (finding.next, finding.standing);
            interval.error = factor * finding.error;
            if let Next::March(side) | Next::Inspect(side, _) = finding.next
                && let Some(tamed) = self.without_swamping_end(side)
            {
                let tamed = chebyshev::spectrum::<V>(self.level, &tamed);
                (interval.value, interval.magnitude) =
                    (factor * tamed.integral, factor * tamed.magnitude);
            }
        }
        if let Some(next) = diagnosis::glimpse(self, &spectrum, &decay) {
            if matches!(next, Next::Zoom(_)) || !matches!(interval.next, Next::Inspect(..)) {
                interval.next = next;
            }
            interval.standing = Standing::Glimpsed;
        }
        Some(interval)
    }

    /// The samples with one end's replaced by its neighbour's, if it dwarfs that. Taken a hair from
    /// a singularity, it would swamp the value, and with it the goal of every other panel.
    fn without_swamping_end(&self, side: Side) -> Option<Samples> {
        let n = self.level.degree();
        let [end, next] =
            if side == Side::Left { [0, 1] } else { [n, n - 1] }.map(|j| self.level.slot(j));
        let swamps =
            self.g[end].abs() > SWAMPING * self.g[next].abs() && self.piece.edge(side).is_open();
        swamps.then(|| {
            let mut g = self.g;
            g[end] = g[next];
            g
        })
    }

    #[inline(always)]
    fn interval(&self, spectrum: &Spectrum, error: f64, next: Next) -> Interval {
        let factor = self.frame.factor;
        let first = self.f[LEFT_END];
        Interval {
            piece: self.piece,
            value: factor * spectrum.integral,
            error: factor * error,
            magnitude: factor * spectrum.magnitude,
            next,
            standing: Standing::Open,
            level: Some(self.level),
            flat: first == self.f[CENTRE]
                && self.f[..=self.level.degree()].iter().all(|&f| f == first),
            is_jump: false,
            surveyed: false,
        }
    }
}
