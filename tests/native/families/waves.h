/* Waves that are too many to resolve, traps for whatever sums them, logarithms that cancel, and
 * spikes of falling width. */
#include "family.h"
#include <gsl/gsl_sf.h>

static double sine_integral(double x) { return gsl_sf_Si(x); }

INTEGRAND(slow_wave, sin(p[0] * x) * pow(x, -p[1]))
DRAW(slow_wave) {
    long double k = DECADES(-2, 3), s = BETWEEN(0.15, 1.8);
    return (problem){0, INFINITY, {k, s}, powl(k, s - 1) * PI / 2 / tgammal(s) / sinl(PI * s / 2)};
}

INTEGRAND(bessel, gsl_sf_bessel_Jn((int)p[1], p[0] * x))
DRAW(bessel) {
    long double k = DECADES(-1, 2);
    return (problem){0, INFINITY, {k, WHOLE(0, 6)}, 1 / k};
}

/* The mean does not oscillate, and has a power that is not whole. */
INTEGRAND(squared_wave, square(sin(p[0] * x)) * pow(x, -p[1]))
DRAW(squared_wave) {
    long double k = DECADES(-1, 2), s = BETWEEN(1.3, 2.7);
    return (problem){0, INFINITY, {k, s}, -powl(2 * k, s - 1) * PI / 4 / tgammal(s) / cosl(PI * s / 2)};
}

INTEGRAND(two_bessels, gsl_sf_bessel_J0(p[0] * x) * gsl_sf_bessel_J1(p[1] * x))
DRAW(two_bessels) {
    long double k = DECADES(-1, 1), faster = (double)(k * BETWEEN(1.05, 6));
    return (problem){0, INFINITY, {k, faster}, 1 / faster};
}

INTEGRAND(left_chirp, sin(pow(-x, p[0])))
DRAW(left_chirp) {
    long double s = BETWEEN(1.3, 3);
    return (problem){-INFINITY, 0, {s}, tgammal(1 + 1 / s) * sinl(PI / 2 / s)};
}

INTEGRAND(long_range, sin(p[0] * x) / x)
DRAW(long_range) {
    double k = DECADES(-1, 1), end = DECADES(2, 7) / k;
    return (problem){0, end, {k}, sine_integral(k * end)};
}

/* The wave crowds towards zero from both sides. */
INTEGRAND(inner_crowding, cos(p[0] / x))
static double crowded(double k, double end) { return end * cos(k / end) + k * (sine_integral(k / end) - (double)PI / 2); }
DRAW(inner_crowding) {
    double k = DECADES(-2, -0.5), a = BETWEEN(1, 2), b = BETWEEN(1, 2);
    return (problem){-a, b, {k}, crowded(k, a) + crowded(k, b)};
}

INTEGRAND(rising_crowding, sin(p[0] / x) / x)
DRAW(rising_crowding) {
    double k = DECADES(-2, 0);
    return (problem){0, 1, {k}, PI / 2 - sine_integral(k)};
}

/* Traps: the wave changes its size far out, or has a mean that diverges under it. */
INTEGRAND(late_change, (x < p[0] ? 1 : p[1]) * sin(x) / x)
DRAW(late_change) {
    double at = DECADES(1, 4), factor = WHOLE(0, 1) > 0 ? BETWEEN(-1, 0.5) * (at < 1000) : BETWEEN(2, 5);
    return (problem){0, INFINITY, {at, factor}, sine_integral(at) + factor * (PI / 2 - sine_integral(at))};
}

INTEGRAND(diverging_mean, (sin(p[0] * x) + p[1]) / (1 + x))
DRAW(diverging_mean) { return (problem){0, INFINITY, {DECADES(-1, 1), DECADES(-5, 0)}, INFINITY}; }

/* The difference of the frequencies is a wave too, and passes for a mean at first. */
INTEGRAND(slow_beat, sin(x) * cos(p[0] * x) / x)
DRAW(slow_beat) { return (problem){0, INFINITY, {1 - DECADES(-4, -1)}, PI / 2}; }

INTEGRAND(inner_cancellation, log(1 - cos(x - p[0])))
DRAW(inner_cancellation) {
    return (problem){0, 2 * (double)PI, {BETWEEN(0.5, 5.5)}, -2 * PI * logl(2)};
}

INTEGRAND(gaussian_ladder, p[4] + bell(x, p[0], p[3]) + bell(x, p[1], p[3] / 15) + bell(x, p[2], p[3] / 225))
DRAW(gaussian_ladder) {
    double end = DECADES(-2, 1.5), level = WHOLE(0, 1);
    problem q = {0, end, {end * BETWEEN(0, 1), end * BETWEEN(0, 1), end * BETWEEN(0, 1), end * BETWEEN(0.03, 0.09), level},
                 level * (long double)end};
    for (int k = 0; k < 3; k++) q.exact += bell_area(0, end, q.p[k], q.p[3] / pow(15, k));
    return q;
}

#define WAVES                                                                                            \
    FAMILY(slow_wave, 1e-9), FAMILY(bessel, 1e-9), FAMILY(squared_wave, 1e-9), FAMILY(two_bessels, 1e-9), \
        FAMILY(left_chirp, 1e-9), FAMILY(long_range, 1e-9), FAMILY(inner_crowding, 1e-9),                \
        FAMILY(rising_crowding, 1e-9), FAMILY(late_change, 1e-9), FAMILY(diverging_mean, 1),             \
        FAMILY(slow_beat, 1e-9), FAMILY(inner_cancellation, 1e-6), HIDING_FAMILY(gaussian_ladder, 1e-12)
