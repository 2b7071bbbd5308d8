// What the batch, vector, running and warm-started calls save, all on the peak.
#include <array>

#include "families.h"
#include "library.h"

namespace {

constexpr double SECONDS_EACH = 0.4;
constexpr int DRAWS = 200, COMPONENTS = 8, LIMITS = 1000, SWEEP_STEPS = 1000;

int peak_batch(size_t n, const double *x, double *f, void *data) {
    double c = parameter(data);
#pragma omp simd
    for (size_t i = 0; i < n; i++) f[i] = peak_at(x[i], c);
    return 0;
}

void batch(std::vector<Figure> &figures) {
    constexpr size_t limit = 200;
    std::vector<double> drawn = PEAK.draw(DRAWS);
    auto in_batches = [](double c) {
        quadrel_report report = QUADREL_REPORT_INIT;
        quadrel_integrate_batch(peak_batch, &c, 0, 1, 0, TOLERANCE, nullptr, &report);
        return report;
    };
    for (double c : drawn) require(is_right(in_batches(c), PEAK.integral(c)), "the batch call is right");

    Job ours = [&] {
        for (double c : drawn) in_batches(c);
    };
    Job theirs = [&, qags = EXPORT(gsl(), qags), space = ALLOCATE(gsl(), workspace, limit)] {
        for (double c : drawn) {
            gsl_function f{PEAK.f, &c};
            double value, error;
            qags(&f, 0, 1, 0, TOLERANCE, limit, space.get(), &value, &error);
        }
    };
    std::vector<double> times = race({ours, theirs}, SECONDS_EACH);
    figures.push_back({"Batch call with a vectorised peak: time over GSL's qags",
                       times[0] / times[1], Figure::at_most, 0.6});
}

// The peak times 1, x, x² and so on.
void moments_at(double x, size_t n, double *f, void *c) {
    f[0] = PEAK.f(x, c);
    for (size_t k = 1; k < n; k++) f[k] = x * f[k - 1];
}

// Multiplying by the peak's denominator leaves a power of x, which gives the recurrence.
std::array<double, COMPONENTS> exact_moments(double c) {
    std::array<double, COMPONENTS> m{PEAK.integral(c)};
    m[1] = c * m[0] + PEAK_WIDTH / 2 * std::log(peak_at(0, c) / peak_at(1, c));
    for (int k = 2; k < COMPONENTS; k++)
        m[k] = PEAK_WIDTH / (k - 1) + 2 * c * m[k - 1] - (c * c + PEAK_WIDTH * PEAK_WIDTH) * m[k - 2];
    return m;
}

void components(std::vector<Figure> &figures) {
    struct Moment {
        double c;
        int power;
    };
    quadrel_fn one_moment = [](double x, void *data) {
        auto [c, power] = *static_cast<Moment *>(data);
        return peak_at(x, c) * std::pow(x, power);
    };
    double shared = 0, separate = 0;
    for (double c : PEAK.draw(DRAWS)) {
        double values[COMPONENTS];
        quadrel_report report = QUADREL_REPORT_INIT;
        int status = quadrel_integrate_vector(moments_at, &c, COMPONENTS, 0, 1, 0, TOLERANCE, nullptr,
                                              values, nullptr, &report);
        shared += report.evals;
        for (int k = 0; k < COMPONENTS; k++) {
            require(!status && within_tolerance(values[k], exact_moments(c)[k]), "the vector call is right");
            Moment moment{c, k};
            quadrel_integrate_with(one_moment, &moment, 0, 1, 0, TOLERANCE, nullptr, &report);
            separate += report.evals;
        }
    }
    figures.push_back({"Eight moments of the peak in one call: evaluations over eight calls'",
                       shared / separate, Figure::at_most, 0.3});
}

void running(std::vector<Figure> &figures) {
    std::vector<double> limits(LIMITS), values(LIMITS), errors(LIMITS);
    for (int i = 0; i < LIMITS; i++) limits[i] = (i + 1.0) / LIMITS;
    double shared = 0, separate = 0;
    for (double c : PEAK.draw(DRAWS / 10)) {
        quadrel_report report = QUADREL_REPORT_INIT;
        int status = quadrel_integrate_running(PEAK.f, &c, 0, LIMITS, limits.data(), 0, TOLERANCE,
                                               nullptr, values.data(), errors.data(), &report);
        shared += report.evals;
        for (int i = 0; i < LIMITS; i++) {
            require(!status && within_tolerance(values[i], peak_up_to(limits[i], c)), "the running call is right");
            quadrel_integrate_with(PEAK.f, &c, 0, limits[i], 0, TOLERANCE, nullptr, &report);
            separate += report.evals;
        }
    }
    figures.push_back({"1,000 running integrals in one call: evaluations over 1,000 calls'",
                       shared / separate, Figure::at_most, 0.05});
}

// Moves the peak across the range, a tenth of its width at a time, and counts the evaluations.
double sweep(bool warm, bool checked) {
    quadrel_options options = QUADREL_OPTIONS_INIT;
    auto partition = owning(quadrel_partition_new(), quadrel_partition_free);
    options.partition = warm ? partition.get() : nullptr;
    options.warm_start = warm;
    double evaluations = 0;
    for (int step = 0; step < SWEEP_STEPS; step++) {
        double c = (step + 0.5) / SWEEP_STEPS;
        quadrel_report report = integrate(PEAK.f, c, &options);
        if (checked) require(is_right(report, PEAK.integral(c)), "the sweep is right");
        evaluations += report.evals;
    }
    return evaluations;
}

void warm_start(std::vector<Figure> &figures) {
    figures.push_back({"Warm-started sweep: evaluations over cold starts'",
                       sweep(true, true) / sweep(false, true), Figure::at_most, 1});
    std::vector<double> times = race({[] { sweep(true, false); }, [] { sweep(false, false); }}, SECONDS_EACH);
    figures.push_back({"Warm-started sweep: time over cold starts'", times[0] / times[1], Figure::at_most, 1});
}

} // namespace

void measure_calls(std::vector<Figure> &figures) {
    batch(figures);
    components(figures);
    running(figures);
    warm_start(figures);
}
