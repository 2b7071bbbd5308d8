/* An ordinary GSL program. Run it with QUADREL_MODE=audit, then reliable: see docs/audit.md. */
#include <gsl/gsl_integration.h>
#include <math.h>
#include <stdio.h>

static double kink(double x, void *at) { return exp(fabs(x - *(double *)at)); }

int main(void) {
    double at = 0.499, value, error;
    gsl_function f = {kink, &at};
    gsl_integration_workspace *w = gsl_integration_workspace_alloc(100);
    int status = gsl_integration_qags(&f, 0, 1, 0, 1e-10, 100, w, &value, &error);
    printf("%.10f +- %.0e\n", value, error);
    gsl_integration_workspace_free(w);
    return status;
}
