! The power that a black body radiates, over all wavelengths, with the temperature as user data.
module radiation
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use quadrel, only: quadrel_integrand
  implicit none

  ! The radiation constants, in SI units.
  real(dp), parameter :: c1 = 3.741771852e-16_dp, c2 = 1.438776877e-2_dp

  type, extends(quadrel_integrand) :: black_body
    real(dp) :: temperature
  contains
    procedure :: at => exitance
  end type

contains

  real(dp) function exitance(self, x)
    class(black_body), intent(inout) :: self
    real(dp), intent(in) :: x
    real(dp) :: energy
    energy = c2 / (x * self%temperature)
    exitance = 0
    if (energy < 700) exitance = c1 / x**5 * exp(-energy / 2) / (2 * sinh(energy / 2))
  end function

end module

program planck
  use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_positive_inf
  use quadrel
  use radiation
  implicit none
  type(black_body) :: sun
  real(dp) :: power, infinity, stefan_boltzmann
  integer :: status

  ! Nothing tells Quadrel that all the light lies near a wavelength of 1e-6.
  sun = black_body(temperature=5772.0_dp)
  infinity = ieee_value(infinity, ieee_positive_inf)
  status = quadrel_integrate(sun, 0.0_dp, infinity, power, epsrel=1e-10_dp)

  stefan_boltzmann = c1 * (acos(-1.0_dp) * sun%temperature / c2)**4 / 15
  print '(a, es18.11, a, es18.11)', "W/m^2:", power, "  Stefan-Boltzmann:", stefan_boltzmann
  print '(a)', quadrel_status_message(status)
  if (status /= QUADREL_SUCCESS .or. abs(power / stefan_boltzmann - 1) > 1e-10_dp) error stop
end program
