//! Edge detection: closes in on a rough spot by halving a small stencil, until its nature is plain.
//!
//! Halving the step shrinks the fourth differences of a smooth curve by 16, the second differences
//! at a kink by 2, and those at a jump not at all. At a singularity they grow. A halving costs four
//! samples while fourth differences are needed, two once second differences show the feature, and
//! one at a plain jump. The method is nearest to that of R. Pachón, R. Platte and L. N. Trefethen,
//! "Piecewise-smooth chebfuns", IMA J. Numer. Anal. 30 (2010).

mod stencil;
#[cfg(test)]
mod tests;

use super::{Finding, border};
use crate::Status;
use crate::reliable::model::float::{capped_product, capped_ratio, largest, power_of_two, ulp};
use crate::reliable::model::integral::Integral;
use crate::reliable::model::interval::{Contrast, Interval, Spot, State};
use crate::reliable::model::piece::{Edge, Map, Piece, Side};
use crate::reliable::model::sampler::{Sample, Sampler, UNUSABLE};
use core::hint::select_unpredictable;
use stencil::{LORENTZIAN, Stencil};

/// A feature is followed this far however faint it is, since it may be the foot of a spike.
const FEWEST_HALVINGS: u32 = 4;
/// A feature that stays at an edge, or astride zero, for this many halvings is taken to be there.
const CLINGING_HALVINGS: u32 = 10;
/// A kink's flanks are measured after this many halvings too, since rounding later hides their bend.
const TIP_HALVINGS: u32 = 14;
/// A jump's bracket shrinks by no more than this at a time, lest it chase an allowance of zero.
const DEEPEST_BRACKET: f64 = power_of_two(-64);
/// A side of a jump is level if it changes by less than this fraction of the height.
const LEVEL: f64 = power_of_two(-10);
/// A cusp is followed to its very double rather than left in a bracket of fewer than these, which
/// could not be refined if the budget tightened.
const FEWEST_CUSP_DOUBLES: f64 = power_of_two(12);
/// A stencil this few doubles wide is searched one double at a time.
const LAST_DOUBLES: usize = 8;
/// A Gaussian's core is two standard deviations, so it has fallen by e^-32 at this many cores.
const FOOT: f64 = 4.0;
/// Over the next two cores a Lorentzian still falls by 1/30 of its height; this is far less.
const DIED_AWAY: f64 = 1.0 / 256.0;
/// If it changes there by this much of its height, the feature is one crest of a wave.
const UNDIMINISHED: f64 = 0.25;

/// Why a search ends before its stencil is accepted.
enum Halt {
    Sampler(Status),
    /// The integrand is NaN or infinite at this point.
    Unusable(f64),
    /// The feature stays at this edge, or at zero.
    Clings(f64),
    /// A jump lies between these, which are near enough.
    Jump([Sample; 2]),
}

type Search<T> = Result<T, Halt>;

struct Detector<'a, 'f> {
    sampler: &'a mut Sampler<'f>,
    piece: &'a Piece,
    /// The outermost points that may be sampled.
    bounds: [f64; 2],
    /// The error that a bracket may keep.
    allowed: f64,
    halvings: u32,
    /// The core of a line whose tip the stencil held on the way, or infinity.
    tip_core: f64,
}

/// What lies at a spot of a finite piece.
pub(crate) fn locate(
    sampler: &mut Sampler,
    piece: &Piece,
    spot: &Spot,
    allowed: f64,
) -> Result<Finding, Status> {
    let bounds = Side::BOTH.map(|side| piece.outermost(side));
    let mut detector =
        Detector { sampler, piece, bounds, allowed, halvings: 0, tip_core: f64::INFINITY };
    detector.search(spot).or_else(|halt| match halt {
        Halt::Sampler(status) => Err(status),
        Halt::Unusable(x) => detector.unusable(x),
        Halt::Clings(x) => Ok(Finding::Singularity(x)),
        Halt::Jump([left, right]) => {
            let error = capped_product(right.f - left.f, right.x - left.x);
            Ok(detector.bracket([left, right], error, false, f64::INFINITY))
        }
    })
}

