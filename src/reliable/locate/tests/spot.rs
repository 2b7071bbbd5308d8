use crate::Tolerance;
use crate::reliable::classify::roughness::Roughness;
use crate::reliable::estimate::Estimate;
use crate::reliable::locate::Finding;
use crate::reliable::locate::spot::{Evidence, Examination};
use crate::reliable::model::budget::Budget;
use crate::reliable::model::integral::Integral;
use crate::reliable::model::interval::UNEXPLAINED;
use crate::reliable::model::interval::{Contrast, Interval, Rule, Spot, State};
use crate::reliable::model::piece::{Access, Map, Piece, Side};
use crate::reliable::model::sampler::Sample;
use crate::reliable::testing::*;
use crate::rules::chebyshev::Level;

/// One integration's examinations, which share their evidence.
struct Examiner {
    piece: Piece,
    tolerance: f64,
    evidence: Evidence,
    /// The samples that the last examination took.
    cost: usize,
}

impl Examiner {
    fn new(tolerance: f64) -> Self {
        Self { piece: open(0.0, 1.0), tolerance, evidence: Evidence::default(), cost: 0 }
    }

    fn of_table(tolerance: f64) -> Self {
        let mut examiner = Self::new(tolerance);
        examiner.evidence.is_table = true;
        examiner
    }

    /// Examines the roughest spot of the highest rule.
    fn examine(&mut self, f: impl Fn(f64) -> f64) -> Finding {
        self.examine_as(f, |spot| spot)
    }

    fn examine_as(&mut self, f: impl Fn(f64) -> f64, alter: impl Fn(Spot) -> Spot) -> Finding {
        let mut panel = panel(&f, self.piece, Level::High);
        let estimate = Estimate::of(&panel);
        let Roughness { spot, error, .. } = Roughness::of(&panel, &estimate);
        let (spot, integral) =
            (alter(spot), Integral { error: UNEXPLAINED * error, ..estimate.integral });
        let rough = Interval::new(panel.piece, integral, State::Rough(spot));
        let interval = &Interval { rule: Rule::Panel(Level::High), ..rough };
        let budget = &Budget::whole(Tolerance::relative(self.tolerance), 1.0);
        let (panel, evidence) = (&mut panel, &mut self.evidence);
        let (finding, points) = sampling(&f, |sampler| {
            Examination { sampler, panel, budget, evidence, interval }.examine(spot)
        });
        self.cost = points.len();
        finding.unwrap()
    }
}

fn rated(contrast: Contrast) -> impl Fn(Spot) -> Spot {
    move |spot| Spot { contrast, ..spot }
}

fn noisy(x: f64) -> f64 {
    1.0 + 1e-5 * noise(x)
}

#[test]
fn a_lone_jump_is_cut_out_even_if_the_tolerance_allows_it() {
    for tolerance in [1e-2, 1e-10] {
        assert_is!(
            Examiner::new(tolerance).examine(|x| 1.0 + 1e-3 * step(x - 0.37)),
            Finding::Break { bracket, is_cusp: false, .. }
                if bracket.piece.contains(0.37) && bracket.error() <= tolerance.min(two_to(-20)) / 15.0
        );
    }
}

#[test]
fn a_tolerated_jump_is_harmless_if_it_masks_nothing_or_lies_in_a_table() {
    let jump = |height: f64| move |x: f64| 1e3 * (1.0 + height * step(x - 0.37));
    assert_is!(Examiner::new(1e-3).examine(jump(1e-8)), Finding::Harmless);
    assert_is!(Examiner::new(1e-3).examine(jump(1e-6)), Finding::Break { .. });
    assert_is!(Examiner::new(1e-13).examine(jump(1e-8)), Finding::Break { .. });
    assert_is!(Examiner::of_table(1e-3).examine(jump(1e-4)), Finding::Harmless);
    assert_is!(Examiner::of_table(1e-9).examine(jump(1e-4)), Finding::Break { .. });
}

