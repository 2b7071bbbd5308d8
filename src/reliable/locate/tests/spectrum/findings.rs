//! What a spectrum keeps of the findings.

use super::*;

/// Notes a panel across a Gaussian, whose core is 1.8 deviations.
fn resolve(spectrum: &mut Spectrum, centre: f64, deviation: f64, level: Level) {
    let piece = closed(centre - 3.0 * deviation, centre + 3.0 * deviation);
    spectrum.note_panel(
        &panel(|x| gaussian(x, centre, deviation), piece, level),
        false,
        RANGE.extent(),
    );
}

fn cut() -> Finding {
    Finding::Point(Edge::unsampled(30.0))
}

#[test]
fn a_peak_within_eight_cores_of_the_narrowest_is_the_same_unless_it_is_half_as_wide() {
    for (x, core, is_new) in [
        (56.5, 0.875, false),
        (43.5, 0.875, false),
        (57.0, 0.875, true),
        (50.5, 0.5, false),
        (50.5, 0.4375, true),
        (70.0, 1.0, false),
        (70.0, 1.5, false),
    ] {
        let expected = if is_new { [x, core] } else { [50.0, 1.0] };
        assert_eq!(narrowest(after(&[line(50.0, 1.0), line(x, core)])), Some(expected));
    }
}

#[test]
fn a_peak_that_was_met_on_its_flank_gives_way_to_its_top() {
    for (height, core, is_new) in [(2.1, 1.5, true), (2.0, 1.5, false), (2.1, 2.0, false)] {
        let centre = Sample { x: 51.0, f: height };
        let top = Finding::Peak { centre, core, height: height * HEIGHT, feet: [None; 2] };
        let expected = if is_new { [51.0, core] } else { [50.0, 1.0] };
        assert_eq!(narrowest(after(&[line(50.0, 1.0), top])), Some(expected));
    }
}

#[test]
fn an_outline_is_drawn_unless_two_widths_are_alike_or_differ_fourfold() {
    let cost = |findings: &[Finding]| ask(after(findings), &[]).1.len();
    let [narrow, tails, profile] = [line(50.0, 0.375), line(80.0, 0.375), line(80.0, 3.0)];
    let [tails, outline, profile] = [&[narrow, tails][..], &[narrow], &[narrow, profile]].map(cost);
    assert_eq!([tails, profile], [8, 8 + 33]);
    assert_within((outline - tails) as f64, [45.0, 55.0]);
    for (ratio, expected) in [(1.9, tails), (2.0, outline), (4.0, outline), (4.1, profile)] {
        let broad = line(80.0, 0.375 * ratio);
        assert_eq!([cost(&[narrow, broad]), cost(&[broad, narrow])], [expected; 2], "{ratio}");
    }
    // Twins are no excuse for a narrower peak.
    assert_eq!(cost(&[line(20.0, 1.0), line(80.0, 1.0), narrow]), outline);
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
fn beside_a_feature_just_located_only_a_panel_of_the_highest_degree_may_resolve_another() {
    let crest = Some(Sample { x: 50.0, f: 1.0 });
    let jump = Finding::Break { bracket: rough(Contrast::Lone), is_cusp: false, core: ANY };
    for (finding, least) in [
        (cut(), Level::Low),
        (Finding::Nothing, Level::Low),
        (end(Side::Left, 1.0, crest), Level::Low),
        (end(Side::Left, 1.0, None), Level::High),
        (line(90.0, 5.0), Level::High),
        (jump, Level::High),
    ] {
        for level in LEVELS {
            let mut spectrum = after(&[finding]);
            resolve(&mut spectrum, 50.0, 0.5, level);
            assert_eq!(narrowest(spectrum).is_some(), level >= least, "{finding:?}, {level:?}");
        }
    }
}

#[test]
fn a_panel_that_is_exact_to_rounding_may_resolve_a_peak_unless_it_lies_beside_one_just_located() {
    let hump = panel(|x| gaussian(x, 50.0, 0.5), closed(48.5, 51.5), Level::High);
    for (finding, expected) in [(cut(), true), (line(90.0, 5.0), false)] {
        let mut spectrum = after(&[finding]);
        spectrum.note_panel(&hump, true, RANGE.extent());
        assert_eq!(narrowest(spectrum).is_some(), expected);
    }
}

#[test]
fn beside_a_wave_or_a_tail_a_resolved_peak_is_ignored() {
    let mut spectrum = Spectrum::default();
    resolve(&mut spectrum, 50.0, 0.5, Level::High);
    spectrum.note_panel(&panel(f64::sin, closed(60.0, 90.0), Level::High), false, RANGE.extent());
    assert_eq!(narrowest(spectrum), None);

    let (mut spectrum, range) = (Spectrum::default(), Range { upper: f64::INFINITY, ..RANGE });
    let hump = panel(|x| gaussian(x, 13.0, 0.02), closed(12.94, 13.06), Level::High);
    spectrum.note_panel(&hump, false, range.extent());
    assert_eq!(sampling(|_| 0.0, |sampler| spectrum.gap(sampler, &range, 1.0)).1, []);
}

#[test]
fn the_narrowest_resolved_peak_is_kept() {
    let mut spectrum = Spectrum::default();
    for (centre, deviation) in [(40.0, 0.5), (50.0, 0.25), (60.0, 0.4)] {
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
