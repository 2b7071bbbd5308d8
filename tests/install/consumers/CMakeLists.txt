cmake_minimum_required(VERSION 3.16)
project(consumers C CXX Fortran)
set(CMAKE_C_STANDARD 99)
enable_testing()

find_package(quadrel ${WANTED} REQUIRED)
# A second look, as a subproject would take, must do no harm.
find_package(quadrel REQUIRED)
find_package(GSL REQUIRED)

function(consumer name source)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE ${ARGN} m)
  add_test(NAME ${name} COMMAND ${name})
endfunction()

consumer(demo demo.c quadrel::quadrel)
consumer(beside_gsl gsl_drop_in.c quadrel::gsl GSL::gsl)
consumer(all_three all_three.cpp
  quadrel::quadrel quadrel::gsl quadrel::gsl_headers quadrel::quadpack)
consumer(all_three_static all_three.cpp
  quadrel::quadrel_static quadrel::gsl_static quadrel::gsl_headers quadrel::quadpack_static)
consumer(planck planck.f90 quadrel::fortran quadrel::quadrel)
consumer(legacy legacy.f quadrel::quadpack)
consumer(user_data user_data.f90 quadrel::fortran quadrel::quadpack)
