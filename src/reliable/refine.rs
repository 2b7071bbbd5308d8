//! Replaces an interval by better ones, in the way that its diagnosis asked for.

use super::float::{capped_product, capped_ratio, exponent, power_of_two};
use super::frame::Frame;
use super::goal::Goal;
use super::interval::{Interval, Next, Spot, Standing};
use super::march::{self, Beyond};
use super::noise::{self, Texture};
use super::panel::{self, Panel};
use super::partition::Partition;
use super::piece::{Access, Edge, Map, Piece, Side, WIDEST_CURVE};
use super::sampler::{Sample, Sampler, UNUSABLE};
use super::zoom::{self, BreakKind, Feature};
use crate::Status;
use crate::rules::chebyshev::Level;

/// A bracket may take this fraction of an interval's error, since one more halving costs little.
const BRACKET_SHARE: f64 = 1.0 / 16.0;
/// Beside a peak, a piece shorter than this many cores needs no change of variable.
const FEWEST_CORES: f64 = 2.0;
/// A Gaussian's core is two standard deviations, so it has fallen by e^-32 at this many.
const LIVE_CORES: f64 = 4.0;
/// Over the next two cores a Lorentzian still falls by 1/30 of its height; this is far less.
const DIED_AWAY: f64 = 1.0 / 256.0;
/// If it changes there by this much of its height, the feature is one crest of a wave,
const UNDIMINISHED: f64 = 0.25;
/// whose core is this over its frequency.
const WAVE_CORE: f64 = 3.5;
/// The highest rule resolves a wave of this many radians to twelve digits.
const RADIANS_PER_PANEL: f64 = 56.0;
/// A frequency is heard at one spot only, so it is trusted for no more parts than this.
const MOST_PARTS: f64 = 12.0;
/// Octaves in the first logarithmic panel. Farther on, corrections to the leading power have died
/// away, and each panel spans three times more.
const FIRST_SPAN: i32 = 14;
/// What a march leaves beside an edge needs no panel if it is below this fraction of the range,
/// and of 1.
const SLIVER: f64 = power_of_two(-12);
/// An interval that cannot be divided may hide this many times the integral of `|f|` that it shows.
const HIDDEN_IN_LAST_DOUBLES: f64 = 16.0;

/// The widest gap allowed between samples, and the stretch over which that holds.
#[derive(Clone, Copy)]
pub(super) struct Density {
    pub(super) gap: f64,
    pub(super) over: [f64; 2],
}

impl Density {
    /// A fraction of the stretch's width, which may itself overflow.
    pub(super) fn fraction(&self, fraction: f64) -> f64 {
        fraction * self.over[1] - fraction * self.over[0]
    }
    /// The lowest level that is dense enough, if any is.
    #[inline]
    pub(super) fn level_for(&self, piece: &Piece, frame: &Frame) -> Option<Level> {
        let applies =
            self.over[0] <= piece.left.x && piece.right.x <= self.over[1] && piece.is_divisible();
        if applies { frame.level_for_gap(self.gap) } else { Some(Level::Low) }
    }
}

/// Appends new intervals to a partition.
pub(super) struct Refiner<'a, 'f, 'p> {
    pub(super) sampler: &'a mut Sampler<'f>,
    pub(super) partition: &'a mut Partition<'p>,
    pub(super) most_intervals: usize,
    pub(super) panel: &'a mut Panel,
    pub(super) goal: Goal,
    pub(super) density: Density,
}

type Outcome = Result<(), Status>;

