//! Samples of a logarithm, in order: a grid on every scale, and then more wherever the envelope
//! leaves room for a mode that could matter.

use super::envelope::{self, NOTHING, SLACK};
use crate::Status;
use crate::reliable::model::float::{
    CEILING, capped_product, exponent, half_distance, is_finite, larger, power_of_two, smaller, ulp,
};
use crate::reliable::model::sampler::Sample;
use core::f64::consts::LN_2;

/// 12 kB. A mode keeps about ten samples once its flanks have been thinned.
pub(super) const CAPACITY: usize = 768;
pub(super) const MOST_LANDMARKS: usize = CAPACITY / 2;
/// What weighs less than the weightiest sample by this much is below its rounding.
const DEPTH: f64 = 45.0;
/// Coarse samples over two modes may look like those of one that is much lower, so the room under
/// the envelope counts this many times.
const DISTRUST: f64 = 16.0;
/// Room below this fraction of the logarithm is its rounding, extended by a secant.
const ROUNDING: f64 = 1024.0 * f64::EPSILON;
/// The even samples of a finite stretch.
const EVEN: u32 = 24;
/// Beside a limit or zero the grid begins this many octaves below 1, or below the width,
const NEAREST: i32 = -24;
/// and has a sample at every third octave up to there. Beyond, it has one at each of this many
/// octaves, and then goes on in longer steps for as long as the samples weigh anything.
const OCTAVES: i32 = 64;
/// Keeps the grid off round numbers.
const OFFSET: f64 = 1.118_033_988_749_895;
/// The flanks of this many modes are surveyed, at distances in this ratio and for 32 octaves. That
/// shows a mode which is an eighth as wide.
const MOST_SURVEYS: usize = 16;
const SURVEY_RATIO: f64 = 1.26;
const SURVEY_STEPS: u32 = 96;
/// A gap is divided in the logarithm of the distance from a limit or zero if that spans more octaves.
const LOPSIDED: i32 = 3;

pub(super) struct Outline<'a> {
    log_f: &'a mut dyn FnMut(f64) -> f64,
    limits: [f64; 2],
    /// Where the logarithm may not be asked for.
    avoided: &'a [f64],
    budget: usize,
    pub(super) evaluations: usize,
    /// Finite limits and zero are among them, with [`NOTHING`] for their values.
    samples: &'a mut [Sample; CAPACITY],
    count: usize,
}

impl<'a> Outline<'a> {
    pub(super) fn new(
        log_f: &'a mut dyn FnMut(f64) -> f64,
        limits: [f64; 2],
        avoided: &'a [f64],
        budget: usize,
        samples: &'a mut [Sample; CAPACITY],
    ) -> Self {
        Self { log_f, limits, avoided, budget, evaluations: 0, samples, count: 0 }
    }

    pub(super) fn evaluate(&mut self, x: f64) -> f64 {
        self.evaluations += 1;
        (self.log_f)(x)
    }

    /// Lays the grid.
    pub(super) fn begin(&mut self) -> Result<(), Status> {
        let [lower, upper] = self.limits;
        let zero = lower.max(0.0).min(upper);
        for x in [lower, zero, upper].into_iter().filter(|&x| is_finite(x)) {
            self.insert(Sample { x, f: NOTHING })?;
        }
        for end in self.limits.into_iter().filter(|&end| end != zero && is_finite(zero)) {
            self.grade(zero, end)?;
            if is_finite(end) {
                self.grade(end, zero)?;
                (0..EVEN).try_for_each(|k| {
                    self.add(zero + (f64::from(k) + OFFSET / 2.0) / f64::from(EVEN) * (end - zero))
                })?;
            }
        }
        Ok(())
    }

