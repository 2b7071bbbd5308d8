! Double integrals in a parallel loop. The routines keep no state, so they nest and run on threads:
!
!     gfortran -fopenmp ../include/quadpack.f90 nested_openmp.f90 -lquadrel_quadpack
module discs
  use, intrinsic :: iso_fortran_env, only: real64
  use quadpack, only: dqags
  implicit none
  private
  public :: gaussian_over_disc

  real(real64) :: radius, outer_x
  !$omp threadprivate(radius, outer_x)
contains
  ! Each call has work arrays of its own, on its thread's stack.
  recursive real(real64) function integral(f, half_width, tolerance) result(value)
    real(real64), external :: f
    real(real64), intent(in) :: half_width, tolerance
    integer, parameter :: limit = 100
    real(real64) :: error, work(4 * limit)
    integer :: iwork(limit), neval, ier, last

    call dqags(f, -half_width, half_width, 0.0_real64, tolerance, value, error, neval, ier, &
               limit, size(work), last, iwork, work)
    if (ier /= 0) error stop 'dqags failed'
  end function

  real(real64) function gaussian(y)
    real(real64), intent(in) :: y
    gaussian = exp(-outer_x**2 - y**2)
  end function

  ! The inner integral is the tighter, so that its errors do not look like roughness to the outer.
  real(real64) function along_chord(x)
    real(real64), intent(in) :: x
    outer_x = x
    along_chord = integral(gaussian, sqrt(radius**2 - x**2), 1e-12_real64)
  end function

  real(real64) function gaussian_over_disc(r)
    real(real64), intent(in) :: r
    radius = r
    gaussian_over_disc = integral(along_chord, r, 1e-9_real64)
  end function
end module discs

program nested_openmp
  use, intrinsic :: iso_fortran_env, only: real64
  use discs
  implicit none
  integer, parameter :: count = 200
  real(real64), parameter :: pi = acos(-1.0_real64)
  real(real64) :: radii(count), values(count), worst
  integer :: i

  radii = [(3.0_real64 * i / count, i = 1, count)]
  !$omp parallel do schedule(dynamic)
  do i = 1, count
    values(i) = gaussian_over_disc(radii(i))
  end do

  worst = maxval(abs(values / (pi * (1 - exp(-radii**2))) - 1))
  print '(i0, a, es8.1)', count, ' double integrals; largest relative error', worst
  if (worst > 1e-9_real64) error stop 'wrong value'
end program
