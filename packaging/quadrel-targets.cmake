# The targets that docs/install.md lists, for an installed Quadrel and for one in your build.

# Further arguments go to add_library.
function(_quadrel_import target name lib dlls include)
  add_library(quadrel::${target} SHARED IMPORTED ${ARGN})
  add_library(quadrel::${target}_static STATIC IMPORTED ${ARGN})
  if(WIN32)
    set(shared IMPORTED_LOCATION "${dlls}/${name}.dll" IMPORTED_IMPLIB "${lib}/lib${name}.dll.a")
    set(system_libraries ws2_32 userenv ntdll)
  elseif(APPLE)
    set(shared IMPORTED_LOCATION "${lib}/lib${name}.1.dylib" IMPORTED_SONAME "@rpath/lib${name}.1.dylib")
    set(system_libraries m)
  else()
    set(shared IMPORTED_LOCATION "${lib}/lib${name}.so.1" IMPORTED_SONAME "lib${name}.so.1")
    set(system_libraries m dl pthread)
  endif()
  set_target_properties(quadrel::${target} PROPERTIES ${shared}
    INTERFACE_INCLUDE_DIRECTORIES "${include}")
  set_target_properties(quadrel::${target}_static PROPERTIES
    IMPORTED_LOCATION "${lib}/lib${name}.a"
    INTERFACE_INCLUDE_DIRECTORIES "${include}"
    INTERFACE_LINK_LIBRARIES "${system_libraries}")
endfunction()

# `extras` holds the Fortran modules and gsl-compat.
function(_quadrel_targets lib dlls include extras)
  if(NOT TARGET quadrel::quadrel)
    _quadrel_import(quadrel quadrel "${lib}" "${dlls}" "${include}" ${ARGN})
    _quadrel_import(gsl quadrel_gsl "${lib}" "${dlls}" "${include}" ${ARGN})
    _quadrel_import(quadpack quadrel_quadpack "${lib}" "${dlls}" "${include}" ${ARGN})
    add_library(quadrel::gsl_headers INTERFACE IMPORTED ${ARGN})
    set_target_properties(quadrel::gsl_headers PROPERTIES
      INTERFACE_INCLUDE_DIRECTORIES "${extras}/gsl-compat")
  endif()

  # A .mod file suits only the compiler that made it, so the modules are built in your project.
  if(CMAKE_Fortran_COMPILER_LOADED AND NOT TARGET quadrel::fortran)
    file(GLOB sources "${extras}/*.f90")
    add_library(quadrel_fortran STATIC EXCLUDE_FROM_ALL ${sources})
    set_target_properties(quadrel_fortran PROPERTIES
      POSITION_INDEPENDENT_CODE ON
      Fortran_MODULE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/quadrel_modules")
    target_include_directories(quadrel_fortran PUBLIC "${CMAKE_CURRENT_BINARY_DIR}/quadrel_modules")
    add_library(quadrel::fortran ALIAS quadrel_fortran)
  endif()
endfunction()
