/* Regions other than boxes, given by an indicator or by limits that depend on outer variables. */
#include "family.h"

FIELD(disc_indicator, square(x[0] - p[1]) + square(x[1] - p[2]) < square(p[0]))
DRAW_NESTED(disc_indicator) {
    long double r = BETWEEN(0.1, 0.45), u = BETWEEN(r, 1 - r), v = BETWEEN(r, 1 - r);
    return (nested_problem){{UNIT, UNIT}, {r, u, v}, PI * r * r};
}

FIELD(ball_indicator, square(x[0] - p[1]) + square(x[1] - p[2]) + square(x[2] - p[3]) < square(p[0]))
DRAW_NESTED(ball_indicator) {
    long double r = BETWEEN(0.2, 0.45), u = BETWEEN(r, 1 - r), v = BETWEEN(r, 1 - r), w = BETWEEN(r, 1 - r);
    return (nested_problem){{UNIT, UNIT, UNIT}, {r, u, v, w}, 4 * PI * r * r * r / 3};
}

/* The second rate is kept from 0, where the closed form cancels. */
FIELD(triangle, exp(p[0] * x[0] + p[1] * x[1]))
DRAW_NESTED(triangle) {
    long double u = BETWEEN(-8, 8), v = BETWEEN(0.5, 8);
    return (nested_problem){{UNIT, UNIT}, {u, v}, (growth_area(u + v) - growth_area(u)) / v};
}

/* The integrand is symmetric in its variables, so their 24 orders share the cube's integral. */
FIELD(simplex_4d, exp(p[0] * (x[0] + x[1] + x[2] + x[3])))
DRAW_NESTED(simplex_4d) {
    long double rate = BETWEEN(-2, 2);
    return (nested_problem){{UNIT, UNIT, UNIT, UNIT}, {rate}, powl(growth_area(rate), 4) / 24};
}

static void unit_disc(size_t axis, const double *x, double *a, double *b) {
    if (axis > 0) *b = sqrt((1 - x[0]) * (1 + x[0])), *a = -*b;
}

/* The linear terms integrate to 0. */
FIELD(disc_by_limits, (1 + p[1] * x[0] + p[2] * x[1]) * exp(-p[0] * (square(x[0]) + square(x[1]))))
DRAW_NESTED(disc_by_limits) {
    long double rate = DECADES(-1, 1.3), u = BETWEEN(-0.7, 0.7), v = BETWEEN(-0.7, 0.7);
    return (nested_problem){{{-1, 1}, {-1, 1}}, {rate, u, v}, PI * growth_area(-rate)};
}

#define REGIONS                                                                           \
    IN_BOX(disc_indicator, 2), IN_BOX(ball_indicator, 3), IN_SHAPE(triangle, 2, ordered), \
        IN_SHAPE(simplex_4d, 4, ordered), IN_SHAPE(disc_by_limits, 2, unit_disc)
