# Sourced by the scripts in this folder, which mk/install.mk runs from the project's root with
# CARGO, VERSION and DIST set. Each works as a new user would, in a folder outside the checkout.
set -euo pipefail
export LC_ALL=C
unset MAKEFLAGS MAKELEVEL DESTDIR PREFIX LIBDIR INCLUDEDIR LD_LIBRARY_PATH CARGO_TARGET_DIR INSTALL_PACKAGES

root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() {
    echo "$(basename "$0"): $*" >&2
    exit 1
}

# Shows a command's output only if it fails.
quietly() { "$@" >"$work/log" 2>&1 || { cat "$work/log" >&2; fail "failed: $*"; }; }

copy_checkout() { mkdir "$1" && tar -c -C "$root" --exclude=./{.git,build,target} . | tar -x -C "$1"; }

# usage: mock NAME SCRIPT, into the folder $bin.
mock() { rm -f "$bin/$1" && printf '#!/bin/sh\n%s\n' "$2" >"$bin/$1" && chmod +x "$bin/$1"; }

# A folder with the consumers and the examples, and nothing else of the project.
new_project() {
    cd "$(mktemp -d -p "$work")"
    cp "$root"/tests/install/consumers/* "$root"/c_examples/{audit,demo,gsl_drop_in}.c \
        "$root"/fortran_examples/{planck.f90,legacy.f,user_data.f90} .
}

# usage: loads PROGRAM PREFIX, where an empty PREFIX asks for a program with Quadrel linked in.
loads() {
    local found
    found=$(ldd "$1" | sed -n 's/.*libquadrel[a-z_]*\.so\.1 => \(.*\) (.*/\1/p' | head -1)
    [[ -z $2 && -z $found || -n $2 && $found = "$2"/* ]] || fail "$1 loads '$found', not from '$2'"
}

# usage: with_pkg_config PREFIX LIBDIR
with_pkg_config() (
    new_project
    export PKG_CONFIG_PATH=$2/pkgconfig
    [ "$(pkg-config --modversion quadrel)" = "$VERSION" ] || fail "pkg-config has the wrong version"
    fortran=$(pkg-config --variable=fortrandir quadrel)
    c99="cc -std=c99 -Wall -Wextra -pedantic -Werror"
    quietly gfortran -c "$fortran"/*.f90

    for static in "" --static; do
        while IFS='|' read -r packages command; do
            # shellcheck disable=SC2046,SC2086 # lists of words
            quietly $command $(pkg-config $static --cflags --libs $packages) -lm "-Wl,-rpath,$2" \
                ${static:+-static} -o program
            quietly ./program
            [ -n "$static" ] || loads program "$1"
        done <<END
quadrel|$c99 demo.c
quadrel-gsl-compat|$c99 gsl_drop_in.c
quadrel-gsl gsl|$c99 gsl_drop_in.c
quadrel quadrel-gsl-compat quadrel-quadpack|c++ -std=c++17 -Wall -Wextra -pedantic -Werror all_three.cpp
quadrel|gfortran planck.f90 quadrel.o
quadrel-quadpack|gfortran legacy.f
quadrel-quadpack|gfortran user_data.f90 quadpack.o
END
    done

    # shellcheck disable=SC2046
    headers() { cc -M gsl_drop_in.c $(pkg-config --cflags "$@"); }
    [[ $(headers quadrel quadrel-gsl quadrel-quadpack gsl) != *gsl-compat* ]] || fail "GSL is shadowed"
    [[ $(headers quadrel-gsl-compat) = *gsl-compat* ]] || fail "the stand-in headers are not found"
)

# usage: with_cmake PREFIX [CMAKE-ARGUMENT...], where PREFIX is that of the libraries to be loaded.
with_cmake() (
    new_project
    quietly cmake -S . -B out "-DCMAKE_PREFIX_PATH=$1" "-DWANTED=$VERSION" "${@:2}"
    quietly cmake --build out --parallel 2
    quietly ctest --test-dir out --no-tests=error --output-on-failure
    for program in demo beside_gsl all_three planck legacy user_data; do loads "out/$program" "$1"; done
    loads out/all_three_static ""
    if [ $# = 1 ] && cmake -S . -B out -DWANTED=99 >/dev/null 2>&1; then
        fail "CMake took this for version 99"
    fi
)

# usage: with_command PREFIX
with_command() (
    new_project
    quietly cc audit.c -lgsl -lm
    quietly "$1/bin/quadrel-audit" ./a.out
    grep -q '1 wrong' "$work/log" || fail "the installed quadrel-audit found nothing"
)

# usage: with_meson LIBDIR
with_meson() (
    new_project
    PKG_CONFIG_PATH=$1/pkgconfig quietly meson setup out
    quietly meson test -C out
)

# usage: with_cargo_alone FOLDER, where `cargo rustc` left libquadrel.
with_cargo_alone() (
    new_project
    quietly cc demo.c "-I$root/include" "-L$1" "-Wl,-rpath,$1" -lquadrel -lm
    quietly ./a.out
    loads a.out "$1"
)
