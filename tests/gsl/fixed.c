/* The nine families of fixed rules agree with GSL's to 1e-13, or are nearer the truth. */
#include "peer.h"

#include "gauss.h"
#include <fenv.h>

typedef gsl_integration_fixed_workspace rule;

static const gsl_integration_fixed_type *type(const library *lib, int family) {
    static const char *const names[] = {"legendre",   "chebyshev",   "chebyshev2",
                                        "gegenbauer", "jacobi",      "laguerre",
                                        "hermite",    "exponential", "rational"};
    char symbol[64];
    snprintf(symbol, sizeof symbol, "gsl_integration_fixed_%s", names[family]);
    return *(const gsl_integration_fixed_type **)dlsym(lib->handle, symbol);
}

static rule *make(const library *lib, request q) {
    return lib->fixed_alloc(type(lib, q.family), q.n, q.a, q.b, q.alpha, q.beta);
}

static request draw_request(uint64_t *seed, int family, double max_n) {
    request q = {family, (size_t)pow(max_n, uniform(seed, 0, 1)), uniform(seed, -2, 2), 0, 0, 0};
    q.b = (family == LAGUERRE || family == HERMITE ? 0 : family == RATIONAL ? -q.a : q.a) +
          pow(2, uniform(seed, -2, 2));
    q.alpha = pow(10, uniform(seed, -2, 1.2)) - 1;
    q.beta = pow(10, uniform(seed, -2, 1.2)) - 1;
    if (family == RATIONAL) q.beta = -q.alpha - 2.0 * q.n - (q.beta + 1);
    return q;
}

/* The worst error of a node relative to the largest, or of a weight relative to itself. */
static double distance(const rule *r, const wide *x, const wide *w) {
    double worst = 0;
    wide extent = fmaxl(fmaxl(fabsl(x[0]), fabsl(x[r->n - 1])), 1);
    for (size_t i = 0; i < r->n; i++) {
        worst = worse(worst, fabsl(r->x[i] - x[i]) / extent);
        worst = worse(worst, fabsl(r->weights[i] - w[i]) / fmaxl(fabsl(w[i]), 1e-290));
    }
    return worst;
}

static wide node[MAX_POINTS], weight[MAX_POINTS];

/* Also shows that no node was found twice, since the true weights have the right sum. */
static void find_truth(request q, const rule *guess) {
    static recurrence r;
    wide sum = 0;
    describe(&r, q);
    for (size_t i = 0; i < q.n; i++) {
        true_point(&r, guess->x[i], node + i, weight + i);
        sum += weight[i];
        if (i && r.scale > 0) CHECK(node[i] > node[i - 1]);
    }
    CHECK(fabsl(sum / r.mass - 1) < 1e-13);
}

static double bell(double x, void *data) { return (void)data, 1 / (1 + x * x); }

static void random_rules(int runs) {
    uint64_t seed = 3;
    int agreed = 0, nearer = 0;
    double our_worst = 0, gsl_worst = 0;
    for (int i = 0; i < runs; i++) {
        request q = draw_request(&seed, i % FAMILIES, i % FAMILIES == RATIONAL ? 70 : 200);
        if (q.family == LEGENDRE && i % 2) q.b = 2 * q.a - q.b;
        feclearexcept(FE_ALL_EXCEPT);
        rule *mine = make(&ours, q);
        CHECK(!fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW));
        rule *theirs = make(&gsl, q);
        CHECK(take_errors().count == 0);
        CHECK(ours.fixed_n(mine) == q.n && mine->type == type(&ours, q.family));
        CHECK(ours.fixed_nodes(mine) == mine->x && ours.fixed_weights(mine) == mine->weights);

        for (size_t k = 0; k < q.n; k++) {
            node[k] = theirs->x[k], weight[k] = theirs->weights[k];
            CHECK(fabs(mine->diag[k] - theirs->diag[k]) <= 1e-10 * (1 + fabs(theirs->diag[k])));
        }
        double apart = distance(mine, node, weight);
        find_truth(q, mine);
        double our_error = distance(mine, node, weight), gsl_error = distance(theirs, node, weight);
        agreed += apart <= 1e-13, nearer += apart > 1e-13 && our_error < gsl_error;
        our_worst = worse(our_worst, our_error), gsl_worst = worse(gsl_worst, gsl_error);
        if (!CHECK(apart <= 1e-13 || our_error < gsl_error))
            printf("family %d, n %zu, alpha %g, beta %g: off by %g, and GSL by %g\n", q.family, q.n,
                   q.alpha, q.beta, our_error, gsl_error);

        gsl_function f = {bell, NULL};
        double our_sum, gsl_sum;
        CHECK(!ours.fixed(&f, &our_sum, mine) && !gsl.fixed(&f, &gsl_sum, mine));
        CHECK(our_sum == gsl_sum);
        ours.fixed_free(mine), gsl.fixed_free(theirs);
    }
    printf("fixed: of %d rules %d agree and %d are nearer the truth; worst error %.1e, "
           "GSL's %.1e\n",
           runs, agreed, nearer, our_worst, gsl_worst);
}

