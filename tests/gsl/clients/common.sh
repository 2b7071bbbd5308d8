# Sourced by the scripts in this folder, which mk/gsl.mk runs from the project's root with
# COMPILE_C, COMPILE_CXX, CARGO and VALGRIND set.
set -euo pipefail
export LC_ALL=C

name=$(basename "$0")
here=$(dirname "$0")
lib=$PWD/build/lib
work=build/gsl/$name
rm -rf "$work"
mkdir -p "$work"

compat=-Iinclude/gsl-compat
ours=("-L$lib" "-Wl,-rpath,$lib" -lquadrel_gsl)
theirs=(-lgsl -lgslcblas)

fail() {
    echo "gsl $name: $*" >&2
    exit 1
}

# usage: binds_to_us SYMBOL-PATTERN COMMAND...
# Runs the command, and requires that it uses such symbols and gets every one of them from us.
binds_to_us() {
    local pattern=$1
    shift
    rm -f "$work"/bindings.*
    LD_DEBUG=bindings LD_DEBUG_OUTPUT=$work/bindings "$@"
    grep -h "symbol .$pattern" "$work"/bindings.* >"$work/bound" || fail "$* uses no $pattern"
    if grep -v ' to [^ ]*/libquadrel_gsl\.so' "$work/bound"; then fail "$* binds to another library"; fi
}
