/* Romberg's method gives GSL's status, count and bits. */
#include "peer.h"

#include "integrands.h"

typedef struct {
    double value;
    size_t evals, levels;
    int status;
    error_log errors;
} answer;

static answer run(const library *lib, problem p, int reversed, double epsabs, double epsrel,
                  size_t levels) {
    answer r = {777, 777, 0, 0, {0}};
    gsl_function f = {integrand, &p};
    gsl_integration_romberg_workspace *space = lib->romberg_alloc(levels);
    if (space) {
        r.levels = space->n;
        r.status = lib->romberg(&f, reversed ? p.b : p.a, reversed ? p.a : p.b, epsabs, epsrel,
                                &r.value, &r.evals, space);
        CHECK(r.status == GSL_EDOM || r.evals == p.calls);
        lib->romberg_free(space);
    }
    r.errors = take_errors();
    return r;
}

static double draw_tolerance(uint64_t *seed) {
    double kind = uniform(seed, 0, 1);
    return kind < 0.03 ? -1 : kind < 0.4 ? 0 : pow(10, uniform(seed, -15, -2));
}

int main(void) {
    uint64_t seed = 2;
    load_peers();
    for (int i = 0; i < 5000; i++) {
        problem p = draw_problem(&seed, i % SHAPES);
        double epsabs = draw_tolerance(&seed), epsrel = draw_tolerance(&seed);
        size_t levels = (size_t)uniform(&seed, 0, 14);
        if (p.shape == SMOOTH && epsrel > 1e-10) levels = SIZE_MAX;
        answer g = run(&gsl, p, i % 4 == 0, epsabs, epsrel, levels);
        answer q = run(&ours, p, i % 4 == 0, epsabs, epsrel, levels);
        CHECK(g.status == q.status && g.evals == q.evals && g.levels == q.levels);
        CHECK(g.value == q.value || (isnan(g.value) && isnan(q.value)));
        CHECK(same_errors(&g.errors, &q.errors));
    }
    ours.romberg_free(NULL);
    CHECK(ours.romberg(NULL, 0, 1, 0, 0, NULL, NULL, NULL) == GSL_EINVAL);
    return check_summary("gsl romberg");
}
