//! The integrand of an outer axis: slices, each taken with what its neighbours have shown.

use super::demand::Demand;
use super::landmarks::{Landmark, Landmarks};
use super::neighbours::{Neighbour, Neighbours};
use super::{Nest, NestedReport};
use crate::Status;
use crate::reliable::integrator::Integrator;
use crate::reliable::model::float::{CEILING, half_distance, is_finite, power_of_two};
use crate::reliable::model::report::{Progress, Report};
use crate::reliable::model::sampler::{Integrand, SampleError, UNUSABLE};
use crate::rules::chebyshev::Level;
use core::ops::ControlFlow;

/// One slice in this many is searched as closely as a plain integral. The others rely on it.
const SEARCHED_EVERY: usize = 8;
/// A slice with no landmark and less than this fraction of its neighbour's integral of `|f|` may
/// have lost a feature, and is searched too.
const LOST: f64 = power_of_two(-10);
/// A feature is given up once its slices are this fraction of the error that one may have.
const FADED: f64 = power_of_two(-20);
/// Steps along a ridge grow by a quarter, so these reach any distance at which it could matter.
const MOST_STEPS: u32 = 128;
/// A ridge that is lost in this fraction of the way that is left has come to an end.
const SHORTEST_STEP: f64 = 1.0 / 1024.0;
/// Trouble at a limit is looked at this fraction of the way in.
const INSIDE: f64 = power_of_two(-20);
/// The most samples that a panel takes at once. Only a panel asks for their errors.
const PANEL_BATCH: usize = Level::Middle.degree() + 1;

pub(super) struct Slices<'n, 'a> {
    nest: &'n mut Nest<'a>,
    axis: usize,
    sign: f64,
    demand: Demand,
    neighbours: Neighbours,
    /// The latest slice, whether or not it had landmarks.
    last: Neighbour,
    errors: [SampleError; PANEL_BATCH],
    so_far: Progress,
}

impl<'n, 'a> Slices<'n, 'a> {
    /// `expected` are the landmarks along this axis, whose inner coordinates start the slices off.
    pub(super) fn new(
        nest: &'n mut Nest<'a>,
        axis: usize,
        integrator: &Integrator,
        [a, b]: [f64; 2],
        expected: &[Landmark],
    ) -> Self {
        let mut slices = Self {
            nest,
            axis,
            sign: if a < b { 1.0 } else { -1.0 },
            demand: Demand::new([a, b], integrator.tolerance, integrator.guide.typical),
            neighbours: Neighbours::default(),
            last: Neighbour::default(),
            errors: [SampleError::default(); PANEL_BATCH],
            so_far: Progress { value: 0.0, error: f64::INFINITY, evaluations: 0, intervals: 0 },
        };
        for (x, inner) in
            expected.iter().filter_map(|landmark| Some((landmark.at[0], landmark.inner()?)))
        {
            slices.neighbours.remember(Neighbour {
                x,
                magnitude: 0.0,
                landmarks: Landmarks::one(inner),
            });
        }
        slices
    }

    /// Gives each landmark along this axis the place of one in the slice there. If only the slices
    /// have any, one of theirs is passed on.
    pub(super) fn with_inner_coordinates(&self, mut landmarks: Landmarks) -> Landmarks {
        if let ([], Some(middle)) =
            (landmarks.as_slice(), self.neighbours.middle().filter(|middle| middle.magnitude > 0.0))
        {
            landmarks = Landmarks::one(Landmark::new(middle.x, f64::INFINITY, false));
        }
        for landmark in landmarks.as_mut_slice() {
            if let Some(&inner) = self.neighbours.predict(landmark.at[0]).as_slice().first() {
                *landmark = landmark.above(inner);
            }
        }
        landmarks
    }

