// Quadrel for C++17: the default integrator, for any callable. Link with -lquadrel.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
//     auto result = quadrel::integrate([&](double x) { return std::exp(-rate * x); }, 0, INFINITY);
//     if (result) use(result.value, result.error);
//     else std::puts(result.message());
//
// A failed integral is a status, not an exception. Exceptions from a callback pass through.
// quadrel.h describes each call, option and field in full.
#ifndef QUADREL_HPP
#define QUADREL_HPP

#include <cmath>
#include <complex>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include "quadrel.h"

namespace quadrel {

struct options {
    // Success means |value - integral| <= max(epsabs, epsrel * |integral|).
    double epsabs = 0;
    double epsrel = 1e-8;
    // Where f is rough or has a narrow feature.
    std::vector<double> points = {};
    // Zero means the default, here and below.
    std::size_t max_evals = 0;
    double resolution = 0;
    quadrel_partition *partition = nullptr;
    bool warm_start = false;
    // True cancels the integration.
    std::function<bool(const quadrel_report &)> monitor = {};
};

// status, value, error and the other fields of the C report. It is true after a success.
struct [[nodiscard]] result : quadrel_report {
    result() : quadrel_report QUADREL_REPORT_INIT {}
    explicit operator bool() const { return status == QUADREL_SUCCESS; }
    const char *message() const { return quadrel_status_message(status); }
};

// The error is that of the modulus.
struct [[nodiscard]] complex_result : result {
    std::complex<double> value;
};

// A value and an error for each component, or each limit.
struct [[nodiscard]] vector_result : result {
    explicit vector_result(std::size_t n) : values(n), errors(n) {}
    std::vector<double> values, errors;
};

enum class wave { cosine = QUADREL_COSINE, sine = QUADREL_SINE };

// Which of log|x - a| and log|b - x| are factors of a weight.
enum class logs { none = 0, a = QUADREL_LOG_A, b = QUADREL_LOG_B, both = a | b };

namespace detail {

// The options as C takes them, for as long as both live.
struct c_options : quadrel_options {
    explicit c_options(const options &given) : quadrel_options QUADREL_OPTIONS_INIT {
        points = given.points.data();
        npoints = given.points.size();
        max_evals = given.max_evals;
        resolution = given.resolution;
        partition = given.partition;
        warm_start = given.warm_start;
        if (!given.monitor) return;
        monitor_data = const_cast<options *>(&given);
        monitor = [](const quadrel_report *progress, void *data) -> int {
            return static_cast<const options *>(data)->monitor(*progress);
        };
    }
};

// A callable as the data of a C callback. Its own address would not do: it may be a function, or
// constant.
template <class F>
struct callback {
    F &f;
    static double scalar(double x, void *self) { return static_cast<callback *>(self)->f(x); }
    static void components(double x, std::size_t, double *values, void *self) {
        static_cast<callback *>(self)->f(x, values);
    }
    static void split(double x, std::size_t, double *parts, void *self) {
        const std::complex<double> z = static_cast<callback *>(self)->f(x);
        parts[0] = z.real();
        parts[1] = z.imag();
    }
};

// Calls a C function that takes f, its data, some arguments, the tolerances, options and a report.
template <class Function, class F, class... Arguments>
result integrate(Function function, F &f, const options &with, Arguments... arguments) {
    callback<F> data{f};
    const c_options converted(with);
    result found;
    function(data.scalar, &data, arguments..., with.epsabs, with.epsrel, &converted, &found);
    return found;
}

} // namespace detail

// f(x) from a to b. Either limit may be infinite.
template <class F>
result integrate(F &&f, double a, double b, const options &with = {}) {
    return detail::integrate(quadrel_integrate_with, f, with, a, b);
}

// The principal value of f(x) / (x - pole).
template <class F>
result integrate_cauchy(F &&f, double a, double b, double pole, const options &with = {}) {
    return detail::integrate(quadrel_integrate_cauchy, f, with, a, b, pole);
}

// f(x) |x - a|^alpha |b - x|^beta, times those logarithms.
template <class F>
result integrate_algebraic(F &&f, double a, double b, double alpha, double beta,
                           logs factors = logs::none, const options &with = {}) {
    return detail::integrate(quadrel_integrate_algebraic, f, with, a, b, alpha, beta,
                             static_cast<int>(factors));
}

// f(x) cos(omega x) or f(x) sin(omega x).
template <class F>
result integrate_fourier(F &&f, double a, double b, double omega, wave kind,
                         const options &with = {}) {
    return detail::integrate(quadrel_integrate_fourier, f, with, a, b, omega,
                             static_cast<int>(kind));
}

// n components that share their samples: f(x, values) sets values[0] to values[n - 1].
template <class F>
vector_result integrate_vector(F &&f, std::size_t n, double a, double b, const options &with = {}) {
    detail::callback<F> data{f};
    const detail::c_options converted(with);
    vector_result found(n);
    quadrel_integrate_vector(data.components, &data, n, a, b, with.epsabs, with.epsrel, &converted,
                             found.values.data(), found.errors.data(), &found);
    return found;
}

// An f(x) that returns a complex number.
template <class F>
complex_result integrate_complex(F &&f, double a, double b, const options &with = {}) {
    detail::callback<F> data{f};
    const detail::c_options converted(with);
    complex_result found;
    quadrel_integrate_complex(data.split, &data, a, b, with.epsabs, with.epsrel, &converted,
                              reinterpret_cast<double *>(&found.value), &found);
    return found;
}

// f(x) from a to each of the limits, which must run away from a in order.
template <class F>
vector_result integrate_running(F &&f, double a, const std::vector<double> &limits,
                                const options &with = {}) {
    detail::callback<F> data{f};
    const detail::c_options converted(with);
    vector_result found(limits.size());
    quadrel_integrate_running(data.scalar, &data, a, limits.size(), limits.data(), with.epsabs,
                              with.epsrel, &converted, found.values.data(), found.errors.data(),
                              &found);
    return found;
}

// f(x) over 1 to 4 variables, of which x[0] is the outermost. limits(axis, x) returns the pair of
// limits of x[axis], given x[0] to x[axis - 1]. After a failure, trouble_at has the coordinates.
template <class F, class Limits>
result integrate_nested(F &&f, Limits &&limits, std::size_t dimensions, const options &with = {}) {
    using both = std::pair<F &, Limits &>;
    both data(f, limits);
    auto at = [](const double *x, void *self) -> double {
        return static_cast<both *>(self)->first(x);
    };
    auto ends = [](std::size_t axis, const double *x, double *a, double *b, void *self) {
        const auto [from, to] = static_cast<both *>(self)->second(axis, x);
        *a = from;
        *b = to;
    };
    const detail::c_options converted(with);
    result found;
    quadrel_integrate_nested(at, ends, &data, dimensions, with.epsabs, with.epsrel, &converted,
                             &found);
    return found;
}

// The logarithm of the integral of exp(log_f(x)), to within epsrel. epsabs does not apply.
template <class F>
result integrate_log(F &&log_f, double a, double b, const options &with = {}) {
    detail::callback<F> data{log_f};
    const detail::c_options converted(with);
    result found;
    quadrel_integrate_log(data.scalar, &data, a, b, with.epsrel, &converted, &found);
    return found;
}

} // namespace quadrel

#endif
