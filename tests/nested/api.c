/* What quadrel_integrate_nested and quadrel_integrate_log do with their arguments and options. */
#include "check.h"
#include <quadrel.h>
#include <string.h>

#define TOLERANCE 1e-8

typedef struct {
    double (*f)(const double *x);
    /* The limits of each axis, which `bend` may then change. */
    double a[4], b[4];
    void (*bend)(size_t axis, const double *x, double *b);
    size_t calls;
} problem;

static quadrel_report r = QUADREL_REPORT_INIT;

static double integrand(const double *x, void *data) {
    problem *p = data;
    return p->calls++, p->f(x);
}

static void limits(size_t axis, const double *x, double *a, double *b, void *data) {
    const problem *p = data;
    *a = p->a[axis], *b = p->b[axis];
    if (p->bend) p->bend(axis, x, b);
}

static problem cube(double (*f)(const double *)) { return (problem){.f = f, .b = {1, 1, 1, 1}}; }

static int run(problem p, size_t dimensions, const quadrel_options *options) {
    int status = quadrel_integrate_nested(integrand, limits, &p, dimensions, 0, TOLERANCE, options, &r);
    CHECK(r.status == status && r.evals == p.calls);
    return status;
}

static int is_right(double exact) {
    return r.status == QUADREL_SUCCESS && fabs(r.value - exact) <= TOLERANCE * fabs(exact);
}

static int is_refused(int status) { return r.status == status && r.value == 0 && r.error == INFINITY && !r.evals; }
static int is_within(double x, double lower, double upper) { return lower <= x && x <= upper; }

static double first(const double *x) { return x[0]; }
static double product(const double *x) { return x[0] * x[1]; }
static double crease(const double *x) { return fabs(x[0] - x[1]); }
static double outer_kink(const double *x) { return fabs(x[0] - 0.3) * x[1]; }

static void simplex(size_t axis, const double *x, double *b) {
    if (axis) *b = x[axis - 1];
}

static void no_limits(size_t axis, const double *x, double *a, double *b, void *data) {
    (void)axis, (void)x, (void)a, (void)b, (void)data;
}

static void refusals(void) {
    const size_t dimensions[] = {0, 5, SIZE_MAX};
    for (int i = 0; i < 3; i++) {
        CHECK(strstr(quadrel_status_message(run(cube(first), dimensions[i], NULL)), "Monte Carlo"));
        CHECK(is_refused(QUADREL_INVALID_DIMENSIONS));
    }

    problem p = cube(product);
    quadrel_integrate_nested(NULL, limits, &p, 2, 0, TOLERANCE, NULL, &r);
    CHECK(is_refused(QUADREL_NULL_INTEGRAND));
    quadrel_integrate_nested(integrand, NULL, &p, 2, 0, TOLERANCE, NULL, &r);
    CHECK(is_refused(QUADREL_INVALID_LIMITS));
    quadrel_integrate_nested(integrand, no_limits, &p, 2, 0, TOLERANCE, NULL, &r);
    CHECK(is_refused(QUADREL_INVALID_LIMITS));
    quadrel_integrate_nested(integrand, limits, &p, 2, 0, -1, NULL, &r);
    CHECK(is_refused(QUADREL_INVALID_TOLERANCE));
    CHECK(quadrel_integrate_nested(integrand, limits, &p, 2, 0, TOLERANCE, NULL, NULL) == QUADREL_NULL_OUTPUT);
    p.a[0] = NAN;
    run(p, 2, NULL);
    CHECK(is_refused(QUADREL_INVALID_LIMITS) && isnan(r.trouble_at[0]));
}

static double plain_first(double x, void *data) { return (void)data, x; }

static void ranges(void) {
    problem p = cube(first);
    p.bend = simplex;
    const double moments[] = {1.0 / 2, 1.0 / 3, 1.0 / 8, 1.0 / 30};
    for (size_t dimensions = 1; dimensions <= 4; dimensions++) {
        run(p, dimensions, NULL);
        CHECK(is_right(moments[dimensions - 1]));
    }

    /* One dimension is the plain call. */
    quadrel_report plain = QUADREL_REPORT_INIT;
    quadrel_integrate_with(plain_first, NULL, 0, 1, 0, TOLERANCE, NULL, &plain);
    run(p, 1, NULL);
    CHECK(r.value == plain.value && r.error == plain.error && r.evals == plain.evals);

    for (int reversed = 0; reversed < 8; reversed++) {
        double sign = 1;
        p = cube(product);
        for (int axis = 0; axis < 3; axis++)
            if (reversed >> axis & 1) p.a[axis] = 1, p.b[axis] = 0, sign = -sign;
        run(p, 3, NULL);
        CHECK(is_right(sign / 4));
    }

    /* The inner limits cross at x = 0.25. */
    p = cube(first), p.a[1] = 0.25, p.bend = simplex;
    run(p, 2, NULL);
    CHECK(is_right(1.0 / 3 - 1.0 / 8));

    for (int axis = 0; axis < 2; axis++) {
        p = cube(product), p.b[axis] = 0;
        CHECK(run(p, 2, NULL) == QUADREL_SUCCESS && r.value == 0 && r.error == 0 && r.evals == 0);
    }
}

