/* Counts the evaluations of quadrel_integrate_nested beside those of GSL's qags nested by hand, on
 * the families of the tests. A family's ratio is the geometric mean of ours over theirs, on the runs
 * in which qags is right.
 *
 * usage: bench-nested [DRAWS [SEED [FAMILY]]] */
#include "by_hand.h"

#define MEAN_TARGET 0.7
#define WORST_TARGET 3.0

enum { OURS, QAGS, SIDES };
static const char *const side_names[SIDES] = {"Quadrel", "nested qags"};

typedef struct {
    int draws, verdicts[SIDES][VERDICTS];
    double evals[SIDES][TOLERANCES], log_ratios;
} tally;

static void run(const nested_family *m, const nested_problem *q, int k, tally *t) {
    member ours = {m, q, 0}, theirs = ours;
    quadrel_report report = QUADREL_REPORT_INIT;
    int status = quadrel_integrate_nested(integrand, limits, &ours, m->dimensions, 0, tolerances[k], NULL, &report);
    t->verdicts[OURS][judge(q, status, report.value, tolerances[k])]++;
    t->evals[OURS][k] += (double)ours.calls;

    double value;
    status = integrate_by_hand(&theirs, tolerances[k], &value);
    verdict v = judge(q, status, value, tolerances[k]);
    t->verdicts[QAGS][v]++;
    t->evals[QAGS][k] += (double)theirs.calls;
    if (v == RIGHT) t->log_ratios += log((double)ours.calls / (double)theirs.calls);
}

static tally measure(const nested_family *m, const arguments *given) {
    uint64_t seed = seed_for(given, m->name);
    tally t = {0};
    for (int spent = 0; spent < given->draws; t.draws++) {
        nested_problem q = m->draw(&seed);
        for (int k = 0; k < TOLERANCES; k++) run(m, &q, k, &t);
        spent += cost(m, &q);
    }
    return t;
}

/* NaN if qags was never right. */
static double ratio(const tally *t) {
    return t->verdicts[QAGS][RIGHT] ? exp(t->log_ratios / t->verdicts[QAGS][RIGHT]) : NAN;
}

static void print_heading(void) {
    printf("%-23s", "");
    for (int side = 0; side < SIDES; side++) printf(" | %-35s", side_names[side]);
    printf(" |\n%-18s %4s", "family", "runs");
    for (int side = 0; side < SIDES; side++)
        printf(" | %11s %11s %5s %5s", "evals, 1e-4", "evals, 1e-8", "right", "false");
    printf(" | ratio\n");
}

static void print_row(const char *name, const tally *t) {
    printf("%-18s %4d", name, TOLERANCES * t->draws);
    for (int side = 0; side < SIDES; side++)
        printf(" | %11.0f %11.0f %5d %5d", t->evals[side][0] / t->draws, t->evals[side][1] / t->draws,
               t->verdicts[side][RIGHT], t->verdicts[side][FALSE_SUCCESS]);
    if (isnan(ratio(t))) printf(" | %5s\n", "-");
    else printf(" | %5.2f\n", ratio(t));
    fflush(stdout);
}

int main(int argc, char **argv) {
    arguments given = read_arguments(argc, argv, DEFAULT_DRAWS);
    int overall[SIDES][VERDICTS] = {{0}}, measured = 0, compared = 0;
    double log_ratios = 0, worst = 0;
    const char *worst_name = "";
    print_heading();
    for (const nested_family *m = families; m < families + FAMILIES; m++) {
        if (!is_chosen(&given, m->name)) continue;
        tally t = measure(m, &given);
        print_row(m->name, &t);
        measured++;
        for (int side = 0; side < SIDES; side++)
            for (int v = 0; v < VERDICTS; v++) overall[side][v] += t.verdicts[side][v];
        if (isnan(ratio(&t))) continue;
        compared++, log_ratios += log(ratio(&t));
        if (ratio(&t) > worst) worst = ratio(&t), worst_name = m->name;
    }
    if (!measured) return fputs("no family was run\n", stderr), 2;

    putchar('\n');
    if (compared) {
        printf("geometric mean of the ratios: %.2f (target: at most %g)\n", exp(log_ratios / compared), MEAN_TARGET);
        printf("worst family: %s, %.2f (target: at most %g)\n", worst_name, worst, WORST_TARGET);
    }
    for (int side = 0; side < SIDES; side++)
        printf("%s: %.1f%% right, %d false successes\n", side_names[side], 100 * right_share(overall[side]),
               overall[side][FALSE_SUCCESS]);
    return 0;
}
