use crate::reliable::classify::roughness::Roughness;
use crate::reliable::estimate::Estimate;
use crate::reliable::locate::magnify::{self, Change};
use crate::reliable::model::interval::{Contrast, Spot};
use crate::reliable::model::panel::Panel;
use crate::reliable::model::piece::Side;
use crate::reliable::testing::*;
use crate::rules::chebyshev::Level;
use std::vec::Vec;

fn look(f: impl Fn(f64) -> f64, spot: Spot) -> (Option<(Change, Spot)>, Vec<f64>) {
    let piece = closed(0.0, 1.0);
    sampling(f, |sampler| {
        magnify::look(sampler, &mut Panel::blank(), &piece, &spot, spot.residual).unwrap()
    })
}

/// The change at the roughest spot of the highest rule.
fn change(f: impl Fn(f64) -> f64) -> Change {
    let first = panel(&f, closed(0.0, 1.0), Level::High);
    look(&f, Roughness::of(&first, &Estimate::of(&first)).spot).0.unwrap().0
}

#[test]
fn the_window_reaches_a_gap_and_a_half_and_four_times_that_at_an_end() {
    let inside = spot(0.4, 0.02, 1.0, Contrast::Lone);
    for (spot, ends) in [
        (Spot { neighbours: [0.39, 0.42], ..inside }, [0.37, 0.43]),
        (Spot { neighbours: [0.38, 0.41], ..inside }, [0.37, 0.43]),
        (Spot { x: 1.0, neighbours: [0.99, 1.0], end: Some(Side::Right), ..inside }, [0.94, 1.0]),
    ] {
        let (_, points) = look(f64::exp, spot);
        assert_eq!(points.len(), 17);
        assert_close(points[0], ends[0], 1e-12);
        assert_close(points[16], ends[1], 1e-12);
    }
}

#[test]
fn a_spike_is_judged_by_its_residual_over_the_first() {
    for (ratio, expected) in [
        (10.0, Change::Grown),
        (6.0, Change::Stayed),
        (0.3, Change::Stayed),
        (0.2, Change::Shrunk),
        (0.005, Change::Shrunk),
        (0.003, Change::Vanished),
    ] {
        let spike = |x: f64| 1.0 + 4.0 * ratio * f64::from((x - 0.5).abs() < 1e-9);
        let (found, closer) = look(spike, spot(0.5, 0.02, 1.0, Contrast::Lone)).0.unwrap();
        assert_eq!(found, expected, "{ratio}");
        assert_close(closer.x, 0.5, 1e-15);
    }
}

#[test]
fn each_kind_of_roughness_changes_in_its_own_way() {
    assert_eq!(change(|x| step(x - 0.37)), Change::Stayed);
    assert_eq!(change(|x| (x - 0.37).abs().powf(1.5)), Change::Shrunk);
    assert_eq!(change(|x| lorentzian(x, 0.37, 0.05)), Change::Vanished);
    assert_eq!(change(|x| 1.0 + noise(x)), Change::Spread);
    assert_eq!(change(|x| lorentzian(x, 0.365, 1e-6)), Change::Grown);
}

#[test]
fn a_lone_spot_at_the_rim_is_not_dismissed_and_may_lie_outside() {
    let (found, _) = look(|x| 1.0 + 0.2 * step(x - 0.52999), spot(0.5, 0.02, 1.0, Contrast::Lone));
    let (change, closer) = found.unwrap();
    assert_eq!((change, closer.end), (Change::Stayed, None));
    assert_close({ closer.neighbours }[0], 0.51, 1e-12);
    assert_close({ closer.neighbours }[1], 0.55, 1e-12);
}

#[test]
fn unusable_or_coinciding_samples_show_nothing() {
    assert_eq!(look(|x| (x - 0.5).sqrt(), spot(0.5, 0.02, 1.0, Contrast::Lone)).0, None);
    assert_eq!(look(f64::exp, spot(0.5, 3e-16, 1.0, Contrast::Lone)), (None, Vec::new()));
}

#[test]
fn a_smooth_window_has_vanished_once_its_residual_is_below_a_quarter() {
    let f = |x| lorentzian(x, 0.5, 0.06);
    let at = |residual| look(f, spot(0.5, 0.02, residual, Contrast::Lone)).0.unwrap();
    let residual = at(1.0).1.residual;
    assert_eq!([5.0, 3.0].map(|times| at(times * residual).0), [Change::Vanished, Change::Stayed]);
}
