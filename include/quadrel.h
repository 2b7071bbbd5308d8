/* Quadrel: one-dimensional adaptive quadrature. SPDX-License-Identifier: MIT OR Apache-2.0 */
/* Generated from src/ffi/native by `make header`. Do not edit. */

#ifndef QUADREL_H
#define QUADREL_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- One integral ---- */

/** An integrand. `data` is the pointer that was passed beside it. */
typedef double (*quadrel_fn)(double x, void *data);

/**
 * Integrates f from a to b; either may be infinite. Returns a code of quadrel_status:
 * 0 means |value - integral| <= max(epsabs, epsrel * |integral|).
 * f is never called at a or b. error and evals may be NULL.
 */
int quadrel_integrate(quadrel_fn f, void *data, double a, double b, double epsabs, double epsrel,
    double *value, double *error, size_t *evals);

/**
 * How a call ended. Codes below 32 come with the best value found and an estimate of its error:
 * an honest one from the default integrator, and from a classic routine or an estimator that
 * method's own, which can be too small. Codes from 32 up name a bad argument: the integrand was
 * not called, and the error is infinite.
 */
typedef enum quadrel_status {
    /** The tolerance was met. */
    QUADREL_SUCCESS = 0,
    /** The budget of evaluations is used up. */
    QUADREL_EVALUATION_LIMIT = 1,
    /** The storage for subintervals is used up. */
    QUADREL_STORAGE_LIMIT = 2,
    /** Noise, cancellation or the spacing of the doubles hides the digits asked for. */
    QUADREL_ROUNDOFF = 3,
    /** The integral does not exist, or converges too slowly to tell. */
    QUADREL_DIVERGENT = 4,
    /** The integrand is NaN or infinite over a stretch that matters. */
    QUADREL_NOT_FINITE = 5,
    /** The integrand could not be resolved near some point, or towards infinity. */
    QUADREL_UNRESOLVED = 6,
    /** A callback asked to stop. */
    QUADREL_CANCELLED = 7,
    /** An allocation failed. */
    QUADREL_OUT_OF_MEMORY = 8,
    /** The integrand is a null pointer. */
    QUADREL_NULL_INTEGRAND = 32,
    /** A required output is a null pointer. */
    QUADREL_NULL_OUTPUT = 33,
    /** A limit is NaN, or is not allowed by this routine. */
    QUADREL_INVALID_LIMITS = 34,
    /** A tolerance is NaN or negative, or the two ask for nothing attainable. */
    QUADREL_INVALID_TOLERANCE = 35,
    /** A break point is NaN or outside the range. */
    QUADREL_INVALID_POINTS = 36,
    /** An option is out of range. */
    QUADREL_INVALID_OPTION = 37,
    /** The storage lent is too small or misaligned. */
    QUADREL_INVALID_STORAGE = 38,
    /** A parameter of the weight function is out of range. */
    QUADREL_INVALID_WEIGHT = 39,
    /** A count, such as the number of components or nodes, is out of range. */
    QUADREL_INVALID_SIZE = 40,
    /** No such estimator or scheme, or the two cannot run together. */
    QUADREL_INVALID_METHOD = 41,
    /** A multiple integral has no dimensions, or more than four. */
    QUADREL_INVALID_DIMENSIONS = 42,
} quadrel_status;

/** A sentence that says what a status means and what to try. It lives for ever. */
const char *quadrel_status_message(int status);

/* ---- Options and the report ---- */

/** The outcome of an integration. Declare one as `quadrel_report r = QUADREL_REPORT_INIT;`. */
typedef struct quadrel_report {
    /** sizeof(quadrel_report), set by the caller. */
    size_t size;
    /** The quadrel_status that the call returned. */
    int status;
    /** The best value found, or 0 after a bad argument. */
    double value;
    /** The estimated absolute error, which is infinite if nothing bounds it. */
    double error;
    /** The integral of |f|, roughly. Far above |value|, it shows cancellation. */
    double magnitude;
    /**
     * The point that stopped the integration or, after a success, where the range was divided
     * most finely. NaN if there was none.
     */
    double trouble;
    /** How many times the integrand was evaluated. */
    size_t evals;
    /** How many of those gave NaN or infinity. */
    size_t skipped;
    /** How many subintervals the range ended in. */
    size_t intervals;
    /**
     * No gap between samples is wider than this, so a narrower feature may have been missed.
     * In an infinite range it holds out to where the integrand became negligible.
     */
    double widest_gap;
    /**
     * The coordinates of the trouble, outermost first, for a multiple integral that failed.
     * NaN where one is not known.
     */
    double trouble_at[4];
} quadrel_report;

