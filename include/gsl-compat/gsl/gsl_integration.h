/* Quadrel's stand-in for <gsl/gsl_integration.h>, with the ABI of GSL 2.7.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * An adaptive routine aims for an error of at most max(epsabs, epsrel * |integral|), on at most
 * `limit` intervals. Functions that return int give a code from <gsl/gsl_errno.h>. */
#ifndef QUADREL_GSL_INTEGRATION_H
#define QUADREL_GSL_INTEGRATION_H

#include <stdlib.h>

#include "gsl_math.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- One Gauss-Kronrod panel ---- */

/* resabs is the integral of |f|, and resasc that of |f - mean|. */
typedef void gsl_integration_rule(const gsl_function *f, double a, double b, double *result,
                                  double *abserr, double *resabs, double *resasc);

gsl_integration_rule gsl_integration_qk15, gsl_integration_qk21, gsl_integration_qk31,
    gsl_integration_qk41, gsl_integration_qk51, gsl_integration_qk61;

/* A pair of the caller's own, with n non-negative nodes. fv1 and fv2 receive the samples. */
void gsl_integration_qk(int n, const double xgk[], const double wg[], const double wgk[],
                        double fv1[], double fv2[], const gsl_function *f, double a, double b,
                        double *result, double *abserr, double *resabs, double *resasc);

/* The 13 and the 25 coefficients of two Chebyshev interpolants. */
void gsl_integration_qcheb(gsl_function *f, double a, double b, double *cheb12, double *cheb24);

/* Nested rules of up to 87 points, with no bisection. */
int gsl_integration_qng(const gsl_function *f, double a, double b, double epsabs, double epsrel,
                        double *result, double *abserr, size_t *neval);

/* ---- Adaptive bisection ---- */

/* After a call the lists describe `size` intervals, and `order` ranks them, worst first. */
typedef struct {
    size_t limit, size, nrmax, i, maximum_level;
    double *alist, *blist, *rlist, *elist;
    size_t *order, *level;
} gsl_integration_workspace;

gsl_integration_workspace *gsl_integration_workspace_alloc(size_t n);
void gsl_integration_workspace_free(gsl_integration_workspace *w);

/* qag's keys. */
enum {
    GSL_INTEG_GAUSS15 = 1, GSL_INTEG_GAUSS21, GSL_INTEG_GAUSS31,
    GSL_INTEG_GAUSS41, GSL_INTEG_GAUSS51, GSL_INTEG_GAUSS61
};

int gsl_integration_qag(const gsl_function *f, double a, double b, double epsabs, double epsrel,
                        size_t limit, int key, gsl_integration_workspace *w, double *result,
                        double *abserr);

/* With extrapolation, for singularities. qagp's points ascend, and include both limits. */
int gsl_integration_qags(const gsl_function *f, double a, double b, double epsabs, double epsrel,
                         size_t limit, gsl_integration_workspace *w, double *result,
                         double *abserr);
int gsl_integration_qagp(const gsl_function *f, double *pts, size_t npts, double epsabs,
                         double epsrel, size_t limit, gsl_integration_workspace *w, double *result,
                         double *abserr);

/* Over the whole line, from a up, and up to b. */
int gsl_integration_qagi(gsl_function *f, double epsabs, double epsrel, size_t limit,
                         gsl_integration_workspace *w, double *result, double *abserr);
int gsl_integration_qagiu(gsl_function *f, double a, double epsabs, double epsrel, size_t limit,
                          gsl_integration_workspace *w, double *result, double *abserr);
int gsl_integration_qagil(gsl_function *f, double b, double epsabs, double epsrel, size_t limit,
                          gsl_integration_workspace *w, double *result, double *abserr);

/* ---- The weight 1 / (x - c), as a principal value ---- */

int gsl_integration_qawc(gsl_function *f, double a, double b, double c, double epsabs,
                         double epsrel, size_t limit, gsl_integration_workspace *w, double *result,
                         double *abserr);

/* ---- The weight (x - a)^alpha (b - x)^beta log^mu(x - a) log^nu(b - x) ---- */

typedef struct {
    double alpha, beta;
    int mu, nu;
    double ri[25], rj[25], rg[25], rh[25];
} gsl_integration_qaws_table;

gsl_integration_qaws_table *gsl_integration_qaws_table_alloc(double alpha, double beta, int mu,
                                                             int nu);
int gsl_integration_qaws_table_set(gsl_integration_qaws_table *t, double alpha, double beta, int mu,
                                   int nu);
void gsl_integration_qaws_table_free(gsl_integration_qaws_table *t);

int gsl_integration_qaws(gsl_function *f, double a, double b, gsl_integration_qaws_table *t,
                         double epsabs, double epsrel, size_t limit, gsl_integration_workspace *w,
                         double *result, double *abserr);

/* ---- The weight cos(omega x) or sin(omega x) ---- */

enum gsl_integration_qawo_enum { GSL_INTEG_COSINE, GSL_INTEG_SINE };

/* Serves a range of length L, for n levels of bisection. */
typedef struct {
    size_t n;
    double omega, L, par;
    enum gsl_integration_qawo_enum sine;
    double *chebmo;
} gsl_integration_qawo_table;

gsl_integration_qawo_table *gsl_integration_qawo_table_alloc(double omega, double L,
                                                             enum gsl_integration_qawo_enum sine,
                                                             size_t n);
