/* The seven "e" routines that SciPy exposes, against recorded answers of the original Fortran.
 * usage: quadpack-recorded FILE [-v]; with -v, each case that differs is printed. */
#include <float.h>
#include <quadrel_quadpack.h>

#include "recorded_cases.h"

static const char *const names[] = {"dqagse", "dqagie", "dqagpe", "dqawce",
                                    "dqawse", "dqawoe", "dqawfe"};

typedef struct {
    int ier, neval, last;
    double value, error, value_sum, error_sum;
    unsigned digest;
} answer;

static double f(double *x) { return current_f(*x); }

static answer solve(int routine) {
    static double al[MAX_LIMIT], bl[MAX_LIMIT], rl[MAX_LIMIT], el[MAX_LIMIT];
    static double pts[MAX_POINTS], chebmo[25 * MAX_LEVELS], rslst[MAX_LIMIT], erlst[MAX_LIMIT];
    static int iord[MAX_LIMIT], level[MAX_LIMIT], ndin[MAX_POINTS], ierlst[MAX_LIMIT];
    const problem *p = &current;
    const int first_call = 1;
    int momcom;
    answer r;
    lists l = {al, bl, rl, el, iord, level};
#define TOLERANCE &p->epsabs, &p->epsrel, &p->limit
#define RESULTS &r.value, &r.error, &r.neval, &r.ier
    switch (routine) {
    case QAGSE: dqagse_(f, &p->a, &p->b, TOLERANCE, RESULTS, al, bl, rl, el, iord, &r.last); break;
    case QAGIE: dqagie_(f, &p->a, &p->inf, TOLERANCE, RESULTS, al, bl, rl, el, iord, &r.last); break;
    case QAGPE:
        dqagpe_(f, &p->a, &p->b, &p->npts2, p->points, TOLERANCE, RESULTS, al, bl, rl, el, pts, iord,
                level, ndin, &r.last);
        break;
    case QAWCE:
        dqawce_(f, &p->a, &p->b, &p->c, TOLERANCE, RESULTS, al, bl, rl, el, iord, &r.last);
        break;
    case QAWSE:
        dqawse_(f, &p->a, &p->b, &p->alfa, &p->beta, &p->integr, TOLERANCE, RESULTS, al, bl, rl, el,
                iord, &r.last);
        break;
    case QAWOE:
        dqawoe_(f, &p->a, &p->b, &p->omega, &p->integr, TOLERANCE, &first_call, &p->maxp1, RESULTS,
                &r.last, al, bl, rl, el, iord, level, &momcom, chebmo);
        break;
    default:
        dqawfe_(f, &p->a, &p->omega, &p->integr, &p->epsabs, &p->limlst, &p->limit, &p->maxp1,
                RESULTS, rslst, erlst, ierlst, &r.last, al, bl, rl, el, iord, level, chebmo);
        l = (lists){.values = rslst, .errors = erlst, .levels = ierlst};
    }
    r.digest = digest(routine, r.last, &l);
    r.value_sum = weighted_sum(r.last, l.values), r.error_sum = weighted_sum(r.last, l.errors);
    return r;
}

static int close_to(double x, double y, double slack) {
    return (!isfinite(x) && !isfinite(y)) || fabs(x - y) <= slack;
}

typedef struct {
    int cases, path, value, lists, failures;
} tally;

static void add(tally *sum, tally more) {
    sum->cases += more.cases, sum->failures += more.failures;
    sum->path += more.path, sum->value += more.value, sum->lists += more.lists;
}

static void print_percentages(tally t) {
    double percent = 100.0 / t.cases;
    printf(" | %7.2f %7.2f %7.2f %6.1f", t.path * percent, t.value * percent, t.lists * percent,
           t.failures * percent);
}

static void compare(int routine, answer theirs, tally *all, tally *finite, int verbose) {
    answer mine = solve(routine);
    /* With a weight, an error that is mostly round-off depends on how the moments are rounded. */
    double noise = 1e-14 * theirs.value_sum + (routine < QAWCE ? 0 : 4 * theirs.error_sum);
    int path = theirs.ier == mine.ier && theirs.neval == mine.neval && theirs.last == mine.last;
    int value = routine < QAWCE ? same_bits(theirs.value, mine.value)
                                : close_to(theirs.value, mine.value, theirs.error);
    /* The original dqawfe can return the largest double in place of its sum. */
    value |= routine == QAWFE && theirs.value == DBL_MAX;
    int same_lists = theirs.digest == mine.digest &&
                     close_to(theirs.value_sum, mine.value_sum, 1e-7 * theirs.value_sum + noise) &&
                     close_to(theirs.error_sum, mine.error_sum, 1e-2 * theirs.error_sum + noise);
    tally one = {1, path, value, same_lists, theirs.ier != 0};
    add(all, one);
    if (isfinite(theirs.error)) add(finite, one);
    if (verbose && !(path && value && same_lists))
        printf("%s [%d%d%d] family %d, limit %d, tolerance %.1e %.1e: ier %d %d, neval %d %d, "
               "last %d %d, result %.17g %.17g, abserr %.2e %.2e\n",
               names[routine], path, value, same_lists, current_integrand.family, current.limit,
               current.epsabs, current.epsrel, theirs.ier, mine.ier, theirs.neval, mine.neval,
               theirs.last, mine.last, theirs.value, mine.value, theirs.error, mine.error);
}

int main(int argc, char **argv) {
    FILE *file = argc > 1 ? fopen(argv[1], "r") : NULL;
    int cases;
    if (!CHECK(file && fscanf(file, "%d%*[^:]:", &cases) == 1)) return 1;
    printf("%% of %d cases with the same ier, neval and last; result; lists; and with ier > 0.\n"
           "First of all cases, then of those in which the original's abserr is finite.\n", cases);
    for (int routine = 0; routine < ROUTINES; routine++) {
        tally all = {0}, finite = {0};
        for (int i = 0; i < cases; i++) {
            answer r;
            if (fscanf(file, "%d %d %d %lf %lf %x %lf %lf", &r.ier, &r.neval, &r.last, &r.value,
                       &r.error, &r.digest, &r.value_sum, &r.error_sum) != 8)
                return fprintf(stderr, "%s is cut short\n", argv[1]), 1;
            draw_case(routine, i);
            compare(routine, r, &all, &finite, argc > 2);
        }
        printf("%s", names[routine]), print_percentages(all), print_percentages(finite), puts("");
        double required = routine < QAWCE ? 0.99 : 0.97;
        CHECK(all.path >= required * cases && all.value >= required * cases);
        /* After a NaN no tolerance is met, and round-off decides what a weighted routine bisects. */
        CHECK(finite.lists >= required * finite.cases);
        CHECK(finite.failures > cases / 20);
    }
    fclose(file);
    return check_summary("quadpack-recorded");
}
