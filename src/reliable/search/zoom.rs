//! Closes in on a rough spot by halving a small stencil, until its nature is plain.
//!
//! A halving costs four calls while fourth differences are needed to see the feature under the
//! curvature, two once second differences show it, and one at a plain jump.

use super::stencil::{Stencil, is_spike, largest, second_differences};
use crate::Status;
use crate::reliable::float::{
    capped_product, capped_ratio, power_of_two, product_fits, resolution,
};
use crate::reliable::interval::Spot;
use crate::reliable::piece::{Piece, Side};
use crate::reliable::sampler::{Sample, Sampler, UNUSABLE};

/// Halving the step shrinks a parabola's second differences by this, and a rough feature's by less.
const FASTEST_FALL: f64 = 4.0;
/// A feature is followed this far however faint it is, since it may be the foot of a spike.
const FEWEST_HALVINGS: u32 = 4;
/// The second differences belong to the feature once the fourth is this large beside them.
const SHARP: f64 = 0.8;
/// Trouble that clings to an edge for this many halvings is left to the faster march.
const CLINGING_HALVINGS: u32 = 8;
/// Trouble that stays astride zero this long is taken to be at zero, where doubles never run out.
const ZERO_HALVINGS: u32 = 10;
/// A jump's bracket shrinks by no more than this at a time, lest it chase a goal of zero.
const DEEPEST_BRACKET: f64 = power_of_two(-64);
/// The trapezoid over a stencil errs by at most 4/3 of the width times its largest second
/// difference, on a parabola; on a jump or a kink, by less.
const BRACKET_SAFETY: f64 = 2.0;
/// A cusp is followed to its very double rather than left in a bracket of fewer than these, which
/// could not be refined if the goal tightened.
const FEWEST_CUSP_DOUBLES: f64 = power_of_two(12);
/// A stencil this few doubles wide is searched one double at a time.
const LAST_DOUBLES: usize = 8;

/// What lies at a rough spot.
pub(crate) enum Feature {
    /// Smooth on the scale `core`, which is about the distance of the nearest pole.
    Smooth {
        centre: Sample,
        core: f64,
    },
    /// A jump, kink or cusp within a bracket so narrow that `error` covers it.
    Break {
        bracket: [Sample; 2],
        error: f64,
        kind: BreakKind,
    },
    /// The integrand is singular at this point.
    Singular(f64),
    /// The integrand is unusable at this point, and was not seen to grow towards it.
    Hole(f64),
    AtEdge(Side),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum BreakKind {
    Jump,
    /// Smooth on both sides, as at a kink or a faint jump.
    Kink,
    /// Rough on at least one side, at every scale.
    Cusp,
}

/// A search ends early with a feature, or with the reason why sampling stopped.
type Search<T> = Result<T, Result<Feature, Status>>;

struct Zoom<'a, 'f> {
    sampler: &'a mut Sampler<'f>,
    /// The outermost points that may be sampled.
    bounds: [f64; 2],
    /// The error that a bracket may keep.
    allowed: f64,
    halvings: u32,
}

pub(crate) fn locate(
    sampler: &mut Sampler,
    piece: &Piece,
    spot: &Spot,
    allowed: f64,
) -> Result<Feature, Status> {
    let bounds = Side::BOTH.map(|side| piece.outermost(side));
    Zoom { sampler, bounds, allowed, halvings: 0 }.search(spot).or_else(|early| early)
}

/// The integral over a narrow piece and its error, unless the samples there show a spike.
pub(crate) fn measure_bracket(
    sampler: &mut Sampler,
    piece: &Piece,
) -> Result<Option<(f64, f64)>, Status> {
    let [first, last] = Side::BOTH.map(|side| piece.outermost(side));
    let x = [0.0, 0.25, 0.5, 0.75, 1.0].map(|part| (first + part * (last - first)).min(last));
    let mut f = [0.0; 5];
    let highest = sampler.fill(&x, &mut f)?;
    if !product_fits(highest, piece.width()) || highest == UNUSABLE {
        return Ok(None);
    }
    let second = second_differences(&f);
    let (value, error) = ((f[0] + f[4]) / 2.0, largest(&second).1);
    let is_tame = !is_spike(&second) || error <= 8.0 * f64::EPSILON * highest;
    Ok(is_tame.then(|| (value * piece.width(), BRACKET_SAFETY * error * piece.width())))
}

impl Zoom<'_, '_> {
    fn search(&mut self, spot: &Spot) -> Search<Feature> {
        let mut stencil = self.first_look(spot)?.roughest_five();
        let (mut size, mut largest_error) = (spot.residual, 0.0_f64);
        loop {
            let [first, .., last] = stencil.x;
            let second = stencil.second_differences();
            let (best, here) = largest(&second);
            // Five even steps of a staircase lie on a line, so no sudden calm is believed.
            size = here.max(size / FASTEST_FALL);
            let error = BRACKET_SAFETY * capped_product(size, last - first);
            largest_error = largest_error.max(error);

            if let Some(feature) = self.at_known_place(first, last) {
                return Ok(feature);
            }
            if last - first <= LAST_DOUBLES as f64 * resolution(first, last) {
                return self.last_doubles(&stencil, error, largest_error);
            }
            // A spike may be the mere foot of something tall, so its error means nothing yet.
            if error <= self.allowed.min(largest_error / 8.0)
                && self.halvings >= FEWEST_HALVINGS
                && !is_spike(&second)
                && let Some(feature) = self.accept(&stencil, error)
            {
                return Ok(feature);
            }

            let fourth = (second[0] - 2.0 * second[1] + second[2]).abs();
            stencil = if let Some(cell) = stencil.jump_cell() {
                self.bisect_jump(stencil.sample(cell), stencil.sample(cell + 1))?
            } else if fourth >= SHARP * here {
                self.halve(&stencil, best)?
            } else {
                let finer: Stencil<9> = self.halve(&stencil, 0)?;
                if let Some(smooth) = finer.as_smooth(fourth) {
                    return Ok(smooth);
                }
                finer.roughest_five()
            };
        }
    }

