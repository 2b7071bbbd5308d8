/* Quadrel's stand-in for <gsl/gsl_math.h>: the integrand type, and the macros that need no library.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */
#ifndef QUADREL_GSL_MATH_H
#define QUADREL_GSL_MATH_H

#include <float.h>
#include <limits.h>
#include <math.h>

typedef struct gsl_function_struct {
    double (*function)(double x, void *params);
    void *params;
} gsl_function;

#define GSL_FN_EVAL(f, x) ((f)->function((x), (f)->params))

#define GSL_POSINF INFINITY
#define GSL_NEGINF (-INFINITY)
#define GSL_NAN NAN
#define GSL_DBL_EPSILON DBL_EPSILON
#define GSL_SQRT_DBL_EPSILON (1.0 / 67108864)
#define GSL_DBL_MIN DBL_MIN
#define GSL_DBL_MAX DBL_MAX

#define GSL_MAX(a, b) ((a) > (b) ? (a) : (b))
#define GSL_MIN(a, b) ((a) < (b) ? (a) : (b))
#define GSL_SIGN(x) ((x) >= 0 ? 1 : -1)
#define GSL_IS_ODD(n) ((n) & 1)
#define GSL_IS_EVEN(n) (!GSL_IS_ODD(n))

/* Strict ISO C leaves these out of <math.h>. */
#ifndef M_E
#define M_E 2.71828182845904523536
#define M_LOG2E 1.44269504088896340736
#define M_LOG10E 0.434294481903251827651
#define M_LN2 0.693147180559945309417
#define M_LN10 2.30258509299404568402
#define M_PI_2 1.57079632679489661923
#define M_PI_4 0.785398163397448309616
#define M_1_PI 0.318309886183790671538
#define M_2_PI 0.636619772367581343076
#define M_2_SQRTPI 1.1283791670955125739
#define M_SQRT2 1.4142135623730950488
#define M_SQRT1_2 0.707106781186547524401
#endif
#ifndef M_PI
#define M_PI 3.14159265358979323846
#endif

/* And these are GSL's additions. */
#ifndef M_SQRTPI
#define M_SQRTPI 1.7724538509055160273
#define M_SQRT3 1.73205080756887729353
#define M_LNPI 1.14472988584940017414
#define M_EULER 0.577215664901532860607
#endif

#endif
