// Noise adds time, so the least of many short, interleaved slices is the best estimate. The very
// least is passed over, since a virtual machine's CPU clock now and then reads far too low.
#include <algorithm>
#include <ctime>

#include "bench.h"

bool checking_only = false;

namespace {

// Long beside a reading of the clock, and short enough that most slices are not interrupted.
constexpr double SLICE_NANOSECONDS = 2e5;
// Even the slowest job gets this many slices.
constexpr int LEAST_SLICES = 4;

double elapsed(const Job &job, long repeats, Clock clock) {
    clockid_t id = clock == Clock::wall ? CLOCK_MONOTONIC : CLOCK_THREAD_CPUTIME_ID;
    timespec start, end;
    clock_gettime(id, &start);
    for (long i = 0; i < repeats; i++) job();
    clock_gettime(id, &end);
    return 1e9 * (end.tv_sec - start.tv_sec) + (end.tv_nsec - start.tv_nsec);
}

struct Runner {
    long repeats = 1;
    int slices = 0;
    double spent = 0, least = INFINITY;
};

} // namespace

std::vector<double> race(const std::vector<Job> &jobs, double seconds, Clock clock) {
    if (checking_only) return std::vector<double>(jobs.size(), 1);
    std::vector<double> best(jobs.size(), INFINITY);
    std::vector<Runner> runners(jobs.size());
    for (;;) {
        // Whoever has had the least time goes next, so all are spread over the same stretch.
        auto next = std::min_element(runners.begin(), runners.end(), [&](auto &a, auto &b) {
            auto progress = [&](auto &r) {
                return std::min(r.spent / (1e9 * seconds), double(r.slices) / LEAST_SLICES);
            };
            return progress(a) < progress(b);
        });
        if (next->spent >= 1e9 * seconds && next->slices >= LEAST_SLICES) return best;
        size_t i = next - runners.begin();
        double time = elapsed(jobs[i], next->repeats, clock);
        next->spent += time;
        if (time < SLICE_NANOSECONDS) {
            next->repeats *= 2;
        } else {
            next->slices++;
            double each = time / next->repeats;
            best[i] = std::min(best[i], std::max(each, next->least));
            next->least = std::min(next->least, each);
        }
    }
}
