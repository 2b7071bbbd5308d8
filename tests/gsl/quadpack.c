/* The integrators that GSL took from QUADPACK, against GSL on seeded random cases.
 * usage: gsl-quadpack [CASES [SEED]]; with a SEED, each case that differs is printed. */
#include "peer.h"

#include "quadpack_cases.h"

enum { QNG, QAG, QAGS, QAGP, QAGI, QAGIU, QAGIL, QAWC, QAWS, QAWO, QAWF, ROUTINES };
static const char *const names[] = {"qng",   "qag",  "qags", "qagp", "qagi", "qagiu",
                                    "qagil", "qawc", "qaws", "qawo", "qawf"};
enum { MAX_POINTS = 9 };

typedef struct {
    integrand f;
    double a, b, epsabs, epsrel, pole, alpha, beta, omega, points[MAX_POINTS];
    size_t limit, capacity, cycle_capacity, levels, npts;
    int routine, key, mu, nu, sine;
} problem;

typedef struct {
    int status;
    double value, error, length;
    size_t calls, neval;
    error_log errors;
    gsl_integration_workspace *workspace;
} answer;

static int ascending(const void *x, const void *y) {
    return (*(const double *)x > *(const double *)y) - (*(const double *)x < *(const double *)y);
}

static void draw_points(uint64_t *seed, problem *p) {
    p->npts = 1 + pick(seed, MAX_POINTS);
    for (size_t i = 0; i < MAX_POINTS; i++) p->points[i] = p->a + (p->b - p->a) * uniform(seed, 0, 1);
    p->points[0] = p->a, p->points[1] = p->b;
    if (!one_in(seed, 3)) p->points[2] = p->f.centre;
    if (one_in(seed, 10)) p->points[3] = p->points[2];
    if (!one_in(seed, 30)) qsort(p->points, p->npts, sizeof(double), ascending);
}

static problem draw(uint64_t *seed, int routine) {
    problem p = {.routine = routine};
    draw_range(seed, &p.a, &p.b);
    draw_tolerance(seed, &p.epsabs, &p.epsrel);
    p.f = draw_integrand(seed, p.a, p.b);
    p.limit = one_in(seed, 4) ? pick(seed, 14) : one_in(seed, 10) ? 1000 : 20 + pick(seed, 180);
    /* With room for fewer than three intervals, GSL can write past its arrays. */
    p.capacity = one_in(seed, 2) ? p.limit : p.limit + pick(seed, 100);
    if (one_in(seed, 50)) p.capacity /= 2;
    if (p.capacity < 3) p.capacity = 3;
    p.cycle_capacity = one_in(seed, 30) ? 3 + p.limit / 2 : p.capacity;
    p.key = pick(seed, 8);
    draw_points(seed, &p);
    p.pole = one_in(seed, 30) ? p.b : p.a + (p.b - p.a) * uniform(seed, -0.2, 1.2);
    p.alpha = one_in(seed, 5) ? 0 : uniform(seed, -0.99, 2);
    p.beta = one_in(seed, 5) ? 0 : uniform(seed, -0.99, 2);
    p.mu = pick(seed, 2), p.nu = pick(seed, 2), p.sine = pick(seed, 2);
    p.omega = one_in(seed, 30) ? 0 : decades(seed, -1, routine == QAWF ? 2 : 3.5);
    if (one_in(seed, 5)) p.omega = -p.omega;
    p.levels = one_in(seed, 5) ? 1 + pick(seed, 10) : 50;
    if (routine == QAWF && !one_in(seed, 20)) p.epsabs = decades(seed, -13, -2);
    if (routine == QAWF && p.limit > 60) p.limit = 60;
    if ((routine == QAWF || (routine >= QAGI && routine <= QAGIL)) && !one_in(seed, 4))
        p.f.family = DECAY + pick(seed, DECAYING_POWER - DECAY + 1);
    return p;
}

static int weighted(const library *lib, problem *p, gsl_function *f, answer *out) {
    gsl_integration_workspace *w = out->workspace;
    double *value = &out->value, *error = &out->error;
    int status;
    if (p->routine == QAWC)
        return lib->qawc(f, p->a, p->b, p->pole, p->epsabs, p->epsrel, p->limit, w, value, error);
    if (p->routine == QAWS) {
        gsl_integration_qaws_table *t = lib->qaws_table_alloc(p->alpha, p->beta, p->mu, p->nu);
        status = lib->qaws(f, p->a, p->b, t, p->epsabs, p->epsrel, p->limit, w, value, error);
        lib->qaws_table_free(t);
        return status;
    }
    gsl_integration_qawo_table *t = lib->qawo_table_alloc(p->omega, p->b - p->a, p->sine, p->levels);
    gsl_integration_workspace *cycle = lib->workspace_alloc(p->cycle_capacity);
    status = p->routine == QAWO
                 ? lib->qawo(f, p->a, p->epsabs, p->epsrel, p->limit, w, t, value, error)
                 : lib->qawf(f, p->a, p->epsabs, p->limit, w, cycle, t, value, error);
    out->length = t->L;
    lib->workspace_free(cycle);
    lib->qawo_table_free(t);
    return status;
}

