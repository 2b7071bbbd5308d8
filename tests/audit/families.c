/* A GSL program that knows nothing of Quadrel. It runs the cases whose numbers are on stdin. */
#include "cases.h"
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <stdio.h>

enum { LIMIT = 200, LEVELS = 50 };

static double f(double x, void *unused) { return (void)unused, integrand(x); }

int main(void) {
    gsl_function F = {f, NULL};
    gsl_integration_workspace *w = gsl_integration_workspace_alloc(LIMIT);
    gsl_integration_workspace *cycles = gsl_integration_workspace_alloc(LIMIT);
    gsl_integration_cquad_workspace *doubly = gsl_integration_cquad_workspace_alloc(LIMIT);
    gsl_integration_qaws_table *ends = gsl_integration_qaws_table_alloc(0, 0, 0, 0);
    gsl_integration_qawo_table *wave =
        gsl_integration_qawo_table_alloc(1, 1, GSL_INTEG_SINE, LEVELS);
    gsl_set_error_handler_off();

    for (int number; scanf("%d", &number) == 1;) {
        struct call c = draw(number);
        double a = c.a, b = c.b, abs = c.epsabs, rel = c.epsrel, points[] = {a, c.point, b};
        double value = 0, error = 0;
        size_t count = 0;
        int status = -1;
        w->size = 0;
        if (c.routine == QAWS)
            gsl_integration_qaws_table_set(ends, c.alpha, c.beta, c.option == 2, c.option == 3);
        if (c.routine >= QAWO)
            gsl_integration_qawo_table_set(wave, c.omega, b - a,
                                           c.option == 1 ? GSL_INTEG_COSINE : GSL_INTEG_SINE);
#define CALL(routine, ...) status = gsl_integration_##routine(&F, __VA_ARGS__); break
        switch (c.routine) {
        case QNG: CALL(qng, a, b, abs, rel, &value, &error, &count);
        case QAG: CALL(qag, a, b, abs, rel, LIMIT, c.option, w, &value, &error);
        case QAGS: CALL(qags, a, b, abs, rel, LIMIT, w, &value, &error);
        case QAGP: CALL(qagp, points, 3, abs, rel, LIMIT, w, &value, &error);
        case CQUAD: CALL(cquad, a, b, abs, rel, doubly, &value, &error, &count);
        case QAGIU: CALL(qagiu, a, abs, rel, LIMIT, w, &value, &error);
        case QAGIL: CALL(qagil, b, abs, rel, LIMIT, w, &value, &error);
        case QAGI: CALL(qagi, abs, rel, LIMIT, w, &value, &error);
        case QAWC: CALL(qawc, a, b, c.point, abs, rel, LIMIT, w, &value, &error);
        case QAWS: CALL(qaws, a, b, ends, abs, rel, LIMIT, w, &value, &error);
        case QAWO: CALL(qawo, a, abs, rel, LIMIT, w, wave, &value, &error);
        case QAWF: CALL(qawf, a, abs, LIMIT, w, cycles, wave, &value, &error);
        }
        judge(status, value, error, (int)count, (int)w->size);
    }
    return 0;
}
