/* Gauss-Legendre tables are right to the last digits, and are applied as GSL applies them. */
#include "peer.h"

#include "gauss.h"
#include "integrands.h"

typedef gsl_integration_glfixed_table table;

static double node_error, weight_error, gsl_weight_error;

static void check_points(const table *mine, const table *theirs) {
    static recurrence r;
    describe(&r, (request){LEGENDRE, mine->n, -1, 1, 0, 0});
    for (size_t i = 0; i < (mine->n + 1) / 2; i++) {
        wide x, w;
        true_point(&r, theirs->x[i], &x, &w);
        node_error = worse(node_error, fabsl(mine->x[i] - x));
        weight_error = worse(weight_error, fabsl(mine->w[i] / w - 1));
        gsl_weight_error = worse(gsl_weight_error, fabsl(theirs->w[i] / w - 1));
        if (theirs->precomputed) CHECK(mine->x[i] == theirs->x[i] && mine->w[i] == theirs->w[i]);
    }
}

static void check_use(const table *t, uint64_t *seed) {
    for (int shape = 0; shape < PART_NAN; shape++) {
        problem p = draw_problem(seed, shape);
        gsl_function f = {integrand, &p};
        double a = shape % 2 ? p.a : p.b, b = shape % 2 ? p.b : p.a;
        double value = ours.glfixed(&f, a, b, t);
        CHECK(p.calls == t->n && value == gsl.glfixed(&f, a, b, t));
    }
    double a = uniform(seed, -2, 2), b = uniform(seed, -2, 2);
    for (size_t i = 0; i <= t->n; i++) {
        double x[2] = {7, 7}, w[2] = {7, 7};
        int status = gsl.glfixed_point(a, b, i, x, w, t);
        error_log gsl_errors = take_errors();
        CHECK(ours.glfixed_point(a, b, i, x + 1, w + 1, t) == status);
        error_log our_errors = take_errors();
        CHECK(x[0] == x[1] && w[0] == w[1] && same_errors(&gsl_errors, &our_errors));
    }
}

int main(void) {
    uint64_t seed = 6;
    load_peers();
    for (size_t n = 0; n <= 1025; n++) {
        if (n > 260 && n % 256 > 1) continue;
        table *mine = ours.glfixed_table_alloc(n), *theirs = gsl.glfixed_table_alloc(n);
        CHECK(mine->n == n && mine->precomputed == theirs->precomputed);
        check_points(mine, theirs);
        check_use(mine, &seed);
        ours.glfixed_table_free(mine), gsl.glfixed_table_free(theirs);
    }
    printf("glfixed: worst node error %.1e; worst relative weight error %.1e, GSL's %.1e\n",
           node_error, weight_error, gsl_weight_error);
    CHECK(node_error <= DBL_EPSILON && weight_error < 3e-14);

    CHECK(!gsl.glfixed_table_alloc(SIZE_MAX));
    error_log gsl_errors = take_errors();
    CHECK(!ours.glfixed_table_alloc(SIZE_MAX));
    error_log our_errors = take_errors();
    CHECK(same_errors(&gsl_errors, &our_errors));
    ours.glfixed_table_free(NULL);
    CHECK(isnan(ours.glfixed(NULL, 0, 1, NULL)) && take_errors().codes[0] == GSL_EINVAL);
    return check_summary("gsl glfixed");
}
