// Times Quadrel beside GSL and Boost.Math. docs/performance.md describes the method.
#include <fstream>
#include <iostream>
#include <iterator>
#include <stdexcept>

#include "bench.h"

namespace {

constexpr const char *USAGE =
    "usage: bench [--check] PAGE PLOT\n"
    "Prints every figure, puts a summary between the markers of the Markdown file PAGE, and draws the\n"
    "SVG file PLOT. With --check it times nothing and only checks values, so the figures mean nothing.\n";

int checks = 0;

std::string read(const std::string &path) {
    std::ifstream file(path);
    if (!file) throw std::runtime_error("cannot read " + path);
    return {std::istreambuf_iterator<char>(file), {}};
}

void write(const std::string &path, const std::string &text) {
    if (!(std::ofstream(path) << text << std::flush)) throw std::runtime_error("cannot write " + path);
}

void replace(std::string &page, const Section &section) {
    std::string opening = "<!-- bench: " + section.name + " -->\n";
    size_t start = page.find(opening), end = page.find("<!-- end -->", start);
    if (end == std::string::npos) throw std::runtime_error("the page has no markers for " + section.name);
    start += opening.size();
    page.replace(start, end - start, "\n" + section.text + "\n");
}

void run(const std::string &page_path, const std::string &plot_path) {
    std::string page = read(page_path);
    Findings findings{run_contests(), run_duels(), {}};
    measure_calls(findings.figures);
    measure_tables(findings.figures);
    measure_scaling(findings.figures);
    if (!checking_only) std::cout << details(findings) << '\n';
    for (const Section &section : sections(findings)) {
        if (!checking_only) std::cout << section.text << '\n';
        replace(page, section);
    }
    write(page_path, page);
    write(plot_path, plot(findings.contests));
    std::cout << "bench: " << checks << " checks of values passed\n";
}

} // namespace

void require(bool holds, const std::string &claim) {
    if (!holds) throw std::runtime_error("it is not true that " + claim);
    checks++;
}

int main(int count, char **arguments) {
    checking_only = count > 1 && arguments[1] == std::string("--check");
    if (count != 3 + checking_only) {
        std::cerr << USAGE;
        return 2;
    }
    try {
        run(arguments[count - 2], arguments[count - 1]);
    } catch (const std::exception &failure) {
        std::cerr << "bench: " << failure.what() << '\n';
        return 1;
    }
}
