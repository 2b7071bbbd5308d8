/* An ordinary GSL program. It builds unchanged against either library:
 *
 *   cc gsl_drop_in.c -lgsl -lgslcblas -lm
 *   cc gsl_drop_in.c -I../include/gsl-compat -L../build/lib -lquadrel_gsl -lm
 */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <math.h>
#include <stdio.h>

enum { LIMIT = 1000 };

static double log_over_root(double x, void *params) {
    (void)params;
    return log(x) / sqrt(x);
}

static double power(double x, void *exponent) { return pow(x, *(double *)exponent); }

/* Prints a result, and returns 1 if it is wrong. */
static int show(const char *what, int status, double value, double exact) {
    printf("%-40s %14.10f  %s\n", what, value, gsl_strerror(status));
    return status != GSL_SUCCESS || !(fabs(value - exact) <= 1e-9 * fabs(exact));
}

int main(void) {
    double exponent, value, error;
    gsl_function singular = {log_over_root, NULL}, monomial = {power, &exponent};
    int status, wrong = 0;

    /* Return a status on failure, where the default is to abort. */
    gsl_set_error_handler_off();

    gsl_integration_workspace *w = gsl_integration_workspace_alloc(LIMIT);
    gsl_integration_cquad_workspace *cw = gsl_integration_cquad_workspace_alloc(100);
    gsl_integration_fixed_workspace *rule =
        gsl_integration_fixed_alloc(gsl_integration_fixed_hermite, 8, 0, 1, 0, 0);
    if (!w || !cw || !rule) return 1;

    status = gsl_integration_qags(&singular, 0, 1, 0, 1e-10, LIMIT, w, &value, &error);
    wrong += show("qags:  log(x) / sqrt(x) on [0, 1]", status, value, -4);
    printf("       on %zu intervals\n", w->size);

    exponent = 0.5;
    status = gsl_integration_cquad(&monomial, 0, 1, 0, 1e-10, cw, &value, &error, NULL);
    wrong += show("cquad: sqrt(x) on [0, 1]", status, value, 2.0 / 3);

    exponent = 2;
    status = gsl_integration_fixed(&monomial, &value, rule);
    wrong += show("fixed: x^2 exp(-x^2) on the whole line", status, value, M_SQRTPI / 2);

    exponent = -2;
    status = gsl_integration_qags(&monomial, 0, 1, 0, 1e-10, LIMIT, w, &value, &error);
    printf("%-40s %14s  %s\n", "qags:  1 / x^2 on [0, 1]", "", gsl_strerror(status));
    wrong += status != GSL_EDIVERGE;

    gsl_integration_fixed_free(rule);
    gsl_integration_cquad_workspace_free(cw);
    gsl_integration_workspace_free(w);
    return wrong;
}
