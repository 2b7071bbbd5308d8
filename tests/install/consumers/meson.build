project('consumers', 'c', 'cpp', 'fortran', default_options: ['cpp_std=c++17'])

quadrel = dependency('quadrel')
m = meson.get_compiler('c').find_library('m', required: false)
module = quadrel.get_variable('fortrandir') / 'quadrel.f90'

test('c', executable('demo', 'demo.c', dependencies: [quadrel, m]))
test('c++', executable('all_three', 'all_three.cpp',
  dependencies: [quadrel, dependency('quadrel-gsl-compat'), dependency('quadrel-quadpack')]))
test('fortran', executable('planck', module, 'planck.f90', dependencies: quadrel))