#define QUADREL_REPORT_INIT {sizeof(quadrel_report), 0, 0.0, 0.0, 0.0, 0.0, 0, 0, 0, 0.0, {0.0}}

/**
 * Called before each subdivision, with the value, error, evals and intervals so far.
 * Returns 0 to go on, or anything else to stop with QUADREL_CANCELLED.
 */
typedef int (*quadrel_monitor_fn)(const struct quadrel_report *progress, void *data);

/** The subintervals of an integration, in storage that outlives the call. */
typedef struct quadrel_partition quadrel_partition;

/** Declare one as `quadrel_options o = QUADREL_OPTIONS_INIT;`. A zero field means the default. */
typedef struct quadrel_options {
    /** sizeof(quadrel_options), set by the caller. */
    size_t size;
    /**
     * Points of the range, in any order, at which f is rough or has a narrow feature. It is
     * sampled right beside them, and never at them.
     */
    const double *points;
    /** How many there are. */
    size_t npoints;
    /**
     * The most evaluations to spend; by default 200,000, and more for a multiple integral.
     * Storage on the heap grows in proportion.
     */
    size_t max_evals;
    /**
     * The widest gap to leave between samples, so that no feature this wide goes unseen. In an
     * infinite range it holds out to the last break point.
     */
    double resolution;
    /** Storage to work in, which is left holding the final subintervals. One call at a time. */
    struct quadrel_partition *partition;
    /** Not 0: start from the subintervals that the last integral left in the partition. */
    int warm_start;
    /** Sees the progress, and can cancel. */
    quadrel_monitor_fn monitor;
    /** Passed to the monitor. */
    void *monitor_data;
} quadrel_options;

#define QUADREL_OPTIONS_INIT {sizeof(quadrel_options), NULL, 0, 0, 0.0, NULL, 0, NULL, NULL}

/** quadrel_integrate with options, which may be NULL, and a full report. */
int quadrel_integrate_with(quadrel_fn f, void *data, double a, double b, double epsabs,
    double epsrel, const struct quadrel_options *options, struct quadrel_report *report);

/* ---- Batch, vector, complex and running integrals ---- */

/**
 * Sets f[i] to the integrand at x[i], for each i below n, which is at most 128.
 * Returns 0 to go on, or anything else to stop with QUADREL_CANCELLED.
 */
typedef int (*quadrel_batch_fn)(size_t n, const double *x, double *f, void *data);

/**
 * quadrel_integrate_with for an integrand that takes many points at once. The result has the
 * same bits.
 */
int quadrel_integrate_batch(quadrel_batch_fn f, void *data, double a, double b, double epsabs,
    double epsrel, const struct quadrel_options *options, struct quadrel_report *report);

/** Sets f[k] to the integrand's kth component at x, for each k below n. */
typedef void (*quadrel_vector_fn)(double x, size_t n, double *f, void *data);

/**
 * Integrates n components that share their samples, and fills n values and, unless it is NULL,
 * n errors. 0 means that every component meets the tolerance by itself. The report is that of the
 * first component to fail or else of the one with the largest error, but counts all calls of f.
 */
int quadrel_integrate_vector(quadrel_vector_fn f, void *data, size_t n, double a, double b,
    double epsabs, double epsrel, const struct quadrel_options *options, double *values,
    double *errors, struct quadrel_report *report);

/**
 * Integrates a complex function: f is called with n = 2 for the real and imaginary parts, and
 * parts gets both, laid out as a double complex is. The tolerance, and the report's value
 * and error, are in terms of the modulus.
 */
int quadrel_integrate_complex(quadrel_vector_fn f, void *data, double a, double b, double epsabs,
    double epsrel, const struct quadrel_options *options, double *parts,
    struct quadrel_report *report);

/**
 * Integrates f from a to each of n limits, which must run away from a in order, and fills n
 * values and n errors. 0 means that every value meets the tolerance by itself. The report is that
 * of the whole range, but has the status and the evaluations of all. The arrays must not overlap.
 */
int quadrel_integrate_running(quadrel_fn f, void *data, double a, size_t n, const double *limits,
    double epsabs, double epsrel, const struct quadrel_options *options, double *values,
    double *errors, struct quadrel_report *report);

/* ---- Weighted integrals ---- */

