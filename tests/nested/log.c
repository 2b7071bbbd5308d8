/* quadrel_integrate_log on random members of every family: never a false success, and nearly always
 * right where the rounding of log f allows.
 *
 * usage: nested-log [DRAWS [SEED [FAMILY]]] */
#include "arguments.h"
#include "log/edges.h"
#include "log/modes.h"
#include <float.h>

static const log_family families[] = {MODES, EDGES};
static const double tolerances[] = {1e-4, 1e-8};
enum { TOLERANCES = sizeof tolerances / sizeof *tolerances };

/* A tolerance of this many times the rounding is within reach. Below it a status is a fair answer. */
#define REACH 100
/* This share of a family's runs within reach may end in a status, and one unlucky draw more. */
#define FLAGGED 0.02
#define LUCK TOLERANCES

typedef struct {
    int draws, false_successes, failures;
    double evals[TOLERANCES];
} tally;

typedef struct {
    quadrel_fn log_f;
    double *p;
    size_t calls;
} counted;

static double count(double x, void *data) {
    counted *c = data;
    c->calls++;
    return c->log_f(x, c->p);
}

/* The absolute error of log f where the mass lies, from rounding its value and its argument. */
static double rounding(const log_problem *q) {
    return isfinite(q->exact) ? DBL_EPSILON * (fabs((double)q->exact) + q->steepness) : 0;
}

static int is_right(const log_problem *q, double value, double tolerance) {
    if (!isfinite(q->exact)) return q->exact < 0 && value == -INFINITY;
    return fabsl(value - q->exact) <= tolerance + rounding(q);
}

/* Returns the number of evaluations. */
static size_t run(const log_family *m, log_problem *q, double tolerance, tally *t) {
    counted c = {m->log_f, q->p, 0};
    quadrel_report report = QUADREL_REPORT_INIT;
    int status = quadrel_integrate_log(count, &c, q->a, q->b, tolerance, NULL, &report);
    CHECK(report.status == status && status < QUADREL_NULL_INTEGRAND && report.evals == c.calls);

    int is_false = !status && !is_right(q, report.value, tolerance);
    int failed = status && q->exact < INFINITY && tolerance >= REACH * rounding(q);
    t->false_successes += is_false, t->failures += failed;
    if (is_false || failed)
        fprintf(stderr, "%s, draw %d at %g: status %d, %.17g +- %.2g for %.17Lg\n", m->name, t->draws, tolerance,
                status, report.value, report.error, q->exact);
    return c.calls;
}

int main(int argc, char **argv) {
    arguments given = read_arguments(argc, argv, 100);
    printf("%-18s %6s %9s %14s %14s\n", "family", "false", "failures", "evals at 1e-4", "evals at 1e-8");
    for (const log_family *m = families; m < families + sizeof families / sizeof *m; m++) {
        if (!is_chosen(&given, m->name)) continue;
        uint64_t seed = seed_for(&given, m->name);
        tally t = {0};
        for (; t.draws < given.draws; t.draws++) {
            log_problem q = m->draw(&seed);
            double reach = REACH * rounding(&q);
            /* A tolerance that is out of reach is tried both as it is and raised to the reach. */
            for (int k = 0; k < TOLERANCES; k++) {
                t.evals[k] += (double)run(m, &q, fmax(tolerances[k], reach), &t);
                if (tolerances[k] < reach) run(m, &q, tolerances[k], &t);
            }
        }
        printf("%-18s %6d %9d %14.0f %14.0f\n", m->name, t.false_successes, t.failures, t.evals[0] / t.draws,
               t.evals[1] / t.draws);
        fflush(stdout);
        CHECK(t.false_successes == 0);
        CHECK(t.failures <= FLAGGED * TOLERANCES * t.draws + LUCK);
    }
    return check_summary("nested_log");
}
