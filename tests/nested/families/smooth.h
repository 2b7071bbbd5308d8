/* Peaks and waves after Genz's test families, and integrals that are small by cancellation. */
#include "family.h"

FIELD(product_peak, lorentz(x[0], p[0], p[1]) * lorentz(x[1], p[2], p[3]))
DRAW_NESTED(product_peak) {
    long double u = BETWEEN(0, 1), s = DECADES(-2.5, -0.5), v = BETWEEN(0, 1), t = DECADES(-2.5, -0.5);
    return (nested_problem){{UNIT, UNIT}, {u, s, v, t}, lorentz_area(0, 1, u, s) * lorentz_area(0, 1, v, t)};
}

/* A draw whose value is below 1e-4 is repeated: rounding in the phase would hide its digits. */
FIELD(oscillatory, cos(p[0] + p[1] * x[0] + p[2] * x[1]))
DRAW_NESTED(oscillatory) {
    for (;;) {
        long double phase = BETWEEN(0, 6.28), u = BETWEEN(1, 40), v = BETWEEN(1, 40);
        long double exact = 4 * cosl(phase + (u + v) / 2) * sinl(u / 2) * sinl(v / 2) / (u * v);
        if (fabsl(exact) >= 1e-4) return (nested_problem){{UNIT, UNIT}, {phase, u, v}, exact};
    }
}

FIELD(bell_4d, exp(-p[4] * (square(x[0] - p[0]) + square(x[1] - p[1]) + square(x[2] - p[2]) + square(x[3] - p[3]))))
DRAW_NESTED(bell_4d) {
    nested_problem q = {{UNIT, UNIT, UNIT, UNIT}, {0}, 1};
    q.p[4] = BETWEEN(0.5, 3);
    for (int axis = 0; axis < 4; axis++) {
        q.p[axis] = BETWEEN(0, 1);
        q.exact *= bell_area(0, 1, q.p[axis], sqrtl(0.5L / q.p[4]));
    }
    return q;
}

/* The slices are of order 1, and cancel over whole periods of x[0], which end at a rounded limit. */
FIELD(cancel_across, cos(x[0] + p[0] * x[1]) + p[1])
DRAW_NESTED(cancel_across) {
    long double end = (double)(2 * PI * WHOLE(1, 3)), v = BETWEEN(0.5, 3), rest = DECADES(-5, -2);
    long double wave = 4 * cosl((end + v) / 2) * sinl(end / 2) * sinl(v / 2) / v;
    return (nested_problem){{{0, end}, UNIT}, {v, rest}, wave + rest * end};
}

static double odd_part(const double *x, double omega) { return sin(omega * x[1]) * exp(x[0] * square(x[1])); }

/* Each slice cancels by symmetry, but for a small even part. */
FIELD(cancel_within, odd_part(x, p[0]) + p[1] * exp(x[0]) * square(x[1]))
DRAW_NESTED(cancel_within) {
    long double omega = BETWEEN(1, 10), rest = DECADES(-5, -2);
    return (nested_problem){{UNIT, {-1, 1}}, {omega, rest}, rest * growth_area(1) * 2 / 3};
}

/* Up to x[0] = p[2] the slices are exactly 0, so that none of them can meet a relative tolerance. */
FIELD(zero_slices, odd_part(x, p[0]) + p[1] * fmax(x[0] - p[2], 0))
DRAW_NESTED(zero_slices) {
    long double omega = BETWEEN(1, 10), rest = DECADES(-3, -1), from = BETWEEN(0.2, 0.8);
    return (nested_problem){{UNIT, {-1, 1}}, {omega, rest, from}, rest * (1 - from) * (1 - from)};
}

#define SMOOTH                                                                                     \
    IN_BOX(product_peak, 2), IN_BOX(oscillatory, 2), IN_BOX(bell_4d, 4), IN_BOX(cancel_across, 2), \
        IN_BOX(cancel_within, 2), IN_BOX(zero_slices, 2)
