/* The estimators, the schemes and the Legendre interpolant from C. */
#include <fenv.h>
#include <float.h>
#include <quadrel.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

#include "check.h"

static const int SCHEMES[] = {QUADREL_SCHEME_GLOBAL, QUADREL_SCHEME_RECURSIVE,
                              QUADREL_SCHEME_RECURSIVE_SQRT};

static double power(double x, void *data) { return pow(x, *(double *)data); }

static double counted_exp(double x, void *data) {
    ++*(size_t *)data;
    return exp(x);
}

static quadrel_adapt_options defaults(void) {
    quadrel_adapt_options options = QUADREL_ADAPT_OPTIONS_INIT;
    return options;
}

static void test_list(void) {
    int count = quadrel_estimator_count();
    CHECK(count >= 28);
    for (int id = 0; id < count; id++)
        CHECK(quadrel_estimator_from_name(quadrel_estimator_name(id)) == id);
    CHECK(!quadrel_estimator_name(-1) && !quadrel_estimator_name(count));
    CHECK(quadrel_estimator_from_name("simpson") < 0 && quadrel_estimator_from_name("") < 0);
    CHECK(quadrel_estimator_from_name(NULL) < 0 && quadrel_estimator_from_name("\xff") < 0);
}

static void test_estimate(void) {
    int kuncir = quadrel_estimator_from_name("kuncir");
    double four = 4, value, error;
    CHECK(quadrel_estimate(kuncir, power, &four, 0, 2, 0, &value, &error) == 0);
    CHECK_CLOSE(value, 77.0 / 12, 1e-15);
    CHECK_CLOSE(error, 0.25, 1e-14);
    CHECK(quadrel_estimate(kuncir, power, &four, 2, 0, 0, &value, NULL) == 0 && value < 0);

    CHECK(quadrel_estimate(-1, power, &four, 0, 1, 0, &value, &error) == QUADREL_INVALID_METHOD);
    CHECK(isnan(value) && isinf(error));
    CHECK(quadrel_estimate(kuncir, NULL, NULL, 0, 1, 0, &value, NULL) == QUADREL_NULL_INTEGRAND);
    CHECK(quadrel_estimate(kuncir, power, &four, 0, 1, 0, NULL, NULL) == QUADREL_NULL_OUTPUT);
    CHECK(quadrel_estimate(kuncir, power, &four, 0, NAN, 0, &value, NULL) == QUADREL_INVALID_LIMITS);
    CHECK(quadrel_estimate(kuncir, power, &four, 0, 1, -1, &value, NULL) == QUADREL_INVALID_TOLERANCE);
}

/* Lent storage is not initialised, so valgrind sees any cell that is read before it is written. */
static void test_every_pairing(void) {
    for (int id = 0; id < quadrel_estimator_count(); id++) {
        int is_global = !strcmp(quadrel_estimator_name(id), "de-doncker");
        quadrel_adapt_options lent = defaults();
        lent.storage_len = quadrel_adapt_storage_len(quadrel_estimator_memory(id), 50000);
        for (int s = 0; s < 3; s++) {
            size_t calls = 0, evals;
            double value, again, error;
            int status = quadrel_adapt(id, SCHEMES[s], counted_exp, &calls, -20, 20, 0, 1e-6, NULL,
                                       &value, &error, &evals);
            CHECK(evals == calls);
            if (is_global && s > 0) {
                CHECK(status == QUADREL_INVALID_METHOD && calls == 0);
                continue;
            }
            CHECK(status == 0);
            CHECK_CLOSE(value, 2 * sinh(20), 1e-4);
            lent.storage = malloc(lent.storage_len * sizeof(double));
            status = quadrel_adapt(id, SCHEMES[s], counted_exp, &calls, -20, 20, 0, 1e-6, &lent,
                                   &again, NULL, NULL);
            CHECK(status == 0 && again == value);
            free(lent.storage);
        }
    }
}

static int adapt_root(const char *name, int scheme, quadrel_adapt_options options, double *value) {
    double half = 0.5;
    return quadrel_adapt(quadrel_estimator_from_name(name), scheme, power, &half, 0, 1, 1e-6, 0,
                         &options, value, NULL, NULL);
}

