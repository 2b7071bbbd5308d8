/* quadrel_integrate_nested on random members of every family: never a false success, nearly always
 * right, and exact in its count of evaluations.
 *
 * usage: nested-families [DRAWS [SEED [FAMILY]]] */
#include "families.h"

/* The share of all runs that must be right. */
#define LEAST_RIGHT 0.98

typedef struct {
    int draws, verdicts[VERDICTS];
    double evals[TOLERANCES];
} tally;

static void run(const nested_family *m, const nested_problem *q, int k, tally *t) {
    member it = {m, q, 0};
    quadrel_report report = QUADREL_REPORT_INIT;
    int status = quadrel_integrate_nested(integrand, limits, &it, m->dimensions, 0, tolerances[k], NULL, &report);
    CHECK(report.status == status && status < QUADREL_NULL_INTEGRAND);
    CHECK(report.evals == it.calls);

    verdict v = judge(q, status, report.value, tolerances[k]);
    t->verdicts[v]++, t->evals[k] += (double)it.calls;
    if (v == FALSE_SUCCESS || v == FAILURE)
        fprintf(stderr, "%s, draw %d at %g: status %d, %.15g +- %.2g for %.15Lg\n", m->name, t->draws, tolerances[k],
                status, report.value, report.error, q->exact);
}

int main(int argc, char **argv) {
    arguments given = read_arguments(argc, argv, DEFAULT_DRAWS);
    int overall[VERDICTS] = {0};
    printf("%-18s %4s %6s %6s %9s %14s %14s\n", "family", "dim", "draws", "false", "failures", "evals at 1e-4",
           "evals at 1e-8");
    for (const nested_family *m = families; m < families + FAMILIES; m++) {
        if (!is_chosen(&given, m->name)) continue;
        uint64_t seed = seed_for(&given, m->name);
        tally t = {0};
        for (int spent = 0; spent < given.draws; t.draws++) {
            nested_problem q = m->draw(&seed);
            for (int k = 0; k < TOLERANCES; k++) run(m, &q, k, &t);
            spent += cost(m, &q);
        }
        printf("%-18s %4zu %6d %6d %9d %14.0f %14.0f\n", m->name, m->dimensions, t.draws, t.verdicts[FALSE_SUCCESS],
               t.verdicts[FAILURE], t.evals[0] / t.draws, t.evals[1] / t.draws);
        fflush(stdout);
        CHECK(t.verdicts[FALSE_SUCCESS] == 0);
        for (int v = 0; v < VERDICTS; v++) overall[v] += t.verdicts[v];
    }
    if (!checks_passed && !checks_failed) return fputs("no family was run\n", stderr), 2;
    printf("right: %.1f%%\n", 100 * right_share(overall));
    CHECK(right_share(overall) >= LEAST_RIGHT);
    return check_summary("nested_families");
}
