/* Seeded random integrands for cquad and Romberg's method, from easy to hopeless. */
#ifndef INTEGRANDS_H
#define INTEGRANDS_H

#include "../c/check.h"

enum { SMOOTH, PEAK, WAVE, KINK, JUMP, END_POWER, INNER_POWER, LOGARITHM, SINC, PART_NAN, STEPS,
       BELL, ODD, SHAPES };

typedef struct {
    int shape;
    double a, b, spot, strength;
    size_t calls;
} problem;

static inline problem draw_problem(uint64_t *seed, int shape) {
    problem p = {shape, 0, 0, 0, 0, 0};
    if (uniform(seed, 0, 1) < 0.5) p.a = uniform(seed, -3, 3);
    p.b = p.a + pow(10, uniform(seed, -2, 1));
    p.spot = uniform(seed, p.a, p.b);
    p.strength = uniform(seed, 0, 1);
    return p;
}

static inline double integrand(double x, void *data) {
    problem *p = data;
    double s = p->strength, t = (x - p->spot) / (p->b - p->a), from_a = fabs(x - p->a);
    p->calls++;
    switch (p->shape) {
    case SMOOTH: return exp(5 * s * t);
    case PEAK: return 1 / (t * t + pow(10, -8 * s));
    case WAVE: return 0.1 + cos(300 * s * t);
    case KINK: return exp(-4 * s * fabs(t));
    case JUMP: return t > 0 ? exp(s * t) : 0;
    case END_POWER: return pow(from_a, 1 - 3 * s);
    case INNER_POWER: return pow(fabs(t), 0.5 - 1.2 * s);
    case LOGARITHM: return log(from_a) * (s + t);
    case SINC: return sin(30 * s * from_a) / from_a;
    case PART_NAN: return sqrt(t);
    case STEPS: return floor(12 * s * t);
    case BELL: return exp(-t * t * pow(10, 5 * s));
    default: return sin(s * (2 * x - p->a - p->b));
    }
}

#endif
