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
mod power_law;
mod ray;
#[cfg(test)]
mod tests;

use super::Finding;
use crate::Status;
use crate::reliable::model::budget::Budget;
use crate::reliable::model::float::{capped_product, capped_ratio, exponent, larger, power_of_two};
use crate::reliable::model::integral::Integral;
use crate::reliable::model::interval::{Interval, Review, Rule, State};
use crate::reliable::model::piece::{Access, Edge, Piece, Side, WIDEST_CURVE};
use crate::reliable::model::sampler::{Sample, Sampler, UNUSABLE};
use crate::rules::chebyshev::Level;
use breakdown::{Breakdown, Ending};
use core::f64::consts::LN_2;
use extrapolation::Cutoff;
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
    Descent { ray, budget, piece, side, widest, crests: [None; CRESTS] }.run()
}

struct Descent<'a, 'f> {
    ray: Ray<'a, 'f>,
    budget: &'a Budget,
    piece: &'a Piece,
    side: Side,
    widest: f64,
    crests: [Option<Sample>; CRESTS],
}

/// A place to stop the panels: what has been seen beyond it is negligible.
#[derive(Clone, Copy)]
struct Candidate {
    cutoff: Cutoff,
    /// How many terms beyond it have been seen.
    support: u32,
}

impl Descent<'_, '_> {
    fn run(&mut self) -> Result<Finding, Status> {
        let first = self.ray.term_near(0)?;
        if first.g == UNUSABLE {
            return Ok(self.unusable(&first));
        }
        let is_noisy = self.piece.edge(self.side).access == Access::Noisy;
        let may_cancel = is_noisy || (self.ray.sampler.is_wary && !self.ray.is_outward);
        let mut layer = Layer::new(self.piece, self.side, &first);
        let (mut last, mut candidate) = (first, self.candidate(&first));
        let (mut step, mut last_rate) = (if self.ray.is_outward { 2 } else { STEP }, 0.0);
        let (mut tallest, mut noise) = (first.sample.f.abs(), 0.0);
        loop {
            let mut next = self.ray.term_near((last.depth + step).min(self.ray.deepest))?;
            let allowed = self.allowed(&Integral::ZERO);
            if let (UNUSABLE, Some(Candidate { cutoff, .. }), true) =
                (next.g, candidate, self.ray.is_outward)
            {
                let beyond = Integral::new(
                    0.0,
                    cutoff.beyond.error + capped_product(cutoff.sample.f, cutoff.sample.x),
                );
                return Ok(self.negligible(Cutoff { beyond, ..cutoff }, true));
            }
            if next.g == UNUSABLE || (next.g == 0.0 && last.g.abs() > SUDDEN * allowed) {
                match breakdown::between(&mut self.ray, [last, next], SUDDEN * allowed)? {
                    Ending::Breakdown(breakdown) => {
                        return self.extrapolate(breakdown, &first, None);
                    }
                    Ending::After(good)
                        if good.depth > last.depth && good.g.abs() <= SUDDEN * allowed =>
                    {
                        next = good
                    }
                    Ending::After(_) if next.g == UNUSABLE => return Ok(self.unusable(&next)),
                    Ending::After(_) => {}
                }
            }
            if let Some(core) = layer.core(&mut self.ray, last, next)? {
                return Ok(Finding::Layer { side: self.side, core });
            }

            let rate = next.rate_since(&last);
            let is_steady = last.depth == 0 || (rate - last_rate).abs() <= STEADY * rate;
            if rate > 0.0 && last_rate < 0.0 {
                self.crests
                    .iter_mut()
                    .find(|free| free.is_none())
                    .map(|free| free.insert(last.sample));
            }
            candidate = candidate
                .map(|candidate| self.extended(candidate, &last, &next, is_steady))
                .filter(|candidate| candidate.cutoff.beyond.error <= allowed / 2.0)
                .or_else(|| self.candidate(&next));
            let mut unseen = self.unseen(&last, &next, rate);
            if next.depth == self.ray.deepest
                && !self.ray.is_outward
                && next.sample.f.abs() <= tallest
            {
                // An erratic integrand has no trend, but has stayed bounded to the last double.
                unseen = unseen.min(capped_product(tallest, SAFETY * next.distance));
            }
            tallest = larger(tallest, next.sample.f.abs());
            let bounded = candidate.map(|Candidate { cutoff, .. }| Cutoff {
                beyond: Integral { error: cutoff.beyond.error + unseen, ..cutoff.beyond },
                ..cutoff
            });

            // A tail that has died is scanned later, so it needs no second term in support.
            let has_died =
                next.g == 0.0 || (self.ray.is_outward && (rate > STEEPEST_POWER || !is_steady));
            let support = candidate.map_or(0, |candidate| candidate.support) + u32::from(has_died);
            let is_past_edge_sample =
                self.ray.is_outward || is_noisy || next.distance < layer.distance / 4.0;
            if let Some(cutoff) = bounded.filter(|cutoff| cutoff.beyond.error <= allowed)
                && ((support >= 2 && is_past_edge_sample) || next.depth == self.ray.deepest)
            {
                return Ok(self.negligible(cutoff, has_died));
            }
            if next.depth == self.ray.deepest {
                return self.extrapolate(
                    Breakdown { depth: next.depth, noise: 0.0 },
                    &first,
                    bounded,
                );
            }
            // Cancellation grows on the way in. Noise that does not is the integrand's precision.
            if may_cancel && let Some(breakdown) = breakdown::at(&mut self.ray, next.depth)? {
                let is_growing = breakdown.noise > 4.0 * noise && last.depth > 0;
                if is_growing && (rate > 0.0 || next.depth >= breakdown::ONSET) {
                    return self.extrapolate(breakdown, &first, bounded);
                }
                noise = larger(noise, breakdown.noise);
            }
            step = match () {
                () if may_cancel => STEP.max((next.depth - f64::MANTISSA_DIGITS as i32) / 2),
                () if self.ray.sampler.is_wary && !is_steady => 2,
                () => self.step(&next, rate, unseen, is_past_edge_sample),
            };
            (last, last_rate) = (next, rate);
        }
    }

