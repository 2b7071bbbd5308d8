/* Integrands that are cut off, singular, zero or not integrable. */
#include "family.h"

/* Zero below a cut, which lies up to 30 standard deviations beyond the mean. */
INTEGRAND(truncated, x < p[3] ? -INFINITY : p[2] + log_bell(x, p[0], p[1]))
DRAW_LOG(truncated) {
    long double mean = BETWEEN(-100, 100), sd = DECADES(-2, 2), offset = BETWEEN(-1e4, 1e4);
    long double z = BETWEEN(-3, 30), cut = (double)(mean + z * sd);
    long double exact = offset + logl(bell_area(cut, INFINITY, mean, sd));
    return (log_problem){-INFINITY, INFINITY, {mean, sd, offset, cut}, exact, (fabsl(z) + 1) * (fabsl(cut) / sd + 30)};
}

/* The likelihood of the bound of a uniform law, after p[1] observations of which p[0] is the largest. */
INTEGRAND(uniform_bound, x < p[0] ? -INFINITY : -p[1] * log(x))
DRAW_LOG(uniform_bound) {
    long double largest = DECADES(-3, 3), n = DECADES(0.3, 6);
    return (log_problem){0, INFINITY, {largest, n}, (1 - n) * logl(largest) - logl(n - 1), n};
}

/* Zero but for a window of at least a twentieth of the range. */
INTEGRAND(window, x < p[0] || x > p[1] ? -INFINITY : p[2] * x)
DRAW_LOG(window) {
    long double from = BETWEEN(0, 0.7), to = (double)(from + BETWEEN(0.05, 0.3)), rate = draw_signed(seed, 0, 5);
    long double exact = rate * (rate > 0 ? to : from) + logl(-expm1l(-fabsl(rate) * (to - from)) / fabsl(rate));
    return (log_problem){0, 1, {from, to, rate}, exact, fabsl(rate) + 20};
}

/* All the mass lies against one limit or the other. */
INTEGRAND(mode_on_limit, p[0] * x)
DRAW_LOG(mode_on_limit) {
    long double rate = draw_signed(seed, 0, 9);
    long double exact = fmaxl(rate, 0) + logl(-expm1l(-fabsl(rate)) / fabsl(rate));
    return (log_problem){0, 1, {rate}, exact, fmaxl(rate, 1)};
}

INTEGRAND(singular_ends, p[2] + p[0] * log(x) + p[1] * log1p(-x))
DRAW_LOG(singular_ends) {
    long double u = BETWEEN(-0.9, 0), v = BETWEEN(-0.6, 0), offset = BETWEEN(-2000, 2000);
    return (log_problem){0, 1, {u, v, offset}, offset + log_beta(u + 1, v + 1), 1};
}

/* A pole at 0, where a steep decay holds all the mass. */
INTEGRAND(singular_decay, p[2] + p[0] * log(x) - x / p[1])
DRAW_LOG(singular_decay) {
    long double power = BETWEEN(-0.9, 0), scale = DECADES(-12, 6), offset = BETWEEN(-2000, 2000);
    long double exact = offset + lgammal(power + 1) + (power + 1) * logl(scale);
    return (log_problem){0, INFINITY, {power, scale, offset}, exact, 30};
}

INTEGRAND(singular_inside, p[2] + p[1] * log(fabs(x - p[0])))
DRAW_LOG(singular_inside) {
    long double at = BETWEEN(0.05, 0.95), power = BETWEEN(-0.5, -0.05), offset = BETWEEN(-2000, 2000);
    return (log_problem){0, 1, {at, power, offset}, offset + logl(cusp_area(at, power)), 1};
}

INTEGRAND(zero, ((void)x, -INFINITY))
DRAW_LOG(zero) {
    double a = WHOLE(0, 1) ? -INFINITY : -DECADES(-3, 3), b = WHOLE(0, 1) ? INFINITY : DECADES(-3, 3);
    return (log_problem){a, b, {0}, -INFINITY, 0};
}

/* In these two, half of the draws have the power -1, which diverges most slowly. */
INTEGRAND(divergent_pole, p[1] + p[0] * log(x))
DRAW_LOG(divergent_pole) {
    long double power = WHOLE(0, 1) ? -1 : -DECADES(0, 2), offset = BETWEEN(-1e4, 1e4);
    return (log_problem){0, 1, {power, offset}, INFINITY, 0};
}

INTEGRAND(divergent_tail, p[1] + p[0] * log1p(x))
DRAW_LOG(divergent_tail) {
    long double power = WHOLE(0, 1) ? -1 : BETWEEN(-1, 1), offset = BETWEEN(-1e4, 1e4);
    return (log_problem){0, INFINITY, {power, offset}, INFINITY, 0};
}

/* A likelihood that levels off beside its mode, under a flat prior. */
INTEGRAND(divergent_floor, p[1] + fmax(log_bell(x, p[0], 1), p[2]))
DRAW_LOG(divergent_floor) {
    long double mean = BETWEEN(-10, 10), offset = BETWEEN(-1e4, 1e4), level = BETWEEN(-10, -1);
    return (log_problem){-INFINITY, INFINITY, {mean, offset, level}, INFINITY, 0};
}

#define EDGES                                                                                                 \
    LOG_FAMILY(truncated), LOG_FAMILY(uniform_bound), LOG_FAMILY(window), LOG_FAMILY(mode_on_limit),          \
        LOG_FAMILY(singular_ends), LOG_FAMILY(singular_decay), LOG_FAMILY(singular_inside), LOG_FAMILY(zero), \
        LOG_FAMILY(divergent_pole), LOG_FAMILY(divergent_tail), LOG_FAMILY(divergent_floor)
