/* An ordinary GSL program: the flux in a band of a spectrum that has one emission line.
   Run it under quadrel-audit: see docs/audit.md. */
#include <gsl/gsl_integration.h>
#include <math.h>
#include <stdio.h>

static double spectrum(double nanometres, void *line) {
    double offset = (nanometres - *(double *)line) / 0.6;
    return pow(500 / nanometres, 2) + 0.8 * exp(-offset * offset / 2);
}

int main(void) {
    double h_alpha = 656.3, flux, error;
    gsl_function f = {spectrum, &h_alpha};
    gsl_integration_workspace *w = gsl_integration_workspace_alloc(100);
    int status = gsl_integration_qags(&f, 400, 750, 0, 1e-6, 100, w, &flux, &error);
    printf("%.6f +- %.0e\n", flux, error);
    gsl_integration_workspace_free(w);
    return status;
}
