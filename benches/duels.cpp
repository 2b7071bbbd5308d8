// Each routine of the drop-in against GSL's, on the same call.
#include "families.h"
#include "library.h"

namespace {

constexpr double SECONDS_EACH = 0.1;
// Too many for the processor to learn every branch by heart.
constexpr int DRAWS = 200;
constexpr size_t LIMIT = 200, LEVELS = 20, ROMBERG_LEVELS = 20;

// The most that the time may be of GSL's.
constexpr double NO_SLOWER = 1, BISECTION_TARGET = 0.7, CQUAD_TARGET = 0.2;

enum class Agreement { same_bits, close };

// For infinite ranges: the first needs one panel there, and the second several.
double flat_tail(double x, void *c) { return parameter(c) / ((1 + std::abs(x)) * (1 + std::abs(x))); }
double bell(double x, void *c) { return 1 / (parameter(c) + x * x * x * x); }

// Makes a call on an integrand, and gives a number that both libraries should agree on.
using Call = std::function<double(gsl_function *)>;

struct Task {
    std::string name;
    quadrel_fn f;
    std::vector<double> drawn;
};

Task task(const char *name, const Family &family, quadrel_fn f = nullptr) {
    return {name, f ? f : family.f, family.draw(checking_only ? 3 : DRAWS)};
}

// Set-up takes no integrand, so one draw will do.
Task set_up(const std::string &name) { return {name, SMOOTH.f, SMOOTH.draw(1)}; }

struct Duels {
    std::vector<Duel> all;

