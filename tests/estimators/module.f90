! Every call of module quadrel_estimators, with plain functions and with objects, under traps.
module estimator_integrands
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use quadrel_estimators
  implicit none

  type, extends(quadrel_integrand) :: peak
    real(dp) :: centre
    integer :: calls = 0
  contains
    procedure :: at => peak_at
  end type

contains

  real(dp) function peak_at(self, x)
    class(peak), intent(inout) :: self
    real(dp), intent(in) :: x
    self%calls = self%calls + 1
    peak_at = 0.1_dp / (0.01_dp + (x - self%centre)**2)
  end function

  real(dp) function quartic(x)
    real(dp), intent(in) :: x
    quartic = x**4
  end function

  real(dp) function inner_integral(y) result(value)
    real(dp), intent(in) :: y
    if (quadrel_adapt(quadrel_estimator_from_name("piessens"), QUADREL_SCHEME_RECURSIVE, quartic, &
                      0.0_dp, y, value) /= QUADREL_SUCCESS) error stop "the inner integral failed"
  end function

end module estimator_integrands

program estimators_test
  use estimator_integrands
  implicit none
  integer :: passed = 0

  call test_list()
  call test_estimate()
  call test_adapt()
  call test_legendre()
  print '(a, i0, a)', "estimators module: ", passed, " passed"

contains

  subroutine check(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (.not. holds) print '(2a)', "failed: ", what
    if (.not. holds) error stop
    passed = passed + 1
  end subroutine

  subroutine check_value(status, value, exact, relative, what)
    integer, intent(in) :: status
    real(dp), intent(in) :: value, exact, relative
    character(*), intent(in) :: what
    call check(status == QUADREL_SUCCESS, what)
    call check(abs(value - exact) <= relative * abs(exact), what)
  end subroutine

  subroutine test_list()
    character(40) :: padded
    integer :: id
    call check(quadrel_estimator_count() >= 28, "count")
    do id = 0, quadrel_estimator_count() - 1
      padded = quadrel_estimator_name(id)
      call check(quadrel_estimator_from_name(padded) == id, padded)
    end do
    call check(len(quadrel_estimator_name(-1)) == 0, "unknown id")
    call check(quadrel_estimator_from_name("simpson") < 0, "unknown name")
  end subroutine

  subroutine test_estimate()
    type(peak) :: f
    real(dp) :: value, error
    integer :: status
    status = quadrel_estimate(quadrel_estimator_from_name("kuncir"), quartic, 0.0_dp, 2.0_dp, &
                              0.0_dp, value, error)
    call check_value(status, value, 77.0_dp / 12, 1e-15_dp, "Simpson's value")
    call check_value(status, error, 0.25_dp, 1e-14_dp, "Kuncir's error")
    f = peak(0.0_dp)
    status = quadrel_estimate(quadrel_estimator_from_name("patterson"), f, 0.0_dp, 1.0_dp, 1e-12_dp, &
                              value, error)
    call check_value(status, value, atan(10.0_dp), 1e-12_dp, "a raised degree")
    status = quadrel_estimate(-1, f, 0.0_dp, 1.0_dp, 0.0_dp, value, error)
    call check(status == QUADREL_INVALID_METHOD .and. error > huge(error), "unknown estimator")
  end subroutine

  subroutine test_adapt()
    type(peak) :: f
    real(dp) :: value, other, error
    integer :: id, scheme, status, evals
    do id = 0, quadrel_estimator_count() - 1
      do scheme = QUADREL_SCHEME_GLOBAL, QUADREL_SCHEME_RECURSIVE_SQRT
        f = peak(0.3_dp)
        status = quadrel_adapt(id, scheme, f, 0.0_dp, 1.0_dp, value, epsrel=1e-7_dp, evals=evals)
        call check(evals == f%calls, "evaluations")
        if (quadrel_estimator_name(id) == "de-doncker" .and. scheme /= QUADREL_SCHEME_GLOBAL) then
          call check(status == QUADREL_INVALID_METHOD, "global by nature")
        else
          call check_value(status, value, atan(7.0_dp) + atan(3.0_dp), 1e-5_dp, quadrel_estimator_name(id))
        end if
      end do
    end do

    status = quadrel_adapt(0, QUADREL_SCHEME_GLOBAL, inner_integral, 0.0_dp, 1.0_dp, value, error=error)
    call check_value(status, value, 1.0_dp / 30, 1e-8_dp, "nested")
    call check(error > 0 .and. error <= 1e-8_dp * value, "the default tolerance")

    call check(with(quadrel_adapt_options(max_evals=10), value) == QUADREL_EVALUATION_LIMIT, "budget")
    call check(with(quadrel_adapt_options(max_depth=1), value) == QUADREL_UNRESOLVED, "depth")
    call check(with(quadrel_adapt_options(max_depth=-1), value) == QUADREL_INVALID_OPTION, "negative")
    call check(with(quadrel_adapt_options(), value) == QUADREL_SUCCESS, "defaults")
    call check(with(quadrel_adapt_options(seed=5), other) == QUADREL_SUCCESS, "seed")
    call check(abs(value - other) > 0, "the seed matters")
  end subroutine

  integer function with(options, value) result(status)
    type(quadrel_adapt_options), intent(in) :: options
    real(dp), intent(out) :: value
    status = quadrel_adapt(quadrel_estimator_from_name("gallaher"), QUADREL_SCHEME_GLOBAL, quartic, &
                           0.0_dp, 1.0_dp, value, epsabs=1e-4_dp, options=options)
  end function

  subroutine test_legendre()
    type(peak) :: f
    real(dp) :: c(5), half(5), longest(65), value
    integer :: status
    call check(quadrel_legendre_fit(quartic, 0.0_dp, 2.0_dp, c) == QUADREL_SUCCESS, "fit")
    status = quadrel_legendre_evaluate(c, 0.0_dp, 2.0_dp, 1.5_dp, value)
    call check_value(status, value, 1.5_dp**4, 1e-14_dp, "evaluate")
    status = quadrel_legendre_norm(c, value)
    call check_value(status, value, sqrt(512.0_dp / 9), 1e-14_dp, "norm")
    call check(quadrel_legendre_restrict(c, .true., half) == QUADREL_SUCCESS, "restrict")
    status = quadrel_legendre_integrate(half, 1.0_dp, 2.0_dp, value)
    call check_value(status, value, 6.2_dp, 1e-14_dp, "the right half")
    call check(quadrel_legendre_restrict(c, .false., half(:4)) == QUADREL_INVALID_SIZE, "sizes")

    f = peak(0.0_dp)
    call check(quadrel_legendre_fit(f, 0.0_dp, 1.0_dp, longest) == QUADREL_SUCCESS, "the most points")
    status = quadrel_legendre_integrate(longest, 0.0_dp, 1.0_dp, value)
    call check_value(status, value, atan(10.0_dp), 1e-12_dp, "an object's interpolant")
  end subroutine

end program estimators_test
