/* The rules, tables and workspaces beneath GSL's QUADPACK routines, and where we differ from GSL. */
#include "peer.h"

#include <fenv.h>

#include "quadpack_cases.h"

enum { CASES = 2000, TERMS = 25 };

static double largest_gap(const double *x, const double *y, size_t count) {
    double gap = 0;
    for (size_t i = 0; i < count; i++) gap = fabs(x[i] - y[i]) <= gap ? gap : fabs(x[i] - y[i]);
    return gap;
}

/* Value, magnitude and spread to the bit, and the error to its last few. */
static int same_estimate(const double *x, const double *y) {
    return same_bits(x[0], y[0]) && same_bits(x[2], y[2]) && same_bits(x[3], y[3]) &&
           (same_bits(x[1], y[1]) || fabs(x[1] - y[1]) <= 1e-15 * x[1]);
}

static void rules(uint64_t seed) {
    gsl_integration_rule *theirs[] = {gsl.qk15, gsl.qk21, gsl.qk31, gsl.qk41, gsl.qk51, gsl.qk61};
    gsl_integration_rule *mine[] = {ours.qk15, ours.qk21, ours.qk31, ours.qk41, ours.qk51, ours.qk61};
    for (int i = 0; i < CASES; i++) {
        double a, b, x[4], y[4], nodes[9], gauss[9], kronrod[9], u[18] = {0}, v[18] = {0};
        draw_range(&seed, &a, &b);
        integrand g = draw_integrand(&seed, a, b);
        gsl_function f = {evaluate, &g};
        theirs[i % 6](&f, a, b, x, x + 1, x + 2, x + 3);
        mine[i % 6](&f, a, b, y, y + 1, y + 2, y + 3);
        CHECK(same_estimate(x, y));

        for (int k = 0; k < 9; k++)
            nodes[k] = uniform(&seed, 0, 1), gauss[k] = uniform(&seed, 0, 1), kronrod[k] = gauss[k] / 2;
        gsl.qk(1 + i % 9, nodes, gauss, kronrod, u, u + 9, &f, a, b, x, x + 1, x + 2, x + 3);
        ours.qk(1 + i % 9, nodes, gauss, kronrod, v, v + 9, &f, a, b, y, y + 1, y + 2, y + 3);
        CHECK(same_estimate(x, y) && !memcmp(u, v, sizeof u));

        double series[2][13 + TERMS], zeros[13 + TERMS] = {0};
        if (g.family >= PARTLY_NAN) continue;
        gsl.qcheb(&f, a, b, series[0], series[0] + 13);
        ours.qcheb(&f, a, b, series[1], series[1] + 13);
        CHECK(largest_gap(series[0], series[1], 13 + TERMS) <=
              4e-15 * largest_gap(series[0], zeros, 13 + TERMS));
    }
}

static int same_complaint(int theirs, error_log logged, int mine) {
    error_log now = take_errors();
    return theirs == mine && same_errors(&logged, &now);
}

static void algebraic_tables(uint64_t seed) {
    gsl_integration_qaws_table *t = gsl.qaws_table_alloc(0, 0, 0, 0);
    gsl_integration_qaws_table *m = ours.qaws_table_alloc(0, 0, 0, 0);
    for (int i = 0; i < CASES; i++) {
        double alpha = uniform(&seed, -1.3, 4), beta = uniform(&seed, -1.3, 4);
        int mu = pick(&seed, 11) / 5, nu = one_in(&seed, 10) ? -1 : pick(&seed, 2);
        int status = gsl.qaws_table_set(t, alpha, beta, mu, nu);
        error_log logged = take_errors();
        CHECK(same_complaint(status, logged, ours.qaws_table_set(m, alpha, beta, mu, nu)));
        CHECK(t->alpha == m->alpha && t->beta == m->beta && t->mu == m->mu && t->nu == m->nu);
        CHECK(largest_gap(t->ri, m->ri, TERMS) + largest_gap(t->rg, m->rg, TERMS) <= 1e-14 * t->ri[0]);
        CHECK(largest_gap(t->rj, m->rj, TERMS) + largest_gap(t->rh, m->rh, TERMS) <= 1e-14 * t->rj[0]);
        gsl_integration_qaws_table *fresh = ours.qaws_table_alloc(alpha, beta, mu, nu);
        CHECK(same_complaint(status != 0, logged, !fresh));
        CHECK(!fresh || !memcmp(fresh, m, sizeof *m));
        ours.qaws_table_free(fresh);
    }
    gsl.qaws_table_free(t), ours.qaws_table_free(m);
}