/* Sizes and exponents at which a polynomial or a gamma function overflows, or nodes crowd. */
static void extreme_rules(void) {
    const request cases[] = {
        {LAGUERRE, 600, 0, 1, 0, 0},         {HERMITE, 1001, 0, 1, 0, 0},
        {LAGUERRE, 20, 0, 100, 300, 0},      {JACOBI, 300, 0, 2, 400, 350},
        {JACOBI, 9, 0, 1, -0.25, -0.75},     {JACOBI, 9, 0, 1, 0.5, -0.5},
        {GEGENBAUER, 8, 0, 1, -0.5, 0},      {GEGENBAUER, 30, -1, 1, -1 + 1e-6, 0},
        {HERMITE, 10, 0, 1, -1 + 1e-12, 0},  {EXPONENTIAL, 41, -1, 1, 500, 0},
        {EXPONENTIAL, 40, -1, 1, 500, 0},    {RATIONAL, 100, 0, 1, 0.5, -400},
        {RATIONAL, 10, 0, 1, 0, -20 - 1e-9}, {RATIONAL, 10, 0, 1, 0, -21},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        feclearexcept(FE_ALL_EXCEPT);
        rule *mine = make(&ours, cases[i]);
        CHECK(!fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW));
        find_truth(cases[i], mine);
        if (!CHECK(distance(mine, node, weight) < 1e-11))
            printf("extreme rule %zu is off by %g\n", i, distance(mine, node, weight));
        ours.fixed_free(mine);
    }
}

static void bad_arguments(void) {
    const double values[] = {-9, -1, 0, 1e-17, 0.5, 2};
    uint64_t seed = 4;
    for (int i = 0; i < 4000; i++) {
        request q = {i % FAMILIES, (size_t)uniform(&seed, 0, 5), 0, 0, 0, 0};
        double *const fields[] = {&q.a, &q.b, &q.alpha, &q.beta};
        for (int k = 0; k < 4; k++) *fields[k] = values[(int)uniform(&seed, 0, 6)];
        rule *theirs = make(&gsl, q);
        error_log gsl_errors = take_errors();
        rule *mine = make(&ours, q);
        error_log our_errors = take_errors();
        CHECK(!mine == !theirs && same_errors(&gsl_errors, &our_errors));
        ours.fixed_free(mine);
        if (theirs) gsl.fixed_free(theirs);
    }
    CHECK(!make(&ours, (request){JACOBI, 3, 0, 1, NAN, 0}) && take_errors().codes[0] == GSL_EDOM);
    CHECK(!make(&ours, (request){JACOBI, SIZE_MAX, 0, 1, 0, 0}));
    CHECK(take_errors().codes[0] == GSL_ENOMEM);
    CHECK(!ours.fixed_alloc(NULL, 3, 0, 1, 0, 0) && take_errors().codes[0] == GSL_EINVAL);
    CHECK(ours.fixed(NULL, NULL, NULL) == GSL_EINVAL && take_errors().count == 1);
}

/* The type is a public struct, so each library must be able to run the other's. */
static void foreign_types(void) {
    uint64_t seed = 5;
    for (int i = 0; i < 10 * FAMILIES; i++) {
        request q = draw_request(&seed, i % FAMILIES, 12);
        const library *maker = i % 2 ? &ours : &gsl, *owner = i % 2 ? &gsl : &ours;
        rule *mixed = maker->fixed_alloc(type(owner, q.family), q.n, q.a, q.b, q.alpha, q.beta);
        find_truth(q, mixed);
        CHECK(distance(mixed, node, weight) < 1e-11);
        maker->fixed_free(mixed);
    }
}

int main(void) {
    load_peers();
    random_rules(2700);
    extreme_rules();
    bad_arguments();
    foreign_types();
    return check_summary("gsl fixed");
}
