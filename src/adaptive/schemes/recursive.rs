//! The review's Algorithm 1: refine each panel until it meets its own share of the tolerance.
//! The panels in waiting form an explicit stack, each already estimated, so a run that is cut
//! short still has a value for the whole range.

use super::regions::{Refinement, Regions};
use super::tally::Tally;
use super::{Options, Outcome, Scheme};
use crate::{Status, Tolerance};

/// Shares stop shrinking here. It would take more panels than any usual budget allows for such
/// shares to add up, and without a floor a jump could never meet one in proportion to its width.
const LEAST_SHARE: f64 = 1.0 / (1 << 24) as f64;
/// Each further pass starts from a value good to the last one's tolerance, so few are needed.
const MAX_PASSES: usize = 8;

/// A relative tolerance has to be shared out before the integral is known. If that turns out
/// smaller than it looked, the shares were too generous, and the range is gone over again.
pub(super) fn run(regions: &mut Regions, tolerance: Tolerance, options: &Options) -> Outcome {
    let rough = if tolerance.relative > 0.0 { regions.sampler.rough_integral() } else { None };
    let rough = rough.map_or(0.0, f64::abs);
    let mut last = Pass::run(regions, options, |total| tolerance.bound(total.abs().max(rough)));
    for _ in 1..MAX_PASSES {
        let allowed = tolerance.bound(last.total.value());
        if last.measure <= allowed || last.failure.is_some() || last.stuck > allowed {
            break;
        }
        let tighter = 0.5 * allowed.min(last.loosest);
        let next = Pass::run(regions, options, |_| tighter);
        if next.failure.is_some() && next.measure >= last.measure {
            last.failure = next.failure;
        } else {
            last = next;
        }
    }

    let (value, round_off) = (last.total.value(), last.total.round_off());
    let status = match last.failure {
        _ if last.measure.max(round_off) <= tolerance.bound(value) => Status::Success,
        Some(status) => status,
        None if last.hit_depth => Status::Unresolved,
        None => Status::Roundoff,
    };
    regions.sampler.outcome(value, last.total.error().max(round_off), status)
}

/// One descent over the whole range.
#[derive(Default)]
struct Pass {
    total: Tally,
    /// The errors, combined as the shares combine to the tolerance.
    measure: f64,
    /// The same for the panels that missed their share and could not be refined.
    stuck: f64,
    /// The largest tolerance that was shared out.
    loosest: f64,
    hit_depth: bool,
    failure: Option<Status>,
}

impl Pass {
    /// `allowed` gives the tolerance for the whole range from the running total.
    fn run(regions: &mut Regions, options: &Options, allowed: impl Fn(f64) -> f64) -> Self {
        let by_roots = options.scheme == Scheme::RecursiveSqrt;
        let combine =
            |sum: f64, error| if by_roots { libm::hypot(sum, error) } else { sum + error };
        let (mut pass, mut running) = (Self::default(), Tally::default());
        running.add(regions.start(allowed(0.0)));
        pass.failure = regions.sampler.failure;

        while let Some(top) = regions.len.checked_sub(1) {
            let (region, bound) = (regions.get(top), allowed(running.value()));
            let share = |fraction: f64| {
                bound * if by_roots { libm::sqrt(fraction) } else { fraction }.max(LEAST_SHARE)
            };
            let error = region.estimate.error;
            if pass.failure.is_none() && error > share(regions.sampler.fraction(region.span)) {
                match regions.refine(top, options.max_depth, share, &mut running) {
                    Ok(Refinement::Done) => continue,
                    Ok(refinement) => pass.hit_depth |= refinement == Refinement::TooDeep,
                    Err(status) => pass.failure = Some(status),
                }
                pass.stuck = combine(pass.stuck, error);
            }
            pass.total.add(region.estimate);
            pass.measure = combine(pass.measure, error);
            pass.loosest = pass.loosest.max(bound);
            regions.len = top;
        }
        pass
    }
}