    /// The slice at `x`. If it has lost a neighbour's peak, that is followed there in shorter steps,
    /// as a curved ridge needs.
    fn at(&mut self, x: f64) -> NestedReport {
        let start = self
            .neighbours
            .nearest(x)
            .filter(|nearest| nearest.landmarks.as_slice().iter().any(|landmark| landmark.is_peak));
        let mut from = start.map_or(x, |start| start.x);
        let expected = start.map_or_else(|| self.expected_magnitude(x), |start| start.magnitude);
        let (nested, is_lost) = self.slice(x, expected);
        let mut step = x / 2.0 - from / 2.0;
        for _ in (0..MOST_STEPS).filter(|_| is_lost) {
            let half_way = half_distance(x, from);
            let expected = self.neighbours.nearest(from).map_or(0.0, |nearest| nearest.magnitude);
            if step.abs() <= SHORTEST_STEP * half_way
                || expected <= FADED * self.demand.tolerance(from).absolute
                || self.nest.halt.is_some()
            {
                break;
            }
            let next = if step.abs() / 2.0 >= half_way { x } else { from + step };
            match self.slice(next, expected) {
                (_, true) => {
                    step = step.abs().min(2.0 * half_way.min(CEILING)).copysign(step) / 2.0
                }
                (found, false) if next == x => return found,
                (_, false) => (from, step) = (next, step + step.clamp(-CEILING, CEILING) / 4.0),
            }
        }
        nested
    }

    /// The integral of `|f|` in the nearest slice with landmarks, or in the latest if that is nearer.
    fn expected_magnitude(&self, x: f64) -> f64 {
        let distance = |slice: &Neighbour| half_distance(slice.x, x);
        let nearer = |kept: &Neighbour| {
            if distance(&self.last) < distance(kept) { self.last.magnitude } else { kept.magnitude }
        };
        self.neighbours.nearest(x).map_or(0.0, nearer)
    }

    /// One slice, and whether it seems to have lost what made its neighbour as large as `expected`.
    fn slice(&mut self, x: f64, expected: f64) -> (NestedReport, bool) {
        let (nest, axis, tolerance) = (&mut *self.nest, self.axis + 1, self.demand.tolerance(x));
        nest.x[self.axis] = x;
        let (a, b) = (nest.limits)(&nest.x[..axis]);
        let is_valid = Integrator::new(tolerance).check(a, b).is_ok();
        nest.empty_slices += usize::from(!is_valid || a.min(b).next_up() >= a.max(b));
        if nest.empty_slices > nest.budget / Level::Low.degree() {
            nest.halt = Some(Status::EvaluationLimit);
        }
        if !is_valid {
            return (Report::immediate(Status::NotFinite).into(), false);
        }

        let (mut prediction, count) = (self.neighbours.predict(x), nest.slices[self.axis]);
        nest.slices[self.axis] += 1;
        if !nest.has_mass {
            prediction.add(Landmark::new(scattered(count, axis, [a, b]), 0.0, false));
        }
        let mut is_searched = count.is_multiple_of(SEARCHED_EVERY);
        loop {
            let mut integrator = Integrator::new(tolerance);
            // Zeros in one slice are no surprise, and the outermost axis searches if all are zero.
            integrator.guide.magnitude_elsewhere = f64::MIN_POSITIVE;
            integrator.guide.typical = if is_searched { 0.0 } else { self.demand.typical(x) };
            let (nested, landmarks) = integrator.with_partition(|integrator| {
                nest.integrate(axis, integrator, [a, b], prediction.as_slice())
            });
            let magnitude = nested.report.magnitude;
            let is_lost = magnitude < LOST * expected
                && landmarks.as_slice().is_empty()
                && expected > FADED * tolerance.absolute;
            if is_searched || !is_lost || nest.halt.is_some() {
                self.last = Neighbour { x, magnitude, landmarks };
                self.neighbours.remember(self.last);
                return (nested, is_lost);
            }
            is_searched = true;
        }
    }

