// Every routine, left by a return, an exception and a longjmp, from the integrand and from the
// error handler. Run under valgrind, it shows that none of these leaks or strays.
#include "../../c/check.h"
#include <csetjmp>
#include <functional>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <vector>

enum Exit { RETURN, THROW, JUMP };
struct Thrown {};

static Exit way_out;
static std::jmp_buf landing;
static long calls, calls_allowed;

static void leave() {
    if (way_out == THROW) throw Thrown{};
    if (way_out == JUMP) std::longjmp(landing, 1);
}

static double integrand(double x, void *) {
    if (++calls == calls_allowed) leave();
    return x == 0 ? NAN : exp(-x * x) * sqrt(fabs(x - 0.3));
}

static double finite_integrand(double x, void *) { return integrand(x == 0 ? 1e-300 : x, nullptr); }

static Exit attempt(const std::function<void()> &call, Exit way, long allowed) {
    way_out = way, calls = 0, calls_allowed = allowed;
    if (setjmp(landing)) return JUMP;
    try {
        call();
    } catch (const Thrown &) {
        return THROW;
    }
    return RETURN;
}

int main() {
    enum { N = 200 };
    gsl_function f = {finite_integrand, nullptr}, holed = {integrand, nullptr};
    double value = 0, error, more[2], points[] = {0, 0.5, 1}, low[13], high[25];
    const double nodes[] = {sqrt(0.6), 0}, gauss[] = {2}, kronrod[] = {5.0 / 9, 8.0 / 9};
    size_t count;
    auto *w = gsl_integration_workspace_alloc(N), *cycle = gsl_integration_workspace_alloc(N);
    auto *ends = gsl_integration_qaws_table_alloc(0, 0, 0, 0);
    auto *wave = gsl_integration_qawo_table_alloc(1, 1, GSL_INTEG_SINE, 40);
    auto *cquad = gsl_integration_cquad_workspace_alloc(8);
    auto *romberg = gsl_integration_romberg_alloc(8);
    CHECK(!gsl_integration_qaws_table_set(ends, -0.5, 0.5, 1, 0));
    CHECK(!gsl_integration_qawo_table_set(wave, 30, 2, GSL_INTEG_COSINE));
    CHECK(!gsl_integration_qawo_table_set_length(wave, 1));

    std::vector<std::function<void()>> routines = {
        [&] { gsl_integration_qng(&f, 0, 1, 0, 1e-8, &value, &error, &count); },
        [&] { gsl_integration_qag(&f, 0, 1, 0, 1e-8, N, 3, w, &value, &error); },
        [&] { gsl_integration_qags(&f, 0, 1, 0, 1e-8, N, w, &value, &error); },
        [&] { gsl_integration_qagp(&f, points, 3, 0, 1e-8, N, w, &value, &error); },
        [&] { gsl_integration_qagi(&f, 0, 1e-8, N, w, &value, &error); },
        [&] { gsl_integration_qagiu(&f, 0, 0, 1e-8, N, w, &value, &error); },
        [&] { gsl_integration_qagil(&f, 1, 0, 1e-8, N, w, &value, &error); },
        [&] { gsl_integration_qawc(&f, 0, 1, 0.6, 0, 1e-8, N, w, &value, &error); },
        [&] { gsl_integration_qaws(&f, 0, 1, ends, 0, 1e-8, N, w, &value, &error); },
        [&] { gsl_integration_qawo(&f, 0, 0, 1e-8, N, w, wave, &value, &error); },
        [&] { gsl_integration_qawf(&f, 0, 1e-6, N, w, cycle, wave, &value, &error); },
        [&] { gsl_integration_cquad(&holed, 0, 1, 0, 1e-8, cquad, &value, &error, &count); },
        [&] { gsl_integration_romberg(&f, 0, 1, 0, 1e-8, &value, &count, romberg); },
        [&] { gsl_integration_qcheb(&f, 0, 1, low, high), value = high[0]; },
        [&] {
            gsl_integration_qk(2, nodes, gauss, kronrod, low, high, &f, 0, 1, &value, &error, more,
                               more + 1);
        },
    };
    for (auto *rule : {gsl_integration_qk15, gsl_integration_qk21, gsl_integration_qk31,
                       gsl_integration_qk41, gsl_integration_qk51, gsl_integration_qk61})
        routines.push_back([&, rule] { rule(&f, 0, 1, &value, &error, more, more + 1); });

    std::vector<gsl_integration_glfixed_table *> tables;
    std::vector<gsl_integration_fixed_workspace *> rules;
    for (size_t n : {1, 6, 23}) {
        auto *table = tables.emplace_back(gsl_integration_glfixed_table_alloc(n));
        CHECK(!gsl_integration_glfixed_point(0, 1, n - 1, more, more + 1, table) && more[0] >= 0.5);
        routines.push_back([&, table] { value = gsl_integration_glfixed(&f, 0, 1, table); });
        for (auto *type : {gsl_integration_fixed_legendre, gsl_integration_fixed_chebyshev,
                           gsl_integration_fixed_chebyshev2, gsl_integration_fixed_gegenbauer,
                           gsl_integration_fixed_jacobi, gsl_integration_fixed_laguerre,
                           gsl_integration_fixed_hermite, gsl_integration_fixed_exponential,
                           gsl_integration_fixed_rational}) {
            double beta = type == gsl_integration_fixed_rational ? -60 : 0.25;
            auto *rule = rules.emplace_back(gsl_integration_fixed_alloc(type, n, 0, 1, 0.5, beta));
            CHECK(gsl_integration_fixed_n(rule) == n && gsl_integration_fixed_weights(rule)[0] > 0);
            CHECK(isfinite(gsl_integration_fixed_nodes(rule)[n - 1]));
            routines.push_back([&, rule] { gsl_integration_fixed(&f, &value, rule); });
        }
    }

    gsl_set_error_handler_off();
    for (const auto &routine : routines) {
        CHECK(attempt(routine, RETURN, 0) == RETURN && isfinite(value) && value != 0);
        const long total = calls;
        for (Exit way : {THROW, JUMP})
            for (long allowed : {1L, total}) CHECK(attempt(routine, way, allowed) == way);
        // The workspace is none the worse for it.
        CHECK(attempt(routine, RETURN, 0) == RETURN && isfinite(value));
    }

    gsl_set_error_handler([](const char *, const char *, int, int) { leave(); });
    const std::function<void()> failures[] = {
        [&] { gsl_integration_qags(&f, 0, 1, 0, 1e-12, 2, w, &value, &error); },
        [&] { gsl_integration_qawf(&f, 0, 1e-14, 2, w, cycle, wave, &value, &error); },
        [&] { gsl_integration_cquad(&f, 0, 1, 0, 0, cquad, &value, &error, &count); },
        [&] { gsl_integration_romberg(&f, 0, 1, -1, 0, &value, &count, romberg); },
        [&] { gsl_integration_fixed_alloc(gsl_integration_fixed_jacobi, 5, 0, 1, -2, 0); },
        [&] { gsl_integration_qaws_table_alloc(-2, 0, 0, 0); },
        [&] { gsl_integration_glfixed_point(0, 1, 9, more, more + 1, tables[0]); },
    };
    for (const auto &failure : failures)
        for (Exit way : {RETURN, THROW, JUMP}) CHECK(attempt(failure, way, 0) == way);

    for (auto *table : tables) gsl_integration_glfixed_table_free(table);
    for (auto *rule : rules) gsl_integration_fixed_free(rule);
    gsl_integration_romberg_free(romberg);
    gsl_integration_cquad_workspace_free(cquad);
    gsl_integration_qawo_table_free(wave);
    gsl_integration_qaws_table_free(ends);
    gsl_integration_workspace_free(cycle);
    gsl_integration_workspace_free(w);
    return check_summary("gsl unwinding");
}
