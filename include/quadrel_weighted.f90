! Quadrel's weighted integrals for Fortran 2008. Compile this file after quadrel.f90.
! SPDX-License-Identifier: MIT OR Apache-2.0
!
! f, the tolerances, the options and the report are those of quadrel_integrate.
module quadrel_weighted
  use, intrinsic :: iso_c_binding
  use quadrel_internal
  implicit none
  private

  public :: quadrel_integrate_cauchy, quadrel_integrate_algebraic, quadrel_integrate_fourier

  integer, parameter :: dp = c_double
  integer, parameter, public :: QUADREL_LOG_A = 1, QUADREL_LOG_B = 2
  integer, parameter, public :: QUADREL_COSINE = 0, QUADREL_SINE = 1

  ! After value, each takes the optional epsabs, epsrel, error, options and report.

  ! The principal value of f(x) / (x - pole).
  ! status = quadrel_integrate_cauchy(f, a, b, pole, value)
  interface quadrel_integrate_cauchy
    module procedure cauchy_plain, cauchy_object
  end interface

  ! f(x) |x - a|**alpha |b - x|**beta, where logs is 0, QUADREL_LOG_A, QUADREL_LOG_B or their sum.
  ! status = quadrel_integrate_algebraic(f, a, b, alpha, beta, logs, value)
  interface quadrel_integrate_algebraic
    module procedure algebraic_plain, algebraic_object
  end interface

  ! f(x) cos(omega x) or f(x) sin(omega x), where wave is QUADREL_COSINE or QUADREL_SINE.
  ! status = quadrel_integrate_fourier(f, a, b, omega, wave, value)
  interface quadrel_integrate_fourier
    module procedure fourier_plain, fourier_object
  end interface

  interface
    integer(c_int) function c_cauchy(f, data, a, b, pole, epsabs, epsrel, &
        options, report) bind(c, name="quadrel_integrate_cauchy")
      import
      type(c_funptr), value :: f
      type(c_ptr), value :: data, options, report
      real(dp), value :: a, b, pole, epsabs, epsrel
    end function
    integer(c_int) function c_algebraic(f, data, a, b, alpha, beta, logs, epsabs, epsrel, &
        options, report) bind(c, name="quadrel_integrate_algebraic")
      import
      type(c_funptr), value :: f
      type(c_ptr), value :: data, options, report
      real(dp), value :: a, b, alpha, beta, epsabs, epsrel
      integer(c_int), value :: logs
    end function
    integer(c_int) function c_fourier(f, data, a, b, omega, wave, epsabs, epsrel, &
        options, report) bind(c, name="quadrel_integrate_fourier")
      import
      type(c_funptr), value :: f
      type(c_ptr), value :: data, options, report
      real(dp), value :: a, b, omega, epsabs, epsrel
      integer(c_int), value :: wave
    end function
  end interface

contains

  recursive integer function cauchy_plain(f, a, b, pole, value, &
      epsabs, epsrel, error, options, report) result(status)
    real(dp), external :: f
    real(dp), intent(in) :: a, b, pole
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    type(quadrel_bridge), target :: bridge
    bridge%plain => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = run_cauchy(bridge, a, b, pole)
    call quadrel_deliver(bridge, value, error, report)
  end function

  recursive integer function cauchy_object(f, a, b, pole, value, &
      epsabs, epsrel, error, options, report) result(status)
    class(quadrel_integrand), intent(inout), target :: f
    real(dp), intent(in) :: a, b, pole
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    type(quadrel_bridge), target :: bridge
    bridge%object => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = run_cauchy(bridge, a, b, pole)
    call quadrel_deliver(bridge, value, error, report)
  end function

  recursive integer function algebraic_plain(f, a, b, alpha, beta, logs, value, &
      epsabs, epsrel, error, options, report) result(status)
    real(dp), external :: f
    real(dp), intent(in) :: a, b, alpha, beta
    integer, intent(in) :: logs
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    type(quadrel_bridge), target :: bridge
    bridge%plain => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = run_algebraic(bridge, a, b, alpha, beta, logs)
    call quadrel_deliver(bridge, value, error, report)
  end function

  recursive integer function algebraic_object(f, a, b, alpha, beta, logs, value, &
      epsabs, epsrel, error, options, report) result(status)
    class(quadrel_integrand), intent(inout), target :: f
    real(dp), intent(in) :: a, b, alpha, beta
    integer, intent(in) :: logs
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    type(quadrel_bridge), target :: bridge
    bridge%object => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = run_algebraic(bridge, a, b, alpha, beta, logs)
    call quadrel_deliver(bridge, value, error, report)
  end function

  recursive integer function fourier_plain(f, a, b, omega, wave, value, &
      epsabs, epsrel, error, options, report) result(status)
    real(dp), external :: f
    real(dp), intent(in) :: a, b, omega
    integer, intent(in) :: wave
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    type(quadrel_bridge), target :: bridge
    bridge%plain => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = run_fourier(bridge, a, b, omega, wave)
    call quadrel_deliver(bridge, value, error, report)
  end function

  recursive integer function fourier_object(f, a, b, omega, wave, value, &
      epsabs, epsrel, error, options, report) result(status)
    class(quadrel_integrand), intent(inout), target :: f
    real(dp), intent(in) :: a, b, omega
    integer, intent(in) :: wave
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    type(quadrel_bridge), target :: bridge
    bridge%object => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = run_fourier(bridge, a, b, omega, wave)
    call quadrel_deliver(bridge, value, error, report)
  end function

  recursive integer function run_cauchy(bridge, a, b, pole) result(status)
    type(quadrel_bridge), intent(inout), target :: bridge
    real(dp), intent(in) :: a, b, pole
    status = c_cauchy(c_funloc(quadrel_bridge_call), c_loc(bridge), a, b, pole, &
      bridge%epsabs, bridge%epsrel, c_loc(bridge%options), c_loc(bridge%report))
  end function

  recursive integer function run_algebraic(bridge, a, b, alpha, beta, logs) result(status)
    type(quadrel_bridge), intent(inout), target :: bridge
    real(dp), intent(in) :: a, b, alpha, beta
    integer, intent(in) :: logs
    status = c_algebraic(c_funloc(quadrel_bridge_call), c_loc(bridge), a, b, alpha, beta, &
      int(logs, c_int), bridge%epsabs, bridge%epsrel, c_loc(bridge%options), c_loc(bridge%report))
  end function

  recursive integer function run_fourier(bridge, a, b, omega, wave) result(status)
    type(quadrel_bridge), intent(inout), target :: bridge
    real(dp), intent(in) :: a, b, omega
    integer, intent(in) :: wave
    status = c_fourier(c_funloc(quadrel_bridge_call), c_loc(bridge), a, b, omega, &
      int(wave, c_int), bridge%epsabs, bridge%epsrel, c_loc(bridge%options), c_loc(bridge%report))
  end function

end module
