! A caller with no interfaces or, given WITH_MODULE, with them. INT, REAL and ROUTINE say what it
! declares and calls.
program kinds
#ifdef WITH_MODULE
  use quadpack
#endif
  implicit none
  REAL, external :: f
  REAL :: a = 0, b = 1, tolerance = 0.0625, result, abserr
  INT :: neval = -1, ier = -1
  call ROUTINE(f, a, b, tolerance, tolerance, result, abserr, neval, ier)
  if (ier /= 0 .or. neval /= 21 .or. .not. abs(3 * result - 1) < 1e-6) stop 1
end program

REAL function f(x)
  implicit none
  REAL, intent(in) :: x
  f = x * x
end function
