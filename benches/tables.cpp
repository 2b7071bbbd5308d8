// What a table costs: at a loose tolerance beside qags, and cell by cell at a tight one.
#include <gsl/gsl_spline.h>

#include "families.h"
#include "library.h"

namespace {

constexpr double LOOSE = 1e-3, TIGHT = 1e-10;

// One of GSL's interpolants on [0, 1], through entries that were printed to five digits.
class Table {
    decltype(gsl_spline_eval) *eval = gsl().find<decltype(gsl_spline_eval)>("gsl_spline_eval");
    std::shared_ptr<gsl_spline> spline;

  public:
    std::vector<double> x;
    double exact;

    Table(const char *kind, int cells, bool is_even) {
        std::vector<double> y;
        for (int i = 0; i <= cells; i++) {
            double shift = is_even || i == 0 || i == cells ? 0 : 0.3 * std::sin(double(i) * i);
            x.push_back((i + shift) / cells);
            y.push_back(std::stod(format("%.4e", std::exp(-2 * x[i]) * (1.5 + std::sin(7 * x[i])))));
        }
        const gsl_interp_type *type = *gsl().find<const gsl_interp_type *>(kind);
        spline = owning(gsl().find<decltype(gsl_spline_alloc)>("gsl_spline_alloc")(type, x.size()),
                        gsl().find<decltype(gsl_spline_free)>("gsl_spline_free"));
        gsl().find<decltype(gsl_spline_init)>("gsl_spline_init")(spline.get(), x.data(), y.data(), x.size());
        exact = gsl().find<decltype(gsl_spline_eval_integ)>("gsl_spline_eval_integ")(spline.get(), 0, 1, nullptr);
    }

    static double at(double x, void *table) {
        auto *self = static_cast<Table *>(table);
        return self->eval(self->spline.get(), x, nullptr);
    }

    double evaluations(double tolerance, const quadrel_options *options = nullptr) {
        quadrel_report report = QUADREL_REPORT_INIT;
        int status = quadrel_integrate_with(at, this, 0, 1, 0, tolerance, options, &report);
        require(!status && std::abs(report.value - exact) <= tolerance * exact, "a table is integrated");
        return report.evals;
    }

    double evaluations_of_qags(double tolerance) {
        constexpr size_t limit = 1000;
        auto space = ALLOCATE(gsl(), workspace, limit);
        gsl_function f{at, this};
        double value, error;
        EXPORT(gsl(), qags)(&f, 0, 1, 0, tolerance, limit, space.get(), &value, &error);
        return 21.0 * (2 * space->size - 1);
    }
};

} // namespace

void measure_tables(std::vector<Figure> &figures) {
    auto per_cell = [&](const std::string &name, Table table, const quadrel_options *options, double target) {
        double calls = table.evaluations(TIGHT, options) / (table.x.size() - 1);
        figures.push_back({"Calls per cell at 1e-10: " + name, calls, Figure::at_most, target});
    };
    Table uneven("gsl_interp_linear", 1000, false);
    quadrel_options knots = QUADREL_OPTIONS_INIT;
    knots.points = uneven.x.data(), knots.npoints = uneven.x.size();
    per_cell("linear table, 1,000 even cells", {"gsl_interp_linear", 1000, true}, nullptr, 25);
    per_cell("the same, 10,000 cells", {"gsl_interp_linear", 10'000, true}, nullptr, 20);
    per_cell("the same, 1,000 uneven cells", uneven, nullptr, 25);
    per_cell("the same, with its knots as break points", uneven, &knots, 10);
    per_cell("cubic spline, 1,000 uneven cells", {"gsl_interp_cspline", 1000, false}, nullptr, 25);
    per_cell("Akima spline, 1,000 uneven cells", {"gsl_interp_akima", 1000, false}, nullptr, 25);

    Table spline("gsl_interp_cspline", 10'000, true);
    figures.push_back({"Spline through 10,000 rounded values at 1e-3: evaluations over qags'",
                       spline.evaluations(LOOSE) / spline.evaluations_of_qags(LOOSE), Figure::at_most, 3});
}
