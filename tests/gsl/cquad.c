/* cquad beside GSL's, and against closed forms where GSL's is wrong. */
#include "peer.h"

#include "integrands.h"
#include <fenv.h>
#include <float.h>

#define UNTOUCHED 777

typedef struct {
    int status;
    double value, error;
    size_t evals;
    error_log errors;
} answer;

static answer run(const library *lib, gsl_function f, double a, double b, double epsabs,
                  double epsrel, size_t size) {
    gsl_integration_cquad_workspace *space = lib->cquad_workspace_alloc(size);
    answer r = {0, UNTOUCHED, UNTOUCHED, UNTOUCHED, {0}};
    CHECK(space->size == size);
    r.status = lib->cquad(&f, a, b, epsabs, epsrel, space, &r.value, &r.error, &r.evals);
    r.errors = take_errors();
    lib->cquad_workspace_free(space);
    return r;
}

/* An estimate can be 0, so two sums of the same samples are also allowed their round-off. */
static int agree(const answer *g, const answer *q) {
    if (g->status != q->status || !same_errors(&g->errors, &q->errors)) return 0;
    if (g->status) return g->value == q->value && g->error == q->error;
    return fabs(g->value - q->value) <= g->error + 8 * DBL_EPSILON * fabs(g->value);
}

static void random_cases(int runs) {
    uint64_t seed = 1;
    int agreed = 0, same_count = 0, diverged = 0;
    double gsl_evals = 0, our_evals = 0;
    for (int i = 0; i < runs; i++) {
        problem p = draw_problem(&seed, i % SHAPES);
        gsl_function f = {integrand, &p};
        double epsrel = pow(10, uniform(&seed, -13, -2));
        double epsabs = i % 3 && p.shape != ODD ? 0 : pow(10, uniform(&seed, -13, -2));
        size_t size = i % 5 ? 100 : (size_t)uniform(&seed, 3, 30);
        answer g = run(&gsl, f, p.a, p.b, epsabs, epsrel, size);
        p.calls = 0;
        answer q = run(&ours, f, p.a, p.b, epsabs, epsrel, size);
        CHECK(q.evals == p.calls);
        agreed += agree(&g, &q), same_count += g.evals == q.evals, diverged += g.status != 0;
        /* When its error overflows GSL can make millions of calls, which would flatter us. */
        if (!isfinite(g.error)) continue;
        gsl_evals += g.evals, our_evals += q.evals;
    }
    printf("cquad: of %d runs %.2f%% agree and %.2f%% make as many calls; calls over GSL's %.4f\n",
           runs, 100.0 * agreed / runs, 100.0 * same_count / runs, our_evals / gsl_evals);
    CHECK(agreed >= 0.99 * runs);
    CHECK(our_evals <= gsl_evals);
    CHECK(diverged > 0);
}

static double power(double x, void *exponent) { return pow(x, *(double *)exponent); }
static double constant(double x, void *value) { return (void)x, *(double *)value; }
static double scaled_peak(double x, void *scale) { return *(double *)scale / (1 + 1e4 * x * x); }

static void bad_arguments(void) {
    double two = 2;
    gsl_function f = {power, &two};
    const double tolerances[][2] =
        {{-1, 1}, {1, -1}, {0, 0}, {0, 1e-16}, {0, DBL_EPSILON}, {1e-9, 0}};
    for (size_t i = 0; i < sizeof tolerances / sizeof *tolerances; i++) {
        answer g = run(&gsl, f, 0, 1, tolerances[i][0], tolerances[i][1], 10);
        answer q = run(&ours, f, 0, 1, tolerances[i][0], tolerances[i][1], 10);
        CHECK(agree(&g, &q) && (!g.status || q.evals == UNTOUCHED));
    }
    for (int nulls = 0; nulls < 8; nulls++) {
        int status[2];
        error_log errors[2];
        for (int side = 0; side < 2; side++) {
            const library *lib = side ? &ours : &gsl;
            gsl_integration_cquad_workspace *space = lib->cquad_workspace_alloc(3);
            double value;
            status[side] = lib->cquad(nulls & 1 ? NULL : &f, 0, 1, 0, 1e-6,
                                      nulls & 2 ? NULL : space, nulls & 4 ? NULL : &value, NULL,
                                      NULL);
            lib->cquad_workspace_free(space);
            lib->cquad_workspace_free(NULL);
            CHECK(!lib->cquad_workspace_alloc(nulls < 3 ? (size_t)nulls : SIZE_MAX / 2048));
            errors[side] = take_errors();
        }
        CHECK(status[0] == status[1] && same_errors(errors, errors + 1));
    }
    CHECK(!ours.cquad_workspace_alloc(SIZE_MAX) && take_errors().codes[0] == GSL_ENOMEM);
}

static void edge_cases(void) {
    double parameter = -2;
    answer q = run(&ours, (gsl_function){power, &parameter}, 0, 1, 0, 1e-8, 100);
    answer g = run(&gsl, (gsl_function){power, &parameter}, 0, 1, 0, 1e-8, 100);
    CHECK(q.status == GSL_EDIVERGE && agree(&g, &q) && q.evals == g.evals);
    CHECK(run(&ours, (gsl_function){power, &parameter}, 1, 0, 0, 1e-8, 100).value == -INFINITY);

    parameter = -1;
    q = run(&ours, (gsl_function){power, &parameter}, 0, 1, 0, 1e-8, 100);
    CHECK(q.status == GSL_SUCCESS && q.error == INFINITY);

    parameter = -0.5;
    q = run(&ours, (gsl_function){power, &parameter}, 1, 0, 0, 1e-8, 100);
    CHECK(q.status == GSL_SUCCESS && fabs(q.value + 2) <= q.error && q.error <= 2e-8);
    q = run(&ours, (gsl_function){power, &parameter}, 1, 1, 0, 1e-8, 100);
    CHECK(q.status == GSL_SUCCESS && q.value == 0 && q.error == 0 && q.evals == 33);
    q = run(&ours, (gsl_function){power, &parameter}, 0, NAN, 0, 1e-8, 100);
    CHECK(q.evals == 33 && isnan(q.value));

    parameter = NAN;
    q = run(&ours, (gsl_function){constant, &parameter}, 0, 1, 0, 1e-8, 100);
    CHECK(q.status == GSL_SUCCESS && q.value == 0 && q.evals == 33);
}

static void no_traps_at_any_scale(void) {
    for (double scale = 1e-100; scale < 1e301; scale *= 1e20) {
        feclearexcept(FE_ALL_EXCEPT);
        answer q = run(&ours, (gsl_function){scaled_peak, &scale}, -1, 2, 0, 1e-10, 100);
        CHECK(!fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW));
        CHECK_CLOSE(q.value, scale * (atan(200) + atan(100)) / 100, 1e-10);
        CHECK(q.error <= 1e-10 * q.value);
    }
}

int main(void) {
    load_peers();
    random_cases(13000);
    bad_arguments();
    edge_cases();
    no_traps_at_any_scale();
    return check_summary("gsl cquad");
}