/**
 * quadrel_integrate_with for f(x) / (x - pole), as a principal value if the pole lies in the
 * range. It may lie anywhere but on a limit. In this call and the other weighted ones, a monitor
 * sees the value and error of the part in hand, and a partition serves only as storage.
 */
int quadrel_integrate_cauchy(quadrel_fn f, void *data, double a, double b, double pole,
    double epsabs, double epsrel, const struct quadrel_options *options,
    struct quadrel_report *report);

/** For a `logs` argument: log|x - a| is a factor of the weight. */
#define QUADREL_LOG_A 1

/** For a `logs` argument: log|b - x| is a factor of the weight. */
#define QUADREL_LOG_B 2

/**
 * quadrel_integrate_with for f(x) |x - a|^alpha |b - x|^beta, with both exponents above -1.
 * logs is 0, QUADREL_LOG_A, QUADREL_LOG_B or their sum. An infinite limit must have the exponent
 * 0 and no logarithm.
 */
int quadrel_integrate_algebraic(quadrel_fn f, void *data, double a, double b, double alpha,
    double beta, int logs, double epsabs, double epsrel, const struct quadrel_options *options,
    struct quadrel_report *report);

/** For a `wave` argument: the weight is cos(omega x). */
#define QUADREL_COSINE 0

/** For a `wave` argument: the weight is sin(omega x). */
#define QUADREL_SINE 1

/**
 * quadrel_integrate_with for f(x) cos(omega x) or f(x) sin(omega x), as wave is QUADREL_COSINE or
 * QUADREL_SINE. The cost does not grow with omega. Towards an infinite limit f must decay, if
 * only slowly.
 */
int quadrel_integrate_fourier(quadrel_fn f, void *data, double a, double b, double omega, int wave,
    double epsabs, double epsrel, const struct quadrel_options *options,
    struct quadrel_report *report);

/* ---- Multiple integrals, and integrals in log space ---- */

/** x has one coordinate for each dimension; x[0] is the outermost. */
typedef double (*quadrel_nested_fn)(const double *x, void *data);

/** Sets the limits of x[axis], which may depend on x[0] to x[axis - 1], and may be infinite. */
typedef void (*quadrel_limits_fn)(size_t axis, const double *x, double *a, double *b, void *data);

/**
 * Integrates f over 1 to 4 variables. The tolerance, max_evals and the monitor are those of the
 * whole; max_evals is by default 1e7, 2e8 and 1e9 in two, three and four dimensions. The other
 * options apply to x[0]. After a failure, report->trouble_at says where.
 */
int quadrel_integrate_nested(quadrel_nested_fn f, quadrel_limits_fn limits, void *data,
    size_t dimensions, double epsabs, double epsrel, const struct quadrel_options *options,
    struct quadrel_report *report);

/**
 * Sets report->value to the logarithm of the integral of exp(log_f) from a up to b, to within
 * epsrel, and report->error to the error in that logarithm. log_f may be -INFINITY for zero.
 */
int quadrel_integrate_log(quadrel_fn log_f, void *data, double a, double b, double epsrel,
    const struct quadrel_options *options, struct quadrel_report *report);

/* ---- Storage that outlives a call ---- */

/**
 * The bytes that quadrel_partition_in needs for this many subintervals, or 0 if that overflows.
 * Most integrals need fewer than 50. Ask at run time: the figure may change between releases.
 */
size_t quadrel_partition_bytes(size_t intervals);

/**
 * Makes a partition inside the caller's memory, which may have any alignment and must not move.
 * It never allocates and need not be freed. NULL if there is no room for one subinterval.
 */
struct quadrel_partition *quadrel_partition_in(void *memory, size_t bytes);

/** Makes a partition that grows on the heap as needed. NULL if memory has run out. */
struct quadrel_partition *quadrel_partition_new(void);

/**
 * Frees what quadrel_partition_new made. NULL, or a partition in the caller's memory, is left be.
 */
void quadrel_partition_free(struct quadrel_partition *partition);

/** How many subintervals the last integration left; 0 for NULL. */
size_t quadrel_partition_count(const struct quadrel_partition *partition);

/**
 * Gives one subinterval, counting from 0 at the lowest x. Any output may be NULL.
 * Returns 0, or QUADREL_INVALID_SIZE if there is no such subinterval.
 */
int quadrel_partition_get(const struct quadrel_partition *partition, size_t index, double *lower,
    double *upper, double *value, double *error);

/* ---- The classic algorithms of QUADPACK and GSL ---- */

/** The doubles of `work` that each subinterval of a `quadrel_classic_qa*` routine takes. */
#define QUADREL_CLASSIC_WORK_PER_INTERVAL 8