    /// Samples from one point towards another at growing distances, up to where the even samples begin.
    fn grade(&mut self, from: f64, to: f64) -> Result<(), Status> {
        let width = smaller((to - from).abs(), CEILING);
        let top = if is_finite(to) { exponent(width / f64::from(EVEN)) } else { exponent(CEILING) };
        let unit = top.min(0).max(exponent(ulp(from, 0.0)) - NEAREST);
        let (mut octave, mut heaviest) = (unit + NEAREST, NOTHING);
        while octave <= top {
            let x = from + OFFSET * power_of_two(octave).copysign(to - from);
            self.add(x)?;
            let weight = self.value_at(x) + LN_2 * f64::from(octave);
            heaviest = larger(heaviest, weight);
            octave += match octave - unit {
                ..0 => 3,
                0..OCTAVES => 1,
                _ if !is_finite(to) && (weight < heaviest - DEPTH || weight == NOTHING) => {
                    return Ok(());
                }
                beyond => beyond / 8,
            };
        }
        // A tail diverges if its farthest sample outweighs all the others.
        let is_rising = |x: f64| self.weightiest() == Some(x);
        let outermost = self.samples[if to > from { self.count - 1 } else { 0 }].x;
        if !is_finite(to) && is_rising(outermost) { Err(Status::Divergent) } else { Ok(()) }
    }

    /// Resolves the modes, and looks for more on the flanks of each.
    pub(super) fn search(&mut self) -> Result<(), Status> {
        if self.limits[0] == self.limits[1] {
            return Ok(());
        }
        let mut surveyed = [[0.0; 2]; MOST_SURVEYS];
        for count in 0..MOST_SURVEYS {
            self.refine()?;
            if self.shift() == Some(CEILING) {
                return Err(Status::Divergent);
            }
            let least = self.heaviest().1 - DEPTH;
            let is_new = |&k: &usize| {
                !surveyed[..count]
                    .iter()
                    .any(|&[from, to]| (from..=to).contains(&self.samples[k].x))
            };
            let Some(k) = (0..self.count).filter(|&k| self.is_mode(k, least)).find(is_new) else {
                return Ok(());
            };
            let [_, before, mode, after] = self.around(k);
            let gap = smaller((before.x - mode.x).abs(), (after.x - mode.x).abs());
            // Among the largest doubles, a step could overflow.
            let gap = smaller(gap, if mode.x.abs() < CEILING { CEILING } else { 0.0 });
            surveyed[count] = [mode.x - gap, mode.x + gap];
            self.survey(mode, -gap)?;
            self.survey(mode, gap)?;
        }
        self.refine()
    }

    /// Walks down a mode's flank from this offset on, and keeps the samples at which it stops being
    /// concave. A narrower mode shows only where it stands above the broader one.
    fn survey(&mut self, mode: Sample, mut offset: f64) -> Result<(), Status> {
        let (mut last, mut was_concave) = ([Sample { f: NOTHING, ..mode }, mode], true);
        for _ in 0..SURVEY_STEPS {
            offset = capped_product(offset, SURVEY_RATIO).copysign(offset);
            let Some(next) = self.sample(mode.x + offset)? else { break };
            let line = envelope::secant(last[0], last[1], next.x);
            let is_concave = line == NOTHING || next.f <= line + SLACK;
            if (is_concave != was_concave || next.f > last[1].f + SLACK)
                && self.count < CAPACITY * 3 / 4
            {
                [last[1], next].into_iter().try_for_each(|sample| self.insert(sample))?;
            }
            (last, was_concave) = ([last[1], next], is_concave);
        }
        Ok(())
    }