static void budget(void) {
    quadrel_options options = QUADREL_OPTIONS_INIT;
    for (size_t dimensions = 2; dimensions <= 4; dimensions++)
        for (options.max_evals = 1; options.max_evals < 1000; options.max_evals = 3 * options.max_evals + 1) {
            CHECK(run(cube(crease), dimensions, &options) == QUADREL_EVALUATION_LIMIT);
            CHECK(r.evals <= options.max_evals && fabs(r.value - 1.0 / 3) <= r.error);
        }

    run(cube(crease), 2, NULL);
    options.max_evals = 2 * r.evals;
    run(cube(crease), 2, &options);
    CHECK(is_right(1.0 / 3));
}

typedef struct {
    size_t patience, looks, evals;
    int has_shrunk;
} watch;

static int monitor(const quadrel_report *progress, void *data) {
    watch *w = data;
    w->has_shrunk |= progress->evals < w->evals;
    w->looks++, w->evals = progress->evals;
    return w->evals >= w->patience;
}

static void monitoring(void) {
    quadrel_options options = QUADREL_OPTIONS_INIT;
    watch w = {.patience = SIZE_MAX};
    options.monitor = monitor, options.monitor_data = &w;
    run(cube(crease), 2, &options);
    CHECK(is_right(1.0 / 3) && w.looks > 10 && !w.has_shrunk && is_within(w.evals, r.evals / 2, r.evals));

    for (size_t dimensions = 2; dimensions <= 3; dimensions++) {
        w = (watch){.patience = 500};
        CHECK(run(cube(crease), dimensions, &options) == QUADREL_CANCELLED && r.evals == w.evals);
        CHECK(fabs(r.value - 1.0 / 3) <= r.error);
    }
}

static double ridge(const double *x) { return 1 + fmax(0, 1 - 1e6 * fabs(x[0] - 0.3)) * 1e6; }

static void outermost_options(void) {
    quadrel_options options = QUADREL_OPTIONS_INIT;
    options.points = (const double[]){0.3}, options.npoints = 1;
    /* The point is outside the inner range, which is no fault. */
    problem p = cube(ridge);
    p.a[1] = 2, p.b[1] = 3;
    run(p, 2, &options);
    CHECK(is_right(2));
    p.a[0] = 0.5;
    run(p, 2, &options);
    CHECK(is_refused(QUADREL_INVALID_POINTS));

    options.npoints = 0, options.partition = quadrel_partition_new(), options.warm_start = 1;
    run(cube(outer_kink), 2, &options);
    CHECK(is_right(0.145) && r.intervals > 1 && quadrel_partition_count(options.partition) == r.intervals);
    double reached = 0, sum = 0, lower, upper, share;
    for (size_t i = 0; !quadrel_partition_get(options.partition, i, &lower, &upper, &share, NULL); i++) {
        CHECK(lower == reached);
        reached = upper, sum += share;
    }
    CHECK(reached == 1 && fabs(sum - r.value) < 1e-14);
    size_t cold = r.evals;
    run(cube(outer_kink), 2, &options);
    CHECK(is_right(0.145) && r.evals < cold);
    quadrel_partition_free(options.partition);

    options = (quadrel_options)QUADREL_OPTIONS_INIT, options.resolution = 0.01;
    run(cube(product), 2, &options);
    CHECK(is_right(0.25) && r.widest_gap <= 0.01);
}

static double patch(const double *x) { return x[0] > 0.6 && x[1] < 0.3 ? NAN : 1; }
static double block(const double *x) { return x[2] > 0.8 ? patch(x) : 1; }
static double outer_pole(const double *x) { return 1 / fabs(x[0] - 0.3); }
static double inner_pole(const double *x) { return 1 / fabs(x[1] - 0.7); }

static void lost_limit(size_t axis, const double *x, double *b) {
    if (axis && x[0] > 0.6) *b = NAN;
}

static void coordinates(void) {
    const double *at = r.trouble_at;
    CHECK(run(cube(patch), 2, NULL) == QUADREL_NOT_FINITE && r.error == INFINITY && r.skipped > 0);
    CHECK(at[0] == r.trouble && is_within(at[0], 0.6, 1) && is_within(at[1], 0, 0.3));
    CHECK(isnan(at[2]) && isnan(at[3]));
    CHECK(run(cube(block), 3, NULL) == QUADREL_NOT_FINITE);
    CHECK(is_within(at[0], 0.6, 1) && is_within(at[1], 0, 0.3) && is_within(at[2], 0.8, 1));

    CHECK(run(cube(outer_pole), 2, NULL) == QUADREL_DIVERGENT && fabs(at[0] - 0.3) < 1e-6);
    CHECK(run(cube(inner_pole), 2, NULL) == QUADREL_DIVERGENT);
    CHECK(is_within(at[0], 0, 1) && fabs(at[1] - 0.7) < 1e-6);

    problem p = cube(product);
    p.bend = lost_limit;
    CHECK(run(p, 2, NULL) != QUADREL_SUCCESS && r.error == INFINITY);
    CHECK(is_within(at[0], 0.6, 1) && isnan(at[1]));
}

