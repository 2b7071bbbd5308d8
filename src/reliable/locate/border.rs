//! Finds how far the integrand is NaN or infinite around an unusable sample, by bisection.

use super::Finding;
use crate::Status;
use crate::reliable::model::float::{larger, power_of_two, ulp};
use crate::reliable::model::piece::{Edge, Piece, Side};
use crate::reliable::model::sampler::{Sampler, UNUSABLE};

/// An unusable stretch below this fraction of the piece is a point blurred by rounding, as the
/// singularity of `log(1 - cos x)` is.
const POINT: f64 = power_of_two(-16);
/// A border is found more closely than an open edge is sampled.
const HALVINGS: u32 = 60;

/// The point, or the border on the side of `usable`.
pub(crate) fn locate(
    sampler: &mut Sampler,
    piece: &Piece,
    usable: f64,
    unusable: f64,
) -> Result<Finding, Status> {
    let reach = larger(POINT * (usable - unusable).abs(), ulp(unusable, 0.0));
    let around = Side::BOTH.map(|side| piece.towards(side, unusable, reach));
    let mut is_point = true;
    for x in around.into_iter().filter(|&x| piece.contains(x)) {
        is_point &= sampler.at(x)?.f != UNUSABLE;
    }
    if !is_point {
        let side = if usable < unusable { Side::Left } else { Side::Right };
        return Ok(Finding::Border { x: bisect(sampler, usable, unusable)?, usable: side });
    }
    // A node that hits a point exactly is its centre. Anywhere else that has to be found.
    let mut centre = unusable;
    if centre != 0.0 && around.iter().all(|&x| piece.contains(x)) {
        let is_wide = sampler.at(centre.next_down())?.f == UNUSABLE
            || sampler.at(centre.next_up())?.f == UNUSABLE;
        if is_wide {
            let first = bisect(sampler, around[0], unusable)?;
            centre = first + (bisect(sampler, around[1], unusable)? - first) / 2.0;
        }
    }
    Ok(Finding::Point(Edge::open(centre)))
}

/// The unusable point nearest to `usable`.
fn bisect(sampler: &mut Sampler, mut usable: f64, mut unusable: f64) -> Result<f64, Status> {
    for _ in 0..HALVINGS {
        let x = usable + (unusable - usable) / 2.0;
        if x == usable || x == unusable {
            break;
        }
        if sampler.at(x)?.f == UNUSABLE { unusable = x } else { usable = x }
    }
    Ok(unusable)
}
