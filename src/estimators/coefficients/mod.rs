//! Estimators that read the highest coefficients of the integrand in an orthogonal basis.

pub(super) mod chebfun;
pub(super) mod null_rules;
pub(super) mod ohara_smith;
pub(super) mod oliver;

/// `16n / ((n² - 1)(n² - 9))`: the first factor in the error series of the Clenshaw-Curtis rule
/// on `n + 1` nodes.
fn leading_factor(n: usize) -> f64 {
    let n = n as f64;
    16.0 * n / ((n * n - 1.0) * (n * n - 9.0))
}
