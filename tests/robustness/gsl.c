/* libquadrel_gsl. Whatever an allocator returns, NULL too, goes on to the routines. */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <stdlib.h>
#include <string.h>

#include "harness.h"

#define RANGE lower_limit(), upper_limit()
#define TOLERANCES tolerance(), tolerance()
#define OUT(type) OR_NULL(LEND(type, 1))
#define OUTPUTS OUT(double), OUT(double)

extern gsl_error_handler_t *gsl_error_handler;
static int complaints;

static void handler(const char *reason, const char *file, int line, int code) {
    (void)line, (void)code;
    REQUIRE(strlen(reason) && strlen(file));
    complaints++;
}

static gsl_function *any_function(void) {
    gsl_function f = {OR_NULL(integrand), NULL};
    gsl_set_error_handler(handler);
    return OR_NULL(lend_constant(&f, 1, sizeof f));
}

/* Every size from 2^23 up is beyond the memory cap. */
static size_t any_size(int most) {
    gsl_set_error_handler(handler);
    complaints = 0;
    return one_in(15) ? ((size_t)1 << between(23, 63)) + length(1) : any_length(most);
}

/* An allocator that fails says why. */
static void *made(void *object) {
    REQUIRE(object || complaints);
    return object;
}

static int ran(int status) {
    REQUIRE(strcmp(gsl_strerror(status), gsl_strerror(1000)));
    return calls > 0;
}

static gsl_integration_workspace *any_workspace(void) {
    return made(gsl_integration_workspace_alloc(any_size(100)));
}

static size_t any_limit(const gsl_integration_workspace *w) {
    return w && !one_in(4) ? w->limit : any_length(100);
}

static int ran_in(gsl_integration_workspace *w, int status) {
    REQUIRE(!w || w->size <= w->limit);
    gsl_integration_workspace_free(w);
    return ran(status);
}

#define ADAPTIVE(name, ...)                                                               \
    static int gsl_##name(void) {                                                         \
        gsl_integration_workspace *w = any_workspace();                                   \
        return ran_in(w, gsl_integration_##name(any_function(), __VA_ARGS__, w, OUTPUTS)); \
    }

ADAPTIVE(qag, RANGE, TOLERANCES, any_limit(w), integer(1, 6))
ADAPTIVE(qags, RANGE, TOLERANCES, any_limit(w))
ADAPTIVE(qagi, TOLERANCES, any_limit(w))
ADAPTIVE(qagiu, lower_limit(), TOLERANCES, any_limit(w))
ADAPTIVE(qagil, upper_limit(), TOLERANCES, any_limit(w))
ADAPTIVE(qawc, RANGE, real(-1, 2), TOLERANCES, any_limit(w))

static int gsl_qagp(void) {
    gsl_integration_workspace *w = any_workspace();
    size_t n = any_length(20);
    double *points = OR_NULL((double *)reals(n, RANGE));
    return ran_in(w, gsl_integration_qagp(any_function(), points, n, TOLERANCES, any_limit(w), w, OUTPUTS));
}

static int gsl_qaws(void) {
    gsl_integration_workspace *w = any_workspace();
    gsl_integration_qaws_table *t =
        made(gsl_integration_qaws_table_alloc(exponent(), exponent(), integer(0, 1), integer(0, 1)));
    if (one_in(2)) gsl_integration_qaws_table_set(t, exponent(), exponent(), integer(0, 1), integer(0, 1));
    int status = gsl_integration_qaws(any_function(), RANGE, t, TOLERANCES, any_limit(w), w, OUTPUTS);
    gsl_integration_qaws_table_free(t);
    return ran_in(w, status);
}

static gsl_integration_qawo_table *any_table(void) {
    gsl_integration_qawo_table *t =
        made(gsl_integration_qawo_table_alloc(frequency(), real(0, 2), integer(0, 1), any_size(20)));
    if (one_in(3)) gsl_integration_qawo_table_set(t, frequency(), real(0, 2), integer(0, 1));
    if (one_in(3)) gsl_integration_qawo_table_set_length(t, real(-2, 2));
    return t;
}

static int gsl_qawo(void) {
    gsl_integration_workspace *w = any_workspace();
    gsl_integration_qawo_table *t = any_table();
    int status = gsl_integration_qawo(any_function(), lower_limit(), TOLERANCES, any_limit(w), w, t, OUTPUTS);
    gsl_integration_qawo_table_free(t);
    return ran_in(w, status);
}

static int gsl_qawf(void) {
    gsl_integration_workspace *w = any_workspace(), *cycle = any_workspace();
    gsl_integration_qawo_table *t = any_table();
    int status =
        gsl_integration_qawf(any_function(), lower_limit(), tolerance(), any_limit(w), w, cycle, t, OUTPUTS);
    gsl_integration_qawo_table_free(t);
    gsl_integration_workspace_free(cycle);
    return ran_in(w, status);
}

