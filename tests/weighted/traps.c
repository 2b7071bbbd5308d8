/* Whatever the weight, limits and scale, the weighted calls raise no invalid, divide-by-zero or
 * overflow flag of their own, keep off the limits and break points, and keep their budget. */
#include "check.h"
#include <fenv.h>
#include <float.h>
#include <quadrel.h>
#include <stdlib.h>

#define TRAPS (FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW)
#define PICK(state, array) (array)[(int)uniform(state, 0, sizeof(array) / sizeof *(array))]

typedef struct {
    int shape, faults;
    double a, b, centre, avoided, width, height;
    size_t calls;
    uint64_t noise;
} problem;

static double integrand(double x, void *data) {
    problem *p = data;
    p->faults += fetestexcept(TRAPS) || x <= fmin(p->a, p->b) || x >= fmax(p->a, p->b) || isnan(x) || x == p->avoided;
    p->calls++;
    double t = (x - p->centre) / p->width, noise = uniform(&p->noise, -1, 1);
    double shapes[] = {1, 0, exp(-t * t), 1 / (1 + t * t), 1 / t, 1 / sqrt(fabs(t)), sqrt(t), t > 0,
                       exp(t), sin(t) / t, noise, pow(10, 330 * noise), noise > 0.96 ? NAN : 1};
    volatile double f = p->height * shapes[p->shape % (int)(sizeof shapes / sizeof *shapes)];
    feclearexcept(TRAPS);
    return f;
}

static double any_number(uint64_t *state) {
    const double sizes[] = {0, 1, 1, DBL_MAX, DBL_MIN, 5e-324, pow(10, uniform(state, -308, 308)),
                            pow(10, uniform(state, -20, 20)), uniform(state, 0, 3), uniform(state, 0, 100)};
    double size = PICK(state, sizes);
    return uniform(state, 0, 1) < 0.3 ? -size : size;
}

static double any_exponent(uint64_t *state, double limit) {
    const double exponents[] = {0, -1 + DBL_EPSILON, uniform(state, -1, 0), uniform(state, 0, 9), fabs(any_number(state))};
    return isinf(limit) ? 0 : PICK(state, exponents);
}

int main(int argc, char **argv) {
    static const double tolerances[][2] = {{0, 1e-3}, {0, 1e-10}, {1e-8, 1e-8}, {5e-324, 0}, {DBL_MAX, 0}, {0, INFINITY}};
    for (int i = argc > 2 ? atoi(argv[2]) : 0; i < (argc > 1 ? atoi(argv[1]) : 12000); i++) {
        uint64_t state = (uint64_t)i;
        problem p = {.shape = i / 3, .noise = state, .avoided = INFINITY, .width = 1, .height = 1};
        double start = any_number(&state), near = start * (1 - DBL_EPSILON * floor(pow(10, uniform(&state, 0, 8))));
        const double starts[] = {start, start, start, -INFINITY}, ends[] = {any_number(&state), 1, near, INFINITY};
        p.a = PICK(&state, starts), p.b = PICK(&state, ends);
        const double places[] = {0, start, near, nextafter(start, 0), start / 2 + ends[0] / 2, any_number(&state)};
        p.centre = PICK(&state, places);
        if (i % 2) p.width = any_number(&state);
        if (i % 5 < 2) p.height = any_number(&state);

        quadrel_options options = QUADREL_OPTIONS_INIT;
        quadrel_report r = QUADREL_REPORT_INIT;
        options.max_evals = i % 7 ? 5000 : (size_t)uniform(&state, 1, 300);
        options.resolution = i % 11 ? 0 : fabs(any_number(&state));
        if (i % 17 < 3 && fmin(p.a, p.b) <= p.centre && p.centre <= fmax(p.a, p.b))
            p.avoided = p.centre, options.points = &p.centre, options.npoints = 1;
        const double *eps = PICK(&state, tolerances);
        double pole = PICK(&state, places), omega = any_number(&state);
        double alpha = any_exponent(&state, p.a), beta = any_exponent(&state, p.b);
        int logs = (int)uniform(&state, 0, 4) & (isinf(p.a) ? 0 : isinf(p.b) ? 1 : 3);

        feclearexcept(TRAPS);
        if (i % 3 == 0) quadrel_integrate_cauchy(integrand, &p, p.a, p.b, pole, eps[0], eps[1], &options, &r);
        if (i % 3 == 1) quadrel_integrate_algebraic(integrand, &p, p.a, p.b, alpha, beta, logs, eps[0], eps[1], &options, &r);
        if (i % 3 == 2) quadrel_integrate_fourier(integrand, &p, p.a, p.b, omega, i % 4 / 2, eps[0], eps[1], &options, &r);
        p.faults += fetestexcept(TRAPS) != 0;

        int is_refused = i % 3 == 0 && p.a != p.b && (pole == p.a || pole == p.b);
        int is_sane = (r.status >= QUADREL_NULL_INTEGRAND) == is_refused && !isnan(r.value) && r.error >= 0 &&
                      (r.status || isfinite(r.value));
        if (!CHECK(!p.faults && is_sane && p.calls == r.evals && p.calls <= options.max_evals))
            fprintf(stderr, "  case %d: %d faults, status %d, %g on [%a, %a]\n", i, p.faults, r.status, r.value, p.a, p.b);
    }
    return check_summary("weighted_traps");
}
