# For FetchContent and add_subdirectory, which get the same targets as find_package(quadrel).
# Cargo builds a library only if something links to it. To install Quadrel itself, use make.
cmake_minimum_required(VERSION 3.16)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" version "${version}")
project(quadrel VERSION ${version} LANGUAGES NONE)

find_program(QUADREL_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" DOC "Rust's build tool")
if(NOT QUADREL_CARGO)
  message(FATAL_ERROR "Quadrel needs Rust, and cargo was not found. Install Rust, or set QUADREL_CARGO.")
endif()
set(QUADREL_CARGO_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds Quadrel")
set(QUADREL_RUST_TARGET "" CACHE STRING "Rust's name for the system, if that is not this one")
if(CMAKE_CROSSCOMPILING AND NOT QUADREL_RUST_TARGET)
  message(FATAL_ERROR "To cross-compile Quadrel, set QUADREL_RUST_TARGET.")
endif()

set(folder "${PROJECT_BINARY_DIR}/lib")
set(include "${PROJECT_SOURCE_DIR}/include")
include(packaging/quadrel-targets.cmake)
_quadrel_targets("${folder}" "${folder}" "${include}" "${include}" GLOBAL)

file(GLOB_RECURSE sources src/*.rs)
if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(if_alone ALL)
else()
  set(if_alone "")
endif()

function(_quadrel_build target name)
  get_target_property(shared quadrel::${target} IMPORTED_LOCATION)
  get_target_property(static quadrel::${target}_static IMPORTED_LOCATION)
  set(files "${shared}" "${static}")
  if(WIN32)
    get_target_property(import_library quadrel::${target} IMPORTED_IMPLIB)
    list(APPEND files "${import_library}")
  endif()
  add_custom_command(OUTPUT ${files}
    COMMAND "${CMAKE_COMMAND}" -E env "CARGO=${QUADREL_CARGO}" "RUST_TARGET=${QUADREL_RUST_TARGET}"
            sh "${PROJECT_SOURCE_DIR}/tools/build-library" ${name} "${folder}" "${QUADREL_CARGO_DIR}"
    DEPENDS ${sources} Cargo.toml Cargo.lock build.rs tools/build-library tools/seal-archive
    COMMENT "Building lib${name} with cargo"
    VERBATIM)
  add_custom_target(lib${name} ${if_alone} DEPENDS ${files})
  add_dependencies(quadrel::${target} lib${name})
  add_dependencies(quadrel::${target}_static lib${name})
endfunction()

_quadrel_build(quadrel quadrel)
_quadrel_build(gsl quadrel_gsl)
_quadrel_build(quadpack quadrel_quadpack)
