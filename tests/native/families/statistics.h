/* Densities, moments and expectations. */
#include "family.h"

INTEGRAND(gamma_density, exp(p[0] * log(x) - x / p[1]))
DRAW(gamma_density) {
    long double power = BETWEEN(-0.8, 9), scale = DECADES(-5, 5);
    return (problem){0, INFINITY, {power, scale}, tgammal(power + 1) * powl(scale, power + 1)};
}

INTEGRAND(lognormal, bell(log(x), p[0], p[1]) / x)
DRAW(lognormal) {
    long double mean = BETWEEN(-15, 15), sd = DECADES(-1.5, 0.7);
    return (problem){0, INFINITY, {mean, sd}, sd * sqrtl(2 * PI)};
}

INTEGRAND(student, pow(1 + square(x - p[1]) / p[0], -(p[0] + 1) / 2))
DRAW(student) {
    long double dof = DECADES(-0.7, 1.5), centre = BETWEEN(-100, 100);
    return (problem){-INFINITY, INFINITY, {dof, centre}, sqrtl(dof * PI) * tgammal(dof / 2) / tgammal((dof + 1) / 2)};
}

INTEGRAND(beta, pow(x, p[0]) * pow(1 - x, p[1]))
DRAW(beta) {
    long double left = BETWEEN(-0.95, 3), right = BETWEEN(-0.95, 3);
    return (problem){0, 1, {left, right}, tgammal(left + 1) * tgammal(right + 1) / tgammal(left + right + 2)};
}

INTEGRAND(posterior, exp(p[0] * log(x) + p[1] * log1p(-x) - p[2]))
DRAW(posterior) {
    long double heads = DECADES(0, 3), tails = DECADES(0, 3);
    long double log_area = lgammal(heads + 1) + lgammal(tails + 1) - lgammal(heads + tails + 2);
    return (problem){0, 1, {heads, tails, log_area}, expl(log_area - (double)log_area)};
}

INTEGRAND(weibull, pow(x / p[1], p[0] - 1) * exp(-pow(x / p[1], p[0])))
DRAW(weibull) {
    long double shape = DECADES(-0.7, 1.3), scale = DECADES(-3, 4);
    return (problem){0, INFINITY, {shape, scale}, scale / shape};
}

/* The second mode lies up to 300 of its standard deviations away. */
INTEGRAND(mixture, bell(x, p[0], p[1]) + p[4] * bell(x, p[2], p[3]))
DRAW(mixture) {
    long double near = BETWEEN(-5, 5), sd = DECADES(-0.5, 0.5), far = BETWEEN(-150, 150);
    long double far_sd = DECADES(-0.3, 0.7), weight = DECADES(-3, 1);
    return (problem){-INFINITY, INFINITY, {near, sd, far, far_sd, weight}, (sd + weight * far_sd) * sqrtl(2 * PI)};
}

/* Limits meant as infinite, and an integrand that vanishes where the range is cut. */
INTEGRAND(first_moment, x * bell(x, p[0], p[1]))
DRAW(first_moment) {
    long double limit = DECADES(2.5, 12), mean = BETWEEN(0.3, 9), sd = BETWEEN(0.5, 3);
    return (problem){-limit, limit, {mean, sd}, mean * sd * sqrtl(2 * PI)};
}

INTEGRAND(call_option, fmax(exp(p[1] * x) - p[0], 0) * bell(x, 0, 1))
DRAW(call_option) {
    long double strike = DECADES(-0.3, 0.5), volatility = BETWEEN(0.1, 1), from = logl(strike) / volatility;
    long double gain = expl(volatility * volatility / 2) * bell_area(from, INFINITY, volatility, 1);
    return (problem){-INFINITY, INFINITY, {strike, volatility}, gain - strike * bell_area(from, INFINITY, 0, 1)};
}

#define STATISTICS                                                                        \
    FAMILY(gamma_density, 1e-12), FAMILY(lognormal, 1e-12), FAMILY(student, 1e-12),       \
        FAMILY(beta, 1e-9), FAMILY(posterior, 1e-12), FAMILY(weibull, 1e-12),             \
        FAMILY(mixture, 1e-12), FAMILY(first_moment, 1e-12), FAMILY(call_option, 1e-12)
