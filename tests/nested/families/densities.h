/* Densities over infinite ranges. */
#include "family.h"

/* Draws two means within `reach` of 0, two standard deviations and a correlation into p. Returns
 * the root of the determinant of the covariance. */
static long double draw_ellipse(uint64_t *seed, double reach, double *p) {
    p[0] = BETWEEN(-reach, reach), p[1] = BETWEEN(-reach, reach);
    p[2] = DECADES(-0.4, 0.5), p[3] = DECADES(-0.4, 0.5), p[4] = BETWEEN(-0.9, 0.9);
    return sqrtl(1 - (long double)p[4] * p[4]) * p[2] * p[3];
}

/* The squared Mahalanobis distance, for the parameters of draw_ellipse. */
static double ellipse(const double *x, const double *p) {
    double u = (x[0] - p[0]) / p[2], v = (x[1] - p[1]) / p[3];
    return square(u) + square(v - p[4] * u) / (1 - square(p[4]));
}

FIELD(normal_plane, exp(-ellipse(x, p) / 2))
DRAW_NESTED(normal_plane) {
    nested_problem q = {{LINE, LINE}, {0}, 0};
    q.exact = 2 * PI * draw_ellipse(seed, 10, q.p);
    return q;
}

/* Given the first two variables, the third is normal about a linear function of them. */
FIELD(normal_space,
      exp(-(ellipse(x, p) + square((x[2] - p[5] - p[6] * (x[0] - p[0]) - p[7] * (x[1] - p[1])) / p[8])) / 2))
DRAW_NESTED(normal_space) {
    nested_problem q = {{LINE, LINE, LINE}, {0}, 0};
    long double spread = draw_ellipse(seed, 3, q.p);
    q.p[5] = BETWEEN(-3, 3), q.p[6] = BETWEEN(-0.7, 0.7), q.p[7] = BETWEEN(-0.7, 0.7), q.p[8] = DECADES(-0.3, 0.3);
    q.exact = powl(2 * PI, 1.5) * spread * q.p[8];
    return q;
}

/* The area does not depend on the degrees of freedom, p[5]. */
FIELD(student_plane, pow(1 + ellipse(x, p) / p[5], -p[5] / 2 - 1))
DRAW_NESTED(student_plane) {
    nested_problem q = {{LINE, LINE}, {0}, 0};
    q.exact = 2 * PI * draw_ellipse(seed, 5, q.p);
    q.p[5] = DECADES(0, 1.2);
    return q;
}

FIELD(mixture_plane, exp(-ellipse(x, p) / 2) + p[10] * exp(-ellipse(x, p + 5) / 2))
DRAW_NESTED(mixture_plane) {
    nested_problem q = {{LINE, LINE}, {0}, 0};
    long double near = draw_ellipse(seed, 3, q.p), far = draw_ellipse(seed, 10, q.p + 5);
    q.p[10] = DECADES(-2, 1);
    q.exact = 2 * PI * (near + q.p[10] * far);
    return q;
}

FIELD(gamma_product, exp(p[0] * log(x[0]) - x[0] / p[1] + p[2] * log(x[1]) - x[1] / p[3]))
DRAW_NESTED(gamma_product) {
    long double m = BETWEEN(-0.6, 6), s = DECADES(-1, 1), n = BETWEEN(-0.6, 6), t = DECADES(-1, 1);
    long double exact = tgammal(m + 1) * powl(s, m + 1) * tgammal(n + 1) * powl(t, n + 1);
    return (nested_problem){{HALF_LINE, HALF_LINE}, {m, s, n, t}, exact};
}

FIELD(column, exp(-p[0] * x[2]))
DRAW_NESTED(column) {
    long double rate = DECADES(-0.5, 0.5), side = DECADES(-0.5, 0.5);
    return (nested_problem){{{0, side}, {0, side}, HALF_LINE}, {rate}, side * side / rate};
}

FIELD(octant, exp(-p[0] * x[0] - p[1] * x[1] - p[2] * x[2]))
DRAW_NESTED(octant) {
    long double u = DECADES(-0.5, 0.5), v = DECADES(-0.5, 0.5), w = DECADES(-0.5, 0.5);
    return (nested_problem){{HALF_LINE, HALF_LINE, HALF_LINE}, {u, v, w}, 1 / (u * v * w)};
}

#define DENSITIES                                                                                          \
    IN_BOX(normal_plane, 2), IN_BOX(normal_space, 3), IN_BOX(student_plane, 2), IN_BOX(mixture_plane, 2), \
        IN_BOX(gamma_product, 2), IN_BOX(column, 3), IN_BOX(octant, 3)
