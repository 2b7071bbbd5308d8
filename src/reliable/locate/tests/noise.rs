use crate::reliable::locate::Finding;
use crate::reliable::locate::noise::{Probe, cancellation, is_noise, wave};
use crate::reliable::model::interval::Contrast;
use crate::reliable::model::piece::Side;
use crate::reliable::model::sampler::UNUSABLE;
use crate::reliable::testing::*;

fn beside(f: impl Fn(f64) -> f64, anchor: f64, offset: f64) -> Probe {
    sampling(f, |sampler| Probe::beside(sampler, anchor, offset).unwrap()).0
}

#[test]
fn the_noise_is_an_eighth_of_the_fourth_difference() {
    // The step is 2^-10, and the fourth difference of t^4 is 24.
    let quartic = |x: f64| 1e3 + (1024.0 * (x - 3.0)).powi(4);
    assert_close(beside(quartic, 2.0, 1.0).noise(), 3.0, 1e-9);
    // Its second difference is about 50, and twice the square of that part is taken off.
    assert_eq!(beside(quartic, 2.0, 1.0).relative_noise(), 0.0);
    assert_close(beside(|x| 1e6 + quartic(x), 2.0, 1.0).relative_noise(), 3e-6, 0.01);
}

#[test]
fn a_power_or_a_steep_exponential_is_not_noisy() {
    assert_eq!(beside(|x| x.powi(-3), 0.0, 1e-9).relative_noise(), 0.0);
    assert_eq!(beside(|x| (-300.0 * x).exp(), 0.0, 1.0).relative_noise(), 0.0);
}

#[test]
fn a_probe_that_cannot_be_taken_shows_no_noise() {
    assert_eq!(beside(noise, 1.0, 1e-14).noise(), 0.0);
    assert_eq!(beside(|_| f64::NAN, 0.0, 1.0).noise(), 0.0);
}

#[test]
fn cancellation_at_a_limit_is_reported_if_it_can_explain_the_stray_sample() {
    let cases: [(Function, f64, bool); 5] = [
        (&|x| (1.0 - x.cos()) / (x * x), 0.5, true),
        (&|x| (1.0 - x.cos()) / (x * x), UNUSABLE, true),
        (&|x| 1.0 + 1e-11 * noise(x), 1e-5, true),
        (&|x| 1.0 + 1e-11 * noise(x), 1.0, false),
        (&|x| x.sin() / x, 1e-12, false),
    ];
    for (k, (f, stray, expected)) in cases.into_iter().enumerate() {
        for (side, piece) in [(Side::Left, open(0.0, 3.0)), (Side::Right, open(-3.0, 0.0))] {
            let (probe, points) = sampling(f, |s| cancellation(s, &piece, side, stray).unwrap());
            assert_eq!(probe.is_some(), expected, "case {k}");
            assert_eq!(points[0], side.inward() * 3.0 * two_to(-20));
        }
    }
}

#[test]
fn noise_is_as_rough_close_up_as_the_spot_was() {
    let cases: [(Function, bool); 5] = [
        (&noise, true),
        (&|x| 1e-4 * noise(x), false),
        (&|x| 1e4 * noise(x), false),
        (&|x| (1e4 * x).sin(), false),
        (&|x| noise(x) * step(0.305 - x), false),
    ];
    let spot = spot(0.3, 0.02, 1.0, Contrast::Diffuse);
    for (k, (f, expected)) in cases.into_iter().enumerate() {
        let (found, _) = sampling(f, |sampler| is_noise(sampler, &closed(0.0, 1.0), &spot));
        assert_eq!(found, Ok(expected), "case {k}");
    }
}

#[test]
fn probes_lie_towards_the_middle_and_are_no_finer_where_nodes_crowd() {
    for (x, gap, inward, step) in
        [(2.9, 0.07, 1.0, 0.07), (3.1, 0.07, -1.0, 0.07), (2.0, 7e-4, 1.0, 1.0 / 32.0)]
    {
        let spot = spot(x, gap, 1.0, Contrast::Diffuse);
        let (_, points) = sampling(noise, |sampler| is_noise(sampler, &closed(2.0, 4.0), &spot));
        assert_close(points[0] - x, inward * gap / 7.0, 1e-9);
        assert_close(points[5] - x, inward * gap * 3.0 / 7.0, 1e-9);
        assert_close(points[4] - points[0], inward * 4.0 * step * two_to(-14), 1e-6);
    }
}

