//! Geometric sampling towards a singular end or infinity, to find how far panels must reach.
//!
//! In `u = log(distance)` the integrand is `g = f * distance`, and a power law is an exponential
//! that a few panels resolve. Samples at growing depths in `u` show where the rest is negligible.
//! Nothing is extrapolated while good samples can be had: a power law that holds for ten decades
//! may still end in the eleventh, which is how qags comes to take `1 / sqrt(x + 1e-10)` for
//! `1 / sqrt(x)`. The change of variable is the single exponential one; see M. Mori and M. Sugihara,
//! "The double-exponential transformation in numerical analysis", J. Comput. Appl. Math. 127 (2001).

mod breakdown;
mod extrapolation;
mod layer;
mod power_law;
mod ray;
#[cfg(test)]
mod tests;

use super::Finding;
use crate::Status;
use crate::reliable::model::budget::Budget;
use crate::reliable::model::float::{
    capped_product, capped_ratio, exponent, larger, power_of_two, smaller,
};
use crate::reliable::model::integral::Integral;
use crate::reliable::model::interval::{Interval, Review, Rule, State};
use crate::reliable::model::piece::{Access, Edge, Piece, Side};
use crate::reliable::model::sampler::{Sample, Sampler, UNUSABLE};
use crate::rules::chebyshev::Level;
use breakdown::{Breakdown, Ending};
use core::f64::consts::LN_2;
use extrapolation::Cutoff;
use layer::Layer;
pub(super) use ray::STANDS_FOR_ZERO;
use ray::{Ray, Term};

/// More crests than this are an oscillation, which the panels will see for themselves.
pub(crate) const CRESTS: usize = 3;
/// The remainder may take this fraction of an interval's error. Going deeper costs little.
const REMAINDER_SHARE: f64 = 1.0 / 4.0;
/// The factor between what the last rate of decay leaves and the error claimed.
const SAFETY: f64 = 4.0;
/// A step in octaves, short enough that noise shows before cancellation leaves nothing.
const STEP: i32 = 4;
/// A tail that falls faster than this power of the distance has died.
const STEEPEST_POWER: f64 = 6.0;
/// Nor is it a power law if its rate changes by this fraction from one step to the next.
const STEADY: f64 = 0.02;
/// A zero after a term above this fraction of the allowance is sudden.
const SUDDEN: f64 = power_of_two(-12);

/// What lies towards one side of a piece. The remainder left there is no wider than `widest`.
pub(crate) fn approach(
    sampler: &mut Sampler,
    budget: &Budget,
    piece: &Piece,
    side: Side,
    widest: f64,
) -> Result<Finding, Status> {
    let mut ray = Ray::new(sampler, piece, side);
    ray.elsewhere = budget.magnitude();
    if ray.deepest < 1 {
        let stuck = State::Stuck { reason: Status::Unresolved, x: piece.edge(side).x };
        let remainder = Interval::new(*piece, Integral::UNKNOWN, stuck);
        let last = piece.edge(side.opposite());
        let end = Finding::End { side, last, crests: [None; CRESTS], remainder };
        return Ok(if ray.is_outward { end } else { Finding::Nothing });
    }
    let first = ray.term_near(0)?;
    if first.g == UNUSABLE {
        return Ok(unusable(piece, side, &first, [None; CRESTS]));
    }
    let mut descent = Descent {
        allowed: allowed(budget, ray.highest, 0.0),
        layer: Layer::new(piece, side, &first),
        ray,
        budget,
        piece,
        side,
        widest,
        first: first.sample,
        last: first,
        rate: 0.0,
        tallest: first.sample.f.abs(),
        noise: 0.0,
        candidate: None,
        crests: [None; CRESTS],
    };
    descent.run()
}

/// Panels up to an unusable term will find its border. A tail beyond it is void.
fn unusable(piece: &Piece, side: Side, term: &Term, crests: [Option<Sample>; CRESTS]) -> Finding {
    let rest = piece.part(side, term.sample).straightened();
    let remainder = match piece.infinite_side() {
        Some(_) => Interval::new(rest, Integral::ZERO, State::Void),
        None => Interval::pending(rest, Rule::Panel(Level::Low)),
    };
    Finding::End { side, last: term.sample.into(), crests, remainder }
}

/// The error allowed in a remainder of this magnitude, if the highest term so far is `highest`.
#[inline]
fn allowed(budget: &Budget, highest: f64, remainder: f64) -> f64 {
    let size = highest.abs() + remainder;
    REMAINDER_SHARE * budget.allowance(&Integral::new(size.copysign(highest), 0.0)).cautious
}

