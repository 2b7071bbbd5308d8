//! Waves that are too many to resolve: in a tail, crowding towards a point, or along a long range.
//!
//! The way out is covered by smooth windows that add up to one, each twice as wide as the last.
//! Under a window of many wavelengths a wave integrates to nothing, whatever its frequency and
//! phase, so the series of the windows' integrals either ends or is that of the wave's mean. The
//! method is nearest to the continuous Euler transformation of T. Ooura, "A continuous Euler
//! transformation and its application to the Fourier transform of a slowly decaying function",
//! J. Comput. Appl. Math. 130 (2001).

mod course;
mod series;
mod survey;
#[cfg(test)]
mod tests;
mod window;

use crate::reliable::model::budget::CAUTION;
use crate::reliable::model::float::{capped_ratio, exponent, larger, power_of_two, smaller};
use crate::reliable::model::integral::Integral;
use crate::reliable::model::sampler::Sampler;
use crate::{Status, Tolerance};
pub(crate) use course::Course;
use course::{Station, VAST};
use series::Series;
use survey::Outlook;
use window::FEWEST_NODES;
pub(crate) use window::Window;

/// A wave that is still going after this many radians is cheaper by windows than by panels.
pub(crate) const LONG: f64 = 1024.0;
/// The first window spans about this many radians, which one panel resolves.
const FIRST_PHASE: f64 = 48.0;
/// A wave is looked for this many octaves away. The doubles resolve one over thirty octaves, which
/// leaves a second try if the first is aliased.
const SEARCH: [i32; 14] = [0, 4, 8, 12, 16, 22, 30, 40, 50, 62, 74, 86, 98, 110];
/// A wary call takes only this many of those towards a finite limit, where `1 - cos x` is not yet zero.
const WARY_STATIONS: usize = 6;
/// The search ends where less than this fraction of the integral is left.
const FADED: f64 = power_of_two(-44);
/// Windows go on after their series has ended while the wave has cost less than this, since they
/// show far fainter changes than the survey does.
const VIGILANCE: usize = 1300;
/// So many are summed whatever they cost. They reach over a thousand radians.
const FEWEST_WINDOWS: i32 = 5;
/// The most windows. Beyond, a plain wave's phase has under three digits.
const MOST_WINDOWS: i32 = 38;
/// A mean whose windows hold up until this one diverges.
const PATIENCE: i32 = 20;
/// The rounding of a window's integral, and what its ramps let through, relative to that of `|g|`.
const ROUNDING: f64 = power_of_two(-42);
/// A window may take this fraction of the error allowed for the sum so far, or for one lobe.
const SHARE: f64 = 1.0 / 64.0;
/// The widest gap between the samples of a long range, as a fraction of it.
pub(crate) const GAP: f32 = 0.5 / FEWEST_NODES as f32;

/// Integrates under a window by panels, to an absolute error. Tells too whether a jump or a kink
/// lies under its falling half.
pub(crate) type ByPanels =
    fn(&mut Sampler, Course, Window, f64) -> Result<(Integral, bool), Status>;

/// A wave, from the distance at which windows take over.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wave {
    pub(crate) course: Course,
    pub(crate) onset: f64,
    frequency: f64,
    lobe: f64,
    /// A step that shows its slope.
    step: f64,
}

impl Wave {
    /// Looks for a long wave from the distance `from`. Its onset is no nearer than `least`.
    pub(crate) fn find(
        sampler: &mut Sampler,
        course: Course,
        from: f64,
        least: f64,
    ) -> Result<Option<Self>, Status> {
        if !(1.0 / VAST < from && from < VAST) {
            return Ok(None);
        }
        let (mut has_lost_sight, mut most) = (false, 0.0);
        let to_limit = if sampler.is_wary() { &SEARCH[..WARY_STATIONS] } else { &SEARCH };
        let outward = if course.is_inverse { to_limit } else { &SEARCH };
        for y in outward.iter().map(|&octaves| from * power_of_two(octaves)) {
            let station = Station::take(sampler, course, y, 1, f64::MAX)?;
            has_lost_sight = station.is_none() && y < VAST;
            let matters = |station: &Station| station.size * y > FADED * most;
            let Some(station) = station.filter(matters) else { break };
            most = larger(most, station.size * y);
            if let Some(wave) = Self::through(sampler, course, station, least)? {
                return Ok(Some(wave));
            }
        }
        // A wave that is too fast for the doubles there may not be so nearer in.
        let nearer = to_limit[1..].iter().map(|octaves| from * power_of_two(-octaves));
        for y in nearer.filter(|&y| has_lost_sight && y >= larger(least, 1.0 / VAST)) {
            if let Some(station) = Station::take(sampler, course, y, 1, f64::MAX)?
                && let Some(wave) = Self::through(sampler, course, station, least)?
            {
                return Ok(Some(wave));
            }
        }
        Ok(None)
    }

