/* From the header of release 0.1.0: the structs that may grow, and calls that take them.
 * It stands for programs that are already compiled, so it never changes. */
#include <stddef.h>
#include <stdint.h>

#define QUADREL_OPTIONS_INIT {sizeof(quadrel_options), NULL, 0, 0, 0.0, NULL, 0, NULL, NULL}
#define QUADREL_ADAPT_OPTIONS_INIT {sizeof(quadrel_adapt_options), 0, 0, 0, NULL, 0}
#define QUADREL_REPORT_INIT {sizeof(quadrel_report), 0, 0.0, 0.0, 0.0, 0.0, 0, 0, 0}

typedef struct quadrel_partition quadrel_partition;

typedef double (*quadrel_fn)(double x, void *data);

typedef struct quadrel_adapt_options {
    size_t size;
    size_t max_evals;
    size_t max_depth;
    uint64_t seed;
    double *storage;
    size_t storage_len;
} quadrel_adapt_options;

typedef struct quadrel_panel {
    double a;
    double b;
    double tolerance;
    size_t level;
    double *memory;
    double value;
    double error;
    size_t parts;
} quadrel_panel;

typedef struct quadrel_custom_estimator {
    size_t size;
    void *context;
    void (*apply)(void *context, quadrel_fn f, void *data, struct quadrel_panel *panel);
    size_t memory;
    void (*inherit)(void *context, const double *parent, size_t part, size_t parts, double *memory);
    double (*start_of)(void *context, const double *parent, size_t part, size_t parts);
} quadrel_custom_estimator;

typedef struct quadrel_report {
    size_t size;
    int status;
    double value;
    double error;
    double magnitude;
    double trouble;
    size_t evals;
    size_t skipped;
    size_t intervals;
} quadrel_report;

typedef int (*quadrel_monitor_fn)(const struct quadrel_report *progress, void *data);

typedef struct quadrel_options {
    size_t size;
    const double *points;
    size_t npoints;
    size_t max_evals;
    double resolution;
    struct quadrel_partition *partition;
    int warm_start;
    quadrel_monitor_fn monitor;
    void *monitor_data;
} quadrel_options;

int quadrel_adapt_custom(const struct quadrel_custom_estimator *estimator,
                         int scheme,
                         quadrel_fn f,
                         void *data,
                         double a,
                         double b,
                         double epsabs,
                         double epsrel,
                         const struct quadrel_adapt_options *options,
                         double *value,
                         double *error,
                         size_t *evals);

int quadrel_integrate_with(quadrel_fn f,
                           void *data,
                           double a,
                           double b,
                           double epsabs,
                           double epsrel,
                           const struct quadrel_options *options,
                           struct quadrel_report *report);
