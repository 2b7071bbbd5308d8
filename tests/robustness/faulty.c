/* Each of these must fail, or the harness is blind to that fault. */
#include <stdlib.h>

#include "harness.h"

static volatile int eight = 8;
static char *volatile block;

static int writes_past(void) { return LEND(char, 8)[eight] = 1; }
static int writes_before(void) { return LEND(char, 8)[7 - eight] = 1; }
static int writes_input(void) { return *(char *)lend_constant("a", 1, 1) = 'b'; }
static int leaks(void) { return (block = malloc(8)) != NULL; }
static int panics(void) { abort(); }
static int is_always_refused(void) { return 0; }

static int overruns_heap(void) {
    if ((block = malloc(8))) block[eight] = 1;
    free(block);
    return 1;
}

static int trusts_malloc(void) {
    block = malloc(8);
    *block = 1;
    free(block);
    return 1;
}

static int hangs(void) {
    while (eight) continue;
    return 1;
}

const trial faulty_trials[] = {
    TRIAL(writes_past),   TRIAL(writes_before), TRIAL(writes_input),
    TRIAL(leaks),         TRIAL(panics),        TRIAL(is_always_refused),
    TRIAL(overruns_heap), TRIAL(trusts_malloc), TRIAL(hangs),
    {0},
};
