use super::{PANEL, Subdivision};
use crate::Status;
use crate::reliable::locate::Finding;
use crate::reliable::locate::endpoint::CRESTS;
use crate::reliable::model::density::Density;
use crate::reliable::model::integral::Integral;
use crate::reliable::model::interval::{Contrast, Interval, Review, Rule, State};
use crate::reliable::model::partition::Partition;
use crate::reliable::model::piece::{Access, Edge, Map, Piece, Side};
use crate::reliable::model::range::Extent;
use crate::reliable::model::sampler::Sample;
use crate::reliable::testing::*;
use std::vec::Vec;

/// What `work` lays over a piece, in order. It must tile the piece.
fn laid(
    piece: Piece,
    widest_gap: f64,
    work: impl FnOnce(&mut Subdivision) -> Result<(), Status>,
) -> Result<Vec<Interval>, Status> {
    let mut storage = [Interval::EMPTY; 64];
    let mut partition = Partition::in_storage(&mut storage);
    let extent = Extent { least: piece.left.x, greatest: piece.right.x.min(1e9), is_whole: true };
    let density = Density { extent, widest_gap };
    work(&mut Subdivision { partition: &mut partition, density, evaluations_left: 10_000 })?;
    partition.sort();
    let reached = partition.intervals().iter().fold(piece.left.x, |x, child| {
        assert!(child.lower() == x && child.upper() > x, "{child:?} after {x}");
        child.upper()
    });
    assert_eq!(reached, { piece.right.x });
    Ok(partition.intervals().to_vec())
}

/// The children of a rough interval whose error is 1024.
fn children(piece: Piece, finding: Finding) -> Vec<Interval> {
    let state = State::Rough(spot(0.5, 0.1, 1.0, Contrast::Diffuse));
    let parent = Interval::new(piece, Integral::new(2.0, 1024.0), state);
    laid(piece, f64::INFINITY, |layout| layout.apply(&parent, &finding)).unwrap()
}

fn cuts(children: &[Interval]) -> Vec<f64> {
    children[1..].iter().map(Interval::lower).collect()
}

fn sample(x: f64) -> Sample {
    Sample { x, f: 1.0 }
}

#[test]
fn with_no_finding_a_piece_is_halved_in_its_own_variable() {
    assert_eq!(cuts(&children(closed(1.0, 9.0), Finding::Nothing)), [5.0]);
    let curved = Piece { map: Map::logarithmic(0.0), ..closed(1.0, 9.0) };
    assert_close(cuts(&children(curved, Finding::Nothing))[0], 3.0, 1e-14);
}

#[test]
fn an_irregular_piece_is_cut_off_centre_and_twice_over_if_it_is_far_off() {
    let cut = cuts(&children(closed(0.0, 1.0), Finding::Irregularity { is_far_off: false }))[0];
    assert_within((cut - 0.5).abs(), [0.01, 0.1]);
    let cuts = cuts(&children(closed(0.0, 1.0), Finding::Irregularity { is_far_off: true }));
    assert_eq!((cuts.len(), cuts[1]), (3, cut));
    assert_close(cuts[0], cut * cut, 1e-14);
}

#[test]
fn a_point_becomes_an_edge_of_both_children() {
    let halves = children(closed(0.0, 1.0), Finding::Point(sample(0.2).into()));
    assert_eq!(cuts(&halves), [0.2]);
    assert_eq!([halves[0].piece.right.access, halves[1].piece.left.access], [Access::Known; 2]);
}

#[test]
fn an_edge_that_proves_unusable_is_opened() {
    let piece = Piece::between(sample(0.0), sample(1.0), Map::LINEAR);
    let reopened = children(piece, Finding::Point(Edge::open(1.0)));
    assert_is!(&reopened[..], [only] if only.piece.right.is_open() && !only.piece.left.is_open());
}

#[test]
fn a_verdict_on_the_roughness_restates_the_interval() {
    let spot = spot(0.5, 0.1, 1.0, Contrast::Diffuse);
    for (finding, state, error) in [
        (Finding::Harmless, State::Irregular(spot), 1.0),
        (Finding::Noise, State::Stuck { reason: Status::Unresolved, x: 0.5 }, 1.0),
        (Finding::LastDoubles, State::Stuck { reason: Status::Roundoff, x: 0.5 }, 32.0),
    ] {
        let restated = children(closed(0.0, 1.0), finding);
        assert_is!(&restated[..], [only] if (only.state, only.error()) == (state, error));
    }
}

