//! The review's main experiment: one application of an estimator to each of many random integrands.

use crate::common::Random;
use quadrel::adaptive::estimate;
use quadrel::estimators::Method;

pub const INTEGRANDS: [&str; 7] = ["p_n", "p_n+1", "p_n+2", "d0", "d1", "d2", "s"];
pub const TOLERANCES: [f64; 5] = [1e-1, 1e-3, 1e-6, 1e-9, 1e-12];

/// The percentages that are correct, false positives and false negatives. A false positive claims
/// a tolerance that it missed; a false negative denies one that it met.
pub type Cell = [f64; 3];
/// A row for each integrand and a column for each tolerance.
pub type Cells = [[Cell; TOLERANCES.len()]; INTEGRANDS.len()];

pub struct Table {
    pub cells: Cells,
    pub mean_evaluations: f64,
}

impl Table {
    pub fn measure(method: Method, draws: u32, seed: u64) -> Self {
        let mut counts = [[[0; 3]; TOLERANCES.len()]; INTEGRANDS.len()];
        let (mut random, mut evaluations) = (Random(seed), 0);
        for (integrand, row) in counts.iter_mut().enumerate() {
            for _ in 0..draws {
                let (f, a, b, exact) = draw(integrand, method.degree(), &mut random);
                let method = method.with_seed(random.uniform(0.0, 1.0).to_bits());
                for (cell, relative) in row.iter_mut().zip(TOLERANCES) {
                    let tolerance = relative * exact;
                    let outcome = estimate(&method, &f, a, b, tolerance);
                    evaluations += outcome.evaluations;
                    match (outcome.error < tolerance, (outcome.value - exact).abs() < tolerance) {
                        (true, true) => cell[0] += 1,
                        (true, false) => cell[1] += 1,
                        (false, true) => cell[2] += 1,
                        (false, false) => {}
                    }
                }
            }
        }
        let percent = |count: u32| 100.0 * f64::from(count) / f64::from(draws);
        let trials = f64::from(draws) * (INTEGRANDS.len() * TOLERANCES.len()) as f64;
        let cells = counts.map(|row| row.map(|cell| cell.map(percent)));
        Self { cells, mean_evaluations: evaluations as f64 / trials }
    }

    /// The mean over all cells of one of the three percentages.
    pub fn mean(&self, which: usize) -> f64 {
        let cells = self.cells.as_flattened();
        cells.iter().map(|cell| cell[which]).sum::<f64>() / cells.len() as f64
    }

    /// For each cell, the most that any of its percentages differs from the review's.
    pub fn gaps(&self, published: &Cells) -> Vec<f64> {
        let gap = |(ours, theirs): (&Cell, &Cell)| {
            ours.iter().zip(theirs).map(|(x, y)| (x - y).abs()).fold(0.0, f64::max)
        };
        self.cells.as_flattened().iter().zip(published.as_flattened()).map(gap).collect()
    }
}

/// The review's table for an estimator, if it has one.
pub fn published(method: Method) -> Option<Cells> {
    let mut cells = None;
    for line in include_str!("gonnet-tables.csv").lines() {
        let fields: Vec<&str> = line.split(',').collect();
        if fields[0] == method.name() {
            let number = |i: usize| fields[i].parse::<f64>().expect("a number");
            let row = INTEGRANDS.iter().position(|&name| name == fields[1]).expect("an integrand");
            let column = TOLERANCES.iter().position(|&t| t == number(2)).expect("a tolerance");
            cells.get_or_insert_with(Cells::default)[row][column] = [3, 4, 5].map(number);
        }
    }
    cells
}

/// A random integrand of one family, its limits and its integral, which is positive.
fn draw(family: usize, n: usize, random: &mut Random) -> (Box<dyn Fn(f64) -> f64>, f64, f64, f64) {
    if let 0..=2 = family {
        let n = n + family;
        let (a, b) = (random.uniform(-1.0, 0.0), 1.0 - random.uniform(0.0, 1.0));
        let term = |k: usize| (chebyshev(k, b) - chebyshev(k, a)) / (2 * k).max(1) as f64;
        let exact = term(n + 1) - term(n - 1) + (b - a);
        return (Box::new(move |x| chebyshev(n, x) + 1.0), a, b, exact);
    }
    let alpha = random.uniform(-1.0, 1.0);
    let (left, right) = (1.0 + alpha, 1.0 - alpha);
    let ramp = move |x: f64| (x - alpha).max(0.0);
    let (f, exact): (Box<dyn Fn(f64) -> f64>, f64) = match family {
        3 => (Box::new(move |x| f64::from(x >= alpha)), right),
        4 => (Box::new(ramp), right.powi(2) / 2.0),
        5 => (Box::new(move |x| ramp(x).powi(2)), right.powi(3) / 3.0),
        _ => {
            (Box::new(move |x| 1.0 / (x - alpha).abs().sqrt()), 2.0 * (left.sqrt() + right.sqrt()))
        }
    };
    (f, -1.0, 1.0, exact)
}

fn chebyshev(n: usize, x: f64) -> f64 {
    (0..n).fold((1.0, x), |(t, next), _| (next, 2.0 * x * next - t)).0
}
