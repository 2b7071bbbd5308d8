/* One family for each shape that an adaptive integrator must find. */
#include "family.h"

INTEGRAND(smooth, exp(p[0] * x))
DRAW(smooth) {
    long double rate = BETWEEN(-8, 8);
    return (problem){0, 1, {rate}, expm1l(rate) / rate};
}

INTEGRAND(cusp, pow(fabs(x - p[0]), p[1]))
DRAW(cusp) {
    long double at = BETWEEN(0, 1), power = BETWEEN(-0.6, 1);
    return (problem){0, 1, {at, power}, cusp_area(at, power)};
}

/* Under a steep smooth function, down to the rounding error. */
INTEGRAND(faint_cusp, exp(p[3] * x) + p[2] * pow(fabs(x - p[0]), p[1]))
DRAW(faint_cusp) {
    long double at = BETWEEN(0, 1), power = BETWEEN(-0.6, 2), size = DECADES(-12, 0), rate = BETWEEN(-20, 20);
    return (problem){0, 1, {at, power, size, rate}, expm1l(rate) / rate + size * cusp_area(at, power)};
}

/* A jump in the function or in one of its first five derivatives, anywhere up to the limit. */
INTEGRAND(knot, 2 + cos(p[3] * x) + (x > p[0] ? p[2] * pow(x - p[0], p[1]) : 0))
DRAW(knot) {
    long double at = (double)(1 - DECADES(-5, 0)), order = WHOLE(0, 5), size = DECADES(-9, 1), k = BETWEEN(1, 30);
    return (problem){0, 1, {at, order, size, k}, 2 + sinl(k) / k + size * powl(1 - at, order + 1) / (order + 1)};
}

INTEGRAND(staircase, floor(exp(x)))
DRAW(staircase) {
    long double b = BETWEEN(1, 3.6), steps = floorl(expl(b));
    return (problem){0, b, {0}, steps * b - lgammal(steps + 1)};
}

INTEGRAND(three_peaks, lorentz(x, p[0], p[3]) + lorentz(x, p[1], p[3]) + lorentz(x, p[2], p[3]))
DRAW(three_peaks) {
    problem q = {1, 2, {[3] = DECADES(-6, -1)}, 0};
    for (int k = 0; k < 3; k++) q.p[k] = BETWEEN(1, 2), q.exact += lorentz_area(1, 2, q.p[k], q.p[3]);
    return q;
}

INTEGRAND(log_power, pow(x, p[0]) * pow(-log(x), p[1]))
DRAW(log_power) {
    long double power = BETWEEN(-0.93, 1), logs = BETWEEN(-0.5, 4);
    return (problem){0, 1, {power, logs}, tgammal(logs + 1) / powl(power + 1, logs + 1)};
}

/* Much of this lies beyond the last double. */
INTEGRAND(barely_integrable, -pow(x, p[0]) * log(x) * (1 + x))
DRAW(barely_integrable) {
    long double power = (double)(DECADES(-2.5, -1) - 1);
    return (problem){0, 1, {power}, powl(power + 1, -2) + powl(power + 2, -2)};
}

/* A power law that ends just short of a limit where the doubles are coarse. */
INTEGRAND(nearly_singular, pow(1 - x + p[0], p[1]))
DRAW(nearly_singular) {
    long double offset = DECADES(-16, -2), power = BETWEEN(-1.5, -0.1);
    return (problem){0, 1, {offset, power}, (powl(1 + offset, power + 1) - powl(offset, power + 1)) / (power + 1)};
}

INTEGRAND(many_decades, pow(x, p[0]))
DRAW(many_decades) {
    long double a = DECADES(-30, -1), b = DECADES(1, 30), power = BETWEEN(-2, 0);
    return (problem){a, b, {power}, (powl(b, power + 1) - powl(a, power + 1)) / (power + 1)};
}

/* A finite limit that stands in for infinity. */
INTEGRAND(vast_range, exp(-x))
DRAW(vast_range) {
    long double a = BETWEEN(-3, 5);
    return (problem){a, DECADES(2, 308), {0}, expl(-a)};
}

INTEGRAND(far_limit, exp(p[0] - x) * sqrt(x - p[0]))
DRAW(far_limit) {
    long double a = DECADES(0, 8);
    return (problem){a, INFINITY, {a}, sqrtl(PI) / 2};
}

INTEGRAND(slow_tail, 1 / (x * pow(log(x), p[0])))
DRAW(slow_tail) {
    long double logs = BETWEEN(1.5, 8);
    return (problem){2, INFINITY, {logs}, powl(logl(2), 1 - logs) / (logs - 1)};
}

INTEGRAND(pole, exp(x) + p[2] * pow(fabs(x - p[0]), p[1]))
DRAW(pole) {
    long double at = BETWEEN(0, 1), power = fminl(BETWEEN(-2, -0.7), -1);
    return (problem){0, 1, {at, power, DECADES(-6, 0)}, INFINITY};
}

/* The square overflows at 1e154, after which the integrand is zero. */
INTEGRAND(heavy_tail, x / (1 + pow(x, p[0])))
DRAW(heavy_tail) { return (problem){2, INFINITY, {fminl(BETWEEN(1, 2.5), 2)}, INFINITY}; }

/* The singularity is where the rounded product says, which may be no double. */
INTEGRAND(scaled_cusp, pow(fabs(p[0] * x - 1), p[1]))
DRAW(scaled_cusp) {
    long double rate = BETWEEN(1.1, 9), power = BETWEEN(-0.7, 0);
    return (problem){0, 1, {rate, power}, (1 + powl(rate - 1, power + 1)) / (power + 1) / rate};
}

/* Half of the integral lies before the first node, and is 0 at the limit. */
INTEGRAND(bump_at_limit, 1 + x * exp(-x / p[0]) / (p[0] * p[0]))
DRAW(bump_at_limit) {
    long double width = DECADES(-6, -2.5);
    return (problem){0, 1, {width}, 2};
}

#define SHAPES                                                                                \
    FAMILY(smooth, 1e-12), FAMILY(cusp, 1e-9), FAMILY(faint_cusp, 1e-9), FAMILY(knot, 1e-12), \
        FAMILY(staircase, 1e-12), FAMILY(three_peaks, 1e-12), FAMILY(log_power, 1e-9),        \
        FAMILY(barely_integrable, 1e-9), FAMILY(nearly_singular, 1), FAMILY(many_decades, 1e-12), \
        FAMILY(vast_range, 1e-12), FAMILY(far_limit, 1e-9), FAMILY(slow_tail, 1), FAMILY(pole, 1), \
        FAMILY(heavy_tail, 1), FAMILY(scaled_cusp, 1e-6), FAMILY(bump_at_limit, 1e-12)
