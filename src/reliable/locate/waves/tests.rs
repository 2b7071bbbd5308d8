mod grids;
mod search;
mod summation;

use super::course::{Course, Station, spread};
use super::series::Series;
use super::survey::{Outlook, follow};
use super::{Wave, Window};
use crate::Status;
use crate::reliable::model::integral::Integral;
use crate::reliable::model::sampler::Sampler;
use crate::reliable::testing::*;

const OUTWARD: Course = Course { origin: 0.0, direction: 1.0, is_inverse: false };

fn station(
    f: impl Fn(f64) -> f64,
    y: f64,
    batches: usize,
) -> (Option<Station>, std::vec::Vec<f64>) {
    sampling(f, |sampler| Station::take(sampler, OUTWARD, y, batches, f64::MAX).unwrap())
}

/// What the survey from 1,024 on says of a wave, and the farthest point that it sampled.
fn outlook(f: impl Fn(f64) -> f64, has_mean: bool, allowed: f64) -> (Outlook, f64) {
    let wave = Wave { course: OUTWARD, onset: 64.0, frequency: 1.0, lobe: 1.0, step: 0.01 };
    let (outlook, points) =
        sampling(f, |sampler| follow(sampler, &wave, 1024.0, has_mean, allowed).unwrap());
    (outlook, points.into_iter().fold(0.0, f64::max))
}

fn series(term: impl Fn(f64) -> f64, count: u32) -> Series {
    let mut series = Series::default();
    (0..count).for_each(|k| series.add(Integral::new(term(f64::from(k)), 0.25)));
    series
}

#[test]
fn a_course_runs_out_from_its_origin_or_in_towards_it() {
    let inward = Course { origin: 3.0, direction: -1.0, is_inverse: true };
    assert_eq!([Course { is_inverse: false, ..inward }.x(4.0), inward.x(4.0)], [-1.0, 2.75]);
    assert_close(OUTWARD.spacing(8.0), 8.0 * f64::EPSILON, 1e-12);
    assert_close(inward.spacing(4.0), 16.0 * 2.75 * f64::EPSILON, 1e-12);
    let mut g = [0.0; 2];
    let (is_usable, points) =
        sampling(|x| x, |sampler| inward.fill(sampler, &[2.0, 4.0], &mut g).unwrap());
    assert_eq!((is_usable, &points[..], g), (true, &[2.5, 2.75][..], [2.5 / 4.0, 2.75 / 16.0]));
}

#[test]
fn a_course_never_samples_its_origin_and_gives_up_on_vast_values() {
    let inward = Course { origin: 3.0, direction: -1.0, is_inverse: true };
    let (is_usable, points) =
        sampling(|_| 1.0, |sampler| inward.fill(sampler, &[1e20], &mut [0.0]).unwrap());
    assert!(!is_usable && points.is_empty());
    for (octaves, expected) in [(383, true), (384, false)] {
        let (is_usable, _) = sampling(
            |_| -two_to(octaves),
            |sampler| OUTWARD.fill(sampler, &[1.0], &mut [0.0]).unwrap(),
        );
        assert_eq!(is_usable, expected);
    }
}

#[test]
fn the_spread_sequence_leaves_no_wide_gap() {
    let mut points: std::vec::Vec<f64> = (0..34).map(spread).chain([1.0]).collect();
    points.sort_by(f64::total_cmp);
    points.windows(2).for_each(|pair| assert_within(pair[1] - pair[0], [0.02, 0.04]));
}

#[test]
fn a_station_measures_size_slope_phase_and_lobe_over_a_thirty_second_of_its_distance() {
    let (found, points) = station(|y| 3.0 * (5.0 * y).sin() - 1.0, 1000.0, 16);
    let found = found.unwrap();
    assert_eq!(points.len(), 2 * 12 * 16);
    assert_within(points.iter().fold(0.0, |most, &y| y.max(most)), [1030.0, 1031.3]);
    assert_close(found.size, 4.0, 0.01);
    assert_close(found.slope, 15.0, 0.01);
    assert_close(found.phase(), 5000.0, 0.02);
    assert_close(found.lobe(), 16.0 / 15.0, 0.02);
}

#[test]
fn a_station_on_a_power_has_a_phase_of_64_and_a_lobe_no_longer_than_its_distance() {
    assert_close(station(|y| y, 1000.0, 16).0.unwrap().phase(), 64.0, 0.02);
    assert_eq!(station(|_| 2.0, 1000.0, 1).0.unwrap().lobe(), 2000.0);
}

