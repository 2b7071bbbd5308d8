! A correct program, and with one of the macros below defined, a mistake that must not compile.
module integrands
  use, intrinsic :: iso_fortran_env, only: real32, real64
  implicit none
contains
#if defined(EXTRA_ARGUMENT)
  real(real64) function f(x, scale)
    real(real64), intent(in) :: x, scale
    f = scale * x
#elif defined(SINGLE_ARGUMENT)
  real(real64) function f(x)
    real(real32), intent(in) :: x
    f = x
#elif defined(BY_VALUE)
  real(real64) function f(x)
    real(real64), value :: x
    f = x
#else
  real(real64) function f(x)
    real(real64), intent(in) :: x
    f = x
#endif
  end function
end module

program mistakes
  use quadrel
  use integrands
  implicit none
#if defined(NO_TARGET)
  real(real64) :: storage(500)
#else
  real(real64), target :: storage(500)
#endif
  type(quadrel_partition) :: partition
  real(real64) :: value
  print *, partition%create(storage)
  print *, quadrel_integrate(quadrel_checked(f), 0.0_real64, 1.0_real64, value)
end program