/**
 * QUADPACK's qng: nested rules of up to 87 points, for a smooth integrand.
 *
 * Like every `quadrel_classic_q*` routine it returns a `quadrel_status`, where success means only
 * that the classic error estimate meets the tolerance. `error` and `evals` may be NULL.
 */
int quadrel_classic_qng(quadrel_fn f, void *data, double a, double b, double epsabs, double epsrel,
    double *value, double *error, size_t *evals);

/**
 * QUADPACK's qag: adaptive bisection, with a rule of 15, 21, 31, 41, 51 or 61 `nodes`.
 *
 * Here and below, `work` holds `work_len` doubles, which limits the number of subintervals.
 */
int quadrel_classic_qag(quadrel_fn f, void *data, double a, double b, int nodes, double epsabs,
    double epsrel, double *work, size_t work_len, double *value, double *error, size_t *evals);

/** QUADPACK's qags: adaptive bisection with extrapolation, for integrable singularities. */
int quadrel_classic_qags(quadrel_fn f, void *data, double a, double b, double epsabs, double epsrel,
    double *work, size_t work_len, double *value, double *error, size_t *evals);

/** QUADPACK's qagp: qags, given `npoints` points between `a` and `b` where `f` is rough. */
int quadrel_classic_qagp(quadrel_fn f, void *data, double a, double b, const double *points,
    size_t npoints, double epsabs, double epsrel, double *work, size_t work_len, double *value,
    double *error, size_t *evals);

/** QUADPACK's qagi: qags where `a` is -INFINITY, `b` is INFINITY, or both. */
int quadrel_classic_qagi(quadrel_fn f, void *data, double a, double b, double epsabs, double epsrel,
    double *work, size_t work_len, double *value, double *error, size_t *evals);

/** QUADPACK's qawc: the Cauchy principal value of f(x) / (x - pole). */
int quadrel_classic_qawc(quadrel_fn f, void *data, double a, double b, double pole, double epsabs,
    double epsrel, double *work, size_t work_len, double *value, double *error, size_t *evals);

/**
 * QUADPACK's qaws: f(x) (x - a)^alpha (b - x)^beta, where `logs` is 0, `QUADREL_LOG_A`,
 * `QUADREL_LOG_B` or their sum. It needs a < b, and both exponents above -1.
 */
int quadrel_classic_qaws(quadrel_fn f, void *data, double a, double b, double alpha, double beta,
    int logs, double epsabs, double epsrel, double *work, size_t work_len, double *value,
    double *error, size_t *evals);

/**
 * QUADPACK's qawo: f(x) cos(omega x) or f(x) sin(omega x), as `wave` is `QUADREL_COSINE` or
 * `QUADREL_SINE`.
 */
int quadrel_classic_qawo(quadrel_fn f, void *data, double a, double b, double omega, int wave,
    double epsabs, double epsrel, double *work, size_t work_len, double *value, double *error,
    size_t *evals);

/** QUADPACK's qawf: qawo's integrand from `a` to infinity, to an absolute tolerance. */
int quadrel_classic_qawf(quadrel_fn f, void *data, double a, double omega, int wave, double epsabs,
    double *work, size_t work_len, double *value, double *error, size_t *evals);

/** The doubles of `work` that each subinterval of `quadrel_classic_cquad` takes. */
#define QUADREL_CLASSIC_CQUAD_WORK_PER_INTERVAL 104

/**
 * GSL's cquad: doubly adaptive. It samples the limits, and passes over NaN and infinities.
 *
 * `work` holds `work_len` doubles: enough for 3 subintervals at least, and 100 is usual.
 * Success means that the error estimate meets the tolerance. `error` and `evals` may be NULL.
 */
int quadrel_classic_cquad(quadrel_fn f, void *data, double a, double b, double epsabs,
    double epsrel, double *work, size_t work_len, double *value, double *error, size_t *evals);

/**
 * Romberg's method, for a smooth integrand, with at most 2^(levels - 1) + 1 samples.
 *
 * `levels` runs from 1 to 30. Success means that the last two levels agree within the tolerance.
 * `error` and `evals` may be NULL.
 */
int quadrel_classic_romberg(quadrel_fn f, void *data, double a, double b, double epsabs,
    double epsrel, size_t levels, double *value, double *error, size_t *evals);

/** The weight 1, from a to b. */
#define QUADREL_GAUSS_LEGENDRE 0

/** The weight ((b - x) (x - a))^(-1/2) on (a, b). */
#define QUADREL_GAUSS_CHEBYSHEV 1