#[test]
fn a_station_shortens_its_step_for_a_fast_wave_and_fails_on_noise_or_a_gap() {
    assert_eq!(station(f64::sin, 1024.0, 1).0.unwrap().step, two_to(-8));
    assert_eq!(station(|y| (200.0 * y).sin(), 1024.0, 1).0.unwrap().step, two_to(-13));
    assert_is!(station(|y| (1e18 * y).sin(), 1024.0, 1).0, None);
    assert_is!(station(|y| (1030.0 - y).sqrt(), 1024.0, 1).0, None);
}

#[test]
fn the_survey_follows_a_wave_for_ten_octaves_and_then_until_its_end_could_not_matter() {
    for (has_mean, allowed, octaves) in
        [(false, 1.0, 20), (false, two_to(-49), 25), (true, two_to(-29) * 0.7, 30)]
    {
        let (found, farthest) = outlook(|y| y.sin() / (y * y), has_mean, allowed);
        assert_eq!((found, farthest.log2() as i32), (Outlook::Dies, octaves));
    }
}

#[test]
fn once_the_lobes_have_died_a_mean_is_followed_by_its_size_alone() {
    let wave = Wave { course: OUTWARD, onset: 64.0, frequency: 1.0, lobe: 1.0, step: 0.01 };
    let f = |y: f64| (2.0 + y.sin()) / (y * y);
    let (_, points) = sampling(f, |sampler| follow(sampler, &wave, 1024.0, true, 1e-9).unwrap());
    let in_octave = |k: i32| points.iter().filter(|y| y.log2() as i32 == k).count();
    assert_eq!([20, 21, 31].map(in_octave), [24, 12, 12]);
    let cut = |y: f64| f(y) * step(1e8 - y);
    assert_eq!(outlook(cut, true, 1e-9).0, Outlook::Bends(two_to(27)));
}

#[test]
fn a_wave_dies_persists_or_is_unknown_by_the_power_of_its_lobes() {
    for (power, expected) in [
        (0.2, Outlook::Dies),
        (0.05, Outlook::Unknown),
        (0.0, Outlook::Persists),
        (-0.3, Outlook::Persists),
    ] {
        assert_eq!(outlook(|y| y.sin() * y.powf(-power), false, 1e-12).0, expected, "{power}");
    }
}

#[test]
fn the_survey_stops_at_a_change_of_size_or_frequency_that_matters() {
    let changes: [Function; 2] = [&|y| y.sin() / y * if y > 1e5 { 0.3 } else { 1.0 }, &|y| {
        (y * if y > 1e5 { 3.0 } else { 1.0 }).sin() / y
    }];
    for f in changes {
        assert_eq!(outlook(f, false, 1e-9).0, Outlook::Bends(two_to(17)));
        assert_eq!(outlook(f, false, 1e-3).0, Outlook::Dies);
    }
}

#[test]
fn a_wave_that_breaks_down_early_dies_only_if_it_is_negligible_by_then() {
    let cut = |y: f64| y.sin() / (y * y) + 0.0 * (1e4 - y).sqrt();
    assert_eq!(
        [1e-3, 1e-5].map(|allowed| outlook(cut, false, allowed).0),
        [Outlook::Dies, Outlook::Unknown]
    );
}

#[test]
fn a_series_sums_values_errors_and_magnitudes_and_can_replace_its_last_term() {
    let mut series = series(|k| 1.0 - 2.0 * k, 3);
    series.replace_last(Integral::new(10.0, 0.5));
    let total = series.total(Integral::new(-100.0, 2.0));
    assert_eq!(total, Integral { value: -90.0, error: 3.25, magnitude: 105.0 });
}

#[test]
fn the_rest_of_two_powers_is_extrapolated_from_four_terms_or_more() {
    let term = |k: f64| 0.5_f64.powf(k) + 0.25_f64.powf(k);
    assert_eq!(series(term, 3).rest(), Integral::UNKNOWN);
    let (rest, exact) = (series(term, 8).rest(), two_to(-7) + two_to(-16) / 0.75);
    assert_within((rest.value - exact).abs(), [0.0, rest.error]);
    assert_within(rest.error, [0.0, 1e-3 * exact]);
    for ratio in [-0.5, 0.995] {
        assert_eq!(series(|k| f64::powf(ratio, k), 8).rest(), Integral::UNKNOWN);
    }
}

