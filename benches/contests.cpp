// The same integrals through every integrator, and through no integrator at all.
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/quadrature/tanh_sinh.hpp>

#include "families.h"
#include "library.h"

namespace {

constexpr double SECONDS_EACH = 0.2;
// Boost's default. With 30 levels, one integral with a singular end takes seconds.
constexpr unsigned BOOST_DEPTH = 15;
// Too few for 10,000 panels, but with 16,000 GSL's cquad takes seconds and still misses.
constexpr size_t MOST_CQUAD_INTERVALS = 2000;

struct Answer {
    double value;
    bool claimed;
};

// For integrators whose only warning is their error estimate.
Answer by_estimate(double value, double error) {
    return {value, error <= TOLERANCE * std::abs(value)};
}

struct Integrator {
    std::string name;
    std::function<Answer(gsl_function)> integrate;
};

struct Size {
    int draws;
    size_t intervals;
    // Zero for the plain quadrel_integrate.
    size_t budget;
};

Integrator quadrel(size_t budget) {
    return {"quadrel_integrate", [options = with_budget(budget)](gsl_function f) -> Answer {
        quadrel_report r = QUADREL_REPORT_INIT;
        int status = options.max_evals
            ? quadrel_integrate_with(f.function, f.params, 0, 1, 0, TOLERANCE, &options, &r)
            : quadrel_integrate(f.function, f.params, 0, 1, 0, TOLERANCE, &r.value, &r.error, nullptr);
        return {r.value, status == QUADREL_SUCCESS};
    }};
}

void add_classics(std::vector<Integrator> &all, const std::string &owner, const Library &library,
                  size_t limit) {
    auto space = ALLOCATE(library, workspace, limit);
    auto cquad_space = ALLOCATE(library, cquad_workspace, std::min(limit, MOST_CQUAD_INTERVALS));
    all.push_back({owner + " qag", [=, qag = EXPORT(library, qag)](gsl_function f) {
        double value, error;
        int status = qag(&f, 0, 1, 0, TOLERANCE, limit, GSL_INTEG_GAUSS21, space.get(), &value, &error);
        return Answer{value, status == GSL_SUCCESS};
    }});
    all.push_back({owner + " qags", [=, qags = EXPORT(library, qags)](gsl_function f) {
        double value, error;
        int status = qags(&f, 0, 1, 0, TOLERANCE, limit, space.get(), &value, &error);
        return Answer{value, status == GSL_SUCCESS};
    }});
    all.push_back({owner + " cquad", [=, cquad = EXPORT(library, cquad)](gsl_function f) {
        double value, error = INFINITY;
        cquad(&f, 0, 1, 0, TOLERANCE, cquad_space.get(), &value, &error, nullptr);
        return by_estimate(value, error);
    }});
}

void add_boost(std::vector<Integrator> &all) {
    using namespace boost::math::quadrature;
    all.push_back({"Boost gauss_kronrod", [](gsl_function f) {
        auto at = [&](double x) { return GSL_FN_EVAL(&f, x); };
        double error;
        double value = gauss_kronrod<double, 21>::integrate(at, 0, 1, BOOST_DEPTH, TOLERANCE, &error);
        return by_estimate(value, error);
    }});
    all.push_back({"Boost tanh_sinh", [rule = tanh_sinh<double>()](gsl_function f) mutable {
        auto at = [&](double x) { return GSL_FN_EVAL(&f, x); };
        double error;
        double value = rule.integrate(at, 0.0, 1.0, TOLERANCE, &error);
        return by_estimate(value, error);
    }});
}

// An integrand that notes where it was called.
struct Spy {
    quadrel_fn f;
    double c;
    std::vector<double> points;

    static double at(double x, void *data) {
        auto *spy = static_cast<Spy *>(data);
        spy->points.push_back(x);
        return spy->f(x, &spy->c);
    }
};

Score score(const Integrator &integrator, const Family &family, const std::vector<double> &drawn) {
    Score score{integrator.name};
    for (double c : drawn) {
        Spy spy{family.f, c, {}};
        Answer answer = integrator.integrate({Spy::at, &spy});
        bool missed = !within_tolerance(answer.value, family.integral(c));
        score.evaluations += double(spy.points.size()) / drawn.size();
        score.missed += missed;
        score.silent += missed && answer.claimed;
    }
    return score;
}

// The integrator's calls of the integrand, and nothing else.
Job bare_calls(const Integrator &integrator, const Family &family, const std::vector<double> &drawn) {
    std::vector<Spy> spies;
    for (double c : drawn) integrator.integrate({Spy::at, &spies.emplace_back(Spy{family.f, c, {}})});
    return [spies]() mutable {
        for (Spy &spy : spies)
            for (double x : spy.points) spy.f(x, &spy.c);
    };
}

Contest contest(const Family &family, Size size) {
    std::vector<Integrator> integrators{quadrel(size.budget)};
    add_classics(integrators, "drop-in", drop_in(), size.intervals);
    add_classics(integrators, "GSL", gsl(), size.intervals);
    add_boost(integrators);

    std::vector<double> drawn = family.draw(checking_only ? 1 : size.draws);
    std::vector<Score> scores;
    std::vector<Job> jobs;
    for (const Integrator &integrator : integrators) {
        scores.push_back(score(integrator, family, drawn));
        jobs.push_back([&] {
            for (double c : drawn) integrator.integrate({family.f, &c});
        });
        // A miss on the easiest family would mean that the integrator is being called wrongly.
        if (&family == &SMOOTH) require(!scores.back().missed, integrator.name + " integrates 1 / (x + c)");
    }
    require(!scores[0].missed, std::string("quadrel_integrate is right on: ") + family.name);

    jobs.push_back(bare_calls(integrators[0], family, drawn));
    std::vector<double> times = race(jobs, SECONDS_EACH);
    for (size_t i = 0; i < scores.size(); i++) scores[i].nanoseconds = times[i] / drawn.size();
    return {family.name, format("%s, c from %g to %g", family.formula, family.lowest, family.highest),
            int(drawn.size()), times.back() / drawn.size() / scores[0].evaluations, scores};
}

} // namespace

std::vector<Contest> run_contests() {
    constexpr Size small{200, 200, 0}, large{2, 50'000, AMPLE_BUDGET};
    return {contest(SMOOTH, small), contest(PEAK, small), contest(SINGULAR, small),
            contest(CUSP, small),   contest(JUMP, small), contest(CHIRP, large)};
}
