//! The survey of a wave beyond the last window: does it go on as it was, and does it die?
//!
//! The windows would give `sin x` an integral too, and know nothing of a cut-off farther out. So the
//! wave's size and slope are measured at each doubling, and both must follow powers of the distance.

use super::Wave;
use super::course::Station;
use crate::Status;
use crate::reliable::model::float::{capped_ratio, exponent, ln};
use crate::reliable::model::sampler::Sampler;

/// A power law is broken if its ratio per octave changes by this factor.
const BEND: f64 = 1.5;
/// A bend is believed from this many batches of samples. Fewer may have missed the crests.
const MOST_BATCHES: usize = 16;
/// A wave is followed for this many octaves at least, and its trend is taken over as many.
const TREND: usize = 10;
/// A wave dies if its lobes shrink by this power of the distance, which stands clear of the
/// scatter in their measurement. It does not if they shrink by less than the second.
const POWERS: [f64; 2] = [0.08, 0.02];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Outlook {
    Dies,
    /// Something changes before this distance.
    Bends(f64),
    Persists,
    Unknown,
}

/// Follows a wave from `y` until an end to it would change the integral by less than `allowed`, or
/// until the doubles are too coarse. If it `has_mean`, that would end too.
pub(super) fn follow(
    sampler: &mut Sampler,
    wave: &Wave,
    mut y: f64,
    has_mean: bool,
    allowed: f64,
) -> Result<Outlook, Status> {
    let stake =
        |station: &Station| if has_mean { station.size * station.y } else { station.lobe() };
    let (mut last, mut batches, mut step) = ([None::<Station>; 2], 1, wave.step);
    let (mut lobes, mut count, mut suspected) = ([0.0; TREND + 1], 0, 0.0);
    let mut fall = Fall { start: y, y, stake: f64::INFINITY, halvings: -1 };
    // Once the lobes have died only the mean is at stake, and its size is enough to follow it by.
    let mut died_at = None::<Station>;
    while let Some(station) = match died_at {
        None => Station::take(sampler, wave.course, y, batches, step)?,
        Some(station) => station.resized(sampler, wave.course, y, batches)?,
    } {
        step = station.step;
        if let [Some(first), Some(second)] = &last
            && [first, second, &station].into_iter().any(|station| stake(station) > allowed)
            && (is_bent([first.size, second.size, station.size])
                || (died_at.is_none() && is_bent([first.slope, second.slope, station.slope])))
        {
            if batches == MOST_BATCHES {
                return Ok(Outlook::Bends(y));
            }
            suspected = y;
            (y, last, batches, count) = (first.y, [None; 2], 4 * batches, count - 2);
            continue;
        }
        // A bend that more samples have disproved says nothing of the next.
        if last[0].is_some() && y >= suspected {
            batches = 1;
        }
        // A fainter part may take over too gently to show as a bend, and it may diverge.
        if fall.has_stalled(y, stake(&station)) && stake(&station) > allowed {
            return Ok(Outlook::Bends(fall.y));
        }
        lobes[count % lobes.len()] = station.lobe();
        (y, last, count) = (2.0 * y, [last[1], Some(station)], count + 1);
        if died_at.is_none()
            && count > TREND
            && station.lobe() <= allowed
            && power(&lobes, count) > POWERS[0]
        {
            died_at = Some(station);
        }
        if died_at.is_some() && stake(&station) <= allowed {
            break;
        }
    }
    // Where the integrand breaks down, nothing but its size is evidence.
    Ok(match power(&lobes, count) {
        _ if died_at.is_some() => Outlook::Dies,
        _ if last[1].is_some_and(|station| station.size * station.y <= allowed) => Outlook::Dies,
        _ if count <= TREND / 2 => Outlook::Unknown,
        power if power > POWERS[0] => Outlook::Dies,
        power if power < POWERS[1] && count > TREND => Outlook::Persists,
        _ => Outlook::Unknown,
    })
}

/// How the stake has halved since the start, and where it last did so.
struct Fall {
    start: f64,
    y: f64,
    stake: f64,
    halvings: i32,
}

impl Fall {
    /// Takes in a station, and tells whether the next halving is long overdue.
    fn has_stalled(&mut self, y: f64, stake: f64) -> bool {
        /// Fewer halvings than this may be scatter, and give no pace.
        const FEWEST: i32 = 2;
        /// One is overdue after this many times the mean wait.
        const OVERDUE: i32 = 3;
        if stake < self.stake / 2.0 {
            *self = Self { y, stake, halvings: self.halvings + 1, ..*self };
        }
        let [waited, taken] = [y / self.y, self.y / self.start].map(exponent);
        self.halvings >= FEWEST && waited * self.halvings > OVERDUE * taken
    }
}

fn is_bent([first, second, third]: [f64; 3]) -> bool {
    let change = capped_ratio(capped_ratio(first, second), capped_ratio(second, third));
    !(1.0 / BEND..BEND).contains(&change)
}

/// The power of the distance by which the latest lobes shrink, of `count` in a ring. It is the median
/// of three measures, since the samples of one station may all have missed the crests.
fn power(lobes: &[f64; TREND + 1], count: usize) -> f64 {
    let latest = count.max(4) - 1;
    let octaves = TREND.min(latest) - 2;
    let [one, two, three] = [0, 1, 2].map(|back| {
        let [first, last] = [octaves, 0].map(|more| lobes[(latest - back - more) % lobes.len()]);
        if last == 0.0 { f64::MAX } else { capped_ratio(first, last).max(f64::EPSILON) }
    });
    let median = one.min(two).max(one.max(two).min(three));
    core::f64::consts::LOG2_E * ln(median) / octaves as f64
}
