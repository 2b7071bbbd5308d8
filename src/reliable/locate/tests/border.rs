use crate::reliable::locate::{Finding, border};
use crate::reliable::model::piece::Side;
use crate::reliable::testing::*;

/// The finding for an integrand that is NaN on a closed stretch, and its cost.
fn locate([from, to]: [f64; 2], usable: f64, unusable: f64) -> (Finding, usize) {
    let f = |x: f64| if from <= x && x <= to { f64::NAN } else { 1.0 };
    let (finding, points) =
        sampling(f, |sampler| border::locate(sampler, &open(-1.0, 1.0), usable, unusable));
    assert!(points.iter().all(|x| x.abs() < 1.0));
    (finding.unwrap(), points.len())
}

#[test]
fn a_border_is_found_to_the_double_from_either_side() {
    for (usable, border, side) in [(0.2, 0.3, Side::Left), (0.7, 0.6, Side::Right)] {
        let (finding, cost) = locate([0.3, 0.6], usable, 0.45);
        assert_is!(finding, Finding::Border { x, usable } if (x, usable) == (border, side));
        assert!(cost <= 2 + 53);
    }
}

#[test]
fn one_unusable_double_is_a_point_that_needs_no_bisection() {
    for (at, expected_cost) in [(0.25, 4), (0.0, 2), (1.0, 1)] {
        let (finding, cost) = locate([at; 2], -0.5, at);
        assert_is!(finding, Finding::Point(edge) if edge.x == at && edge.is_open());
        assert_eq!(cost, expected_cost);
    }
}

#[test]
fn a_stretch_far_narrower_than_the_gap_is_a_point_at_its_centre() {
    for unusable in [0.5 - 1e-8, 0.5 + 3e-9, 0.5 + 1e-8] {
        let (finding, _) = locate([0.5 - 1e-8, 0.5 + 1e-8], 0.4, unusable);
        assert_is!(finding, Finding::Point(edge) if (edge.x - 0.5).abs() < 1e-15);
    }
    assert_is!(locate([0.5 - 3e-6, 0.5 + 3e-6], 0.4, 0.5).0, Finding::Border { .. });
}