    fn allowed(&self, remainder: &Integral) -> f64 {
        let size = self.ray.highest.abs() + remainder.magnitude;
        REMAINDER_SHARE
            * self.budget.allowance(&Integral::new(size.copysign(self.ray.highest), 0.0)).cautious
    }

    /// Beyond a term the integrand is taken as level up to a finite end, and as zero in a tail.
    fn candidate(&self, term: &Term) -> Option<Candidate> {
        let is_possible = if self.ray.is_outward {
            term.g.abs() <= self.allowed(&Integral::ZERO)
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
    fn extended(
        &self,
        mut candidate: Candidate,
        last: &Term,
        next: &Term,
        is_steady: bool,
    ) -> Candidate {
        let by_terms =
            larger(last.g.abs(), next.g.abs()) * f64::from(next.depth - last.depth) * LN_2;
        let by_level = capped_product(next.sample.f - candidate.cutoff.sample.f, last.distance);
        candidate.cutoff.beyond.error += match () {
            () if self.ray.is_outward => by_terms,
            () if is_steady => by_level.min(2.0 * by_terms),
            () => by_level,
        };
        Candidate { support: candidate.support + 1, ..candidate }
    }

    /// A bound on what lies beyond `next`, if the integrand goes on as it does from `last`.
    fn unseen(&self, last: &Term, next: &Term, rate: f64) -> f64 {
        let level = if self.ray.is_outward { 0.0 } else { last.sample.f };
        let size = capped_product(next.sample.f - level, next.distance);
        let by_trend = match () {
            () if next.g == 0.0 => 0.0,
            () if rate > 0.0 => capped_ratio(SAFETY * size, rate.min(1.0)),
            () => f64::INFINITY,
        };
        // An edge that was sampled at its very point shows where the integrand must end up.
        let edge = self.piece.edge(self.side);
        let is_known = edge.access == Access::Known && edge.f != UNUSABLE;
        by_trend
            + if is_known { capped_product(edge.f - next.sample.f, next.distance) } else { 0.0 }
    }

    /// Far enough to bring `unseen` within the allowance, without leaping beyond what is known.
    fn step(&self, term: &Term, rate: f64, unseen: f64, is_past_edge_sample: bool) -> i32 {
        if !is_past_edge_sample {
            return STEP.max(term.depth / 3);
        }
        if rate <= 0.0 {
            // Terms that rise must not be left behind before they could matter.
            let headroom = exponent(capped_ratio(self.allowed(&Integral::ZERO), term.g));
            let longest = if headroom > 0 {
                capped_ratio(f64::from(headroom), rate).min(f64::from(term.depth)) as i32
            } else {
                term.depth
            };
            return (term.depth / 4).min(longest).max(2);
        }
        let excess = exponent(capped_ratio(unseen.min(f64::MAX), self.allowed(&Integral::ZERO)));
        let needed = capped_ratio(f64::from(excess.max(0) + 2), rate).min(f64::from(term.depth));
        (needed as i32).max(if rate > STEEPEST_POWER { 1 } else { 2 })
    }

    fn extrapolate(
        &mut self,
        breakdown: Breakdown,
        first: &Term,
        bounded: Option<Cutoff>,
    ) -> Result<Finding, Status> {
        let fallback =
            bounded.unwrap_or(Cutoff { sample: first.sample, beyond: Integral::UNKNOWN });
        let (budget, highest) = (*self.budget, self.ray.highest);
        let allowed = |remainder: &Integral| {
            let size = highest.abs() + remainder.magnitude;
            REMAINDER_SHARE * budget.allowance(&Integral::new(size.copysign(highest), 0.0)).cautious
        };
        let x = self.piece.edge(self.side).x;
        let Some(mut cutoff) = extrapolation::best(&mut self.ray, breakdown, fallback, allowed)?
        else {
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

    /// Panels up to an unusable term will find its border. A tail beyond it is void.
    fn unusable(&self, term: &Term) -> Finding {
        let (last, rest) = self.beyond(term.sample);
        let void = Interval::new(rest, Integral::ZERO, State::Void);
        self.end(
            last,
            if self.ray.is_outward {
                void
            } else {
                Interval::pending(rest, Rule::Panel(Level::Low))
            },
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

/// Watches for an integrand that levels off at the value of the edge's own sample.
struct Layer {
    /// That sample, and its distance from the edge.
    level: f64,
    distance: f64,
    is_exact: bool,
    /// How far the first term is from that level, or zero if there is no layer.
    height: f64,
}

impl Layer {
    /// A layer fewer octaves narrower than its piece than this needs no change of variable.
    const NARROW: i32 = 2;
    /// This many octaves inside its half-height, a layer is within a sixty-fourth of its level.
    const SUMMIT: i32 = 6;

    fn new(piece: &Piece, side: Side, first: &Term) -> Self {
        let edge = piece.edge(side);
        let distance = power_of_two(-i32::from(piece.inset)) * first.distance;
        let is_sampled =
            piece.width() <= WIDEST_CURVE && edge.access != Access::Noisy && edge.f != UNUSABLE;
        Self {
            level: edge.f,
            distance,
            is_exact: edge.access == Access::Known,
            height: if is_sampled { (first.sample.f - edge.f).abs() } else { 0.0 },
        }
    }

    /// The width of the layer, if its half-height lies between two terms.
    fn core(&mut self, ray: &mut Ray, mut outer: Term, inner: Term) -> Result<Option<f64>, Status> {
        let Self { level, height, .. } = *self;
        let departure = |term: &Term| (term.sample.f - level).abs();
        if height == 0.0 || departure(&inner) > height / 2.0 {
            // A bump on the way is no layer.
            self.height = if departure(&inner) > 2.0 * height { 0.0 } else { height };
            return Ok(None);
        }
        self.height = 0.0;
        let mut depth = inner.depth;
        while depth - outer.depth > 2 {
            let middle = ray.term(outer.depth.midpoint(depth))?;
            if departure(&middle) > height / 2.0 { outer = middle } else { depth = middle.depth }
        }
        // A weak singularity also stays near any value for many octaves, but never levels off.
        let summit = depth + Self::SUMMIT;
        let is_layer = depth > Self::NARROW
            && summit + STEP <= ray.deepest
            && (self.is_exact || ray.offset(summit).abs() > 16.0 * self.distance)
            && departure(&ray.term(summit)?) < height / 64.0;
        Ok(is_layer.then(|| ray.offset(depth).abs()))
    }
}
