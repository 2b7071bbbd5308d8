use crate::reliable::locate::knots::extrapolant::Extrapolant;
use crate::reliable::model::sampler::Sample;
use crate::reliable::testing::*;

fn extrapolant(f: impl Fn(f64) -> f64, points: &[f64]) -> Extrapolant {
    let mut curve = Extrapolant::new(Sample { x: points[0], f: f(points[0]) }, 0.5, 1e-3);
    points[1..].iter().for_each(|&x| curve.push(Sample { x, f: f(x) }));
    curve
}

#[test]
fn the_last_six_samples_predict_a_quintic_and_its_last_term() {
    let points = [0.5, 1.0, 1.5, 3.0, 3.25, 4.0, 5.0, 7.0];
    let quintic = |x: f64| if x < 1.2 { 99.0 } else { 7.0 - 3.0 * x.powi(5) };
    let predicted = extrapolant(quintic, &points).predict(8.0);
    assert_close(predicted.f, quintic(8.0), 1e-12);
    assert_close(
        predicted.truncation,
        3.0 * points[3..].iter().map(|x| 8.0 - x).product::<f64>(),
        1e-10,
    );
    assert_eq!([5, 6].map(|count| extrapolant(quintic, &points[..count]).is_full()), [false, true]);
}

#[test]
fn the_rounding_of_a_prediction_is_that_of_the_level_and_of_the_place_times_the_slope() {
    let predicted = extrapolant(|x| 100.0 + 3.0 * x, &[1.0, 2.0, 4.0, 5.0]).predict(7.0);
    assert_eq!((predicted.f, predicted.truncation), (121.0, 0.0));
    assert_close(predicted.rounding, 256.0 * f64::EPSILON * (115.0 + 3.0 * (7.0 + 2.0)), 1e-12);
}

#[test]
fn a_prediction_does_not_depend_on_where_zero_is() {
    for shift in [-3.0, 100.0] {
        let points = [0.0, 0.5, 2.0, 3.0].map(|x| shift + x);
        assert_close(
            extrapolant(|x| (x - shift).powi(3), &points).predict(shift + 4.0).f,
            64.0,
            1e-13,
        );
    }
}
