//! The review's closing experiments: whole adaptive runs on a smooth peak and on a staircase.

use crate::common::Random;
use quadrel::adaptive::{self, Options, Scheme};
use quadrel::estimators::{Estimator, Method};
use quadrel::{Status, Tolerance};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    /// `0.1 / (0.01 + (x - λ)²)` over [1, 2], for λ in that range.
    Lorentz,
    /// `floor(exp(x))` from 0 to a limit in [2.5, 3.5].
    Waldvogel,
}

/// The review's failures in 1,000 draws and mean evaluations, on each family in that order.
pub const PUBLISHED: [(&str, [(u32, f64); 2]); 3] = [
    ("quadpack", [(0, 157.0), (753, 29_930.0)]),
    ("gonnet-trivial", [(0, 379.0), (0, 31_439.0)]),
    ("gonnet-refined", [(0, 330.0), (0, 29_529.0)]),
];

/// The relative tolerance of the review's runs.
pub const TOLERANCE: f64 = 1e-9;

#[derive(Clone, Copy, Debug)]
pub enum Integrator {
    Estimator(Method, Scheme),
    /// `quadrel_integrate`.
    Default,
}

impl Integrator {
    /// The recursive scheme with `τ' = τ / √2`, for all but the one estimator that is global.
    pub fn as_in_the_review(method: Method) -> Self {
        let scheme = if method.extrapolates() { Scheme::Global } else { Scheme::RecursiveSqrt };
        Self::Estimator(method, scheme)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Estimator(method, _) => method.name(),
            Self::Default => "quadrel_integrate",
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Score {
    /// Runs whose value missed the tolerance, whatever their status.
    pub failures: u32,
    /// Those of them whose status was success.
    pub silent: u32,
    pub mean_evaluations: f64,
}

impl Family {
    pub fn score(self, integrator: Integrator, relative: f64, draws: u32, seed: u64) -> Score {
        let (mut random, mut score) = (Random(seed), Score::default());
        for _ in 0..draws {
            let (f, a, b, exact) = self.draw(&mut random);
            let tolerance = Tolerance::relative(relative);
            let (value, evaluations, status) = match integrator {
                Integrator::Estimator(method, scheme) => {
                    let run =
                        adaptive::integrate(&method, f, a, b, tolerance, &Options::new(scheme));
                    (run.value, run.evaluations, run.status)
                }
                Integrator::Default => {
                    let run = quadrel::integrate(f, a, b, tolerance);
                    (run.value, run.evaluations, run.status)
                }
            };
            let is_right = (value - exact).abs() <= relative * exact;
            score.failures += u32::from(!is_right);
            score.silent += u32::from(!is_right && status == Status::Success);
            score.mean_evaluations += evaluations as f64 / f64::from(draws);
        }
        score
    }

    fn draw(self, random: &mut Random) -> (Box<dyn Fn(f64) -> f64>, f64, f64, f64) {
        match self {
            Self::Lorentz => {
                let peak = random.uniform(1.0, 2.0);
                let exact = (10.0 * (2.0 - peak)).atan() + (10.0 * (peak - 1.0)).atan();
                (Box::new(move |x| 0.1 / (0.01 + (x - peak).powi(2))), 1.0, 2.0, exact)
            }
            Self::Waldvogel => {
                let end = random.uniform(2.5, 3.5);
                let exact = (1..=end.exp() as u32).map(|step| end - f64::from(step).ln()).sum();
                (Box::new(|x| x.exp().floor()), 0.0, end, exact)
            }
        }
    }
}