/// The way to one end, and what the terms so far have shown.
struct Descent<'a, 'f> {
    ray: Ray<'a, 'f>,
    budget: &'a Budget,
    piece: &'a Piece,
    side: Side,
    widest: f64,
    /// The error allowed in the remainder.
    allowed: f64,
    first: Sample,
    last: Term,
    /// How fast the terms shrank up to the last, as [`Term::rate_since`] gives it.
    rate: f64,
    /// The largest sample, and the largest relative noise.
    tallest: f64,
    noise: f64,
    layer: Layer,
    candidate: Option<Candidate>,
    crests: [Option<Sample>; CRESTS],
}

/// A place to stop the panels: what has been seen beyond it is negligible.
#[derive(Clone, Copy)]
struct Candidate {
    cutoff: Cutoff,
    /// How many terms beyond it have been seen.
    support: u32,
}

/// How the terms go on from the last to the next.
#[derive(Clone, Copy)]
struct Trend {
    rate: f64,
    is_steady: bool,
    /// A bound on what lies beyond the next, if they keep to that rate.
    unseen: f64,
    /// Whether the next is nearer the end than the panel's own sample there.
    is_past_edge_sample: bool,
}

impl Descent<'_, '_> {
    fn run(&mut self) -> Result<Finding, Status> {
        let may_cancel = self.is_noisy() || (self.ray.sampler.is_wary() && !self.ray.is_outward);
        let mut step = if self.ray.is_outward { 2 } else { STEP };
        self.candidate = self.candidate_at(&self.last);
        let horizon = self.ray.horizon();
        loop {
            let mut depth = (self.last.depth + step).min(self.ray.deepest);
            if depth > horizon {
                // Only a tail that still holds something is followed beyond the horizon.
                if self.last.depth < horizon {
                    depth = horizon;
                } else if let Some(cutoff) = self.vanished() {
                    return Ok(self.negligible(cutoff, true));
                }
            }
            let mut next = self.ray.term_near(depth)?;
            if next.g == self.ray.highest {
                self.allowed = allowed(self.budget, next.g, 0.0);
            }
            let is_sudden = next.g == 0.0 && self.last.g.abs() > SUDDEN * self.allowed;
            if (next.g == UNUSABLE || is_sudden)
                && let Some(finding) = self.ending(&mut next)?
            {
                return Ok(finding);
            }
            if let Some(core) = self.layer.core(&mut self.ray, self.last, next)? {
                return Ok(Finding::Layer { side: self.side, core });
            }
            let trend = self.take_in(&next);
            let is_deepest = next.depth == self.ray.deepest;
            // A tail that has died is scanned later, so it needs no second term in support.
            let has_died = next.g == 0.0
                || (self.ray.is_outward && (trend.rate > STEEPEST_POWER || !trend.is_steady));
            let support =
                self.candidate.map_or(0, |candidate| candidate.support) + u32::from(has_died);
            if ((support >= 2 && trend.is_past_edge_sample) || is_deepest)
                && let Some(cutoff) =
                    self.cutoff(&trend).filter(|cutoff| cutoff.beyond.error <= self.allowed)
            {
                // Three terms of a tail that never mattered may lie on a power by chance.
                let is_faint = self.ray.is_outward && cutoff.sample == self.first;
                return Ok(self.negligible(cutoff, has_died || is_faint));
            }
            if is_deepest {
                return self
                    .extrapolate(Breakdown { depth: next.depth, noise: 0.0 }, self.cutoff(&trend));
            }
            if may_cancel && let Some(breakdown) = self.cancellation(&next, &trend)? {
                return self.extrapolate(breakdown, self.cutoff(&trend));
            }
            step = match () {
                () if may_cancel => STEP.max((next.depth - f64::MANTISSA_DIGITS as i32) / 2),
                () if self.ray.sampler.is_wary() && !trend.is_steady => 2,
                () => self.step(&next, &trend),
            };
            (self.last, self.rate) = (next, trend.rate);
        }
    }

    /// The candidate, if the last term is as good as nothing.
    fn vanished(&self) -> Option<Cutoff> {
        let mut cutoff = self.candidate?.cutoff;
        cutoff.beyond.error += self.last.g.abs();
        (self.last.g.abs() <= f64::EPSILON * self.allowed).then_some(cutoff)
    }

    fn is_noisy(&self) -> bool {
        self.piece.edge(self.side).access == Access::Noisy
    }

