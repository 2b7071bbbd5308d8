! The error estimators of Gonnet's review, for Fortran 2008. Compile quadrel.f90 and then this file
! with your program, and link with -lquadrel. quadrel.h describes each call.
! SPDX-License-Identifier: MIT OR Apache-2.0
!
! An integrand f is an ordinary function or, to carry data, an object that extends
! quadrel_integrand. Estimators have the same ids as in C, from 0.
module quadrel_estimators
  use, intrinsic :: iso_c_binding
  use quadrel_internal, only: quadrel_bridge, quadrel_bridge_call, quadrel_integrand, &
                              quadrel_prepare, quadrel_text
  implicit none
  private

  public :: quadrel_estimator_count, quadrel_estimator_name, quadrel_estimator_from_name, &
            quadrel_estimate, quadrel_adapt, quadrel_legendre_fit, quadrel_legendre_evaluate, &
            quadrel_legendre_integrate, quadrel_legendre_restrict, quadrel_legendre_norm

  integer, parameter :: dp = c_double

  integer, parameter, public :: &
    QUADREL_SCHEME_GLOBAL = 0, QUADREL_SCHEME_RECURSIVE = 1, QUADREL_SCHEME_RECURSIVE_SQRT = 2

  ! A zero means the default.
  type, public :: quadrel_adapt_options
    integer :: max_evals = 0, max_depth = 0, seed = 0
  end type

  type, bind(c) :: c_options
    integer(c_size_t) :: size = 0, max_evals = 0, max_depth = 0
    integer(c_int64_t) :: seed = 0
    type(c_ptr) :: storage = c_null_ptr
    integer(c_size_t) :: storage_len = 0
  end type

  ! status = quadrel_estimate(estimator, f, a, b, tolerance, value, error)
  interface quadrel_estimate
    module procedure estimate_plain, estimate_object
  end interface
  ! status = quadrel_adapt(estimator, scheme, f, a, b, value [, epsabs, epsrel, error, evals, options])
  interface quadrel_adapt
    module procedure adapt_plain, adapt_object
  end interface
  ! status = quadrel_legendre_fit(f, a, b, c), at as many points as c has elements
  interface quadrel_legendre_fit
    module procedure fit_plain, fit_object
  end interface

  interface
    pure integer(c_int) function quadrel_estimator_count() bind(c)
      import
    end function
    type(c_ptr) function c_name(estimator) bind(c, name="quadrel_estimator_name")
      import
      integer(c_int), value :: estimator
    end function
    integer(c_int) function c_from_name(name) bind(c, name="quadrel_estimator_from_name")
      import
      character(kind=c_char), intent(in) :: name(*)
    end function
    integer(c_int) function c_estimate(estimator, f, data, a, b, tolerance, value, error) &
        bind(c, name="quadrel_estimate")
      import
      integer(c_int), value :: estimator
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      real(dp), value :: a, b, tolerance
      real(dp), intent(out) :: value, error
    end function
    integer(c_int) function c_adapt(estimator, scheme, f, data, a, b, epsabs, epsrel, options, &
                                    value, error, evals) bind(c, name="quadrel_adapt")
      import
      integer(c_int), value :: estimator, scheme
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      real(dp), value :: a, b, epsabs, epsrel
      type(c_options), intent(in) :: options
      real(dp), intent(out) :: value, error
      integer(c_size_t), intent(out) :: evals
    end function
    integer(c_int) function c_fit(f, data, a, b, n, c) bind(c, name="quadrel_legendre_fit")
      import
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      real(dp), value :: a, b
      integer(c_size_t), value :: n
      real(dp), intent(out) :: c(*)
    end function
    integer(c_int) function c_evaluate(n, c, a, b, x, value) bind(c, name="quadrel_legendre_evaluate")
      import
      integer(c_size_t), value :: n
      real(dp), intent(in) :: c(*)
      real(dp), value :: a, b, x
      real(dp), intent(out) :: value
    end function
    integer(c_int) function c_integral(n, c, a, b, value) bind(c, name="quadrel_legendre_integrate")
      import
      integer(c_size_t), value :: n
      real(dp), intent(in) :: c(*)
      real(dp), value :: a, b
      real(dp), intent(out) :: value
    end function
    integer(c_int) function c_restrict(n, c, right, half) bind(c, name="quadrel_legendre_restrict")
      import
      integer(c_size_t), value :: n
      real(dp), intent(in) :: c(*)
      integer(c_int), value :: right
      real(dp), intent(out) :: half(*)
    end function
    integer(c_int) function c_norm(n, c, value) bind(c, name="quadrel_legendre_norm")
      import
      integer(c_size_t), value :: n
      real(dp), intent(in) :: c(*)
      real(dp), intent(out) :: value
    end function
  end interface