    /// Finds the inner coordinates of a failure, and its cause if that lies in the slice there.
    pub(super) fn trace(&mut self, nested: &mut NestedReport, [a, b]: [f64; 2]) {
        if let Some(status) = self.nest.halt {
            nested.report.status = status;
            // The panels have not been rechecked for what was learnt after them.
            if self.learns() {
                nested.report.error = f64::INFINITY;
            }
            return;
        }
        let Some(x) = nested.report.trouble.filter(|&x| is_finite(x)) else { return };
        let other = if x == a { b } else { a };
        let reach = x.abs().max(1.0);
        let inward = 2.0 * INSIDE * (other / 2.0 - x / 2.0).clamp(-reach, reach);
        let x = if x == a || x == b { x + inward } else { x };
        if x == a || x == b {
            return;
        }
        let inner = self.at(x);
        nested.trouble[1..].copy_from_slice(&inner.trouble[..inner.trouble.len() - 1]);
        let is_inherited = matches!(nested.report.status, Status::NotFinite | Status::Roundoff);
        if is_inherited && inner.report.result().is_err() && self.nest.halt.is_none() {
            nested.report.status = inner.report.status;
        }
    }

    fn tell_monitor(&mut self) {
        let Nest { monitor, evaluations, halt, .. } = &mut *self.nest;
        if let Some(monitor) = monitor.as_mut().filter(|_| self.axis == 0 && halt.is_none())
            && monitor(&Progress { evaluations: *evaluations, ..self.so_far }).is_break()
        {
            *halt = Some(Status::Cancelled);
        }
    }
}

impl Integrand for Slices<'_, '_> {
    fn evaluate(&mut self, x: &[f64], f: &mut [f64]) -> ControlFlow<()> {
        // From the middle out, so that the slices which matter most set the scale for the rest.
        let middle = x.len() / 2;
        for k in (middle..x.len()).chain((0..middle).rev()) {
            self.tell_monitor();
            if self.nest.halt.is_some() {
                break;
            }
            let report = self.at(x[k]).report;
            // A slice without a bound is like a NaN: harmless at a point, and fatal over a stretch.
            let is_bounded = is_finite(report.error);
            f[k] = if is_bounded { report.value } else { UNUSABLE };
            self.demand.note(x[k], if is_bounded { report.value } else { 0.0 });
            if let Some(error) = self.errors.get_mut(k) {
                *error = SampleError {
                    size: report.error.min(CEILING),
                    is_stuck: report.result().is_err(),
                };
            }
        }
        if self.nest.halt.is_none() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }

    fn errors(&self) -> &[SampleError] {
        &self.errors
    }

    fn learns(&self) -> bool {
        self.neighbours.middle().is_some()
    }

    fn expect(&mut self, so_far: &Progress, magnitude: f64, allowed: f64) {
        self.so_far = Progress { value: self.sign * so_far.value, ..*so_far };
        self.demand.update(magnitude, allowed);
    }
}

/// Point `count` of a sequence that fills a range evenly, or an infinite one on every scale. Until
/// something is found, it keeps the slices from all looking in the same places.
fn scattered(count: usize, axis: usize, [a, b]: [f64; 2]) -> f64 {
    /// The inverse powers of the root of `x^4 = x + 1`, whose multiples fill a cube evenly.
    const STRIDES: [f64; 3] = [0.819_172_513_396_164, 0.671_043_606_703_789, 0.549_700_477_901_970];
    let place = (count + 1) as f64 * STRIDES[axis - 1];
    let u = place - libm::floor(place);
    let far = |u: f64| u / ((1.0 - u) * (1.0 - u) + f64::EPSILON);
    let (are_finite, [a, b]) =
        ((is_finite(a), is_finite(b)), [a, b].map(|x| x.clamp(-CEILING, CEILING)));
    match are_finite {
        (true, true) => a * (1.0 - u) + b * u,
        (true, false) => a + far(u).copysign(b),
        (false, true) => b + far(u).copysign(a),
        (false, false) => far((2.0 * u - 1.0).abs()).copysign(u - 0.5),
    }
}
