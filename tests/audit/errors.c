/* GSL programs whose integrands raise errors through libgsl. usage: errors SCENARIO, in any mode. */
#include "../c/check.h"
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_log.h>
#include <pthread.h>
#include <quadrel_quadpack.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

enum { LIMIT = 100 };
typedef double plain(double x);

static int handled, raised, last_code;
static const char *last_reason;

static void handler(const char *reason, const char *file, int line, int code) {
    (void)file, (void)line;
    handled++, last_code = code, last_reason = reason;
}

static double call(double x, void *f) { return (*(plain **)f)(x); }

static int status;
static double qags(plain *f, double a, double b, double epsrel) {
    double value, error;
    gsl_integration_workspace *w = gsl_integration_workspace_alloc(LIMIT);
    status = gsl_integration_qags(&(gsl_function){call, &f}, a, b, 0, epsrel, LIMIT, w, &value, &error);
    gsl_integration_workspace_free(w);
    return value;
}

/* A domain error, of which the integrand takes no notice. */
static void raise_error(void) { raised++, gsl_sf_log_e(-1, &(gsl_sf_result){0, 0}); }

/* The classic routine never samples this near the limit. The default integrator must, to rule out
   a jump that matters at this tolerance, and it can do without the samples there. */
static const double sliver = 1e-11, tolerance = 1e-10;
static double sliver_fails(double x) { return x < sliver ? raise_error(), 1e30 : 1 / (1 + x); }

/* The first sample that the classic routine did not take fails, wherever that is. */
static double nodes[21];
static int node_count;
static double one_fails(double x) {
    for (int k = 0; k < node_count; k++)
        if (fabs(x - nodes[k]) < 1e-15) return exp(x);
    return raised ? exp(x) : (raise_error(), 1e30);
}

static double note_node(double x, void *unused) { return (void)unused, nodes[node_count++] = x; }

static void at_extra_point(void) {
    double unused[4];
    node_count = raised = 0;
    gsl_integration_qk21(&(gsl_function){note_node, NULL}, 0, 1, unused, unused + 1, unused + 2, unused + 3);
    CHECK_CLOSE(qags(one_fails, 0, 1, tolerance), exp(1) - 1, tolerance);
    CHECK(status == 0 && raised == 1);
}

/* Under the default handler, which would abort. */
static void missing(void) {
    at_extra_point();
    CHECK_CLOSE(qags(sliver_fails, 0, 1, tolerance), log(2), tolerance);
}

static double by_reference(double *x) { return one_fails(*x); }
static double note_by_reference(double *x) { return note_node(*x, NULL); }

/* No integral goes through the GSL drop-in. */
static void from_quadpack(void) {
    const double a = 0, b = 1;
    double value, unused[3];
    int neval, ier;
    dqk21_(note_by_reference, &a, &b, &value, unused, unused + 1, unused + 2);
    dqng_(by_reference, &a, &b, &a, &tolerance, &value, unused, &neval, &ier);
    CHECK_CLOSE(value, exp(1) - 1, tolerance);
    CHECK(ier == 0 && raised == 1);
}

/* The program sees its own handlers, and its own errors reach them. */
static void handlers(void) {
    at_extra_point();
    CHECK(gsl_set_error_handler(handler) == NULL);
    at_extra_point();
    CHECK(handled == 0);
    raise_error();
    CHECK(handled == 1 && last_code == GSL_EDOM);
    CHECK(gsl_set_error_handler_off() == handler);
    raise_error();
    CHECK(handled == 1);
}

static double switching(double x) {
    gsl_error_handler_t *before = gsl_set_error_handler(handler);
    double value = one_fails(x);
    return gsl_set_error_handler(before), value;
}

/* The integrand sets a handler of its own. */
static void switched(void) {
    at_extra_point(), raised = 0;
    CHECK_CLOSE(qags(switching, 0, 1, tolerance), exp(1) - 1, tolerance);
    CHECK(raised == 1 && handled == 0);
}

/* Half of the range raises an error and has a good value, as after an underflow. */
static double half_fails(double x) { return x < 0.5 ? raise_error(), x : x; }

static void matters(void) {
    gsl_set_error_handler(handler);
    CHECK_CLOSE(qags(half_fails, 0, 1, tolerance), 0.5, tolerance);
    CHECK(status == 0 && handled > 0 && last_code == GSL_EDOM);
}

static void aborts(void) { qags(half_fails, 0, 1, tolerance); }

static void aborts_afterwards(void) { at_extra_point(), raise_error(); }

/* An inner integral that matters raises errors, but only at an outer point that does not. */
static double outer(double x) { return exp(x) * (one_fails(x) < 1e30 ? 1 : qags(half_fails, 0, 1, 1e-6)); }

static void nested(void) {
    at_extra_point(), raised = 0;
    CHECK_CLOSE(qags(outer, 0, 1, tolerance), exp(1) - 1, tolerance);
    CHECK(raised > 1);
}

static void *raising(void *unused) { return gsl_sf_log_e(-1, &(gsl_sf_result){0, 0}), unused; }

static double threaded(double x) {
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, raising, NULL) == 0 && pthread_join(thread, NULL) == 0);
    return raised++, x;
}

/* Another thread's errors are the program's own. */
static void other_thread(void) {
    gsl_set_error_handler(handler);
    qags(threaded, 0, 1, tolerance);
    CHECK(handled == raised);
}

static jmp_buf refuge;
static double jumping(double x) { return raised ? longjmp(refuge, 1), x : one_fails(x); }

static void after_longjmp(void) {
    at_extra_point(), raised = 0;
    gsl_set_error_handler(handler);
    if (!setjmp(refuge)) qags(jumping, 0, 1, tolerance);
    raise_error();
    CHECK(handled == 1);
}

static double pole(double x) { return 1 / ((x - 0.3) * (x - 0.3)); }

static void reason(void) {
    gsl_set_error_handler(handler);
    qags(pole, 0, 1, 1e-6);
    CHECK(status == GSL_EDIVERGE && handled == 1);
    puts(last_reason);
}

/* Limits with no double between them, or only a few. */
static void no_inside(void) {
    const double starts[] = {1, -1, 0, -0x1p-1074, 0x1p-1022, 1e300};
    for (size_t k = 0; k < sizeof starts / sizeof *starts; k++) {
        double a = starts[k], b = a;
        for (int gaps = 1; gaps <= 16; gaps++) {
            b = nextafter(b, INFINITY);
            printf("%a %a\n", qags(atan, a, b, tolerance), qags(atan, b, a, tolerance));
            CHECK(status == 0);
        }
    }
}

int main(int count, char **arguments) {
#define SCENARIO(name) \
    if (count == 2 && !strcmp(arguments[1], #name)) return name(), checks_failed > 0
    SCENARIO(missing); SCENARIO(handlers); SCENARIO(switched); SCENARIO(matters); SCENARIO(aborts);
    SCENARIO(aborts_afterwards); SCENARIO(nested); SCENARIO(other_thread); SCENARIO(after_longjmp);
    SCENARIO(reason); SCENARIO(no_inside); SCENARIO(from_quadpack);
    return 2;
}