    /// Nine points, two gaps to each side of the spot and through it.
    fn first_look(&mut self, spot: &Spot) -> Search<Stencil<9>> {
        let [least, most] = self.bounds;
        let [least, most] = if spot.is_glimpse {
            [least.max(spot.neighbours[0]), most.min(spot.neighbours[1])]
        } else {
            [least, most]
        };
        let mut step = (spot.gap() / 2.0).min((most - least) / 8.0);
        let (below, above) = (spot.x - least, most - spot.x);
        let room = below.min(above);
        let mut before = 4.0;
        if room < 4.0 * step {
            // End on the edge, in steps that still meet the spot.
            let steps = libm::ceil(capped_ratio(room, step)).min(4.0);
            step = if steps > 0.0 { room / steps.max(1.0) } else { step };
            before = if below < above { steps } else { 8.0 - steps };
        }
        let mut x: [f64; 9] =
            core::array::from_fn(|k| (spot.x + (k as f64 - before) * step).max(least).min(most));
        if room < 4.0 * step + step / 2.0 && room <= spot.gap() * 2.0 {
            if below < above { x[0] = least } else { x[8] = most }
        }
        Ok(Stencil { x, f: self.sample(x)? })
    }

    fn sample<const N: usize>(&mut self, x: [f64; N]) -> Search<[f64; N]> {
        let mut f = [0.0; N];
        self.fill(&x, &mut f)?;
        Ok(f)
    }

    #[inline]
    fn fill(&mut self, x: &[f64], f: &mut [f64]) -> Search<()> {
        if self.sampler.fill(x, f).map_err(Err)? != UNUSABLE {
            return Ok(());
        }
        let at = x[f.iter().position(|&f| f == UNUSABLE).unwrap_or(0)];
        let closed_in = self.halvings >= CLINGING_HALVINGS;
        Err(Ok(if closed_in { Feature::Singular(at) } else { Feature::Hole(at) }))
    }

    /// The points of `coarse` from `from` on, with the midpoints between them.
    #[inline]
    fn halve<const C: usize, const N: usize>(
        &mut self,
        coarse: &Stencil<C>,
        from: usize,
    ) -> Search<Stencil<N>> {
        let (x, f) = (&coarse.x[from..], &coarse.f[from..]);
        let (mut middles, mut values) = ([0.0; 4], [0.0; 4]);
        for k in 0..N / 2 {
            middles[k] = x[k] + (x[k + 1] - x[k]) / 2.0;
        }
        self.fill(&middles[..N / 2], &mut values[..N / 2])?;
        self.halvings += 1;
        Ok(Stencil {
            x: core::array::from_fn(|k| if k % 2 == 0 { x[k / 2] } else { middles[k / 2] }),
            f: core::array::from_fn(|k| if k % 2 == 0 { f[k / 2] } else { values[k / 2] }),
        })
    }