contains

  ! Empty for an unknown id.
  recursive function quadrel_estimator_name(estimator) result(name)
    integer, intent(in) :: estimator
    character(len=:), allocatable :: name
    call quadrel_text(c_name(estimator), name)
  end function

  ! Negative for an unknown name. Trailing blanks do not count.
  recursive integer function quadrel_estimator_from_name(name) result(estimator)
    character(len=*), intent(in) :: name
    estimator = c_from_name(trim(name) // c_null_char)
  end function

  recursive integer function estimate_plain(estimator, f, a, b, tolerance, value, error) result(status)
    integer, intent(in) :: estimator
    real(dp), external :: f
    real(dp), intent(in) :: a, b, tolerance
    real(dp), intent(out) :: value, error
    type(quadrel_bridge), target :: bridge
    bridge%plain => f
    status = c_estimate(estimator, c_funloc(quadrel_bridge_call), c_loc(bridge), a, b, tolerance, &
                        value, error)
  end function

  recursive integer function estimate_object(estimator, f, a, b, tolerance, value, error) result(status)
    integer, intent(in) :: estimator
    class(quadrel_integrand), intent(inout), target :: f
    real(dp), intent(in) :: a, b, tolerance
    real(dp), intent(out) :: value, error
    type(quadrel_bridge), target :: bridge
    bridge%object => f
    status = c_estimate(estimator, c_funloc(quadrel_bridge_call), c_loc(bridge), a, b, tolerance, &
                        value, error)
  end function

  recursive integer function adapt_plain(estimator, scheme, f, a, b, value, epsabs, epsrel, error, &
      evals, options) result(status)
    integer, intent(in) :: estimator, scheme
    real(dp), external :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    integer, intent(out), optional :: evals
    type(quadrel_adapt_options), intent(in), optional :: options
    type(quadrel_bridge), target :: bridge
    bridge%plain => f
    call quadrel_prepare(bridge, epsabs, epsrel)
    status = run_adapt(estimator, scheme, bridge, a, b, value, error, evals, options)
  end function

  recursive integer function adapt_object(estimator, scheme, f, a, b, value, epsabs, epsrel, error, &
      evals, options) result(status)
    integer, intent(in) :: estimator, scheme
    class(quadrel_integrand), intent(inout), target :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    integer, intent(out), optional :: evals
    type(quadrel_adapt_options), intent(in), optional :: options
    type(quadrel_bridge), target :: bridge
    bridge%object => f
    call quadrel_prepare(bridge, epsabs, epsrel)
    status = run_adapt(estimator, scheme, bridge, a, b, value, error, evals, options)
  end function

  recursive integer function run_adapt(estimator, scheme, bridge, a, b, value, error, evals, options) &
      result(status)
    integer, intent(in) :: estimator, scheme
    type(quadrel_bridge), intent(inout), target :: bridge
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    real(dp), intent(out), optional :: error
    integer, intent(out), optional :: evals
    type(quadrel_adapt_options), intent(in), optional :: options
    type(c_options) :: converted
    real(dp) :: found
    integer(c_size_t) :: calls
    converted%size = storage_size(converted) / 8
    if (present(options)) then
      converted%max_evals = options%max_evals
      converted%max_depth = options%max_depth
      converted%seed = options%seed
      ! C would take a negative bound for a huge one, and refuses options without a size.
      if (min(options%max_evals, options%max_depth) < 0) converted%size = 0
    end if
    status = c_adapt(estimator, scheme, c_funloc(quadrel_bridge_call), c_loc(bridge), a, b, &
                     bridge%epsabs, bridge%epsrel, converted, value, found, calls)
    if (present(error)) error = found
    if (present(evals)) evals = int(calls)
  end function

  recursive integer function fit_plain(f, a, b, c) result(status)
    real(dp), external :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: c(:)
    type(quadrel_bridge), target :: bridge
    bridge%plain => f
    status = c_fit(c_funloc(quadrel_bridge_call), c_loc(bridge), a, b, size(c, kind=c_size_t), c)
  end function

  recursive integer function fit_object(f, a, b, c) result(status)
    class(quadrel_integrand), intent(inout), target :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: c(:)
    type(quadrel_bridge), target :: bridge
    bridge%object => f
    status = c_fit(c_funloc(quadrel_bridge_call), c_loc(bridge), a, b, size(c, kind=c_size_t), c)
  end function

  recursive integer function quadrel_legendre_evaluate(c, a, b, x, value) result(status)
    real(dp), intent(in) :: c(:), a, b, x
    real(dp), intent(out) :: value
    status = c_evaluate(size(c, kind=c_size_t), c, a, b, x, value)
  end function

  recursive integer function quadrel_legendre_integrate(c, a, b, value) result(status)
    real(dp), intent(in) :: c(:), a, b
    real(dp), intent(out) :: value
    status = c_integral(size(c, kind=c_size_t), c, a, b, value)
  end function

  ! half must be another array of the same size.
  recursive integer function quadrel_legendre_restrict(c, right, half) result(status)
    real(dp), intent(in) :: c(:)
    logical, intent(in) :: right
    real(dp), intent(out) :: half(:)
    ! C refuses a count of zero with QUADREL_INVALID_SIZE.
    status = c_restrict(merge(size(c, kind=c_size_t), 0_c_size_t, size(half) == size(c)), c, &
                        merge(1, 0, right), half)
  end function

  recursive integer function quadrel_legendre_norm(c, value) result(status)
    real(dp), intent(in) :: c(:)
    real(dp), intent(out) :: value
    status = c_norm(size(c, kind=c_size_t), c, value)
  end function

end module quadrel_estimators
