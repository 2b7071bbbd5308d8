/* Integrals that trip other integrators, each beside its closed form. */
#include <math.h>
#include <quadrel.h>
#include <stdio.h>

#define PI 3.14159265358979323846
#define TOLERANCE 1e-10

static double planck(double x, void *data) { return (void)data, x * x * x / expm1(x); }
static double arcsine(double x, void *data) { return (void)data, 1 / sqrt((1 - x) * (1 + x)); }
static double staircase(double x, void *data) { return (void)data, floor(exp(x)); }
static double kink(double x, void *centre) { return exp(fabs(x - *(double *)centre)); }
static double pole(double x, void *centre) { return 1 / fabs(x - *(double *)centre); }

static double normal(double x, void *mean) {
    double z = x - *(double *)mean;
    return exp(-z * z / 2) / sqrt(2 * PI);
}

int main(void) {
    struct {
        const char *name;
        quadrel_fn f;
        double parameter, a, b, exact;
    } integrals[] = {
        {"x^3 / (e^x - 1) on (0, inf)", planck, 0, 0, INFINITY, PI * PI * PI * PI / 15},
        {"1 / sqrt(1 - x^2) on (-1, 1)", arcsine, 0, -1, 1, PI},
        {"exp|x - 0.499| on (0, 1)", kink, 0.499, 0, 1, exp(0.499) + exp(0.501) - 2},
        {"floor(e^x) on (0, 3)", staircase, 0, 0, 3, 60 - lgamma(21)},
        {"N(800, 1) on (-inf, inf)", normal, 800, -INFINITY, INFINITY, 1},
    };
    int failures = 0;

    printf("%-30s %18s %10s %10s %6s\n", "integral", "value", "estimate", "true error", "calls");
    for (size_t i = 0; i < sizeof integrals / sizeof *integrals; i++) {
        double value, error;
        size_t calls;
        int status = quadrel_integrate(integrals[i].f, &integrals[i].parameter, integrals[i].a,
                                       integrals[i].b, 0, TOLERANCE, &value, &error, &calls);
        double missed = fabs(value - integrals[i].exact);
        printf("%-30s %18.14f %10.1e %10.1e %6zu\n", integrals[i].name, value, error, missed, calls);
        failures += status != QUADREL_SUCCESS || missed > TOLERANCE * integrals[i].exact;
    }

    /* When there is no answer, the report says why and where. */
    double centre = 0.3;
    quadrel_report report = QUADREL_REPORT_INIT;
    int status = quadrel_integrate_with(pole, &centre, 0, 1, 0, TOLERANCE, NULL, &report);
    printf("\n1 / |x - 0.3| on (0, 1): trouble at x = %g\n%s\n", report.trouble,
           quadrel_status_message(status));
    return failures || status != QUADREL_DIVERGENT;
}