    /// Divides gaps until none could hold a mode that matters.
    fn refine(&mut self) -> Result<(), Status> {
        loop {
            if self.count > CAPACITY * 3 / 4 {
                self.thin();
            }
            let ((top, weight), before) = (self.heaviest(), self.count);
            let least = weight - DEPTH;
            let is_steep = [top.max(1) - 1, top + 1]
                .into_iter()
                .any(|k| (NOTHING / 2.0..weight - SLACK).contains(&self.weight(k)));
            for k in (1..self.count).rev() {
                let [left, right] = [self.samples[k - 1], self.samples[k]];
                let ends = larger(left.f, right.f);
                let room = envelope::highest(self.around(k)) - ends;
                let has_room = room > SLACK + ROUNDING * ends.abs()
                    && ends + DISTRUST * room + log_width(left, right) > least;
                // Secants say nothing of a gap that spans octaves, as they do towards a log-normal's mode.
                let is_vast = is_steep
                    && (k == top || k == top + 1)
                    && self.in_octaves(left.x, right.x).is_some();
                let is_open = has_room || is_vast;
                if is_open && self.count < CAPACITY {
                    self.add(
                        self.in_octaves(left.x, right.x)
                            .unwrap_or(left.x + (right.x - left.x) / 2.0),
                    )?;
                } else if is_open && before == CAPACITY {
                    return Err(Status::StorageLimit);
                }
            }
            if self.count == before {
                return Ok(());
            }
        }
    }

    /// Drops every other sample of the flanks that bisection has left behind.
    fn thin(&mut self) {
        let mut k = 2;
        while k + 2 < self.count {
            let five = &self.samples[k - 2..=k + 2];
            if five.is_sorted_by(|a, b| a.f < b.f) || five.is_sorted_by(|a, b| a.f > b.f) {
                self.samples.copy_within(k + 1..self.count, k);
                self.count -= 1;
            }
            k += 1;
        }
    }

    /// The logarithm at the weightiest sample, if any is above minus infinity.
    pub(super) fn shift(&self) -> Option<f64> {
        self.weightiest().map(|x| self.value_at(x))
    }

    pub(super) fn weightiest(&self) -> Option<f64> {
        let sample = self.samples[self.heaviest().0];
        (self.count > 0 && sample.f > NOTHING).then_some(sample.x)
    }

