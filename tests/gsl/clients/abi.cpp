// Prints the ABI that a set of GSL headers describes. symbols.inc lists the library's exports.
#include <cstddef>
#include <cstdio>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <typeinfo>

#define STRUCT(name, fields)                             \
    {                                                    \
        using whole = name;                              \
        const char *const label = #name;                 \
        std::printf("%s size %zu\n", label, sizeof(name)); \
        fields                                           \
    }
#define F(field) \
    std::printf("%s offset %zu " #field " %s\n", label, offsetof(whole, field), \
                typeid(decltype(whole::field)).name());
#define SYMBOL(symbol) std::printf("symbol " #symbol " %s\n", typeid(symbol).name());
#define V(name) std::printf("value " #name " %a\n", static_cast<double>(name));

int main() {
    STRUCT(gsl_function, F(function) F(params))
    STRUCT(gsl_integration_workspace, F(limit) F(size) F(nrmax) F(i) F(maximum_level) F(alist)
           F(blist) F(rlist) F(elist) F(order) F(level))
    STRUCT(gsl_integration_qaws_table, F(alpha) F(beta) F(mu) F(nu) F(ri) F(rj) F(rg) F(rh))
    STRUCT(gsl_integration_qawo_table, F(n) F(omega) F(L) F(par) F(sine) F(chebmo))
    STRUCT(gsl_integration_cquad_ival, F(a) F(b) F(c) F(fx) F(igral) F(err) F(depth) F(rdepth) F(ndiv))
    STRUCT(gsl_integration_cquad_workspace, F(size) F(ivals) F(heap))
    STRUCT(gsl_integration_romberg_workspace, F(n) F(work1) F(work2))
    STRUCT(gsl_integration_glfixed_table, F(n) F(x) F(w) F(precomputed))
    STRUCT(gsl_integration_fixed_params, F(alpha) F(beta) F(a) F(b) F(zemu) F(shft) F(slp) F(al) F(be))
    STRUCT(gsl_integration_fixed_type, F(check) F(init))
    STRUCT(gsl_integration_fixed_workspace, F(n) F(weights) F(x) F(diag) F(subdiag) F(type))
#include "symbols.inc"
#include "values.inc"
}
