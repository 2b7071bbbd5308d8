/* The calls that take sines and cosines are as accurate in every rounding mode, run the integrand
 * in that mode, and leave it set. */
#include "check.h"
#include <fenv.h>
#include <quadrel.h>

#define PI 3.14159265358979323846

static int mode, strays;

static double decay(double x, void *data) { return (void)data, strays += fegetround() != mode, exp(-x); }
static double one(double x, void *data) { return (void)x, (void)data, strays += fegetround() != mode, 1; }
static double least(double x, void *so_far) { return *(double *)so_far = fmin(*(double *)so_far, x); }

/* Only the call runs in the mode, so that the expected values do not depend on it. */
#define SUCCEEDS(call) (fesetround(mode), status = (call), strays += fegetround() != mode, \
                        fesetround(FE_TONEAREST), CHECK(status == 0))
static int status;

static void weights(uint64_t *state) {
    quadrel_report r = QUADREL_REPORT_INIT;
    double omega = pow(10, uniform(state, -2, 8)), pole = uniform(state, 0, 1), alpha = uniform(state, -0.95, 3);
    double cosine = 1 / (1 + omega * omega), floor = 1e-12 / (1 + omega);
    SUCCEEDS(quadrel_integrate_fourier(decay, NULL, 0, INFINITY, omega, QUADREL_COSINE, floor, 1e-10, NULL, &r));
    CHECK(fabs(r.value - cosine) <= fmax(floor, 1e-10 * cosine));
    SUCCEEDS(quadrel_integrate_fourier(decay, NULL, 0, 1, omega, QUADREL_SINE, 0, 1e-11, NULL, &r));
    CHECK_CLOSE(r.value, cosine * (omega - exp(-1) * (sin(omega) + omega * cos(omega))), 1e-11);
    SUCCEEDS(quadrel_integrate_cauchy(one, NULL, 0, 1, pole, 1e-12, 0, NULL, &r));
    CHECK(fabs(r.value - log((1 - pole) / pole)) <= 1e-12);
    SUCCEEDS(quadrel_integrate_algebraic(one, NULL, 0, 1, alpha, -0.5, 0, 0, 1e-12, NULL, &r));
    CHECK_CLOSE(r.value, tgamma(alpha + 1) * sqrt(PI) / tgamma(alpha + 1.5), 1e-12);
}

static void nodes(void) {
    enum { POINTS = 2001 };
    static double work[2 * POINTS], x[POINTS], w[POINTS];
    double lowest = 0, sum = 0;
    SUCCEEDS(quadrel_legendre_fit(least, &lowest, -1, 1, 9, x));
    CHECK_CLOSE(lowest, -1.0, 1e-15);
    SUCCEEDS(quadrel_classic_gauss_rule(QUADREL_GAUSS_CHEBYSHEV2, -1, 1, 0, 0, POINTS, work, x, w));
    CHECK_CLOSE(w[POINTS / 2], PI / (POINTS + 1), 1e-14);
    SUCCEEDS(quadrel_classic_gauss_rule(QUADREL_GAUSS_LEGENDRE, -1, 1, 0, 0, POINTS, work, x, w));
    for (int k = 0; k < POINTS; k++) sum += w[k];
    CHECK_CLOSE(sum, 2.0, 1e-12);
}

int main(void) {
    const int modes[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    for (int m = 0; m < 4; m++) {
        uint64_t state = 1;
        mode = modes[m];
        for (int draw = 0; draw < 100; draw++) weights(&state);
        nodes();
    }
    CHECK(strays == 0);
    return check_summary("weighted_rounding");
}
