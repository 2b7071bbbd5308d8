/* The default integrator, in all its forms. */
#include "statuses.h"

static quadrel_options options;
static quadrel_report *report;

static int monitor(const quadrel_report *progress, void *data) {
    return (void)progress, (void)data, one_in(50);
}

static quadrel_partition *any_partition(void) {
    if (one_in(2)) return quadrel_partition_new();
    size_t bytes = one_in(4) ? any_length(1000) : quadrel_partition_bytes(length(60)) + length(7);
    return quadrel_partition_in(OR_NULL(LEND(char, bytes)), bytes);
}

static const quadrel_options *any_options(void) {
    options = (quadrel_options)QUADREL_OPTIONS_INIT;
    if (one_in(10)) return NULL;
    if (one_in(40)) options.size = one_in(2) ? SIZE_MAX : length(sizeof options);
    if (one_in(3)) {
        options.npoints = any_length(one_in(5) ? 300 : 4);
        options.points = OR_NULL(reals(options.npoints, RANGE));
    }
    options.max_evals = length(one_in(2) ? 300 : 20000);
    if (one_in(4)) options.resolution = real(0, 0.1);
    if (one_in(4)) options.monitor = monitor;
    if (one_in(2)) options.partition = any_partition();
    if (options.partition && one_in(2)) {
        /* Whatever an unrelated integral left behind. */
        quadrel_report earlier = QUADREL_REPORT_INIT;
        double a = one_in(2) ? lower_limit() : real(-1, 1);
        quadrel_integrate_with(integrand, NULL, a, upper_limit(), TOLERANCES, &options, &earlier);
        calls = 0;
        options.warm_start = 1;
    }
    return lend_constant(&options, 1, sizeof options);
}

static quadrel_report *any_report(void) {
    report = OUT(quadrel_report);
    if (report) report->size = one_in(40) ? length(sizeof *report - 1) : sizeof *report;
    return report;
}

static int finished(int status) {
    int is_accepted = accepted(status);
    REQUIRE(!nan_abscissae);
    if (report && (!report->size || report->size == sizeof *report))
        with_errors(status, &report->error, 1);
    if (is_accepted) {
        REQUIRE(report->status == status);
        REQUIRE(report->evals == calls);
        REQUIRE(calls <= (options.max_evals ? options.max_evals : 200000));
        REQUIRE(report->error >= 0);
        REQUIRE(status != QUADREL_SUCCESS || isfinite(report->value));
    }
    size_t count = quadrel_partition_count(options.partition), index = any_length(30);
    double *error = OUT(double);
    int got = quadrel_partition_get(options.partition, index, OUT(double), OUT(double), OUT(double), error);
    REQUIRE((with_errors(got, error, 1) == QUADREL_SUCCESS) == (index < count));
    quadrel_partition_free(options.partition);
    return is_accepted;
}

#define REST TOLERANCES, any_options(), any_report()

static int plain(void) {
    double *value = OUT(double), *error = OUT(double);
    size_t *evals = OUT(size_t);
    int status = quadrel_integrate(F, RANGE, TOLERANCES, value, error, evals);
    REQUIRE(status != QUADREL_SUCCESS || isfinite(*value));
    REQUIRE(!nan_abscissae && (!evals || *evals == calls));
    return accepted(with_errors(status, error, 1));
}

static int many_points(size_t n, const double *x, double *f, void *data) {
    REQUIRE(n >= 1 && n <= 128);
    for (size_t i = 0; i < n; i++) f[i] = integrand(x[i], data);
    return one_in(200);
}

static void many_components(double x, size_t n, double *f, void *data) {
    double y = integrand(x, data);
    for (size_t k = 0; k < n; k++) f[k] = k % 3 == 0 ? y : k % 3 == 1 ? x * y : 1;
}

static int with(void) { return finished(quadrel_integrate_with(F, RANGE, REST)); }

static int batch(void) {
    return finished(quadrel_integrate_batch(OR_NULL(many_points), NULL, RANGE, REST));
}

static int running(void) {
    size_t n = any_length(30);
    double *errors = OR_NULL(LEND(double, n));
    int status = quadrel_integrate_running(F, lower_limit(), n, OR_NULL(reals(n, RANGE)), TOLERANCES,
                                           any_options(), OR_NULL(LEND(double, n)), errors, any_report());
    return finished(with_errors(status, errors, n));
}

