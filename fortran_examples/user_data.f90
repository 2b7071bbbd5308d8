! An integrand with parameters, through the explicit interfaces of module quadpack:
!
!     gfortran ../include/quadpack.f90 user_data.f90 -lquadrel_quadpack
!
! QUADPACK passes an integrand nothing but x, so its data waits in a module. An internal procedure
! could see its host's variables instead, but passing one needs an executable stack.
module spectra
  use, intrinsic :: iso_fortran_env, only: real64
  use quadpack, only: dqawf
  implicit none
  private
  public :: pulse, cosine_transform

  type :: pulse
    real(real64) :: height, decay_time
  end type

  type(pulse) :: current
  !$omp threadprivate(current)
contains
  real(real64) function signal(t)
    real(real64), intent(in) :: t
    signal = current%height * exp(-t / current%decay_time)
  end function

  ! The integral of the pulse times cos(omega t), from 0 to infinity.
  real(real64) function cosine_transform(of, omega) result(value)
    type(pulse), intent(in) :: of
    real(real64), intent(in) :: omega
    integer, parameter :: cosine = 1, cycles = 50, levels = 20
    integer, parameter :: leniw = cycles + 2 * 100, lenw = 2 * leniw + 25 * levels
    real(real64) :: error, work(lenw)
    integer :: iwork(leniw), neval, ier, cycles_used

    current = of
    call dqawf(signal, 0.0_real64, omega, cosine, 1e-10_real64, value, error, neval, ier, &
               cycles, cycles_used, leniw, levels, lenw, iwork, work)
    if (ier /= 0) error stop 'dqawf failed'
  end function
end module spectra

program user_data
  use, intrinsic :: iso_fortran_env, only: real64
  use spectra
  implicit none
  type(pulse), parameter :: p = pulse(height=3, decay_time=0.5_real64)
  real(real64) :: omega, value, exact
  integer :: i

  print '(a6, 2a18)', 'omega', 'transform', 'exact'
  do i = 0, 4
    omega = i**3
    value = cosine_transform(p, omega)
    exact = p%height * p%decay_time / (1 + (omega * p%decay_time)**2)
    print '(f6.1, 2f18.12)', omega, value, exact
    if (abs(value - exact) > 1e-10_real64) error stop 'wrong value'
  end do
end program
