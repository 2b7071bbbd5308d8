//! One panel: nested rules on a piece, doubled in degree for as long as that pays.

mod decay;
mod diagnosis;
pub(super) mod frame;
mod gap;
pub(super) mod glimpse;
mod rounding;

use super::float::{CEILING, capped_ratio, hypot, product_fits, resolution};
use super::goal::Goal;
use super::interval::{Interval, Next, Standing};
use super::piece::{Access, Piece, Side};
use super::sampler::{Sampler, UNUSABLE};
use crate::Status;
use crate::rules::chebyshev::{
    self, CENTRE, LEFT_END, Level, MAX_NODES, MIRRORED_BLOCKS, RIGHT_END, Samples, Spectrum,
};
use crate::simd::{self, Kernel, Lanes, Portable};
use decay::{Decay, Trend};
use frame::Frame;

/// The nodes next to an end lie 2^-12 of the width inside. They stay off the edge, with room to
/// spare, if the piece holds this many doubles.
const ROOMY_DOUBLES: f64 = 65536.0;
/// An end sample this many times its neighbour outweighs it, despite its small weight.
const SWAMPING: f64 = 16.0;
/// Roughness within this factor of rounding is the integrand's own arithmetic.
const FAINTEST: f64 = 1024.0;

/// A piece and its samples so far.
pub(super) struct Panel {
    pub(super) piece: Piece,
    pub(super) frame: Frame,
    pub(super) level: Level,
    pub(super) x: Samples,
    pub(super) f: Samples,
    /// The integrand in the panel's own variable: `f` times the frame's stretch.
    pub(super) g: Samples,
}

/// Applies rules from `lowest` up until the goal is met or a higher degree will not help.
/// The result is built in place, since copying an interval costs as much as several samples.
#[inline]
pub(super) fn assess(
    panel: &mut Panel,
    lowest: Level,
    sampler: &mut Sampler,
    goal: &Goal,
    interval: &mut Interval,
) -> Result<(), Status> {
    simd::run(Assessment { panel, lowest, sampler, goal, interval })
}