static void test_options(void) {
    double value, other, cells[40];
    quadrel_adapt_options options = defaults();
    CHECK(adapt_root("kuncir", 3, options, &value) == QUADREL_INVALID_METHOD);
    CHECK(adapt_root("gallaher", 0, options, &value) == 0);
    options.seed = 7;
    CHECK(adapt_root("gallaher", 0, options, &other) == 0 && other != value);
    options.max_depth = 3;
    CHECK(adapt_root("kuncir", 0, options, &value) == QUADREL_UNRESOLVED);
    options.max_evals = 10;
    CHECK(adapt_root("kuncir", 0, options, &value) == QUADREL_EVALUATION_LIMIT);

    options = defaults();
    options.storage_len = 40;
    CHECK(adapt_root("kuncir", 0, options, &value) == QUADREL_INVALID_STORAGE);
    options.storage = cells;
    CHECK(adapt_root("kuncir", 0, options, &value) == QUADREL_STORAGE_LIMIT);
    CHECK(adapt_root("chebfun", 0, options, &value) == QUADREL_INVALID_STORAGE);
    options.storage_len = quadrel_adapt_storage_len(SIZE_MAX, SIZE_MAX);
    CHECK(adapt_root("kuncir", 0, options, &value) == QUADREL_INVALID_STORAGE);
    options.size = 0;
    CHECK(adapt_root("kuncir", 0, options, &value) == QUADREL_INVALID_OPTION);
}

/* Kuncir's estimator again, as a user would write it. */
static void simpson_apply(void *context, quadrel_fn f, void *data, quadrel_panel *panel) {
    double *y = panel->memory, h = panel->b - panel->a;
    ++*(int *)context;
    for (int i = 0; i < 5; i++)
        if (isnan(y[i])) y[i] = f(panel->a + i * h / 4, data);
    panel->value = h / 12 * (y[0] + 4 * y[1] + 2 * y[2] + 4 * y[3] + y[4]);
    panel->error = fabs(panel->value - h / 6 * (y[0] + 4 * y[2] + y[4]));
}

static void simpson_inherit(void *context, const double *parent, size_t part, size_t parts,
                            double *memory) {
    (void)context, (void)parts;
    for (int i = 0; i < 3; i++) memory[2 * i] = parent[2 * part + i];
}

/* Raises its degree once, then asks for three uneven parts, and records where they start. */
static void uneven_apply(void *context, quadrel_fn f, void *data, quadrel_panel *panel) {
    (void)f, (void)data;
    *(double *)context += panel->a;
    panel->value = panel->b - panel->a;
    panel->error = panel->value == 1;
    panel->parts = panel->level == 0 ? 1 : 3;
}

static double uneven_start(void *context, const double *parent, size_t part, size_t parts) {
    (void)context, (void)parent;
    return ldexp(1, (int)part - (int)parts);
}

static void test_custom(void) {
    int applications = 0;
    size_t calls = 0, evals, expected;
    double value, builtin, starts = 0;
    quadrel_custom_estimator own = {sizeof own, &applications, simpson_apply, 5, simpson_inherit, NULL};
    for (int s = 0; s < 3; s++) {
        applications = 0;
        CHECK(!quadrel_adapt_custom(&own, SCHEMES[s], counted_exp, &calls, 0, 1, 1e-9, 0, NULL,
                                    &value, NULL, &evals));
        CHECK(!quadrel_adapt(quadrel_estimator_from_name("kuncir"), SCHEMES[s], counted_exp, &calls,
                             0, 1, 1e-9, 0, NULL, &builtin, NULL, &expected));
        CHECK(evals == expected && evals == 3 + 2 * (size_t)applications);
        CHECK_CLOSE(value, expm1(1), 1e-9);
    }

    quadrel_custom_estimator uneven = {sizeof own, &starts, uneven_apply, 0, NULL, uneven_start};
    CHECK(!quadrel_adapt_custom(&uneven, 0, counted_exp, &calls, 0, 1, 0.1, 0, NULL, &value, NULL, NULL));
    CHECK(value == 1 && starts == 0.25 + 0.5);

    quadrel_custom_estimator bad[] = {own, own, own};
    bad[0].size = 1, bad[1].apply = NULL, bad[2].memory = 257;
    for (int i = 0; i <= 3; i++)
        CHECK(quadrel_adapt_custom(i < 3 ? &bad[i] : NULL, 0, counted_exp, &calls, 0, 1, 0.1, 0, NULL,
                                   &value, NULL, NULL) == QUADREL_INVALID_METHOD);
}

static double jumps_out(double x, void *data) {
    if (x > 0 && x < 1e-3) longjmp(*(jmp_buf *)data, 1);
    return sqrt(x);
}

static double inner_integral(double y, void *data) {
    double two = 2, value;
    quadrel_adapt(*(int *)data, QUADREL_SCHEME_RECURSIVE, power, &two, 0, y, 1e-12, 0, NULL, &value,
                  NULL, NULL);
    return value;
}

static void test_nesting_and_longjmp(void) {
    static double cells[1000], value;
    static jmp_buf out;
    int lyness = quadrel_estimator_from_name("lyness");
    CHECK(!quadrel_adapt(lyness, 0, inner_integral, &lyness, 0, 1, 1e-12, 0, NULL, &value, NULL, NULL));
    CHECK_CLOSE(value, 1.0 / 12, 1e-12);

    quadrel_adapt_options options = defaults();
    options.storage = cells, options.storage_len = 1000;
    value = -1;
    if (!setjmp(out)) quadrel_adapt(0, 0, jumps_out, &out, 0, 1, 1e-9, 0, &options, &value, NULL, NULL);
    CHECK(value == -1);
}

