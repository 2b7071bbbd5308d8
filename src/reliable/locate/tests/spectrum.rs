mod findings;
mod outline;
mod probes;
mod resolved;

use crate::reliable::locate::Finding;
use crate::reliable::locate::spectrum::Spectrum;
use crate::reliable::model::integral::Integral;
use crate::reliable::model::interval::{Contrast, Interval, State};
use crate::reliable::model::piece::{Edge, Side};
use crate::reliable::model::range::Range;
use crate::reliable::model::sampler::Sample;
use crate::reliable::testing::*;
use crate::rules::chebyshev::Level;
use std::vec::Vec;

const ANY: f64 = f64::INFINITY;

fn peak(x: f64, core: f64) -> Finding {
    Finding::Peak { centre: Sample { x, f: 1.0 }, core, height: 1.0, feet: [None; 2] }
}

/// A core is narrow up to 2.125 here.
const RANGE: Range = Range { lower: 10.0, upper: 112.0, points: &[] };
const HEIGHT: f64 = 2.0;

fn line(x: f64, core: f64) -> Finding {
    Finding::Peak { centre: Sample { x, f: HEIGHT }, core, height: HEIGHT, feet: [None; 2] }
}

/// A singular end of [`RANGE.extent()`], whose remainder is this wide.
fn end(side: Side, width: f64, crest: Option<Sample>) -> Finding {
    let limit = [RANGE.lower, RANGE.upper][side as usize];
    let last = limit + side.inward() * width;
    let remainder = Interval::remainder(open(limit.min(last), limit.max(last)), side);
    Finding::End { side, last: Edge::unsampled(last), crests: [crest, None, None], remainder }
}

fn rough(contrast: Contrast) -> Interval {
    let state = State::Rough(spot(50.0, 1.0, 1.0, contrast));
    Interval::new(open(RANGE.lower, RANGE.upper), Integral::ZERO, state)
}

fn after(findings: &[Finding]) -> Spectrum {
    let mut spectrum = Spectrum::default();
    findings.iter().for_each(|finding| spectrum.note(finding, &rough(Contrast::Lone)));
    spectrum
}

/// The gap and the points sampled, if the samples are `values` in turn and then zero. Those of the
/// tails come first, then the outline, and then the profile.
fn ask(mut spectrum: Spectrum, values: &[f64]) -> (f64, Vec<f64>) {
    let values = core::cell::RefCell::new(values.iter().copied());
    let next = |_| values.borrow_mut().next().unwrap_or(0.0);
    sampling(next, |sampler| spectrum.gap(sampler, &RANGE, 1.0).unwrap())
}

/// The top and core of the peak that is looked into, from the samples two cores to each side.
fn narrowest(spectrum: Spectrum) -> Option<[f64; 2]> {
    let (_, x) = ask(spectrum, &[]);
    (!x.is_empty()).then(|| [x[0].midpoint(x[4]), (x[4] - x[0]) / 4.0])
}

/// The widest gap on [0, 1] after these findings. Asking again must give no limit.
fn gap(f: impl Fn(f64) -> f64, findings: &[Finding]) -> f64 {
    let state = State::Rough(spot(0.3, 0.01, 1.0, Contrast::Lone));
    let interval = Interval::new(open(0.0, 1.0), Integral::ZERO, state);
    let range = Range { lower: 0.0, upper: 1.0, points: &[] };
    let (mut spectrum, extent) = (Spectrum::default(), range.extent());
    for finding in findings {
        spectrum.note(finding, &interval);
        if let Finding::Point(edge) = *finding {
            for ends in [[edge.x - 0.02, edge.x], [edge.x, edge.x + 0.02]] {
                spectrum.note_panel(
                    &panel(&f, closed(ends[0], ends[1]), Level::High),
                    false,
                    extent,
                );
            }
        }
    }
    let ([first, again], _) =
        sampling(f, |sampler| [(); 2].map(|()| spectrum.gap(sampler, &range, 1.0).unwrap()));
    assert_eq!(again, ANY);
    first
}

#[test]
fn peaks_of_different_widths_ask_for_an_eighth_of_the_narrowest_within_bounds() {
    for (narrow, broad, expected) in [
        (0.008, 0.04, 0.001),
        (0.001, 0.04, 1.0 / 2048.0),
        (0.02, 0.1, 1.0 / 512.0),
        (0.008, 0.015, ANY),
        (0.022, 0.1, ANY),
    ] {
        let f = |x| gaussian(x, 0.3, narrow / 2.0) + gaussian(x, 0.7, broad / 2.0);
        assert_eq!(gap(f, &[peak(0.3, narrow), peak(0.7, broad)]), expected);
        assert_eq!(gap(f, &[peak(0.7, broad), peak(0.3, narrow)]), expected);
    }
}

