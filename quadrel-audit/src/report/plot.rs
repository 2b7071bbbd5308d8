//! The integrand as the check saw it, with the classic routine's samples on it.

use super::axis::Axis;
use crate::results::Finding;
use crate::samples::{Point, cumulative_areas};

/// A panel's size, and the room above, to the right of and below its plot, in pixels.
const SIZE: [f64; 2] = [480.0, 250.0];
const MARGINS: [f64; 3] = [30.0, 24.0, 24.0];
/// The width of a digit in a label.
const DIGIT: f64 = 7.5;

/// Towards an infinite limit, a plot shows all but this part of the integral of `|f|`.
const TAIL_LEFT_OUT: f64 = 0.002;
/// Values beyond this multiple of a typical one are drawn at the edge.
const TALLEST: f64 = 1e12;
/// A close-up reaches this many of the classic samples on each side of the trouble.
const NEIGHBOURS: usize = 2;

pub fn figure(finding: &Finding) -> String {
    let Finding { curve, classic_samples: classic, trouble, .. } = finding;
    if curve.is_empty() {
        return String::new();
    }
    let scene = Scene { curve, classic, trouble: *trouble };
    let whole = scene.whole(finding.range());
    let is_whole = whole == finding.range();
    let mut panels =
        scene.panel(if is_whole { "The whole range" } else { "The bulk of the range" }, whole);
    if let Some(window) = scene.close_up(whole) {
        panels += &scene.panel("Near the trouble", window);
    }

    let weight = if finding.weight.is_some() { ", without its weight" } else { "" };
    let (kept, taken) = (finding.classic_samples.len(), finding.evaluations);
    let part = if finding.is_thinned { format!("{kept} of ") } else { String::new() };
    let trouble = finding.trouble.map_or("", |_| "<span class=\"trouble\">the trouble</span>");
    format!(
        "<figure>\n<div class=\"panels\">\n{panels}</div>\n<figcaption>\
         <span class=\"curve\">the integrand{weight}</span> \
         <span class=\"classic\">{part}the classic routine's {taken} samples</span> \
         {trouble}</figcaption>\n</figure>\n"
    )
}

struct Scene<'a> {
    /// Never empty.
    curve: &'a [Point],
    classic: &'a [Point],
    trouble: Option<f64>,
}