impl Detector<'_, '_> {
    fn search(&mut self, spot: &Spot) -> Search<Finding> {
        let x = Stencil::around(spot, self.window(spot));
        let mut stencil = Stencil { x, f: self.sample(x)? }.roughest_five();
        let (mut size, mut largest_error, mut is_threshold) = (spot.residual, 0.0_f64, false);
        loop {
            let [first, .., last] = stencil.x;
            let second = stencil.second_differences();
            let (best, here) = largest(&second);
            // Five even steps of a staircase lie on a line, so the second differences are not
            // believed to fall faster than a parabola's.
            let is_rounded = here < size / 3.0;
            size = here.max(size / 4.0);
            // The trapezoid errs by at most 4/3 of the width times that.
            let error = 2.0 * capped_product(size, last - first);
            largest_error = largest_error.max(error);

            if self.halvings == TIP_HALVINGS {
                self.tip_core = stencil.tip_core();
            }
            is_threshold |= stencil.is_one_sided();
            self.check_clinging(first, last, self.halvings)?;
            if last - first <= LAST_DOUBLES as f64 * ulp(first, last) {
                return self.last_doubles(&stencil, error, largest_error);
            }
            // A spike may be the mere foot of something tall, so its error means nothing yet.
            if error <= self.allowed.min(largest_error / 8.0)
                && self.halvings >= FEWEST_HALVINGS
                && !stencil.is_spike()
                && let Some(finding) =
                    self.accept(&stencil, error, (stencil.is_cusp() && !is_rounded) || is_threshold)
            {
                return Ok(finding);
            }

            stencil = if let Some(cell) = stencil.jump_cell() {
                self.bisect_jump(&stencil, cell)?
            } else if stencil.is_sharp() && !is_threshold {
                // A threshold would slip out of so few points.
                self.halve(&stencil, best)?
            } else {
                let finer: Stencil<9> = self.halve(&stencil, 0)?;
                if let Some((centre, core, height)) = finer.as_smooth(&stencil) {
                    return self.flanks(centre, core, height);
                }
                finer.roughest_five()
            };
        }
    }

    /// An outlier lies between its neighbours for certain, whatever larger thing lies beyond them.
    fn window(&self, spot: &Spot) -> [f64; 2] {
        let [least, most] = self.bounds;
        let [before, after] = spot.neighbours;
        let is_outlier = spot.contrast == Contrast::Outlier;
        if is_outlier { [least.max(before), most.min(after)] } else { self.bounds }
    }

    #[inline]
    fn sample<const N: usize>(&mut self, x: [f64; N]) -> Search<[f64; N]> {
        let mut f = [0.0; N];
        self.fill(&x, &mut f)?;
        Ok(f)
    }

    #[inline]
    fn fill(&mut self, x: &[f64], f: &mut [f64]) -> Search<()> {
        if self.sampler.fill(x, f).map_err(Halt::Sampler)? {
            return Ok(());
        }
        Err(Halt::Unusable(x[f.iter().position(|&f| f == UNUSABLE).unwrap_or(0)]))
    }

