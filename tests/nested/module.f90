! Multiple integrals and integrals in log space, with procedures and with objects, under traps.
module nested_integrands
  use, intrinsic :: ieee_arithmetic
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use quadrel
  implicit none

  ! The product of the coordinates, over side > x(1) > x(2) > ... > 0.
  type, extends(quadrel_nested_integrand) :: simplex
    real(dp) :: side
    integer :: calls = 0
  contains
    procedure :: at => simplex_at
    procedure :: limits => simplex_limits
  end type

  type, extends(quadrel_integrand) :: log_beta
    real(dp) :: n
  contains
    procedure :: at => log_beta_at
  end type

contains

  real(dp) function simplex_at(self, x)
    class(simplex), intent(inout) :: self
    real(dp), intent(in) :: x(:)
    self%calls = self%calls + 1
    simplex_at = product(x)
  end function

  subroutine simplex_limits(self, axis, x, a, b)
    class(simplex), intent(inout) :: self
    integer, intent(in) :: axis
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: a, b
    a = 0
    b = self%side
    if (axis > 1) b = x(axis - 1)
  end subroutine

  ! Variable k runs from 0 to k.
  subroutine box(axis, x, a, b)
    integer, intent(in) :: axis
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: a, b
    if (size(x) /= axis - 1) error stop "the outer variables"
    a = 0
    b = axis
  end subroutine

  real(dp) function last(x)
    real(dp), intent(in) :: x(:)
    last = x(size(x))
  end function

  real(dp) function holed(x)
    real(dp), intent(in) :: x(:)
    holed = 1
    if (x(1) < 0.5_dp .and. x(2) > 1.5_dp) holed = ieee_value(holed, ieee_quiet_nan)
  end function

  real(dp) function inner_integral(x)
    real(dp), intent(in) :: x(:)
    type(simplex) :: inner
    real(dp) :: value
    inner = simplex(x(1))
    if (quadrel_integrate_nested(inner, 2, value, epsrel=1e-12_dp) /= QUADREL_SUCCESS) error stop "inner"
    inner_integral = value
  end function

  real(dp) function log_beta_at(self, x)
    class(log_beta), intent(inout) :: self
    real(dp), intent(in) :: x
    log_beta_at = self%n * (log(x) + log(1 - x))
  end function

  real(dp) function log_decay(x)
    real(dp), intent(in) :: x
    log_decay = 5000 - x
  end function

  logical function has_begun(progress)
    type(quadrel_report), intent(in) :: progress
    has_begun = progress%evals > 0
  end function

end module

program nested_module
  use nested_integrands
  implicit none
  real(dp), parameter :: zero = 0, one = 1
  ! If default integers are wider than C's, the last would wrap to 2.
  integer, parameter :: refused(4) = [0, 5, -1, ibset(2, bit_size(0) - 2)]
  type(simplex) :: f
  type(quadrel_options) :: options
  type(quadrel_report) :: report
  real(dp) :: value, error
  integer :: status, i

  status = quadrel_integrate_nested(last, box, 1, value)
  call expect(one / 2, "one dimension")
  status = quadrel_integrate_nested(last, box, 3, value, epsrel=1e-10_dp, error=error)
  call expect(9 * one, "procedures")
  if (error <= 0 .or. error > 1e-10_dp * value) error stop "error estimate"
  f = simplex(2 * one)
  status = quadrel_integrate_nested(f, 2, value, epsabs=1e-9_dp, report=report)
  call expect(2 * one, "object")
  if (report%evals /= f%calls) error stop "evaluations"
  status = quadrel_integrate_nested(inner_integral, box, 1, value)
  call expect(one / 40, "a call within the integrand")

  status = quadrel_integrate_nested(holed, box, 2, value, report=report)
  if (status /= QUADREL_NOT_FINITE) error stop "NaN"
  if (any(ieee_is_nan(report%trouble_at) .neqv. [.false., .false., .true., .true.])) error stop "known coordinates"
  if (report%trouble_at(1) > 0.5_dp .or. report%trouble_at(2) < 1.5_dp) error stop "coordinates"
  do i = 1, size(refused)
    status = quadrel_integrate_nested(f, refused(i), value, error=error)
    if (status /= QUADREL_INVALID_DIMENSIONS .or. error <= huge(one)) error stop "dimensions"
  end do

  options%max_evals = 100
  status = quadrel_integrate_nested(f, 2, value, options=options, report=report)
  if (status /= QUADREL_EVALUATION_LIMIT .or. report%evals > 100) error stop "budget"
  options%max_evals = 0
  options%monitor => has_begun
  if (quadrel_integrate_nested(last, box, 2, value, options=options) /= QUADREL_CANCELLED) error stop "monitor"

  status = quadrel_integrate_log(log_decay, zero, ieee_value(one, ieee_positive_inf), value)
  call expect(5000 * one, "log space, procedure")
  status = quadrel_integrate_log(quadrel_checked(log_decay), zero, one, value, 1e-10_dp, error)
  call expect(5000 + log(1 - exp(-one)), "log space, checked")
  if (error <= 0 .or. error > 1e-10_dp) error stop "error of the logarithm"
  status = quadrel_integrate_log(log_beta(1000 * one), zero, one, value)
  call expect(2 * log_gamma(1001 * one) - log_gamma(2002 * one), "log space, object")
  status = quadrel_integrate_log(log_decay, zero, one, value, options=quadrel_options(max_evals=10), report=report)
  if (status /= QUADREL_EVALUATION_LIMIT .or. report%evals > 10) error stop "log space, budget"
  print "(a)", "nested_module: passed"

contains

  subroutine expect(exact, name)
    real(dp), intent(in) :: exact
    character(*), intent(in) :: name
    if (status == QUADREL_SUCCESS .and. abs(value - exact) <= 1e-8_dp * min(one, abs(exact))) return
    print *, name, status, value, exact
    error stop
  end subroutine

end program