    /// The break in a stencil, unless it clings to an edge or is a cusp better followed further.
    fn accept(&self, stencil: &Stencil<5>, error: f64) -> Option<Feature> {
        let [first, .., last] = stencil.x;
        if first == self.bounds[0] || last == self.bounds[1] {
            return None;
        }
        let is_roomy = last - first > FEWEST_CUSP_DOUBLES * resolution(first, last);
        match stencil.as_break(error) {
            Feature::Break { kind: BreakKind::Cusp, error, .. }
                if error > self.allowed || !is_roomy =>
            {
                None
            }
            feature => Some(feature),
        }
    }

    fn at_known_place(&self, first: f64, last: f64) -> Option<Feature> {
        if self.halvings < CLINGING_HALVINGS {
            None
        } else if first == self.bounds[0] {
            Some(Feature::AtEdge(Side::Left))
        } else if last == self.bounds[1] {
            Some(Feature::AtEdge(Side::Right))
        } else if self.halvings >= ZERO_HALVINGS && first <= 0.0 && 0.0 <= last {
            Some(Feature::Singular(0.0))
        } else {
            None
        }
    }

    /// Ends the search with a break, or gives a stencil if the jump proves to be something else.
    fn bisect_jump(&mut self, mut left: Sample, mut right: Sample) -> Search<Stencil<5>> {
        let height = (right.f - left.f).abs();
        let narrowest =
            capped_ratio(self.allowed, height).max(DEEPEST_BRACKET * (right.x - left.x));
        // Between the ends' values, with some slack for the slope on each side.
        let (middle_value, slack) = ((left.f + right.f) / 2.0, height / 4.0);
        let mut steps = 0;
        loop {
            let (width, x) = (right.x - left.x, left.x + (right.x - left.x) / 2.0);
            // While only the edge's own sample differs, anything may lie beside it.
            let clings = left.x == self.bounds[0] || right.x == self.bounds[1];
            if clings && steps >= 2 * CLINGING_HALVINGS {
                return Err(Ok(Feature::AtEdge(if left.x == self.bounds[0] {
                    Side::Left
                } else {
                    Side::Right
                })));
            }
            if (width <= narrowest && steps >= FEWEST_HALVINGS && !clings)
                || x <= left.x
                || x >= right.x
            {
                let error = capped_product(right.f - left.f, width);
                return Err(Ok(Feature::Break {
                    bracket: [left, right],
                    error,
                    kind: BreakKind::Jump,
                }));
            }
            let [f] = self.sample([x])?;
            steps += 1;
            if ((f - middle_value).abs() - height / 2.0).abs() > slack {
                self.halvings += steps;
                return self
                    .halve(&Stencil { x: [left.x, x, right.x], f: [left.f, f, right.f] }, 0);
            }
            let is_left = (f < middle_value) == (left.f < middle_value);
            left = core::hint::select_unpredictable(is_left, Sample { x, f }, left);
            right = core::hint::select_unpredictable(is_left, right, Sample { x, f });
        }
    }

    /// The doubles have run out: names the one at which the integrand is singular, if it is.
    fn last_doubles(
        &mut self,
        stencil: &Stencil<5>,
        error: f64,
        largest_error: f64,
    ) -> Search<Feature> {
        /// A bounded feature's error falls with the width; this much slower is unbounded.
        const UNBOUNDED: f64 = 4.0;
        let bounded_error =
            UNBOUNDED * largest_error * power_of_two(-(self.halvings.min(999) as i32));
        if error <= bounded_error || error <= self.allowed * f64::EPSILON {
            return Ok(stencil.as_break(error));
        }
        let mut x = [stencil.x[0]; 2 * LAST_DOUBLES + 3];
        x[0] = x[0].next_down().max(self.bounds[0]);
        for k in 1..x.len() {
            x[k] = x[k - 1].next_up().min(self.bounds[1]);
        }
        self.halvings = self.halvings.max(CLINGING_HALVINGS);
        let f = self.sample(x)?.map(f64::abs);
        let (top, _) = largest(&f);
        // A singularity that is one-sided, or guarded by a test, sits next to the top sample.
        let f_at = |k: Option<usize>| k.and_then(|k| f.get(k)).copied();
        let is_pit = |step: isize| {
            let (next, beyond) =
                (f_at(top.checked_add_signed(step)), f_at(top.checked_add_signed(2 * step)));
            next.is_some_and(|next| next < f[top] && beyond.is_none_or(|beyond| next <= beyond))
        };
        let step = [-1, 1].into_iter().find(|&step| is_pit(step)).unwrap_or(0);
        Ok(Feature::Singular(x[top.saturating_add_signed(step)]))
    }
}