static void oscillatory_tables(uint64_t seed) {
    enum { LEVELS = 12 };
    int rows = 0, close_rows = 0;
    gsl_integration_qawo_table *t = gsl.qawo_table_alloc(10, 3, GSL_INTEG_SINE, LEVELS);
    gsl_integration_qawo_table *m = ours.qawo_table_alloc(10, 3, GSL_INTEG_SINE, LEVELS);
    for (int i = 0; i < CASES; i++) {
        CHECK(t->n == m->n && t->omega == m->omega && t->L == m->L && t->par == m->par);
        CHECK(t->sine == m->sine);
        /* GSL's moments lose digits below a phase of 2, where they are not used, and near the
         * zeros of two Bessel functions. Ours are checked by quadrature in their unit test. */
        for (int at = 0; at < LEVELS && fabs(ldexp(t->par, -at)) >= 2; at++, rows++) {
            double gap = largest_gap(t->chebmo + TERMS * at, m->chebmo + TERMS * at, TERMS);
            CHECK(gap <= 1e-8);
            close_rows += gap <= 1e-13;
        }
        double omega = decades(&seed, 0, 4), length = uniform(&seed, -2, 2);
        int sine = pick(&seed, 2);
        if (i % 2) CHECK(gsl.qawo_table_set_length(t, length) == ours.qawo_table_set_length(m, length));
        else CHECK(gsl.qawo_table_set(t, omega, length, sine) == ours.qawo_table_set(m, omega, length, sine));
    }
    CHECK(close_rows > 0.995 * rows);
    gsl.qawo_table_free(t), ours.qawo_table_free(m);
}

static void allocation_failures(void) {
    CHECK(!gsl.workspace_alloc(0) && !gsl.qawo_table_alloc(1, 1, GSL_INTEG_SINE, 0));
    error_log logged = take_errors();
    CHECK(!ours.workspace_alloc(0) && !ours.qawo_table_alloc(1, 1, GSL_INTEG_SINE, 0));
    CHECK(same_complaint(0, logged, 0));
    for (size_t n = SIZE_MAX; n > SIZE_MAX >> 8; n /= 2) {
        CHECK(!ours.workspace_alloc(n) && !ours.qawo_table_alloc(1, 1, GSL_INTEG_SINE, n));
        logged = take_errors();
        CHECK(logged.count == 2 && logged.codes[0] == GSL_ENOMEM && logged.codes[1] == GSL_ENOMEM);
    }
    ours.workspace_free(NULL), ours.qaws_table_free(NULL), ours.qawo_table_free(NULL);
}

