// The findings as Markdown, in columns that also line up in a terminal.
#include <gsl/gsl_version.h>

#include <algorithm>
#include <boost/version.hpp>
#include <cstdarg>
#include <cstdio>
#include <fstream>
#include <stdexcept>
#include <thread>

#include "bench.h"

std::string format(const char *pattern, ...) {
    char text[512];
    va_list arguments;
    va_start(arguments, pattern);
    std::vsnprintf(text, sizeof text, pattern, arguments);
    va_end(arguments);
    return text;
}

std::string duration(double nanoseconds) {
    const char *units[] = {"ns", "µs", "ms", "s"}, **unit = units;
    double time = nanoseconds;
    for (; time >= 999.5 && unit + 1 < std::end(units); unit++) time /= 1000;
    return format("%.*f %s", time < 9.95, time, *unit);
}

namespace {

using Row = std::vector<std::string>;

// The routine and task of each duel that the page shows.
constexpr std::pair<const char *, const char *> SHOWN_DUELS[] = {
    {"qag, 21 points", "peak"}, {"qags", "one panel"}, {"qags", "peak"}, {"qags", "singular end"},
    {"qagi", "bell"}, {"qawc", "peak"}, {"qawo", "peak"}, {"qawf", "slow decay"}, {"cquad", "peak"},
    {"fixed_alloc, legendre", "50 points"}};

size_t characters(const std::string &utf8) {
    return std::count_if(utf8.begin(), utf8.end(), [](char byte) { return (byte & 0xc0) != 0x80; });
}

// The first row is the heading.
std::string table(std::vector<Row> rows) {
    std::vector<size_t> widths(rows[0].size(), 3);
    for (const Row &row : rows)
        for (size_t i = 0; i < row.size(); i++) widths[i] = std::max(widths[i], characters(row[i]));
    Row rule;
    for (size_t width : widths) rule.emplace_back(width, '-');
    rows.insert(rows.begin() + 1, rule);
    std::string text;
    for (const Row &row : rows) {
        for (size_t i = 0; i < row.size(); i++)
            text += "| " + row[i] + std::string(widths[i] - characters(row[i]) + 1, ' ');
        text += "|\n";
    }
    return text;
}

// A row for each integrator and a column for each family.
std::vector<Row> grid(const std::vector<Contest> &contests, const char *title,
                      std::string (*cell)(const Score &)) {
    std::vector<Row> rows{{title}};
    for (const Score &score : contests[0].scores) rows.push_back({score.integrator});
    for (const Contest &contest : contests) {
        rows[0].push_back(contest.family);
        for (size_t i = 0; i < contest.scores.size(); i++) rows[i + 1].push_back(cell(contest.scores[i]));
    }
    return rows;
}

std::string misses(const Score &score) {
    return score.missed ? format("%d + %d", score.silent, score.missed - score.silent) : "0";
}

std::string contest_tables(const std::vector<Contest> &contests) {
    Row floor{"bare integrand calls"};
    for (const Contest &contest : contests)
        floor.push_back(duration(contest.bare_call_nanoseconds * contest.scores[0].evaluations));
    auto times = grid(contests, "Time", [](const Score &s) { return duration(s.nanoseconds); });
    times.insert(times.begin() + 1, floor);
    auto evaluations = grid(contests, "Evaluations", [](const Score &s) { return format("%.0f", s.evaluations); });
    auto failures = grid(contests, "Silent + flagged misses", misses);
    return table(times) + "\n" + table(evaluations) + "\n" + table(failures);
}

std::string family_table(const std::vector<Contest> &contests) {
    std::vector<Row> rows{{"Family", "Integrand on [0, 1]", "Draws"}};
    for (const Contest &contest : contests)
        rows.push_back({contest.family, contest.formula, std::to_string(contest.draws)});
    return table(rows);
}

std::string qags_table(const std::vector<Contest> &contests) {
    std::vector<Row> rows{{"Family", "Time", "Over qags'", "Evaluations", "qags'", "Misses", "qags'"}};
    for (const Contest &contest : contests) {
        const Score &ours = contest.scores[0];
        auto qags = std::find_if(contest.scores.begin(), contest.scores.end(),
                                 [](const Score &score) { return score.integrator == "GSL qags"; });
        if (qags == contest.scores.end()) throw std::runtime_error("GSL's qags has no score");
        rows.push_back({contest.family, duration(ours.nanoseconds),
                        format("%.1f", ours.nanoseconds / qags->nanoseconds), format("%.0f", ours.evaluations),
                        format("%.0f", qags->evaluations), misses(ours), misses(*qags)});
    }
    return table(rows);
}

bool is_met(const Figure &figure) {
    return figure.bound == Figure::at_most ? figure.measured <= figure.target : figure.measured >= figure.target;
}

std::string verdict(const Figure &figure) {
    return format("%s %g%s", figure.bound == Figure::at_most ? "≤" : "≥", figure.target,
                  is_met(figure) ? "" : " **missed**");
}

Figure ratio(const Duel &duel) {
    return {duel.routine + " (" + duel.task + ")", duel.ours / duel.theirs, Figure::at_most, duel.target};
}

std::string duel_table(const std::vector<Duel> &duels) {
    std::vector<Row> rows{{"Routine", "Task", "Drop-in", "GSL", "Ratio", "Target"}};
    for (const Duel &duel : duels)
        rows.push_back({duel.routine, duel.task, duration(duel.ours), duration(duel.theirs),
                        format("%.2f", ratio(duel).measured), verdict(ratio(duel))});
    return table(rows);
}

// A few duels, and a count over all that names each miss, so that the choice of rows hides none.
std::string duel_summary(const std::vector<Duel> &duels) {
    std::vector<Duel> shown;
    for (const auto &name : SHOWN_DUELS) {
        auto duel = std::find_if(duels.begin(), duels.end(), [&](const Duel &d) {
            return d.routine == name.first && d.task == name.second;
        });
        if (duel == duels.end()) throw std::runtime_error(format("no duel of %s on: %s", name.first, name.second));
        shown.push_back(*duel);
    }
    size_t met = 0;
    std::string missed;
    for (const Duel &duel : duels) {
        Figure figure = ratio(duel);
        if (is_met(figure))
            met++;
        else
            missed += format("%s%s %.2f", missed.empty() ? "Missed: " : "; ", figure.name.c_str(), figure.measured);
    }
    return duel_table(shown) + format("\nOf all %zu comparisons, %zu meet their target.\n", duels.size(), met) +
           (missed.empty() ? "" : missed + ".\n");
}

std::string figure_table(const std::vector<Figure> &figures) {
    std::vector<Row> rows{{"Figure", "Measured", "Target"}};
    for (const Figure &figure : figures)
        rows.push_back({figure.name, format("%.3g", figure.measured), verdict(figure)});
    return table(rows);
}

// The peer that never missed and has the least of `cost`, if that is less than quadrel_integrate's.
std::string winner(const Contest &contest, double Score::*cost) {
    const Score *ours = &contest.scores[0], *best = ours;
    for (const Score &score : contest.scores) {
        bool is_peer = score.integrator.rfind("drop-in", 0) != 0;
        if (is_peer && !score.missed && score.*cost < best->*cost) best = &score;
    }
    return best == ours ? "none" : format("%s, %.2f", best->integrator.c_str(), best->*cost / ours->*cost);
}

std::string winner_table(const std::vector<Contest> &contests) {
    std::vector<Row> rows{{"Family", "Peer with less time", "Peer with fewer evaluations"}};
    for (const Contest &contest : contests)
        rows.push_back({contest.family, winner(contest, &Score::nanoseconds), winner(contest, &Score::evaluations)});
    return table(rows);
}

std::string machine() {
    std::ifstream processors("/proc/cpuinfo");
    std::string model = "an unnamed processor";
    for (std::string line; std::getline(processors, line);)
        if (line.rfind("model name", 0) == 0) model = line.substr(line.find(':') + 2);
    return format("Measured on %s with %u cores, against GSL %s and Boost %d.%d.\n", model.c_str(),
                  std::thread::hardware_concurrency(), GSL_VERSION, BOOST_VERSION / 100000,
                  BOOST_VERSION / 100 % 1000);
}

} // namespace

std::vector<Section> sections(const Findings &findings) {
    return {{"machine", machine()},
            {"families", family_table(findings.contests)},
            {"qags", qags_table(findings.contests)},
            {"winners", winner_table(findings.contests)},
            {"duels", duel_summary(findings.duels)},
            {"figures", figure_table(findings.figures)}};
}

std::string details(const Findings &findings) {
    return contest_tables(findings.contests) + "\n" + duel_table(findings.duels);
}
