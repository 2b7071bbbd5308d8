// How time and memory grow with the size of the problem, and throughput with threads.
#include <malloc.h>

#include <algorithm>
#include <thread>

#include "families.h"

namespace {

constexpr double SECONDS_EACH = 0.5;
// Tenfold work may take twelve times as long, so the time per unit may grow by this much.
constexpr double FLAT = 1.2;

double heap_in_use() {
    struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

// The most heap that the integrator holds at any call of the integrand, in bytes.
double heap_held(quadrel_fn f, double c, const quadrel_options *options) {
    struct Watch {
        quadrel_fn f;
        double c, most;
    } watch{f, c, 0};
    quadrel_fn watched = [](double x, void *data) {
        auto *watch = static_cast<Watch *>(data);
        watch->most = std::max(watch->most, heap_in_use());
        return watch->f(x, &watch->c);
    };
    double before = heap_in_use();
    quadrel_report report = QUADREL_REPORT_INIT;
    quadrel_integrate_with(watched, &watch, 0, 1, 0, TOLERANCE, options, &report);
    return watch.most - before;
}

// Ten times the frequency gives only roughly ten times the panels, so ratios are scaled to ten.
void panels(std::vector<Figure> &figures) {
    const double many = CHIRP.lowest, few = many / 10;
    const quadrel_options options = with_budget(AMPLE_BUDGET);
    quadrel_report small = integrate(CHIRP.f, few, &options), large = integrate(CHIRP.f, many, &options);
    require(is_right(small, CHIRP.integral(few)) && is_right(large, CHIRP.integral(many)), "the chirps are right");
    double to_ten = 10.0 * small.intervals / large.intervals;
    std::vector<double> times = race({[&] { integrate(CHIRP.f, few, &options); },
                                      [&] { integrate(CHIRP.f, many, &options); }}, SECONDS_EACH);
    figures.push_back({"Ten times the panels: time", to_ten * times[1] / times[0], Figure::at_most, 10 * FLAT});

    // The heap grows in steps, so one pair of sizes would show only where the steps fall.
    constexpr int pairs = 8;
    double log_sum = 0;
    for (int i = 0; i < (checking_only ? 1 : pairs); i++) {
        auto per_panel = [&](double c) {
            return heap_held(CHIRP.f, c, &options) / integrate(CHIRP.f, c, &options).intervals;
        };
        double c = many * std::pow(0.25, double(i) / pairs);
        log_sum += std::log(per_panel(c) / per_panel(c / 10));
    }
    figures.push_back({"Ten times the panels: memory", 10 * std::exp(log_sum / pairs), Figure::at_most, 10});
}

// Switches between 1 and 2 at each of c unevenly spaced jumps.
double square_wave(double x, void *c) { return 1 + (long(parameter(c) * x * (1 + x) / 2 + 0.5) & 1); }

double square_wave_integral(int jumps) {
    double sum = 1;
    for (int k = 0; k < jumps; k++) {
        double x = (std::sqrt(1 + 8 * (k + 0.5) / jumps) - 1) / 2;
        sum += k % 2 ? x - 1 : 1 - x;
    }
    return sum;
}

void jumps(std::vector<Figure> &figures) {
    const quadrel_options options = with_budget(AMPLE_BUDGET);
    std::vector<Job> jobs;
    std::vector<double> evaluations;
    // Both jobs hold about as many jumps, all different: a processor learns the branches of one
    // small integral that is merely repeated.
    for (auto [first, last] : {std::pair{90, 110}, std::pair{999, 1001}}) {
        evaluations.push_back(0);
        for (int count = first; count < last; count++) {
            quadrel_report report = integrate(square_wave, count, &options);
            require(is_right(report, square_wave_integral(count)), format("%d jumps are integrated", count));
            evaluations.back() += report.evals;
        }
        jobs.push_back([&options, first = first, last = last] {
            for (int count = first; count < last; count++) integrate(square_wave, count, &options);
        });
    }
    std::vector<double> times = race(jobs, SECONDS_EACH);
    figures.push_back({"Time per evaluation with 1,000 jumps, over that with 100",
                       times[1] / evaluations[1] / (times[0] / evaluations[0]), Figure::at_most, FLAT});
}

void default_storage(std::vector<Figure> &figures) {
    // From sizes that the default budget can finish to some that it cannot.
    double bytes = 0;
    for (double size = 1000; size < 1e5; size *= checking_only ? 100 : 1.5)
        bytes = std::max({bytes, heap_held(CHIRP.f, 10 * size, nullptr), heap_held(square_wave, size, nullptr)});
    require(bytes > 0, "the heap is seen to grow");
    figures.push_back({"Most heap held within the default budget, in MB", bytes / 1e6, Figure::at_most, 2});
}

template <class Work> double gain_from_two_threads(Work work) {
    auto in_two_threads = [&] {
        double there;
        std::thread other([&] { there = work(); });
        double here = work();
        other.join();
        return here == there;
    };
    require(in_two_threads(), "two threads get the same values");
    std::vector<double> times = race({work, in_two_threads}, 3 * SECONDS_EACH, Clock::wall);
    return 2 * times[0] / times[1];
}

void threads(std::vector<Figure> &figures) {
    // Some milliseconds of work, beside which starting a thread is nothing.
    std::vector<double> drawn = PEAK.draw(checking_only ? 100 : 10'000);
    double ours = gain_from_two_threads([&] {
        double sum = 0;
        for (double c : drawn) sum += integrate(PEAK.f, c).value;
        return sum;
    });
    // Cores that are shared with other work hold back any program.
    double bare = gain_from_two_threads([&] {
        double (*volatile f)(double, void *) = PEAK.f, sum = 0;
        for (double c : drawn)
            for (int k = 0; k < 500; k++) sum += f(k / 500.0, &c);
        return sum;
    });
    figures.push_back({"Throughput of two threads over one", ours, Figure::at_least, 1.8});
    figures.push_back({"The same for bare integrand calls, as a check on the machine", bare, Figure::at_least, 1.8});
}

} // namespace

void measure_scaling(std::vector<Figure> &figures) {
    panels(figures);
    jumps(figures);
    default_storage(figures);
    threads(figures);
}