static void test_legendre(void) {
    double two = 2, c[4], value;
    CHECK(quadrel_legendre_fit(power, &two, 0, 2, 4, c) == 0);
    CHECK_CLOSE(c[1], 2 * sqrt(2.0 / 3), 1e-15);
    CHECK(quadrel_legendre_evaluate(4, c, 0, 2, 1.5, &value) == 0);
    CHECK_CLOSE(value, 2.25, 1e-15);
    CHECK(quadrel_legendre_norm(4, c, &value) == 0);
    CHECK_CLOSE(value, sqrt(32.0 / 5), 1e-15);
    CHECK(quadrel_legendre_restrict(4, c, 1, c) == 0 && quadrel_legendre_restrict(4, c, 0, c) == 0);
    CHECK(quadrel_legendre_integrate(4, c, 1, 1.5, &value) == 0);
    CHECK_CLOSE(value, 2.375 / 3, 1e-15);

    CHECK(quadrel_legendre_fit(power, &two, 0, 2, 66, c) == QUADREL_INVALID_SIZE);
    CHECK(quadrel_legendre_fit(NULL, NULL, 0, 2, 4, c) == QUADREL_NULL_INTEGRAND);
    CHECK(quadrel_legendre_fit(power, &two, 0, 2, 4, NULL) == QUADREL_NULL_OUTPUT);
    CHECK(quadrel_legendre_evaluate(4, c, 0, 2, NAN, &value) == QUADREL_INVALID_POINTS);
    CHECK(quadrel_legendre_evaluate(4, c, 0, 2, 3, &value) == QUADREL_INVALID_POINTS);
    CHECK(quadrel_legendre_integrate(4, c, 2, 2, &value) == QUADREL_INVALID_LIMITS);
    CHECK(quadrel_legendre_norm(SIZE_MAX, c, &value) == QUADREL_INVALID_SIZE);
    CHECK(quadrel_legendre_norm(4, NULL, &value) == QUADREL_INVALID_SIZE);
}

struct awkward {
    int kind;
    double a, width, height;
    uint64_t random;
};

/* Integrands whose differences vanish or swing wildly, and that raise no exception themselves. */
static double awkward(double x, void *data) {
    struct awkward *f = data;
    double t = (x - f->a) / f->width;
    switch (f->kind) {
    case 0: return 0;
    case 1: return f->height;
    case 2: return f->height * t * t;
    case 3: return f->height * (t > 0.3);
    case 4: return f->height * sqrt(fabs(t));
    case 5: return f->height * uniform(&f->random, -1, 1);
    default: return ldexp(f->height, -(int)uniform(&f->random, 0, 2000));
    }
}

/* valgrind does not model the exception flags, so this counts only in the plain run. */
static void test_no_floating_point_exceptions(void) {
    static const double scales[][3] = {{0, 1, 1},          {0, 1, 1e301},    {0, 1, DBL_MAX},
                                       {0, 1, 1e-310},     {0, 1e-320, 1},   {0, 1e-300, 1e300},
                                       {-4e307, 8e307, 1e-8}, {1, 1e-15, 1e300}};
    static const double tolerances[] = {1e-300, 1e-10, INFINITY};
    quadrel_adapt_options options = defaults();
    options.max_evals = 600;
    for (int id = 0; id < quadrel_estimator_count(); id++) {
        for (int i = 0; i < 7 * 8; i++) {
            const double *scale = scales[i % 8];
            struct awkward f = {i / 8, scale[0], scale[1], scale[2], 1};
            double b = f.a + f.width, value, error;
            int is_number = 1;
            feclearexcept(FE_ALL_EXCEPT);
            for (int s = 0; s < 3; s++) {
                quadrel_estimate(id, awkward, &f, f.a, b, tolerances[s], &value, &error);
                is_number &= isfinite(value) && error >= 0;
                int status = quadrel_adapt(id, SCHEMES[s], awkward, &f, f.a, b, 0,
                                           tolerances[(s + i / 8 + 1) % 3], &options, &value, &error, NULL);
                is_number &= status == QUADREL_INVALID_METHOD || (isfinite(value) && error >= 0);
            }
            if (!CHECK(is_number && !fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW)))
                fprintf(stderr, "  %s, integrand %d, scale %d\n", quadrel_estimator_name(id), i / 8, i % 8);
        }
    }
}

int main(void) {
    test_list();
    test_estimate();
    test_every_pairing();
    test_options();
    test_custom();
    test_nesting_and_longjmp();
    test_legendre();
    test_no_floating_point_exceptions();
    return check_summary("estimators");
}
