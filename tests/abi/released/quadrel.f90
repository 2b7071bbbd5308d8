! From the module of release 0.1.0: the structs that may grow, and one call that passes them to C.
! It stands for programs that are already compiled, so it never changes.
module quadrel
  use, intrinsic :: iso_c_binding
  implicit none
  private

  public :: quadrel_integrate

  integer, parameter :: dp = c_double
  integer, parameter, public :: QUADREL_SUCCESS = 0, QUADREL_EVALUATION_LIMIT = 1

  type, bind(c), public :: quadrel_report
    integer(c_size_t) :: size = 0
    integer(c_int) :: status = 0
    real(dp) :: value = 0, error = 0, magnitude = 0, trouble = 0
    integer(c_size_t) :: evals = 0, skipped = 0, intervals = 0
  end type

  type, public :: quadrel_options
    real(dp), allocatable :: points(:)
    integer :: max_evals = 0
  end type

  type, bind(c) :: c_options
    integer(c_size_t) :: size = 0
    type(c_ptr) :: points = c_null_ptr
    integer(c_size_t) :: npoints = 0, max_evals = 0
    real(dp) :: resolution = 0
    type(c_ptr) :: partition = c_null_ptr
    integer(c_int) :: warm_start = 0
    type(c_funptr) :: monitor = c_null_funptr
    type(c_ptr) :: monitor_data = c_null_ptr
  end type

  type :: quadrel_bridge
    procedure(real(dp)), pointer, nopass :: plain => null()
    type(c_options) :: options = c_options()
    type(quadrel_report) :: report = quadrel_report()
  end type

  interface
    integer(c_int) function c_integrate(f, data, a, b, epsabs, epsrel, options, report) &
        bind(c, name="quadrel_integrate_with")
      import
      type(c_funptr), value :: f
      type(c_ptr), value :: data, options, report
      real(dp), value :: a, b, epsabs, epsrel
    end function
  end interface

contains

  integer function quadrel_integrate(f, a, b, value, epsrel, options, report) result(status)
    real(dp), external :: f
    real(dp), intent(in) :: a, b, epsrel
    real(dp), intent(out) :: value
    type(quadrel_options), intent(in), target :: options
    type(quadrel_report), intent(out) :: report
    type(quadrel_bridge), target :: bridge
    bridge%plain => f
    bridge%report%size = storage_size(bridge%report) / 8
    bridge%options%size = storage_size(bridge%options) / 8
    if (allocated(options%points)) bridge%options%npoints = size(options%points, kind=c_size_t)
    if (bridge%options%npoints > 0) bridge%options%points = c_loc(options%points)
    bridge%options%max_evals = options%max_evals
    status = c_integrate(c_funloc(quadrel_bridge_call), c_loc(bridge), a, b, 0.0_dp, epsrel, &
                         c_loc(bridge%options), c_loc(bridge%report))
    value = bridge%report%value
    report = bridge%report
  end function

  real(dp) function quadrel_bridge_call(x, data) result(f) bind(c, name="")
    real(dp), value :: x
    type(c_ptr), value :: data
    type(quadrel_bridge), pointer :: bridge
    call c_f_pointer(data, bridge)
    f = bridge%plain(x)
  end function

end module quadrel
