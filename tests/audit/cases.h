/* Seeded random integrals with closed forms, for the C program and the Fortran one. */
#ifndef CASES_H
#define CASES_H

#ifdef SINGLE
typedef float real;
#else
typedef double real;
#endif

/* families.F90 repeats these two definitions. QUADPACK has no cquad, and runs qag in its place. */
enum routine { QNG, QAG, QAGS, QAGP, CQUAD, QAGIU, QAGIL, QAGI, QAWC, QAWS, QAWO, QAWF };

struct call {
    int routine;
    int option; /* qag's key, or QUADPACK's integr */
    real a, b, epsabs, epsrel;
    real point; /* qagp's break point, or qawc's pole */
    real alpha, beta, omega;
};

/* Makes a case the current one. */
struct call draw(int number);
real integrand(real x);
/* Prints the case's number, family, routine and class, and the bits of the answer. */
void judge(int status, real value, real error, int evaluations, int intervals);

#endif
