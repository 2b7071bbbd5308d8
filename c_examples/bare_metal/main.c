/* Integrals on a Cortex-M4 with no operating system, C library or heap: `make test-bare-metal`. */
#include <quadrel.h>

#include "board.h"

#define PI 3.14159265358979323846
#define TOLERANCE 1e-10
#define INFINITE __builtin_inf()

static double lorentz(double x, void *data) { return (void)data, 1 / (1 + x * x); }
static double step(double x, void *data) { return (void)data, x < 0.3 ? 1 : 2; }
static double kink(double x, void *data) { return (void)data, __builtin_fabs(x - 0.3); }
static double peak(double x, void *data) { return 1e3 * lorentz(1e3 * (x - 0.3), data); }

/* 1 / sqrt(x) by Newton's method, for x in (0, 1], as there is no maths library. */
static double singular(double x, void *data) {
    double scale = 1, root = 1;
    for (; x < 0.25; x *= 4) scale *= 2;
    for (int i = 0; i < 7; i++) root = (root + x / root) / 2;
    return (void)data, scale / root;
}

static const struct {
    const char *name;
    quadrel_fn f;
    double a, b, exact;
} integrals[] = {
    {"smooth", lorentz, 0, 1, PI / 4},
    {"jump", step, 0, 1, 1.7},
    {"kink", kink, 0, 1, 0.29},
    {"singular", singular, 0, 1, 2},
    {"infinite", peak, -INFINITE, INFINITE, PI},
};

/* A moment of the region under a kink, and the logarithm of a density that would underflow. */
static double height(const double *x, void *data) { return (void)data, 2 * x[1]; }
static void under_kink(size_t axis, const double *x, double *a, double *b, void *data) {
    *a = 0, *b = axis ? kink(x[0], data) : 1;
}
static double log_density(double x, void *data) { return -5000 - 2 * kink(x, data); }

static void show(const char *before, size_t number) {
    print(before);
    print_number(number);
}

/* Shows the stack used since it was marked, and gives 1 for a wrong answer. */
static int judge(const char *name, const quadrel_report *report, double exact, double allowed) {
    size_t used = stack_used();
    int right = report->status == QUADREL_SUCCESS && __builtin_fabs(report->value - exact) <= allowed;
    print(name);
    show(": bytes of stack ", used);
    print(right ? "; right\n" : "; WRONG\n");
    return !right;
}

int main(void) {
    static unsigned char storage[8 * 1024];
    quadrel_options options = QUADREL_OPTIONS_INIT;
    options.partition = quadrel_partition_in(storage, sizeof storage);
    int failures = !options.partition;

    for (size_t i = 0; i < sizeof integrals / sizeof *integrals; i++) {
        double a = integrals[i].a, b = integrals[i].b, exact = integrals[i].exact, value;
        quadrel_report report = QUADREL_REPORT_INIT;
        print(integrals[i].name);

        stack_mark();
        int status = quadrel_integrate_with(integrals[i].f, 0, a, b, 0, TOLERANCE, &options, &report);
        show(": bytes of stack with a partition ", stack_used());

        stack_mark();
        status |= quadrel_integrate(integrals[i].f, 0, a, b, 0, TOLERANCE, &value, 0, 0);
        show(", without ", stack_used());

        int right = status == QUADREL_SUCCESS && value == report.value &&
                    __builtin_fabs(value - exact) <= TOLERANCE * exact;
        show("; subintervals ", report.intervals);
        print(right ? "; right\n" : "; WRONG\n");
        failures += !right;
    }

    quadrel_report report = QUADREL_REPORT_INIT;
    stack_mark();
    quadrel_integrate_nested(height, under_kink, 0, 2, TOLERANCE, 0, 0, &report);
    failures += judge("double", &report, 0.37 / 3, TOLERANCE);
    stack_mark();
    quadrel_integrate_log(log_density, 0, -INFINITE, INFINITE, TOLERANCE, 0, &report);
    failures += judge("log space", &report, -5000, TOLERANCE);

    show("bytes of storage for 1 subinterval ", quadrel_partition_bytes(1));
    show(", for 50 ", quadrel_partition_bytes(50));
    print("\n");
    return failures;
}