static int gsl_qng(void) {
    return ran(gsl_integration_qng(any_function(), RANGE, TOLERANCES, OUTPUTS, OUT(size_t)));
}

static int gsl_rules(void) {
    gsl_integration_rule *rules[] = {gsl_integration_qk15, gsl_integration_qk21, gsl_integration_qk31,
                                     gsl_integration_qk41, gsl_integration_qk51, gsl_integration_qk61};
    rules[between(0, COUNT(rules) - 1)](any_function(), RANGE, OUTPUTS, OUTPUTS);
    gsl_integration_qcheb(any_function(), RANGE, OR_NULL(LEND(double, 13)), OR_NULL(LEND(double, 25)));
    size_t n = length(40);
    gsl_integration_qk(one_in(20) ? -(int)n : (int)n, OR_NULL(reals(n, 1, 0)), OR_NULL(reals(n / 2, 0, 1)),
                       OR_NULL(reals(n, 0, 1)), OR_NULL(LEND(double, n)), OR_NULL(LEND(double, n)),
                       any_function(), RANGE, OUTPUTS, OUTPUTS);
    return calls > 0;
}

static int gsl_cquad(void) {
    gsl_integration_cquad_workspace *w = made(gsl_integration_cquad_workspace_alloc(any_size(50)));
    int status = gsl_integration_cquad(any_function(), RANGE, TOLERANCES, w, OUTPUTS, OUT(size_t));
    gsl_integration_cquad_workspace_free(w);
    return ran(status);
}

static int gsl_romberg(void) {
    gsl_integration_romberg_workspace *w = made(gsl_integration_romberg_alloc(any_size(13)));
    /* As in GSL, a huge size means 30 levels, and so half a billion calls that were asked for. */
    REQUIRE(!w || w->n <= 30);
    int status = w && w->n == 30 ? GSL_SUCCESS
                                 : gsl_integration_romberg(any_function(), RANGE, TOLERANCES, OUT(double),
                                                           OUT(size_t), w);
    gsl_integration_romberg_free(w);
    return ran(status);
}

static int gsl_glfixed(void) {
    gsl_integration_glfixed_table *t = made(gsl_integration_glfixed_table_alloc(any_size(130)));
    gsl_integration_glfixed(any_function(), RANGE, t);
    int status = gsl_integration_glfixed_point(RANGE, any_length(130), OUTPUTS, t);
    gsl_integration_glfixed_table_free(t);
    return ran(status);
}

static int gsl_fixed(void) {
    const gsl_integration_fixed_type *types[] = {
        gsl_integration_fixed_legendre,   gsl_integration_fixed_chebyshev, gsl_integration_fixed_chebyshev2,
        gsl_integration_fixed_gegenbauer, gsl_integration_fixed_jacobi,    gsl_integration_fixed_exponential,
        gsl_integration_fixed_laguerre,   gsl_integration_fixed_rational,  gsl_integration_fixed_hermite};
    gsl_integration_fixed_workspace *w =
        made(gsl_integration_fixed_alloc(OR_NULL(types[between(0, COUNT(types) - 1)]), any_size(60), RANGE,
                                         exponent(), one_in(4) ? -200 : exponent()));
    int status = gsl_integration_fixed(any_function(), OUT(double), w);
    REQUIRE(gsl_integration_fixed_n(w) == (w ? w->n : 0));
    REQUIRE(gsl_integration_fixed_nodes(w) == (w ? w->x : NULL));
    REQUIRE(gsl_integration_fixed_weights(w) == (w ? w->weights : NULL));
    gsl_integration_fixed_free(w);
    return ran(status);
}

static int gsl_errors(void) {
    gsl_set_error_handler(handler);
    /* In the modes the variable holds a proxy for the handler. */
    REQUIRE(gsl_error_handler == handler || getenv("QUADREL_MODE"));
    REQUIRE(gsl_set_error_handler_off() == handler);
    gsl_error(OR_NULL("reason"), OR_NULL("file"), integer(0, 9), integer(-2, 32));
    return strlen(gsl_strerror(integer(-2, 32))) > 0;
}

const trial gsl_trials[] = {
    TRIAL(gsl_qng),   TRIAL(gsl_qag),     TRIAL(gsl_qags),    TRIAL(gsl_qagp),  TRIAL(gsl_qagi),
    TRIAL(gsl_qagiu), TRIAL(gsl_qagil),   TRIAL(gsl_qawc),    TRIAL(gsl_qaws),  TRIAL(gsl_qawo),
    TRIAL(gsl_qawf),  TRIAL(gsl_rules),   TRIAL(gsl_cquad),   TRIAL(gsl_romberg),
    TRIAL(gsl_fixed), TRIAL(gsl_glfixed), TRIAL(gsl_errors),  {0},
};
