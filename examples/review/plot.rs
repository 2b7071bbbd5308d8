//! False positives against cost, as an SVG of two scatter plots with logarithmic axes.

use crate::Measured;
use quadrel::estimators::Method;

const WIDTH: f64 = 900.0;
const PLOT_HEIGHT: f64 = 500.0;
/// The frame within one plot's share of the page.
const LEFT: f64 = 70.0;
const RIGHT: f64 = WIDTH - 20.0;
const TOP: f64 = 40.0;
const BOTTOM: f64 = PLOT_HEIGHT - 55.0;
/// The range of percentages. Zero has a line of its own below it.
const RATES: (f64, f64) = (0.07, 25.0);
const ZERO_LINE: f64 = BOTTOM - 22.0;
const FONT_SIZE: f64 = 12.0;

/// The first estimator of each of the review's families, the family, and its colour (Okabe-Ito).
const FAMILIES: [(&str, &str, &str); 6] = [
    ("kuncir", "equal degree", "#e69f00"),
    ("gallaher", "finite differences", "#cc79a7"),
    ("ohara-smith", "coefficients", "#56b4e9"),
    ("piessens", "Gauss-Kronrod", "#0072b2"),
    ("cadre", "non-linear", "#d55e00"),
    ("gonnet-trivial", "interpolants", "#009e73"),
];

#[derive(Clone, Copy)]
struct Rectangle {
    x: f64,
    y: f64,
    width: f64,
    height: f64,
}

impl Rectangle {
    fn overlaps(self, other: &Self) -> bool {
        (self.x - other.x).abs() < (self.width + other.width) / 2.0
            && (self.y - other.y).abs() < (self.height + other.height) / 2.0
    }
}

pub fn svg(measured: &[Measured]) -> String {
    // With every estimator there, the variants would crowd the plot.
    let is_complete = measured.len() == Method::all().len();
    let is_shown =
        |one: &&Measured| !is_complete || principals().any(|name| name == one.method.name());
    let shown: Vec<&Measured> = measured.iter().filter(is_shown).collect();

    let height = 2.0 * PLOT_HEIGHT + 30.0;
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {WIDTH} {height}' \
         font-family='sans-serif' font-size='{FONT_SIZE}' text-anchor='middle'>\n\
         <title>False positives against cost</title>\n\
         <rect width='{WIDTH}' height='{height}' fill='white'/>\n"
    );
    svg +=
        &scatter(&shown, "Mean evaluations in one application", |one| one.table.mean_evaluations);
    svg += &format!("<g transform='translate(0 {PLOT_HEIGHT})'>\n");
    let cost = "Mean evaluations to integrate the Lorentz peak to 1e-6";
    svg += &scatter(&shown, cost, |one| one.lorentz.mean_evaluations);
    for (i, (_, family, colour)) in FAMILIES.iter().enumerate() {
        let (x, y) = (LEFT + 10.0 + 138.0 * i as f64, PLOT_HEIGHT + 10.0);
        svg += &dot(x, y, colour);
        svg += &text(x + 10.0, y, "text-anchor='start'", family);
    }
    svg + "</g>\n</svg>\n"
}