    /// The long wave that a station shows, if it goes on.
    fn through(
        sampler: &mut Sampler,
        course: Course,
        far: Station,
        least: f64,
    ) -> Result<Option<Self>, Status> {
        if !far.is_long_wave(sampler, course)? {
            let frequency =
                if far.is_mostly_mean() { course.ripple(sampler, far.y)? } else { None };
            return Ok(
                frequency.map(|frequency| Self::seen_at(course, far, frequency * far.y, least))
            );
        }
        // A wave that ends soon, or that does not crowd, is left to the panels.
        match Station::take(sampler, course, 4.0 * far.y, 1, far.step)? {
            Some(farther) if farther.phase() > 1.5 * far.phase() => {
                Self::trace_back(sampler, course, far, least).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// The wave at this very distance, if it has turned through `least_phase` by then. Its onset is
    /// a whole number of octaves nearer.
    pub(crate) fn at(
        sampler: &mut Sampler,
        course: Course,
        y: f64,
        least_phase: f64,
    ) -> Result<Option<Self>, Status> {
        let far =
            if y > 1.0 / VAST { Station::take(sampler, course, y, 1, f64::MAX)? } else { None };
        let Some(far) = far else { return Ok(None) };
        if far.phase() >= least_phase && far.is_long_wave(sampler, course)? {
            return Self::trace_back(sampler, course, far, 0.0).map(Some);
        }
        for octaves in SEARCH[..4].iter().filter(|_| far.is_mostly_mean()) {
            if let Some(frequency) = course.ripple(sampler, y * power_of_two(-octaves))? {
                let phase = frequency * y;
                return Ok((phase >= least_phase).then(|| Self::seen_at(course, far, phase, 0.0)));
            }
        }
        Ok(None)
    }

    /// The wave that has turned through `phase` at a station.
    fn seen_at(course: Course, far: Station, phase: f64, least: f64) -> Self {
        let onset = larger(far.y * power_of_two(-exponent(phase / FIRST_PHASE)), least);
        Self { course, onset, frequency: phase / far.y, lobe: far.lobe(), step: far.step }
    }

    fn trace_back(
        sampler: &mut Sampler,
        course: Course,
        mut far: Station,
        least: f64,
    ) -> Result<Self, Status> {
        /// A phase that goes as the logarithm of the distance stays within this, however near. Two
        /// aliased stations may do so once by chance.
        const LEVEL: core::ops::Range<f64> = 0.8..1.25;
        let (least, mut level_steps) = (larger(least, 1.0 / VAST), 0);
        loop {
            // A chirp's phase may go as the square of the distance, or faster.
            let octaves = exponent(far.phase() / FIRST_PHASE);
            let y = larger(far.y * power_of_two(-(octaves / 2).max(1)), least);
            match Station::take(sampler, course, y, 1, f64::MAX)? {
                Some(near) if y < far.y && near.phase() > LONG / 4.0 && level_steps < 2 => {
                    let is_level = LEVEL.contains(&(near.phase() / far.phase()));
                    (far, level_steps) = (near, if is_level { level_steps + 1 } else { 0 });
                }
                near => {
                    let lobe = near.unwrap_or(far).lobe();
                    return Ok(Self { lobe, ..Self::seen_at(course, far, far.phase(), least) });
                }
            }
        }
    }
}

/// The sum of a wave's windows.
pub(crate) struct Summation<'a, 'f> {
    sampler: &'a mut Sampler<'f>,
    wave: Wave,
    by_panels: ByPanels,
    tolerance: Tolerance,
    series: Series,
    /// The nodes that were enough for the last window.
    nodes: f64,
    /// Whether that window's integral was zero.
    has_ended: bool,
    was_gridded: bool,
    /// Whether the next window must be integrated by panels.
    is_suspect: bool,
}

impl<'a, 'f> Summation<'a, 'f> {
    pub(crate) fn new(
        sampler: &'a mut Sampler<'f>,
        wave: Wave,
        tolerance: Tolerance,
        by_panels: ByPanels,
    ) -> Self {
        Self {
            sampler,
            wave,
            by_panels,
            tolerance,
            series: Series::default(),
            nodes: FEWEST_NODES,
            has_ended: false,
            was_gridded: false,
            is_suspect: false,
        }
    }

    fn allowed(&self) -> f64 {
        SHARE
            * self
                .tolerance
                .bound(larger(self.wave.lobe, self.series.total(Integral::ZERO).value.abs()))
    }

    /// The integral from the onset, under a ramp that falls from `y` to twice that.
    pub(crate) fn up_to(mut self, y: f64) -> Result<Integral, Status> {
        for k in 0..=exponent(y / self.wave.onset) {
            self.add_window(k)?;
        }
        Ok(self.series.total(Integral::ZERO))
    }

    /// The integral from the onset to the end, and what to blame if its error is too large.
    pub(crate) fn run_out(mut self) -> Result<(Integral, Status), Status> {
        let (start, mut reach, mut last_cost) = (self.sampler.evaluations, 0.0, usize::MAX);
        let mut best = Integral::UNKNOWN;
        for k in 0..MOST_WINDOWS {
            let before = self.sampler.evaluations;
            let (term, noise) = self.add_window(k)?;
            let (y, cost) = (self.wave.onset * power_of_two(k), self.sampler.evaluations - before);
            let has_ended = self.has_ended;
            let rest = if has_ended { Integral::ZERO } else { self.series.rest() };
            best = self.series.total(rest);
            if k >= PATIENCE && self.series.holds_up() {
                return Ok((best, Status::Divergent));
            }
            // A chirp's windows grow dearer.
            let next_cost = cost.saturating_mul((cost / last_cost.max(1)).max(1));
            last_cost = cost;
            let is_vigilant = k + 1 < FEWEST_WINDOWS
                || (self.sampler.evaluations - start).saturating_add(next_cost) < VIGILANCE;
            let is_summed = has_ended || rest.error <= larger(self.allowed(), 16.0 * noise);
            if !is_summed || is_vigilant || y < reach || self.is_suspect || !term.error.is_finite()
            {
                if term.error.is_finite() && y < VAST { continue } else { break }
            }
            let unknown = Integral { error: f64::INFINITY, ..best };
            let allowed = self.allowed();
            match survey::follow(self.sampler, &self.wave, y, !has_ended, allowed)? {
                Outlook::Dies => return Ok((best, Status::Roundoff)),
                Outlook::Bends(y) => reach = y,
                Outlook::Persists => return Ok((unknown, Status::Divergent)),
                Outlook::Unknown => break,
            }
        }
        Ok((Integral { error: f64::INFINITY, ..best }, Status::Unresolved))
    }

    /// Adds the window that falls from `2^k` times the onset. Gives its integral and the noise in that.
    fn add_window(&mut self, k: i32) -> Result<(Integral, f64), Status> {
        let Wave { course, onset, frequency, lobe, .. } = self.wave;
        let window = Window { start: onset * power_of_two(k - 1), is_first: k == 0 };
        let [from, to] = window.span();
        let frequency = larger(frequency, capped_ratio(self.nodes, to - from));
        let jitter = smaller(frequency * course.spacing(to), 1.0) / 2.0;
        let blur = ROUNDING + jitter;
        let tolerated = self.allowed();
        // A window that has died need not be resolved to its own scale.
        let cautious = |magnitude: f64| CAUTION * larger(magnitude, tolerated);
        let allowed =
            |magnitude: f64| larger(blur * magnitude, smaller(tolerated, cautious(magnitude)));

        let nodes = larger(self.nodes * 0.75, FEWEST_NODES);
        let is_gridded = k > 0 && !core::mem::take(&mut self.is_suspect);
        let by_grids = if is_gridded {
            window.by_grids(self.sampler, &self.wave, nodes, allowed)?
        } else {
            None
        };
        let term = match by_grids {
            Some((term, nodes)) => {
                self.nodes = nodes;
                // Two grids may agree more closely than the rounding of their nodes warrants.
                let scatter = jitter * term.magnitude / libm::sqrt(nodes);
                Integral { error: larger(term.error, scatter), ..term }
            }
            None => {
                let term;
                // Under the foot of the next window, a break is faint enough for grids to agree.
                (term, self.is_suspect) =
                    (self.by_panels)(self.sampler, course, window, allowed(lobe))?;
                term
            }
        };
        // Windows overlap, so a feature that made these grids disagree may have been missed under a
        // neighbour. Those are integrated by panels too.
        if is_gridded && by_grids.is_none() {
            self.is_suspect = true;
            if self.was_gridded {
                let before = Window { start: window.start / 2.0, is_first: false };
                let (term, _) = (self.by_panels)(self.sampler, course, before, allowed(lobe))?;
                self.series.replace_last(term);
            }
        }
        self.was_gridded = by_grids.is_some();
        let noise = blur * term.magnitude;
        let is_zero = k > 0 && term.value.abs() <= larger(noise, term.error);
        // After the series has ended, more zeros would only add their noise.
        self.series.add(if is_zero && self.has_ended {
            Integral { magnitude: term.magnitude, ..Integral::ZERO }
        } else {
            term
        });
        self.has_ended = is_zero;
        Ok((term, noise))
    }
}
