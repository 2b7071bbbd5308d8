// Every call of quadrel.hpp, with every kind of callable.
#include <quadrel.hpp>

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
}

} // namespace

int main() {
    callables();
    options();
    other_calls();
    exceptions();
    return check_summary("c++");
}
