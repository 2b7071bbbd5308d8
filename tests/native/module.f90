! Every call of module quadrel, with plain procedures and with objects, under floating-point traps.
module module_integrands
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use quadrel
  implicit none

  type, extends(quadrel_integrand) :: power
    real(dp) :: exponent
    integer :: calls = 0
  contains
    procedure :: at => power_at
  end type

  type, extends(quadrel_batch_integrand) :: impatient
    integer :: batches_left
  contains
    procedure :: at => impatient_at
  end type

  type, extends(quadrel_vector_integrand) :: moments
    real(dp) :: rate
  contains
    procedure :: at => moments_at
  end type

  type, extends(quadrel_complex_integrand) :: wave
    real(dp) :: k
  contains
    procedure :: at => wave_at
  end type

contains

  real(dp) function power_at(self, x)
    class(power), intent(inout) :: self
    real(dp), intent(in) :: x
    self%calls = self%calls + 1
    power_at = x**self%exponent
  end function

  type(power) function root()
    root = power(0.5_dp)
  end function

  real(dp) function kink(x)
    real(dp) :: x
    kink = abs(x - 0.3_dp)
  end function

  ! The integral of x**y over x in (0, 1), which is 1 / (y + 1).
  real(dp) function inner_integral(y)
    real(dp), intent(in) :: y
    type(power) :: f
    f = power(y)
    if (quadrel_integrate(f, 0.0_dp, 1.0_dp, inner_integral, epsrel=1e-12_dp) /= 0) error stop
  end function

  subroutine kinks(x, f, cancel)
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: f(:)
    logical, intent(inout) :: cancel
    f = abs(x - 0.3_dp)
    cancel = .false.
  end subroutine

  subroutine impatient_at(self, x, f, cancel)
    class(impatient), intent(inout) :: self
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: f(:)
    logical, intent(inout) :: cancel
    f = abs(x - 0.3_dp)
    self%batches_left = self%batches_left - 1
    cancel = self%batches_left == 0
  end subroutine

  subroutine sine_and_cosine(x, f)
    real(dp), intent(in) :: x
    real(dp), intent(out) :: f(:)
    f = [sin(x), cos(x)]
  end subroutine

  subroutine moments_at(self, x, f)
    class(moments), intent(inout) :: self
    real(dp), intent(in) :: x
    real(dp), intent(out) :: f(:)
    f = [1.0_dp, x, x * x] * exp(-self%rate * x)
  end subroutine

  complex(dp) function unit_wave(x)
    real(dp), intent(in) :: x
    unit_wave = exp(cmplx(0, x, dp))
  end function

  complex(dp) function wave_at(self, x)
    class(wave), intent(inout) :: self
    real(dp), intent(in) :: x
    wave_at = exp(cmplx(-x, self%k * x, dp))
  end function

  logical function has_begun(progress)
    type(quadrel_report), intent(in) :: progress
    has_begun = progress%evals > 0
  end function

end module

program module_test
  use, intrinsic :: ieee_arithmetic
  use module_integrands
  implicit none
  real(dp), parameter :: zero = 0, one = 1, kink_area = 0.29_dp
  integer :: passed = 0, failed = 0
  real(dp) :: infinity

  infinity = ieee_value(one, ieee_positive_inf)
  call scalar_calls()
  call options_and_partitions()
  call other_callbacks()
  call temporaries()
  call lent_storage()
  call refusals()
  print '("module: ", i0, " passed, ", i0, " failed")', passed, failed
  if (failed > 0) error stop

