/* The seeded cases whose answers from the original Fortran are in recorded.txt, and the digest
 * of an answer. tools/quadpack/record.py compiles this file too, so both sides share them. */
#ifndef RECORDED_CASES_H
#define RECORDED_CASES_H

#include <string.h>

#include "../gsl/quadpack_cases.h"

enum { QAGSE, QAGIE, QAGPE, QAWCE, QAWSE, QAWOE, QAWFE, ROUTINES };
enum { MAX_LIMIT = 500, MAX_POINTS = 8, MAX_LEVELS = 30 };

typedef struct {
    double a, b, epsabs, epsrel, c, alfa, beta, omega, points[MAX_POINTS];
    int limit, inf, npts2, integr, maxp1, limlst;
} problem;

problem current;
static integrand current_integrand;

double current_f(double x) { return evaluate(x, &current_integrand); }

void draw_case(int routine, int number) {
    uint64_t state = (uint64_t)routine << 32 | (uint64_t)number, *seed = &state;
    problem p = {0};
    draw_range(seed, &p.a, &p.b);
    draw_tolerance(seed, &p.epsabs, &p.epsrel);
    integrand g = draw_integrand(seed, p.a, p.b);
    p.limit = one_in(seed, 4) ? 1 + pick(seed, 13) : 20 + pick(seed, 180);
    if (one_in(seed, 15)) p.limit = MAX_LIMIT;
    p.inf = one_in(seed, 3) ? -1 : 1 + pick(seed, 2);
    p.npts2 = 2 + pick(seed, MAX_POINTS - 1);
    for (int i = 0; i < MAX_POINTS; i++) p.points[i] = p.a + (p.b - p.a) * uniform(seed, 0, 1.01);
    if (!one_in(seed, 3)) p.points[0] = g.centre;
    p.c = one_in(seed, 30) ? p.b : p.a + (p.b - p.a) * uniform(seed, -0.2, 1.2);
    p.alfa = one_in(seed, 5) ? 0 : uniform(seed, -1.05, 2);
    p.beta = one_in(seed, 5) ? 0 : uniform(seed, -1.05, 2);
    p.integr = one_in(seed, 50) ? 5 : 1 + pick(seed, routine == QAWSE ? 4 : 2);
    p.omega = decades(seed, -1, routine == QAWFE ? 2 : 3.5);
    if (one_in(seed, 5)) p.omega = -p.omega;
    /* With a zero frequency the original dqawfe is right only from zero. */
    if (one_in(seed, 20) && (routine != QAWFE || p.a == 0)) p.omega = 0;
    /* When it runs out of rows for moments, the original gives wrong values. */
    p.maxp1 = MAX_LEVELS;
    p.limlst = one_in(seed, 5) ? 3 + pick(seed, 8) : 50;
    if (routine == QAWFE && !one_in(seed, 20)) p.epsabs = decades(seed, -13, -2);
    if ((routine == QAGIE || routine == QAWFE) && !one_in(seed, 4))
        g.family = DECAY + pick(seed, DECAYING_POWER - DECAY + 1);
    current = p, current_integrand = g;
}

static uint32_t mix(uint32_t hash, double item) {
    uint64_t bits;
    item = isnan(item) ? 0.125 : item + 0.0;
    memcpy(&bits, &item, sizeof bits);
    for (int i = 0; i < 8; i++) hash = (hash ^ (uint8_t)(bits >> 8 * i)) * 16777619u;
    return hash;
}

/* The lists of an answer. dqawfe has only `values`, `errors` and, in `levels`, its codes. */
typedef struct {
    double *lower, *upper, *values, *errors;
    int *order, *levels;
} lists;

/* A hash of all that should be equal to the bit: the intervals and their levels, and without a
 * weight their values and ranking. With one, those two depend on the rounding of moments. */
uint32_t digest(int routine, int last, const lists *l) {
    int ranked = last <= current.limit / 2 + 2 ? last : current.limit + 3 - last;
    uint32_t hash = 2166136261u;
    for (int i = 0; i < last; i++) {
        if (routine != QAWFE) hash = mix(mix(hash, l->lower[i]), l->upper[i]);
        if (routine == QAGPE || routine >= QAWOE) hash = mix(hash, l->levels[i]);
        if (routine < QAWCE) hash = mix(mix(hash, l->values[i]), i < ranked ? l->order[i] : 0);
    }
    return hash;
}

/* A sum over a list that tells its items apart. */
double weighted_sum(int last, const double *list) {
    double sum = 0;
    for (int i = 0; i < last; i++) sum += fabs(list[i]) * (1 + 1.0 / (i + 1));
    return sum;
}

#endif