#[test]
fn long_tails_or_a_singularity_excuse_a_spectrum() {
    let findings = [peak(0.3, 0.004), peak(0.7, 0.04), Finding::Singularity(0.5)];
    assert_eq!(gap(|x| lorentzian(x, 0.3, 0.004), &findings[..2]), ANY);
    assert_eq!(gap(|x| gaussian(x, 0.3, 0.002), &findings), ANY);
}

#[test]
fn one_narrow_peak_is_a_spectrum_only_with_a_broad_feature_in_the_outline() {
    let rests: [(Function, bool); 5] = [
        (&|_| 0.0, false),
        (&f64::exp, false),
        (&|x| gaussian(x, 0.7, 0.03), true),
        (&|x| 1e-5 * gaussian(x, 0.7, 0.03), false),
        (&|x| gaussian(x, 0.3, 0.05), true),
    ];
    for (k, (rest, is_spectrum)) in rests.into_iter().enumerate() {
        let f = |x| gaussian(x, 0.3, 0.002) + rest(x);
        // The peak may have been found twice, or have been resolved by the panels beside a cut.
        let cuts = [0.3, 0.301, 0.29].map(|x| [Finding::Point(Edge::unsampled(x))]);
        for findings in [&[peak(0.3, 0.004); 2][..], &cuts[0], &cuts[1], &cuts[2]] {
            assert_eq!(gap(f, findings) < ANY, is_spectrum, "case {k}, {findings:?}");
        }
    }
}

#[test]
fn a_peak_s_own_slopes_are_no_feature_of_the_outline() {
    for centre in scattered(10, [0.2, 0.8]) {
        assert_eq!(gap(|x| gaussian(x, centre, 0.01), &[peak(centre, 0.02)]), ANY);
    }
}

#[test]
fn a_singular_flank_or_a_wave_is_no_resolved_peak() {
    let cut = [Finding::Point(Edge::unsampled(0.3))];
    let broad = |x| gaussian(x, 0.7, 0.03);
    assert_eq!(gap(|x| broad(x) + 1.0 / (0.321 - x).abs().sqrt(), &cut), ANY);
    assert_eq!(gap(|x| broad(x) + gaussian(x, 0.3, 0.02) * (1500.0 * x).cos(), &cut), ANY);
}

#[test]
fn a_front_or_the_crest_of_a_ripple_is_no_line() {
    let findings = [peak(0.3, 0.004), peak(0.7, 0.04)];
    let features: [(Function, bool); 5] = [
        (&|x| ((x - 0.3) / 0.003).tanh(), false),
        (&|x| gaussian(x, 0.3, 0.03) * (860.0 * (x - 0.3)).cos(), false),
        (&|x| gaussian(x, 0.3, 0.002) - 50.0 * gaussian(x, 0.32, 0.05), true),
        (&|x| gaussian(x, 0.3, 0.002) + gaussian(x, 0.315, 0.002), true),
        // This line was met far down its flank.
        (&|x| gaussian(x, 0.335, 0.012), true),
    ];
    for (k, (feature, is_line)) in features.into_iter().enumerate() {
        assert_eq!(gap(feature, &findings) < ANY, is_line, "case {k}");
    }
}

#[test]
fn the_flanks_of_a_broader_peak_are_no_long_tails() {
    let f = |x| gaussian(x, 0.4, 0.005) + gaussian(x, 0.4, 0.06);
    assert!(gap(f, &[peak(0.4, 0.01)]) < ANY);
}

#[test]
fn no_sample_falls_on_a_break_point() {
    let sampled = |points: &[f64]| {
        let mut spectrum = Spectrum::default();
        let interval = Interval::new(open(0.0, 1.0), Integral::ZERO, State::Rounded);
        spectrum.note(&peak(0.3, 0.004), &interval);
        let f = |x| gaussian(x, 0.3, 0.002) + gaussian(x, 0.7, 0.03);
        sampling(f, |sampler| spectrum.gap(sampler, &Range { lower: 0.0, upper: 1.0, points }, 1.0))
            .1
    };
    for point in sampled(&[]) {
        assert!(!sampled(&[point]).contains(&point));
    }
}
