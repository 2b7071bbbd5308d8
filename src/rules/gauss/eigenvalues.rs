//! The eigenvalues of a symmetric tridiagonal matrix, by the QL method with no square roots.

use crate::rules::real::Real;

/// With Wilkinson's shift two sweeps are usual. This limit only ends the work on NaN.
const MAX_SWEEPS: usize = 50;

/// Replaces `diagonal` by the eigenvalues, ascending. `squares[i]` is the square of the element
/// that couples rows `i` and `i + 1`, and is destroyed.
pub(super) fn solve(diagonal: &mut [f64], squares: &mut [f64]) {
    let size = diagonal.len();
    for top in 0..size.saturating_sub(1) {
        let (diagonal, squares) = (&mut diagonal[top..], &mut squares[top..size]);
        for _ in 0..MAX_SWEEPS {
            let negligible = f64::EPSILON * (diagonal[0].abs() + diagonal[1].abs());
            if squares[0] <= negligible * negligible {
                break;
            }
            sweep(diagonal, squares, wilkinson_shift(diagonal[0], diagonal[1], squares[0]));
        }
    }
    diagonal.sort_unstable_by(f64::total_cmp);
}

/// The eigenvalue of the leading 2 by 2 block that is nearer to its first element.
fn wilkinson_shift(first: f64, second: f64, square: f64) -> f64 {
    let half_gap = 0.5 * (second - first);
    first - square / (half_gap + Real::sqrt(half_gap * half_gap + square).copysign(half_gap))
}

/// One QL step, from the last row up, carrying the squares of each rotation's cosine and sine.
fn sweep(diagonal: &mut [f64], squares: &mut [f64], shift: f64) {
    let last = diagonal.len() - 1;
    let (mut cosine, mut sine) = (1.0, 0.0);
    let mut shifted = diagonal[last] - shift;
    let mut pivot = shifted * shifted;
    for i in (0..last).rev() {
        let coupling = squares[i].max(FLOOR);
        let length = pivot + coupling;
        squares[i + 1] = sine * length;
        let (cosine_below, shifted_below) = (cosine, shifted);
        // All three divisions can start at once.
        let secant = length / pivot.max(FLOOR * length);
        (cosine, sine) = (pivot / length, coupling / length);
        shifted = cosine * (diagonal[i] - shift) - sine * shifted_below;
        diagonal[i + 1] = shifted_below + (diagonal[i] - shifted);
        pivot = if cosine > FLOOR { shifted * shifted * secant } else { cosine_below * coupling };
    }
    squares[0] = sine * pivot;
    diagonal[0] = shifted + shift;
}

/// Stands in for zero in a divisor: negligible, yet its square is still a normal number.
const FLOOR: f64 = 1e-150;
