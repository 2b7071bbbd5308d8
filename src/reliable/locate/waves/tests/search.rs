//! The search for a long wave, and for its onset.

use super::*;
use std::vec::Vec;

/// The wave, and the octave of each station. Its first sample is its distance, a power of two.
fn stations(
    f: impl Fn(f64) -> f64,
    search: impl FnOnce(&mut Sampler) -> Result<Option<Wave>, Status>,
) -> (Option<Wave>, Vec<i32>) {
    let (wave, points) = sampling(f, search);
    let is_station = |&y: &f64| y == two_to(y.log2() as i32);
    let mut octaves: Vec<_> =
        points.into_iter().filter(is_station).map(|y| y.log2() as i32).collect();
    octaves.dedup();
    (wave.unwrap(), octaves)
}

fn find(f: impl Fn(f64) -> f64, from: f64, least: f64) -> (Option<Wave>, Vec<i32>) {
    stations(f, |sampler| Wave::find(sampler, OUTWARD, from, least))
}

#[test]
fn a_wave_is_looked_for_at_ever_sparser_distances_unless_the_integrand_vanishes() {
    assert_eq!(
        find(f64::recip, 2.0, 0.0).1,
        [1, 5, 9, 13, 17, 23, 31, 41, 51, 63, 75, 87, 99, 111]
    );
    assert_eq!(find(|y| step(100.0 - y) / y, 2.0, 0.0).1, [1, 5, 9]);
    assert_eq!(find(|y| y.powi(-3), 2.0, 0.0).1, [1, 5, 9, 13, 17, 23]);
}

#[test]
fn a_wave_too_fast_for_the_doubles_is_looked_for_nearer_in_but_no_nearer_than_was_asked() {
    let f = |y: f64| (1e17 * y).sin();
    assert_close(find(f, 1.0, 0.0).0.unwrap().frequency, 1e17, 0.1);
    assert_eq!(find(f, 1.0, 1e-3).1, [0, -4, -8]);
}

#[test]
fn a_faint_wave_on_a_mean_is_found_by_its_curvature_and_noise_is_not() {
    let ripple = |f: Function| sampling(f, |sampler| OUTWARD.ripple(sampler, 4096.0).unwrap()).0;
    for frequency in scattered(12, [0.3, 3.9]) {
        let found = ripple(&|y| (1.0 + 1e-4 * (frequency * y).sin()) / y);
        assert_close(found.unwrap(), frequency, 0.05);
    }
    assert_eq!(ripple(&|y| (1.0 + 1e-4 * (0.2 * y).sin()) / y), None);
    assert_eq!(ripple(&|y| (1.0 + 1e-4 * noise(y)) / y), None);
    assert_eq!(ripple(&|y| (1.0 + 1e-4 * (1e7 / y).sin()) / y), None);
    assert_eq!(ripple(&f64::recip), None);
    assert_eq!(ripple(&|y| (4096.0 - y).exp()), None);
}

#[test]
fn no_wave_is_looked_for_at_a_distance_whose_powers_could_overflow() {
    for (octaves, expected) in [(-128, false), (-127, true), (127, true), (128, false)] {
        let y = two_to(octaves);
        assert_eq!(!find(|_| 0.0, y, 0.0).1.is_empty(), expected);
        let (_, seen) = stations(|_| 0.0, |sampler| Wave::at(sampler, OUTWARD, y, 0.0));
        assert_eq!(!seen.is_empty(), expected);
    }
}

#[test]
fn a_wave_must_turn_half_as_far_again_by_four_times_the_distance() {
    for (power, expected) in [(0.1, false), (0.5, true)] {
        assert_eq!(find(|y| (2e4 * y.powf(power)).sin(), 1.0, 0.0).0.is_some(), expected);
    }
}

#[test]
fn a_wave_is_traced_back_by_half_the_octaves_that_are_left_until_it_is_short() {
    // At 2^20 it has turned 2^14.7 times as far as at its onset, and at 2^7 under 256 radians.
    let f = |y: f64| 3.0 * (1.2 * y).sin();
    let (wave, octaves) = stations(f, |sampler| Wave::at(sampler, OUTWARD, two_to(20), 0.0));
    let wave = wave.unwrap();
    assert_eq!((&octaves[..], wave.onset), (&[20, 13, 10, 8, 7][..], 64.0));
    assert_close(wave.frequency, 1.2, 0.1);
    assert_close(wave.lobe, 3.0 / 1.2, 0.1);
}

#[test]
fn the_onset_is_no_nearer_than_was_asked() {
    for least in [200.0, 1000.0] {
        assert_eq!(find(f64::sin, 4096.0, least).0.unwrap().onset, least);
    }
}
