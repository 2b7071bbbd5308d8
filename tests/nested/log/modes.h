/* Likelihoods whose modes are narrow, far, several or heavy-tailed. */
#include "family.h"

INTEGRAND(beta, p[0] * log(x) + p[1] * log1p(-x))
DRAW_LOG(beta) {
    long double u = DECADES(0, 7), v = DECADES(0, 7);
    return (log_problem){0, 1, {u, v}, log_beta(u + 1, v + 1), sqrtl(u * (u + v) / v)};
}

/* The two terms can cancel, so the steepness is raised to cover the rounding of each. */
INTEGRAND(gamma_kernel, p[0] * log(x) - x / p[1])
DRAW_LOG(gamma_kernel) {
    long double power = DECADES(0, 7), scale = DECADES(-8, 8);
    return (log_problem){0, INFINITY, {power, scale}, lgammal(power + 1) + (power + 1) * logl(scale), 2 * power};
}

static log_problem draw_normal(uint64_t *seed, long double mean, long double sd) {
    long double offset = BETWEEN(-1e6, 1e6);
    return (log_problem){-INFINITY, INFINITY, {mean, sd, offset}, offset + logl(sd * sqrtl(2 * PI)), fabsl(mean) / sd};
}

INTEGRAND(far_normal, p[2] + log_bell(x, p[0], p[1]))
DRAW_LOG(far_normal) {
    long double mean = draw_signed(seed, 0, 12);
    return draw_normal(seed, mean, (double)(fabsl(mean) * DECADES(-9, 0)));
}

/* The limits are at least 100 standard deviations away. */
INTEGRAND(narrow_normal, p[2] + log_bell(x, p[0], p[1]))
DRAW_LOG(narrow_normal) {
    long double mean = BETWEEN(0.01, 0.99);
    log_problem q = draw_normal(seed, mean, (double)(mean * DECADES(-9, -4)));
    return q.a = 0, q.b = 1, q;
}

/* p holds an offset, then the mean, standard deviation and log weight of each mode. */
static double log_sum_exp(double x, const double *p, int modes) {
    double terms[3], top = -INFINITY, sum = 0;
    for (int i = 0; i < modes; i++) {
        const double *mode = p + 1 + 3 * i;
        terms[i] = mode[2] + log_bell(x, mode[0], mode[1]), top = fmax(top, terms[i]);
    }
    if (top == -INFINITY) return top;
    for (int i = 0; i < modes; i++) sum += exp(terms[i] - top);
    return p[0] + (top + log(sum));
}

/* The widths lie within a factor of 5. A mode much narrower than its neighbour would show in log f
 * over only a small part of the distance between them. */
static log_problem draw_mixture(uint64_t *seed, int modes) {
    log_problem q = {-INFINITY, INFINITY, {BETWEEN(-1e4, 1e4)}, 0, 0};
    long double scale = DECADES(-3, 3), reach = scale * DECADES(0.5, 5), sum = 0;
    for (int i = 0; i < modes; i++) {
        double *mode = q.p + 1 + 3 * i;
        mode[0] = reach * BETWEEN(-1, 1), mode[1] = scale * DECADES(-0.35, 0.35), mode[2] = BETWEEN(-4, 4);
        sum += mode[1] * expl(mode[2]);
        q.steepness = fmax(q.steepness, fabs(mode[0]) / mode[1]);
    }
    q.exact = q.p[0] + logl(sum * sqrtl(2 * PI));
    return q;
}

INTEGRAND(two_modes, log_sum_exp(x, p, 2))
DRAW_LOG(two_modes) { return draw_mixture(seed, 2); }

INTEGRAND(three_modes, log_sum_exp(x, p, 3))
DRAW_LOG(three_modes) { return draw_mixture(seed, 3); }

static log_problem draw_heavy_tails(uint64_t *seed, long double dof) {
    long double scale = DECADES(-4, 4), centre = (double)(scale * draw_signed(seed, 0, 6)), offset = BETWEEN(-1e4, 1e4);
    long double exact = offset + logl(scale) + log_beta(dof / 2, 0.5);
    return (log_problem){-INFINITY, INFINITY, {centre, scale, offset, dof}, exact, (dof + 1) * fabsl(centre) / scale};
}

INTEGRAND(student, p[2] - (p[3] + 1) * log(hypot(1, (x - p[0]) / p[1])))
DRAW_LOG(student) { return draw_heavy_tails(seed, DECADES(-0.3, 2)); }

INTEGRAND(cauchy, p[2] - log1p(square((x - p[0]) / p[1])))
DRAW_LOG(cauchy) { return draw_heavy_tails(seed, 1); }

#define MODES                                                                                      \
    LOG_FAMILY(beta), LOG_FAMILY(gamma_kernel), LOG_FAMILY(far_normal), LOG_FAMILY(narrow_normal), \
        LOG_FAMILY(two_modes), LOG_FAMILY(three_modes), LOG_FAMILY(student), LOG_FAMILY(cauchy)