static int integrate(const library *lib, problem *p, answer *out) {
    gsl_function function = {evaluate, &p->f}, *f = &function;
    gsl_integration_workspace *w = out->workspace;
    double a = p->a, b = p->b, abs = p->epsabs, rel = p->epsrel;
    double *value = &out->value, *error = &out->error;
    switch (p->routine) {
    case QNG: return lib->qng(f, a, b, abs, rel, value, error, &out->neval);
    case QAG: return lib->qag(f, a, b, abs, rel, p->limit, p->key, w, value, error);
    case QAGS: return lib->qags(f, a, b, abs, rel, p->limit, w, value, error);
    case QAGP: return lib->qagp(f, p->points, p->npts, abs, rel, p->limit, w, value, error);
    case QAGI: return lib->qagi(f, abs, rel, p->limit, w, value, error);
    case QAGIU: return lib->qagiu(f, a, abs, rel, p->limit, w, value, error);
    case QAGIL: return lib->qagil(f, a, abs, rel, p->limit, w, value, error);
    default: return weighted(lib, p, f, out);
    }
}

static double one(double x, void *unused) { return (void)x, (void)unused, 1; }

static answer solve(const library *lib, problem p) {
    answer out = {.value = 7, .error = 7, .neval = 7, .workspace = lib->workspace_alloc(p.capacity)};
    /* A workspace that has been used shows whether a refused call empties it. */
    double value, error;
    lib->qags(&(gsl_function){one, NULL}, 0, 1, 1, 1, p.capacity, out.workspace, &value, &error);
    out.status = integrate(lib, &p, &out);
    out.calls = p.f.calls;
    out.errors = take_errors();
    return out;
}

/* Errors differ in their last bits, because we find the power 3/2 with a square root. */
static int close_to(double x, double y, double slack) {
    return same_bits(x, y) || fabs(x - y) <= slack;
}

static int same_workspace(const answer *theirs, const answer *mine, int exact) {
    const gsl_integration_workspace *t = theirs->workspace, *m = mine->workspace;
    if (t->limit != m->limit || t->size != m->size) return 0;
    if (t->size == 0) return 1;
    if (t->maximum_level != m->maximum_level) return 0;
    if (exact && (t->nrmax != m->nrmax || t->i != m->i)) return 0;
    /* Only as many intervals are ranked as could still be bisected. */
    size_t ranked = t->size <= t->limit / 2 + 2 ? t->size : t->limit + 3 - t->size;
    for (size_t i = 0; i < t->size; i++) {
        double slack = exact ? 0 : t->elist[i] + 1e-13 * fabs(t->rlist[i]);
        if (t->alist[i] != m->alist[i] || t->blist[i] != m->blist[i]) return 0;
        if (t->level[i] != m->level[i] || !close_to(t->rlist[i], m->rlist[i], slack)) return 0;
        if (exact && !close_to(t->elist[i], m->elist[i], 1e-14 * t->elist[i])) return 0;
        if (exact && i < ranked && t->order[i] != m->order[i]) return 0;
    }
    return 1;
}

typedef struct {
    int path, value, both, handler, workspace, failures;
} tally;

static void compare(problem p, tally *agreed, int verbose) {
    answer theirs = solve(&gsl, p), mine = solve(&ours, p);
    int exact = p.routine < QAWC;
    int path = theirs.status == mine.status && theirs.calls == mine.calls &&
               theirs.neval == mine.neval && same_bits(theirs.length, mine.length);
    int value = exact ? same_bits(theirs.value, mine.value) : close_to(theirs.value, mine.value, theirs.error);
    int handler = same_errors(&theirs.errors, &mine.errors);
    int workspace = same_workspace(&theirs, &mine, exact);
    agreed->path += path, agreed->value += value, agreed->both += path && value;
    agreed->handler += handler, agreed->workspace += workspace;
    agreed->failures += theirs.status != 0;
    if (verbose && !(path && value && handler && workspace))
        printf("%s [%d%d%d%d] family %d, limit %zu, tolerance %.1e %.1e: status %d %d, calls %zu %zu, "
               "value %.17g %.17g, error %.2e %.2e %s|%s\n",
               names[p.routine], path, value, handler, workspace, p.f.family, p.limit, p.epsabs,
               p.epsrel, theirs.status, mine.status, theirs.calls, mine.calls, theirs.value,
               mine.value, theirs.error, mine.error, handler ? "" : theirs.errors.reasons[0],
               handler ? "" : mine.errors.reasons[0]);
    gsl.workspace_free(theirs.workspace);
    ours.workspace_free(mine.workspace);
}

int main(int argc, char **argv) {
    int cases = argc > 1 ? atoi(argv[1]) : 5000;
    uint64_t seed = argc > 2 ? strtoull(argv[2], NULL, 10) : 1;
    load_peers();
    printf("%% of %d cases  status+count   value  handler  workspace  (GSL failed)\n", cases);
    for (int routine = 0; routine < ROUTINES; routine++) {
        tally agreed = {0};
        double percent = 100.0 / cases;
        for (int i = 0; i < cases; i++) compare(draw(&seed, routine), &agreed, argc > 2);
        printf("%-15s %12.2f %7.2f %8.2f %10.2f %13.1f\n", names[routine], agreed.path * percent,
               agreed.value * percent, agreed.handler * percent, agreed.workspace * percent,
               agreed.failures * percent);
        if (routine < QAWC) {
            CHECK(agreed.path * percent >= 99.5 && agreed.handler * percent >= 99.5);
            CHECK(agreed.value * percent >= 99 && agreed.workspace * percent >= 99);
        } else {
            CHECK(agreed.both * percent >= 97 && agreed.handler * percent >= 97);
            CHECK(agreed.workspace * percent >= 90);
        }
        CHECK(agreed.failures > cases / 20 && agreed.failures < cases * 4 / 5);
    }
    return check_summary("gsl-quadpack");
}
