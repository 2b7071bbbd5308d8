//! Made-up samples for the tests of the stages.

use super::model::interval::{Contrast, Spot};
use super::model::panel::Panel;
use super::model::piece::{Edge, Map, Piece};
use super::model::sampler::{Pointwise, Sampler};
use crate::rules::chebyshev::Level;
use std::vec::Vec;

pub(super) type Function<'a> = &'a dyn Fn(f64) -> f64;

pub(super) const LEVELS: [Level; 3] = [Level::Low, Level::Middle, Level::High];

/// A linear piece whose edges may be sampled.
pub(super) fn closed(a: f64, b: f64) -> Piece {
    Piece::between(Edge::unsampled(a), Edge::unsampled(b), Map::LINEAR)
}

/// A linear piece that is sampled 2^-40 of its width inside each edge.
pub(super) fn open(a: f64, b: f64) -> Piece {
    Piece { inset: 40, ..Piece::between(Edge::open(a), Edge::open(b), Map::LINEAR) }
}

/// What `work` gives with a sampler of `f`, and the points that it sampled.
pub(super) fn sampling<T>(
    f: impl Fn(f64) -> f64,
    work: impl FnOnce(&mut Sampler) -> T,
) -> (T, Vec<f64>) {
    let mut points = Vec::new();
    let mut integrand = Pointwise(|x| {
        points.push(x);
        f(x)
    });
    (work(&mut Sampler::new(&mut integrand, 20_000)), points)
}

/// A panel of `f`, sampled up to `level` or until a sample is unusable.
pub(super) fn panel(f: impl Fn(f64) -> f64, piece: Piece, level: Level) -> Panel {
    let mut panel = Panel::blank();
    panel.reset(piece);
    sampling(f, |sampler| panel.sample(level, sampler)).0.unwrap();
    panel
}

/// Node `j` from the left, on [-1, 1].
pub(super) fn node(level: Level, j: usize) -> f64 {
    -(core::f64::consts::PI * j as f64 / level.degree() as f64).cos()
}

/// A panel on [-1, 1] whose sample `j` from the left is `value(j)`.
pub(super) fn panel_of(value: impl Fn(usize) -> f64, piece: Piece, level: Level) -> Panel {
    let per_angle = level.degree() as f64 / core::f64::consts::PI;
    panel(|x| value(((-x).acos() * per_angle).round() as usize), piece, level)
}

/// A spot inside a panel, with a neighbour `gap` to each side.
pub(super) fn spot(x: f64, gap: f64, residual: f64, contrast: Contrast) -> Spot {
    Spot { x, neighbours: [x - gap, x + gap], residual, contrast, is_masked: false, end: None }
}

pub(super) fn step(x: f64) -> f64 {
    f64::from(x > 0.0)
}

pub(super) fn gaussian(x: f64, centre: f64, deviation: f64) -> f64 {
    (-0.5 * ((x - centre) / deviation).powi(2)).exp()
}

pub(super) fn lorentzian(x: f64, centre: f64, width: f64) -> f64 {
    1.0 / (1.0 + ((x - centre) / width).powi(2))
}

/// Uniform in [-1, 1]. The last 16 bits of `x` are ignored, so that no test hangs on how a node
/// was rounded.
pub(super) fn noise(x: f64) -> f64 {
    let mut bits = ((x.to_bits() + (1 << 15)) >> 16).wrapping_add(0x9e37_79b9_7f4a_7c15);
    for _ in 0..3 {
        bits = (bits ^ bits >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    }
    (bits >> 11) as f64 / two_to(52) - 1.0
}

/// Points that fill a range evenly and are no round numbers.
pub(super) fn scattered(count: u32, [a, b]: [f64; 2]) -> impl Iterator<Item = f64> {
    (1..=count).map(move |k| a + (b - a) * (f64::from(k) * 0.618_033_988_749_895).fract())
}

pub(super) fn two_to(n: i32) -> f64 {
    libm::scalbn(1.0, n)
}

#[track_caller]
pub(super) fn assert_close(found: f64, expected: f64, relative: f64) {
    assert!((found - expected).abs() <= relative * expected.abs(), "{found:e} for {expected:e}");
}

#[track_caller]
pub(super) fn assert_within(found: f64, [least, most]: [f64; 2]) {
    assert!(least <= found && found <= most, "{found:e} is not in [{least:e}, {most:e}]");
}

/// Asserts that a value fits a pattern, and shows the value if not.
macro_rules! assert_is {
    ($value:expr, $pattern:pat $(if $guard:expr)?) => {
        match $value {
            $pattern $(if $guard)? => {}
            other => panic!("{other:?} is not {}", stringify!($pattern $(if $guard)?)),
        }
    };
}
pub(super) use assert_is;
