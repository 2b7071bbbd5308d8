/* Every call of the default integrator from C, with good and bad arguments. */
#include "check.h"
#include <pthread.h>
#include <quadrel.h>
#include <stdlib.h>
#include <string.h>

static double kink(double x, void *centre) { return fabs(x - *(double *)centre); }
static double stairs(double x, void *data) { return (void)data, floor(x); }
static double counted(double x, void *calls) { return ++*(int *)calls, x; }
static double kink_area(double c) { return (c * c + (1 - c) * (1 - c)) / 2; }

static int kinks(size_t n, const double *x, double *f, void *centre) {
    for (size_t i = 0; i < n; i++) f[i] = kink(x[i], centre);
    return 0;
}

static int kinks_then_stop(size_t n, const double *x, double *f, void *batches_left) {
    kinks(n, x, f, &(double){0.3});
    return --*(int *)batches_left == 0;
}

static void powers(double x, size_t n, double *f, void *data) {
    (void)data;
    for (size_t k = 0; k < n; k++) f[k] = pow(x, (double)k - 0.5);
}

static int stop_at_ten(const quadrel_report *progress, void *seen) {
    *(quadrel_report *)seen = *progress;
    return progress->intervals >= 10;
}

static void bad_arguments(void) {
    int calls = 0;
    double value = 7, error, nan_point = NAN, outside = 2;
    size_t evals = 7;
    CHECK(quadrel_integrate(NULL, NULL, 0, 1, 0, 1e-6, &value, &error, &evals) == QUADREL_NULL_INTEGRAND);
    CHECK(value == 0 && error == INFINITY && evals == 0);
    CHECK(quadrel_integrate(counted, &calls, 0, 1, 0, 1e-6, NULL, NULL, NULL) == QUADREL_NULL_OUTPUT);
    CHECK(quadrel_integrate(counted, &calls, NAN, 1, 0, 1e-6, &value, NULL, NULL) == QUADREL_INVALID_LIMITS);
    CHECK(quadrel_integrate(counted, &calls, 0, 1, 0, 0, &value, NULL, NULL) == QUADREL_INVALID_TOLERANCE);

    quadrel_options bad[6], defaults = QUADREL_OPTIONS_INIT;
    for (int i = 0; i < 6; i++) bad[i] = defaults;
    bad[0].npoints = 1;
    bad[1].npoints = 1, bad[1].points = &nan_point;
    bad[2].npoints = 1, bad[2].points = &outside;
    bad[3].size = 0;
    bad[4].resolution = -1;
    bad[5].warm_start = 1;
    for (int i = 0; i < 6; i++) {
        quadrel_report report = QUADREL_REPORT_INIT;
        int status = quadrel_integrate_with(counted, &calls, 0, 1, 0, 1e-6, &bad[i], &report);
        CHECK(status == (i < 3 ? QUADREL_INVALID_POINTS : QUADREL_INVALID_OPTION));
        CHECK(report.status == status);
    }
    quadrel_report unsized = {0};
    CHECK(quadrel_integrate_with(counted, &calls, 0, 1, 0, 1e-6, NULL, &unsized) == QUADREL_INVALID_OPTION);
    CHECK(unsized.status == QUADREL_INVALID_OPTION && unsized.error == INFINITY);
    quadrel_report cut_short = {.size = sizeof(size_t)};
    CHECK(quadrel_integrate_with(counted, &calls, 0, 1, 0, 1e-6, NULL, &cut_short) == QUADREL_INVALID_OPTION);
    CHECK(cut_short.status == 0);
    CHECK(quadrel_integrate_with(counted, &calls, 0, 1, 0, 1e-6, NULL, NULL) == QUADREL_NULL_OUTPUT);
    CHECK(calls == 0);

    for (int status = 0; status <= QUADREL_INVALID_METHOD; status++) {
        int is_known = status <= QUADREL_OUT_OF_MEMORY || status >= QUADREL_NULL_INTEGRAND;
        CHECK(is_known == !!strcmp(quadrel_status_message(status), quadrel_status_message(-1)));
    }
}

static void options_from_a_later_header(void) {
    struct {
        quadrel_options known;
        size_t later;
    } options = {QUADREL_OPTIONS_INIT, 0};
    quadrel_report report = QUADREL_REPORT_INIT;
    options.known.size = sizeof options;
    CHECK(quadrel_integrate_with(stairs, NULL, 0, 2, 0, 1e-6, &options.known, &report) == 0);
    options.later = 1;
    CHECK(quadrel_integrate_with(stairs, NULL, 0, 2, 0, 1e-6, &options.known, &report) == QUADREL_INVALID_OPTION);
}

