/* Tables as programs have them: GSL's interpolants of even, geometric and random grids, with
 * entries that may have been printed to a few digits, alone or with something on top. */
#include "family.h"
#include <gsl/gsl_spline.h>
#include <stdlib.h>

enum { MOST_ROWS = 1000 };
enum { EVEN, GEOMETRIC, UNEVEN };

/* The table of the latest draw, on [1, 11]. */
static struct {
    int rows;
    double x[MOST_ROWS], y[MOST_ROWS];
    gsl_spline *spline;
} latest;

static double printed(double y, int digits) {
    char text[40];
    sprintf(text, "%.*e", digits - 1, y);
    return atof(text);
}

static void draw_grid(uint64_t *seed, int grid, double fewest, double most) {
    int n = latest.rows = (int)(fewest * pow(most / fewest, uniform(seed, 0, 1)));
    latest.x[0] = 0;
    for (int i = 1; i < n; i++) latest.x[i] = grid == UNEVEN ? latest.x[i - 1] + uniform(seed, 0.2, 1.8) : i;
    for (int i = 0; i < n; i++) {
        double t = latest.x[i] / latest.x[n - 1];
        latest.x[i] = grid == GEOMETRIC ? pow(11, t) : 1 + 10 * t;
    }
}

static void draw_entries(uint64_t *seed, int digits) {
    double decay = uniform(seed, 0, 0.6), k = uniform(seed, 0.2, 3), phase = uniform(seed, 0, 6);
    for (int i = 0; i < latest.rows; i++)
        latest.y[i] = printed(exp(-decay * latest.x[i]) * (1.3 + sin(k * latest.x[i] + phase)), digits);
}

static void interpolate(const gsl_interp_type *type) {
    gsl_spline_free(latest.spline);
    latest.spline = gsl_spline_alloc(type, (size_t)latest.rows);
    gsl_spline_init(latest.spline, latest.x, latest.y, (size_t)latest.rows);
}

static void draw_spline(uint64_t *seed, const gsl_interp_type *type) {
    draw_grid(seed, (int)WHOLE(EVEN, UNEVEN), 10, MOST_ROWS);
    draw_entries(seed, WHOLE(0, 1) > 0 ? 17 : (int)WHOLE(3, 8));
    interpolate(type);
}

static double spline_at(double x) { return gsl_spline_eval(latest.spline, x, NULL); }

/* Eight-point Gauss-Legendre on each half of each cell, which is exact for these to rounding. */
static problem by_cells(quadrel_fn f, problem q) {
    static const long double t[] = {0.183434642495649804939L, 0.525532409916328985818L,
                                    0.796666477413626739592L, 0.960289856497536231684L};
    static const long double w[] = {0.362683783378361982965L, 0.313706645877887287338L,
                                    0.222381034453374470544L, 0.101228536290376259153L};
    q.a = latest.x[0], q.b = latest.x[latest.rows - 1];
    for (int i = 0; i + 1 < latest.rows; i++) {
        long double quarter = ((long double)latest.x[i + 1] - latest.x[i]) / 4;
        for (int k = 0; k < 16; k++) {
            long double x = latest.x[i] + quarter * (1 + k / 8 * 2 + (k % 8 < 4 ? -t[k % 4] : t[k % 4]));
            q.exact += quarter * w[k % 4] * f((double)x, q.p);
        }
    }
    return q;
}

INTEGRAND(plain_table, spline_at(x))
#define PLAIN_TABLE(name, type)  \
    INTEGRAND(name, spline_at(x)) \
    DRAW(name) { return draw_spline(seed, type), by_cells(name, (problem){0}); }
PLAIN_TABLE(linear_table, gsl_interp_linear)
PLAIN_TABLE(cubic_spline, gsl_interp_cspline)
PLAIN_TABLE(akima_spline, gsl_interp_akima)
PLAIN_TABLE(steffen_spline, gsl_interp_steffen)

static size_t row_of(double x) { return gsl_interp_bsearch(latest.x, x, 0, (size_t)latest.rows - 1); }

