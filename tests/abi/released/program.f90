! A program of release 0.1.0, built with that release's module and again with today's.
program released
  use quadrel
  implicit none
  double precision, external :: kink
  type(quadrel_options) :: options
  type(quadrel_report) :: report
  double precision :: value
  integer :: status

  options%points = [0.3d0]
  status = quadrel_integrate(kink, 0d0, 1d0, value, epsrel=1d-10, options=options, report=report)
  if (status /= QUADREL_SUCCESS .or. abs(value - 0.29d0) > 1d-10) error stop "value"
  if (report%intervals < 2 .or. report%error > 1d-10) error stop "report"
  options%max_evals = 10
  status = quadrel_integrate(kink, 0d0, 1d0, value, epsrel=1d-10, options=options, report=report)
  if (status /= QUADREL_EVALUATION_LIMIT .or. report%evals > 10) error stop "budget"
  print "(a)", "released module: passed"
end program

double precision function kink(x)
  implicit none
  double precision, intent(in) :: x
  kink = abs(x - 0.3d0)
end function
