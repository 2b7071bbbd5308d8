/* Whatever the limits, scale and rounding mode, multiple integrals and integrals in log space raise
 * no invalid, divide-by-zero or overflow flag of their own, keep off the limits, and keep their
 * budget. usage: traps [END [FIRST]], which number the cases */
#include "check.h"
#include <fenv.h>
#include <float.h>
#include <quadrel.h>
#include <stdlib.h>

#define TRAPS (FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW)
#define COUNT(array) (int)(sizeof(array) / sizeof *(array))
#define PICK(state, array) (array)[(int)uniform(state, 0, COUNT(array))]

static const int roundings[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};

typedef struct {
    int shape, rounding, is_simplex, raised, strayed;
    /* 0 for an integral in log space. */
    size_t dimensions, calls;
    double a[3], b[3], centre, width, height;
    uint64_t noise;
} problem;

static double shape(double t, problem *p) {
    switch (p->shape) {
    case 0: return 1;
    case 1: return 0;
    case 2: return exp(-t * t);
    case 3: return 1 / (1 + t * t);
    case 4: return 1 / t;
    case 5: return 1 / sqrt(fabs(t));
    case 6: return sqrt(t);
    case 7: return t > 0;
    case 8: return -t * t;
    case 9: return -fabs(t);
    case 10: return log(fabs(t));
    case 11: return t > 0 ? -t : -INFINITY;
    case 12: return sin(t);
    case 13: return uniform(&p->noise, -1, 1);
    case 14: return pow(10, uniform(&p->noise, -330, 330));
    default: return uniform(&p->noise, 0, 1) < 0.02 ? NAN : 1;
    }
}
enum { SHAPES = 16 };

static void limits(size_t axis, const double *x, double *a, double *b, void *data) {
    const problem *p = data;
    *a = p->a[axis], *b = axis && p->is_simplex ? x[axis - 1] : p->b[axis];
}

/* The integrand's own flags are cleared, and those it finds on entry are the library's. */
static double integrand(const double *x, void *data) {
    problem *p = data;
    p->raised |= fetestexcept(TRAPS);
    p->strayed |= fegetround() != p->rounding;
    p->calls++;
    double sum = 0, a, b;
    for (size_t axis = 0; axis < (p->dimensions ? p->dimensions : 1); axis++) {
        limits(axis, x, &a, &b, p);
        p->strayed |= !(fmin(a, b) < x[axis] && x[axis] < fmax(a, b));
        sum += x[axis];
    }
    volatile double f = p->height * shape((sum - p->centre) / p->width, p);
    if (fetestexcept(TRAPS)) feclearexcept(TRAPS);
    return f;
}

static double log_integrand(double x, void *data) { return integrand(&x, data); }

/* Gives the status. */
static int run(problem *p, double epsabs, double epsrel, const quadrel_options *options, quadrel_report *r) {
    fesetround(p->rounding);
    feclearexcept(TRAPS);
    if (p->dimensions) quadrel_integrate_nested(integrand, limits, p, p->dimensions, epsabs, epsrel, options, r);
    else quadrel_integrate_log(log_integrand, p, p->a[0], p->b[0], epsrel, options, r);
    p->raised |= fetestexcept(TRAPS);
    p->strayed |= fegetround() != p->rounding;
    fesetround(FE_TONEAREST);
    return r->status;
}

static double any_number(uint64_t *state) {
    const double sizes[] = {0, 1, 1, DBL_MAX, DBL_MIN, 5e-324, pow(10, uniform(state, -308, 308)),
                            pow(10, uniform(state, -20, 20)), uniform(state, 0, 3), uniform(state, 0, 100)};
    double size = PICK(state, sizes);
    return uniform(state, 0, 1) < 0.3 ? -size : size;
}

/* Rounded outward, any step beyond the largest double overflows. */
static double with_room(double x, int rounding) { return rounding != FE_TONEAREST && fabs(x) == DBL_MAX ? x / 4 : x; }

