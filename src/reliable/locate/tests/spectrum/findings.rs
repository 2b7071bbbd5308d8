//! What a spectrum keeps of the findings.

use super::*;
use crate::reliable::model::piece::{Map, Piece};

/// Notes a panel across a Gaussian, whose core is 1.8 deviations.
fn resolve(spectrum: &mut Spectrum, centre: f64, deviation: f64, level: Level) {
    let piece = closed(centre - 3.0 * deviation, centre + 3.0 * deviation);
    spectrum.note_panel(&panel(|x| gaussian(x, centre, deviation), piece, level), RANGE.extent());
}

fn cut() -> Finding {
    Finding::Point(Edge::unsampled(30.0))
}

#[test]
fn a_peak_within_four_cores_of_the_narrowest_is_the_same_unless_it_is_four_times_narrower() {
    for (x, core, is_new) in [
        (53.0, 0.875, false),
        (47.0, 0.875, false),
        (53.5, 0.875, true),
        (50.5, 0.3125, false),
        (50.5, 0.25, true),
        (70.0, 1.0, false),
        (70.0, 1.5, false),
    ] {
        let expected = if is_new { [x, core] } else { [50.0, 1.0] };
        assert_eq!(narrowest(after(&[line(50.0, 1.0), line(x, core)])), Some(expected));
    }
}

#[test]
fn an_outline_is_drawn_unless_two_widths_are_alike_or_differ_fourfold() {
    let [tails, outline, profile] = [8, 34, 33];
    for (ratio, cost) in
        [(1.0, 0), (1.9, 0), (2.0, outline), (3.0, outline), (4.0, outline), (4.1, profile)]
    {
        let [narrow, broad] = [line(50.0, 0.375), line(80.0, 0.375 * ratio)];
        for findings in [[narrow, broad], [broad, narrow]] {
            assert_eq!(ask(after(&findings), &[]).1.len(), tails + cost, "{ratio}");
        }
    }
}

#[test]
fn a_peak_is_looked_into_if_it_is_in_the_extent_and_between_four_doubles_and_a_48th_of_that() {
    let double = 64.0 * f64::EPSILON;
    for (x, core, expected) in [
        (64.0, 2.1, true),
        (64.0, 2.2, false),
        (64.0, 4.0 * double, true),
        (64.0, 3.0 * double, false),
        (9.0, 1.0, false),
        (113.0, 1.0, false),
    ] {
        assert_eq!(narrowest(after(&[line(x, core)])).is_some(), expected, "{x}, {core}");
    }
}

#[test]
fn a_cusp_excuses_a_spectrum_and_a_jump_does_not() {
    for is_cusp in [false, true] {
        let finding =
            Finding::Break { bracket: rough(Contrast::Lone), is_cusp, core: f64::INFINITY };
        assert_eq!(narrowest(after(&[line(50.0, 1.0), finding])).is_none(), is_cusp);
    }
}

#[test]
fn the_only_peak_is_forgotten_if_it_lies_in_the_remainder_of_a_singular_end() {
    let [flank, other] = [line(20.0, 0.25), line(70.0, 2.0)];
    let [short, long] = [5.0, 15.0].map(|width| end(Side::Left, width, None));
    assert_eq!(narrowest(after(&[flank, long])), None);
    assert_eq!(narrowest(after(&[flank, long, other])), Some([70.0, 2.0]));
    assert_eq!(narrowest(after(&[flank, short])), Some([20.0, 0.25]));
    assert_eq!(narrowest(after(&[flank, other, long])), Some([20.0, 0.25]));
}

#[test]
fn panels_are_watched_after_findings_that_may_resolve_a_peak_unmeasured() {
    let (lone, wave) = (rough(Contrast::Lone), Finding::Wave { x: 50.0, frequency: 1.0 });
    let curved = Interval { piece: Piece { map: Map::logarithmic(0.0), ..lone.piece }, ..lone };
    let tail = Interval { piece: open(112.0, f64::INFINITY), ..lone };
    let crest = Some(Sample { x: 50.0, f: 1.0 });
    for (finding, interval, least) in [
        (cut(), lone, Some(Level::Low)),
        (Finding::Layer { side: Side::Left, core: 1.0 }, lone, Some(Level::Low)),
        (wave, rough(Contrast::Prominent), Some(Level::Low)),
        (wave, rough(Contrast::Diffuse), None),
        (Finding::Nothing, curved, Some(Level::Low)),
        (Finding::Nothing, lone, None),
        (end(Side::Left, 1.0, crest), lone, Some(Level::Low)),
        (end(Side::Left, 1.0, None), lone, Some(Level::High)),
        (end(Side::Right, 1.0, crest), tail, None),
        (Finding::Harmless, lone, None),
    ] {
        for level in LEVELS {
            let mut spectrum = after(&[cut()]);
            spectrum.note(&finding, &interval);
            resolve(&mut spectrum, 50.0, 0.5, level);
            let expected = least.is_some_and(|least| level >= least);
            assert_eq!(narrowest(spectrum).is_some(), expected, "{finding:?}, {level:?}");
        }
    }
}

#[test]
fn after_a_spread_wave_a_resolved_peak_is_taken_for_a_crest() {
    let mut spectrum = Spectrum::default();
    spectrum.note(&Finding::Wave { x: 50.0, frequency: 1.0 }, &rough(Contrast::Diffuse));
    spectrum.note(&cut(), &rough(Contrast::Lone));
    resolve(&mut spectrum, 50.0, 0.5, Level::High);
    assert_eq!(narrowest(spectrum), None);
}

#[test]
fn the_narrowest_resolved_peak_within_the_extent_is_kept() {
    let mut spectrum = after(&[cut()]);
    for (centre, deviation) in [(40.0, 0.5), (50.0, 0.25), (60.0, 0.4), (120.0, 0.1)] {
        resolve(&mut spectrum, centre, deviation, Level::High);
    }
    assert_close(narrowest(spectrum).unwrap()[0], 50.0, 1e-12);
}

#[test]
fn a_resolved_peak_replaces_one_that_was_located_only_if_it_is_beside_it_and_half_as_wide() {
    // The panel ends at 50.75, and its peak has a core of 0.45.
    for (x, core, is_replaced) in [
        (50.0, 1.5, true),
        (52.2, 1.5, true),
        (52.3, 1.5, false),
        (47.7, 1.5, false),
        (50.5, 1.1, true),
        (50.5, 0.7, false),
        (90.0, 3.0, true),
    ] {
        let mut spectrum = after(&[line(x, core), cut()]);
        resolve(&mut spectrum, 50.0, 0.25, Level::High);
        assert_close(narrowest(spectrum).unwrap()[1], if is_replaced { 0.45 } else { core }, 0.1);
    }
}