int gsl_integration_qawo_table_set(gsl_integration_qawo_table *t, double omega, double L,
                                   enum gsl_integration_qawo_enum sine);
int gsl_integration_qawo_table_set_length(gsl_integration_qawo_table *t, double L);
void gsl_integration_qawo_table_free(gsl_integration_qawo_table *t);

/* From a to a + L. */
int gsl_integration_qawo(gsl_function *f, double a, double epsabs, double epsrel, size_t limit,
                         gsl_integration_workspace *w, gsl_integration_qawo_table *t,
                         double *result, double *abserr);

/* From a up. Overwrites the table's L. */
int gsl_integration_qawf(gsl_function *f, double a, double epsabs, size_t limit,
                         gsl_integration_workspace *w, gsl_integration_workspace *cycle_w,
                         gsl_integration_qawo_table *t, double *result, double *abserr);

/* ---- cquad: doubly adaptive, and passes over samples that are not finite ---- */

typedef struct {
    double a, b, c[64], fx[33], igral, err;
    int depth, rdepth, ndiv;
} gsl_integration_cquad_ival;

typedef struct {
    size_t size;
    gsl_integration_cquad_ival *ivals;
    size_t *heap;
} gsl_integration_cquad_workspace;

gsl_integration_cquad_workspace *gsl_integration_cquad_workspace_alloc(size_t n);
void gsl_integration_cquad_workspace_free(gsl_integration_cquad_workspace *w);

/* Only abserr shows a missed tolerance. It and nevals may be NULL. */
int gsl_integration_cquad(const gsl_function *f, double a, double b, double epsabs, double epsrel,
                          gsl_integration_cquad_workspace *w, double *result, double *abserr,
                          size_t *nevals);

/* ---- Romberg's method, with at most 2^(n - 1) + 1 samples ---- */

typedef struct {
    size_t n;
    double *work1, *work2;
} gsl_integration_romberg_workspace;

gsl_integration_romberg_workspace *gsl_integration_romberg_alloc(size_t n);
void gsl_integration_romberg_free(gsl_integration_romberg_workspace *w);
int gsl_integration_romberg(const gsl_function *f, double a, double b, double epsabs, double epsrel,
                            double *result, size_t *neval, gsl_integration_romberg_workspace *w);

/* ---- Gauss-Legendre rules of n points ---- */

/* x and w hold only the non-negative nodes on [-1, 1], ascending. */
typedef struct {
    size_t n;
    double *x, *w;
    int precomputed;
} gsl_integration_glfixed_table;

gsl_integration_glfixed_table *gsl_integration_glfixed_table_alloc(size_t n);
void gsl_integration_glfixed_table_free(gsl_integration_glfixed_table *t);
double gsl_integration_glfixed(const gsl_function *f, double a, double b,
                               const gsl_integration_glfixed_table *t);
int gsl_integration_glfixed_point(double a, double b, size_t i, double *xi, double *wi,
                                  const gsl_integration_glfixed_table *t);

/* ---- Gauss rules for the classical weights ---- */

typedef struct {
    double alpha, beta, a, b, zemu, shft, slp, al, be;
} gsl_integration_fixed_params;

typedef struct {
    int (*check)(size_t n, const gsl_integration_fixed_params *params);
    int (*init)(size_t n, double *diag, double *subdiag, gsl_integration_fixed_params *params);
} gsl_integration_fixed_type;

typedef struct {
    size_t n;
    double *weights, *x, *diag, *subdiag;
    const gsl_integration_fixed_type *type;
} gsl_integration_fixed_workspace;

extern const gsl_integration_fixed_type
    *gsl_integration_fixed_legendre,    /* 1 */
    *gsl_integration_fixed_chebyshev,   /* ((b - x) (x - a))^(-1/2) */
    *gsl_integration_fixed_chebyshev2,  /* ((b - x) (x - a))^(1/2) */
    *gsl_integration_fixed_gegenbauer,  /* ((b - x) (x - a))^alpha */
    *gsl_integration_fixed_jacobi,      /* (b - x)^alpha (x - a)^beta */
    *gsl_integration_fixed_exponential, /* |x - (a + b) / 2|^alpha */
    *gsl_integration_fixed_laguerre,    /* (x - a)^alpha exp(-b (x - a)), from a up */
    *gsl_integration_fixed_rational,    /* (x - a)^alpha (x + b)^beta, from a up */
    *gsl_integration_fixed_hermite;     /* |x - a|^alpha exp(-b (x - a)^2), on the whole line */

gsl_integration_fixed_workspace *gsl_integration_fixed_alloc(const gsl_integration_fixed_type *type,
                                                             size_t n, double a, double b,
                                                             double alpha, double beta);
void gsl_integration_fixed_free(gsl_integration_fixed_workspace *w);
size_t gsl_integration_fixed_n(const gsl_integration_fixed_workspace *w);
double *gsl_integration_fixed_nodes(const gsl_integration_fixed_workspace *w);
double *gsl_integration_fixed_weights(const gsl_integration_fixed_workspace *w);
int gsl_integration_fixed(const gsl_function *f, double *result,
                          const gsl_integration_fixed_workspace *w);

#ifdef __cplusplus
}
#endif

#endif
