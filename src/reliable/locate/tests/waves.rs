use crate::reliable::locate::waves::{Course, Summation, Wave, Window};
use crate::reliable::model::integral::Integral;
use crate::reliable::model::sampler::Sampler;
use crate::reliable::testing::*;
use crate::{Status, Tolerance};

const OUTWARD: Course = Course { origin: 0.0, direction: 1.0, is_inverse: false };
const INWARD: Course = Course { origin: 0.0, direction: -1.0, is_inverse: true };

fn find(f: impl Fn(f64) -> f64, course: Course) -> Option<Wave> {
    sampling(f, |sampler| Wave::find(sampler, course, 1.0, 0.5).unwrap()).0
}

/// Simpson's rule under a window.
fn by_simpson(
    sampler: &mut Sampler,
    course: Course,
    window: Window,
    _: f64,
) -> Result<(Integral, bool), Status> {
    let ([from, to], mut sum) = (window.span(), 0.0);
    let step = (to - from) / 4000.0;
    for k in 0..=4000 {
        let (y, mut g) = (from + f64::from(k) * step, [0.0]);
        course.fill(sampler, &[y], &mut g)?;
        let weight = if k % 4000 == 0 { 1.0 } else { f64::from(2 + 2 * (k % 2)) };
        sum += weight * window.weight(y) * g[0];
    }
    Ok((Integral::new(sum * step / 3.0, 1e-12), false))
}

/// The onset of a wave, its sum from there on, and what is to blame if that is not enough.
fn sum(f: impl Fn(f64) -> f64, course: Course) -> (f64, Integral, Status) {
    let wave = find(&f, course).unwrap();
    let (outcome, _) = sampling(f, |sampler| {
        sampler.limit = 200_000;
        Summation::new(sampler, wave, Tolerance::absolute(1e-8), by_simpson).run_out()
    });
    let (integral, obstacle) = outcome.unwrap();
    (wave.onset, integral, obstacle)
}

#[test]
fn windows_take_over_where_a_wave_has_turned_through_about_48_radians() {
    for omega in scattered(12, [0.0, 6.0]).map(f64::exp2) {
        let outward = find(|x| (omega * x).sin() / x, OUTWARD).unwrap();
        let inward = find(|x| x * (omega / x).sin(), INWARD).unwrap();
        [outward, inward].iter().for_each(|wave| assert_within(omega * wave.onset, [32.0, 128.0]));
    }
}

#[test]
fn a_power_noise_a_sawtooth_and_a_wave_that_ends_soon_are_no_long_waves() {
    let cases: [Function; 5] =
        [&|x| x.powi(-2), &noise, &f64::fract, &|x| x.sin() * step(5000.0 - x), &|x| x.ln().sin()];
    for f in cases {
        assert_is!(find(f, OUTWARD), None);
    }
}

#[test]
fn a_wave_is_seen_at_a_given_distance_only_if_it_has_turned_enough_by_then() {
    for (y, least_phase, expected) in [(4e3, 2e3, true), (4e3, 8e3, false), (500.0, 0.0, false)] {
        let (wave, _) =
            sampling(f64::sin, |sampler| Wave::at(sampler, OUTWARD, y, least_phase).unwrap());
        assert_eq!(wave.is_some(), expected);
        assert!(wave.is_none_or(|wave| (y / wave.onset).log2().fract() == 0.0));
    }
}

#[test]
fn a_dying_wave_is_summed_with_or_without_a_mean() {
    for omega in scattered(3, [1.0, 9.0]) {
        for (power, mean) in [(0.5, 0.0), (2.0, 0.0), (1.0, 1.0)] {
            let primitive = |y: f64| (omega * y).sin() * y.powf(-power) - mean / (1.0 + y);
            let slope = |y: f64| {
                let wave = omega * (omega * y).cos() - power * (omega * y).sin() / y;
                wave * y.powf(-power) + mean / (1.0 + y).powi(2)
            };
            let inverted = |x: f64| slope(-1.0 / x) / (x * x);
            for (onset, integral, obstacle) in [sum(slope, OUTWARD), sum(inverted, INWARD)] {
                assert_eq!(obstacle, Status::Roundoff);
                assert_within(integral.error, [0.0, 1e-8]);
                assert_within(integral.value + primitive(onset), [-1e-8, 1e-8]);
            }
        }
    }
}

#[test]
fn a_wave_that_persists_or_whose_mean_does_diverges() {
    let cases: [Function; 2] = [&f64::sin, &|x| (2.0 + x.sin()) / x];
    for f in cases {
        assert_eq!(sum(f, OUTWARD).2, Status::Divergent);
    }
}

#[test]
fn windows_up_to_a_distance_leave_the_mean_out_to_the_middle_of_the_last_ramp() {
    let f = |x: f64| 0.5 + x.sin();
    let wave = find(f, OUTWARD).unwrap();
    let y = 64.0 * wave.onset;
    let (integral, _) = sampling(f, |sampler| {
        Summation::new(sampler, wave, Tolerance::absolute(1e-8), by_simpson).up_to(y)
    });
    assert_close(integral.unwrap().value, 0.5 * (1.5 * y - wave.onset) + wave.onset.cos(), 1e-10);
}

#[test]
fn the_survey_stops_a_mean_from_being_extrapolated_past_a_far_cut_off() {
    const REACH: f64 = 1e8;
    let wave = |y: f64| (1.0 + y.sin()) * y.powf(-1.5);
    let [endless, damped] =
        [f64::INFINITY, REACH].map(|reach| sum(|y| wave(y) * (-y / reach).exp(), OUTWARD));
    // The integral of `(1 - exp(-y / reach)) y^-1.5` from the onset.
    let lost = 2.0 * (core::f64::consts::PI / REACH).sqrt() - 2.0 * damped.0.sqrt() / REACH;
    assert_close(endless.1.value - damped.1.value, lost, 1e-3);
}
