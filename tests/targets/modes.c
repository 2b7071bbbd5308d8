/* qags steps over this kink. The integral is exp(0.499) + exp(0.501) - 2 = 1.29744419012... */
#include <gsl/gsl_integration.h>
#include <math.h>
#include <stdio.h>

static double kink(double x, void *unused) { return (void)unused, exp(fabs(x - 0.499)); }

int main(void) {
    double value, error;
    gsl_integration_workspace *w = gsl_integration_workspace_alloc(100);
    int status = gsl_integration_qags(&(gsl_function){kink, NULL}, 0, 1, 0, 1e-10, 100, w, &value, &error);
    printf("%.10f\n", value);
    gsl_integration_workspace_free(w);
    return status;
}