static double inner_integral(const double *x) {
    quadrel_report inner = QUADREL_REPORT_INIT;
    problem p = cube(product);
    p.b[0] = x[0], p.b[1] = x[1];
    return quadrel_integrate_nested(integrand, limits, &p, 2, 0, 1e-12, NULL, &inner) ? NAN : inner.value;
}

static void reentry(void) {
    run(cube(inner_integral), 2, NULL);
    CHECK(is_right(1.0 / 36));
}

static double log_tent(double x, void *calls) { return ++*(size_t *)calls, -5000 - 2 * fabs(x - 0.3); }
static double log_constant(double x, void *value) { return (void)x, *(double *)value; }
static double log_holed(double x, void *data) { return (void)data, x > 0.6 ? NAN : -x; }

static int run_log(double a, double b, double epsrel, const quadrel_options *options) {
    size_t calls = 0;
    int status = quadrel_integrate_log(log_tent, &calls, a, b, epsrel, options, &r);
    CHECK(r.status == status && r.evals == calls);
    return status;
}

static void log_space(void) {
    CHECK(!run_log(-INFINITY, INFINITY, TOLERANCE, NULL) && fabs(r.value + 5000) <= r.error && r.error <= TOLERANCE);
    CHECK(!run_log(1, 1, TOLERANCE, NULL) && r.value == -INFINITY && r.evals == 0);
    CHECK(run_log(0, 1, 1e-15, NULL) == QUADREL_ROUNDOFF);
    run_log(1, 0, TOLERANCE, NULL);
    CHECK(is_refused(QUADREL_INVALID_LIMITS));
    run_log(0, NAN, TOLERANCE, NULL);
    CHECK(is_refused(QUADREL_INVALID_LIMITS));
    run_log(0, 1, 0, NULL);
    CHECK(is_refused(QUADREL_INVALID_TOLERANCE));
    quadrel_integrate_log(NULL, NULL, 0, 1, TOLERANCE, NULL, &r);
    CHECK(is_refused(QUADREL_NULL_INTEGRAND));
    CHECK(quadrel_integrate_log(log_holed, NULL, 0, 1, TOLERANCE, NULL, NULL) == QUADREL_NULL_OUTPUT);

    CHECK(!quadrel_integrate_log(log_constant, &(double){-INFINITY}, 0, 1, TOLERANCE, NULL, &r) && r.value == -INFINITY);
    CHECK(quadrel_integrate_log(log_constant, &(double){INFINITY}, 0, 1, TOLERANCE, NULL, &r) == QUADREL_NOT_FINITE);
    CHECK(quadrel_integrate_log(log_holed, NULL, 0, 1, TOLERANCE, NULL, &r) == QUADREL_NOT_FINITE);
    CHECK(is_within(r.trouble, 0.6, 1) && r.trouble_at[0] == r.trouble);

    quadrel_options options = QUADREL_OPTIONS_INIT;
    for (options.max_evals = 1; options.max_evals < 100; options.max_evals *= 3)
        CHECK(run_log(-INFINITY, INFINITY, TOLERANCE, &options) == QUADREL_EVALUATION_LIMIT &&
              r.evals <= options.max_evals);

    watch w = {.patience = 1};
    options.max_evals = 0, options.monitor = monitor, options.monitor_data = &w;
    CHECK(run_log(-INFINITY, INFINITY, TOLERANCE, &options) == QUADREL_CANCELLED && r.evals == w.evals);

    options.monitor = NULL, options.points = (const double[]){0.3}, options.npoints = 1;
    options.partition = quadrel_partition_new();
    CHECK(!run_log(-INFINITY, INFINITY, TOLERANCE, &options) && fabs(r.value + 5000) <= TOLERANCE);
    CHECK(r.intervals > 1 && quadrel_partition_count(options.partition) == r.intervals);
    quadrel_partition_free(options.partition);
}

/* A report from a header that had no coordinates is not written past its end. */
static void shorter_report(void) {
    r.size = offsetof(quadrel_report, trouble_at), r.trouble_at[0] = 7;
    CHECK(run(cube(patch), 2, NULL) == QUADREL_NOT_FINITE && r.trouble_at[0] == 7);
    r.size = sizeof r;
}

int main(void) {
    refusals();
    ranges();
    budget();
    monitoring();
    outermost_options();
    coordinates();
    reentry();
    log_space();
    shorter_report();
    return check_summary("nested_api");
}
