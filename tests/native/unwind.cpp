// An exception or a longjmp out of the integrand passes through, and leaks nothing.
#include "check.h"
#include <csetjmp>
#include <quadrel.h>

static std::jmp_buf escape;

static double throws(double x, void *calls_left) {
    if (--*static_cast<int *>(calls_left) == 0) throw x;
    return floor(x);
}

static double jumps(double x, void *calls_left) {
    if (--*static_cast<int *>(calls_left) == 0) std::longjmp(escape, 1);
    return floor(x);
}

static bool escapes_by_exception(int calls) {
    double value;
    try {
        quadrel_integrate(throws, &calls, 0, 900, 0, 1e-9, &value, nullptr, nullptr);
    } catch (double) {
        return true;
    }
    return false;
}

static bool escapes_by_longjmp(int calls, quadrel_partition *partition) {
    quadrel_options options = QUADREL_OPTIONS_INIT;
    quadrel_report report = QUADREL_REPORT_INIT;
    options.partition = partition;
    if (setjmp(escape)) return true;
    quadrel_integrate_with(jumps, &calls, 0, 900, 0, 1e-9, &options, &report);
    return false;
}

int main() {
    quadrel_partition *partition = quadrel_partition_new();
    // The last count is reached only after the intervals have moved to the heap.
    for (int calls = 1; calls <= 4096; calls *= 8) {
        CHECK(escapes_by_exception(calls));
        CHECK(escapes_by_longjmp(calls, partition));
    }
    CHECK(escapes_by_longjmp(100, nullptr));
    quadrel_partition_free(partition);
    return check_summary("native_unwind");
}
