! Generated from quadrel.h and tools/fortran/quadrel_estimators.f90.in. Do not edit.
! The error estimators of Gonnet's review, for Fortran 2008. Compile this file after quadrel.f90.
! SPDX-License-Identifier: MIT OR Apache-2.0
!
! quadrel.h describes each call. An integrand f is an ordinary function or, to carry data, an object
! that extends quadrel_integrand. Estimators have the same ids as in C, from 0.
!
! Programs use module quadrel_estimators, at this file's end. It has all of module quadrel.
module quadrel_estimators_internal
  use, intrinsic :: iso_c_binding
  use quadrel_internal
  implicit none
  private

  public :: quadrel_estimator_count, quadrel_estimator_name, quadrel_estimator_from_name, &
      quadrel_legendre_evaluate, quadrel_legendre_integrate, quadrel_legendre_restrict, &
      quadrel_legendre_norm

  integer, parameter :: dp = c_double

  ! status = quadrel_estimate(estimator, f, a, b, tolerance, value, error)
  public :: quadrel_estimate
  interface quadrel_estimate
    module procedure estimate_procedure, estimate_object
  end interface
  ! The arguments from epsabs on are optional.
  ! status = quadrel_adapt(estimator, scheme, f, a, b, value, epsabs, epsrel, error, evals, options)
  public :: quadrel_adapt
  interface quadrel_adapt
    module procedure adapt_procedure, adapt_object
  end interface
  ! Interpolates at as many points as c has elements.
  ! status = quadrel_legendre_fit(f, a, b, c)
  public :: quadrel_legendre_fit
  interface quadrel_legendre_fit
    module procedure legendre_fit_procedure, legendre_fit_object
  end interface

  integer, parameter, public :: QUADREL_SCHEME_GLOBAL = 0
  integer, parameter, public :: QUADREL_SCHEME_RECURSIVE = 1
  integer, parameter, public :: QUADREL_SCHEME_RECURSIVE_SQRT = 2

  ! A zero means the default.
  type, public :: quadrel_adapt_options
    integer :: max_evals = 0, max_depth = 0, seed = 0
  end type

  type, bind(c), public :: c_adapt_options
    integer(c_size_t) :: size = 0
    integer(c_size_t) :: max_evals = 0
    integer(c_size_t) :: max_depth = 0
    integer(c_int64_t) :: seed = 0
    type(c_ptr) :: storage = c_null_ptr
    integer(c_size_t) :: storage_len = 0
  end type

  interface
    pure integer(c_int) function c_estimator_count() bind(c, name="quadrel_estimator_count")
      import
    end function
    type(c_ptr) function c_estimator_name(estimator) bind(c, name="quadrel_estimator_name")
      import
      integer(c_int), value :: estimator
    end function
    integer(c_int) function c_estimator_from_name(name) bind(c, name="quadrel_estimator_from_name")
      import
      character(kind=c_char), intent(in) :: name(*)
    end function
    integer(c_int) function c_estimate(estimator, f, data, a, b, tolerance, value, error) bind(c, &
        name="quadrel_estimate")
      import
      integer(c_int), value :: estimator
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      real(c_double), value :: a, b, tolerance
      real(c_double), intent(inout) :: value, error
    end function
    integer(c_int) function c_adapt(estimator, scheme, f, data, a, b, epsabs, epsrel, options, &
        value, error, evals) bind(c, name="quadrel_adapt")
      import
      integer(c_int), value :: estimator, scheme
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      real(c_double), value :: a, b, epsabs, epsrel
      type(c_adapt_options), intent(in) :: options
      real(c_double), intent(inout) :: value, error
      integer(c_size_t), intent(inout) :: evals
    end function
    integer(c_int) function c_legendre_fit(f, data, a, b, n, c) bind(c, name="quadrel_legendre_fit")
      import
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      real(c_double), value :: a, b
      integer(c_size_t), value :: n
      real(c_double), intent(inout) :: c(*)
    end function
    integer(c_int) function c_legendre_evaluate(n, c, a, b, x, value) bind(c, &
        name="quadrel_legendre_evaluate")
      import
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: c(*)
      real(c_double), value :: a, b, x
      real(c_double), intent(inout) :: value
    end function
    integer(c_int) function c_legendre_integrate(n, c, a, b, value) bind(c, &
        name="quadrel_legendre_integrate")
      import
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: c(*)
      real(c_double), value :: a, b
      real(c_double), intent(inout) :: value
    end function
    integer(c_int) function c_legendre_restrict(n, c, right, half) bind(c, &
        name="quadrel_legendre_restrict")
      import
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: c(*)
      integer(c_int), value :: right
      real(c_double), intent(inout) :: half(*)
    end function
    integer(c_int) function c_legendre_norm(n, c, value) bind(c, name="quadrel_legendre_norm")
      import
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: c(*)
      real(c_double), intent(inout) :: value
    end function
  end interface

