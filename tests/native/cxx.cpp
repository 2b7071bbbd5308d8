// Every call of quadrel.hpp, with every kind of callable.
#include <quadrel.hpp>

#include <array>
#include <cstring>
#include <memory>
#include <stdexcept>

#include "check.h"

namespace {

const double pi = std::acos(-1.0);

double square(double x) { return x * x; }
double kink(double x) { return std::fabs(x - 0.3); }

bool finds(const quadrel::result &found, double exact) {
    return found && std::fabs(found.value - exact) <= 1e-8 * std::fabs(exact);
}

void callables() {
    const double rate = 4;
    const auto decay = [&](double x) { return std::exp(-rate * x); };
    CHECK(finds(quadrel::integrate(decay, 0, INFINITY), 0.25));
    CHECK(finds(quadrel::integrate(square, 0, 3), 9));
    CHECK(finds(quadrel::integrate(&square, 3, 0), -9));
    CHECK(finds(quadrel::integrate(std::function<double(double)>(square), 0, 3), 9));
    CHECK(finds(quadrel::integrate([](auto) { return 2; }, 0, 3), 6));
    CHECK(finds(quadrel::integrate([c = std::make_unique<double>(2)](double) { return *c; }, 0, 3), 6));

    struct {
        std::size_t calls = 0;
        double operator()(double x) { return calls++, x; }
    } counter;
    auto counted = quadrel::integrate(counter, 0, 1);
    CHECK(counter.calls > 0 && counted.evals == counter.calls);

    auto inner = [](double y) { return quadrel::integrate(square, 0, y, {0, 1e-12}).value; };
    CHECK(finds(quadrel::integrate(inner, 0, 1), 1.0 / 12));
}

void options() {
    auto plain = quadrel::integrate(kink, 0, 1);
    quadrel::options with;
    with.points = {0.3};
    CHECK(quadrel::integrate(kink, 0, 1, with).evals < plain.evals);

    with = {};
    with.resolution = 1e-3;
    CHECK(quadrel::integrate(square, 0, 1, with).evals >= 1000);
    with.max_evals = 100;
    CHECK(quadrel::integrate(square, 0, 1, with).status == QUADREL_EVALUATION_LIMIT);

    with = {};
    with.partition = quadrel_partition_new();
    with.warm_start = true;
    auto cold = quadrel::integrate(kink, 0, 1, with);
    CHECK(quadrel::integrate(kink, 0, 1, with).evals < cold.evals);
    quadrel_partition_free(with.partition);

    with = {};
    with.monitor = [](const quadrel_report &progress) { return progress.evals > 0; };
    CHECK(quadrel::integrate(kink, 0, 1, with).status == QUADREL_CANCELLED);

    CHECK(quadrel::integrate([](double x) { return x; }, -1, 1, {1e-12}));
    auto refused = quadrel::integrate(square, 0, 1, {0, -1});
    CHECK(!refused && refused.error == INFINITY && std::strstr(refused.message(), "tolerance"));
}

void other_calls() {
    using quadrel::logs, quadrel::wave;
    auto one = [](double) { return 1.0; };
    CHECK(finds(quadrel::integrate_cauchy(square, 0, 3, 1), 7.5 + std::log(2.0)));
    CHECK(finds(quadrel::integrate_algebraic(one, 0, 1, -0.5, -0.5), pi));
    CHECK(finds(quadrel::integrate_algebraic(one, 0, 1, -0.5, 0, logs::a), -4));
    CHECK(finds(quadrel::integrate_algebraic(one, 0, 1, 0, -0.5, logs::b), -4));
    CHECK(finds(quadrel::integrate_algebraic(one, 0, 1, 0, 0, logs::both), 2 - pi * pi / 6));
    CHECK(finds(quadrel::integrate_fourier(one, 0, 1, 50, wave::cosine), std::sin(50.0) / 50));
    CHECK(finds(quadrel::integrate_fourier(one, 0, 1, 50, wave::sine), (1 - std::cos(50.0)) / 50));

    auto powers = [](double x, double *f) { f[0] = x, f[1] = x * x; };
    auto moments = quadrel::integrate_vector(powers, 2, 0, 3);
    CHECK(moments && std::fabs(moments.values[1] - 9) <= moments.errors[1] && moments.errors[1] < 1e-7);
    CHECK(quadrel::integrate_vector(powers, 0, 0, 3).status == QUADREL_INVALID_SIZE);
    CHECK(quadrel::integrate_vector(powers, 2, NAN, 3).errors[1] == INFINITY);

    const std::complex<double> s(1, -3);
    auto transform = quadrel::integrate_complex([&](double x) { return std::exp(-s * x); }, 0, INFINITY);
    CHECK(transform && std::abs(transform.value - 1.0 / s) <= 1e-8);

    auto running = quadrel::integrate_running(square, 0, {1, 2, 3});
    CHECK(running && running.values.size() == 3);
    CHECK_CLOSE(running.values[1], 8.0 / 3, 1e-8);
}

double product(const double *x) { return x[0] * x[1]; }
std::pair<double, double> triangle(std::size_t axis, const double *x) { return {0, axis ? x[0] : 1}; }

void multiple_integrals() {
    using quadrel::integrate_nested;
    CHECK(finds(integrate_nested(product, triangle, 2), 0.125));
    CHECK(finds(integrate_nested(&product, &triangle, 2), 0.125));
    const auto cube = [](auto...) { return std::pair(0, 2); };
    CHECK(finds(integrate_nested([](auto) { return 1; }, cube, 3), 8));
    auto owning = [b = std::make_unique<double>(2)](auto...) { return std::array{0.0, *b}; };
    CHECK(finds(integrate_nested(product, std::move(owning), 2), 4));

    std::size_t calls = 0;
    auto counted = integrate_nested([&](auto x) mutable { return calls++, x[1]; }, triangle, 2);
    CHECK(finds(counted, 1.0 / 6) && counted.evals == calls);
    auto inner = [](const double *x) { return x[0] * integrate_nested(product, triangle, 2).value; };
    CHECK(finds(integrate_nested(inner, cube, 1), 0.25));

    auto holed = [](const double *x) { return x[0] > 1.5 && x[1] < 0.5 ? NAN : 1.0; };
    auto failed = integrate_nested(holed, cube, 2);
    CHECK(failed.status == QUADREL_NOT_FINITE && failed.trouble_at[0] >= 1.5 && failed.trouble_at[1] <= 0.5);
    auto refused = integrate_nested(product, cube, 5);
    CHECK(!refused && refused.error == INFINITY && std::strstr(refused.message(), "Monte Carlo"));

    quadrel::options with;
    with.max_evals = 100;
    auto spent = integrate_nested(product, triangle, 2, with);
    CHECK(spent.status == QUADREL_EVALUATION_LIMIT && spent.evals <= 100);
    with = {};
    with.monitor = [](const quadrel_report &progress) { return progress.evals > 0; };
    CHECK(integrate_nested(product, triangle, 2, with).status == QUADREL_CANCELLED);
}

void log_space() {
    const double n = 1000, exact = 2 * std::lgamma(n + 1) - std::lgamma(2 * n + 2);
    auto beta = [&](double x) { return n * (std::log(x) + std::log1p(-x)); };
    auto found = quadrel::integrate_log(beta, 0, 1);
    CHECK(found && std::fabs(found.value - exact) <= 1e-8 && found.error <= 1e-8);
    CHECK(quadrel::integrate_log(square, 0, 1, {1e-8, 0}).status == QUADREL_INVALID_TOLERANCE);
}

template <class Call>
bool throws(Call call) {
    try {
        (void)call();
    } catch (const std::domain_error &) {
        return true;
    }
    return false;
}

void exceptions() {
    auto bad = [](auto &&...) -> double { throw std::domain_error("bad"); };
    quadrel::options watched;
    watched.monitor = bad;
    CHECK(throws([&] { return quadrel::integrate(bad, 0, 1); }));
    CHECK(throws([&] { return quadrel::integrate(kink, 0, 1, watched); }));
    CHECK(throws([&] { return quadrel::integrate_cauchy(bad, 0, 3, 1); }));
    CHECK(throws([&] { return quadrel::integrate_vector(bad, 2, 0, 1); }));
    CHECK(throws([&] { return quadrel::integrate_complex(bad, 0, 1); }));
    CHECK(throws([&] { return quadrel::integrate_running(bad, 0, {1, 2}); }));
    CHECK(throws([&] { return quadrel::integrate_log(bad, 0, 1); }));
    CHECK(throws([&] { return quadrel::integrate_nested(bad, triangle, 2); }));
    CHECK(throws([&] { return quadrel::integrate_nested(product, triangle, 2, watched); }));
    for (std::size_t bad_axis : {0, 1, 2}) {
        auto limits = [&](std::size_t axis, const double *) { return std::pair(0, axis == bad_axis ? bad() : 1); };
        CHECK(throws([&] { return quadrel::integrate_nested(product, limits, 3); }));
    }

    // By now a slice has outgrown the stack, and valgrind would see its heap block leak.
    auto late = [&, calls = 0](const double *x) mutable { return ++calls < 5000 ? std::floor(99 * x[1] * x[1]) : bad(); };
    CHECK(throws([&] { return quadrel::integrate_nested(late, [](auto...) { return std::pair(0, 1); }, 2); }));
}

} // namespace

int main() {
    callables();
    options();
    other_calls();
    multiple_integrals();
    log_space();
    exceptions();
    return check_summary("c++");
}