    #[cold]
    fn unusable(&mut self, at: f64) -> Result<Finding, Status> {
        let [least, most] = self.bounds;
        let far_end = if at - least > most - at { least } else { most };
        Ok(match border::locate(self.sampler, self.piece, far_end, at)? {
            Finding::Point(edge) if self.halvings >= CLINGING_HALVINGS => {
                Finding::Singularity(edge.x)
            }
            finding => finding,
        })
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

    /// Ends the search at an edge, or at zero, where geometric sampling is faster.
    #[inline]
    fn check_clinging(&self, first: f64, last: f64, halvings: u32) -> Search<()> {
        let x = match () {
            () if halvings < CLINGING_HALVINGS => return Ok(()),
            () if first == self.bounds[0] => self.piece.left.x,
            () if last == self.bounds[1] => self.piece.right.x,
            () if first <= 0.0 && 0.0 <= last => 0.0,
            () => return Ok(()),
        };
        Err(Halt::Clings(x))
    }

    /// The break in a stencil, unless it touches an edge or is a cusp better followed further.
    fn accept(&self, stencil: &Stencil<5>, error: f64, is_cusp: bool) -> Option<Finding> {
        /// A cusp holds this much more between the samples than a kink does.
        const CUSP_SAFETY: f64 = 8.0;
        let ends = [stencil.sample(0), stencil.sample(4)];
        let error = if is_cusp { CUSP_SAFETY * error } else { error };
        let is_roomy = ends[1].x - ends[0].x > FEWEST_CUSP_DOUBLES * ulp(ends[0].x, ends[1].x);
        let is_inside = ends[0].x != self.bounds[0] && ends[1].x != self.bounds[1];
        (is_inside && (!is_cusp || (is_roomy && error <= self.allowed)))
            .then(|| self.bracket(ends, error, is_cusp, stencil.tip_core().min(self.tip_core)))
    }

    fn bracket(&self, ends: [Sample; 2], error: f64, is_cusp: bool, core: f64) -> Finding {
        let [left, right] = Side::BOTH.map(|side| {
            let end = ends[side as usize];
            if end.x == self.bounds[side as usize] {
                self.piece.edge(side)
            } else {
                Edge::from(end)
            }
        });
        let piece = Piece { left, right, map: Map::LINEAR, ..*self.piece };
        let mean = (ends[0].f + ends[1].f) / 2.0;
        let integral = Integral::new(capped_product(mean, piece.width()).copysign(mean), error);
        Finding::Break { bracket: Interval::new(piece, integral, State::Bracket), is_cusp, core }
    }

    /// Ends the search with a bracket, or gives a stencil if the jump proves to be something else.
    fn bisect_jump(&mut self, stencil: &Stencil<5>, cell: usize) -> Search<Stencil<5>> {
        let (mut left, mut right) = (stencil.sample(cell), stencil.sample(cell + 1));
        let (height, middle) = ((right.f - left.f).abs(), (left.f + right.f) / 2.0);
        let narrowest =
            capped_ratio(self.allowed, height).max(DEEPEST_BRACKET * (right.x - left.x));
        // A side that is not level may have stepped over a kink, so the sample beyond it is kept.
        let is_level = |one: Sample, other: Sample| (one.f - other.f).abs() <= LEVEL * height;
        let beyond = [cell.max(1) - 1, (cell + 2).min(4)].map(|k| stencil.sample(k));
        let mut outer = [(left, beyond[0]), (right, beyond[1])]
            .map(|(end, beyond)| if is_level(end, beyond) { end } else { beyond });
        for steps in 0.. {
            let (width, x) = (right.x - left.x, left.x + (right.x - left.x) / 2.0);
            // While only the edge's own sample differs, anything may lie beside it.
            let clings = left.x == self.bounds[0] || right.x == self.bounds[1];
            if clings {
                self.check_clinging(left.x, right.x, steps)?;
            }
            if (width <= narrowest && steps >= FEWEST_HALVINGS && !clings)
                || !(left.x < x && x < right.x)
            {
                break;
            }
            let Sample { f, .. } = self.sampler.at(x).map_err(Halt::Sampler)?;
            if f == UNUSABLE {
                return Err(Halt::Unusable(x));
            }
            // Each side keeps its value, with some slack for its slope.
            if ((f - middle).abs() - height / 2.0).abs() > height / 4.0 {
                self.halvings += steps + 1;
                let [first, last] = outer;
                let is_same = (first.x, last.x) == (left.x, right.x);
                let x = first.x + (last.x - first.x) / 2.0;
                let [f] = if is_same { [f] } else { self.sample([x])? };
                let three = Stencil { x: [first.x, x, last.x], f: [first.f, f, last.f] };
                return self.halve(&three, 0);
            }
            let is_left = (f < middle) == (left.f < middle);
            let moved = select_unpredictable(is_left, left, right);
            outer[usize::from(!is_left)] =
                select_unpredictable(is_level(moved, Sample { x, f }), Sample { x, f }, moved);
            left = select_unpredictable(is_left, Sample { x, f }, left);
            right = select_unpredictable(is_left, right, Sample { x, f });
        }
        Err(Halt::Jump([left, right]))
    }

    /// The doubles have run out: names the one at which the integrand is singular, if it is.
    #[cold]
    #[inline(never)]
    fn last_doubles(
        &mut self,
        stencil: &Stencil<5>,
        error: f64,
        largest_error: f64,
    ) -> Search<Finding> {
        // A bounded feature's error falls with the width.
        let if_bounded = 4.0 * largest_error * power_of_two(-(self.halvings.min(999) as i32));
        if error <= if_bounded.max(self.allowed * f64::EPSILON) {
            return Ok(self.bracket(
                [stencil.sample(0), stencil.sample(4)],
                error,
                stencil.is_cusp(),
                f64::INFINITY,
            ));
        }
        let mut x = [stencil.x[0].next_down().max(self.bounds[0]); 2 * LAST_DOUBLES + 3];
        (1..x.len()).for_each(|k| x[k] = x[k - 1].next_up().min(self.bounds[1]));
        self.halvings = self.halvings.max(CLINGING_HALVINGS);
        let f = self.sample(x)?.map(f64::abs);
        let (top, _) = largest(&f);
        // A singularity that is one-sided, or guarded by a test, sits next to the top sample.
        let beside = |step: isize| top.checked_add_signed(step).and_then(|k| f.get(k).copied());
        let is_pit = |&step: &isize| {
            let beyond = beside(2 * step);
            beside(step).is_some_and(|next| next < f[top] && beyond.is_none_or(|far| next <= far))
        };
        let step = [-1, 1].into_iter().find(is_pit).unwrap_or(0);
        Ok(Finding::Singularity(x[top.saturating_add_signed(step)]))
    }

    /// Samples how a smooth feature falls off on each side.
    fn flanks(&mut self, centre: Sample, core: f64, height: f64) -> Search<Finding> {
        let (mut feet, mut outer, mut changes, mut falls) = ([None; 2], [None; 2], 0.0, 0.0);
        for side in Side::BOTH {
            if (self.piece.edge(side).x - centre.x).abs() / (2.0 * FOOT) <= core {
                continue;
            }
            let x = [1.0, 1.5].map(|k| centre.x - side.inward() * k * FOOT * core);
            let mut f = [0.0; 2];
            if self.sampler.fill(&x, &mut f).map_err(Halt::Sampler)? {
                let (change, fall) = (f[0] - f[1], centre.f - f[0]);
                feet[side as usize] =
                    (change.abs() < DIED_AWAY * fall.abs()).then_some(Sample { x: x[0], f: f[0] });
                outer[side as usize] = Some(f[1]);
                (changes, falls) = (changes + change, falls + fall);
            }
        }
        // A slope under the feature cancels between the two sides.
        if changes.abs() > UNDIMINISHED * falls.abs()
            && !self.is_corner(centre.x, core, &outer, changes)?
        {
            let frequency = capped_ratio(libm::sqrt(LORENTZIAN), core);
            return Ok(Finding::Wave { x: centre.x, frequency });
        }
        Ok(Finding::Peak { centre, core, height, feet })
    }

    /// Whether flanks that have not diminished go on straight, as those of `sqrt(x^2 + 1)` do.
    /// `outer` are their last samples, and `changes` what they fell by before those.
    fn is_corner(
        &mut self,
        centre: f64,
        core: f64,
        outer: &[Option<f64>; 2],
        changes: f64,
    ) -> Search<bool> {
        /// The next changes are within this fraction of the last.
        const STRAIGHT: f64 = 1.0 / 16.0;
        let mut next = 0.0;
        for (side, last) in Side::BOTH.into_iter().zip(outer) {
            let Some(last) = last else { continue };
            let x = centre - side.inward() * 2.0 * FOOT * core;
            let Sample { f, .. } =
                self.sampler.at(x.clamp(self.bounds[0], self.bounds[1])).map_err(Halt::Sampler)?;
            if f == UNUSABLE {
                return Ok(false);
            }
            next += last - f;
        }
        Ok((next - changes).abs() < STRAIGHT * changes.abs())
    }
}