contains

  pure recursive integer function quadrel_estimator_count()
    quadrel_estimator_count = c_estimator_count()
  end function

  ! Empty for an unknown id.
  recursive function quadrel_estimator_name(estimator) result(name)
    integer, intent(in) :: estimator
    character(len=:), allocatable :: name
    call quadrel_text(c_estimator_name(quadrel_c_int(estimator)), name)
  end function

  ! Negative for an unknown name. Trailing blanks do not count.
  recursive integer function quadrel_estimator_from_name(name) result(estimator)
    character(len=*), intent(in) :: name
    estimator = c_estimator_from_name(trim(name) // c_null_char)
  end function

  recursive integer function estimate_procedure(estimator, f, a, b, tolerance, value, error) &
      result(status)
    real(dp), external :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    integer, intent(in) :: estimator
    real(dp), intent(in) :: tolerance
    real(dp), intent(out) :: error
    type(quadrel_bridge), target :: bridge
    bridge%scalar_procedure => f
    status = c_estimate(quadrel_c_int(estimator), c_funloc(quadrel_call_scalar), c_loc(bridge), a, &
        b, tolerance, value, error)
  end function

  recursive integer function estimate_object(estimator, f, a, b, tolerance, value, error) &
      result(status)
    class(quadrel_integrand), target :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    integer, intent(in) :: estimator
    real(dp), intent(in) :: tolerance
    real(dp), intent(out) :: error
    type(quadrel_bridge), target :: bridge
    bridge%scalar_object => f
    status = c_estimate(quadrel_c_int(estimator), c_funloc(quadrel_call_scalar), c_loc(bridge), a, &
        b, tolerance, value, error)
  end function

  recursive integer function adapt_procedure(estimator, scheme, f, a, b, value, epsabs, epsrel, &
      error, evals, options) result(status)
    real(dp), external :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    integer, intent(in) :: estimator, scheme
    integer, intent(out), optional :: evals
    type(quadrel_adapt_options), intent(in), optional :: options
    real(dp) :: found
    integer(c_size_t) :: calls
    type(quadrel_bridge), target :: bridge
    bridge%scalar_procedure => f
    call quadrel_prepare(bridge, epsabs, epsrel)
    status = c_adapt(quadrel_c_int(estimator), quadrel_c_int(scheme), &
        c_funloc(quadrel_call_scalar), c_loc(bridge), a, b, bridge%epsabs, bridge%epsrel, &
        converted(options), value, found, calls)
    if (present(error)) error = found
    if (present(evals)) evals = int(calls)
  end function

  recursive integer function adapt_object(estimator, scheme, f, a, b, value, epsabs, epsrel, &
      error, evals, options) result(status)
    class(quadrel_integrand), target :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    integer, intent(in) :: estimator, scheme
    integer, intent(out), optional :: evals
    type(quadrel_adapt_options), intent(in), optional :: options
    real(dp) :: found
    integer(c_size_t) :: calls
    type(quadrel_bridge), target :: bridge
    bridge%scalar_object => f
    call quadrel_prepare(bridge, epsabs, epsrel)
    status = c_adapt(quadrel_c_int(estimator), quadrel_c_int(scheme), &
        c_funloc(quadrel_call_scalar), c_loc(bridge), a, b, bridge%epsabs, bridge%epsrel, &
        converted(options), value, found, calls)
    if (present(error)) error = found
    if (present(evals)) evals = int(calls)
  end function

  pure recursive type(c_adapt_options) function converted(options)
    type(quadrel_adapt_options), intent(in), optional :: options
    converted%size = storage_size(converted) / 8
    if (.not. present(options)) return
    converted%max_evals = options%max_evals
    converted%max_depth = options%max_depth
    converted%seed = options%seed
    ! C would take a negative bound for a huge one, and refuses options without a size.
    if (min(options%max_evals, options%max_depth) < 0) converted%size = 0
  end function

  recursive integer function legendre_fit_procedure(f, a, b, c) result(status)
    real(dp), external :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: c(:)
    type(quadrel_bridge), target :: bridge
    bridge%scalar_procedure => f
    status = c_legendre_fit(c_funloc(quadrel_call_scalar), c_loc(bridge), a, b, size(c, &
        kind=c_size_t), c)
  end function

  recursive integer function legendre_fit_object(f, a, b, c) result(status)
    class(quadrel_integrand), target :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: c(:)
    type(quadrel_bridge), target :: bridge
    bridge%scalar_object => f
    status = c_legendre_fit(c_funloc(quadrel_call_scalar), c_loc(bridge), a, b, size(c, &
        kind=c_size_t), c)
  end function

  recursive integer function quadrel_legendre_evaluate(c, a, b, x, value) result(status)
    real(dp), intent(in) :: c(:), a, b, x
    real(dp), intent(out) :: value
    status = c_legendre_evaluate(size(c, kind=c_size_t), c, a, b, x, value)
  end function

  recursive integer function quadrel_legendre_integrate(c, a, b, value) result(status)
    real(dp), intent(in) :: c(:), a, b
    real(dp), intent(out) :: value
    status = c_legendre_integrate(size(c, kind=c_size_t), c, a, b, value)
  end function

  ! half must be another array of the same size.
  recursive integer function quadrel_legendre_restrict(c, right, half) result(status)
    real(dp), intent(in) :: c(:)
    logical, intent(in) :: right
    real(dp), intent(out) :: half(:)
    ! C refuses a count of zero with QUADREL_INVALID_SIZE.
    status = c_legendre_restrict(merge(size(c, kind=c_size_t), 0_c_size_t, size(half) == size(c)), &
        c, quadrel_c_flag(right), half)
  end function

  recursive integer function quadrel_legendre_norm(c, value) result(status)
    real(dp), intent(in) :: c(:)
    real(dp), intent(out) :: value
    status = c_legendre_norm(size(c, kind=c_size_t), c, value)
  end function

end module quadrel_estimators_internal

module quadrel_estimators
  use quadrel
  use quadrel_estimators_internal
  implicit none
  private :: c_adapt_options
end module quadrel_estimators