/** The weight ((b - x) (x - a))^(1/2) on (a, b). */
#define QUADREL_GAUSS_CHEBYSHEV2 2

/** The weight ((b - x) (x - a))^alpha on (a, b). */
#define QUADREL_GAUSS_GEGENBAUER 3

/** The weight (b - x)^alpha (x - a)^beta on (a, b). */
#define QUADREL_GAUSS_JACOBI 4

/** The weight (x - a)^alpha exp(-b (x - a)) from a up. */
#define QUADREL_GAUSS_LAGUERRE 5

/** The weight |x - a|^alpha exp(-b (x - a)^2) on the whole line. */
#define QUADREL_GAUSS_HERMITE 6

/** The weight |x - (a + b) / 2|^alpha on (a, b). */
#define QUADREL_GAUSS_EXPONENTIAL 7

/** The weight (x - a)^alpha (x + b)^beta from a up, where alpha + beta + 2 n < 0. */
#define QUADREL_GAUSS_RATIONAL 8

/**
 * The Gauss rule of `n` points, from 1 to 2^20, for one of the `QUADREL_GAUSS_*` weights.
 *
 * Exponents must exceed -1, but for the rational weight's beta. `nodes` and `weights` each
 * receive `n` doubles, and `work` must have room for `2 n`. Returns a `quadrel_status`.
 */
int quadrel_classic_gauss_rule(int family, double a, double b, double alpha, double beta, size_t n,
    double *work, double *nodes, double *weights);

/* ---- The error estimators of Gonnet's review ---- */

/** How many estimators there are. Their ids run from 0, and never change. */
int quadrel_estimator_count(void);

/** An estimator's name, in static storage, or NULL for an unknown id. */
const char *quadrel_estimator_name(int estimator);

/** An estimator's id, or a negative number for an unknown name. `name` must be NULL or a string. */
int quadrel_estimator_from_name(const char *name);

/** How many doubles an estimator keeps for each panel, or 0 for an unknown id. */
size_t quadrel_estimator_memory(int estimator);

/**
 * One application of one estimator on [a, b], with no adaptive subdivision. `error` is absolute,
 * and infinite if the estimator cannot tell. `tolerance` is absolute, may be zero, and is read
 * only by estimators that raise their degree until they meet it.
 *
 * Returns 0 if an estimate was made, however large its error.
 *
 * `f` must be callable with `data`, `value` writable, and `error` writable or NULL.
 */
int quadrel_estimate(int estimator, quadrel_fn f, void *data, double a, double b, double tolerance,
    double *value, double *error);

/** Scheme: refine the panel of largest error until the errors add up to the tolerance. */
#define QUADREL_SCHEME_GLOBAL 0

/** Scheme: refine each panel until it meets a share of the tolerance in proportion to its width. */
#define QUADREL_SCHEME_RECURSIVE 1

/**
 * Scheme: the same with the square root of that proportion. It is then the root of the sum of
 * the squared errors that meets the tolerance, and their sum may not.
 */
#define QUADREL_SCHEME_RECURSIVE_SQRT 2

/**
 * Options for `quadrel_adapt`. Start from QUADREL_ADAPT_OPTIONS_INIT; a zero field means its default.
 */
typedef struct quadrel_adapt_options {
    /** `sizeof(quadrel_adapt_options)`. */
    size_t size;
    /** The integrand is never called more often. The default is one million. */
    size_t max_evals;
    /** No panel lies more splits below the whole range. The default is 100. */
    size_t max_depth;
    /** For the estimators that draw random numbers. */
    uint64_t seed;
    /**
     * Room for the panels. By default it is allocated, and then leaks if the integrand throws or
     * jumps out.
     */
    double *storage;
    /** The doubles in `storage`: see `quadrel_adapt_storage_len`. */
    size_t storage_len;
} quadrel_adapt_options;

#define QUADREL_ADAPT_OPTIONS_INIT {sizeof(quadrel_adapt_options), 0, 0, 0, NULL, 0}

/**
 * How many doubles hold so many panels, for an estimator that keeps `memory` doubles for each.
 * The global scheme keeps every panel; the recursive ones at most depth * (parts - 1) + 2.
 */
size_t quadrel_adapt_storage_len(size_t memory, size_t panels);

/**
 * Integrates over the finite range [a, b] with an estimator and a `QUADREL_SCHEME_*`.
 *
 * Returns 0 if, by that estimator, the error is at most max(epsabs, epsrel * |value|).
 *
 * `f` must be callable with `data` and `value` writable. `options`, `error` and `evals` may be
 * NULL.
 */
