use crate::reliable::classify::roughness::Roughness;
use crate::reliable::estimate::Estimate;
use crate::reliable::model::interval::Contrast;
use crate::reliable::model::panel::Panel;
use crate::reliable::model::piece::{Map, Piece, Side};
use crate::reliable::testing::*;
use crate::rules::chebyshev::{self, Level, MAX_NODES};
use crate::simd::Portable;
use core::f64::consts::PI;

fn roughness(panel: &Panel) -> Roughness {
    Roughness::of(panel, &Estimate::of(panel))
}

fn of(f: impl Fn(f64) -> f64, level: Level) -> Roughness {
    roughness(&panel(f, closed(-1.0, 1.0), level))
}

fn of_samples(value: impl Fn(usize) -> f64, level: Level) -> Roughness {
    roughness(&panel_of(value, closed(-1.0, 1.0), level))
}

#[test]
fn a_spike_is_lone_at_its_own_node_and_keeps_a_quarter_of_its_height() {
    for level in LEVELS {
        for j in 3..level.degree() - 2 {
            let found = of_samples(|k| 1.0 + 8.0 * f64::from(k == j), level);
            let [before, after] = found.spot.neighbours;
            for (x, j) in [(before, j - 1), (found.spot.x, j), (after, j + 1)] {
                assert!((x - node(level, j)).abs() < 1e-15, "{level:?}, {j}");
            }
            assert_close(found.spot.residual, 2.0, 0.15);
            assert_eq!((found.spot.contrast, found.spot.end), (Contrast::Lone, None));
            assert_eq!((found.sample.f, found.is_spread, found.is_faint), (9.0, false, false));
        }
    }
}

#[test]
fn a_jump_or_kink_lies_within_two_gaps_of_its_spot() {
    for at in scattered(40, [-0.9, 0.9]) {
        for f in [step, f64::abs] {
            let found = of(|x| x.exp() + f(x - at), Level::High);
            assert_within((at - found.spot.x) / found.spot.gap(), [-2.0, 2.0]);
        }
        assert_eq!(of(|x| x.exp() + step(x - at), Level::High).spot.contrast, Contrast::Lone);
    }
}

#[test]
fn roughness_at_the_first_or_second_node_is_at_that_end() {
    for (j, end) in [(0, Some(Side::Left)), (1, Some(Side::Left)), (3, None)] {
        for (j, end) in [(j, end), (32 - j, end.map(Side::opposite))] {
            assert_eq!(of_samples(|k| 1.0 + f64::from(k == j), Level::Middle).spot.end, end);
        }
    }
}

#[test]
fn an_extrapolated_end_leaves_its_trouble_to_four_nodes_beside_it() {
    for (side, j, end) in [
        (Side::Left, 4, Some(Side::Left)),
        (Side::Right, 60, Some(Side::Right)),
        (Side::Left, 62, None),
        (Side::Right, 3, None),
    ] {
        let mut panel = panel_of(|k| 1.0 + f64::from(k == j), open(-1.0, 1.0), Level::High);
        assert!(panel.drop_end(side));
        let spot = roughness(&panel).spot;
        assert!({ spot.x } != panel.x[panel.index_from(side, 0)]);
        assert!(spot.end == Some(side) || spot.end == end, "{side:?}, {j}: {spot:?}");
    }
}

#[test]
fn a_spot_is_faint_below_a_256th_of_the_integrand_at_any_scale() {
    // The mean of a spike's residual with those beside it is about a fifth of its height.
    for (height, expected) in [(4.0 / 256.0, true), (6.0 / 256.0, false)] {
        for (map, scale) in [(Map::LINEAR, 1e-9), (Map::logarithmic(0.0), 1e9)] {
            let piece = Piece { map, ..closed(1.0, 1e4) };
            let centre = panel(|_| 0.0, piece, Level::High).node(32).x;
            let level = |x: f64| if map.is_linear() { scale } else { scale / x };
            let spiked = |x| level(x) * (1.0 + height * f64::from(x == centre));
            let found = roughness(&panel(spiked, piece, Level::High));
            assert_eq!(found.is_faint, expected);
            assert_close(found.spot.residual, height * level(centre) / 4.0, 0.05);
        }
    }
}

#[test]
fn the_error_is_40_times_the_root_of_the_weighted_squares_of_the_residuals() {
    for level in LEVELS {
        for (map, j) in [(Map::LINEAR, 0), (Map::LINEAR, 16), (Map::logarithmic(0.0), 5)] {
            let piece = Piece { map, ..closed(1.0, 50.0) };
            let spike = panel(|_| 0.0, piece, level).node(j).x;
            let panel = panel(|x| 1e3 * f64::from(x == spike) + noise(x), piece, level);
            let (n, mut residuals) = (level.degree() as f64, [0.0; MAX_NODES]);
            chebyshev::residuals::<Portable>(level, &panel.g, &mut residuals);
            let weight = |j: usize| PI / n * ((PI * j as f64 / n).sin() + 0.25 / n);
            let squares: f64 =
                (0..=level.degree()).map(|j| (weight(j) * residuals[j]).powi(2)).sum();
            assert_close(roughness(&panel).error, 40.0 * panel.frame.factor * squares.sqrt(), 1e-9);
        }
    }
}

