/* The arguments [DRAWS [SEED [FAMILY]]] of a program that runs random families. */
#ifndef ARGUMENTS_H
#define ARGUMENTS_H

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    int draws;
    uint64_t seed;
    const char *only; /* NULL for every family */
} arguments;

static inline arguments read_arguments(int argc, char **argv, int default_draws) {
    return (arguments){argc > 1 ? atoi(argv[1]) : default_draws, argc > 2 ? strtoull(argv[2], NULL, 10) : 1,
                       argc > 3 ? argv[3] : NULL};
}

static inline int is_chosen(const arguments *given, const char *name) {
    return given->draws > 0 && (!given->only || !strcmp(given->only, name));
}

/* Each family has a stream of its own, so that it draws the same members when it is run alone. */
static inline uint64_t seed_for(const arguments *given, const char *name) {
    uint64_t seed = given->seed;
    for (; *name; name++) seed = (seed ^ (unsigned char)*name) * UINT64_C(0x100000001b3);
    return seed;
}

#endif
