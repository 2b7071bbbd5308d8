/* dqag and dqng, which SciPy does not expose, against Debian's GSL on seeded random cases. */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <quadrel_quadpack.h>

#include "../gsl/quadpack_cases.h"

enum { CASES = 5000, MAX_LIMIT = 200 };

static integrand g;
static double f(double *x) { return evaluate(*x, &g); }

static int as_ier(int status) {
    switch (status) {
    case GSL_SUCCESS: return 0;
    case GSL_EMAXITER: case GSL_ETOL: return 1;
    case GSL_EROUND: return 2;
    case GSL_ESING: return 3;
    default: return 6;
    }
}

int main(void) {
    uint64_t seed = 1;
    int same_qng = 0, same_qag = 0, failures = 0;
    gsl_function function = {evaluate, &g};
    gsl_set_error_handler_off();
    for (int i = 0; i < CASES; i++) {
        double a, b, epsabs, epsrel, theirs, mine, error, work[4 * MAX_LIMIT];
        int neval, ier, last, iwork[MAX_LIMIT];
        size_t count;
        draw_range(&seed, &a, &b), draw_tolerance(&seed, &epsabs, &epsrel);
        /* The two originals differ on a NaN and on a limit of 1, and their qng on a zero. */
        do g = draw_integrand(&seed, a, b);
        while (g.family >= ZERO);
        int key = pick(&seed, 8), limit = 2 + pick(&seed, i % 4 ? MAX_LIMIT - 1 : 12), lenw = 4 * limit;

        int status = gsl_integration_qng(&function, a, b, epsabs, epsrel, &theirs, &error, &count);
        dqng_(f, &a, &b, &epsabs, &epsrel, &mine, &error, &neval, &ier);
        if (status == GSL_ETOL && theirs == 0 && error == 0) same_qng += ier == 0 && mine == 0;
        else same_qng += ier == as_ier(status) && (size_t)neval == count && same_bits(theirs, mine);

        gsl_integration_workspace *w = gsl_integration_workspace_alloc(limit);
        status = gsl_integration_qag(&function, a, b, epsabs, epsrel, limit, key, w, &theirs, &error);
        g.calls = 0;
        dqag_(f, &a, &b, &epsabs, &epsrel, &key, &mine, &error, &neval, &ier, &limit, &lenw, &last,
              iwork, work);
        same_qag += ier == as_ier(status) && (size_t)last == w->size && (size_t)neval == g.calls &&
                    same_bits(theirs, mine);
        failures += ier != 0;
        gsl_integration_workspace_free(w);
    }
    printf("same ier, count and bits as GSL: dqng %.2f%%, dqag %.2f%%\n", 100.0 * same_qng / CASES,
           100.0 * same_qag / CASES);
    CHECK(same_qng >= 0.99 * CASES && same_qag >= 0.99 * CASES && failures > CASES / 20);
    return check_summary("quadpack-against-gsl");
}
