use crate::reliable::classify::outlier::{highest_bump, in_panel};
use crate::reliable::estimate::Estimate;
use crate::reliable::model::interval::{Contrast, Spot};
use crate::reliable::model::piece::{Piece, Side};
use crate::reliable::testing::*;
use crate::rules::chebyshev::Level;

/// The outlier among 33 samples, which are 1e-30 but for those given.
fn outlier(piece: Piece, samples: &[(usize, f64)]) -> Option<Spot> {
    let value = |j| samples.iter().find(|sample| sample.0 == j).map_or(1e-30, |sample| sample.1);
    let panel = panel_of(value, piece, Level::Middle);
    in_panel(&panel, &Estimate::of(&panel))
}

#[test]
fn a_bump_stands_a_million_times_above_a_valley_two_wide_on_each_side() {
    const M: f64 = 1_048_576.0;
    let cases: [(&[f64], Option<usize>); 13] = [
        (&[1.0, 1.0, 1.0, 1.1 * M, 1.0, 1.0, 1.0], Some(3)),
        (&[1.0, 1.0, 1.0, M, 0.0, 0.0, 0.0], None),
        (&[0.0, 0.0, 0.0, M, 1.0, 1.0, 1.0], None),
        (&[1.0, 1.0, 0.0, 2.0, 0.0, 0.0, 0.0], None),
        (&[0.0, 0.0, 0.0, 2.0, 0.0, 1.0, 1.0], None),
        (&[0.0, 0.0, 1.0, 2.0, 3.0, 2.0, 1.0, 0.0, 0.0], Some(4)),
        (&[0.0, 0.0, 2.0, 0.0, 0.0, 3.0, 0.0, 0.0, 3.0, 0.0, 0.0], Some(5)),
        // The first and last value are a valley by themselves, to what lies within two places.
        (&[0.0, 1.0, 2.0, 1.0, 0.0], Some(2)),
        (&[0.0, 1.0, 1.5, 2.0, 1.0, 0.0], None),
        (&[0.0, 1.0, 2.0, 1.5, 1.0, 0.0], None),
        (&[1.0, 2.0, M, 2.0, 0.0], None),
        (&[0.0, 0.0, 1.0, 2.0, 3.0, 3.0, 3.0, 3.0], None),
        (&[0.0, 2.0, M, 2.0, 1.0], None),
    ];
    for (sizes, expected) in cases {
        assert_eq!(highest_bump(sizes, |_| true), expected, "{sizes:?}");
    }
    assert_eq!(highest_bump(&[0.0, 0.0, 2.0, 0.0, 0.0, 3.0, 0.0, 0.0], |j| j != 5), Some(2));
}

#[test]
fn one_faint_sample_far_above_the_rest_is_an_outlier_between_its_neighbours() {
    for j in 1..32 {
        let found = outlier(closed(-1.0, 1.0), &[(j, -1e-20)]).unwrap();
        assert_eq!(
            ({ found.residual }, found.contrast, found.end),
            (1e-20, Contrast::Outlier, None)
        );
        let [before, after] = found.neighbours;
        for (x, j) in [(before, j - 1), (found.x, j), (after, j + 1)] {
            assert!((x - node(Level::Middle, j)).abs() < 1e-15);
        }
    }
}

#[test]
fn a_sample_at_an_edge_is_an_outlier_only_if_no_neighbour_shares_it() {
    for (j, side) in [(0, Side::Left), (32, Side::Right)] {
        assert_eq!(outlier(open(-1.0, 1.0), &[(j, 1e-20)]).unwrap().end, Some(side));
        assert_eq!(outlier(closed(-1.0, 1.0), &[(j, 1e-20)]), None);
    }
}

#[test]
fn a_pulse_a_slope_at_an_edge_and_a_wave_are_no_outliers() {
    let crests = [3, 7, 11, 15, 19, 23, 27].map(|j| (j, 1.0));
    let cases: [(&[(usize, f64)], bool); 7] = [
        (&[(9, 1e-25)], false),
        (&[(9, 1.0), (10, 1.0)], false),
        (&[(1, 1.0), (2, 1e-3)], false),
        (&[(31, 1.0), (30, 1e-3)], false),
        (&[(2, 1.0), (3, 1e-3), (0, 0.0), (1, 0.0)], true),
        (&crests[..6], false),
        (&crests[..5], true),
    ];
    for (samples, expected) in cases {
        assert_eq!(outlier(closed(-1.0, 1.0), samples).is_some(), expected, "{samples:?}");
    }
}

#[test]
fn a_bump_that_the_rule_resolves_is_no_outlier() {
    let panel = panel(|x| gaussian(x, 0.1, 0.12), closed(-1.0, 1.0), Level::High);
    assert_eq!(in_panel(&panel, &Estimate::of(&panel)), None);
}

#[test]
fn only_a_local_maximum_is_a_bump() {
    for (sizes, flank) in [([0.0, 0.0, 1.0, 2.0, 0.0, 0.0], 2), ([0.0, 0.0, 2.0, 1.0, 0.0, 0.0], 3)]
    {
        assert_eq!(highest_bump(&sizes, |j| j == flank), None);
    }
}