    /// The finding, if a term that is unusable or suddenly zero ends the way. If not, a negligible
    /// term before it may take its place.
    #[inline(never)]
    fn ending(&mut self, next: &mut Term) -> Result<Option<Finding>, Status> {
        if next.g == UNUSABLE
            && self.ray.is_outward
            && let Some(Candidate { cutoff, .. }) = self.candidate
        {
            let error = cutoff.beyond.error + capped_product(cutoff.sample.f, cutoff.sample.x);
            return Ok(Some(
                self.negligible(Cutoff { beyond: Integral::new(0.0, error), ..cutoff }, true),
            ));
        }
        let negligible = SUDDEN * self.allowed;
        match breakdown::between(&mut self.ray, [self.last, *next], negligible)? {
            Ending::Breakdown(breakdown, bounded) => {
                return self.extrapolate(breakdown, bounded).map(Some);
            }
            Ending::After(good) if good.depth > self.last.depth && good.g.abs() <= negligible => {
                *next = good
            }
            Ending::After(_) => {}
        }
        self.allowed = allowed(self.budget, self.ray.highest, 0.0);
        Ok((next.g == UNUSABLE).then(|| unusable(self.piece, self.side, next, self.crests)))
    }

    /// Notes a crest, moves the candidate if the next term disproves it, and gives the trend.
    #[inline(always)]
    fn take_in(&mut self, next: &Term) -> Trend {
        let rate = next.rate_since(&self.last);
        let is_steady = self.last.depth == 0 || (rate - self.rate).abs() <= STEADY * rate;
        if rate > 0.0
            && self.rate < 0.0
            && let Some(free) = self.crests.iter_mut().find(|crest| crest.is_none())
        {
            *free = Some(self.last.sample);
        }
        self.candidate = self
            .candidate
            .map(|candidate| self.extended(candidate, next, is_steady))
            .filter(|candidate| candidate.cutoff.beyond.error <= self.allowed / 2.0)
            .or_else(|| self.candidate_at(next));
        let is_past_edge_sample =
            self.ray.is_outward || self.is_noisy() || next.distance < self.layer.distance / 4.0;
        let unseen = self.unseen(next, rate);
        self.tallest = larger(self.tallest, next.sample.f.abs());
        Trend { rate, is_steady, unseen, is_past_edge_sample }
    }

    /// The candidate, with an error that covers what has not been seen too.
    fn cutoff(&self, trend: &Trend) -> Option<Cutoff> {
        let mut cutoff = self.candidate?.cutoff;
        cutoff.beyond.error += trend.unseen;
        Some(cutoff)
    }

    /// Cancellation grows on the way in. Noise that does not is the integrand's precision.
    #[inline(never)]
    fn cancellation(&mut self, next: &Term, trend: &Trend) -> Result<Option<Breakdown>, Status> {
        let Some(breakdown) = breakdown::at(&mut self.ray, next.depth)? else { return Ok(None) };
        let is_growing = breakdown.noise > 4.0 * self.noise && self.last.depth > 0;
        self.noise = larger(self.noise, breakdown.noise);
        Ok((is_growing && (trend.rate > 0.0 || next.depth >= breakdown::ONSET))
            .then_some(breakdown))
    }

    /// Beyond a term the integrand is taken as level up to a finite end, and as zero in a tail.
    fn candidate_at(&self, term: &Term) -> Option<Candidate> {
        let is_possible = if self.ray.is_outward {
            term.g.abs() <= self.allowed
        } else {
            term.distance <= self.widest
        };
        let value = if self.ray.is_outward { 0.0 } else { term.g };
        is_possible.then_some(Candidate {
            cutoff: Cutoff { sample: term.sample, beyond: Integral::new(value, 0.0) },
            support: 0,
        })
    }

    /// Adds to a candidate's error what may lie between two more terms.
    fn extended(&self, mut candidate: Candidate, next: &Term, is_steady: bool) -> Candidate {
        let last = &self.last;
        let by_terms =
            larger(last.g.abs(), next.g.abs()) * f64::from(next.depth - last.depth) * LN_2;
        let by_level = capped_product(next.sample.f - candidate.cutoff.sample.f, last.distance);
        candidate.cutoff.beyond.error += match () {
            () if self.ray.is_outward => by_terms,
            () if is_steady => smaller(by_level, 2.0 * by_terms),
            () => by_level,
        };
        Candidate { support: candidate.support + 1, ..candidate }
    }

