/* The native C calls for cquad, Romberg's method and the Gauss rules, and the choice of a weight. */
#include "check.h"
#include <quadrel.h>
#include <stdlib.h>

static double power(double x, void *exponent) { return pow(x, *(double *)exponent); }

static void cquad(void) {
    enum { LENGTH = 50 * QUADREL_CLASSIC_CQUAD_WORK_PER_INTERVAL };
    double *work = malloc(LENGTH * sizeof *work), p = -0.5, value, error;
    size_t evals;
#define CQUAD(f, work, length, out) \
    quadrel_classic_cquad(f, &p, 0, 1, 0, 1e-9, work, length, out, &error, &evals)
    CHECK(CQUAD(power, work, LENGTH, &value) == QUADREL_SUCCESS);
    CHECK(fabs(value - 2) <= error && error <= 2e-9 && evals > 33);
    CHECK(CQUAD(power, work, 3 * QUADREL_CLASSIC_CQUAD_WORK_PER_INTERVAL, &value) ==
          QUADREL_STORAGE_LIMIT);
    CHECK(CQUAD(power, work, 300, &value) == QUADREL_INVALID_STORAGE && evals == 0);
    CHECK(CQUAD(power, NULL, LENGTH, &value) == QUADREL_INVALID_STORAGE);
    CHECK(CQUAD(power, work, SIZE_MAX, &value) == QUADREL_INVALID_STORAGE);
    CHECK(CQUAD(NULL, work, LENGTH, &value) == QUADREL_NULL_INTEGRAND);
    CHECK(CQUAD(power, work, LENGTH, NULL) == QUADREL_NULL_OUTPUT);
    free(work);
}

static void romberg(void) {
    double p = -1, value;
    CHECK(quadrel_classic_romberg(power, &p, 1, 2, 0, 1e-12, 20, &value, NULL, NULL) ==
          QUADREL_SUCCESS);
    CHECK_CLOSE(value, log(2), 1e-12);
    CHECK(quadrel_classic_romberg(power, &p, 1, 2, 0, 0, 20, &value, NULL, NULL) ==
          QUADREL_INVALID_TOLERANCE);
}

static void gauss_rules(void) {
    const double pi = acos(-1);
    /* The integral of each weight, with a = 0, b = 1, alpha = 2 and beta = 1 or -7. */
    const double masses[] = {
        [QUADREL_GAUSS_LEGENDRE] = 1,           [QUADREL_GAUSS_CHEBYSHEV] = pi,
        [QUADREL_GAUSS_CHEBYSHEV2] = pi / 8,    [QUADREL_GAUSS_GEGENBAUER] = 1.0 / 30,
        [QUADREL_GAUSS_JACOBI] = 1.0 / 12,      [QUADREL_GAUSS_LAGUERRE] = 2,
        [QUADREL_GAUSS_HERMITE] = sqrt(pi) / 2, [QUADREL_GAUSS_EXPONENTIAL] = 1.0 / 12,
        [QUADREL_GAUSS_RATIONAL] = 1.0 / 60,
    };
    double x[2], w[2], work[4];
    for (int family = 0; family <= QUADREL_GAUSS_RATIONAL; family++) {
        double beta = family == QUADREL_GAUSS_RATIONAL ? -7 : 1;
        CHECK(quadrel_classic_gauss_rule(family, 0, 1, 2, beta, 2, work, x, w) == QUADREL_SUCCESS);
        CHECK_CLOSE(w[0] + w[1], masses[family], 1e-14);
    }
    CHECK(quadrel_classic_gauss_rule(-1, 0, 1, 0, 0, 2, work, x, w) == QUADREL_INVALID_OPTION);
    CHECK(quadrel_classic_gauss_rule(0, 0, 1, 0, 0, SIZE_MAX, work, x, w) == QUADREL_INVALID_SIZE);
    CHECK(quadrel_classic_gauss_rule(0, 0, 1, 0, 0, 2, NULL, x, w) == QUADREL_INVALID_STORAGE);
    CHECK(quadrel_classic_gauss_rule(0, 0, 1, 0, 0, 2, work, x, NULL) == QUADREL_NULL_OUTPUT);
}

static void weights(void) {
    enum { LENGTH = 10 * QUADREL_CLASSIC_WORK_PER_INTERVAL };
    double work[LENGTH], p = 0, value;
#define REST work, LENGTH, &value, NULL, NULL
    CHECK(quadrel_classic_qawo(power, &p, 0, 1, 3, QUADREL_SINE, 0, 1e-9, REST) == QUADREL_SUCCESS);
    CHECK_CLOSE(value, (1 - cos(3)) / 3, 1e-9);
    CHECK(quadrel_classic_qawo(power, &p, 0, 1, 3, 2, 0, 1e-9, REST) == QUADREL_INVALID_WEIGHT);
    CHECK(quadrel_classic_qaws(power, &p, 0, 1, 0, 0, 4, 0, 1e-9, REST) == QUADREL_INVALID_WEIGHT);
    CHECK(quadrel_classic_qawf(power, &p, 0, 3, -1, 1e-9, REST) == QUADREL_INVALID_WEIGHT);
}

int main(void) {
    cquad();
    romberg();
    gauss_rules();
    weights();
    return check_summary("classic");
}