static problem any_problem(uint64_t *state) {
    static const size_t dimensions[] = {0, 0, 2, 2, 3};
    problem p = {.noise = *state, .width = 1, .height = 1};
    p.shape = (int)uniform(state, 0, SHAPES), p.dimensions = PICK(state, dimensions);
    p.rounding = PICK(state, roundings), p.is_simplex = uniform(state, 0, 1) < 0.3;
    for (int axis = 0; axis < 3; axis++) {
        double start = any_number(state), near = start * (1 - DBL_EPSILON * floor(pow(10, uniform(state, 0, 8))));
        const double starts[] = {start, start, 0, -INFINITY}, ends[] = {any_number(state), 1, near, INFINITY};
        double a = with_room(PICK(state, starts), p.rounding), b = with_room(PICK(state, ends), p.rounding);
        p.a[axis] = p.dimensions ? a : fmin(a, b), p.b[axis] = p.dimensions ? b : fmax(a, b);
    }
    const double places[] = {0, p.a[0], p.a[0] / 2 + p.b[0] / 2, any_number(state)};
    p.centre = with_room(PICK(state, places), p.rounding);
    if (!isfinite(p.centre)) p.centre = 0;
    if (uniform(state, 0, 1) < 0.5) p.width = any_number(state);
    if (uniform(state, 0, 1) < 0.4) p.height = any_number(state);
    return p;
}

static void extreme_case(int i) {
    static const double tolerances[][2] = {{0, 1e-3}, {0, 1e-10}, {1e-8, 1e-8}, {0, 5e-324}, {DBL_MAX, 1}, {0, INFINITY}};
    uint64_t state = (uint64_t)i;
    problem p = any_problem(&state);
    const double *tolerance = PICK(&state, tolerances);
    quadrel_options options = QUADREL_OPTIONS_INIT;
    quadrel_report r = QUADREL_REPORT_INIT;
    options.max_evals = i % 7 ? 10000 : (size_t)uniform(&state, 1, 300);
    options.resolution = i % 11 ? 0 : fabs(any_number(&state));
    if (i % 13 == 0 && fmin(p.a[0], p.b[0]) <= p.centre && p.centre <= fmax(p.a[0], p.b[0]))
        options.points = &p.centre, options.npoints = 1;

    int status = run(&p, tolerance[0], tolerance[1], &options, &r);
    int is_sane = status < QUADREL_NULL_INTEGRAND && !isnan(r.value) && r.error >= 0 &&
                  (status || isfinite(r.value) || (!p.dimensions && r.value < 0));
    if (!CHECK(!p.raised && !p.strayed && is_sane && p.calls == r.evals && p.calls <= options.max_evals))
        fprintf(stderr, "  case %d: flags %d, strayed %d, status %d, %g +- %g, shape %d in %zu dimensions\n", i,
                p.raised, p.strayed, status, r.value, r.error, p.shape, p.dimensions);
}

static void closed_forms(int rounding) {
    const double pi = acos(-1);
    const struct {
        problem p;
        double exact;
    } cases[] = {
        {{.shape = 2, .dimensions = 2, .b = {INFINITY, INFINITY}}, 0.5},
        {{.shape = 5, .dimensions = 2, .b = {1}, .is_simplex = 1}, 4 * (sqrt(2) - 1) / 3},
        {{.shape = 7, .dimensions = 2, .b = {1, 1}, .centre = 0.7}, 1 - 0.7 * 0.7 / 2},
        {{.shape = 8, .dimensions = 3, .b = {1, 1, 1}}, -2.5},
        {{.shape = 8, .a = {-INFINITY}, .b = {INFINITY}, .centre = 1e4}, log(pi) / 2},
        {{.shape = 11, .a = {-INFINITY}, .b = {INFINITY}, .centre = 0.3}, 0},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        problem p = cases[i].p;
        quadrel_report r = QUADREL_REPORT_INIT;
        p.rounding = rounding, p.width = p.height = 1;
        int status = run(&p, 0, 1e-8, NULL, &r);
        double allowed = 1e-8 * (p.dimensions ? fabs(cases[i].exact) : 1);
        if (!CHECK(!status && !p.raised && !p.strayed && fabs(r.value - cases[i].exact) <= allowed))
            fprintf(stderr, "  closed form %d, rounding %#x: status %d, %.17g\n", i, rounding, status, r.value);
    }
}

/* A limit or tolerance that is NaN is met quietly too. */
static void bad_arguments(void) {
    quadrel_report r = QUADREL_REPORT_INIT;
    for (size_t dimensions = 0; dimensions <= 2; dimensions++) {
        problem p = {.rounding = FE_TONEAREST, .dimensions = dimensions, .b = {1, 1}, .width = 1};
        CHECK(run(&p, 0, NAN, NULL, &r) && !p.raised);
        p.b[dimensions / 2] = NAN;
        CHECK(run(&p, 0, 1e-6, NULL, &r) && !p.raised);
    }
}

int main(int argc, char **argv) {
    for (int i = argc > 2 ? atoi(argv[2]) : 0; i < (argc > 1 ? atoi(argv[1]) : 1000); i++) extreme_case(i);
    for (int i = 0; i < COUNT(roundings); i++) closed_forms(roundings[i]);
    bad_arguments();
    return check_summary("nested_traps");
}