#[test]
fn a_peak_gets_a_sinh_map_on_each_side_but_none_within_its_feet() {
    let peak = |feet| Finding::Peak { centre: sample(0.3), core: 1e-3, height: 1.0, feet };
    let map = Map { anchor: 0.3, core: 1e-3 };
    let flanks = children(closed(0.0, 1.0), peak([None; 2]));
    assert_eq!(cuts(&flanks), [0.3]);
    assert!(flanks.iter().all(|flank| flank.piece.map == map));

    let parts = children(closed(0.0, 1.0), peak([None, Some(sample(0.304))]));
    assert_eq!(cuts(&parts), [0.3, 0.304]);
    assert_eq!([1, 2].map(|k| parts[k].piece.map), [Map::LINEAR, map]);
}

#[test]
fn a_bracket_is_kept_and_only_a_cusp_bends_its_flanks() {
    let bracket = Interval::new(closed(0.25, 0.25 + two_to(-12)), Integral::ZERO, State::Bracket);
    for (is_cusp, core) in [(false, f64::INFINITY), (true, two_to(-13))] {
        let parts =
            children(closed(0.0, 1.0), Finding::Break { bracket, is_cusp, core: f64::INFINITY });
        assert_eq!((parts.len(), parts[1].state), (3, State::Bracket));
        assert_eq!([0, 2].map(|k| parts[k].piece.map.core), [core; 2]);
    }
}

#[test]
fn a_singularity_is_approached_from_both_sides_and_never_sampled() {
    let parts = children(closed(0.0, 1.0), Finding::Singularity(0.3));
    assert_eq!([0, 1].map(|k| parts[k].state), [Side::Right, Side::Left].map(State::Remainder));
    assert!(parts[0].piece.right.is_open() && parts[1].piece.left.is_open());
}

#[test]
fn a_layer_crowds_the_nodes_towards_its_edge() {
    let parts = children(closed(0.0, 1.0), Finding::Layer { side: Side::Right, core: 1e-4 });
    assert_is!(&parts[..], [only] if only.piece.map == Map { anchor: 1.0, core: 1e-4 });
}

#[test]
fn logarithmic_panels_triple_their_span_and_end_at_each_crest() {
    let last = sample(two_to(-100));
    let rest = Piece::between(Edge::open(0.0), last, Map::LINEAR);
    let remainder = Interval::new(rest, Integral::ZERO, State::Remainder(Side::Left));
    for (crest, expected) in
        [(None, &[-100, -56, -14][..]), (Some(sample(two_to(-20))), &[-100, -76, -34, -20])]
    {
        let mut crests = [None; CRESTS];
        crests[0] = crest;
        let end = Finding::End { side: Side::Left, last: last.into(), crests, remainder };
        let parts = children(open(0.0, 1.0), end);
        assert_eq!(cuts(&parts), expected.iter().copied().map(two_to).collect::<Vec<_>>());
        assert!(parts[1..].iter().all(|part| part.piece.map == Map::logarithmic(0.0)));
    }
}

#[test]
fn a_spot_in_a_tail_gets_an_octave_to_each_side() {
    let found = spot(100.0, 5.0, 1.0, Contrast::Outlier);
    let parts = children(open(1.0, f64::INFINITY), Finding::InTail(found));
    assert_eq!(cuts(&parts), [50.0, 200.0]);
    assert_eq!((parts[1].state, parts[1].review), (State::Rough(found), Review::Failed));
    assert_eq!(parts[2].state, State::Remainder(Side::Right));
}

#[test]
fn a_wave_gets_equal_panels_of_56_radians_but_no_more_than_twelve() {
    for (frequency, count) in [(10.0, 2), (270.0, 5), (1e6, 12)] {
        let parts = children(closed(0.0, 1.0), Finding::Wave { x: 0.5, frequency });
        parts
            .iter()
            .for_each(|part| assert_close(part.piece.width(), 1.0 / f64::from(count), 1e-12));
    }
}

#[test]
fn a_border_is_open_on_its_usable_side() {
    let parts = children(closed(0.0, 1.0), Finding::Border { x: 0.7, usable: Side::Left });
    assert_eq!(cuts(&parts), [0.7]);
    assert!(parts[0].piece.right.is_open() && !parts[1].piece.left.is_open());
}

#[test]
fn a_cover_has_as_few_panels_as_the_widest_gap_allows() {
    let piece = closed(0.0, 1.0);
    let cover = |gap: f64, rule: Rule| laid(piece, gap, |layout| layout.cover(piece, rule));
    // The highest rule's widest gap is pi / 128 of its panel.
    for (gap, count) in [(0.025, 1), (0.024, 2), (0.004, 7)] {
        assert_eq!(cover(gap, PANEL).unwrap().len(), count);
    }
    assert_eq!([0.4, 0.3].map(|gap| cover(gap, Rule::Cell).unwrap()[0].rule), [Rule::Cell, PANEL]);
    assert_is!(cover(1e-5, PANEL), Err(Status::EvaluationLimit));
}
