! Module quadrel_weighted: each call with a procedure and with an object, under floating-point traps.
module weighted_integrands
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use quadrel_weighted, only: quadrel_integrand
  implicit none

  type, extends(quadrel_integrand) :: decay
    real(dp) :: rate
  contains
    procedure :: at => decay_at
  end type

contains

  real(dp) function decay_at(self, x)
    class(decay), intent(inout) :: self
    real(dp), intent(in) :: x
    decay_at = exp(-self%rate * x)
  end function

  real(dp) function identity(x)
    real(dp), intent(in) :: x
    identity = x
  end function

end module

program weighted_module
  use, intrinsic :: ieee_arithmetic
  use quadrel_weighted
  use weighted_integrands
  implicit none
  real(dp), parameter :: pi = acos(-1.0_dp), zero = 0, one = 1, tight = 1e-12_dp
  type(decay) :: f = decay(2.0_dp), constant = decay(0.0_dp)
  type(quadrel_options) :: options
  type(quadrel_report) :: report
  real(dp) :: value, error, infinity
  integer :: status
  infinity = ieee_value(one, ieee_positive_inf)

  status = quadrel_integrate_cauchy(identity, zero, 3 * one, one, value, epsrel=tight, error=error)
  call expect(3 + log(2 * one), "cauchy, procedure")
  if (error <= 0 .or. error > tight * value) error stop "error estimate"
  status = quadrel_integrate_cauchy(constant, zero, 3 * one, one, value, epsrel=tight)
  call expect(log(2 * one), "cauchy, object")

  status = quadrel_integrate_algebraic(identity, zero, one, zero, -one / 2, QUADREL_LOG_B, value, &
                                       epsrel=tight)
  call expect(4 * one / 9 - 4, "algebraic, procedure")
  status = quadrel_integrate_algebraic(f, zero, infinity, -one / 2, zero, 0, value, epsrel=tight)
  call expect(sqrt(pi / 2), "algebraic, object")

  status = quadrel_integrate_fourier(identity, zero, one, 50 * one, QUADREL_SINE, value, epsrel=tight)
  call expect(sin(50 * one) / 2500 - cos(50 * one) / 50, "fourier, procedure")
  status = quadrel_integrate_fourier(f, zero, infinity, one, QUADREL_COSINE, value, epsrel=tight)
  call expect(0.4_dp, "fourier, object")

  options%max_evals = 20
  status = quadrel_integrate_cauchy(f, zero, 3 * one, one, value, options=options, report=report)
  if (status /= QUADREL_EVALUATION_LIMIT .or. report%evals /= 20) error stop "budget"
  status = quadrel_integrate_algebraic(f, zero, one, -one, zero, QUADREL_LOG_A, value, error=error)
  if (status /= QUADREL_INVALID_WEIGHT .or. error <= huge(one)) error stop "bad exponent"
  ! If default integers are wider than C's, this one would wrap to 0.
  status = quadrel_integrate_fourier(decay(one), zero, one, one, ibset(0, bit_size(0) - 2), value)
  if (status /= QUADREL_INVALID_WEIGHT) error stop "bad wave"
  print "(a)", "weighted_module: passed"

contains

  subroutine expect(exact, name)
    real(dp), intent(in) :: exact
    character(*), intent(in) :: name
    if (status == QUADREL_SUCCESS .and. abs(value - exact) <= tight * abs(exact)) return
    print *, name, status, value, exact
    error stop
  end subroutine

end program