static void partitions(void) {
    quadrel_options options = QUADREL_OPTIONS_INIT;
    quadrel_report report = QUADREL_REPORT_INIT;
    size_t bytes = quadrel_partition_bytes(8);
    char *memory = malloc(bytes + 1);
    options.partition = quadrel_partition_in(memory + 1, bytes);
    CHECK(quadrel_integrate_with(stairs, NULL, 0, 50, 0, 1e-9, &options, &report) == QUADREL_STORAGE_LIMIT);
    CHECK(fabs(report.value - 1225) <= report.error && report.intervals <= 8);
    quadrel_partition_free(options.partition);
    CHECK(!quadrel_partition_in(memory, 16) && !quadrel_partition_in(NULL, bytes));
    CHECK(quadrel_partition_bytes(SIZE_MAX) == 0);
    free(memory);

    options.partition = quadrel_partition_new();
    CHECK(quadrel_integrate_with(stairs, NULL, 50, 0, 0, 1e-9, &options, &report) == 0);
    CHECK(quadrel_partition_count(options.partition) == report.intervals);
    double reached = 0, sum = 0, lower, upper, value;
    for (size_t i = 0; !quadrel_partition_get(options.partition, i, &lower, &upper, &value, NULL); i++) {
        CHECK(lower == reached && upper > lower);
        reached = upper, sum += value;
    }
    CHECK(reached == 50);
    CHECK_CLOSE(sum, -1225.0, 1e-9);
    quadrel_partition_free(options.partition);
    quadrel_partition_free(NULL);
}

static void callbacks(void) {
    quadrel_options options = QUADREL_OPTIONS_INIT;
    quadrel_report report = QUADREL_REPORT_INIT, other = report;
    options.monitor = stop_at_ten, options.monitor_data = &other;
    CHECK(quadrel_integrate_with(stairs, NULL, 0, 50, 0, 1e-9, &options, &report) == QUADREL_CANCELLED);
    CHECK(other.evals == report.evals && fabs(other.value - 1225) <= other.error);

    double centre = 0.3, values[3], errors[3], limits[] = {0.1, 0.3, 1};
    CHECK(quadrel_integrate_with(kink, &centre, 0, 1, 0, 1e-9, NULL, &report) == 0);
    CHECK(quadrel_integrate_batch(kinks, &centre, 0, 1, 0, 1e-9, NULL, &other) == 0);
    CHECK(other.value == report.value && other.evals == report.evals);
    CHECK_CLOSE(report.trouble, centre, 1e-3);
    int batches_left = 3;
    CHECK(quadrel_integrate_batch(kinks_then_stop, &batches_left, 0, 1, 0, 1e-9, NULL, &report) == QUADREL_CANCELLED);
    CHECK(batches_left == 0);

    CHECK(quadrel_integrate_vector(powers, NULL, 3, 0, 1, 0, 1e-9, NULL, values, errors, &report) == 0);
    for (int k = 0; k < 3; k++) CHECK(fabs(values[k] - 1 / (k + 0.5)) <= errors[k]);
    CHECK(quadrel_integrate_vector(powers, NULL, 0, 0, 1, 0, 1e-9, NULL, values, NULL, &report) == QUADREL_INVALID_SIZE);
    CHECK(quadrel_integrate_complex(powers, NULL, 0, 1, 0, 1e-9, NULL, values, &report) == 0);
    CHECK(hypot(values[0] - 2, values[1] - 2.0 / 3) <= report.error);
    CHECK(quadrel_integrate_running(kink, &centre, 0, 3, limits, 0, 1e-9, NULL, values, errors, &report) == 0);
    CHECK_CLOSE(values[0], 0.025, 1e-9);
    CHECK_CLOSE(values[2], kink_area(centre), 1e-9);
}

static double kink_integral(double centre, void *data) {
    double value;
    (void)data;
    return quadrel_integrate(kink, &centre, 0, 1, 0, 1e-12, &value, NULL, NULL) ? NAN : value;
}

static void *nested(void *value) {
    return quadrel_integrate(kink_integral, NULL, 0, 1, 0, 1e-9, value, NULL, NULL) ? NULL : value;
}

static void threads(void) {
    pthread_t thread[4];
    double values[4];
    for (int i = 0; i < 4; i++) CHECK(!pthread_create(&thread[i], NULL, nested, &values[i]));
    for (int i = 0; i < 4; i++) {
        void *succeeded;
        CHECK(!pthread_join(thread[i], &succeeded) && succeeded && values[i] == values[0]);
    }
    CHECK_CLOSE(values[0], 1.0 / 3, 1e-9);
}

static void version(void) {
    char numbers[40];
    sprintf(numbers, "%d.%d.%d", QUADREL_VERSION_MAJOR, QUADREL_VERSION_MINOR, QUADREL_VERSION_PATCH);
    CHECK(!strcmp(numbers, QUADREL_VERSION_STRING) && !strcmp(numbers, quadrel_version()));
}

int main(void) {
    version();
    bad_arguments();
    options_from_a_later_header();
    partitions();
    callbacks();
    threads();
    return check_summary("native");
}