fn scatter(shown: &[&Measured], axis: &str, cost: impl Fn(&Measured) -> f64) -> String {
    let costs = || shown.iter().map(|one| cost(one));
    let range = (costs().fold(f64::MAX, f64::min) / 1.6, costs().fold(1.0, f64::max) * 1.6);
    let share = |value: f64, (low, high): (f64, f64)| (value / low).ln() / (high / low).ln();
    let x_of = |cost| LEFT + (RIGHT - LEFT) * share(cost, range);
    let y_of = |rate: f64| match rate {
        0.0 => ZERO_LINE,
        _ => {
            ZERO_LINE - 20.0 - (ZERO_LINE - 20.0 - TOP) * share(rate.clamp(RATES.0, RATES.1), RATES)
        }
    };

    let mut svg = text(WIDTH / 2.0, BOTTOM + 36.0, "font-size='14'", axis);
    let upright = "font-size='14' transform='rotate(-90)'";
    svg += &text(-(TOP + BOTTOM) / 2.0, 20.0, upright, "False positives, % of all trials");
    for cost in ticks(range) {
        svg += &line((x_of(cost), TOP), (x_of(cost), BOTTOM), "#e6e6e6");
        svg += &text(x_of(cost), BOTTOM + 13.0, "", &cost.to_string());
    }
    for rate in ticks(RATES).chain([0.0]) {
        svg += &line((LEFT, y_of(rate)), (RIGHT, y_of(rate)), "#e6e6e6");
        svg += &text(LEFT - 7.0, y_of(rate), "text-anchor='end'", &rate.to_string());
    }

    let place = |one: &&Measured| (x_of(cost(one)), y_of(one.table.mean(1)));
    let marker = |(x, y)| Rectangle { x, y, width: 9.0, height: 9.0 };
    let mut taken: Vec<Rectangle> = shown.iter().map(place).map(marker).collect();
    let mut dots = String::new();
    for one in shown {
        let (point, name) = (place(one), one.method.name());
        let label = free_place(point, name, &taken);
        taken.push(label);
        let nearest =
            |at: f64, centre: f64, size: f64| at.clamp(centre - size / 2.0, centre + size / 2.0);
        let edge =
            (nearest(point.0, label.x, label.width), nearest(point.1, label.y, label.height));
        svg += &line(point, edge, "#888888");
        svg += &text(label.x, label.y, "", name);
        dots += &dot(point.0, point.1, colour(one));
    }
    svg + &dots
}

/// The nearest place around a point where its label covers nothing.
fn free_place((x, y): (f64, f64), name: &str, taken: &[Rectangle]) -> Rectangle {
    const SIDES: [(f64, f64); 8] =
        [(1., 0.), (-1., 0.), (0., -1.), (0., 1.), (1., -1.), (1., 1.), (-1., -1.), (-1., 1.)];
    let (width, height) = (name.chars().map(letter_width).sum::<f64>(), FONT_SIZE + 1.0);
    let at = |gap: f64, (right, down): (f64, f64)| Rectangle {
        x: x + right * (gap + width / 2.0),
        y: y + down * (gap + height / 2.0),
        width,
        height,
    };
    let mut places = (1..20).flat_map(|step| SIDES.map(|side| at(7.0 * f64::from(step), side)));
    let fits = |label: &Rectangle| {
        (LEFT + width / 2.0..RIGHT - width / 2.0).contains(&label.x)
            && !taken.iter().any(|other| label.overlaps(other))
    };
    places.find(fits).unwrap_or(at(7.0, SIDES[0]))
}

/// Roughly, for a wide sans-serif font.
fn letter_width(letter: char) -> f64 {
    FONT_SIZE
        * match letter {
            'm' | 'w' => 0.95,
            'f' | 'i' | 'l' | 'r' | 't' | '-' => 0.37,
            _ => 0.63,
        }
}

/// The 1, 2 and 5 times a power of ten that lie in a range.
fn ticks((low, high): (f64, f64)) -> impl Iterator<Item = f64> {
    let all =
        (0..8).flat_map(|power| [1, 2, 5].map(|digit| f64::from(digit * 10u32.pow(power)) / 10.0));
    all.filter(move |tick| (low..=high).contains(tick))
}

/// The list of estimators has the families in order, and after them the variants.
fn principals() -> impl Iterator<Item = &'static str> {
    Method::all().map(Method::name).take_while(|&name| name != "mckeeman-newton-cotes-4")
}

fn colour(one: &Measured) -> &'static str {
    let mut colour = FAMILIES[0].2;
    for name in principals() {
        colour = FAMILIES.iter().find(|family| family.0 == name).map_or(colour, |family| family.2);
        if one.method.name().starts_with(name) {
            break;
        }
    }
    colour
}

fn text(x: f64, y: f64, attributes: &str, words: &str) -> String {
    format!("<text x='{x:.1}' y='{:.1}' {attributes}>{words}</text>\n", y + FONT_SIZE / 3.0)
}

fn line((x1, y1): (f64, f64), (x2, y2): (f64, f64), colour: &str) -> String {
    format!("<path d='M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}' stroke='{colour}'/>\n")
}

fn dot(x: f64, y: f64, colour: &str) -> String {
    format!("<circle cx='{x:.1}' cy='{y:.1}' r='4.5' fill='{colour}' stroke='white'/>\n")
}
