/* Signals, tables, layers and kernels. */
#include "family.h"
#include <string.h>

INTEGRAND(ringdown, exp(-p[0] * x) * cos(p[1] * x))
DRAW(ringdown) {
    long double damping = DECADES(-2, 2), k = (double)(damping * DECADES(-1, 1.3));
    return (problem){0, INFINITY, {damping, k}, damping / (damping * damping + k * k)};
}

INTEGRAND(harmonic, exp(x) * sin(p[0] * x))
DRAW(harmonic) {
    long double k = DECADES(1, 3);
    return (problem){0, 1, {k}, (expl(1) * (sinl(k) - k * cosl(k)) + k) / (1 + k * k)};
}

INTEGRAND(sweep, x * cos(p[0] * x * x))
DRAW(sweep) {
    long double rate = DECADES(1, 2.7);
    return (problem){0, 1, {rate}, sinl(rate) / (2 * rate)};
}

INTEGRAND(rectifier, fabs(sin(p[0] * x)))
DRAW(rectifier) {
    long double k = BETWEEN(3, 100), humps = floorl(k / PI);
    return (problem){0, 1, {k}, (2 * humps + 1 - cosl(k - humps * PI)) / k};
}

INTEGRAND(pulse_train, fmod(x * p[0], 1) < p[1] ? 1 : 0.25)
DRAW(pulse_train) {
    long double rate = BETWEEN(2, 40), duty = BETWEEN(0.1, 0.9), whole = floorl(rate);
    return (problem){0, 1, {rate, duty}, 0.25 + 0.75 * (whole * duty + fminl(rate - whole, duty)) / rate};
}

INTEGRAND(gate, fabs(x - p[0]) < p[1] ? exp(x) : 0)
DRAW(gate) {
    long double centre = BETWEEN(0.2, 0.8), half = DECADES(-3, -0.8);
    return (problem){0, 1, {centre, half}, 2 * expl(centre) * sinhl(half)};
}

static double entry(const double *p, double k) { return 1 + p[2] * sin(p[1] * k * k); }
static double look_up(const double *p, double t) {
    return entry(p, floor(t)) + (t - floor(t)) * (entry(p, floor(t) + 1) - entry(p, floor(t)));
}
INTEGRAND(table, look_up(p, x * p[0]))
DRAW(table) {
    problem q = {0, 1, {0}, 0};
    q.p[0] = floorl(DECADES(0.5, 2)), q.p[1] = DECADES(-3, 0), q.p[2] = DECADES(-3, 0);
    for (int k = 0; k < q.p[0]; k++) q.exact += ((long double)entry(q.p, k) + entry(q.p, k + 1)) / 2 / q.p[0];
    return q;
}

INTEGRAND(boundary_element, x * log(fabs(x - p[0])))
DRAW(boundary_element) {
    long double s = BETWEEN(0, 1), t = 1 - s;
    long double odd = t * t * (logl(t) / 2 - 0.25) - s * s * (logl(s) / 2 - 0.25);
    return (problem){0, 1, {s}, odd + s * (t * logl(t) + s * logl(s) - 1)};
}

INTEGRAND(chord, sqrt(fmax(square(p[1]) - square(x - p[0]), 0)))
DRAW(chord) {
    long double centre = BETWEEN(-0.5, 0.5), radius = DECADES(-2, -0.31);
    return (problem){-1, 1, {centre, radius}, PI / 2 * radius * radius};
}

INTEGRAND(boundary_layers, 1 + x + p[1] * (exp(-x / p[0]) + exp((x - 1) / p[0])))
DRAW(boundary_layers) {
    long double width = DECADES(-10, -1), height = WHOLE(0, 1) > 0 ? 1 : (double)(1 / width);
    return (problem){0, 1, {width, height}, 1.5 - 2 * height * width * expm1l(-1 / width)};
}

INTEGRAND(shock, 2 + tanh((x - p[0]) / p[1]))
DRAW(shock) {
    long double at = (double)(1 - DECADES(-4, 0)), width = DECADES(-8, -1);
    long double rounding = log1pl(expl(-2 * (1 - at) / width)) - log1pl(expl(-2 * at / width));
    return (problem){0, 1, {at, width}, 3 - 2 * at + width * rounding};
}

/* An inner iteration that stops at a loose tolerance. */
static double jitter(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return uniform(&bits, -1, 1);
}
INTEGRAND(solver_noise, exp(p[1] * x) * (1 + p[0] * jitter(x)))
DRAW(solver_noise) {
    long double noise = DECADES(-15, -5), rate = BETWEEN(-5, 5);
    return (problem){0, 1, {noise, rate}, expm1l(rate) / rate};
}

INTEGRAND(single_precision, expf((float)(p[0] * x)))
DRAW(single_precision) {
    long double rate = BETWEEN(0.1, 5);
    return (problem){0, 1, {rate}, expm1l(rate) / rate};
}

#define ENGINEERING                                                                           \
    FAMILY(ringdown, 1e-9), FAMILY(harmonic, 1e-6), FAMILY(sweep, 1e-6), FAMILY(rectifier, 1e-12), \
        FAMILY(pulse_train, 1e-12), FAMILY(gate, 1e-12), FAMILY(table, 1e-12),                \
        FAMILY(boundary_element, 1e-12), FAMILY(chord, 1e-12), FAMILY(boundary_layers, 1e-6), \
        FAMILY(shock, 1e-12), FAMILY(solver_noise, 1e-3), FAMILY(single_precision, 1e-3)