#[test]
fn noise_is_seldom_lone_and_its_error_is_seventeen_standard_deviations() {
    let (mut lone, mut spread, mut errors) = (0, 0, 0.0);
    for seed in scattered(200, [3.0, 4.0]) {
        let found = of(|x| 1.0 + 1e-6 * noise(x + seed), Level::High);
        lone += u32::from(found.spot.contrast == Contrast::Lone);
        spread += u32::from(found.is_spread);
        errors += found.error;
    }
    assert!(lone <= 10 && spread >= 180, "{lone} lone, {spread} spread");
    // The squares of the weights sum to pi^2 / 2n, and uniform noise has a variance of a third.
    assert_close(errors / 200.0, 17.0 * 1e-6 * PI / (128.0f64 * 3.0).sqrt(), 0.15);
}

#[test]
fn a_spike_on_a_ripple_stands_out_as_far_as_it_is_above_it() {
    // The filter keeps half of degree 48, whose samples have a mean size of 0.6.
    let ripple = |j: usize| (0.75 * PI * j as f64).cos();
    for (height, expected) in
        [(3.0, Contrast::Diffuse), (12.0, Contrast::Prominent), (30.0, Contrast::Lone)]
    {
        for at in [8, 32, 56] {
            let value = |j| 1.0 + 1e-6 * (ripple(j) + height * f64::from(j == at));
            assert_eq!(of_samples(value, Level::High).spot.contrast, expected, "{height} at {at}");
        }
    }
}

#[test]
fn a_faint_spike_in_the_calm_part_of_a_table_is_preferred_to_the_roughest_spot() {
    for at in 40..60 {
        let table = |j: usize| if j < 24 { noise(j as f64) } else { 0.0 };
        let found = of_samples(|j| 1.0 + 1e-5 * (table(j) + 0.2 * f64::from(j == at)), Level::High);
        assert_close(found.spot.x, node(Level::High, at), 1e-14);
        assert_eq!(found.spot.contrast, Contrast::Lone);
    }
}

#[test]
fn samples_that_turn_at_over_a_quarter_of_the_nodes_are_a_wave() {
    // Each small tooth adds two turns to those of the spike.
    for (teeth, expected) in [(7, Contrast::Lone), (8, Contrast::Diffuse)] {
        let tooth = |j: usize| f64::from(j % 3 == 1 && j < 3 * teeth);
        let value = |j| 1.0 + 1e-3 * tooth(j) + f64::from(j == 50);
        let found = of_samples(value, Level::High);
        assert_eq!((found.spot.contrast, found.is_spread), (expected, teeth == 8));
    }
}

#[test]
fn curvature_masks_a_faint_kink_but_a_line_does_not() {
    for at in scattered(10, [-0.5, 0.5]) {
        let kink = |x: f64| 1e-6 * (x - at).abs();
        assert!(of(|x| (4.0 * x).exp() + kink(x), Level::High).spot.is_masked);
        assert!(of(|x| 1e-9 * ((4.0 * x).exp() + kink(x)), Level::High).spot.is_masked);
        assert!(!of(|x| 2.0 + x + kink(x), Level::High).spot.is_masked);
    }
}

#[test]
fn the_calm_part_is_not_searched_among_loud_or_few_samples() {
    for (level, size, rough, at) in [(Level::High, 1.0, 9, 50), (Level::Low, 1e-5, 5, 13)] {
        let value = |j: usize| {
            let table = if j < rough { noise(j as f64) } else { 0.0 };
            1.0 + size * (table + 0.05 * f64::from(j == at))
        };
        assert!(of_samples(value, level).spot.x < node(level, rough + 1));
    }
}

#[test]
fn mirrored_samples_have_the_mirrored_roughness() {
    for (level, seed) in
        scattered(40, [3.0, 4.0]).flat_map(|seed| LEVELS.map(|level| (level, seed)))
    {
        let n = level.degree();
        for (at, size) in [0, 1, 2, 4, 5, 6, 7].into_iter().zip([1e-5, 2e-3].into_iter().cycle()) {
            let height = (40.0 * (seed - 3.0)).max(1.0);
            let value =
                |j: usize| 1.0 + size * (noise(seed + j as f64) + height * f64::from(j == at));
            let [one, other] = [of_samples(value, level), of_samples(|j| value(n - j), level)];
            assert!((one.spot.x + other.spot.x).abs() < 1e-12, "{level:?}, {seed}, {at}");
            assert_close(one.spot.residual, other.spot.residual, 1e-6);
            assert_eq!(
                (one.spot.contrast, one.spot.end, one.is_spread, one.is_faint),
                (
                    other.spot.contrast,
                    other.spot.end.map(Side::opposite),
                    other.is_spread,
                    other.is_faint
                )
            );
        }
    }
}

#[test]
fn the_error_is_in_proportion_to_the_width_and_the_height_without_overflow() {
    let error = |half_width: f64, height: f64| {
        let piece = closed(-half_width, half_width);
        roughness(&panel(|x| height * step(x / half_width - 0.3), piece, Level::High)).error
    };
    for (half_width, height) in [(1e200, 1.0), (1e-200, 1.0), (1.0, 1e250), (1e200, 1e-250)] {
        assert_close(error(half_width, height), half_width * height * error(1.0, 1.0), 1e-9);
    }
}

#[test]
fn a_faint_kink_is_masked_in_a_piece_of_any_width() {
    for half_width in [1e-6, 1e6] {
        let f = |x: f64| (4.0 * x / half_width).exp() + 1e-6 * (x / half_width - 0.2).abs();
        assert!(roughness(&panel(f, closed(-half_width, half_width), Level::High)).spot.is_masked);
    }
}
