//! Looks closely at a rough spot, through a panel three gaps wide.
//!
//! Its nodes are three times as dense, and its degree removes any curvature that masked the spot.
//! The ripple of something tall grows, or stays at the spot, which is sampled again. That of a kink
//! or of a spline's knot shrinks. That of noise, or of a dense table, stays all over. Either of the
//! last two shows that the spot hides nothing.

use crate::Status;
use crate::reliable::classify::roughness::Roughness;
use crate::reliable::estimate::{Decay, Estimate};
use crate::reliable::model::float::capped_ratio;
use crate::reliable::model::frame::Frame;
use crate::reliable::model::interval::{Contrast, Spot};
use crate::reliable::model::panel::Panel;
use crate::reliable::model::piece::{Edge, Piece, Side};
use crate::reliable::model::sampler::Sampler;
use crate::rules::chebyshev::Level;

/// The panel reaches this many gaps to each side of the spot.
const REACH: f64 = 1.5;
/// A kink's ripple shrinks with the gaps, to 0.3 in each look. A pole's may seem to halve, if the
/// first panel's sample was nearer to it than the spot.
const SHRUNK: f64 = 0.25;
/// A spline's shrinks to a fortieth. One that keeps less than this was no knot.
const VANISHED: f64 = 1.0 / 256.0;
/// The roughest sample of noise is never this many times that of the first panel.
const GROWN: f64 = 8.0;

/// What has become of the roughness.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Change {
    Vanished,
    Shrunk,
    Spread,
    /// It is still at one place, and no smaller.
    Stayed,
    Grown,
}

/// The change at a spot whose residual was `at_first` before any look, and the spot that is now
/// roughest. `None` if the samples are unusable, or would coincide. `panel` is scratch space.
#[inline(never)]
pub(crate) fn look(
    sampler: &mut Sampler,
    panel: &mut Panel,
    piece: &Piece,
    spot: &Spot,
    at_first: f64,
) -> Result<Option<(Change, Spot)>, Status> {
    let window = window(piece, spot);
    panel.reset(window);
    if !window.is_divisible() || !panel.sample(Level::Low, sampler)? {
        return Ok(None);
    }
    let estimate = Estimate::of(panel);
    let Roughness { spot: mut closer, is_spread, .. } = Roughness::of(panel, &estimate);
    // Roughness at the window's own edge may come from something just outside it.
    let is_at_rim = closer.end.is_some_and(|side| window.edge(side).x != piece.edge(side).x);
    let is_rough = estimate.decay == Decay::Slow;
    let change = match capped_ratio(closer.residual, at_first) {
        ratio if ratio > GROWN => Change::Grown,
        ratio if ratio < VANISHED || (!is_rough && ratio < SHRUNK) => Change::Vanished,
        _ if is_at_rim && closer.contrast > Contrast::Diffuse => Change::Stayed,
        _ if is_rough && is_spread && closer.contrast < Contrast::Lone => Change::Spread,
        ratio if ratio < SHRUNK => Change::Shrunk,
        _ => Change::Stayed,
    };
    if is_at_rim {
        let [least, most] = Side::BOTH.map(|side| piece.outermost(side));
        let neighbours =
            Side::BOTH.map(|side| piece.towards(side, closer.x, spot.gap()).max(least).min(most));
        closer = Spot { neighbours, end: None, ..closer };
    }
    Ok(Some((change, closer)))
}

/// The part of the piece around a spot, which is its centre unless an edge is in the way.
fn window(piece: &Piece, spot: &Spot) -> Piece {
    let frame = Frame::new(piece);
    let [before, t, after] =
        [spot.neighbours[0], spot.x, spot.neighbours[1]].map(|x| frame.coordinate(x));
    // Nodes crowd at an end, and its residual stands for the first three.
    let reach = REACH * (t - before).max(after - t) * if spot.end.is_some() { 4.0 } else { 1.0 };
    let [left, right] = Side::BOTH.map(|side| {
        let t = t - side.inward() * reach;
        let x = frame.point(t.clamp(-1.0, 1.0));
        if t.abs() < 1.0 && piece.contains(x) { Edge::unsampled(x) } else { piece.edge(side) }
    });
    Piece { left, right, ..*piece }
}
