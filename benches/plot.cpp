// A bar chart of the time per integral, with one chart for each family.
#include <algorithm>

#include "bench.h"

namespace {

constexpr int COLUMNS = 2, CHART_WIDTH = 450, LABEL_WIDTH = 140, BAR_WIDTH = 160;
constexpr int ROW_HEIGHT = 18, BAR_HEIGHT = 12, HEADING_HEIGHT = 64, TITLE_HEIGHT = 42;
// Bars are cut off at this multiple of the median, or the slowest would flatten all the others.
constexpr double LONGEST_BAR = 3;
constexpr const char *INK = "#222", *WARNING = "#b3261e";

const char *colour(const std::string &integrator) {
    if (integrator.rfind("quadrel", 0) == 0) return "#0b5cad";
    return integrator.rfind("drop-in", 0) == 0 ? "#12876f" : "#666";
}

std::string text(double x, double y, const char *attributes, const std::string &content) {
    return format("<text x='%.0f' y='%.0f' %s>%s</text>\n", x, y, attributes, content.c_str());
}

std::string bar(double y, double length, const char *fill, double opacity) {
    return format("<rect x='%d' y='%.0f' width='%.1f' height='%d' fill='%s' opacity='%g'/>\n",
                  LABEL_WIDTH, y, length, BAR_HEIGHT, fill, opacity);
}

std::string chart(const Contest &contest) {
    std::vector<double> times;
    for (const Score &score : contest.scores) times.push_back(score.nanoseconds);
    std::sort(times.begin(), times.end());
    double full = std::min(times.back(), LONGEST_BAR * times[times.size() / 2]);
    auto length = [&](double time) { return BAR_WIDTH * std::min(time / full, 1.0); };

    std::string svg = text(LABEL_WIDTH, 16, "font-weight='bold' font-size='13'", contest.family);
    double y = 26;
    for (const Score &score : contest.scores) {
        const char *fill = colour(score.integrator);
        double baseline = y + BAR_HEIGHT - 2;
        svg += text(LABEL_WIDTH - 6, baseline, "text-anchor='end'", score.integrator);
        svg += bar(y, length(score.nanoseconds), fill, 0.35);
        double in_integrand = std::min(score.nanoseconds, contest.bare_call_nanoseconds * score.evaluations);
        svg += bar(y, length(in_integrand), fill, 1);
        std::string label = (score.nanoseconds > full ? "» " : "") + duration(score.nanoseconds);
        if (score.silent)
            label += format("<tspan fill='%s'>, %.3g%% silent</tspan>", WARNING, 100.0 * score.silent / contest.draws);
        if (int flagged = score.missed - score.silent)
            label += format(", %.0f%% flagged", 100.0 * flagged / contest.draws);
        svg += text(LABEL_WIDTH + length(score.nanoseconds) + 5, baseline, "", label);
        y += ROW_HEIGHT;
    }
    return svg;
}

} // namespace

std::string plot(const std::vector<Contest> &contests) {
    int count = contests.size(), chart_height = TITLE_HEIGHT + ROW_HEIGHT * contests[0].scores.size();
    int width = COLUMNS * CHART_WIDTH, height = HEADING_HEIGHT + (count + COLUMNS - 1) / COLUMNS * chart_height;
    std::string svg = format("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' width='%d' "
                             "font-family='sans-serif' font-size='11' fill='%s'>\n"
                             "<rect width='100%%' height='100%%' fill='white'/>\n", width, height, width, INK);
    svg += text(16, 26, "font-weight='bold' font-size='16'", "Time per integral at a relative tolerance of 1e-9");
    svg += text(16, 46, "", "The dark part of a bar is the integrand's own time. » marks a bar that is "
                            "cut short. Silent and flagged runs both missed the tolerance.");
    for (int i = 0; i < count; i++)
        svg += format("<g transform='translate(%d %d)'>\n", i % COLUMNS * CHART_WIDTH,
                      HEADING_HEIGHT + i / COLUMNS * chart_height) + chart(contests[i]) + "</g>\n";
    return svg + "</svg>\n";
}