    /// The local maxima that could matter, each with the points at which it has died away. The scalar
    /// call finds one at a limit or zero by itself, and may need room there for a singularity.
    pub(super) fn landmarks<'l>(&self, points: &'l mut [f64; MOST_LANDMARKS]) -> &'l [f64] {
        let (samples, least) = (&self.samples[..self.count], self.heaviest().1 - DEPTH);
        let found = (0..self.count).filter(|&k| self.is_mode(k, least)).flat_map(|k| {
            let mode = samples[k];
            let is_dead = move |sample: &&Sample| {
                sample.f < mode.f - DEPTH && sample.f + log_width(mode, **sample) < least
            };
            let feet = [samples[..k].iter().rfind(is_dead), samples[k..].iter().find(is_dead)];
            let top = (!self.is_beside_anchor(mode.x)).then_some(mode);
            top.into_iter()
                .chain(feet.into_iter().flatten().copied().filter(|foot| foot.f > NOTHING))
        });
        let count = points.iter_mut().zip(found).map(|(point, sample)| *point = sample.x).count();
        &points[..count]
    }

    /// Whether no sample lies between `x` and a limit or zero.
    pub(super) fn is_beside_anchor(&self, x: f64) -> bool {
        let (samples, at) = (&self.samples[..self.count], self.place_of(x));
        let is_anchor = |sample: &Sample| sample.x == 0.0 || self.limits.contains(&sample.x);
        samples[..at].last().is_some_and(is_anchor)
            || samples[at..].iter().find(|sample| sample.x > x).is_some_and(is_anchor)
    }

    /// The integral's logarithm as the weightiest sample alone would have it.
    pub(super) fn rough_value(&self) -> f64 {
        self.weightiest().map_or(f64::NEG_INFINITY, |_| self.heaviest().1)
    }

    fn is_mode(&self, k: usize, least: f64) -> bool {
        let [_, before, here, after] = self.around(k);
        before.f < here.f
            && here.f >= after.f
            && here.f + larger(log_width(before, here), log_width(here, after)) > least
    }

    /// The sample with the greatest weight, and that.
    fn heaviest(&self) -> (usize, f64) {
        let weights = (0..self.count).map(|k| (k, self.weight(k)));
        weights.fold((0, NOTHING), |best, next| if next.1 > best.1 { next } else { best })
    }

    /// The logarithm of a sample's value times its narrower gap.
    fn weight(&self, k: usize) -> f64 {
        let [_, before, here, after] = self.around(k);
        here.f + smaller(log_width(before, here), log_width(here, after))
    }

    /// The samples from `k - 2` to `k + 1`. Beyond the last there is nothing, as far off as half its `x`.
    fn around(&self, k: usize) -> [Sample; 4] {
        [0, 1, 2, 3].map(|step| match (k + step).checked_sub(2) {
            Some(at) if at < self.count => self.samples[at],
            at => {
                let x = self.samples[if at.is_some() { self.count - 1 } else { 0 }].x;
                Sample { x: x / 2.0, f: NOTHING }
            }
        })
    }

    /// The middle of a gap in the logarithm of the distance from a limit or zero, if it spans octaves.
    fn in_octaves(&self, left: f64, right: f64) -> Option<f64> {
        let mut anchors = [0.0].into_iter().chain(self.limits).filter(|&x| is_finite(x));
        let middle = anchors.find_map(|anchor| {
            let [to_left, to_right] = [left, right].map(|x| half_distance(x, anchor));
            let far = exponent(larger(to_left, to_right));
            // Towards the anchor itself, the steps double in octaves.
            let floor = exponent(ulp(anchor, 0.0)).max(far - far.abs().max(2 * LOPSIDED));
            let near = exponent(smaller(to_left, to_right)).max(floor);
            let distance = power_of_two(near.midpoint(far).max(f64::MIN_EXP) + 1);
            (far - near > LOPSIDED)
                .then(|| anchor + distance.copysign(left / 2.0 + right / 2.0 - anchor))
        });
        middle.filter(|&x| left < x && x < right)
    }

    fn place_of(&self, x: f64) -> usize {
        self.samples[..self.count].partition_point(|sample| sample.x < x)
    }

    fn value_at(&self, x: f64) -> f64 {
        self.samples[..self.count]
            .get(self.place_of(x))
            .filter(|sample| sample.x == x)
            .map_or(NOTHING, |sample| sample.f)
    }

    /// Samples and keeps a point, unless it is known or lies outside the range.
    pub(super) fn add(&mut self, x: f64) -> Result<(), Status> {
        let is_known =
            self.samples[..self.count].get(self.place_of(x)).is_some_and(|sample| sample.x == x);
        let sample = if is_known { None } else { self.sample(x)? };
        sample.map_or(Ok(()), |sample| self.insert(sample))
    }

    /// `None` outside the range. Zero and the break points are passed over.
    fn sample(&mut self, x: f64) -> Result<Option<Sample>, Status> {
        if x <= self.limits[0] || x >= self.limits[1] {
            return Ok(None);
        }
        if self.evaluations == self.budget {
            return Err(Status::EvaluationLimit);
        }
        let f = if x == 0.0 || self.avoided.contains(&x) {
            f64::NEG_INFINITY
        } else {
            self.evaluate(x)
        };
        let clamped = (if is_finite(f) { f } else { 0.0 }).clamp(NOTHING / 4.0, CEILING);
        Ok(Some(Sample { x, f: if is_finite(f) { clamped } else { NOTHING } }))
    }

    fn insert(&mut self, sample: Sample) -> Result<(), Status> {
        let at = self.place_of(sample.x);
        if self.count == CAPACITY {
            return Err(Status::StorageLimit);
        }
        if at == self.count || self.samples[at].x != sample.x {
            self.samples.copy_within(at..self.count, at + 1);
            (self.samples[at], self.count) = (sample, self.count + 1);
        }
        Ok(())
    }
}

/// The logarithm of a gap's width, to within an octave.
fn log_width(left: Sample, right: Sample) -> f64 {
    LN_2 * f64::from(exponent(right.x / 2.0 - left.x / 2.0) + 1)
}
