! Generated from quadrel.h and tools/fortran/quadrel_weighted.f90.in. Do not edit.
! Quadrel's weighted integrals for Fortran 2008. Compile this file after quadrel.f90.
! SPDX-License-Identifier: MIT OR Apache-2.0
!
! Programs use module quadrel_weighted, at this file's end. It has all of module quadrel.
module quadrel_weighted_internal
  use, intrinsic :: iso_c_binding
  use quadrel_internal
  implicit none
  private

  integer, parameter :: dp = c_double

  ! f, and the optional arguments from epsabs on, are those of quadrel_integrate.

  ! The principal value of f(x) / (x - pole).
  ! status = quadrel_integrate_cauchy(f, a, b, pole, value, epsabs, epsrel, error, options, report)
  public :: quadrel_integrate_cauchy
  interface quadrel_integrate_cauchy
    module procedure integrate_cauchy_procedure, integrate_cauchy_object
  end interface
  ! f(x) |x - a|**alpha |b - x|**beta, where logs is 0, QUADREL_LOG_A, QUADREL_LOG_B or their sum.
  ! status = quadrel_integrate_algebraic(f, a, b, alpha, beta, logs, value, epsabs, epsrel, error,
  !     options, report)
  public :: quadrel_integrate_algebraic
  interface quadrel_integrate_algebraic
    module procedure integrate_algebraic_procedure, integrate_algebraic_object
  end interface
  ! f(x) cos(omega x) or f(x) sin(omega x), where wave is QUADREL_COSINE or QUADREL_SINE.
  ! status = quadrel_integrate_fourier(f, a, b, omega, wave, value, epsabs, epsrel, error, options,
  !     report)
  public :: quadrel_integrate_fourier
  interface quadrel_integrate_fourier
    module procedure integrate_fourier_procedure, integrate_fourier_object
  end interface

  integer, parameter, public :: QUADREL_LOG_A = 1
  integer, parameter, public :: QUADREL_LOG_B = 2
  integer, parameter, public :: QUADREL_COSINE = 0
  integer, parameter, public :: QUADREL_SINE = 1

  interface
    integer(c_int) function c_integrate_cauchy(f, data, a, b, pole, epsabs, epsrel, options, &
        report) bind(c, name="quadrel_integrate_cauchy")
      import
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      real(c_double), value :: a, b, pole, epsabs, epsrel
      type(c_options), intent(in) :: options
      type(quadrel_report), intent(inout) :: report
    end function
    integer(c_int) function c_integrate_algebraic(f, data, a, b, alpha, beta, logs, epsabs, &
        epsrel, options, report) bind(c, name="quadrel_integrate_algebraic")
      import
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      real(c_double), value :: a, b, alpha, beta, epsabs, epsrel
      integer(c_int), value :: logs
      type(c_options), intent(in) :: options
      type(quadrel_report), intent(inout) :: report
    end function
    integer(c_int) function c_integrate_fourier(f, data, a, b, omega, wave, epsabs, epsrel, &
        options, report) bind(c, name="quadrel_integrate_fourier")
      import
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      real(c_double), value :: a, b, omega, epsabs, epsrel
      integer(c_int), value :: wave
      type(c_options), intent(in) :: options
      type(quadrel_report), intent(inout) :: report
    end function
  end interface

contains

  recursive integer function integrate_cauchy_procedure(f, a, b, pole, value, epsabs, epsrel, &
      error, options, report) result(status)
    real(dp), external :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    real(dp), intent(in) :: pole
    type(quadrel_bridge), target :: bridge
    bridge%scalar_procedure => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = c_integrate_cauchy(c_funloc(quadrel_call_scalar), c_loc(bridge), a, b, pole, &
        bridge%epsabs, bridge%epsrel, bridge%options, bridge%report)
    call quadrel_deliver(bridge, value, error, report)
  end function

  recursive integer function integrate_cauchy_object(f, a, b, pole, value, epsabs, epsrel, error, &
      options, report) result(status)
    class(quadrel_integrand), target :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    real(dp), intent(in) :: pole
    type(quadrel_bridge), target :: bridge
    bridge%scalar_object => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = c_integrate_cauchy(c_funloc(quadrel_call_scalar), c_loc(bridge), a, b, pole, &
        bridge%epsabs, bridge%epsrel, bridge%options, bridge%report)
    call quadrel_deliver(bridge, value, error, report)
  end function

  recursive integer function integrate_algebraic_procedure(f, a, b, alpha, beta, logs, value, &
      epsabs, epsrel, error, options, report) result(status)
    real(dp), external :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    real(dp), intent(in) :: alpha, beta
    integer, intent(in) :: logs
    type(quadrel_bridge), target :: bridge
    bridge%scalar_procedure => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = c_integrate_algebraic(c_funloc(quadrel_call_scalar), c_loc(bridge), a, b, alpha, &
        beta, quadrel_c_int(logs), bridge%epsabs, bridge%epsrel, bridge%options, bridge%report)
    call quadrel_deliver(bridge, value, error, report)
  end function

  recursive integer function integrate_algebraic_object(f, a, b, alpha, beta, logs, value, epsabs, &
      epsrel, error, options, report) result(status)
    class(quadrel_integrand), target :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    real(dp), intent(in) :: alpha, beta
    integer, intent(in) :: logs
    type(quadrel_bridge), target :: bridge
    bridge%scalar_object => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = c_integrate_algebraic(c_funloc(quadrel_call_scalar), c_loc(bridge), a, b, alpha, &
        beta, quadrel_c_int(logs), bridge%epsabs, bridge%epsrel, bridge%options, bridge%report)
    call quadrel_deliver(bridge, value, error, report)
  end function

  recursive integer function integrate_fourier_procedure(f, a, b, omega, wave, value, epsabs, &
      epsrel, error, options, report) result(status)
    real(dp), external :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    real(dp), intent(in) :: omega
    integer, intent(in) :: wave
    type(quadrel_bridge), target :: bridge
    bridge%scalar_procedure => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = c_integrate_fourier(c_funloc(quadrel_call_scalar), c_loc(bridge), a, b, omega, &
        quadrel_c_int(wave), bridge%epsabs, bridge%epsrel, bridge%options, bridge%report)
    call quadrel_deliver(bridge, value, error, report)
  end function

  recursive integer function integrate_fourier_object(f, a, b, omega, wave, value, epsabs, epsrel, &
      error, options, report) result(status)
    class(quadrel_integrand), target :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    real(dp), intent(in) :: omega
    integer, intent(in) :: wave
    type(quadrel_bridge), target :: bridge
    bridge%scalar_object => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = c_integrate_fourier(c_funloc(quadrel_call_scalar), c_loc(bridge), a, b, omega, &
        quadrel_c_int(wave), bridge%epsabs, bridge%epsrel, bridge%options, bridge%report)
    call quadrel_deliver(bridge, value, error, report)
  end function

end module quadrel_weighted_internal

module quadrel_weighted
  use quadrel
  use quadrel_weighted_internal
  implicit none
end module quadrel_weighted
