/* quadrel_integrate on random members of every family: never silently wrong, successful wherever
 * the doubles allow, and honest about its error under any budget.
 *
 * usage: families [DRAWS [SEED]] */
#include "families/engineering.h"
#include "families/physics.h"
#include "families/shapes.h"
#include "families/statistics.h"
#include "families/tables.h"
#include <stdlib.h>

static const family families[] = {SHAPES, PHYSICS, STATISTICS, ENGINEERING, TABLES};
static const double tolerances[] = {1e-3, 1e-6, 1e-9, 1e-12};
enum { TOLERANCES = sizeof tolerances / sizeof *tolerances };

/* An estimate is no bound. This share of them may fall short, as when a feature too small to
 * matter at the tolerance is not seen. */
#define UNDERESTIMATES 0.01
/* A family's parameters can themselves be rounded by this much. */
#define EXACTNESS 2e-14
/* This share of the runs within reach may end in a status. */
#define FLAGGED 0.005

typedef struct {
    int runs, right, silent, flagged_in_reach, underestimates, cut_short, dishonest;
    double evals;
} tally;

static int covers(const quadrel_report *report, long double exact) {
    return !isfinite(exact) || fabsl(report->value - exact) <= report->error + EXACTNESS * fabsl(exact);
}

static void run(const family *m, problem *q, double tolerance, uint64_t *seed, tally *t) {
    quadrel_report report = QUADREL_REPORT_INIT;
    int status = quadrel_integrate_with(m->f, q->p, q->a, q->b, 0, tolerance, NULL, &report);
    int is_right = isfinite(q->exact) && fabsl(report.value - q->exact) <= tolerance * fabsl(q->exact);
    t->runs++, t->evals += (double)report.evals;
    t->right += !status && is_right;
    t->silent += !status && !is_right;
    t->flagged_in_reach += status && tolerance >= m->reach;
    t->underestimates += !covers(&report, q->exact);

    quadrel_options options = QUADREL_OPTIONS_INIT;
    options.max_evals = (size_t)uniform(seed, 1, (double)report.evals);
    quadrel_integrate_with(m->f, q->p, q->a, q->b, 0, tolerance, &options, &report);
    t->silent += !report.status && !(fabsl(report.value - q->exact) <= tolerance * fabsl(q->exact));
    t->cut_short++;
    t->dishonest += !covers(&report, q->exact) || report.evals > options.max_evals;
}

int main(int argc, char **argv) {
    int draws = argc > 1 ? atoi(argv[1]) : 250;
    uint64_t seed = argc > 2 ? strtoull(argv[2], NULL, 10) : 1;
    printf("%-18s %7s %7s %7s %14s %10s\n", "family", "right %", "silent", "evals", "underestimates", "cut short");
    for (const family *m = families; m < families + sizeof families / sizeof *m; m++) {
        tally t = {0};
        for (int i = 0; i < draws; i++) {
            problem q = m->draw(&seed);
            for (int k = 0; k < TOLERANCES; k++) run(m, &q, tolerances[k], &seed, &t);
        }
        printf("%-18s %7.1f %7d %7.0f %14d %10d\n", m->name, 100.0 * t.right / t.runs, t.silent,
               t.evals / t.runs, t.underestimates, t.dishonest);
        fflush(stdout);
        CHECK(t.silent == 0);
        CHECK(t.flagged_in_reach <= FLAGGED * t.runs);
        CHECK(t.underestimates <= UNDERESTIMATES * t.runs);
        /* No error can speak for a far mode that the budget ran out before reaching. */
        CHECK(t.dishonest <= UNDERESTIMATES * t.cut_short || m->f == mixture);
    }
    return check_summary("native_families");
}
