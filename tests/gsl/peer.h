/* GSL and Quadrel side by side in one process: gsl.qags(...) and ours.qags(...).
 *
 * The program links neither library. Each is loaded in a scope of its own, so that the calls GSL
 * makes to its own exports cannot bind to ours. Include this file first, and call load_peers(). */
#ifndef PEER_H
#define PEER_H

#define _GNU_SOURCE
#include <dlfcn.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <stdlib.h>
#include <string.h>

#include "../c/check.h"

#define PEER_FUNCTIONS(X)                                                                        \
    X(qng) X(qag) X(qags) X(qagp) X(qagi) X(qagiu) X(qagil) X(qawc) X(qaws) X(qawo) X(qawf)      \
    X(qk) X(qk15) X(qk21) X(qk31) X(qk41) X(qk51) X(qk61) X(qcheb)                               \
    X(workspace_alloc) X(workspace_free)                                                         \
    X(qaws_table_alloc) X(qaws_table_set) X(qaws_table_free)                                     \
    X(qawo_table_alloc) X(qawo_table_set) X(qawo_table_set_length) X(qawo_table_free)            \
    X(cquad) X(cquad_workspace_alloc) X(cquad_workspace_free)                                    \
    X(romberg) X(romberg_alloc) X(romberg_free)                                                  \
    X(glfixed) X(glfixed_point) X(glfixed_table_alloc) X(glfixed_table_free)                     \
    X(fixed) X(fixed_alloc) X(fixed_free) X(fixed_n) X(fixed_nodes) X(fixed_weights)

/* One library's gsl_integration_* functions, without the prefix. */
typedef struct {
    void *handle;
#define X(name) __typeof__(gsl_integration_##name) *name;
    PEER_FUNCTIONS(X)
#undef X
} library;

static library gsl, ours;

/* The calls that reached the error handler: their number, and the first few in order. */
enum { ERRORS_KEPT = 8 };
typedef struct {
    int count, codes[ERRORS_KEPT];
    char reasons[ERRORS_KEPT][128];
} error_log;

static error_log pending_errors;

static inline void record_error(const char *reason, const char *file, int line, int code) {
    int at = pending_errors.count++;
    (void)file, (void)line;
    if (at >= ERRORS_KEPT) return;
    pending_errors.codes[at] = code;
    snprintf(pending_errors.reasons[at], sizeof pending_errors.reasons[at], "%s", reason);
}

/* What either library has reported since the last call to this. */
static inline error_log take_errors(void) {
    error_log taken = pending_errors;
    memset(&pending_errors, 0, sizeof pending_errors);
    return taken;
}

/* The same number of calls, with the same codes and reasons. */
static inline int same_errors(const error_log *a, const error_log *b) {
    return !memcmp(a, b, sizeof *a);
}

static inline void load_library(library *into, const char *file) {
    __typeof__(gsl_set_error_handler) *set_handler;
    if (!(into->handle = dlopen(file, RTLD_NOW | RTLD_LOCAL))) {
        fprintf(stderr, "%s\n", dlerror());
        exit(1);
    }
    /* ISO C has no cast from void * to a function pointer. */
#define LOAD(pointer, name) memcpy(&(pointer), &(void *){dlsym(into->handle, name)}, sizeof(void *));
#define X(name) LOAD(into->name, "gsl_integration_" #name)
    PEER_FUNCTIONS(X)
    LOAD(set_handler, "gsl_set_error_handler")
#undef X
#undef LOAD
    set_handler(record_error);
}

static inline void load_peers(void) {
    load_library(&gsl, "libgsl.so");
    load_library(&ours, "libquadrel_gsl.so");
}

#endif
