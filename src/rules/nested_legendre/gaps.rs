//! Takes nodes out of an interpolant, where the integrand had no finite value.

use super::tables::{NODE_POLYNOMIALS, RECURRENCE};
use super::{Block, NODES, degree, place};

/// Turns an interpolant into the one of lower degree that ignores the nodes whose bits are set.
///
/// Adding a multiple of the polynomial that vanishes on the other nodes changes no value that
/// matters, and the right multiple cancels the leading coefficient.
#[cold]
pub(crate) fn close_gaps(series: &mut [Block], gaps: u64) {
    let mut top = degree(series.len());
    if gaps.count_ones() as usize > top {
        return series.fill([0.0; 4]);
    }
    let mut vanishing = NODE_POLYNOMIALS[(top / 4).ilog2() as usize];
    let mut rest = gaps;
    while rest != 0 {
        deflate(&mut vanishing[..top + 2], NODES[rest.trailing_zeros() as usize]);
        let (block, lane) = place(top);
        let multiple = core::mem::take(&mut series[block][lane]) / vanishing[top];
        for (k, term) in vanishing[..top].iter().enumerate() {
            series[place(k).0][place(k).1] -= multiple * term;
        }
        rest &= rest - 1;
        top -= 1;
    }
}

/// Divides a polynomial, in order of degree, by `x - root`. The last coefficient is left over.
fn deflate(polynomial: &mut [f64], root: f64) {
    let (mut quotient, mut above) = (0.0, 0.0);
    for k in (1..polynomial.len()).rev() {
        let known = polynomial[k] - RECURRENCE[k + 1] * above;
        polynomial[k] = quotient;
        (above, quotient) = (quotient, (known + root * quotient) / RECURRENCE[k]);
    }
    polynomial[0] = quotient;
}