    /// A bound on what lies beyond `next`, if the integrand goes on at this rate.
    fn unseen(&self, next: &Term, rate: f64) -> f64 {
        let level = if self.ray.is_outward { 0.0 } else { self.last.sample.f };
        let size = capped_product(next.sample.f - level, next.distance);
        let by_trend = match () {
            () if next.g == 0.0 => 0.0,
            () if rate > 0.0 => capped_ratio(SAFETY * size, smaller(rate, 1.0)),
            () => f64::INFINITY,
        };
        // An edge that was sampled at its very point shows where the integrand must end up.
        let edge = self.piece.edge(self.side);
        let is_known = edge.access == Access::Known && edge.f != UNUSABLE;
        let by_edge =
            if is_known { capped_product(edge.f - next.sample.f, next.distance) } else { 0.0 };
        // An erratic integrand has no trend, but may have stayed bounded to the last double.
        if next.depth == self.ray.deepest
            && !self.ray.is_outward
            && next.sample.f.abs() <= self.tallest
        {
            return smaller(
                by_trend + by_edge,
                capped_product(self.tallest, SAFETY * next.distance),
            );
        }
        by_trend + by_edge
    }

    /// Far enough to bring `unseen` within the allowance, without leaping beyond what is known.
    fn step(&self, term: &Term, trend: &Trend) -> i32 {
        let Trend { rate, unseen, is_past_edge_sample, .. } = *trend;
        if !is_past_edge_sample {
            // Terms that have risen out of nothing are the foot of something close by.
            let is_foot = rate < -STEEPEST_POWER && term.g != 0.0;
            return if is_foot { 2 } else { STEP.max(term.depth / 3) };
        }
        if rate <= 0.0 {
            // Terms that rise must not be left behind before they could matter.
            let headroom = exponent(capped_ratio(self.allowed, term.g));
            let longest = if headroom > 0 {
                capped_ratio(f64::from(headroom), rate).min(f64::from(term.depth)) as i32
            } else {
                term.depth
            };
            return (term.depth / 4).min(longest).max(2);
        }
        let excess = exponent(capped_ratio(smaller(unseen, f64::MAX), self.allowed));
        let needed = capped_ratio(f64::from(excess.max(0) + 2), rate).min(f64::from(term.depth));
        (needed as i32).max(if rate > STEEPEST_POWER { 1 } else { 2 })
    }

    #[inline(never)]
    fn extrapolate(
        &mut self,
        breakdown: Breakdown,
        bounded: Option<Cutoff>,
    ) -> Result<Finding, Status> {
        let fallback = bounded.unwrap_or(Cutoff { sample: self.first, beyond: Integral::UNKNOWN });
        let (budget, highest) = (self.budget, self.ray.highest);
        let allowed = |remainder: &Integral| allowed(budget, highest, remainder.magnitude);
        let x = self.piece.edge(self.side).x;
        let best = extrapolation::best(&mut self.ray, breakdown, fallback, allowed)?;
        let is_hopeless = best.is_none_or(|cutoff| !cutoff.beyond.error.is_finite());
        let is_believed = self.piece.edge(self.side).access == Access::Open && !self.ray.is_outward;
        if is_hopeless && is_believed && breakdown::comes_early(&mut self.ray)? {
            return Ok(Finding::Point(Edge { access: Access::Noisy, ..Edge::open(x) }));
        }
        let Some(mut cutoff) = best else {
            let stuck = State::Stuck { reason: Status::Divergent, x };
            let whole = Interval::new(*self.piece, Integral::UNKNOWN, stuck);
            return Ok(self.end(self.piece.edge(self.side.opposite()), whole));
        };
        // Pure noise fits no law. If it is tiny, the octaves that are left cannot make much of it.
        let most = capped_product(highest, f64::from(f64::MAX_EXP));
        let is_coarse = self.ray.anchor != 0.0 || breakdown.noise > 0.0;
        if is_coarse && most <= budget.magnitude() {
            cutoff.beyond.error = cutoff.beyond.error.min(most);
        }
        let is_rounding = is_coarse && cutoff.beyond.error.is_finite();
        let reason = if is_rounding { Status::Roundoff } else { Status::Unresolved };
        let (last, rest) = self.beyond(cutoff.sample);
        Ok(self.end(last, Interval::new(rest, cutoff.beyond, State::Stuck { reason, x })))
    }

    fn negligible(&self, cutoff: Cutoff, has_died: bool) -> Finding {
        let (last, rest) = self.beyond(cutoff.sample);
        let review = if has_died { Review::Scan } else { Review::Due };
        self.end(
            last,
            Interval { review, ..Interval::new(rest, cutoff.beyond, State::Remainder(self.side)) },
        )
    }

    /// A sample as an edge, and the part of the piece beyond it.
    fn beyond(&self, sample: Sample) -> (Edge, Piece) {
        (sample.into(), self.piece.part(self.side, sample).straightened())
    }

    fn end(&self, last: Edge, remainder: Interval) -> Finding {
        Finding::End { side: self.side, last, crests: self.crests, remainder }
    }
}
