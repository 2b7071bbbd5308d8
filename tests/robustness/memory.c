/* Fenced arrays for the library to use, and a malloc that fails on cue and notices overruns. */
#define _DEFAULT_SOURCE
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "harness.h"

/* A multiple of every page size. */
enum { SLOT = 1 << 17, SLOTS = 32, CANARY = 256, JUNK = 0xa5, MOST_BLOCKS = 4096 };

static struct loan {
    unsigned char *slot, *start;
    size_t bytes;
    int is_constant;
    uint64_t hash;
} loans[SLOTS];
static struct {
    unsigned char *start;
    size_t bytes;
} blocks[MOST_BLOCKS];
static size_t lent, live, allocations, first_to_fail;
static int is_watching;
size_t failed_allocations;

static int is_junk(const unsigned char *canary) {
    return canary[0] == JUNK && !memcmp(canary, canary + 1, CANARY - 1);
}

static uint64_t hash(const struct loan *loan) {
    uint64_t sum = 0;
    for (size_t at = 0; at < loan->bytes; at++) sum = 31 * sum + loan->start[at];
    return sum;
}

void *lend(size_t count, size_t size) {
    REQUIRE(lent < SLOTS);
    struct loan *loan = &loans[lent++];
    if (!loan->slot) {
        unsigned char *pages = mmap(NULL, 2 * SLOT, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        REQUIRE(pages != MAP_FAILED && !mprotect(pages, SLOT, PROT_READ | PROT_WRITE));
        loan->slot = pages;
    }
    loan->bytes = count > (SLOT - CANARY) / size ? 0 : count * size;
    loan->start = loan->slot + SLOT - loan->bytes;
    loan->is_constant = 0;
    memset(loan->start - CANARY, JUNK, CANARY + loan->bytes);
    return loan->start;
}

void *lend_constant(const void *items, size_t count, size_t size) {
    lend(count, size);
    struct loan *loan = &loans[lent - 1];
    memcpy(loan->start, items, loan->bytes);
    loan->is_constant = 1;
    loan->hash = hash(loan);
    return loan->start;
}

const double *reals(size_t count, double lowest, double highest) {
    static double items[SLOT / sizeof(double)];
    int is_orderly = !one_in(4);
    for (size_t i = 0; i < count && count < COUNT(items); i++) {
        double share = (i + 1.0) / (count + 1.0);
        items[i] = is_orderly ? (1 - share) * lowest + share * highest : real(lowest, highest);
        if (i && one_in(20)) items[i] = one_in(2) ? items[i - 1] : nextafter(items[i - 1], highest);
    }
    return lend_constant(items, count, sizeof *items);
}

void watch_memory(size_t failing) {
    lent = live = allocations = failed_allocations = 0;
    first_to_fail = failing;
    is_watching = 1;
}

void check_memory(void) {
    is_watching = 0;
    for (const struct loan *loan = loans; loan < loans + lent; loan++) {
        if (!is_junk(loan->start - CANARY)) fail("a write before an array");
        if (loan->is_constant && loan->hash != hash(loan)) fail("a write to an input");
    }
    if (live) fail("a leak");
}

/* These take the place of glibc's, also in the libraries. */
void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
void __libc_free(void *);

static void *watched(size_t bytes, int is_zeroed) {
    unsigned char *start = NULL;
    if (allocations++ < first_to_fail && bytes < SIZE_MAX - CANARY)
        start = is_zeroed ? __libc_calloc(bytes + CANARY, 1) : __libc_malloc(bytes + CANARY);
    if (!start) return failed_allocations++, NULL;
    REQUIRE(live < MOST_BLOCKS);
    memset(start + bytes, JUNK, CANARY);
    blocks[live].bytes = bytes;
    return blocks[live++].start = start;
}

static size_t block_at(const void *start) {
    size_t at = 0;
    while (at < live && blocks[at].start != start) at++;
    return at;
}

void *malloc(size_t bytes) { return is_watching ? watched(bytes, 0) : __libc_malloc(bytes); }

void *calloc(size_t count, size_t size) {
    if (!is_watching) return __libc_calloc(count, size);
    return watched(size && count > SIZE_MAX / size ? SIZE_MAX : count * size, 1);
}

void free(void *start) {
    size_t at = block_at(start);
    if (at < live) {
        if (!is_junk(blocks[at].start + blocks[at].bytes)) fail("a write past a heap block");
        blocks[at] = blocks[--live];
    }
    __libc_free(start);
}

void *realloc(void *start, size_t bytes) {
    size_t at = block_at(start);
    if (at == live) return start ? __libc_realloc(start, bytes) : malloc(bytes);
    void *moved = watched(bytes, 0);
    if (moved) {
        memcpy(moved, start, bytes < blocks[at].bytes ? bytes : blocks[at].bytes);
        free(start);
    }
    return moved;
}