int quadrel_adapt(int estimator, int scheme, quadrel_fn f, void *data, double a, double b,
    double epsabs, double epsrel, const struct quadrel_adapt_options *options, double *value,
    double *error, size_t *evals);

/** An interval that a custom estimator is asked about, and the place for its answer. */
typedef struct quadrel_panel {
    /** The lower limit. */
    double a;
    /** The upper limit. */
    double b;
    /** The panel's share of the absolute tolerance, which may be zero. */
    double tolerance;
    /** How often the degree has been raised on this panel. */
    size_t level;
    /**
     * The panel's own doubles: NaN at first, but for what `inherit` put there, and kept from one
     * level to the next.
     */
    double *memory;
    /** Set this to the integral. */
    double value;
    /** Set this to its absolute error. */
    double error;
    /**
     * The parts to split into if the error is too large: 2 on entry, and at most 64. Set it to 1
     * to be called again at the next level instead.
     */
    size_t parts;
} quadrel_panel;

/**
 * An estimator of your own. Zero the struct, then set `size`, `apply` and whatever else you use.
 */
typedef struct quadrel_custom_estimator {
    /** `sizeof(quadrel_custom_estimator)`. */
    size_t size;
    /** Passed to each callback. */
    void *context;
    /** Integrates over a panel. `f(x, data)` counts the calls and returns only finite numbers. */
    void (*apply)(void *context, quadrel_fn f, void *data, struct quadrel_panel *panel);
    /** How many doubles each panel keeps, up to 256. */
    size_t memory;
    /** Hands a part, counted from 0 on the left, what it can reuse from its parent's memory. */
    void (*inherit)(void *context, const double *parent, size_t part, size_t parts, double *memory);
    /**
     * Where a part other than the first begins, as a fraction of its parent's width. By default
     * the parts are equal.
     */
    double (*start_of)(void *context, const double *parent, size_t part, size_t parts);
} quadrel_custom_estimator;

/**
 * `quadrel_adapt` with an estimator of your own.
 *
 * As for `quadrel_adapt`, and the estimator's callbacks must be callable with its context.
 */
int quadrel_adapt_custom(const struct quadrel_custom_estimator *estimator, int scheme, quadrel_fn f,
    void *data, double a, double b, double epsabs, double epsrel,
    const struct quadrel_adapt_options *options, double *value, double *error, size_t *evals);

/* ---- The Legendre interpolant ---- */

/**
 * Interpolates `f` at `n` Clenshaw-Curtis nodes of [a, b], where a < b and n is from 2 to 65.
 * The result is the sum of c[k] p_k(t), with [a, b] mapped to t in [-1, 1], where the Legendre
 * polynomials p_k are orthonormal.
 *
 * `f` must be callable with `data`, and `c` have room for `n` doubles.
 */
int quadrel_legendre_fit(quadrel_fn f, void *data, double a, double b, size_t n, double *c);

/**
 * The value at `x` in [a, b] of the polynomial with `n` coefficients `c`.
 *
 * `c` must hold `n` doubles, and `value` be writable.
 */
int quadrel_legendre_evaluate(size_t n, const double *c, double a, double b, double x,
    double *value);

/**
 * The integral over [a, b] of the polynomial with `n` coefficients `c`.
 *
 * `c` must hold `n` doubles, and `value` be writable.
 */
int quadrel_legendre_integrate(size_t n, const double *c, double a, double b, double *value);

/**
 * The coefficients of the same polynomial on the left half of its interval, or on the right half
 * if `right` is not zero.
 *
 * `c` must hold `n` doubles, and `half` have room for as many. They may be the same array.
 */
int quadrel_legendre_restrict(size_t n, const double *c, int right, double *half);

/**
 * The L2 norm over t in [-1, 1] of the polynomial with `n` coefficients `c`.
 *
 * `c` must hold `n` doubles, and `value` be writable.
 */
int quadrel_legendre_norm(size_t n, const double *c, double *value);

/* ---- The version ---- */

#define QUADREL_VERSION_MAJOR 0
#define QUADREL_VERSION_MINOR 1
#define QUADREL_VERSION_PATCH 0
#define QUADREL_VERSION_STRING "0.1.0"

/**
 * The version of the library that is running, such as "1.2.3", in static storage. The macros above
 * give that of this header.
 */
const char *quadrel_version(void);

#ifdef __cplusplus
}
#endif

#endif
