# Sourced by the scripts for other systems, with the target's name. It runs the examples and the
# numerical tests, through these functions of the script:
#   c, fortran ARGUMENT...   compile and link $out/test.exe with the shared libraries
#   launch ARGUMENT...       runs it
root=$PWD
lib=$root/build/$1/lib
out=$root/build/$1/tests
rm -rf "$out" && mkdir -p "$out"
c_flags=(-std=c99 -O2 -ffp-contract=off -Iinclude -Iinclude/gsl-compat -Itests/c -o "$out/test.exe")
shared=("-L$lib" -lquadrel{,_gsl,_quadpack} -lm)

fail() {
    echo "$(basename "$0"): $*" >&2
    exit 1
}

# usage: says PATTERN, which must match part of what the program prints.
says() { [[ $(launch 2>&1) = *$1* ]] || fail "with QUADREL_MODE=${QUADREL_MODE-}, no '$1' in: $(launch 2>&1)"; }

run_programs() {
    for program in c_examples/{demo,gsl_drop_in}.c tests/{native,nested,weighted,classic,estimators}/api.c \
        tests/native/families.c tests/quadpack/{native,aliasing,together}.c; do
        c "$program"
        launch | tail -1
    done

    c tests/targets/modes.c
    says 1.2974431901
    QUADREL_MODE=reliable says 1.2974441901
    QUADREL_MODE=audit says "claimed a tolerance it missed"
    QUADREL_MODE=audit says "caller *test.exe+0x*integrand"

    for program in fortran_examples/{planck.f90,charged_disc.f90,user_data.f90,legacy.f} \
        tests/{native,nested,weighted,estimators}/module.f90; do
        fortran include/{quadrel,quadrel_weighted,quadrel_estimators,quadpack}.f90 "$program"
        launch | tail -1
    done
    for precision in DOUBLE SINGLE; do
        fortran -D$precision include/quadpack.f90 tests/quadpack/{checks.f90,routines.F90}
        launch
    done
}
