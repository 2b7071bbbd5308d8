//! The review's experiments come out as it reports them.

use crate::closing::{Family, Integrator, PUBLISHED, TOLERANCE};
use crate::experiment::{Table, published};
use crate::named;

fn reproduces_its_table(name: &str) -> Table {
    let table = Table::measure(named(name), 10_000, 2009);
    let gaps = table.gaps(&published(named(name)).unwrap());
    assert!(gaps.len() == 35 && gaps.iter().all(|&gap| gap <= 2.5), "{name}: {gaps:.2?}");
    table
}

#[test]
fn the_older_estimators_reproduce_their_tables() {
    for name in ["kuncir", "quadpack", "gander-lobatto", "laurie"] {
        reproduces_its_table(name);
    }
}

#[test]
fn the_new_estimators_reproduce_theirs_with_no_false_positive() {
    for name in ["gonnet-trivial", "gonnet-refined"] {
        assert_eq!(reproduces_its_table(name).mean(1), 0.0, "{name}");
    }
}

#[test]
fn the_closing_experiments_agree() {
    const DRAWS: u32 = 200;
    for (name, figures) in PUBLISHED {
        for (family, (failures, evaluations)) in
            [Family::Lorentz, Family::Waldvogel].into_iter().zip(figures)
        {
            let score =
                family.score(Integrator::as_in_the_review(named(name)), TOLERANCE, DRAWS, 2009);
            // Three standard deviations of the failure rate, which is none if the review has none.
            let rate = f64::from(failures) / 1000.0;
            let margin = 3.0 * (rate * (1.0 - rate) * (1.0 / f64::from(DRAWS) + 1e-3)).sqrt();
            let ours = f64::from(score.failures) / f64::from(DRAWS);
            assert!((ours - rate).abs() <= margin, "{name} on {family:?}: {score:?}");
            assert!(
                (score.mean_evaluations / evaluations - 1.0).abs() < 0.1,
                "{name} on {family:?}: {score:?}"
            );
        }
    }
}

#[test]
fn the_default_integrator_never_fails_silently_in_them() {
    for family in [Family::Lorentz, Family::Waldvogel] {
        let score = family.score(Integrator::Default, TOLERANCE, 200, 2009);
        assert_eq!(score.silent, 0, "{family:?}");
    }
}
