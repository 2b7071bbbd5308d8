/* Random families of integrals whose values are known in closed form, in extended precision. */
#ifndef FAMILY_H
#define FAMILY_H

#include "check.h"
#include <quadrel.h>

#define PI 3.14159265358979323846264338327950288L

typedef struct {
    double a, b, p[6];
    long double exact; /* INFINITY if the integral diverges */
} problem;

typedef struct {
    const char *name;
    quadrel_fn f;
    problem (*draw)(uint64_t *);
    /* The tightest tolerance that the doubles always allow. Below it a status is a fair answer. */
    double reach;
    /* Whether a member may have a feature that touches no sample. */
    int may_hide;
} family;

/* INTEGRAND(name, expression in x and p), then DRAW(name) { ... return problem; } */
#define INTEGRAND(name, expression)             \
    static double name(double x, void *data) { \
        const double *p = data;                 \
        return (void)p, (expression);           \
    }
#define DRAW(name) static problem draw_##name(uint64_t *seed)
#define FAMILY(name, reach) {#name, name, draw_##name, reach, 0}
#define HIDING_FAMILY(name, reach) {#name, name, draw_##name, reach, 1}

/* Doubles, held in long doubles so that the closed forms are evaluated in those. */
#define BETWEEN(lo, hi) ((long double)uniform(seed, lo, hi))
#define DECADES(lo, hi) ((long double)pow(10, uniform(seed, lo, hi)))
#define WHOLE(lo, hi) ((long double)floor(uniform(seed, lo, (hi) + 1)))

static inline double square(double x) { return x * x; }
static inline double bell(double x, double mean, double sd) { return exp(-square((x - mean) / sd) / 2); }
static inline double lorentz(double x, double at, double width) { return width / (square(x - at) + width * width); }

static inline long double bell_area(long double a, long double b, long double mean, long double sd) {
    long double u = (a - mean) / sd / sqrtl(2), v = (b - mean) / sd / sqrtl(2);
    return sd * sqrtl(PI / 2) * (u > 0 ? erfcl(u) - erfcl(v) : erfcl(-v) - erfcl(-u));
}

static inline long double lorentz_area(long double a, long double b, long double at, long double width) {
    return atanl((b - at) / width) - atanl((a - at) / width);
}

/* The integral of |x - at|^power over (0, 1). */
static inline long double cusp_area(long double at, long double power) {
    return (powl(at, power + 1) + powl(1 - at, power + 1)) / (power + 1);
}

#endif
