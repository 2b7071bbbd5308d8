/* Integrands that must not be called more than the program means to. usage: isolated SCENARIO, in
   an empty folder. Each scenario passes in classic mode. This compiles as C++ too. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include "../c/check.h"
#include <errno.h>
#include <fcntl.h>
#include <gsl/gsl_integration.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* qags takes three panels to miss the kink. */
enum { LIMIT = 50, CLASSIC_CALLS = 63 };

static int calls;
static void (*misdeed)(void);

static double kink(double x, void *unused) {
    if (++calls > CLASSIC_CALLS && misdeed) misdeed();
    return (void)unused, exp(fabs(x - 0.499));
}

/* Every call but the classic routine's does `extra`. */
__attribute__((noipa)) static void integrate(void (*extra)(void)) {
    double value, error;
    gsl_function f = {kink, NULL};
    gsl_integration_workspace *w = gsl_integration_workspace_alloc(LIMIT);
    calls = 0, misdeed = extra;
    CHECK(gsl_integration_qags(&f, 0, 1, 0, 1e-10, LIMIT, w, &value, &error) == 0);
    CHECK(calls == CLASSIC_CALLS);
    gsl_integration_workspace_free(w);
}

static void draw(void) { rand(); }
static void print(void) { puts("extra"), fputs("extra\n", stderr), fflush(stdout); }

/* These checks come to a verdict. */
static void state(void) {
    srand(1);
    int first = rand();
    srand(1);
    integrate(draw);
    CHECK(rand() == first);
    printf("buffered ");
    integrate(print);
    puts("once");
}

static void leave_mark(void) { mkfifo("mark", 0600); }
static void on_signal(int number) { (void)number, leave_mark(); }
static void crash(void) { raise(SIGSEGV); }
static void stop(void) { exit(0); }

#ifdef __cplusplus
static void escape(void) { throw 0; }
#define ON_ESCAPE(call, then) try { call; } catch (int) { then; }
#else
static jmp_buf refuge;
static void escape(void) { longjmp(refuge, 1); }
#define ON_ESCAPE(call, then) if (setjmp(refuge)) then; else call
#endif

/* None of the program's handlers runs, in it or in a child, and it has no child to wait for. */
static void deaths(void) {
    const int signals[] = {SIGABRT, SIGSEGV, SIGCHLD};
    for (int k = 0; k < 3; k++) signal(signals[k], on_signal);
    pthread_atfork(leave_mark, leave_mark, leave_mark);
    atexit(leave_mark);
    integrate(abort), integrate(crash), integrate(stop);
    ON_ESCAPE(integrate(escape), leave_mark());
    CHECK(access("mark", F_OK) != 0);
    CHECK(waitpid(-1, NULL, WNOHANG | __WALL) == -1 && errno == ECHILD);
}

static int file;
static volatile char *mapped;
static void write_file(void) { (void)!write(file, "x", 1); }
static void read_file(void) { char byte; (void)!read(file, &byte, 1); }
static void make_file(void) { creat("made", 0600); }
static void write_mapped(void) { *mapped = 'x'; }

static void files(void) {
    char text[8] = "";
    file = open("data", O_RDWR | O_CREAT | O_TRUNC, 0600);
    CHECK(pwrite(file, "data", 4, 0) == 4);
    mapped = (char *)mmap(NULL, 4, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    integrate(write_file), integrate(read_file), integrate(make_file), integrate(write_mapped);
    CHECK(read(file, text, sizeof text - 1) == 4 && !strcmp(text, "data"));
    CHECK(access("made", F_OK) != 0);
    CHECK(dup(file) == file + 1);
}

static void hang(void) {
    signal(SIGALRM, SIG_IGN);
    for (;;) pause();
}

/* After two checks that hang, the site gets no more: the third would have been a finding. */
static void hangs(void) { integrate(hang), integrate(hang), integrate(NULL); }

/* qagiu samples exp(-x) out to 935 at this tolerance. */
static double far_peak(double x, void *unused) { return (void)unused, exp(-x) + exp(-pow((x - 1e6) / 2e4, 2)); }
static double guarded(double x, void *unused) {
    if (x > 1000) misdeed();
    return (void)unused, exp(-x);
}
/* The audit's second check puts break points where qagiu sampled, and must keep short of 1000 too. */
static double guarded_line(double x, void *unused) { return guarded(x, unused) + exp(-pow((x - 50) / 0.3, 2)); }
/* So must the tail beyond a line that only the scan finds. */
static double guarded_far_line(double x, void *unused) { return guarded(x, unused) + exp(-pow((x - 300) / 3, 2)); }

__attribute__((noipa)) static void to_infinity(double (*integrand)(double, void *), void (*beyond)(void)) {
    double value, error;
    gsl_function f = {integrand, NULL};
    gsl_integration_workspace *w = gsl_integration_workspace_alloc(LIMIT);
    misdeed = beyond;
    CHECK(gsl_integration_qagiu(&f, 0, 0, 1e-3, LIMIT, w, &value, &error) == 0);
    gsl_integration_workspace_free(w);
}

/* No sample short of 1000 tells the first two apart, yet one is wrong and the other right. */
static void tails(void) {
    to_infinity(far_peak, NULL), to_infinity(guarded, abort);
    to_infinity(guarded_line, abort), to_infinity(guarded_far_line, abort);
}

/* Were each of these to wait for its child, they would outlast the alarm. */
static void hanging_tails(void) {
    alarm(30);
    for (int call = 0; call < 60; call++) to_infinity(guarded, hang);
}

/* With a page locked no child is made unasked, so the far peak goes unseen. */
static void locked(void) {
    CHECK(mlock(&calls, sizeof calls) == 0);
    tails();
}

int main(int count, char **arguments) {
#define SCENARIO(name) \
    if (count == 2 && !strcmp(arguments[1], #name)) return name(), checks_failed > 0
    SCENARIO(state); SCENARIO(deaths); SCENARIO(files); SCENARIO(hangs); SCENARIO(tails);
    SCENARIO(hanging_tails); SCENARIO(locked);
    return 2;
}
