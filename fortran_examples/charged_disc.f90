! The potential of a uniformly charged disc: Coulomb's law as a double integral over its face.
module electrostatics
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use quadrel, only: quadrel_nested_integrand
  implicit none

  real(dp), parameter :: pi = acos(-1.0_dp), epsilon_0 = 8.8541878e-12_dp

  ! The disc lies in the plane z = 0, about the origin. All is in SI units.
  type, extends(quadrel_nested_integrand) :: disc
    real(dp) :: radius, charge_density, observer(3)
  contains
    procedure :: at => coulomb
    procedure :: limits => chord
  end type

contains

  real(dp) function coulomb(self, x)
    class(disc), intent(inout) :: self
    real(dp), intent(in) :: x(:)
    coulomb = self%charge_density / (4 * pi * epsilon_0 * norm2(self%observer - [x, 0.0_dp]))
  end function

  ! x(1) runs along a diameter, and x(2) along the chord across it.
  subroutine chord(self, axis, x, a, b)
    class(disc), intent(inout) :: self
    integer, intent(in) :: axis
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: a, b
    b = self%radius
    if (axis == 2) b = sqrt((self%radius - x(1)) * (self%radius + x(1)))
    a = -b
  end subroutine

end module

program charged_disc
  use quadrel
  use electrostatics
  implicit none
  real(dp), parameter :: radius = 0.1_dp, density = 1e-8_dp, height = 0.02_dp

  call show("On the axis:", [0.0_dp, 0.0_dp, height], density * (hypot(radius, height) - height) / (2 * epsilon_0))
  ! Here the integrand is infinite at a point of the boundary, and Quadrel is not told so.
  call show("At the rim: ", [radius, 0.0_dp, 0.0_dp], density * radius / (pi * epsilon_0))

contains

  subroutine show(place, observer, exact)
    character(*), intent(in) :: place
    real(dp), intent(in) :: observer(3), exact
    type(quadrel_report) :: report
    real(dp) :: volts
    integer :: status
    status = quadrel_integrate_nested(disc(radius, density, observer), 2, volts, epsrel=1e-8_dp, report=report)
    if (status /= QUADREL_SUCCESS) print *, quadrel_status_message(status), report%trouble_at(:2)
    print '(a, f12.7, a, f12.7, a, i0)', place, volts, " V  closed form:", exact, "  evaluations: ", report%evals
    if (status /= QUADREL_SUCCESS .or. abs(volts / exact - 1) > 1e-8_dp) error stop
  end subroutine

end program