impl Refiner<'_, '_, '_> {
    pub(super) fn refine(&mut self, parent: &Interval) -> Outcome {
        let piece = parent.piece;
        if let (Some(side), Next::Zoom(spot)) = (piece.infinite_side(), parent.next) {
            return self.reopen_tail(piece, side, spot);
        }
        if !parent.is_fresh() && piece.infinite_side().is_none() && !piece.is_divisible() {
            return self.push(settle_narrow(parent));
        }
        match parent.next {
            Next::Sample(level) => self.lay_from(piece, level),
            Next::Bisect => self.bisect(piece),
            Next::Cut(sample) => self.cut(piece, sample.into()),
            Next::Listen(spot) => match noise::listen(self.sampler, &piece, &spot)? {
                Texture::Noise => self.push(settle_noisy(parent, &spot)),
                Texture::Wave(frequency) => self.divide_for_wave(piece, spot.x, frequency),
                Texture::Plain => self.bisect(piece),
            },
            Next::Zoom(spot)
                if spot.faint
                    && matches!(noise::listen(self.sampler, &piece, &spot)?, Texture::Noise) =>
            {
                self.push(settle_noisy(parent, &spot))
            }
            Next::Zoom(spot) => self.zoom(parent, &spot),
            Next::Inspect(side, spot) => self.inspect(parent, side, &spot),
            Next::Bracket => self.rebracket(piece),
            Next::Resume(side) => self.march(piece, side, true),
            Next::March(side) if piece.map.is_linear() || Frame::new(&piece).is_linear() => {
                self.march(piece, side, false)
            }
            Next::March(side) => self.peel(piece, side),
            Next::Delimit { usable, unusable } => self.delimit(piece, usable, unusable),
        }
    }

    fn push(&mut self, interval: Interval) -> Outcome {
        self.goal.count_in(&interval);
        self.partition.push(interval, self.most_intervals).map(drop)
    }

    fn lay(&mut self, piece: Piece) -> Outcome {
        self.lay_from(piece, Level::Low)
    }

    /// Covers a piece with as few panels as the required density allows.
    fn lay_from(&mut self, piece: Piece, lowest: Level) -> Outcome {
        if piece.left.x == piece.right.x {
            return Ok(());
        }
        if !piece.has_room() {
            return self
                .push(Interval::unexplored(piece, Next::Bisect).with_standing(Standing::Void));
        }
        self.panel.reset(piece);
        if let Some(dense) = self.density.level_for(&piece, &self.panel.frame) {
            let interval = self.partition.push(Interval::EMPTY, self.most_intervals)?;
            panel::assess(self.panel, lowest.max(dense), self.sampler, &self.goal, interval)?;
            self.goal.count_in(interval);
            return Ok(());
        }
        if !self.sampler.can_afford(capped_ratio(piece.width(), self.density.gap) as usize) {
            return Err(Status::EvaluationLimit);
        }
        // A curved piece is sparse only far from its anchor.
        let far = if piece.right.x > piece.map.anchor { piece.right.x } else { piece.left.x };
        let x = piece.map.anchor + (far - piece.map.anchor) / 4.0;
        if self.panel.frame.is_linear() || !piece.contains(x) {
            return self.bisect(piece);
        }
        self.cut_at(piece, x)
    }

    fn bisect(&mut self, piece: Piece) -> Outcome {
        let middle = Frame::new(&piece).point(0.0);
        if piece.contains(middle) { self.cut_at(piece, middle) } else { self.lay(piece) }
    }

    /// Goes straight to panels that can resolve a wave heard at `x`, sparing the bisections.
    fn divide_for_wave(&mut self, mut piece: Piece, x: f64, frequency: f64) -> Outcome {
        let parts = |piece: &Piece| {
            libm::ceil(capped_product(frequency, piece.width()) / RADIANS_PER_PANEL).min(MOST_PARTS)
        };
        if parts(&piece) <= 2.0 {
            return self.bisect(piece);
        }
        // Far along a curved piece the wave may have died away.
        let outer = if x > piece.map.anchor { Side::Right } else { Side::Left };
        let reach = piece.map.scale_at(x);
        if (piece.edge(outer).x - x).abs() / 2.0 > reach
            && piece.contains(x - outer.inward() * reach)
        {
            let at = self.sampler.at(x - outer.inward() * reach)?;
            self.lay(piece.part(outer, at))?;
            piece = piece.part(outer.opposite(), at);
        }
        for remaining in (2..=parts(&piece) as u32).rev() {
            let x = piece.left.x + piece.width() / f64::from(remaining);
            if piece.contains(x) {
                let at = self.sampler.at(x)?;
                self.lay(piece.part(Side::Left, at))?;
                piece = piece.part(Side::Right, at);
            }
        }
        self.lay(piece)
    }

    fn cut_at(&mut self, piece: Piece, x: f64) -> Outcome {
        let sample = self.sampler.at(x)?;
        self.cut(piece, sample.into())
    }

    fn cut(&mut self, piece: Piece, at: Edge) -> Outcome {
        if !piece.contains(at.x) {
            return self.bisect(piece);
        }
        self.lay(piece.part(Side::Left, at))?;
        self.lay(piece.part(Side::Right, at))
    }

    /// Cuts a nearly linear part off one end of a curved piece.
    fn peel(&mut self, piece: Piece, side: Side) -> Outcome {
        let (near, far) = (piece.edge(side).x, piece.edge(side.opposite()).x);
        let scale = piece.map.scale_at(near);
        let length = if piece.map.scale_at(far) < scale { scale / 2.0 } else { scale };
        let x = near + side.inward() * length.min(piece.width() / 2.0);
        let at = self.sampler.at(x)?;
        self.lay(Piece { map: Map::LINEAR, ..piece.part(side, at) })?;
        self.lay(piece.part(side.opposite(), at))
    }

    fn inspect(&mut self, parent: &Interval, side: Side, spot: &Spot) -> Outcome {
        let mut piece = parent.piece;
        let (edge, typical) = (piece.edge(side), capped_ratio(parent.magnitude, piece.width()));
        if edge.access == Access::Open
            && noise::is_cancelling(self.sampler, &piece, side, spot.gap(), typical)?
        {
            piece.edge_mut(side).access = Access::Blind;
            self.lay(piece)
        } else if edge.f == UNUSABLE {
            self.march_within(piece, side)
        } else {
            self.zoom(parent, spot)
        }
    }

    fn zoom(&mut self, parent: &Interval, spot: &Spot) -> Outcome {
        let piece = parent.piece;
        let allowed = BRACKET_SHARE * self.goal.for_part(parent.value, parent.magnitude);
        match zoom::locate(self.sampler, &piece, spot, allowed)? {
            // The curvature hid a faint feature, which a narrower panel will show better.
            Feature::Smooth { core, .. } if spot.faint && core > 4.0 * spot.gap() => {
                self.isolate(piece, spot)
            }
            Feature::Smooth { centre, core } => self.surround(piece, centre, core),
            Feature::Break { bracket, error, kind } => {
                let [left, right] = bracket.map(|sample| piece.snap(sample));
                let gap = Piece { left, right, map: Map::LINEAR };
                let value = (bracket[0].f + bracket[1].f) / 2.0 * gap.width();
                let bracket = Interval::bounded(gap, value, error, Next::Sample(Level::Low));
                self.push(Interval { is_jump: kind == BreakKind::Jump, ..bracket })?;
                for (side, edge) in [(Side::Left, left), (Side::Right, right)] {
                    let map = Map { anchor: edge.x, core: gap.width() / 2.0 };
                    let part = piece.part(side, edge);
                    if kind != BreakKind::Cusp {
                        self.lay(part)
                    } else {
                        self.flank(part, side.opposite(), map)
                    }?;
                }
                Ok(())
            }
            Feature::Singular(x) if piece.contains(x) => {
                Side::BOTH.into_iter().try_for_each(|side| {
                    self.march_within(piece.part(side, Edge::open(x)), side.opposite())
                })
            }
            Feature::Hole(x) if piece.contains(x) => self.cut(piece, Edge::open(x)),
            Feature::Singular(_) | Feature::Hole(_) => self.bisect(piece),
            Feature::AtEdge(side) => self.march_within(piece, side),
        }
    }

    fn rebracket(&mut self, piece: Piece) -> Outcome {
        match zoom::measure_bracket(self.sampler, &piece)? {
            Some((value, error)) => {
                self.push(Interval::bounded(piece, value, error, Next::Sample(Level::Low)))
            }
            None => self.lay(piece),
        }
    }

    /// Gives the two gaps on each side of a spot a panel of their own.
    fn isolate(&mut self, mut piece: Piece, spot: &Spot) -> Outcome {
        let reach = (2.0 * spot.gap()).min(piece.width() / 4.0);
        for side in Side::BOTH {
            let x = spot.x - side.inward() * reach;
            if piece.contains(x) {
                let at = self.sampler.at(x)?;
                self.lay(piece.part(side, at))?;
                piece = piece.part(side.opposite(), at);
            }
        }
        self.lay(piece)
    }

    /// Lays the half of a piece that still needs its old map, now that a new feature lies at the
    /// edge on `side`, and gives the rest.
    fn release(&mut self, piece: Piece, side: Side) -> Result<Piece, Status> {
        let (near, far) = (piece.edge(side).x, piece.edge(side.opposite()).x);
        let scale = piece.map.scale_at(near);
        let halfway = near + side.inward() * scale.min(piece.width()) / 2.0;
        if piece.map.is_linear()
            || piece.map.scale_at(far) > scale / 4.0
            || !piece.contains(halfway)
        {
            return Ok(piece);
        }
        let halfway = self.sampler.at(halfway)?;
        self.lay(piece.part(side.opposite(), halfway))?;
        Ok(piece.part(side, halfway))
    }

    /// Covers a piece around a smooth feature, after a look at how that falls off on each side.
    fn surround(&mut self, piece: Piece, centre: Sample, core: f64) -> Outcome {
        let map = Map { anchor: centre.x, core };
        let parts = Side::BOTH.map(|side| piece.part(side, piece.snap(centre)));
        let mut feet = [None; 2];
        for side in Side::BOTH {
            if parts[side as usize].width() / LIVE_CORES / 2.0 <= core {
                continue;
            }
            let x = [1.0, 1.5].map(|k| centre.x - side.inward() * k * LIVE_CORES * core);
            let mut f = [0.0; 2];
            if self.sampler.fill(&x, &mut f)? == UNUSABLE {
                continue;
            }
            let (far_change, height) = ((f[1] - f[0]).abs(), (centre.f - f[0]).abs());
            if far_change > UNDIMINISHED * height {
                return self.divide_for_wave(piece, centre.x, capped_ratio(WAVE_CORE, core));
            }
            feet[side as usize] =
                (far_change < DIED_AWAY * height).then_some(Sample { x: x[0], f: f[0] });
        }
        for side in Side::BOTH {
            let (mut part, inner) = (parts[side as usize], side.opposite());
            // What dies away as a Gaussian or a front does is no better for a change of variable.
            if let Some(foot) = feet[side as usize].filter(|foot| part.contains(foot.x)) {
                self.lay_from(Piece { map: Map::LINEAR, ..part.part(inner, foot) }, Level::Middle)?;
                part = part.part(side, foot);
            }
            self.flank(part, inner, map)?;
        }
        Ok(())
    }

    /// Covers a piece beside a feature that lies at its edge on `side`.
    fn flank(&mut self, piece: Piece, side: Side, map: Map) -> Outcome {
        if piece.width() / FEWEST_CORES <= map.core || piece.width() > WIDEST_CURVE {
            return self.lay(piece);
        }
        let piece = self.release(piece, side)?;
        self.lay_graded(piece.edge(side.opposite()), piece.edge(side), map)
    }

    /// Covers a stretch with panels that span more octaves the farther they are from `from`.
    fn lay_graded(&mut self, mut from: Edge, to: Edge, map: Map) -> Outcome {
        let mut span = FIRST_SPAN;
        loop {
            let octaves = exponent(map.scale_at(to.x)) - exponent(map.scale_at(from.x));
            if octaves.abs() <= span + span / 2 {
                let lowest = if map.core > 0.0 { Level::Middle } else { Level::Low };
                return self.lay_from(Piece::between(from, to, map), lowest);
            }
            let offset = libm::scalbn(from.x - map.anchor, span * octaves.signum());
            let next = self.sampler.at(map.anchor + offset)?.into();
            self.lay(Piece::between(from, next, map))?;
            (from, span) = (next, 3 * span);
        }
    }

    fn march_within(&mut self, piece: Piece, side: Side) -> Outcome {
        if !piece.is_divisible() {
            return self.lay(piece);
        }
        let piece = self.release(piece, side)?;
        self.march(piece, side, false)
    }

    fn march(&mut self, piece: Piece, side: Side, may_stay: bool) -> Outcome {
        if !march::has_room(&piece, side, may_stay) {
            return if may_stay { self.lay(piece) } else { self.bisect(piece) };
        }
        let route = march::explore(self.sampler, &self.goal, &piece, side, may_stay)?;
        let rest = Piece { map: Map::LINEAR, ..piece.part(side, route.end) };
        let bounded = |value, error| Interval::bounded(rest, value, error, Next::March(side));
        let beyond = match route.beyond {
            Beyond::Peak(core) => {
                return self.flank(piece, side, Map { anchor: piece.edge(side).x, core });
            }
            Beyond::Divergent => {
                let unbounded = Interval::bounded(piece, 0.0, f64::INFINITY, Next::March(side));
                return self.push(unbounded.with_standing(Standing::Settled(Status::Divergent)));
            }
            // Three rungs say too little about a stretch that is still a fair part of the piece.
            Beyond::Negligible(_) | Beyond::Dead(_)
                if !may_stay
                    && rest.infinite_side().is_none()
                    && rest.width() > self.density.fraction(SLIVER).min(SLIVER) =>
            {
                Interval::unexplored(rest, Next::Sample(Level::Low))
            }
            Beyond::Negligible(remainder) => bounded(remainder.value, remainder.error),
            Beyond::Dead(remainder) => {
                Interval { flat: true, ..bounded(remainder.value, remainder.error) }
            }
            Beyond::Extrapolated(remainder) => {
                let is_rounding = route.map.anchor != 0.0 && remainder.error.is_finite();
                let status = if is_rounding { Status::Roundoff } else { Status::Unresolved };
                bounded(remainder.value, remainder.error).with_standing(Standing::Settled(status))
            }
            Beyond::Unknown if rest.infinite_side().is_none() => {
                Interval::unexplored(rest, Next::Sample(Level::Low))
            }
            Beyond::Unknown => self.past_unusable(rest, side)?,
        };
        self.push(beyond)?;

        let (mut from, mut is_from_crest) = (piece.edge(side.opposite()), false);
        for crest in route.crests.into_iter().flatten() {
            if Piece::between(from, route.end, route.map).contains(crest.x) {
                let [start, end] =
                    if is_from_crest { [from, crest.into()] } else { [crest.into(), from] };
                self.lay_graded(start, end, route.map)?;
                (from, is_from_crest) = (crest.into(), true);
            }
        }
        self.lay_graded(from, route.end, route.map)
    }

    /// The tail beyond an unusable sample: void, unless that was an isolated point.
    fn past_unusable(&mut self, tail: Piece, side: Side) -> Result<Interval, Status> {
        let from = tail.edge(side.opposite());
        let next = self
            .sampler
            .at(from.x + from.x.signum() * (from.x.abs() / 3.0).min(f64::MAX - from.x.abs()))?;
        if next.f == UNUSABLE {
            return Ok(Interval::unexplored(tail, Next::March(side)).with_standing(Standing::Void));
        }
        self.lay(Piece::between(from, next, Map::LINEAR))?;
        Ok(Interval::unexplored(tail.part(side, next), Next::March(side)))
    }

    /// Takes up a tail in which the survey found something.
    fn reopen_tail(&mut self, tail: Piece, side: Side, spot: Spot) -> Outcome {
        let (before, past) = (spot.x / 2.0, spot.x * 2.0);
        let mut from = tail.edge(side.opposite());
        if tail.contains(before) {
            let before = self.sampler.at(before)?.into();
            self.lay_graded(before, from, Map::logarithmic(0.0))?;
            from = before;
        }
        let past = self.sampler.at(past)?;
        self.push(Interval::unexplored(Piece::between(from, past, Map::LINEAR), Next::Zoom(spot)))?;
        self.push(Interval::unexplored(tail.part(side, past), Next::March(side)))
    }

    /// Cuts at an isolated unusable point, or at the border of an unusable stretch.
    fn delimit(&mut self, mut piece: Piece, mut usable: f64, mut unusable: f64) -> Outcome {
        /// A 0/0 can spread this far around its point, as a fraction of the nodes' gap.
        const ISOLATED: f64 = power_of_two(-20);
        /// The border is found more closely than an open edge is sampled.
        const HALVINGS: u32 = 60;
        let nudge =
            (ISOLATED * (usable - unusable).abs()).max(super::float::resolution(unusable, 0.0));
        let mut is_isolated = true;
        for side in Side::BOTH {
            let room = (piece.edge(side).x - unusable).abs();
            let x = unusable - side.inward() * nudge.min(room);
            is_isolated &= !piece.contains(x) || self.sampler.at(x)?.f != UNUSABLE;
        }
        for _ in 0..if is_isolated { 0 } else { HALVINGS } {
            let x = usable + (unusable - usable) / 2.0;
            if x == usable || x == unusable {
                break;
            }
            if self.sampler.at(x)?.f == UNUSABLE { unusable = x } else { usable = x }
        }
        if let Some(side) = Side::BOTH.into_iter().find(|&side| piece.edge(side).x == unusable) {
            *piece.edge_mut(side) = Edge::open(unusable);
            return self.lay(piece);
        }
        let good_side = if usable < unusable { Side::Left } else { Side::Right };
        let border = Sample { x: unusable, f: UNUSABLE };
        self.lay(piece.part(good_side, Edge::open(unusable)))?;
        let far_edge = if is_isolated { Edge::open(unusable) } else { border.into() };
        self.lay(piece.part(good_side.opposite(), far_edge))
    }
}

fn settle_narrow(interval: &Interval) -> Interval {
    if interval.standing == Standing::Urgent && interval.magnitude == 0.0 {
        return interval.with_standing(Standing::Void);
    }
    let error = interval.error.min(HIDDEN_IN_LAST_DOUBLES * interval.magnitude);
    Interval { error, ..interval.with_standing(Standing::Settled(Status::Roundoff)) }
}

fn settle_noisy(interval: &Interval, spot: &Spot) -> Interval {
    let status = if spot.faint { Status::Roundoff } else { Status::Unresolved };
    Interval {
        error: interval.error * f64::from(spot.noise_share),
        ..interval.with_standing(Standing::Settled(status))
    }
}
