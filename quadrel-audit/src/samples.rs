//! What the samples of a finding show.

use crate::results::Finding;

/// An argument and the integrand's value there.
pub type Point = [f64; 2];

/// A peak explains an error if its area is this part of it. Several peaks may share the error.
const LEAST_SHARE: f64 = 0.1;
/// A peak is this many times taller than the spread of the samples around it, apart from a slope
/// through them. A slope that merely goes on past the last sample is not, and nor is a smooth hilltop.
const STANDS_OUT: f64 = 4.0;
/// The top of a peak is what reaches this part of its height.
const TOP: f64 = 0.95;

/// The finite points, from left to right.
pub fn sorted(mut points: Vec<Point>) -> Vec<Point> {
    points.retain(|point| point.iter().all(|coordinate| coordinate.is_finite()));
    points.sort_by(|a, b| a[0].total_cmp(&b[0]));
    points.dedup_by_key(|point| point[0]);
    points
}

/// The integral of `|f|` up to each point, from below: beside a singularity or across a gap of many
/// decades, the trapezium would be far too large.
pub fn cumulative_areas(curve: &[Point]) -> Vec<f64> {
    let mut areas = vec![0.0];
    for pair in curve.windows(2) {
        let height = pair[0][1].abs().min(pair[1][1].abs());
        areas.push(areas[areas.len() - 1] + height * (pair[1][0] - pair[0][0]));
    }
    areas
}

/// The tip of a peak or a dip that the classic samples straddle or stop short of, if it explains the
/// error. That is where a break point belongs. The check itself knows only where it worked hardest,
/// which is on a flank.
pub fn unseen_tip(finding: &Finding) -> Option<f64> {
    let (curve, classic) = (&finding.curve, &finding.classic_samples);
    let gap_of = |point: &Point| classic.partition_point(|sample| sample[0] < point[0]);
    let gaps = curve.chunk_by(|a, b| gap_of(a) == gap_of(b));
    let peaks = gaps.filter_map(|points| peak(points, classic, gap_of(&points[0])));
    let (area, top) = peaks.max_by(|a, b| a.0.total_cmp(&b.0))?;
    let [lower, upper] = finding.range();
    let tip = match top {
        [left, _] if left == curve[0][0] => lower,
        [_, right] if right == curve[curve.len() - 1][0] => upper,
        top => shortest_within(top),
    };
    (area > LEAST_SHARE * finding.miss() && tip.is_finite()).then_some(tip)
}

/// The area by which the points in a gap go beyond the samples beside it, and the span of their top.
fn peak(points: &[Point], classic: &[Point], gap: usize) -> Option<(f64, [f64; 2])> {
    let [low, high] = extremes(classic, gap, 1)?;
    let excess: Vec<_> = points.iter().map(|&[x, y]| [x, (y - y.clamp(low, high)).abs()]).collect();
    let height = excess.iter().map(|point| point[1]).reduce(f64::max)?;
    let [low, high] = extremes(classic, gap, 2)?;
    let spread = bend(classic, gap).unwrap_or(f64::INFINITY).min(high - low);
    let mut top = excess.iter().filter(|point| point[1] >= TOP * height).map(|point| point[0]);
    let left = top.next().filter(|_| height > STANDS_OUT * spread)?;
    Some((cumulative_areas(&excess).pop()?, [left, top.next_back().unwrap_or(left)]))
}

/// How far the second sample on each side of a gap lies from the line through those next to it.
fn bend(samples: &[Point], gap: usize) -> Option<f64> {
    let &[before, left, right, after] = samples.get(gap.checked_sub(2)?..gap + 2)? else {
        return None;
    };
    let slope = (right[1] - left[1]) / (right[0] - left[0]);
    let off_line = |[x, y]: Point| (y - left[1] - slope * (x - left[0])).abs();
    Some(off_line(before).max(off_line(after)))
}

/// The least and the greatest value among `reach` samples on each side of a gap.
fn extremes(samples: &[Point], gap: usize, reach: usize) -> Option<[f64; 2]> {
    let near = &samples[gap.saturating_sub(reach)..(gap + reach).min(samples.len())];
    let values = near.iter().map(|sample| sample[1]);
    Some([values.clone().reduce(f64::min)?, values.reduce(f64::max)?])
}

/// The middle of a span, rounded to the fewest digits that keep it there.
fn shortest_within([left, right]: [f64; 2]) -> f64 {
    let middle = left.midpoint(right);
    let rounded = |digits: usize| format!("{middle:.digits$e}").parse().ok();
    let mut candidates = (0..f64::DIGITS as usize).filter_map(rounded);
    candidates.find(|x| (left..=right).contains(x)).unwrap_or(middle)
}
