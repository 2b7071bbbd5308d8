/* The library raises no invalid, divide-by-zero or overflow flag of its own, never samples a limit
 * or outside the range, and keeps its budget, whatever the limits, scale and integrand. */
#include "check.h"
#include <fenv.h>
#include <float.h>
#include <quadrel.h>
#include <stdlib.h>

#define TRAPS (FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW)
#define PICK(state, array) (array)[(int)uniform(state, 0, sizeof(array) / sizeof *(array))]
enum { SHAPES = 18, BUDGET = 5000 };

typedef struct {
    int shape, raised, strayed;
    double a, b, centre, width, height, power;
    size_t calls;
    uint64_t noise;
} problem;

static double shape(double x, problem *p) {
    double t = (x - p->centre) / p->width;
    switch (p->shape) {
    case 0: return 1;
    case 1: return 0;
    case 2: return exp(-t * t);
    case 3: return 1 / (1 + t * t);
    case 4: return pow(fabs(t), p->power);
    case 5: return t > 0 ? pow(t, p->power) : 0;
    case 6: return log(fabs(t));
    case 7: return sqrt(t);
    case 8: return sin(t) / t;
    case 9: return floor(t);
    case 10: return exp(t);
    case 11: return t > 0 ? INFINITY : 1;
    case 12: return uniform(&p->noise, -1, 1);
    case 13: return uniform(&p->noise, 0, 1) < 0.02 ? NAN : cos(t);
    case 14: return (1 - cos(t)) / (t * t);
    case 15: return pow(10, uniform(&p->noise, -330, 330));
    case 16: return sin(1 / t) * pow(fabs(t), p->power);
    default: return 1 / (fabs(t) * pow(fabs(log(fabs(t))), 2 + p->power));
    }
}

/* The integrand's own flags are cleared, and those it finds on entry are the library's. */
static double integrand(double x, void *data) {
    problem *p = data;
    p->raised |= fetestexcept(TRAPS);
    p->strayed |= !(fmin(p->a, p->b) < x && x < fmax(p->a, p->b));
    p->calls++;
    volatile double f = p->height * shape(x, p);
    if (fetestexcept(TRAPS)) feclearexcept(TRAPS);
    return f;
}

static void components(double x, size_t n, double *f, void *data) {
    for (size_t k = 0; k < n; k++) f[k] = k ? 1 : integrand(x, data);
}

/* A compiler may compute with a value that was never set, if the result is unused. That traps only
 * when the stack happens to hold a signalling NaN, so we see to it that it does. */
static __attribute__((noinline)) void poison_stack(void) {
    volatile uint64_t words[4096];
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) words[i] = UINT64_C(0x7ff400017ff40001);
}

static double any_size(uint64_t *state) {
    static const double special[] = {0, 1, 1, 2, 0.5, 1e3, DBL_MAX, DBL_MIN, 5e-324, 1e300, 1e-300};
    double kind = uniform(state, 0, 1);
    double size = kind < 0.4 ? PICK(state, special) : pow(10, (kind < 0.8 ? 3 : 308) * uniform(state, -1, 1));
    return uniform(state, 0, 1) < 0.3 ? -size : size;
}

static problem any_problem(uint64_t *state) {
    problem p = {.shape = (int)uniform(state, 0, SHAPES), .noise = *state};
    p.a = any_size(state), p.b = any_size(state);
    double kind = uniform(state, 0, 1);
    if (kind < 0.3) p.b = INFINITY;
    if (kind > 0.2 && kind < 0.4) p.a = -INFINITY;
    if (kind > 0.9) p.b = p.a * (1 - DBL_EPSILON * floor(pow(10, uniform(state, 0, 4))));
    double places[] = {0, p.a, p.b, p.a / 2 + p.b / 2, p.a * 0.3 + p.b * 0.7, any_size(state)};
    p.centre = PICK(state, places);
    if (!isfinite(p.centre)) p.centre = 0;
    p.width = uniform(state, 0, 1) < 0.5 ? 1 : any_size(state);
    p.height = uniform(state, 0, 1) < 0.5 ? 1 : any_size(state);
    p.power = uniform(state, -2, 1);
    return p;
}

int main(int argc, char **argv) {
    static const double tolerances[][2] = {{0, 1e-3},    {0, 1e-10},   {1e-8, 1e-8},  {0, 1e-300},
                                           {5e-324, 0}, {DBL_MAX, 0}, {0, INFINITY}, {INFINITY, 1}};
    int cases = argc > 1 ? atoi(argv[1]) : 20000;
    quadrel_partition *partition = quadrel_partition_new();
    for (int i = argc > 2 ? atoi(argv[2]) : 0; i < cases; i++) {
        uint64_t state = (uint64_t)i;
        problem p = any_problem(&state);
        const double *tolerance = PICK(&state, tolerances);
        quadrel_options options = QUADREL_OPTIONS_INIT;
        quadrel_report report = QUADREL_REPORT_INIT;
        options.max_evals = i % 7 ? BUDGET : (size_t)uniform(&state, 1, 200);
        options.resolution = i % 11 ? 0 : fabs(any_size(&state));
        if (i % 13 == 0) options.partition = partition, options.warm_start = 1;
        double values[2], errors[2], limits[] = {p.centre, p.b};
        if (!(fmin(p.a, p.b) <= p.centre && p.centre <= fmax(p.a, p.b))) limits[0] = p.a;
        if (i % 17 == 0) options.points = limits, options.npoints = 2;

        poison_stack();
        feclearexcept(TRAPS);
        if (i % 10 == 1)
            quadrel_integrate_running(integrand, &p, p.a, 2, limits, tolerance[0], tolerance[1], &options, values, errors, &report);
        else if (i % 10 == 2)
            quadrel_integrate_complex(components, &p, p.a, p.b, tolerance[0], tolerance[1], &options, values, &report);
        else
            quadrel_integrate_with(integrand, &p, p.a, p.b, tolerance[0], tolerance[1], &options, &report);
        p.raised |= fetestexcept(TRAPS);

        int is_sane = report.status < QUADREL_NULL_INTEGRAND && !isnan(report.value) && report.error >= 0 &&
                      (report.status || isfinite(report.value));
        if (!CHECK(!p.raised && !p.strayed && is_sane && p.calls == report.evals && p.calls <= options.max_evals))
            fprintf(stderr, "  case %d: flags %d, strayed %d, status %d, shape %d on [%a, %a]\n", i,
                    p.raised, p.strayed, report.status, p.shape, p.a, p.b);
    }

    /* Bad arguments are refused quietly too. */
    problem p = {0};
    double value;
    feclearexcept(TRAPS);
    CHECK(quadrel_integrate(integrand, &p, 0, NAN, 0, 1e-6, &value, NULL, NULL) && !fetestexcept(TRAPS));
    CHECK(quadrel_integrate(integrand, &p, 0, 1, NAN, 1e-6, &value, NULL, NULL) && !fetestexcept(TRAPS));
    CHECK(quadrel_integrate(integrand, &p, 0, 1, 0, NAN, &value, NULL, NULL) && !fetestexcept(TRAPS));
    quadrel_partition_free(partition);
    return check_summary("native_traps");
}
