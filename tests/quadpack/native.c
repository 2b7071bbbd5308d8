/* The quadrel_classic_q* functions, against closed forms. */
#include <quadrel.h>

#include "../c/check.h"

enum { LENGTH = 100 * QUADREL_CLASSIC_WORK_PER_INTERVAL };
static double work[LENGTH], value, error;
static size_t evals, calls;

static double decay(double x, void *rate) { return calls++, exp(-*(double *)rate * x); }

static int finds(int status, double exact) {
    int counted = evals == calls;
    calls = 0;
    return status == QUADREL_SUCCESS && counted && fabs(value - exact) <= 1e-10 && error <= 1e-10;
}

int main(void) {
    double one = 1, zero = 0, points[] = {0.7, 0.2}, area = 1 - exp(-1);
#define OUTPUTS &value, &error, &evals
#define REST 1e-10, 0, work, LENGTH, OUTPUTS
    CHECK(finds(quadrel_classic_qng(decay, &one, 0, 1, 1e-10, 0, OUTPUTS), area));
    for (int points = 0; points < 70; points++) {
        int status = quadrel_classic_qag(decay, &one, 0, 1, points, REST);
        if (points == 15 || (points > 20 && points % 10 == 1))
            CHECK(finds(status, area) && evals == (size_t)points);
        else CHECK(status == QUADREL_INVALID_OPTION);
    }
    CHECK(finds(quadrel_classic_qags(decay, &one, 1, 0, REST), -area));
    CHECK(finds(quadrel_classic_qagp(decay, &one, 0, 1, points, 2, REST), area) && evals == 63);
    CHECK(finds(quadrel_classic_qagp(decay, &one, 0, 1, NULL, 0, REST), area));
    CHECK(finds(quadrel_classic_qagi(decay, &one, 1, INFINITY, REST), exp(-1)));
    CHECK(finds(quadrel_classic_qawc(decay, &zero, 0, 3, 1, REST), log(2)));
    CHECK(finds(quadrel_classic_qaws(decay, &zero, 0, 1, -0.5, 0, QUADREL_LOG_A, REST), -4));
    CHECK(finds(quadrel_classic_qaws(decay, &zero, 0, 1, 0, 1, QUADREL_LOG_B, REST), -0.25));
    CHECK(finds(quadrel_classic_qawo(decay, &zero, 0, 1, 50, 0, REST), sin(50) / 50));
    CHECK(finds(quadrel_classic_qawf(decay, &one, 0, 2, 1, 1e-10, work, LENGTH, OUTPUTS), 0.4));
    CHECK(quadrel_classic_qng(decay, &one, 0, 1, 1e-10, 0, &value, NULL, NULL) == 0);

    calls = 0;
    CHECK(quadrel_classic_qags(NULL, NULL, 0, 1, REST) == QUADREL_NULL_INTEGRAND);
    CHECK(quadrel_classic_qng(decay, &one, 0, 1, 1, 0, NULL, NULL, NULL) == QUADREL_NULL_OUTPUT);
    CHECK(quadrel_classic_qagp(decay, &one, 0, 1, NULL, 2, REST) == QUADREL_INVALID_POINTS);
    CHECK(quadrel_classic_qags(decay, &one, 0, 1, 1, 0, NULL, LENGTH, OUTPUTS) ==
          QUADREL_INVALID_STORAGE);
    CHECK(quadrel_classic_qags(decay, &one, 0, 1, 1, 0, work, SIZE_MAX, OUTPUTS) ==
          QUADREL_INVALID_STORAGE);
    CHECK(calls == 0 && evals == 0 && value == 0);
    return check_summary("classic-native");
}
