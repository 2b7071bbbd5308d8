/* Gauss rules in long double, from the textbook recurrences, to judge between two libraries. */
#ifndef GAUSS_H
#define GAUSS_H

#include <float.h>
#include <math.h>
#include <stddef.h>

#if LDBL_MANT_DIG < 64
#error "These tests need a long double that is wider than double."
#endif

enum { LEGENDRE, CHEBYSHEV, CHEBYSHEV2, GEGENBAUER, JACOBI, LAGUERRE, HERMITE, EXPONENTIAL,
       RATIONAL, FAMILIES };
enum { MAX_POINTS = 2048 };

typedef long double wide;

typedef struct {
    int family;
    size_t n;
    double a, b, alpha, beta;
} request;

/* Monic polynomials in t, with x = shift + scale t: p[k+1] = (t - centre[k]) p[k] - link[k] p[k-1]. */
typedef struct {
    size_t n;
    wide shift, scale, mass, centre[MAX_POINTS], link[MAX_POINTS];
} recurrence;

static inline wide beta_function(wide p, wide q) {
    return expl(lgammal(p) + lgammal(q) - lgammal(p + q));
}

static inline void jacobi_terms(recurrence *r, wide alpha, wide beta) {
    wide s = alpha + beta;
    for (size_t k = 0; k < r->n; k++) {
        wide m = 2 * k + s;
        r->centre[k] = k ? (beta - alpha) * s / (m * (m + 2)) : (beta - alpha) / (s + 2);
        r->link[k] = 4 * k * (k + alpha) * (k + beta) / (m * m * (m + 1));
        if (k != 1) r->link[k] *= (k + s) / (m - 1);
    }
}

static inline void describe(recurrence *r, request q) {
    static const wide fixed_exponent[] = {0, -0.5, 0.5};
    wide a = q.a, b = q.b, alpha = q.family < GEGENBAUER ? fixed_exponent[q.family] : q.alpha;
    wide beta = q.family < JACOBI ? alpha : q.beta;
    r->n = q.n, r->shift = (a + b) / 2, r->scale = (b - a) / 2;
    for (size_t k = 0; k < q.n; k++) {
        wide bumped = k + k % 2 * alpha, m = 2 * k + alpha;
        r->centre[k] = q.family == LAGUERRE ? m + 1 : 0;
        r->link[k] = q.family == LAGUERRE  ? k * (k + alpha)
                     : q.family == HERMITE ? bumped / 2
                                           : bumped * bumped / (m * m - 1);
    }
    switch (q.family) {
    case LAGUERRE:
        r->shift = a, r->scale = 1 / b, r->mass = tgammal(alpha + 1) * powl(b, -alpha - 1);
        break;
    case HERMITE:
        r->shift = a, r->scale = 1 / sqrtl(b);
        r->mass = tgammal((alpha + 1) / 2) * powl(r->scale, alpha + 1);
        break;
    case EXPONENTIAL: r->mass = 2 * powl(r->scale, alpha + 1) / (alpha + 1); break;
    case RATIONAL: /* Jacobi's polynomials, on t > 1. */
        jacobi_terms(r, alpha, beta);
        r->shift = (a - b) / 2, r->scale = (a + b) / 2;
        r->mass = beta_function(alpha + 1, -alpha - beta - 1) * powl(a + b, alpha + beta + 1);
        break;
    default:
        jacobi_terms(r, alpha, beta);
        r->mass = beta_function(alpha + 1, beta + 1) * powl(b - a, alpha + beta + 1);
    }
    r->link[0] = 0;
}

/* The node nearest to a good guess, and its weight. */
static inline void true_point(const recurrence *r, double guess, wide *node, wide *weight) {
    wide t = (guess - r->shift) / r->scale;
    for (int pass = 0; pass < 3; pass++) {
        wide p = 1, slope = 0, p_before = 0, slope_before = 0, sum = 0;
        for (size_t k = 0; k < r->n; k++) {
            wide back = sqrtl(r->link[k]), on = k + 1 < r->n ? sqrtl(r->link[k + 1]) : 1;
            wide p_next = ((t - r->centre[k]) * p - back * p_before) / on;
            wide slope_next = (p + (t - r->centre[k]) * slope - back * slope_before) / on;
            sum += p * p;
            p_before = p, slope_before = slope, p = p_next, slope = slope_next;
        }
        t -= p / slope;
        *node = r->shift + r->scale * t, *weight = r->mass / sum;
    }
}

/* Unlike fmax, keeps a NaN. */
static inline double worse(double a, double b) { return isnan(a) || a > b ? a : b; }

#endif
