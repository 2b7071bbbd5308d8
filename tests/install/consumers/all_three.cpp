// One C++ program on all three libraries, with an exception thrown through the first.
#include <cmath>
#include <gsl/gsl_integration.h>
#include <quadrel.hpp>
#include <quadrel_quadpack.h>

int main() {
    const double a = 0, b = 1, epsabs = 0, epsrel = 1e-10;
    double values[3], error;
    auto f = [](double x, void *) { return std::exp(x); };

    int status = quadrel_integrate(f, nullptr, a, b, epsabs, epsrel, &values[0], &error, nullptr);

    gsl_function function = {f, nullptr};
    size_t evals;
    status |= gsl_integration_qng(&function, a, b, epsabs, epsrel, &values[1], &error, &evals);

    int neval, ier;
    dqng_([](double *x) { return std::exp(*x); }, &a, &b, &epsabs, &epsrel, &values[2], &error,
          &neval, &ier);

    for (double value : values)
        if (status || ier || !(std::fabs(value - std::expm1(1)) < 1e-10)) return 1;

    try {
        (void)quadrel::integrate([](double x) -> double { throw x; }, a, b);
    } catch (double) {
        return 0;
    }
    return 1;
}
