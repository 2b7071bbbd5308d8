use quadrel::{Status, Tolerance};

fn main() {
    let planck = |x: f64| x.powi(3) / x.exp_m1();
    let report = quadrel::integrate(planck, 0.0, f64::INFINITY, Tolerance::default());
    assert_eq!(report.status, Status::Success);
    assert!((report.value * 15.0 / std::f64::consts::PI.powi(4) - 1.0).abs() < 1e-8);
}
