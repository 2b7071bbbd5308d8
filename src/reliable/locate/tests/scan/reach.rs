//! Which grids a stretch gets, and what counts at their far ends.

use super::*;

fn zero_probes(piece: Piece, extent: Extent) -> Vec<f64> {
    search(|_| 0.0, &mut flat(piece, 0.0), extent).1
}

/// The find in a tail from 3 on that was thought to hold `error` at most, and the last probe.
fn in_tail(f: impl Fn(f64) -> f64, error: f64) -> (Option<f64>, f64) {
    let mut tail = flat(open(3.0, f64::INFINITY), 0.0);
    (tail.piece.left.f, tail.integral.error) = (f(3.0), error);
    let (found, points) = scan(f, &mut tail, BEFORE_TAIL, 0.1);
    (found.map(|spot| spot.x), points[points.len() - 1])
}

#[test]
fn a_dead_panel_gets_six_probes_an_octave_for_twenty_octaves_at_most() {
    for (near, far, octaves) in [(8, 13, 5), (30, 33, 3), (3, 40, 20)] {
        let piece = closed(two_to(near), two_to(far));
        assert_eq!(scan(|_| 0.0, &mut flat(piece, 0.0), BEFORE_TAIL, 0.1).1.len(), 6 * octaves);
    }
}

#[test]
fn however_low_a_tail_is_a_find_if_it_ends_no_steeper_than_the_inverse() {
    for (power, expected) in [(-0.99, true), (-1.01, false)] {
        let (found, last) = in_tail(|x| 1e-100 * x.powi(-2).max(1e-5 * x.powf(power)), 1.0);
        assert_eq!(found, expected.then_some(last));
    }
    assert_eq!(in_tail(|x| 1e-100 * step(100.0 - x), 1.0).0, None);
}

#[test]
fn a_falling_tail_is_a_find_if_its_probes_stand_for_four_times_its_error() {
    // Each probe stands for the stretch before it, which makes a tenth less than the integral.
    let (f, holds) = (|x: f64| x.powi(-2), 0.9 / 3.05);
    assert_is!(in_tail(f, holds / 4.2).0, Some(3.0..3.1));
    assert_is!(in_tail(f, holds / 3.8).0, None);
}

#[test]
fn zeros_are_searched_outwards_from_1_only_beyond_twenty_units_or_before_a_tail() {
    // Of the outward grid, the fraction `u` lies within `9 u / (1 - u^2)` octaves.
    let outward = |far: f64| 4096.0 * (4.5_f64.hypot(far.log2()) - 4.5) / far.log2();
    for (far, is_whole, is_vast) in [(20.0, true, false), (21.0, true, true), (2.0, false, true)] {
        for piece in [closed(0.0, far), closed(-far, 0.0)] {
            let points = zero_probes(piece, Extent { is_whole, ..all_of(piece) });
            let count = points.iter().filter(|x| x.abs() > 1.0).count() as f64;
            let expected = 1024.0 * (1.0 - 1.0 / far) + f64::from(is_vast) * outward(far);
            assert_within(count - expected, [-2.0, 2.0]);
        }
    }
}

#[test]
fn zeros_are_searched_inwards_from_1_in_a_piece_that_comes_that_near() {
    for (near, expected) in [(0.7, true), (1.1, false)] {
        for piece in [closed(near, 10.0), closed(-10.0, -near)] {
            assert_eq!(zero_probes(piece, all_of(piece)).len() > 1024, expected);
        }
    }
}