static double slope_of(size_t i) { return log(latest.y[i + 1] / latest.y[i]) / log(latest.x[i + 1] / latest.x[i]); }
static double power_between(double x, size_t i) { return latest.y[i] * pow(x / latest.x[i], slope_of(i)); }
INTEGRAND(log_log_table, power_between(x, row_of(x)))
DRAW(log_log_table) {
    draw_spline(seed, gsl_interp_linear);
    problem q = {.a = latest.x[0], .b = latest.x[latest.rows - 1]};
    for (size_t i = 0; i + 1 < (size_t)latest.rows; i++) {
        long double x = latest.x[i], length = logl(latest.x[i + 1] / x), power = slope_of(i) + 1.0L;
        q.exact += latest.y[i] * x * (power == 0 ? length : expm1l(power * length) / power);
    }
    return q;
}

INTEGRAND(binned, latest.y[row_of(x)])
DRAW(binned) {
    draw_grid(seed, (int)WHOLE(EVEN, UNEVEN), 10, 300), draw_entries(seed, 17);
    return by_cells(binned, (problem){0});
}

INTEGRAND(table_times_kernel, spline_at(x) * square(x - 1) * exp(-p[0] * x))
DRAW(table_times_kernel) {
    draw_spline(seed, WHOLE(0, 1) > 0 ? gsl_interp_cspline : gsl_interp_linear);
    return by_cells(table_times_kernel, (problem){.p = {BETWEEN(0, 2)}});
}

/* Measured data, in which each entry has an error of its own. */
INTEGRAND(noisy_table, spline_at(x))
DRAW(noisy_table) {
    draw_grid(seed, (int)WHOLE(EVEN, UNEVEN), 10, MOST_ROWS), draw_entries(seed, 17);
    double noise = (double)DECADES(-6, -0.3);
    for (int i = 0; i < latest.rows; i++) latest.y[i] *= 1 + noise * uniform(seed, -1, 1);
    interpolate(WHOLE(0, 1) > 0 ? gsl_interp_cspline : gsl_interp_linear);
    return by_cells(noisy_table, (problem){0});
}

INTEGRAND(step_on_table, spline_at(x) + (x > p[0] ? p[1] : 0))
DRAW(step_on_table) {
    draw_spline(seed, WHOLE(0, 1) > 0 ? gsl_interp_cspline : gsl_interp_linear);
    problem q = by_cells(plain_table, (problem){.p = {BETWEEN(1, 11), DECADES(-8, 0)}});
    return q.exact += q.p[1] * ((long double)q.b - q.p[0]), q;
}

/* The resonance is faint beside the table, but stands far above its roughness. */
INTEGRAND(resonance_on_table, spline_at(x) + p[2] * lorentz(x, p[0], p[1]))
DRAW(resonance_on_table) {
    draw_grid(seed, (int)WHOLE(EVEN, UNEVEN), 300, MOST_ROWS), draw_entries(seed, 8);
    interpolate(gsl_interp_cspline);
    problem q = by_cells(plain_table, (problem){.p = {BETWEEN(1, 11), DECADES(-4, -2), DECADES(-2, 0)}});
    return q.exact += q.p[2] * lorentz_area(q.a, q.b, q.p[0], q.p[1]), q;
}

/* Rough all over as a table is, but each ripple is the foot of a peak. */
static double forest_place(const double *p, int k) { return fmod(p[0] + p[1] * k * k, 1); }
static double forest_at(double x, const double *p) {
    double sum = exp(x);
    for (int k = 0; k < p[2]; k++) sum += p[4] * lorentz(x, forest_place(p, k), p[3]);
    return sum;
}
INTEGRAND(forest, forest_at(x, p))
DRAW(forest) {
    problem q = {0, 1, {BETWEEN(0, 1), BETWEEN(0, 1), WHOLE(2, 12), DECADES(-7, -4), DECADES(-3, -1)}, expm1l(1)};
    for (int k = 0; k < q.p[2]; k++) q.exact += q.p[4] * lorentz_area(0, 1, forest_place(q.p, k), q.p[3]);
    return q;
}

#define TABLES                                                                                        \
    FAMILY(linear_table, 1e-12), FAMILY(cubic_spline, 1e-12), FAMILY(akima_spline, 1e-12),            \
        FAMILY(steffen_spline, 1e-12), FAMILY(log_log_table, 1e-12), FAMILY(binned, 1e-12),           \
        FAMILY(table_times_kernel, 1e-12), FAMILY(noisy_table, 1e-12), FAMILY(step_on_table, 1e-12), \
        FAMILY(resonance_on_table, 1e-12), HIDING_FAMILY(forest, 1e-12)