#[test]
fn a_probe_never_passes_the_middle_of_its_piece() {
    let doubles = |count: f64| 1.0 + count * f64::EPSILON;
    for (width, cost) in [(14.0, 0), (24.0, 5)] {
        let (piece, spot) =
            (closed(1.0, doubles(width)), spot(1.0, 7.0 * f64::EPSILON, 1.0, Contrast::Diffuse));
        assert_eq!(sampling(|_| 1.0, |sampler| is_noise(sampler, &piece, &spot)).1.len(), cost);
    }
}

fn wave_in(f: impl Fn(f64) -> f64, residual: f64) -> Option<Finding> {
    let spot = spot(0.3, 0.02, residual, Contrast::Diffuse);
    sampling(f, |sampler| wave(sampler, &closed(0.0, 1.0), &spot).unwrap()).0
}

#[test]
fn the_frequency_of_a_wave_is_measured() {
    for omega in [100.0, 700.0, 4000.0] {
        assert_is!(
            wave_in(|x| 5.0 + 3.0 * (omega * (x - 0.3 - 0.04 / 7.0)).cos(), 3.0),
            Some(Finding::Wave { x: 0.3, frequency }) if (frequency / omega - 1.0).abs() < 0.05
        );
    }
}

#[test]
fn a_wave_must_explain_the_residual_and_be_neither_too_slow_nor_too_fast() {
    for (omega, residual, offset) in [
        (700.0, 200.0, 0.0),
        (700.0, 0.05, 0.0),
        (30.0, 3.0, 0.0),
        (6e5, 3.0, 0.0),
        (700.0, 3.0, 1e10),
    ] {
        let f = |x: f64| offset + 3.0 * (omega * (x - 0.3 - 0.04 / 7.0)).cos();
        assert_is!(wave_in(f, residual), None);
    }
}

#[test]
fn a_probe_steps_towards_its_anchor() {
    let (_, points) = sampling(noise, |sampler| Probe::beside(sampler, 2.0, -1.0));
    assert_eq!([points[0], points[4]], [1.0, 1.0 + 4.0 * two_to(-10)]);
}

#[test]
fn a_wave_too_fast_for_the_first_probe_gets_a_second_that_is_64_times_finer() {
    let first = 0.3 + 0.04 / 7.0;
    // The first probe's step is 7.8e-5, and may be half a radian.
    for (omega, size, probes) in [(4e3, 3.0, 1), (1e4, 3.0, 2), (2e4, 3.0, 2), (2e4, 0.01, 1)] {
        let spot = spot(0.3, 0.02, 3.0, Contrast::Diffuse);
        let f = |x: f64| size * (omega * (x - first) - 2.0 * omega * 0.02 / 256.0).cos();
        let (found, points) =
            sampling(f, |sampler| wave(sampler, &closed(0.0, 1.0), &spot).unwrap());
        assert_eq!(points.len(), 5 * probes, "{omega}, {size}");
        for (probe, octaves) in points.chunks(5).zip([-8, -14]) {
            assert_close(probe[0], first, 1e-12);
            assert_close(probe[4] - probe[0], 4.0 * 0.02 * two_to(octaves), 1e-9);
        }
        if omega == 1e4 {
            assert_is!(found, Some(Finding::Wave { frequency: 9.5e3..1.05e4, .. }));
        }
    }
}

#[test]
fn a_probe_is_taken_only_if_its_step_is_a_whole_double() {
    for (doubles, cost) in [(1.1, 5), (0.9, 0)] {
        let offset = 1024.0 * doubles * 3.0 * f64::EPSILON;
        assert_eq!(sampling(noise, |sampler| Probe::beside(sampler, 3.0, offset)).1.len(), cost);
    }
}
