/* Seeded random integrands and tolerances, from easy to hopeless. */
#ifndef QUADPACK_CASES_H
#define QUADPACK_CASES_H

#include "../c/check.h"

enum {
    SMOOTH, PEAK, WAVE, KINK, JUMP, END_POWER, END_LOG, INNER_POWER, ODD, POLYNOMIAL, NOISY,
    DECAY, LORENTZ, GAUSSIAN, SLOW_DECAY, DAMPED_WAVE, DECAYING_POWER,
    ZERO, PARTLY_NAN, POLE,
    FAMILIES
};

typedef struct {
    int family;
    double scale, origin, centre, p;
    size_t calls;
} integrand;

static inline int pick(uint64_t *seed, int count) { return (int)uniform(seed, 0, count); }
static inline int one_in(uint64_t *seed, int count) { return pick(seed, count) == 0; }
static inline double decades(uint64_t *seed, double lo, double hi) {
    return pow(10, uniform(seed, lo, hi));
}

static inline double shape(const integrand *g, double x) {
    double p = g->p, u = x - g->centre, d = fabs(x - g->origin);
    switch (g->family) {
    case SMOOTH: return exp(p * sin(u));
    case PEAK: return 1 / (u * u + pow(10, -8 * p));
    case WAVE: return cos(200 * p * p * u);
    case KINK: return exp(-3 * p * fabs(u));
    case JUMP: return u > 0 ? exp(-p * u) : 0;
    case END_POWER: return d > 0 ? pow(d, 3 * p - 1.4) : 0;
    case END_LOG: return d > 0 ? log(d) * pow(d, 2 * p - 0.95) : 0;
    case INNER_POWER: return u != 0 ? pow(fabs(u), 1.5 * p - 1.1) : 0;
    case ODD: return sin(5 * p * x);
    case POLYNOMIAL: return 1 + u * (p - u * u);
    case NOISY: return exp(-u * u) * (1 + 1e-9 * p * sin(1e9 * x));
    case DECAY: return exp(-(0.05 + 2 * p) * d);
    case LORENTZ: return 1 / (0.1 + p + u * u);
    case GAUSSIAN: return exp(-(0.1 + 5 * p) * u * u);
    case SLOW_DECAY: return pow(1 + d, -0.3 - 2 * p);
    case DAMPED_WAVE: return exp(-d) * cos(10 * p * x);
    case DECAYING_POWER: return d > 0 ? exp(-d) * pow(d, p - 0.9) : 0;
    case ZERO: return 0;
    case PARTLY_NAN: return sqrt(u);
    default: return 1 / (x - (p < 0.5 ? g->origin : g->origin + 0.5));
    }
}

static inline double evaluate(double x, void *data) {
    integrand *g = data;
    g->calls++;
    return g->scale * shape(g, x);
}

/* An integrand whose features lie at a, or between a and b. */
static inline integrand draw_integrand(uint64_t *seed, double a, double b) {
    integrand g = {0};
    g.family = pick(seed, FAMILIES);
    g.scale = one_in(seed, 4) ? -decades(seed, -6, 6) : 1;
    g.origin = a;
    /* A feature at a bisection point gives equal errors, whose order then matters. */
    g.centre = a + (b - a) * (one_in(seed, 6) ? 0.25 * pick(seed, 4) : uniform(seed, 0, 1));
    g.p = uniform(seed, 0, 1);
    return g;
}

static inline void draw_range(uint64_t *seed, double *a, double *b) {
    int kind = pick(seed, 40);
    *a = kind < 20 ? 0 : kind < 24 ? -1 : uniform(seed, -3, 3);
    *b = kind < 12 || *a == -1 ? 1 : *a + decades(seed, -1, 1);
    if (kind >= 37) *b = 2 * *a - *b;
    if (kind == 36) *b = *a;
}

static inline void draw_tolerance(uint64_t *seed, double *epsabs, double *epsrel) {
    int kind = pick(seed, 40);
    *epsabs = kind < 20 ? 0 : decades(seed, -14, -2);
    *epsrel = kind >= 34 ? 0 : decades(seed, -14, -2);
    if (kind == 0) *epsrel = 0;
    if (kind == 1) *epsabs = -1;
    if (kind == 20) *epsrel = -1;
}

static inline int same_bits(double x, double y) {
    return (x == y && signbit(x) == signbit(y)) || (isnan(x) && isnan(y));
}

#endif