#[test]
fn a_lone_ripple_that_shrinks_is_dismissed_in_one_look_only_if_it_is_tolerated() {
    let knot = |x: f64| 1.0 + (x - 0.37).abs().powf(1.5);
    let mut examiner = Examiner::of_table(1e-3);
    assert_is!(examiner.examine_as(knot, rated(Contrast::Lone)), Finding::Harmless);
    assert_eq!(examiner.cost, 17);
    let mut examiner = Examiner::of_table(1e-12);
    assert_is!(
        examiner.examine_as(knot, rated(Contrast::Lone)),
        Finding::Break { .. } | Finding::Point(_)
    );
}

#[test]
fn faint_noise_is_mostly_dismissed_in_one_look_and_marks_a_table() {
    for contrast in [Contrast::Diffuse, Contrast::Prominent] {
        let is_dismissed = |&seed: &f64| {
            let mut examiner = Examiner::new(1e-10);
            let finding = examiner.examine_as(|x| noisy(x + seed), rated(contrast));
            matches!(finding, Finding::Harmless)
                && examiner.evidence.is_table
                && examiner.cost == 17
        };
        // A window that is roughest at its rim by chance needs another look.
        let dismissed = scattered(100, [0.0, 1.0]).filter(is_dismissed).count();
        assert!(dismissed > 50, "{dismissed} of 100");
    }
}

#[test]
fn after_a_hidden_peak_roughness_needs_two_looks_and_marks_no_table() {
    let mut examiner = Examiner::of_table(1e-6);
    assert_is!(
        examiner.examine(|x| 1.0 + lorentzian(x, 0.365, 1e-5)),
        Finding::Peak { centre, .. } if (centre.x - 0.365).abs() < 1e-5
    );
    assert_is!(examiner.examine_as(noisy, rated(Contrast::Diffuse)), Finding::Harmless);
    assert!(!examiner.evidence.is_table && examiner.cost >= 34);
}

#[test]
fn a_peak_that_the_samples_showed_says_nothing_against_a_table() {
    let mut examiner = Examiner::of_table(1e-10);
    assert_is!(examiner.examine(|x| lorentzian(x, 0.5, 1e-3)), Finding::Peak { .. });
    assert!(examiner.evidence.is_table);
}

#[test]
fn most_peaks_are_traced_beneath_curvature_that_masks_them() {
    let is_found = |&centre: &f64| {
        let f = |x: f64| (8.0 * x).exp() + 100.0 * lorentzian(x, centre, 1e-6);
        match Examiner::new(1e-12).examine(f) {
            Finding::Peak { centre: Sample { x, .. }, .. } | Finding::Wave { x, .. } => {
                (x - centre).abs() < 1e-3
            }
            _ => false,
        }
    };
    assert_within(scattered(20, [0.2, 0.8]).filter(is_found).count() as f64, [16.0, 20.0]);
}

#[test]
fn loud_spread_roughness_is_measured_as_a_wave() {
    let mut examiner = Examiner::new(1e-6);
    assert_is!(
        examiner.examine(|x| (500.0 * x).sin()),
        Finding::Wave { frequency, .. } if (frequency - 500.0).abs() < 25.0
    );
    assert_eq!(examiner.cost, 5);
}

#[test]
fn what_is_smooth_under_a_closer_look_is_left_to_more_panels() {
    let ripple = |x: f64| 1.0 + 1e-4 * (150.0 * x).sin();
    assert_is!(Examiner::new(1e-10).examine(ripple), Finding::Nothing);
}

#[test]
fn of_several_breaks_in_a_panel_only_the_first_is_cut_out() {
    let (mut examiner, jump) = (Examiner::new(1e-10), |x: f64| 1.0 + step(x - 0.37));
    assert_is!(examiner.examine(jump), Finding::Break { .. });
    assert_is!(examiner.examine_as(jump, rated(Contrast::Prominent)), Finding::Break { .. });
    assert_is!(examiner.examine_as(jump, rated(Contrast::Prominent)), Finding::Harmless);
    assert_is!(examiner.examine(jump), Finding::Break { .. });
    assert_is!(
        Examiner::of_table(0.5).examine_as(jump, rated(Contrast::Outlier)),
        Finding::Break { .. }
    );
}

