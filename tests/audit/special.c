/* libgsl raises an error in the integrand, by default an abort, where only a check samples. */
#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_log.h>
#include <math.h>

static double f(double x, void *unused) {
    return (void)unused, exp(fabs(x - 0.499)) + 0 * gsl_sf_log(x - 1e-15);
}

int main(void) {
    double value, error;
    gsl_function function = {f, NULL};
    gsl_integration_workspace *w = gsl_integration_workspace_alloc(100);
    return gsl_integration_qags(&function, 0, 1, 0, 1e-10, 100, w, &value, &error);
}