/// The samples that a finished panel was judged by, or `None` if they are now unusable.
pub(super) fn resample(
    piece: Piece,
    level: Level,
    sampler: &mut Sampler,
) -> Result<Option<Samples>, Status> {
    let mut panel = Panel::new(piece);
    while panel.sample::<Portable>(panel.level, sampler)? {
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

struct Assessment<'a, 'f> {
    panel: &'a mut Panel,
    lowest: Level,
    sampler: &'a mut Sampler<'f>,
    goal: &'a Goal,
    interval: &'a mut Interval,
}

impl Kernel for Assessment<'_, '_> {
    type Output = Result<(), Status>;

    #[inline(always)]
    fn run<V: Lanes>(mut self) -> Self::Output {
        loop {
            let level = self.panel.level;
            // Spelling out the level gives each its own unrolled code.
            let is_usable = match level {
                Level::Low => self.panel.sample::<V>(Level::Low, self.sampler),
                Level::Middle => self.panel.sample::<V>(Level::Middle, self.sampler),
                Level::High => self.panel.sample::<V>(Level::High, self.sampler),
            }?;
            if !is_usable {
                *self.interval = diagnosis::unusable(self.panel);
                return Ok(());
            }
            let higher = level.next().filter(|_| self.sampler.can_afford(level.degree()));
            if (level >= self.lowest || higher.is_none()) && self.conclude::<V>(higher.is_some())? {
                return Ok(());
            }
            self.panel.level = higher.unwrap_or(level);
        }
    }
}

impl Assessment<'_, '_> {
    /// Fills in the interval from the samples so far, unless doubling the degree is better.
    #[inline(always)]
    fn conclude<V: Lanes>(&mut self, may_double: bool) -> Result<bool, Status> {
        let panel = &*self.panel;
        let (level, factor) = (panel.level, panel.frame.factor);
        let mut spectrum = chebyshev::spectrum::<V>(level, &panel.g);
        let allowed = self.goal.for_part(factor * spectrum.integral, factor * spectrum.magnitude)
            * (1.0 / factor);
        let mut decay = Decay::of(level, &spectrum);
        let mut floor = rounding::value_floor(panel, &spectrum);
        // A whole integral is never accepted from one rough panel, however faint the roughness.
        let is_whole = self.goal.is_whole();
        let is_open = |decay: &Decay, floor: f64| {
            decay.typical > floor
                && (decay.error > allowed
                    || (is_whole
                        && decay.trend == Trend::Rough
                        && decay.typical > FAINTEST * floor))
        };
        let should_double = |decay: &Decay| {
            let may_be_noise = !decay.is_converging() && panel.blind_ends() != [false; 2];
            may_double && !may_be_noise && decay.is_worth_doubling(level, allowed)
        };
        if is_open(&decay, floor) {
            if decay.is_converging() && should_double(&decay) {
                return Ok(false);
            }
            if rounding::may_blur_nodes(panel, &spectrum, &decay) {
                let (corrected, node_floor) = rounding::correct_nodes::<V>(panel);
                spectrum = chebyshev::spectrum::<V>(level, &corrected);
                decay = Decay::of(level, &spectrum);
                floor += if decay.is_converging() { 0.0 } else { node_floor };
            }
        }

        let interval = &mut *self.interval;
        let mut error = decay.error;
        if is_open(&decay, floor) {
            if should_double(&decay) {
                return Ok(false);
            }
            let residuals = chebyshev::residuals::<V>(level, &panel.g);
            let finding = diagnosis::examine(panel, &spectrum, &decay, &residuals);
            if may_double && finding.is_diffuse {
                return Ok(false);
            }
            (interval.next, interval.standing, error) =
                (finding.next, finding.standing, finding.error);
            if is_whole && finding.standing == Standing::Spiked && error <= allowed {
                interval.standing = Standing::Glimpsed;
            }
            if let Next::March(side) | Next::Inspect(side, _) = finding.next {
                panel.disregard_swamping_end(side, &mut spectrum);
            }
        } else {
            (interval.next, interval.standing) =
                (level.next().map_or(Next::Bisect, Next::Sample), Standing::Open);
            if decay.typical <= floor {
                (interval.standing, error) =
                    (Standing::Rounded, rounding::noise_error(decay.typical));
            }
        }
        for side in Side::BOTH {
            if gap::is_hidden(panel, side) && !is_open(&decay, floor) {
                let hidden = gap::error(
                    panel,
                    side,
                    self.sampler,
                    decay.error.min(error) + 16.0 * floor,
                    allowed / 4.0,
                )?;
                if hidden > error {
                    (interval.standing, error) = (Standing::Open, error + hidden);
                    interval.next =
                        if hidden > allowed { Next::March(side) } else { interval.next };
                }
            }
        }
        if let Some(next) = glimpse::in_panel(panel, &spectrum, &decay) {
            if matches!(next, Next::Zoom(_)) || !matches!(interval.next, Next::Inspect(..)) {
                interval.next = next;
            }
            interval.standing = Standing::Glimpsed;
        }
        interval.piece = panel.piece;
        (interval.value, interval.magnitude) =
            (factor * spectrum.integral, factor * spectrum.magnitude);
        (interval.error, interval.level, interval.flat) =
            (factor * error, Some(level), panel.is_flat());
        Ok(true)
    }
}

impl Panel {
    pub(super) fn new(piece: Piece) -> Self {
        let blank = [0.0; MAX_NODES];
        Self { piece, frame: Frame::new(&piece), level: Level::Low, x: blank, f: blank, g: blank }
    }

    /// Moves to another piece, which saves clearing the arrays.
    #[inline]
    pub(super) fn reset(&mut self, piece: Piece) {
        (self.piece, self.frame, self.level) = (piece, Frame::new(&piece), Level::Low);
    }

    /// Where the node that is `j`th from one side is stored.
    #[inline(always)]
    pub(super) fn slot_from(&self, side: Side, j: usize) -> usize {
        self.level.slot(if side == Side::Left { j } else { self.level.degree() - j })
    }

    pub(super) fn stretch_at(&self, x: f64) -> f64 {
        let map = self.piece.map;
        if self.frame.is_linear() {
            self.frame.largest_stretch()
        } else {
            hypot(x - map.anchor, map.core)
        }
    }

    pub(super) fn blind_ends(&self) -> [bool; 2] {
        [self.piece.left.access == Access::Blind, self.piece.right.access == Access::Blind]
    }

    fn is_flat(&self) -> bool {
        let centre = self.f[CENTRE];
        self.f[..=self.level.degree()].iter().all(|&f| (f - centre).abs() < f64::MIN_POSITIVE)
    }

    /// Takes the samples that the present level adds, and tells whether all are usable.
    #[inline(always)]
    fn sample<V: Lanes>(&mut self, level: Level, sampler: &mut Sampler) -> Result<bool, Status> {
        // `g` holds the stretches until the samples are in.
        self.frame.place::<V>(level, &mut self.x, &mut self.g);
        let mut batch = level.added_samples();
        if level == Level::Low {
            for (side, end) in [(Side::Left, LEFT_END), (Side::Right, RIGHT_END)] {
                self.x[end] = self.piece.outermost(side);
                let edge = self.piece.edge(side);
                if matches!(edge.access, Access::Known | Access::Blind) {
                    self.f[end] = if edge.access == Access::Known { edge.f } else { 0.0 };
                    if side == Side::Left { batch.start += 1 } else { batch.end -= 1 }
                }
            }
        }
        if self.piece.width() < ROOMY_DOUBLES * resolution(self.piece.left.x, self.piece.right.x) {
            let (least, most) = (self.x[LEFT_END], self.x[RIGHT_END]);
            self.x[batch.clone()].iter_mut().for_each(|x| *x = x.max(least).min(most));
        }
        sampler.evaluate(&self.x[batch.clone()], &mut self.f[batch.clone()])?;
        let mut largest = simd::largest_size::<V>(&self.f[level.added_samples()]);
        if sampler.needs_screening(largest) {
            sampler.screen(&mut self.f[batch]);
            largest = simd::largest_size::<V>(&self.f[level.added_samples()]);
        }
        if level == Level::Low {
            self.piece.left.record(self.f[LEFT_END]);
            self.piece.right.record(self.f[RIGHT_END]);
        }
        if largest >= UNUSABLE {
            return Ok(false);
        }
        if !product_fits(largest, self.frame.largest_stretch()) && !self.make_products_fit(level) {
            sampler.overflowed = true;
            return Err(Status::NotFinite);
        }
        self.weigh::<V>(level);
        Ok(true)
    }

    /// Whether each sample can be multiplied by its stretch, once those at open edges are held down.
    /// They stand for a singularity, and for next to nothing of the integral.
    #[cold]
    fn make_products_fit(&mut self, level: Level) -> bool {
        for (side, end) in [(Side::Left, LEFT_END), (Side::Right, RIGHT_END)] {
            if level == Level::Low
                && self.piece.edge(side).is_open()
                && !product_fits(self.f[end], self.g[end])
            {
                self.f[end] = capped_ratio(CEILING / 4.0, self.g[end]).copysign(self.f[end]);
            }
        }
        level.added_samples().all(|at| product_fits(self.f[at], self.g[at]))
    }

    #[inline(always)]
    fn weigh<V: Lanes>(&mut self, level: Level) {
        for &(left, right) in &MIRRORED_BLOCKS[level.added_blocks()] {
            for at in [left, right] {
                (V::load(&self.f, at) * V::load(&self.g, at)).store(&mut self.g, at);
            }
        }
        if level == Level::Low {
            self.g[CENTRE] *= self.f[CENTRE];
        }
        let blind = self.blind_ends();
        chebyshev::extrapolate_ends(level, &mut self.g, blind);
    }

    /// Values the panel as if an end's sample were its neighbour's, if it dwarfs that. Taken a hair
    /// from a singularity, it would swamp the value, and with it the goal of every other panel.
    fn disregard_swamping_end(&self, side: Side, spectrum: &mut Spectrum) {
        let (end, next) = (self.slot_from(side, 0), self.slot_from(side, 1));
        if self.g[end].abs() > SWAMPING * self.g[next].abs() && self.piece.edge(side).is_open() {
            let mut g = self.g;
            g[end] = g[next];
            let tamed = chebyshev::spectrum::<Portable>(self.level, &g);
            (spectrum.integral, spectrum.magnitude) = (tamed.integral, tamed.magnitude);
        }
    }
}
