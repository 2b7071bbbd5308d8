/* Random families of integrands given by their logarithms, with the logarithms of their integrals. */
#ifndef LOG_FAMILY_H
#define LOG_FAMILY_H

#include "../../native/families/family.h"

typedef struct {
    double a, b, p[10];
    long double exact; /* -INFINITY if the integral is 0, INFINITY if it diverges */
    /* |x d(log f)/dx| where the mass lies: rounding x moves log f by this many epsilons. */
    double steepness;
} log_problem;

typedef struct {
    const char *name;
    quadrel_fn log_f;
    log_problem (*draw)(uint64_t *);
} log_family;

#define DRAW_LOG(name) static log_problem draw_##name(uint64_t *seed)
#define LOG_FAMILY(name) {#name, name, draw_##name}

static inline long double draw_signed(uint64_t *seed, double lo, double hi) {
    long double size = DECADES(lo, hi);
    return WHOLE(0, 1) ? size : -size;
}

static inline double log_bell(double x, double mean, double sd) { return -square((x - mean) / sd) / 2; }
static inline long double log_beta(long double u, long double v) { return lgammal(u) + lgammal(v) - lgammal(u + v); }

#endif
