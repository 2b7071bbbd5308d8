/* The weighted calls from C: their arguments reach the right places, and bad ones are named. */
#include "check.h"
#include <quadrel.h>

static const double PI = 3.14159265358979323846;

static double decay(double x, void *rate) { return exp(-*(double *)rate * x); }

static double identity(double x, void *data) { return (void)data, x; }

/* The integral of y sin(40 y) from 0 to x. */
static double nested(double x, void *data) {
    quadrel_report inner = QUADREL_REPORT_INIT;
    quadrel_integrate_fourier(identity, data, 0, x, 40, QUADREL_SINE, 1e-14, 0, NULL, &inner);
    return inner.status ? NAN : inner.value - sin(40 * x) / 1600 + x * cos(40 * x) / 40 + 1;
}

int main(void) {
    quadrel_report r = QUADREL_REPORT_INIT;
    quadrel_options options = QUADREL_OPTIONS_INIT;
    double rate = 1;

    CHECK(!quadrel_integrate_cauchy(identity, NULL, 0, 3, 1, 0, 1e-12, NULL, &r));
    CHECK_CLOSE(r.value, 3 + log(2), 1e-12);
    CHECK(!quadrel_integrate_algebraic(decay, &rate, 0, INFINITY, -0.5, 0, 0, 0, 1e-12, NULL, &r));
    CHECK_CLOSE(r.value, sqrt(PI), 1e-12);
    CHECK(!quadrel_integrate_algebraic(identity, NULL, 0, 1, -0.5, 0, QUADREL_LOG_A, 0, 1e-12, NULL, &r));
    CHECK_CLOSE(r.value, -4.0 / 9, 1e-12);
    CHECK(!quadrel_integrate_algebraic(identity, NULL, 0, 1, 0, -0.5, QUADREL_LOG_B, 0, 1e-12, NULL, &r));
    CHECK_CLOSE(r.value, 4.0 / 9 - 4, 1e-12);
    CHECK(!quadrel_integrate_algebraic(identity, NULL, 0, 1, 0, 0, QUADREL_LOG_A + QUADREL_LOG_B, 0, 1e-12, NULL, &r));
    CHECK_CLOSE(r.value, 1 - PI * PI / 12, 1e-12);
    CHECK(!quadrel_integrate_fourier(decay, &rate, 0, INFINITY, 1e-4, QUADREL_COSINE, 0, 1e-12, NULL, &r));
    CHECK_CLOSE(r.value, 1 / (1 + 1e-8), 1e-12);
    CHECK(!quadrel_integrate_fourier(decay, &rate, 0, INFINITY, 3, QUADREL_SINE, 1e-12, 0, NULL, &r));
    CHECK_CLOSE(r.value, 0.3, 4e-12);
    CHECK(!quadrel_integrate_algebraic(nested, NULL, 0, 1, -0.5, -0.5, 0, 0, 1e-10, NULL, &r));
    CHECK_CLOSE(r.value, PI, 1e-10);

    options.max_evals = 20;
    CHECK(quadrel_integrate_cauchy(identity, NULL, 0, 3, 1, 0, 1e-9, &options, &r) == QUADREL_EVALUATION_LIMIT);
    CHECK(r.evals <= 20 && isinf(r.error));

    CHECK(quadrel_integrate_cauchy(NULL, NULL, 0, 3, 1, 0, 1e-9, NULL, &r) == QUADREL_NULL_INTEGRAND);
    CHECK(quadrel_integrate_cauchy(identity, NULL, 0, 3, 1, 0, 1e-9, NULL, NULL) == QUADREL_NULL_OUTPUT);
    CHECK(quadrel_integrate_cauchy(identity, NULL, 0, 3, 1, 0, 0, NULL, &r) == QUADREL_INVALID_TOLERANCE);
    CHECK(quadrel_integrate_cauchy(identity, NULL, 0, 3, 3, 0, 1e-9, NULL, &r) == QUADREL_INVALID_WEIGHT);
    CHECK(quadrel_integrate_algebraic(identity, NULL, 0, 1, 0, 0, 4, 0, 1e-9, NULL, &r) == QUADREL_INVALID_WEIGHT);
    CHECK(quadrel_integrate_fourier(identity, NULL, 0, 1, 1, 2, 0, 1e-9, NULL, &r) == QUADREL_INVALID_WEIGHT);
    CHECK(r.status == QUADREL_INVALID_WEIGHT && r.evals == 0);
    return check_summary("weighted_api");
}
