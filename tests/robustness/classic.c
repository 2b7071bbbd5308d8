/* The rest of libquadrel: the classic routines, the estimators and the Legendre interpolant. */
#include "statuses.h"

static size_t work_len, *evals;
static double *work, *value, *error;

static void any_outputs(int doubles) {
    work_len = any_length(doubles);
    work = OR_NULL(LEND(double, work_len));
    value = OUT(double), error = OUT(double), evals = OUT(size_t);
}

static int finished(int status) {
    REQUIRE(!evals || *evals == calls);
    REQUIRE(status != QUADREL_SUCCESS || !isnan(*value));
    return accepted(with_errors(status, error, 1));
}

#define OUTPUTS value, error, evals
#define WORK work, work_len
#define CLASSIC(name, doubles, ...)                                       \
    static int name(void) {                                               \
        any_outputs(doubles);                                             \
        return finished(quadrel_classic_##name(F, __VA_ARGS__, OUTPUTS)); \
    }

CLASSIC(qng, 0, RANGE, TOLERANCES)
CLASSIC(qag, 800, RANGE, one_in(4) ? integer(15, 16) : 10 * between(2, 6) + 1, TOLERANCES, WORK)
CLASSIC(qags, 800, RANGE, TOLERANCES, WORK)
CLASSIC(qagi, 800, one_in(2) ? -INFINITY : real(0, 1), one_in(2) ? INFINITY : real(0, 1), TOLERANCES, WORK)
CLASSIC(qawc, 800, RANGE, real(-1, 2), TOLERANCES, WORK)
CLASSIC(qaws, 800, RANGE, exponent(), exponent(), integer(0, 3), TOLERANCES, WORK)
CLASSIC(qawo, 800, RANGE, frequency(), integer(0, 1), TOLERANCES, WORK)
CLASSIC(qawf, 400, lower_limit(), frequency(), integer(0, 1), tolerance(), WORK)
CLASSIC(cquad, 5000, RANGE, TOLERANCES, WORK)
CLASSIC(romberg, 0, RANGE, TOLERANCES, any_length(13))

static int qagp(void) {
    size_t n = any_length(20);
    any_outputs(800);
    return finished(quadrel_classic_qagp(F, RANGE, OR_NULL(reals(n, RANGE)), n, TOLERANCES, WORK, OUTPUTS));
}

static int gauss_rule(void) {
    size_t n = any_length(60);
    double beta = one_in(4) ? -200 : exponent();
    return accepted(quadrel_classic_gauss_rule(integer(0, 8), RANGE, exponent(), beta, n,
                                               OR_NULL(LEND(double, 2 * n)), OR_NULL(LEND(double, n)),
                                               OR_NULL(LEND(double, n))));
}

static int any_estimator(void) { return integer(0, quadrel_estimator_count() - 1); }

static int names(void) {
    int id = any_estimator();
    const char *name = quadrel_estimator_name(id);
    REQUIRE(name ? quadrel_estimator_from_name(name) == id : quadrel_estimator_from_name(name) < 0);
    char junk[40] = "";
    size_t letters = length(sizeof junk - 1);
    for (size_t i = 0; i < letters; i++) junk[i] = (char)between(1, 255);
    REQUIRE(quadrel_estimator_from_name(lend_constant(junk, letters + 1, 1)) < 0);

    size_t memory = quadrel_estimator_memory(id), panels = any_length(100);
    REQUIRE(quadrel_adapt_storage_len(memory, panels) >= panels);
    return name != NULL;
}

static int estimate(void) {
    value = OUT(double), error = OUT(double), evals = NULL;
    return finished(quadrel_estimate(any_estimator(), F, RANGE, tolerance(), value, error));
}

static quadrel_adapt_options options;

static const quadrel_adapt_options *any_options(void) {
    options = (quadrel_adapt_options){.size = sizeof options};
    if (one_in(200)) return NULL;
    if (one_in(40)) options.size = one_in(2) ? SIZE_MAX : length(sizeof options);
    options.max_evals = 1 + length(one_in(2) ? 100 : 5000);
    options.max_depth = any_length(2000);
    options.seed = any_length(1000);
    if (one_in(2)) options.storage = work, options.storage_len = work_len;
    return lend_constant(&options, 1, sizeof options);
}

static int adapted(int status) {
    REQUIRE(!nan_abscissae && calls <= (options.max_evals ? options.max_evals : 1000000));
    return finished(status);
}

static int adapt(void) {
    any_outputs(3000);
    return adapted(
        quadrel_adapt(any_estimator(), integer(0, 2), F, RANGE, TOLERANCES, any_options(), OUTPUTS));
}

/* An estimator that answers at random, and may not even sample. */
static void apply(void *context, quadrel_fn f, void *data, quadrel_panel *panel) {
    memset(panel->memory, 0, *(size_t *)context * sizeof(double));
    if (options.seed % 2) panel->value = f(panel->a, data);
    if (!one_in(9)) panel->value = real(-1, 1), panel->error = real(0, 1);
    panel->parts = options.seed % 5 ? any_length(one_in(9) ? 70 : 3) : options.seed / 5 % 3;
}

static void inherit(void *context, const double *parent, size_t part, size_t parts, double *memory) {
    REQUIRE(part < parts);
    memcpy(memory, parent, *(size_t *)context * sizeof(double));
}

static double start_of(void *context, const double *parent, size_t part, size_t parts) {
    return (void)context, (void)parent, real((part - 0.5) / parts, (part + 0.5) / parts);
}

static int adapt_custom(void) {
    size_t memory = any_length(one_in(4) ? 300 : 8);
    quadrel_custom_estimator custom = {one_in(40) ? length(sizeof custom) : sizeof custom,
                                       &memory,
                                       OR_NULL(apply),
                                       memory,
                                       one_in(2) ? inherit : NULL,
                                       one_in(2) ? start_of : NULL};
    any_outputs(3000);
    return adapted(quadrel_adapt_custom(OR_NULL(lend_constant(&custom, 1, sizeof custom)), integer(0, 2), F,
                                        RANGE, TOLERANCES, any_options(), OUTPUTS));
}

static int legendre(void) {
    size_t n = any_length(70);
    const double *c = OR_NULL(reals(n, -1, 1));
    return accepted(quadrel_legendre_evaluate(n, c, RANGE, real(0.2, 0.8), OUT(double))) &
           accepted(quadrel_legendre_integrate(n, c, RANGE, OUT(double))) &
           accepted(quadrel_legendre_restrict(n, c, integer(0, 1), OR_NULL(LEND(double, n)))) &
           accepted(quadrel_legendre_norm(n, c, OUT(double)));
}

static int legendre_fit(void) {
    size_t n = any_length(70);
    return accepted(quadrel_legendre_fit(F, RANGE, n, OR_NULL(LEND(double, n))));
}

static double rough(double x, void *data) { return (void)data, calls++, sin(1e12 * x); }

/* With no bound on the evaluations, the memory cap is what ends this. */
static int adapt_exhaustion(void) {
    quadrel_adapt_options unbounded = {.size = sizeof unbounded, .max_evals = SIZE_MAX};
    REQUIRE(quadrel_adapt(quadrel_estimator_from_name("quadpack"), QUADREL_SCHEME_GLOBAL, rough, NULL, 0, 1,
                          0, 1e-6, &unbounded, LEND(double, 1), NULL, NULL) == QUADREL_OUT_OF_MEMORY);
    return 1;
}

const trial classic_trials[] = {
    TRIAL(qng),      TRIAL(qag),          TRIAL(qags),     TRIAL(qagp),  TRIAL(qagi),    TRIAL(qawc),
    TRIAL(qaws),     TRIAL(qawo),         TRIAL(qawf),     TRIAL(cquad), TRIAL(romberg), TRIAL(gauss_rule),
    TRIAL(names),    TRIAL(estimate),     TRIAL(adapt),    TRIAL(adapt_custom),
    TRIAL(legendre), TRIAL(legendre_fit), {"adapt_exhaustion", adapt_exhaustion, 1},
    {0},
};