contains

  subroutine check(holds, what)
    logical, intent(in) :: holds
    character(len=*), intent(in) :: what
    if (holds) passed = passed + 1
    if (holds) return
    failed = failed + 1
    print *, "failed: ", what
  end subroutine

  logical function near(value, exact)
    real(dp), intent(in) :: value, exact
    near = abs(value - exact) <= 1e-8_dp * abs(exact)
  end function

  subroutine scalar_calls()
    type(power) :: f
    type(quadrel_report) :: report
    real(dp) :: value, error
    character(len=20) :: version
    integer :: status
    status = quadrel_integrate(kink, zero, one, value, error=error)
    call check(status == 0 .and. abs(value - kink_area) <= error .and. error < 1e-8_dp, "plain")
    f = power(-1.5_dp)
    status = quadrel_integrate(f, one, infinity, value, epsabs=1e-9_dp, report=report)
    call check(status == 0 .and. near(value, 2 * one) .and. report%evals == f%calls, "object")
    f = power(-one)
    status = quadrel_integrate(f, zero, one, value, report=report)
    call check(status == QUADREL_DIVERGENT .and. abs(report%trouble) < tiny(one), "divergent")
    call check(index(quadrel_status_message(status), "diverge") > 0, "message")
    write (version, '(i0, 2(".", i0))') QUADREL_VERSION_MAJOR, QUADREL_VERSION_MINOR, QUADREL_VERSION_PATCH
    call check(quadrel_version() == version, "version")
    status = quadrel_integrate(inner_integral, zero, one, value)
    call check(status == 0 .and. near(value, log(2 * one)), "nested")
    status = quadrel_integrate(kink, zero, one, value, epsabs=-one)
    call check(status == QUADREL_INVALID_TOLERANCE, "bad tolerance")
  end subroutine

  subroutine options_and_partitions()
    type(quadrel_options) :: options
    type(quadrel_report) :: cold, warm
    real(dp), target :: storage(2000)
    real(dp) :: value, lower, upper, error
    integer :: status
    options%points = [0.3_dp]
    call check(options%partition%create(storage) == 0, "partition in storage")
    status = quadrel_integrate(kink, zero, one, value, options=options)
    call check(status == 0 .and. options%partition%count() == 2, "break point")
    status = options%partition%get(1, lower, upper, value, error)
    call check(status == 0 .and. near(upper, 0.3_dp) .and. near(value, 0.045_dp), "subinterval")
    call check(options%partition%get(0, lower, upper, value, error) /= 0, "no subinterval 0")

    deallocate (options%points)
    call check(options%partition%create() == 0, "partition on the heap")
    options%warm_start = .true.
    status = quadrel_integrate(kink, zero, one, value, options=options, report=cold)
    status = quadrel_integrate(kink, zero, one, value, options=options, report=warm)
    call check(status == 0 .and. near(value, kink_area) .and. warm%evals < cold%evals, "warm")
    call options%partition%destroy()

    status = quadrel_integrate(kink, zero, one, value, options=quadrel_options(max_evals=20))
    call check(status == QUADREL_EVALUATION_LIMIT, "budget")
    status = quadrel_integrate(kink, zero, one, value, options=quadrel_options(max_evals=-1))
    call check(status == QUADREL_INVALID_OPTION, "negative budget")
    options%warm_start = .false.
    options%monitor => has_begun
    status = quadrel_integrate(kink, zero, one, value, options=options)
    call check(status == QUADREL_CANCELLED, "monitor")
  end subroutine

  subroutine other_callbacks()
    type(impatient) :: batches
    type(moments) :: gamma_moments
    type(wave) :: damped
    type(power) :: square
    real(dp) :: value, values(3), errors(3)
    complex(dp) :: z
    integer :: status
    status = quadrel_integrate_batch(kinks, zero, one, value)
    call check(status == 0 .and. near(value, kink_area), "batch")
    batches = impatient(2)
    call check(quadrel_integrate_batch(batches, zero, one, value) == QUADREL_CANCELLED, "stop")

    status = quadrel_integrate_vector(sine_and_cosine, zero, one, values(1:3:2))
    call check(status == 0 .and. near(values(1), 1 - cos(one)) .and. near(values(3), sin(one)), "vector")
    gamma_moments = moments(2 * one)
    status = quadrel_integrate_vector(gamma_moments, zero, infinity, values, errors=errors)
    call check(status == 0 .and. all(abs(values - [2, 1, 1] / 4.0_dp) <= errors), "vector object")
    status = quadrel_integrate_vector(gamma_moments, zero, one, values, errors=errors(1:2))
    call check(status == QUADREL_INVALID_SIZE, "lengths differ")

    status = quadrel_integrate_complex(unit_wave, zero, one, z)
    call check(status == 0 .and. abs(z - cmplx(sin(one), 1 - cos(one), dp)) < 1e-8_dp, "complex")
    damped = wave(3 * one)
    status = quadrel_integrate_complex(damped, zero, infinity, z)
    call check(status == 0 .and. abs(z - cmplx(1, 3, dp) / 10) < 1e-8_dp, "complex object")

    status = quadrel_integrate_running(kink, zero, [0.1_dp, 0.3_dp, one], values, errors)
    call check(status == 0 .and. near(values(1), 0.025_dp) .and. near(values(3), kink_area), "running")
    square = power(2 * one)
    status = quadrel_integrate_running(square, one, [2, 3, 4] * one, values, errors)
    call check(status == 0 .and. near(values(2), 26 / 3.0_dp), "running object")
  end subroutine

  subroutine temporaries()
    real(dp) :: value, values(3), errors(3)
    complex(dp) :: z
    integer :: status
    status = quadrel_integrate(root(), zero, one, value)
    call check(status == 0 .and. near(value, 2 / 3.0_dp), "a function's result")
    status = quadrel_integrate_vector(moments(one), zero, infinity, values)
    call check(status == 0 .and. near(values(3), 2 * one), "a constructor")
    status = quadrel_integrate_running(quadrel_checked(inner_integral), zero, [1, 2, 3] * one, values, errors)
    call check(status == 0 .and. near(values(3), log(4 * one)), "checked")
    status = quadrel_integrate_complex(quadrel_checked(unit_wave), zero, one, z)
    call check(status == 0 .and. near(real(z), sin(one)), "checked complex")
  end subroutine

  ! The partition keeps the storage's address, so it must be the caller's own, and have no gaps.
  subroutine lent_storage()
    type :: cell
      real(dp) :: x, y
    end type
    type(quadrel_options) :: options
    type(cell), target :: cells(500)
    real(dp), allocatable, target :: table(:, :), absent(:)
    real(dp) :: value
    integer :: status
    allocate (table(-1:498, 500), source=one)
    call check(options%partition%create(table(1, :)) == QUADREL_INVALID_STORAGE, "a row")
    call check(options%partition%create(table(498:-1:-1, 1)) == QUADREL_INVALID_STORAGE, "reversed")
    call check(options%partition%create(cells%x) == QUADREL_INVALID_STORAGE, "a component")
    call check(options%partition%create(table(:-2, 1)) == QUADREL_INVALID_STORAGE, "empty")
    call check(options%partition%create(absent) == 0, "unallocated, as if absent")
    call check(options%partition%create(table(:, 2)) == 0, "a column")
    status = quadrel_integrate(kink, zero, one, value, options=options)
    call check(status == 0 .and. near(value, kink_area) .and. any(abs(table(:, 2) - 1) > 0), "in it")
    call check(all(abs(table(:, [1, 3]) - 1) <= 0), "and not beside it")
    ! valgrind would see a look at the storage that is gone.
    deallocate (table)
    call options%partition%destroy()
  end subroutine

  subroutine refusals()
    real(dp) :: value, error, values(3), errors(3)
    complex(dp) :: z
    integer :: status
    status = quadrel_integrate(kink, zero, one, value, epsrel=-one, error=error)
    call check(is_refused(status, [value], [error]), "refused scalar")
    status = quadrel_integrate_batch(kinks, zero, one, value, epsrel=-one, error=error)
    call check(is_refused(status, [value], [error]), "refused batch")
    status = quadrel_integrate_complex(unit_wave, zero, one, z, error=error, options=quadrel_options(max_evals=-1))
    call check(is_refused(status, [abs(z)], [error]), "refused complex")
    status = quadrel_integrate_running(kink, zero, [3, 1, 2] * one, values, errors)
    call check(is_refused(status, values, errors), "running limits out of order")
    errors = 0
    status = quadrel_integrate_running(kink, zero, [one], values, errors)
    call check(is_refused(status, values, errors), "running sizes")
    errors = 0
    status = quadrel_integrate_vector(sine_and_cosine, zero, one, values(:2), errors=errors)
    call check(is_refused(status, values(:2), errors), "vector sizes")
  end subroutine

  logical function is_refused(status, values, errors)
    integer, intent(in) :: status
    real(dp), intent(in) :: values(:), errors(:)
    is_refused = status >= QUADREL_NULL_INTEGRAND .and. all(abs(values) <= 0) .and. all(errors > huge(one))
  end function

end program
