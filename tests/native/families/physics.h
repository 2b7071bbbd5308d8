/* What physics codes integrate, written the naive way that they write it. */
#include "family.h"

/* Infinite next to 0, and NaN far out. */
INTEGRAND(planck, pow(x / p[0], 3) / (exp(x / p[0]) - 1))
DRAW(planck) {
    long double temperature = DECADES(-8, 8);
    return (problem){0, INFINITY, {temperature}, temperature * powl(PI, 4) / 15};
}

INTEGRAND(fermi_sea, 1 / (exp((x - p[0]) / p[1]) + 1))
DRAW(fermi_sea) {
    long double level = DECADES(-1, 3), temperature = (double)(level * DECADES(-6, 0));
    return (problem){0, INFINITY, {level, temperature}, level + temperature * log1pl(expl(-level / temperature))};
}

INTEGRAND(fermi_window, exp((x - p[0]) / p[1]) / square(1 + exp((x - p[0]) / p[1])))
DRAW(fermi_window) {
    long double level = BETWEEN(-10, 10), temperature = DECADES(-1.5, 1);
    return (problem){-INFINITY, INFINITY, {level, temperature}, temperature};
}

INTEGRAND(resonance, exp(x) + p[2] * lorentz(x, p[0], p[1]))
DRAW(resonance) {
    long double at = BETWEEN(0, 1), width = DECADES(-8, -2), strength = DECADES(-3, 0);
    return (problem){0, 1, {at, width, strength}, expm1l(1) + strength * lorentz_area(0, 1, at, width)};
}

INTEGRAND(spectral_lines, bell(x, p[0], p[3]) + bell(x, p[1], p[3]) + bell(x, p[2], p[3]))
DRAW(spectral_lines) {
    problem q = {0, 1, {[3] = DECADES(-3.3, -1.5)}, 0};
    for (int k = 0; k < 3; k++) q.p[k] = BETWEEN(0, 1), q.exact += bell_area(0, 1, q.p[k], q.p[3]);
    return q;
}

INTEGRAND(line_on_continuum, pow(x, p[0]) + bell(x, p[1], p[2]))
DRAW(line_on_continuum) {
    long double power = BETWEEN(-0.7, 0.5), at = BETWEEN(0, 1), sd = DECADES(-2.2, -1);
    return (problem){0, 1, {power, at, sd}, 1 / (power + 1) + bell_area(0, 1, at, sd)};
}

INTEGRAND(threshold, x > p[0] ? pow(x - p[0], p[1]) : 0)
DRAW(threshold) {
    long double onset = BETWEEN(0, 0.99), power = BETWEEN(-0.8, 3);
    return (problem){0, 1, {onset, power}, powl(1 - onset, power + 1) / (power + 1)};
}

/* The mass of a body with a denser core, however small: the integrand is 0 at the limit anyway. */
INTEGRAND(dense_core, pow(x, p[1]) * (x < p[0] ? p[2] : 1))
DRAW(dense_core) {
    long double radius = DECADES(-5, 0), power = WHOLE(1, 3), density = (double)(1 + DECADES(-3, 1));
    return (problem){0, 1, {radius, power, density}, (1 + (density - 1) * powl(radius, power + 1)) / (power + 1)};
}

INTEGRAND(pendulum, 1 / sqrt(square(cos(x)) + square(p[0] * sin(x))))
DRAW(pendulum) {
    long double modulus = DECADES(-7, 0), mean = 1, geometric = modulus;
    for (int k = 0; k < 30; k++) {
        long double next = (mean + geometric) / 2;
        geometric = sqrtl(mean * geometric), mean = next;
    }
    return (problem){0, PI, {modulus}, PI / mean};
}

INTEGRAND(broken_power_law, pow(x / p[0], x < p[0] ? p[1] : p[2]))
DRAW(broken_power_law) {
    long double knee = DECADES(-6, 6), low = BETWEEN(-0.8, 2), high = BETWEEN(-4, -1.3);
    return (problem){0, INFINITY, {knee, low, high}, knee * (1 / (low + 1) - 1 / (high + 1))};
}

INTEGRAND(two_lifetimes, exp(-x) + p[0] / p[1] * exp(-x / p[1]))
DRAW(two_lifetimes) {
    long double share = DECADES(-4, 0), lifetime = DECADES(-10, 10);
    return (problem){0, INFINITY, {share, lifetime}, 1 + share};
}

INTEGRAND(wave_packet, bell(x, 0, 1) * square(cos(p[0] * (x - p[1]))))
DRAW(wave_packet) {
    long double k = DECADES(0, 2), shift = BETWEEN(0, 1);
    return (problem){-10, 10, {k, shift}, sqrtl(PI / 2) * (1 + expl(-2 * k * k) * cosl(2 * k * shift))};
}

/* Noise below x = 1e-4 and zero below 1e-8, with or without a singularity on top. */
INTEGRAND(form_factor, pow(x, p[1]) * (1 - cos(p[0] * x)) / (x * x))
DRAW(form_factor) {
    long double k = BETWEEN(0.5, 6), power = fminl(BETWEEN(-0.6, 0.6), 0), term = k * k / 2, sum = 0;
    for (int n = 0; n < 40; n++) sum += term / (2 * n + 1 + power), term *= -k * k / ((2 * n + 3) * (2 * n + 4));
    return (problem){0, 1, {k, power}, sum};
}

/* The radicand is noise within a thousand doubles of each limit. */
INTEGRAND(turning_points, 1 / sqrt(p[0] * p[0] - x * x))
DRAW(turning_points) {
    long double amplitude = DECADES(-3, 3);
    return (problem){-amplitude, amplitude, {amplitude}, PI};
}

/* The tail cancels to exactly 0 while it still matters. */
INTEGRAND(virial, (1 - exp(-p[0] * pow(x, -p[1]))) * x * x)
DRAW(virial) {
    long double strength = DECADES(-1, 1), power = BETWEEN(4, 12);
    return (problem){0, INFINITY, {strength, power}, powl(strength, 3 / power) * tgammal(1 - 3 / power) / 3};
}

/* A true cut-off, at a size that is ordinary in astronomy. */
INTEGRAND(truncated_power_law, x < p[1] ? pow(x, p[0]) : 0)
DRAW(truncated_power_law) {
    long double power = BETWEEN(-1.5, -0.9), edge = DECADES(1, 40);
    return (problem){1, INFINITY, {power, edge}, expm1l((power + 1) * logl(edge)) / (power + 1)};
}

#define PHYSICS                                                                                  \
    FAMILY(planck, 1e-12), FAMILY(fermi_sea, 1e-12), FAMILY(fermi_window, 1e-12),                \
        FAMILY(resonance, 1e-12), FAMILY(spectral_lines, 1e-12), FAMILY(line_on_continuum, 1e-12), \
        FAMILY(threshold, 1e-9), FAMILY(dense_core, 1e-12), FAMILY(pendulum, 1e-12),             \
        FAMILY(broken_power_law, 1e-12), FAMILY(two_lifetimes, 1e-12), FAMILY(wave_packet, 1e-12), \
        FAMILY(form_factor, 1e-3), \
        FAMILY(turning_points, 1e-6), FAMILY(virial, 1), FAMILY(truncated_power_law, 1e-12)
