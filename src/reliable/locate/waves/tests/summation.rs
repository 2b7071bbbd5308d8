//! The sum of the windows: which are left to panels, what each may err by, and when they stop.

use super::*;
use crate::Tolerance;
use crate::reliable::locate::waves::Summation;
use std::vec::Vec;

const WAVE: Wave = Wave { course: OUTWARD, onset: 64.0, frequency: 1.0, lobe: 2.0, step: 1e-3 };
const TOLERANCE: Tolerance = Tolerance::absolute(1e-8);
/// About what two grids cost.
const PANELS_COST: usize = 300;

/// Stands for panels: the value is a sample at minus the window's start, and the error is all that
/// is allowed.
fn by_panels(
    sampler: &mut Sampler,
    _: Course,
    window: Window,
    allowed: f64,
) -> Result<(Integral, bool), Status> {
    sampler.evaluations += PANELS_COST;
    Ok((Integral::new(sampler.at(-window.start)?.f, allowed), false))
}

fn summing<T>(
    f: impl Fn(f64) -> f64,
    wave: Wave,
    tolerance: Tolerance,
    work: impl FnOnce(Summation) -> T,
) -> (T, Vec<f64>) {
    sampling(f, |sampler| {
        // What was spent before is no cost of the wave's.
        sampler.evaluations = 5000;
        work(Summation::new(sampler, wave, tolerance, by_panels))
    })
}

fn farthest(points: &[f64]) -> f64 {
    points.iter().copied().fold(0.0, f64::max)
}

#[test]
fn a_window_may_take_a_64th_of_the_tolerance_for_a_lobe_or_for_the_sum_so_far() {
    for (first, size) in [(1.0, 2.0), (-10.0, 10.0)] {
        let (allowed, _) = summing(
            |_| first,
            WAVE,
            Tolerance::relative(1e-3),
            |mut sum| {
                sum.add_window(0).unwrap();
                sum.allowed()
            },
        );
        assert_close(allowed, 1e-3 * size / 64.0, 1e-12);
    }
}

#[test]
fn panels_are_held_to_caution_and_never_to_less_than_rounding_and_the_jitter_of_the_phase() {
    // The first window is 64 wide and ends at 128.
    let blur = |frequency: f64| two_to(-42) + frequency * 128.0 * f64::EPSILON / 2.0;
    for (tolerance, frequency, expected) in [
        (1.0, 1.0, 2.0 * two_to(-20)),
        (1e-8, 1.0, 1e-8 / 64.0),
        (1e-30, 1e3, 2.0 * blur(1e3)),
        (1e-30, 1.0, 2.0 * blur(80.3 / 64.0)),
        (1e-30, 1e20, 1.0),
    ] {
        let (wave, tolerance) = (Wave { frequency, ..WAVE }, Tolerance::absolute(tolerance));
        let (sum, _) = summing(|_| 1.0, wave, tolerance, |sum| sum.up_to(64.0).unwrap());
        assert_close(sum.error, expected, 1e-9);
    }
}

#[test]
fn the_jitter_of_a_grid_s_nodes_adds_up_at_random() {
    let wave = Wave { frequency: 1e6, ..WAVE };
    let ((term, noise), _) =
        summing(|_| 3.0, wave, TOLERANCE, |mut sum| sum.add_window(2).unwrap());
    let (magnitude, jitter) = (3.0 * 1.5 * 128.0, 1e6 * 512.0 * f64::EPSILON / 2.0);
    assert_close(term.value, magnitude, 1e-12);
    assert_close(term.error, jitter * magnitude / 80.3_f64.sqrt(), 1e-9);
    assert_close(noise, jitter * magnitude, 1e-4);
}

#[test]
fn a_window_starts_from_three_quarters_of_the_nodes_that_the_last_needed() {
    for (last, expected) in [(400.0, 300.0), (100.0, 80.3)] {
        let (nodes, _) = summing(
            |_| 3.0,
            WAVE,
            TOLERANCE,
            |mut sum| {
                sum.nodes = last;
                sum.add_window(1).unwrap();
                sum.nodes
            },
        );
        assert_eq!(nodes, expected);
    }
}

#[test]
fn the_first_window_is_left_to_panels_and_so_is_one_with_a_jump_and_both_its_neighbours() {
    let f = |y: f64| if y < 0.0 { 7.0 } else { 1.0 + step(y - 1100.0) };
    let (sum, points) = summing(f, WAVE, TOLERANCE, |sum| sum.up_to(4096.0).unwrap());
    let by_panels: Vec<f64> = points.iter().filter(|&&y| y < 0.0).map(|y| -y).collect();
    assert_eq!(by_panels, [32.0, 512.0, 256.0, 1024.0]);
    assert_close(sum.value, 4.0 * 7.0 + 1.5 * (64.0 + 128.0 + 2.0 * 2048.0), 1e-12);
}

#[test]
fn the_first_window_of_zero_adds_its_error_and_later_ones_only_their_magnitude() {
    let wave = Wave { onset: 512.0, ..WAVE };
    let f = |y: f64| step(y) * y.sin();
    let [first, second, third] =
        [512.0, 1024.0, 2048.0].map(|y| summing(f, wave, TOLERANCE, |sum| sum.up_to(y).unwrap()).0);
    assert!(first.error < second.error);
    assert_eq!((third.value, third.error), (second.value, second.error));
    assert_close(
        third.magnitude - second.magnitude,
        1.5 * 1024.0 * core::f64::consts::FRAC_2_PI,
        0.05,
    );
}

#[test]
fn windows_go_on_for_up_to_1300_samples_and_a_wave_with_no_mean_is_then_surveyed_for_ten_octaves() {
    let (wave, f) = (Wave { onset: 512.0, ..WAVE }, |y: f64| y.sin() / (y * y));
    let ((_, obstacle), points) = summing(f, wave, TOLERANCE, |sum| sum.run_out().unwrap());
    // The survey takes twelve samples, and then twelve a step beyond them.
    let survey = points.windows(13).position(|y| (y[12] - y[0] - wave.step).abs() < 1e-6).unwrap();
    assert_eq!(obstacle, Status::Roundoff);
    assert_within((PANELS_COST + survey) as f64, [1000.0, 1350.0]);
    assert_close(farthest(&points), 1024.0 * points[survey], 0.04);
}

#[test]
fn a_mean_that_holds_up_is_followed_for_twenty_windows_before_it_diverges() {
    let wave = Wave { frequency: 1e-9, ..WAVE };
    let ((_, obstacle), points) =
        summing(f64::recip, wave, TOLERANCE, |sum| sum.run_out().unwrap());
    assert_eq!(obstacle, Status::Divergent);
    assert_close(farthest(&points), 2.0 * 64.0 * two_to(20), 0.01);
}

#[test]
fn a_window_that_panels_cannot_bound_leaves_the_wave_unresolved() {
    let (outcome, points) = sampling(f64::sin, |sampler| {
        Summation::new(sampler, WAVE, TOLERANCE, |_, _, _, _| Ok((Integral::UNKNOWN, false)))
            .run_out()
    });
    assert_eq!((outcome, points.len()), (Ok((Integral::UNKNOWN, Status::Unresolved)), 0));
}
