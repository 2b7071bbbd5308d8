/* cquad, Romberg's method and the fixed rules return, whatever numbers they are given. */
#include "peer.h"

#include <float.h>

static double absurd(uint64_t *seed) {
    const double values[] = {0, 1, 5e-324, DBL_MIN, 1 + DBL_EPSILON, 1e150, DBL_MAX, INFINITY, NAN};
    double value = uniform(seed, 0, 3);
    if (uniform(seed, 0, 1) < 0.4) value = values[(int)uniform(seed, 0, 9)];
    return uniform(seed, 0, 1) < 0.3 ? -value : value;
}

static double erratic(double x, void *seed) {
    return uniform(seed, 0, 1) < 0.05 ? absurd(seed) : x;
}

int main(void) {
    static const char *const families[] = {"legendre", "chebyshev2", "jacobi", "laguerre",
                                           "hermite", "exponential", "rational"};
    uint64_t seed = 7;
    gsl_function f = {erratic, &seed};
    load_peers();
    for (int i = 0; i < 20000; i++) {
        double x[4], value, error;
        size_t evals = 0, size = 3 + i % 40;
        for (int k = 0; k < 4; k++) x[k] = absurd(&seed);

        gsl_integration_cquad_workspace *intervals = ours.cquad_workspace_alloc(size);
        int status = ours.cquad(&f, x[0], x[1], 1e-9 * x[2], 1e-9 * x[3], intervals, &value, &error,
                                &evals);
        CHECK(take_errors().count == (status == GSL_EBADTOL) && evals < 1000000);
        ours.cquad_workspace_free(intervals);

        gsl_integration_romberg_workspace *rows = ours.romberg_alloc(1 + i % 8);
        status = ours.romberg(&f, x[0], x[1], x[2], x[3], &value, &evals, rows);
        CHECK(take_errors().count == (status == GSL_EDOM));
        ours.romberg_free(rows);

        char name[64];
        snprintf(name, sizeof name, "gsl_integration_fixed_%s", families[i % 7]);
        const gsl_integration_fixed_type **type = dlsym(ours.handle, name);
        gsl_integration_fixed_workspace *rule =
            ours.fixed_alloc(*type, size, x[0], x[1], x[2], x[3]);
        CHECK(take_errors().count == (rule ? 0 : 2));
        ours.fixed_free(rule);
    }
    return check_summary("gsl absurd");
}