#[test]
fn a_series_that_dies_faster_than_any_power_leaves_less_than_its_last_term() {
    assert_eq!(series(|k| 0.0009_f64.powf(k), 2).rest(), Integral::new(0.0, 0.0009));
    assert_eq!(series(|k| 0.001_f64.powf(k), 2).rest(), Integral::UNKNOWN);
}

#[test]
fn a_series_holds_up_if_eight_terms_keep_their_sign_and_size() {
    for (ratio, count, expected) in
        [(1.0, 8, true), (2.0, 8, true), (1.0, 7, false), (0.99, 8, false), (-1.0, 8, false)]
    {
        assert_eq!(series(|k| f64::powf(ratio, k), count).holds_up(), expected);
    }
}

#[test]
fn neighbouring_windows_add_up_to_one() {
    let [window, next] = [3.0, 6.0].map(|start| Window { start, is_first: false });
    assert_eq!(
        [window.span(), Window { is_first: true, ..window }.span()],
        [[3.0, 12.0], [6.0, 12.0]]
    );
    for y in scattered(20, [6.0, 12.0]) {
        assert_close(window.weight(y) + next.weight(y), 1.0, 1e-14);
    }
}

#[test]
fn grids_agree_on_a_wave_with_a_mean_and_not_on_a_jump() {
    let window = Window { start: 1000.0, is_first: false };
    let wave = Wave { course: OUTWARD, onset: 50.0, frequency: 1.0, lobe: 1.0, step: 1e-3 };
    let by_grids = |f: Function| {
        sampling(f, |sampler| {
            window.by_grids(sampler, &wave, 132.0, |magnitude| 1e-10 * magnitude).unwrap()
        })
        .0
    };
    let (integral, _) = by_grids(&|y| y.sin() - 2.0).unwrap();
    assert_close(integral.value, -3000.0, 1e-9);
    assert_close(integral.magnitude, 3000.0, 1e-9);
    assert_is!(by_grids(&|y| step(y - 2100.0)), None);
}

#[test]
fn two_grids_are_enough_for_a_steady_wave_of_any_frequency() {
    let window = Window { start: 1000.0, is_first: false };
    for frequency in scattered(40, [1.0, 30.0]) {
        // The frequency is known only roughly.
        let wave = Wave {
            course: OUTWARD,
            onset: 50.0,
            frequency: 1.1 * frequency,
            lobe: 1.0,
            step: 1e-3,
        };
        let (sum, points) = sampling(
            |y| (frequency * y).sin(),
            |sampler| window.by_grids(sampler, &wave, 132.0, |magnitude| 1e-9 * magnitude).unwrap(),
        );
        assert!(
            sum.unwrap().0.value.abs() < 1e-5 && points.len() < 400,
            "{frequency}: {}",
            points.len()
        );
    }
}

#[test]
fn a_rest_that_is_its_term_times_a_polynomial_in_the_inverse_distance_is_found_exactly() {
    let factor = |k: f64| 1.0 + 2.0 * (-k - 2.0).exp2() + 3.0 * (-2.0 * k - 4.0).exp2();
    // The rest after one term is the next term and the rest after that.
    let ratio = |k: u32| factor(f64::from(k)) / (1.0 + factor(f64::from(k + 1)));
    let term = |k: f64| (0..k as u32).map(ratio).product::<f64>();
    for count in 4..=8 {
        let (rest, last) = (series(term, count).rest(), f64::from(count - 1));
        assert_close(rest.value, term(last) * factor(last), 1e-12);
        assert_eq!(rest.error < 1e-12, count > 4);
    }
}

/// How many batches the survey takes at each doubling from 1,024, if the wave is a tenth of its size
/// for the first `faint` samples at 8,192.
fn batches(faint: usize) -> (Outlook, [usize; 12]) {
    let counts = core::cell::RefCell::new([0; 12]);
    let f = |y: f64| {
        let octave = y.log2() as usize - 10;
        let count = &mut counts.borrow_mut()[octave];
        *count += 1;
        y.sin() / (y * y) * if octave == 3 && *count <= faint { 0.1 } else { 1.0 }
    };
    (outlook(f, false, two_to(-30)).0, counts.into_inner().map(|count| count / 24))
}

#[test]
fn a_bend_is_believed_only_after_four_and_then_sixteen_batches_have_shown_it_too() {
    assert_eq!(batches(24), (Outlook::Dies, [1, 5, 5, 5, 1, 1, 1, 1, 1, 1, 1, 0]));
    assert_eq!(
        batches(usize::MAX),
        (Outlook::Bends(8192.0), [1, 21, 21, 21, 0, 0, 0, 0, 0, 0, 0, 0])
    );
}