static int vector(void) {
    size_t n = any_length(6);
    double *errors = OR_NULL(LEND(double, n));
    int status = quadrel_integrate_vector(OR_NULL(many_components), NULL, n, RANGE, TOLERANCES,
                                          any_options(), OR_NULL(LEND(double, n)), errors, any_report());
    return finished(with_errors(status, errors, n));
}

static int complex_valued(void) {
    return finished(quadrel_integrate_complex(OR_NULL(many_components), NULL, RANGE, TOLERANCES,
                                              any_options(), OR_NULL(LEND(double, 2)), any_report()));
}

static int cauchy(void) { return finished(quadrel_integrate_cauchy(F, RANGE, real(-1, 2), REST)); }

static int algebraic(void) {
    return finished(quadrel_integrate_algebraic(F, RANGE, exponent(), exponent(), integer(0, 3), REST));
}

static int fourier(void) {
    double b = one_in(3) ? INFINITY : upper_limit();
    return finished(quadrel_integrate_fourier(F, lower_limit(), b, frequency(), integer(0, 1), REST));
}

static size_t dimensions;

static double of_all(const double *x, void *data) {
    double sum = 0;
    for (size_t k = 0; k < dimensions; k++) {
        nan_abscissae += isnan(x[k]) != 0;
        if (isfinite(x[k])) sum += x[k] / dimensions;
    }
    return integrand(sum, data);
}

static enum { BOX, SIMPLEX, ERRATIC, REGIONS } region;

static void region_limits(size_t axis, const double *x, double *a, double *b, void *data) {
    REQUIRE(axis < dimensions && !data);
    *a = lower_limit(), *b = upper_limit();
    if (axis && region == SIMPLEX) *b = x[axis - 1];
    if (axis && region == ERRATIC) *a = real(-1, 0), *b = real(0, 1);
}

static int nested(void) {
    dimensions = one_in(10) ? any_length(6) : (size_t)between(1, 4);
    region = between(0, REGIONS - 1);
    /* The default budgets are too large to spend on each seed. */
    any_options();
    if (!options.max_evals) options.max_evals = 20000;
    const quadrel_options *bounded = lend_constant(&options, 1, sizeof options);
    int status = quadrel_integrate_nested(OR_NULL(of_all), OR_NULL(region_limits), NULL, dimensions,
                                          TOLERANCES, bounded, any_report());
    return finished(status);
}

static int log_space(void) {
    int status = quadrel_integrate_log(F, RANGE, tolerance(), any_options(), any_report());
    /* The logarithm of an integral that is zero is the one success that is not finite. */
    if (status == QUADREL_SUCCESS && report->value == -INFINITY) report->value = 0;
    return finished(status);
}

static int message(void) { return *quadrel_status_message(integer(0, 50)) && *quadrel_version(); }

static double too_fast(double x, void *data) { return (void)data, calls++, sin(1e7 * x); }

/* Filled by doubling, since a plain loop would take most of the trial's time. */
static void wide(double x, size_t n, double *f, void *data) {
    f[0] = too_fast(x, data);
    for (size_t done = 1; done < n; done *= 2)
        memcpy(f + done, f, (done < n - done ? done : n - done) * sizeof *f);
}

/* With no bound on the evaluations, the memory cap is what ends these. */
static int exhaustion(void) {
    enum { COMPONENTS = 1000 };
    quadrel_options unbounded = QUADREL_OPTIONS_INIT;
    quadrel_report outcome = QUADREL_REPORT_INIT;
    unbounded.max_evals = SIZE_MAX;
    /* Finer than windows sample, so that the wave takes panels. */
    unbounded.resolution = 5e-4;
    REQUIRE(quadrel_integrate_with(too_fast, NULL, 0, 1, 0, 1e-6, &unbounded, &outcome) ==
            QUADREL_OUT_OF_MEMORY);
    REQUIRE(quadrel_integrate_vector(wide, NULL, COMPONENTS, 0, 1, 0, 1e-6, &unbounded,
                                     LEND(double, COMPONENTS), NULL, &outcome) == QUADREL_OUT_OF_MEMORY);
    return 1;
}

const trial native_trials[] = {
    TRIAL(plain),  TRIAL(with),      TRIAL(batch),   TRIAL(running), TRIAL(vector), TRIAL(complex_valued),
    TRIAL(cauchy), TRIAL(algebraic), TRIAL(fourier), TRIAL(nested),  TRIAL(log_space),
    TRIAL(message), {"exhaustion", exhaustion, 1},
    {0},
};
