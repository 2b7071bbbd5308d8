// What the parts of the benchmark share: the clock, the findings and the checks.
#pragma once

#include <cmath>
#include <functional>
#include <string>
#include <vector>

// Every integral is asked for this relative error.
constexpr double TOLERANCE = 1e-9;

// ---- timing.cpp ----

// Set by --check: few draws, the same checks of values, and no clock.
extern bool checking_only;

using Job = std::function<void()>;
enum class Clock { thread, wall };

// Runs the jobs in turn for about `seconds` each, and gives each one's nanoseconds at its best.
std::vector<double> race(const std::vector<Job> &jobs, double seconds, Clock clock = Clock::thread);

// ---- findings.cpp ----

// One integrator on one family. Times and evaluations are per integral.
struct Score {
    std::string integrator;
    double nanoseconds = 0, evaluations = 0;
    int missed = 0, silent = 0;
};

// Every integrator on one family, quadrel_integrate first.
struct Contest {
    std::string family, formula;
    int draws;
    double bare_call_nanoseconds;
    std::vector<Score> scores;
};

// One call of the drop-in beside the same call of GSL.
struct Duel {
    std::string routine, task;
    double ours, theirs, target;
};

struct Figure {
    std::string name;
    double measured;
    enum Bound { at_most, at_least } bound;
    double target;
};

struct Findings {
    std::vector<Contest> contests;
    std::vector<Duel> duels;
    std::vector<Figure> figures;
};

// A piece of Markdown, which belongs between the page's markers of that name.
struct Section {
    std::string name, text;
};

// The short tables that the page keeps.
std::vector<Section> sections(const Findings &findings);
// The long ones, which are only printed.
std::string details(const Findings &findings);
std::string format(const char *pattern, ...) __attribute__((format(printf, 1, 2)));
std::string duration(double nanoseconds);

// ---- main.cpp ----

// A wrong value fails the run, since its time would mean nothing. A missed target does not.
void require(bool holds, const std::string &claim);

inline bool within_tolerance(double value, double exact) {
    return std::abs(value - exact) <= TOLERANCE * std::abs(exact);
}

// ---- One file each ----

std::vector<Contest> run_contests();
std::vector<Duel> run_duels();
void measure_calls(std::vector<Figure> &figures);
void measure_scaling(std::vector<Figure> &figures);
void measure_tables(std::vector<Figure> &figures);
std::string plot(const std::vector<Contest> &contests);
