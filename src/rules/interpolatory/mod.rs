//! The fixed interpolatory and null rules that the estimators apply. All are given on [-1, 1].

pub(crate) mod clenshaw_curtis;
pub(crate) mod extensions;
mod span;
mod tables;

pub(crate) use span::{Span, is_within};
pub(crate) use tables::*;

use super::kronrod::GaussKronrod;

/// The weights of the closed Newton-Cotes rules, from 3 points to 9.
const NEWTON_COTES: [&[f64]; 7] = [
    &NEWTON_COTES_3,
    &NEWTON_COTES_4,
    &NEWTON_COTES_5,
    &NEWTON_COTES_6,
    &NEWTON_COTES_7,
    &NEWTON_COTES_8,
    &NEWTON_COTES_9,
];

/// The 21 Kronrod nodes ascending, the 10-point Gauss rule's weights at them, and Kronrod's.
pub(crate) const GAUSS_KRONROD_21: [[f64; 21]; 3] = {
    let half = GaussKronrod::<10>::PAIR;
    let [mut nodes, mut gauss, mut kronrod] = [[0.0; 21]; 3];
    let mut i = 0;
    while i <= 10 {
        (nodes[i], nodes[20 - i]) = (-half.nodes[i], half.nodes[i]);
        (kronrod[i], kronrod[20 - i]) = (half.kronrod[i], half.kronrod[i]);
        if i % 2 == 1 {
            (gauss[i], gauss[20 - i]) = (half.gauss[i / 2], half.gauss[i / 2]);
        }
        i += 1;
    }
    [nodes, gauss, kronrod]
};

/// The weighted sum of some values.
pub(crate) fn dot<'a>(weights: &[f64], values: impl IntoIterator<Item = &'a f64>) -> f64 {
    weights.iter().zip(values).map(|(weight, value)| weight * value).sum()
}

/// The nodes of an even grid of so many points.
pub(crate) fn equispaced(points: usize) -> impl Iterator<Item = f64> + Clone {
    let steps = (points - 1) as f64;
    (0..points).map(move |i| (2.0 * i as f64 - steps) / steps)
}

/// `NC_points^(panels)`: the compound Newton-Cotes rule, from values on an even grid that
/// contains its nodes.
pub(crate) fn newton_cotes(points: usize, panels: usize, span: Span, values: &[f64]) -> f64 {
    let per_panel = (values.len() - 1) / panels;
    let panel = |i: usize| {
        let nodes = values[i * per_panel..].iter().step_by(per_panel / (points - 1));
        dot(NEWTON_COTES[points - 3], nodes)
    };
    span.radius() * ((0..panels).map(panel).sum::<f64>() / panels as f64)
}

/// `S^(panels)`: the compound Simpson rule.
pub(crate) fn simpson(panels: usize, span: Span, values: &[f64]) -> f64 {
    newton_cotes(3, panels, span, values)
}

/// The Euclidean norm, without overflow or underflow in the squares.
pub(crate) fn norm(vector: &[f64]) -> f64 {
    let scale = vector.iter().fold(f64::MIN_POSITIVE, |largest, x| largest.max(x.abs()));
    scale * libm::sqrt(vector.iter().map(|x| (x / scale) * (x / scale)).sum())
}
