// Integrands on [0, 1] with one parameter c, and their integrals in closed form.
#pragma once

#include <random>

#include "bench.h"
#include "quadrel.h"

struct Family {
    const char *name, *formula;
    // Its `data` points to c.
    quadrel_fn f;
    double (*integral)(double c);
    double lowest, highest;

    // The same values of c in every run, on every machine.
    std::vector<double> draw(int count) const {
        std::mt19937_64 random;
        std::vector<double> drawn(count);
        for (double &c : drawn) c = lowest + (highest - lowest) * std::ldexp(random() >> 11, -53);
        return drawn;
    }
};

inline double parameter(void *data) { return *static_cast<double *>(data); }

constexpr double PEAK_WIDTH = 0.01;

inline double peak_at(double x, double c) {
    return PEAK_WIDTH / ((x - c) * (x - c) + PEAK_WIDTH * PEAK_WIDTH);
}

inline double peak_up_to(double x, double c) {
    return std::atan2(x * PEAK_WIDTH, PEAK_WIDTH * PEAK_WIDTH - c * (x - c));
}

inline const Family SMOOTH{
    "One panel", "1 / (x + c)",
    [](double x, void *c) { return 1 / (x + parameter(c)); },
    [](double c) { return std::log1p(1 / c); }, 2, 4};

inline const Family PEAK{
    "Peak", "0.01 / ((x - c)² + 0.0001)",
    [](double x, void *c) { return peak_at(x, parameter(c)); },
    [](double c) { return peak_up_to(1, c); }, 0, 1};

inline const Family SINGULAR{
    "Singular end", "x^c",
    [](double x, void *c) { return std::pow(x, parameter(c)); },
    [](double c) { return 1 / (1 + c); }, -0.7, -0.1};

inline const Family CUSP{
    "Cusp", "√abs(x - c)",
    [](double x, void *c) { return std::sqrt(std::abs(x - parameter(c))); },
    [](double c) { return (std::pow(c, 1.5) + std::pow(1 - c, 1.5)) / 1.5; }, 0, 1};

inline const Family JUMP{
    "Jump", "x + (x > c)",
    [](double x, void *c) { return x + (x > parameter(c)); },
    [](double c) { return 1.5 - c; }, 0, 1};

// The range of c is where qags ends with about 10,000 panels.
inline const Family CHIRP{
    "10,000 panels", "1 + x cos(c x²)",
    [](double x, void *c) { return 1 + x * std::cos(parameter(c) * x * x); },
    [](double c) { return 1 + std::sin(c) / (2 * c); }, 1.2e5, 1.3e5};

// Far more than any family needs; the default budget would stop short of 10,000 panels.
constexpr size_t AMPLE_BUDGET = 10'000'000;

inline quadrel_report integrate(quadrel_fn f, double c, const quadrel_options *options = nullptr) {
    quadrel_report report = QUADREL_REPORT_INIT;
    quadrel_integrate_with(f, &c, 0, 1, 0, TOLERANCE, options, &report);
    return report;
}

inline quadrel_options with_budget(size_t evaluations) {
    quadrel_options options = QUADREL_OPTIONS_INIT;
    options.max_evals = evaluations;
    return options;
}

inline bool is_right(const quadrel_report &report, double exact) {
    return report.status == QUADREL_SUCCESS && within_tolerance(report.value, exact);
}
