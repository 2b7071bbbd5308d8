use crate::reliable::locate::knots::lattice::Lattice;
use crate::reliable::locate::knots::straddle::Knot;
use crate::reliable::testing::*;

/// The lattice through knots found one after another, each with a slack of 1e-6.
fn lattice(knots: &[f64]) -> Lattice {
    (0..knots.len()).fold(Lattice::default(), |lattice, k| {
        lattice.with(&knot(knots[k]), k.checked_sub(1).map(|k| knots[k]))
    })
}

fn knot(x: f64) -> Knot {
    Knot { x, slack: 1e-6, power: 1 }
}

#[test]
fn a_lattice_predicts_the_first_knot_clearly_to_the_right() {
    for (knots, x, expected) in [
        ([3.0, 5.0, 7.0], 8.8, 9.0),
        ([3.0, 5.0, 7.0], 8.9, 11.0),
        ([3.0, 5.0, 7.0], -4.0, -3.0),
        ([-81.0, -27.0, -9.0], -2.0, -1.0),
        ([3.0, 9.0, 27.0], 0.5, 1.0),
    ] {
        assert_close(lattice(&knots).after(x).unwrap(), expected, 1e-13);
    }
    assert_eq!(lattice(&[3.0, 5.0]).after(6.0), None);
    assert_eq!(lattice(&[3.0, 5.0, 7.0]).after(1e9), None);
}

#[test]
fn a_knot_fits_a_lattice_within_eight_slacks_a_baseline_and_skips_no_cell() {
    for (third, fits) in [(7.0 + 15e-6, true), (7.0 + 17e-6, false), (9.0, false), (5.0, false)] {
        assert_eq!(lattice(&[3.0, 5.0, third]).after(20.0).is_some(), fits, "{third}");
    }
    let loose = Knot { slack: 1.0, ..knot(7.2) };
    assert_eq!(lattice(&[3.0, 5.0]).with(&loose, Some(5.0)).after(20.0), None);
}

#[test]
fn a_far_knot_on_either_side_lengthens_the_baseline_and_a_near_one_does_not() {
    for far in [203.0, -197.0] {
        let long = lattice(&[3.0, 5.0, 7.0 + 1e-6]).with(&knot(far), None);
        assert_close(long.with(&knot(9.0 + 1e-6), None).after(1000.0).unwrap(), 1001.0, 1e-14);
    }
}

#[test]
fn a_longer_baseline_shares_the_error_of_its_end_among_more_cells() {
    let long = lattice(&[3.0, 5.0, 7.0]).with(&knot(203.0 + 1e-4), None);
    assert_close(long.after(1000.0).unwrap(), 3.0 + 499.0 * (2.0 + 1e-6), 1e-13);
}
