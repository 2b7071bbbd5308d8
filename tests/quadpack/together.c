/* All three libraries in one program. They run one algorithm, so they agree to the bit. */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <quadrel.h>
#include <quadrel_quadpack.h>

#include "../c/check.h"

enum { LIMIT = 50 };

static double by_value(double x, void *data) { return (void)data, log(x); }
static double by_address(double *x) { return log(*x); }

int main(void) {
    double a = 0, b = 1, epsabs = 0, epsrel = 1e-10, native, gsl, fortran, error;
    double work[LIMIT * QUADREL_CLASSIC_WORK_PER_INTERVAL];
    int limit = LIMIT, lenw = 4 * LIMIT, iwork[LIMIT], neval, ier, last;
    gsl_function f = {by_value, NULL};
    gsl_integration_workspace *workspace = gsl_integration_workspace_alloc(LIMIT);

    CHECK(!quadrel_classic_qags(by_value, NULL, a, b, epsabs, epsrel, work, sizeof work / sizeof *work,
                                &native, NULL, NULL));
    CHECK(!gsl_integration_qags(&f, a, b, epsabs, epsrel, LIMIT, workspace, &gsl, &error));
    dqags_(by_address, &a, &b, &epsabs, &epsrel, &fortran, &error, &neval, &ier, &limit, &lenw, &last,
           iwork, work);
    CHECK(ier == 0 && native == gsl && gsl == fortran);
    CHECK_CLOSE(native, -1.0, epsrel);

    /* This program has no xerror, and no handler once it is off: a failure only returns. */
    gsl_set_error_handler_off();
    CHECK(gsl_integration_qags(&f, a, b, 0, 0, LIMIT, workspace, &gsl, &error) == GSL_EBADTOL);
    dqng_(by_address, &a, &b, &epsabs, &epsabs, &fortran, &error, &neval, &ier);
    CHECK(ier == 6);
    gsl_integration_workspace_free(workspace);
    return check_summary("together");
}
