/* A program of release 0.1.0. Each struct has a heap block of just its size, so that valgrind sees
 * a library that reads or writes the fields added since. */
#include <stdlib.h>
#include <string.h>

#include "../../c/check.h"
#include "quadrel.h"

static void *on_heap(const void *item, size_t size) { return memcpy(malloc(size), item, size); }
#define ON_HEAP(item) on_heap(&item, sizeof item)

static double kink(double x, void *calls) { return ++*(size_t *)calls, fabs(x - 0.3); }

static int watch(const quadrel_report *progress, void *seen) {
    *(quadrel_report *)seen = *progress;
    return 0;
}

static void options_and_report(void) {
    quadrel_options defaults = QUADREL_OPTIONS_INIT, *options = ON_HEAP(defaults);
    quadrel_report seen = QUADREL_REPORT_INIT, *report = ON_HEAP(seen);
    size_t calls = 0;
    options->monitor = watch, options->monitor_data = &seen;
    CHECK(quadrel_integrate_with(kink, &calls, 0, 1, 0, 1e-10, options, report) == 0);
    CHECK_CLOSE(report->value, 0.29, 1e-10);
    CHECK(report->size == sizeof *report && report->evals == calls && report->intervals > 1);
    CHECK(seen.evals > 0 && seen.evals <= calls);
    free(options), free(report);
}

static void midpoint_and_trapezium(void *context, quadrel_fn f, void *data, quadrel_panel *panel) {
    double a = panel->a, b = panel->b;
    (void)context;
    panel->value = (b - a) * f((a + b) / 2, data);
    panel->error = fabs(panel->value - (b - a) * (f(a, data) + f(b, data)) / 2);
}

static void estimator_and_its_options(void) {
    quadrel_adapt_options defaults = QUADREL_ADAPT_OPTIONS_INIT, *options = ON_HEAP(defaults);
    quadrel_custom_estimator own = {.size = sizeof own, .apply = midpoint_and_trapezium};
    quadrel_custom_estimator *estimator = ON_HEAP(own);
    size_t calls = 0;
    double value;
    CHECK(quadrel_adapt_custom(estimator, 0, kink, &calls, 0, 1, 0, 1e-8, options, &value, NULL, NULL) == 0);
    CHECK_CLOSE(value, 0.29, 1e-8);
    free(options), free(estimator);
}

int main(void) {
    options_and_report();
    estimator_and_its_options();
    return check_summary("released header");
}