/* GSL crashes, or writes past its arrays, on each of these. */
static void where_gsl_is_undefined(void) {
    integrand g = {.family = PEAK, .scale = 1, .centre = 0.3, .p = 0.5};
    gsl_function f = {evaluate, &g};
    gsl_integration_workspace *one = ours.workspace_alloc(1), *two = ours.workspace_alloc(2);
    gsl_integration_qaws_table *t = ours.qaws_table_alloc(0.5, 0, 0, 0);
    double value, error, points[] = {0, 1};
    CHECK(ours.qag(&f, 0, 1, 0, 1e-9, 0, 1, one, &value, &error) == GSL_EMAXITER && one->size == 1);
    CHECK(ours.qags(&f, 0, 1, 0, 1e-9, 0, one, &value, &error) == GSL_EMAXITER && one->size == 1);
    CHECK(ours.qaws(&f, 0, 1, t, 0, 1e-9, 1, one, &value, &error) == GSL_EMAXITER && one->size == 1);
    CHECK(ours.qaws(&f, 0, 1, t, 0, 1e-9, 2, two, &value, &error) == GSL_EMAXITER && two->size == 2);
    CHECK(ours.qagp(&f, points, 0, 0, 1e-9, 2, two, &value, &error) == GSL_EINVAL);
    CHECK(ours.qags(NULL, 0, 1, 0, 1e-9, 2, two, &value, &error) == GSL_EINVAL);
    CHECK(ours.qags(&f, 0, 1, 0, 1e-9, 2, NULL, &value, &error) == GSL_EINVAL);
    CHECK(ours.qags(&f, 0, 1, 0, 1e-9, 2, two, NULL, &error) == GSL_EINVAL);
    CHECK(ours.qaws(&f, 0, 1, NULL, 0, 1e-9, 2, two, &value, &error) == GSL_EINVAL);
    CHECK(ours.qawo(&f, 0, 0, 1e-9, 2, two, NULL, &value, &error) == GSL_EINVAL);
    CHECK(ours.qawf(&f, 0, 1e-9, 2, two, one, NULL, &value, &error) == GSL_EINVAL);
    CHECK(take_errors().count == 11);
    g.family = POLYNOMIAL;
    CHECK(ours.qng(&f, 0, 1, 0, 1e-9, &value, NULL, NULL) == GSL_SUCCESS);

    /* The pole is so near an end that scaling it to [-1, 1] rounds it onto that end. */
    g = (integrand){.family = SMOOTH, .scale = 1};
    CHECK(ours.qawc(&f, 0, 1, 1e-20, 0, 1e-9, 2, two, &value, &error) == GSL_SUCCESS);
    CHECK_CLOSE(value, log(1e20), 1e-12);
    ours.workspace_free(one), ours.workspace_free(two), ours.qaws_table_free(t);
}

/* Bounded integrands, whose own arithmetic raises nothing. */
static void no_exceptions_of_our_own(uint64_t seed) {
    static const int tame[] = {SMOOTH, PEAK, WAVE, KINK, JUMP, ODD, POLYNOMIAL, NOISY, ZERO};
    enum { LIMIT = 100 };
    gsl_integration_workspace *w = ours.workspace_alloc(LIMIT), *cycle = ours.workspace_alloc(LIMIT);
    for (int i = 0; i < CASES; i++) {
        double a, b, abs, rel, value, error;
        draw_range(&seed, &a, &b), draw_tolerance(&seed, &abs, &rel);
        integrand g = draw_integrand(&seed, a, b);
        g.family = tame[pick(&seed, sizeof tame / sizeof *tame)];
        if (one_in(&seed, 2)) g.scale = decades(&seed, -310, 250);
        gsl_function f = {evaluate, &g};
        double omega = one_in(&seed, 9) ? 0 : decades(&seed, -3, 3), points[] = {a, g.centre, b};
        feclearexcept(FE_ALL_EXCEPT);
        gsl_integration_qaws_table *ends = ours.qaws_table_alloc(g.p - 0.9, 0.5, i % 2, i / 2 % 2);
        gsl_integration_qawo_table *wave = ours.qawo_table_alloc(omega, b - a, i % 2, 40);
        ours.qng(&f, a, b, abs, rel, &value, &error, NULL);
        ours.qag(&f, a, b, abs, rel, LIMIT, i % 7, w, &value, &error);
        ours.qags(&f, a, b, abs, rel, LIMIT, w, &value, &error);
        ours.qagp(&f, points, 3, abs, rel, LIMIT, w, &value, &error);
        ours.qawc(&f, a, b, a + (b - a) * g.p + 0.01, abs, rel, LIMIT, w, &value, &error);
        ours.qaws(&f, a, b, ends, abs, rel, LIMIT, w, &value, &error);
        ours.qawo(&f, a, abs, rel, LIMIT, w, wave, &value, &error);
        g.family = i % 3 ? LORENTZ : DECAY;
        ours.qagi(&f, abs, rel, LIMIT, w, &value, &error);
        ours.qawf(&f, a, abs, 20, w, cycle, wave, &value, &error);
        CHECK(!fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW));
        ours.qaws_table_free(ends), ours.qawo_table_free(wave);
    }
    ours.workspace_free(w), ours.workspace_free(cycle);
    take_errors();
}

int main(void) {
    load_peers();
    rules(1);
    algebraic_tables(2);
    oscillatory_tables(3);
    allocation_failures();
    where_gsl_is_undefined();
    no_exceptions_of_our_own(4);
    return check_summary("gsl-quadpack-parts");
}
