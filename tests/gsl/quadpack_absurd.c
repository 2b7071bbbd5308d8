/* The integrators that GSL took from QUADPACK, given NaNs, infinities and extreme numbers. */
#include "peer.h"

#include <float.h>

#include "quadpack_cases.h"

enum { CASES = 20000 };

static double absurd(uint64_t *seed) {
    static const double values[] = {0, 1, 5e-324, DBL_MIN, 1 + DBL_EPSILON, 1e300, DBL_MAX, INFINITY, NAN};
    double value = one_in(seed, 2) ? uniform(seed, 0, 3) : values[pick(seed, 9)];
    return one_in(seed, 3) ? -value : value;
}

static double absurd_integrand(double x, void *seed) { return one_in(seed, 40) ? absurd(seed) : x; }

/* Whatever the numbers, every call returns, reports a failure once, and stays in its workspace. */
static void absurd_arguments(uint64_t seed) {
    gsl_function f = {absurd_integrand, &seed};
    for (int i = 0; i < CASES; i++) {
        size_t limit = pick(&seed, 70), capacity = limit + (limit == 0);
        gsl_integration_workspace *w = ours.workspace_alloc(capacity), *cycle = ours.workspace_alloc(capacity);
        double x[6], value, error;
        for (int k = 0; k < 6; k++) x[k] = absurd(&seed);
        double abs = 1e-9 * x[4], rel = 1e-9 * x[5];
        gsl_integration_qaws_table *ends = ours.qaws_table_alloc(fabs(x[2]), fabs(x[3]) - 1, 1, i % 3 % 2);
        gsl_integration_qawo_table *wave = ours.qawo_table_alloc(x[2], x[3], i % 3, 1 + i % 30);
        int status;
        switch (i % 8) {
        case 0: status = ours.qag(&f, x[0], x[1], abs, rel, limit, i % 7, w, &value, &error); break;
        case 1: status = ours.qags(&f, x[0], x[1], abs, rel, limit, w, &value, &error); break;
        case 2: status = ours.qagp(&f, x, i % 5, abs, rel, limit, w, &value, &error); break;
        case 3: status = ours.qagiu(&f, x[0], abs, rel, limit, w, &value, &error); break;
        case 4: status = ours.qawc(&f, x[0], x[1], x[2], abs, rel, limit, w, &value, &error); break;
        case 5: status = ours.qaws(&f, x[0], x[1], ends, abs, rel, limit, w, &value, &error); break;
        case 6: status = ours.qawo(&f, x[0], abs, rel, limit, w, wave, &value, &error); break;
        default: status = ours.qawf(&f, x[0], abs, limit / 4, w, cycle, wave, &value, &error);
        }
        int reports = take_errors().count;
        CHECK(w->size <= capacity && (reports == (status != 0) || (i % 8 == 7 && reports > 0)));
        ours.qaws_table_free(ends), ours.qawo_table_free(wave);
        ours.workspace_free(w), ours.workspace_free(cycle);
    }
}

int main(void) {
    load_peers();
    absurd_arguments(1);
    return check_summary("gsl-quadpack-absurd");
}