impl Scene<'_> {
    /// The range, with an infinite limit drawn in to where the integral, the trouble and the
    /// nearest classic sample lie.
    fn whole(&self, range: [f64; 2]) -> [f64; 2] {
        let areas = cumulative_areas(self.curve);
        let [first, last] = [TAIL_LEFT_OUT, 1.0 - TAIL_LEFT_OUT].map(|share| {
            let index = areas.partition_point(|&area| area < share * areas[areas.len() - 1]);
            self.curve[index.min(self.curve.len() - 1)][0]
        });
        let trouble = self.trouble.filter(|x| x.is_finite()).unwrap_or(first);
        let (first, last) = (first.min(trouble), last.max(trouble));
        let last = self.classic.first().map_or(last, |sample| last.max(sample[0]));
        let first = self.classic.last().map_or(first, |sample| first.min(sample[0]));
        let room = last / 4.0 - first / 4.0;
        let ends = [(range[0], first - room), (range[1], last + room)];
        ends.map(|(limit, drawn_in)| if limit.is_finite() { limit } else { drawn_in })
    }

    /// `None` if it would show little more than the whole does.
    fn close_up(&self, [lower, upper]: [f64; 2]) -> Option<[f64; 2]> {
        let trouble = self.trouble?;
        let next = self.classic.partition_point(|point| point[0] < trouble);
        let x_of = |index: Option<usize>| Some(self.classic.get(index?)?[0]);
        let left = x_of(next.checked_sub(NEIGHBOURS)).map_or(lower, |x| x.max(lower));
        let right = x_of(Some(next + NEIGHBOURS - 1)).map_or(upper, |x| x.min(upper));
        Some([left, right]).filter(|_| left < right && right - left < (upper - lower) / 2.0)
    }

    fn panel(&self, title: &str, window: [f64; 2]) -> String {
        let [curve, classic] = [self.curve, self.classic].map(|points| within(points, window));
        let (x, y) = (x_axis(window, classic), y_axis(curve, classic));
        let (x_ticks, y_ticks) = (x.ticks(), y.ticks());
        let widest = y_ticks.iter().map(|(_, label)| label.len()).max().unwrap_or(0);
        let [width, height] = SIZE;
        let (left, right) = (DIGIT * (widest + 2) as f64, width - MARGINS[1]);
        let (top, bottom) = (MARGINS[0], height - MARGINS[2]);
        let across = |value| left + (right - left) * x.fraction(value);
        let down = |value| bottom + (top - bottom) * y.fraction(value).clamp(0.0, 1.0);
        let pixels = |points: &[Point]| {
            let pixel = |&[x, y]: &Point| format!("{:.1},{:.1}", across(x), down(y));
            let mut pixels: Vec<_> = points.iter().map(pixel).collect();
            pixels.dedup();
            pixels
        };

        let scale = if x.is_logarithmic() || y.is_logarithmic() { ", on a log scale" } else { "" };
        let mut svg = format!(
            "<svg viewBox=\"0 0 {width} {height}\" role=\"img\">\n\
             <text class=\"title\" x=\"{left}\" y=\"16\">{title}{scale}</text>\n"
        );
        // Long labels, as in a narrow window far from zero, are thinned so as not to touch.
        let longest = x_ticks.iter().map(|(_, label)| label.len() + 2).max().unwrap_or(0);
        let stride = (DIGIT * (longest * x_ticks.len()) as f64 / (right - left)).ceil().max(1.0);
        for (value, label) in x_ticks.into_iter().step_by(stride as usize) {
            svg += &format!(
                "<path class=\"grid\" d=\"M{0:.1},{top}V{bottom}\"/>\
                 <text x=\"{0:.1}\" y=\"{bottom}\" dy=\"17\" text-anchor=\"middle\">{label}</text>\n",
                across(value)
            );
        }
        for (value, label) in y_ticks {
            svg += &format!(
                "<path class=\"grid\" d=\"M{left},{0:.1}H{right}\"/>\
                 <text x=\"{left}\" y=\"{0:.1}\" dx=\"-7\" dy=\"4\" text-anchor=\"end\">{label}</text>\n",
                down(value)
            );
        }
        if let Some(trouble) = self.trouble.filter(|x| (window[0]..=window[1]).contains(x)) {
            svg += &format!(
                "<path class=\"trouble\" d=\"M{:.1},{top}V{bottom}\"/>\n",
                across(trouble)
            );
        }
        svg += &format!("<polyline class=\"curve\" points=\"{}\"/>\n", pixels(curve).join(" "));
        let dots: String = pixels(classic).iter().map(|pixel| format!("M{pixel}h0")).collect();
        svg + &format!("<path class=\"classic\" d=\"{dots}\"/>\n</svg>\n")
    }
}

fn within(points: &[Point], [lower, upper]: [f64; 2]) -> &[Point] {
    let rest = &points[points.partition_point(|point| point[0] < lower)..];
    &rest[..rest.partition_point(|point| point[0] <= upper)]
}

/// The classic samples must not all fall into one pixel.
fn x_axis(window: [f64; 2], classic: &[Point]) -> Axis {
    Axis::new(window, median_size(classic, 0))
}

/// A singularity must not flatten all else, nor a background of next to nothing squash a peak.
fn y_axis(curve: &[Point], classic: &[Point]) -> Axis {
    let values = curve.iter().map(|point| point[1]);
    let ends =
        [values.clone().reduce(f64::min), values.reduce(f64::max)].map(Option::unwrap_or_default);
    let [first, .., last] = curve else { return Axis::new(ends, 0.0) };
    // What lies in the outermost pixels says nothing of the rest, and may be without bound.
    let width = last[0] - first[0];
    let inner = within(curve, [first[0] + width / SIZE[0], last[0] - width / SIZE[0]]);
    let mean = cumulative_areas(inner).pop().unwrap_or_default() / width;
    let typical = mean.max(median_size(classic, 1));
    let cap = if typical.is_normal() { TALLEST * typical } else { f64::MAX };
    Axis::new(ends.map(|end| end.clamp(-cap, cap)), typical)
}

fn median_size(points: &[Point], coordinate: usize) -> f64 {
    let mut sizes: Vec<_> = points.iter().map(|point| point[coordinate].abs()).collect();
    sizes.sort_by(f64::total_cmp);
    sizes.get(sizes.len() / 2).copied().unwrap_or(0.0)
}
