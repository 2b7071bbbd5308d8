/* Kernels that are singular at a point, or rough along a line. */
#include "family.h"

/* The integral of 1 / r over a rectangle with a corner at r = 0. */
static long double corner_potential(long double a, long double b) {
    return a == 0 || b == 0 ? 0 : a * asinhl(b / a) + b * asinhl(a / b);
}

/* A charge at the fractions u and v of the sides of a random rectangle. */
static nested_problem draw_charge(uint64_t *seed, long double u, long double v) {
    long double a = DECADES(-0.5, 0.5), b = DECADES(-0.5, 0.5), s = (double)(u * a), t = (double)(v * b);
    long double exact = corner_potential(s, t) + corner_potential(a - s, t) + corner_potential(s, b - t) +
                        corner_potential(a - s, b - t);
    return (nested_problem){{{0, a}, {0, b}}, {s, t}, exact};
}

static double coulomb(const double *x, const double *p) { return 1 / hypot(x[0] - p[0], x[1] - p[1]); }

FIELD(coulomb_corner, coulomb(x, p))
DRAW_NESTED(coulomb_corner) { return draw_charge(seed, 0, 0); }

FIELD(coulomb_edge, coulomb(x, p))
DRAW_NESTED(coulomb_edge) {
    long double along = BETWEEN(0.05, 0.95);
    return WHOLE(0, 1) ? draw_charge(seed, along, 0) : draw_charge(seed, 0, along);
}

FIELD(coulomb_inside, coulomb(x, p))
DRAW_NESTED(coulomb_inside) {
    long double u = BETWEEN(0.05, 0.95), v = BETWEEN(0.05, 0.95);
    return draw_charge(seed, u, v);
}

/* One of three cyclic terms of the integral of 1 / r over a box with a corner at r = 0. */
static long double box_term(long double a, long double b, long double c) {
    return b * c * asinhl(a / hypotl(b, c)) - a * a / 2 * atanl(b * c / (a * sqrtl(a * a + b * b + c * c)));
}

FIELD(coulomb_space, 1 / sqrt(square(x[0]) + square(x[1]) + square(x[2])))
DRAW_NESTED(coulomb_space) {
    long double a = DECADES(-0.3, 0.3), b = DECADES(-0.3, 0.3), c = DECADES(-0.3, 0.3);
    return (nested_problem){{{0, a}, {0, b}, {0, c}}, {0}, box_term(a, b, c) + box_term(b, c, a) + box_term(c, a, b)};
}

/* Second antiderivatives of |t|^power and of log|t|. */
static long double power_twice(long double t, long double power) {
    return powl(fabsl(t), power + 2) / ((power + 1) * (power + 2));
}
static long double log_twice(long double t) { return t == 0 ? 0 : t * t * (logl(fabsl(t)) / 2 - 0.75); }

FIELD(kink, fabs(x[1] - p[0] * x[0] - p[1]))
DRAW_NESTED(kink) {
    long double m = DECADES(-0.5, 0.5), c = (double)(BETWEEN(0.2, 0.8) - m / 2);
    long double sum = power_twice(1 - c, 1) - power_twice(c, 1) - power_twice(1 - m - c, 1) + power_twice(m + c, 1);
    return (nested_problem){{UNIT, UNIT}, {m, c}, sum / m};
}

/* One time in four the region is the unit square, where nodes of the two axes coincide. */
static long double draw_height(uint64_t *seed) { return WHOLE(0, 3) ? BETWEEN(0.5, 1.5) : 1; }

FIELD(diagonal_log, log(fabs(x[0] - x[1])))
DRAW_NESTED(diagonal_log) {
    long double b = draw_height(seed);
    return (nested_problem){{UNIT, {0, b}}, {0}, log_twice(1) + log_twice(b) - log_twice(1 - b)};
}

FIELD(diagonal_power, pow(fabs(x[0] - x[1]), p[0]))
DRAW_NESTED(diagonal_power) {
    long double b = draw_height(seed), power = BETWEEN(-0.6, -0.1);
    long double exact = power_twice(1, power) + power_twice(b, power) - power_twice(1 - b, power);
    return (nested_problem){{UNIT, {0, b}}, {power}, exact};
}

FIELD(abel, pow(x[0] - x[1], p[0]) * pow(x[1], p[1]))
DRAW_NESTED(abel) {
    long double m = BETWEEN(-0.7, -0.2), n = BETWEEN(0, 3), end = DECADES(-1, 1);
    long double exact = tgammal(m + 1) * tgammal(n + 1) / tgammal(m + n + 3) * powl(end, m + n + 2);
    return (nested_problem){{{0, end}, {0, end}}, {m, n}, exact};
}

static void above_diagonal(size_t axis, const double *x, double *a, double *b) {
    (void)b;
    if (axis > 0) *a = x[0];
}

/* Half the Abel transform of a bell, integrated over the impact parameter x[0]. */
FIELD(abel_projection, bell(x[1], 0, p[0]) * x[1] / sqrt(x[1] - x[0]) / sqrt(x[1] + x[0]))
DRAW_NESTED(abel_projection) {
    long double sd = DECADES(-0.5, 0.5);
    return (nested_problem){{HALF_LINE, HALF_LINE}, {sd}, PI / 2 * sd * sd};
}

#define KERNELS                                                                                              \
    IN_BOX(coulomb_corner, 2), IN_BOX(coulomb_edge, 2), IN_BOX(coulomb_inside, 2), IN_BOX(coulomb_space, 3), \
        IN_BOX(kink, 2), IN_BOX(diagonal_log, 2), IN_BOX(diagonal_power, 2),                                 \
        IN_SHAPE(abel, 2, ordered), IN_SHAPE(abel_projection, 2, above_diagonal)