#[test]
fn roughness_at_an_open_end_is_a_singularity_there_at_no_cost() {
    for end in [0.0, 1.0] {
        let mut examiner = Examiner::of_table(1e-3);
        assert_is!(examiner.examine(|x| (x - end).abs().ln()), Finding::Singularity(x) if x == end);
        assert_eq!(examiner.cost, 0);
    }
}

#[test]
fn noise_beside_a_limit_that_cancels_is_not_followed() {
    let at_end = |spot| Spot { contrast: Contrast::Lone, end: Some(Side::Left), ..spot };
    let mut examiner = Examiner::new(1e-10);
    assert_is!(examiner.examine_as(noisy, at_end), Finding::Singularity(0.0));
    examiner.piece.left.access = Access::Noisy;
    assert_is!(examiner.examine_as(noisy, at_end), Finding::Noise);
}

#[test]
fn the_ninth_outlier_is_tested_for_noise() {
    let mut examiner = Examiner::new(1e-6);
    for count in 1..=10 {
        let finding = examiner.examine_as(noisy, rated(Contrast::Outlier));
        assert_eq!(matches!(finding, Finding::Noise), count > 8, "outlier {count}");
    }
}

#[test]
fn a_spot_between_wide_logarithmic_gaps_becomes_an_edge() {
    let piece = Piece { map: Map::logarithmic(0.0), ..closed(1e-12, 1.0) };
    let mut examiner = Examiner { piece, ..Examiner::new(1e-10) };
    let f = |x: f64| (1.0 + step(x - 2e-6)) / x;
    assert_is!(examiner.examine(f), Finding::Point(edge) if (1e-6..4e-6).contains(&{ edge.x }));
    assert_eq!(examiner.cost, 0);
    assert_is!(examiner.examine_as(f, rated(Contrast::Outlier)), Finding::Break { .. });
}

#[test]
fn a_feature_broader_than_a_quarter_of_the_piece_is_no_finding_unless_it_was_an_outlier() {
    for (width, contrast, is_peak) in
        [(0.4, Contrast::Lone, true), (0.6, Contrast::Lone, false), (0.6, Contrast::Outlier, true)]
    {
        let f = |x| lorentzian(x, 1.0, width) + step(x - 0.1);
        let mut examiner = Examiner { piece: open(0.0, 2.0), ..Examiner::new(1e-15) };
        let finding = examiner.examine_as(f, |_| spot(1.0, 0.05, 1e-3, contrast));
        assert_eq!(matches!(finding, Finding::Peak { .. }), is_peak, "{finding:?}");
    }
}

#[test]
fn a_peak_was_hidden_only_if_it_is_narrower_than_a_quarter_of_the_gap() {
    for (width, was_hidden) in [(2e-3, true), (1e-2, false)] {
        let mut examiner = Examiner::of_table(1e-15);
        examiner.examine_as(
            |x| lorentzian(x, 0.5, width),
            |_| spot(0.5, 0.02, 1e-3, Contrast::Outlier),
        );
        assert_eq!(examiner.evidence.is_table, !was_hidden);
    }
}

#[test]
fn a_spot_outside_the_sampled_part_of_its_piece_becomes_a_point() {
    for x in [1e-14, 1.0 - 1e-14] {
        let finding =
            Examiner::new(1e-9).examine_as(step, |_| spot(x, 1e-3, 1.0, Contrast::Outlier));
        assert_is!(finding, Finding::Point(edge) if edge.x == x);
    }
}

#[test]
fn a_lone_spot_that_a_closer_look_finds_smooth_but_masked_becomes_a_point() {
    let f = |x: f64| (8.0 * x).exp() + step(x - 0.1);
    let masked = |_| Spot { is_masked: true, ..spot(0.5, 0.02, 1.0, Contrast::Lone) };
    let mut examiner = Examiner::new(1e-9);
    assert_is!(examiner.examine_as(f, masked), Finding::Point(edge) if (edge.x - 0.5).abs() < 0.031);
    assert_eq!(examiner.cost, 17);
}
