/* A multiple integral as users of GSL write it: one call of qags or qagi inside another, with the
 * same tolerance at each level, and the inner statuses dropped. */
#include "families.h"
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>

enum { SUBINTERVALS = 1000 };
/* Beyond this many evaluations the run counts as failed, and is wound up with zeros. */
#define MOST_EVALS 200000000

typedef struct {
    member *it;
    double epsrel, x[MOST_DIMENSIONS];
    size_t axis;
    gsl_integration_workspace *spaces[MOST_DIMENSIONS];
} nest;

static double slice(double x, void *data);

static int integrate_axis(nest *n, double *value) {
    gsl_function f = {slice, n};
    gsl_integration_workspace *space = n->spaces[n->axis];
    double a, b, error;
    limits(n->axis, n->x, &a, &b, n->it);
    if (isinf(a) && isinf(b)) return gsl_integration_qagi(&f, 0, n->epsrel, SUBINTERVALS, space, value, &error);
    if (isinf(b)) return gsl_integration_qagiu(&f, a, 0, n->epsrel, SUBINTERVALS, space, value, &error);
    if (isinf(a)) return gsl_integration_qagil(&f, b, 0, n->epsrel, SUBINTERVALS, space, value, &error);
    return gsl_integration_qags(&f, a, b, 0, n->epsrel, SUBINTERVALS, space, value, &error);
}

static double slice(double x, void *data) {
    nest *n = data;
    if (n->it->calls >= MOST_EVALS) return 0;
    n->x[n->axis] = x;
    if (n->axis + 1 == n->it->family->dimensions) return integrand(n->x, n->it);
    double value;
    n->axis++;
    integrate_axis(n, &value);
    n->axis--;
    return value;
}

/* Returns the status of the outermost call. */
static int integrate_by_hand(member *it, double epsrel, double *value) {
    nest n = {it, epsrel, {0}, 0, {NULL}};
    gsl_set_error_handler_off();
    for (int axis = 0; axis < MOST_DIMENSIONS; axis++)
        if (!(n.spaces[axis] = gsl_integration_workspace_alloc(SUBINTERVALS))) abort();
    int status = integrate_axis(&n, value);
    for (int axis = 0; axis < MOST_DIMENSIONS; axis++) gsl_integration_workspace_free(n.spaces[axis]);
    return it->calls >= MOST_EVALS ? GSL_EMAXITER : status;
}