    void add(const std::string &routine, const Task &task, Agreement agreement,
             const std::function<Call(const Library &)> &prepare, double target = NO_SLOWER) {
        Call ours = prepare(drop_in()), theirs = prepare(gsl());
        for (double c : task.drawn) {
            gsl_function f{task.f, &c};
            double a = ours(&f), b = theirs(&f);
            require(agreement == Agreement::same_bits ? a == b : within_tolerance(a, b),
                    routine + " agrees with GSL on: " + task.name);
        }
        auto job = [&](const Call &call) {
            return [&] {
                for (double c : task.drawn) {
                    gsl_function f{task.f, &c};
                    call(&f);
                }
            };
        };
        std::vector<double> times = race({job(ours), job(theirs)}, SECONDS_EACH);
        size_t calls = task.drawn.size();
        all.push_back({routine, task.name, times[0] / calls, times[1] / calls, target});
    }
};

// A call whose arguments end in `limit, workspace, result, abserr`.
template <class Routine, class... Arguments>
Call adaptive(const Library &library, Routine routine, Arguments... arguments) {
    return [=, space = ALLOCATE(library, workspace, LIMIT)](gsl_function *f) {
        double value, error;
        return routine(f, arguments..., 0, TOLERANCE, LIMIT, space.get(), &value, &error) ? NAN : value;
    };
}

// Two libraries' calls, given the library as `library`.
#define EACH [&](const Library &library) -> Call

void general(Duels &duels, const Task &easy, const Task &peak) {
    constexpr Agreement same = Agreement::same_bits;
    const int points[] = {15, 21, 31, 41, 51, 61};
    for (int key = GSL_INTEG_GAUSS15; key <= GSL_INTEG_GAUSS61; key++) {
        auto qag = EACH {
            return [key, qag = EXPORT(library, qag),
                    space = ALLOCATE(library, workspace, LIMIT)](gsl_function *f) {
                double value, error;
                return qag(f, 0, 1, 0, TOLERANCE, LIMIT, key, space.get(), &value, &error) ? NAN : value;
            };
        };
        duels.add(format("qag, %d points", points[key - 1]), easy, same, qag);
        duels.add(format("qag, %d points", points[key - 1]), peak, same, qag, BISECTION_TARGET);
    }
    auto qags = EACH { return adaptive(library, EXPORT(library, qags), 0, 1); };
    duels.add("qags", easy, same, qags);
    duels.add("qags", peak, same, qags, BISECTION_TARGET);
    duels.add("qags", task("singular end", SINGULAR), same, qags);
    duels.add("qags", task("jump", JUMP), same, qags);

    static double breaks[] = {0, 0.5, 1};
    auto qagp = EACH { return adaptive(library, EXPORT(library, qagp), breaks, 3); };
    duels.add("qagp", task("two panels", SMOOTH), same, qagp);
    duels.add("qagp", peak, same, qagp);

    for (const Task &t : {task("one panel", SMOOTH, flat_tail), task("bell", SMOOTH, bell)})
        duels.add("qagi", t, same, EACH { return adaptive(library, EXPORT(library, qagi)); });
    for (const Task &t : {task("one panel", SMOOTH, flat_tail), task("bell", SMOOTH, bell)})
        duels.add("qagiu", t, same, EACH { return adaptive(library, EXPORT(library, qagiu), 0); });
    for (const Task &t : {task("one panel", SMOOTH, flat_tail), task("bell", SMOOTH, bell)})
        duels.add("qagil", t, same, EACH { return adaptive(library, EXPORT(library, qagil), 0); });

    // On the peak qng fails, after all of its 87 points.
    for (const Task &t : {easy, peak})
        duels.add("qng", t, same, EACH {
            return [qng = EXPORT(library, qng)](gsl_function *f) {
                double value, error;
                size_t evaluations;
                qng(f, 0, 1, 0, TOLERANCE, &value, &error, &evaluations);
                return value;
            };
        });
    for (int n : points)
        duels.add(format("qk%d", n), easy, same, EACH {
            auto rule = library.find<gsl_integration_rule>(format("gsl_integration_qk%d", n).c_str());
            return [rule](gsl_function *f) {
                double value, error, magnitude, spread;
                rule(f, 0, 1, &value, &error, &magnitude, &spread);
                return value;
            };
        });
}

void weighted(Duels &duels, const Task &easy, const Task &peak) {
    constexpr Agreement close = Agreement::close;
    constexpr double omega = 100;
    duels.add("qcheb", easy, close, EACH {
        return [qcheb = EXPORT(library, qcheb)](gsl_function *f) {
            double coarse[13], fine[25];
            qcheb(f, 0, 1, coarse, fine);
            return coarse[1] + fine[2];
        };
    });
    for (const Task &t : {easy, peak})
        duels.add("qawc", t, close, EACH { return adaptive(library, EXPORT(library, qawc), 0, 1, 0.3); });
    for (const Task &t : {task("two panels", SMOOTH), peak})
        duels.add("qaws", t, close, EACH {
            auto table = ALLOCATE(library, qaws_table, -0.5, 0.3, 1, 0);
            // The closure keeps the table alive.
            auto qaws = [table, qaws = EXPORT(library, qaws)](gsl_function *f, auto... rest) {
                return qaws(f, 0, 1, table.get(), rest...);
            };
            return adaptive(library, qaws);
        });
    for (const Task &t : {easy, peak})
        duels.add("qawo", t, close, EACH {
            return [qawo = EXPORT(library, qawo), space = ALLOCATE(library, workspace, LIMIT),
                    table = ALLOCATE(library, qawo_table, omega, 1, GSL_INTEG_SINE, LEVELS)](gsl_function *f) {
                double value, error;
                return qawo(f, 0, 0, TOLERANCE, LIMIT, space.get(), table.get(), &value, &error) ? NAN : value;
            };
        });
    duels.add("qawf", task("slow decay", SMOOTH), close, EACH {
        return [qawf = EXPORT(library, qawf), space = ALLOCATE(library, workspace, LIMIT),
                cycle_space = ALLOCATE(library, workspace, LIMIT),
                table = ALLOCATE(library, qawo_table, 1, 1, GSL_INTEG_SINE, LEVELS)](gsl_function *f) {
            double value, error;
            int status = qawf(f, 0, TOLERANCE, LIMIT, space.get(), cycle_space.get(), table.get(), &value, &error);
            return status ? NAN : value;
        };
    });

    duels.add("qaws_table_set", set_up("set-up"), close, EACH {
        return [set = EXPORT(library, qaws_table_set),
                table = ALLOCATE(library, qaws_table, 0, 0, 0, 0)](gsl_function *) {
            set(table.get(), -0.5, 0.3, 1, 1);
            return table->rg[24] + table->rh[24];
        };
    });
    duels.add("qawo_table_set", set_up(format("%zu levels", LEVELS)), close, EACH {
        // The length changes each time, so that there is always work to do.
        return [set = EXPORT(library, qawo_table_set), length = 1,
                table = ALLOCATE(library, qawo_table, 1, 1, GSL_INTEG_SINE, LEVELS)](gsl_function *) mutable {
            set(table.get(), omega, length = 3 - length, GSL_INTEG_SINE);
            return table->chebmo[2];
        };
    });
}

// Allocates, reads one number and frees.
template <class Allocate, class Release, class Read, class... Arguments>
Call life_cycle(Allocate allocate, Release release, Read read, Arguments... arguments) {
    return [=](gsl_function *) {
        auto *made = allocate(arguments...);
        double number = read(*made);
        release(made);
        return number;
    };
}

#define LIFE_CYCLE(kind, field, ...)                                         \
    life_cycle(EXPORT(library, kind##_alloc), EXPORT(library, kind##_free), \
               [](auto &made) { return made.field; }, __VA_ARGS__)

void companions(Duels &duels, const Task &easy, const Task &peak) {
    constexpr Agreement close = Agreement::close;
    auto cquad = EACH {
        return [cquad = EXPORT(library, cquad), space = ALLOCATE(library, cquad_workspace, LIMIT)](gsl_function *f) {
            double value;
            return cquad(f, 0, 1, 0, TOLERANCE, space.get(), &value, nullptr, nullptr) ? NAN : value;
        };
    };
    duels.add("cquad", easy, close, cquad);
    duels.add("cquad", peak, close, cquad, CQUAD_TARGET);
    for (const Task &t : {task("smooth", SMOOTH), peak})
        duels.add("romberg", t, Agreement::same_bits, EACH {
            return [romberg = EXPORT(library, romberg),
                    space = ALLOCATE(library, romberg, ROMBERG_LEVELS)](gsl_function *f) {
                double value;
                size_t evaluations;
                return romberg(f, 0, 1, 0, TOLERANCE, &value, &evaluations, space.get()) ? NAN : value;
            };
        });
    duels.add("glfixed", task("20 points", SMOOTH), close, EACH {
        return [glfixed = EXPORT(library, glfixed), table = ALLOCATE(library, glfixed_table, 20)](gsl_function *f) {
            return glfixed(f, 0, 1, table.get());
        };
    });
    duels.add("fixed", task("20 points", SMOOTH), close, EACH {
        auto rule = ALLOCATE(library, fixed, *EXPORT(library, fixed_legendre), 20, 0, 1, 0, 0);
        return [rule, fixed = EXPORT(library, fixed)](gsl_function *f) {
            double value;
            return fixed(f, &value, rule.get()) ? NAN : value;
        };
    });
}

void allocations(Duels &duels) {
    constexpr Agreement close = Agreement::close;
    Task intervals = set_up(format("%zu intervals", LIMIT));
    duels.add("workspace_alloc", intervals, close, EACH { return LIFE_CYCLE(workspace, limit, LIMIT); });
    duels.add("cquad_workspace_alloc", intervals, close, EACH { return LIFE_CYCLE(cquad_workspace, size, LIMIT); });
    duels.add("romberg_alloc", set_up("set-up"), close, EACH { return LIFE_CYCLE(romberg, n, ROMBERG_LEVELS); });
    // GSL has the first size in a table, and computes the second.
    for (size_t n : {20, 200})
        duels.add("glfixed_table_alloc", set_up(format("%zu points", n)), close,
                  EACH { return LIFE_CYCLE(glfixed_table, x[3], n); });
    for (std::string family : {"legendre", "chebyshev", "chebyshev2", "gegenbauer", "jacobi",
                               "laguerre", "hermite", "exponential", "rational"})
        for (size_t n : {5, 50})
            duels.add("fixed_alloc, " + family, set_up(format("%zu points", n)), close, EACH {
                auto *type = library.find<const gsl_integration_fixed_type *>(("gsl_integration_fixed_" + family).c_str());
                // The rational weight must decay fast enough to have 2 n moments.
                double beta = family == "rational" ? -2.0 * n - 10 : 0.25;
                return LIFE_CYCLE(fixed, x[3], *type, n, 0.0, 1.0, 0.5, beta);
            });
}

} // namespace

std::vector<Duel> run_duels() {
    Task easy = task("one panel", SMOOTH), peak = task("peak", PEAK);
    Duels duels;
    general(duels, easy, peak);
    weighted(duels, easy, peak);
    companions(duels, easy, peak);
    allocations(duels);
    return duels.all;
}
