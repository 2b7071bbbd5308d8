/* usage: robustness SEEDS [TRIAL [FIRST-SEED]], where TRIAL may also be "drop-ins" or "faulty" */
#define _DEFAULT_SOURCE
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <quadrel_quadpack.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include "harness.h"

/* Address space, of which the program itself takes about a third. */
#define MEMORY_CAP (48 << 20)

/* Processor time after which a call counts as hung: several times what the slowest needs. */
static struct itimerval patience = {{0, 0}, {20, 0}};
static const trial *running;
static long seed;
int is_audited;

void fail(const char *reason) {
    char line[300];
    int bytes = snprintf(line, sizeof line, "%s; repeat with: robustness 1 %s %ld\n", reason,
                         running->name, seed);
    _exit(write(STDERR_FILENO, line, (size_t)bytes) < 0 ? 2 : 1);
}

static void on_signal(int number) {
    fail(number == SIGPROF ? "a hang" : number == SIGABRT ? "a panic or abort" : "a stray access");
}

static void run_seeds(long first, long seeds) {
    const int signals[] = {SIGPROF, SIGABRT, SIGSEGV, SIGBUS};
    for (size_t i = 0; i < COUNT(signals); i++) signal(signals[i], on_signal);
    REQUIRE(!setrlimit(RLIMIT_AS, &(struct rlimit){MEMORY_CAP, MEMORY_CAP}));

    uint64_t salt = 0;
    for (const char *letter = running->name; *letter; letter++) salt = 131 * salt + (uint64_t)*letter;
    long accepted = 0;
    for (seed = first; seed < first + seeds; seed++) {
        setitimer(ITIMER_PROF, &patience, NULL);
        reseed((salt << 32) + (uint64_t)seed);
        watch_memory(!running->seeds && one_in(4) ? (size_t)between(0, 5) : SIZE_MAX);
        accepted += running->run() != 0;
        check_memory();
    }
    if (accepted < seeds / 20) fail("hardly a call got past the argument checks");
}

/* In a process of its own, so that the other trials still run after a crash. */
static int passes(const trial *next, long first, long seeds) {
    running = next;
    pid_t child = fork();
    if (child == 0) {
        run_seeds(first, next->seeds && next->seeds < seeds ? next->seeds : seeds);
        _exit(0);
    }
    int status;
    if (child < 0 || waitpid(child, &status, 0) != child) return 0;
    if (WIFSIGNALED(status)) fprintf(stderr, "%s died of signal %d\n", next->name, WTERMSIG(status));
    return status == 0;
}

static double zero(double x, void *unused) { return (void)x, (void)unused, 0; }
static double fortran_zero(double *x) { return zero(*x, NULL); }

/* A drop-in is pinned in memory when its own handler is set and, with QUADREL_MODE, at the first
 * integral. The loader keeps a block for that until the end, which is no leak. */
static void settle_mode(void) {
    const double a = 0, b = 1;
    double value, error;
    int neval, ier;
    gsl_set_error_handler(gsl_set_error_handler_off());
    gsl_integration_qng(&(gsl_function){zero, NULL}, a, b, b, b, &value, &error, &(size_t){0});
    dqng_(fortran_zero, &a, &b, &b, &b, &value, &error, &neval, &ier);
}

int main(int argc, char **argv) {
    const trial *lists[] = {native_trials, classic_trials, gsl_trials, double_trials, single_trials, NULL};
    long seeds = argc > 1 ? atol(argv[1]) : 0, first = argc > 3 ? atol(argv[3]) : 0;
    const char *only = argc > 2 ? argv[2] : NULL;
    if (only && !strcmp(only, "faulty")) {
        lists[0] = faulty_trials, lists[1] = NULL, only = NULL;
        patience.it_value = (struct timeval){0, 100000};
    }

    if (only && !strcmp(only, "drop-ins")) {
        lists[0] = gsl_trials, lists[1] = double_trials, lists[2] = single_trials;
        lists[3] = NULL, only = NULL;
    }
    const char *mode = getenv("QUADREL_MODE");
    is_audited = mode && !strcmp(mode, "audit");
    settle_mode();

    int tally[2] = {0, 0};
    for (const trial **list = lists; *list && seeds > 0; list++)
        for (const trial *next = *list; next->name; next++)
            if (!only || !strcmp(only, next->name)) tally[passes(next, first, seeds)]++;
    printf("robustness: %d passed, %d failed\n", tally[1], tally[0]);
    return tally[0] || !tally[1];
}
