! Generated from quadrel.h and tools/fortran/quadrel.f90.in. Do not edit.
! Quadrel for Fortran 2008. Compile this file with your program and link with -lquadrel.
! SPDX-License-Identifier: MIT OR Apache-2.0
!
! An integrand is an ordinary procedure or, to carry data, an object that extends one of the
! abstract types. Neither needs an executable stack, and every call may be nested or threaded.
!
! Programs use module quadrel, at the end of this file. This one adds what Quadrel's other modules
! share, which may change in any release.
module quadrel_internal
  use, intrinsic :: iso_c_binding
  implicit none
  private

  public :: quadrel_checked, quadrel_status_message, quadrel_version
  public :: quadrel_call_scalar, quadrel_prepare, quadrel_deliver, quadrel_text, quadrel_c_int, &
      quadrel_c_flag

  integer, parameter :: dp = c_double
  ! The relative tolerance when neither is given.
  real(dp), parameter :: default_epsrel = 1.0e-8_dp

  ! In each call, the tolerances and the arguments after them are optional.
  ! status = quadrel_integrate(f, a, b, value, epsabs, epsrel, error, options, report)
  public :: quadrel_integrate
  interface quadrel_integrate
    module procedure integrate_procedure, integrate_object
  end interface
  ! status = quadrel_integrate_batch(f, a, b, value, epsabs, epsrel, error, options, report)
  public :: quadrel_integrate_batch
  interface quadrel_integrate_batch
    module procedure integrate_batch_procedure, integrate_batch_object
  end interface
  ! status = quadrel_integrate_complex(f, a, b, value, epsabs, epsrel, error, options, report)
  public :: quadrel_integrate_complex
  interface quadrel_integrate_complex
    module procedure integrate_complex_procedure, integrate_complex_object
  end interface
  ! status = quadrel_integrate_vector(f, a, b, values, epsabs, epsrel, errors, options, report)
  public :: quadrel_integrate_vector
  interface quadrel_integrate_vector
    module procedure integrate_vector_procedure, integrate_vector_object
  end interface
  ! status = quadrel_integrate_running(f, a, limits, values, errors, epsabs, epsrel, options,
  !     report)
  public :: quadrel_integrate_running
  interface quadrel_integrate_running
    module procedure integrate_running_procedure, integrate_running_object
  end interface
  ! Over 1 to 4 variables. The second form is for an object, which has the limits as a binding.
  ! status = quadrel_integrate_nested(f, limits, dimensions, value, epsabs, epsrel, error, options,
  !     report)
  ! status = quadrel_integrate_nested(f, dimensions, value, epsabs, epsrel, error, options, report)
  public :: quadrel_integrate_nested
  interface quadrel_integrate_nested
    module procedure integrate_nested_procedure, integrate_nested_object
  end interface
  ! The logarithm of the integral of exp(f), and the error in that logarithm.
  ! status = quadrel_integrate_log(f, a, b, value, epsrel, error, options, report)
  public :: quadrel_integrate_log
  interface quadrel_integrate_log
    module procedure integrate_log_procedure, integrate_log_object
  end interface

  ! Wraps a function as an integrand, and so has the compiler check its argument.
  interface quadrel_checked
    module procedure checked_scalar, checked_complex
  end interface

  integer, parameter, public :: QUADREL_SUCCESS = 0
  integer, parameter, public :: QUADREL_EVALUATION_LIMIT = 1
  integer, parameter, public :: QUADREL_STORAGE_LIMIT = 2
  integer, parameter, public :: QUADREL_ROUNDOFF = 3
  integer, parameter, public :: QUADREL_DIVERGENT = 4
  integer, parameter, public :: QUADREL_NOT_FINITE = 5
  integer, parameter, public :: QUADREL_UNRESOLVED = 6
  integer, parameter, public :: QUADREL_CANCELLED = 7
  integer, parameter, public :: QUADREL_OUT_OF_MEMORY = 8
  integer, parameter, public :: QUADREL_NULL_INTEGRAND = 32
  integer, parameter, public :: QUADREL_NULL_OUTPUT = 33
  integer, parameter, public :: QUADREL_INVALID_LIMITS = 34
  integer, parameter, public :: QUADREL_INVALID_TOLERANCE = 35
  integer, parameter, public :: QUADREL_INVALID_POINTS = 36
  integer, parameter, public :: QUADREL_INVALID_OPTION = 37
  integer, parameter, public :: QUADREL_INVALID_STORAGE = 38
  integer, parameter, public :: QUADREL_INVALID_WEIGHT = 39
  integer, parameter, public :: QUADREL_INVALID_SIZE = 40
  integer, parameter, public :: QUADREL_INVALID_METHOD = 41
  integer, parameter, public :: QUADREL_INVALID_DIMENSIONS = 42

  integer, parameter, public :: QUADREL_VERSION_MAJOR = 0
  integer, parameter, public :: QUADREL_VERSION_MINOR = 1
  integer, parameter, public :: QUADREL_VERSION_PATCH = 0

  ! The outcome of an integration; quadrel.h describes each field.
  type, bind(c), public :: quadrel_report
    integer(c_size_t) :: size = 0
    integer(c_int) :: status = 0
    real(c_double) :: value = 0
    real(c_double) :: error = 0
    real(c_double) :: magnitude = 0
    real(c_double) :: trouble = 0
    integer(c_size_t) :: evals = 0
    integer(c_size_t) :: skipped = 0
    integer(c_size_t) :: intervals = 0
    real(c_double) :: widest_gap = 0
    real(c_double) :: trouble_at(4) = 0
  end type

  ! Storage that outlives a call: it is left holding the final subintervals.
  type, public :: quadrel_partition
    type(c_ptr), private :: handle = c_null_ptr
    logical, private :: is_on_heap = .false.
  contains
    procedure :: create => partition_create, destroy => partition_destroy
    procedure :: count => partition_count, get => partition_get
  end type

  ! Every component may be left as it is; quadrel.h describes each.
  type, public :: quadrel_options
    real(dp), allocatable :: points(:)
    integer :: max_evals = 0
    real(dp) :: resolution = 0
    type(quadrel_partition) :: partition = quadrel_partition()
    logical :: warm_start = .false.
    procedure(monitor_function), pointer, nopass :: monitor => null()
  end type

  type, abstract, public :: quadrel_integrand
  contains
    procedure(scalar_method), deferred :: at
  end type

  type, abstract, public :: quadrel_batch_integrand
  contains
    procedure(batch_method), deferred :: at
  end type

  type, abstract, public :: quadrel_vector_integrand
  contains
    procedure(vector_method), deferred :: at
  end type

  type, abstract, public :: quadrel_complex_integrand
  contains
    procedure(complex_method), deferred :: at
  end type

  type, abstract, public :: quadrel_nested_integrand
  contains
    procedure(nested_method), deferred :: at
    procedure(limits_method), deferred :: limits
  end type

  abstract interface
    real(dp) function scalar_function(x)
      import
      real(dp), intent(in) :: x
    end function
    real(dp) function scalar_method(self, x)
      import
      class(quadrel_integrand), intent(inout) :: self
      real(dp), intent(in) :: x
    end function
    ! Sets f(i) at each x(i). Setting cancel stops the integration.
    subroutine batch_procedure(x, f, cancel)
      import
      real(dp), intent(in) :: x(:)
      real(dp), intent(out) :: f(:)
      logical, intent(inout) :: cancel
    end subroutine
    subroutine batch_method(self, x, f, cancel)
      import
      class(quadrel_batch_integrand), intent(inout) :: self
      real(dp), intent(in) :: x(:)
      real(dp), intent(out) :: f(:)
      logical, intent(inout) :: cancel
    end subroutine
    subroutine vector_procedure(x, f)
      import
      real(dp), intent(in) :: x
      real(dp), intent(out) :: f(:)
    end subroutine
    subroutine vector_method(self, x, f)
      import
      class(quadrel_vector_integrand), intent(inout) :: self
      real(dp), intent(in) :: x
      real(dp), intent(out) :: f(:)
    end subroutine
    complex(dp) function complex_function(x)
      import
      real(dp), intent(in) :: x
    end function
    complex(dp) function complex_method(self, x)
      import
      class(quadrel_complex_integrand), intent(inout) :: self
      real(dp), intent(in) :: x
    end function
    ! x has one coordinate for each dimension; x(1) is the outermost.
    real(dp) function nested_function(x)
      import
      real(dp), intent(in) :: x(:)
    end function
    real(dp) function nested_method(self, x)
      import
      class(quadrel_nested_integrand), intent(inout) :: self
      real(dp), intent(in) :: x(:)
    end function
    ! Sets the limits of variable number axis. x holds the axis - 1 variables outside it.
    subroutine limits_procedure(axis, x, a, b)
      import
      integer, intent(in) :: axis
      real(dp), intent(in) :: x(:)
      real(dp), intent(out) :: a, b
    end subroutine
    subroutine limits_method(self, axis, x, a, b)
      import
      class(quadrel_nested_integrand), intent(inout) :: self
      integer, intent(in) :: axis
      real(dp), intent(in) :: x(:)
      real(dp), intent(out) :: a, b
    end subroutine
    ! True cancels the integration.
    logical function monitor_function(progress)
      import
      type(quadrel_report), intent(in) :: progress
    end function
  end interface

  type, extends(quadrel_integrand) :: checked_scalar_integrand
    procedure(scalar_function), pointer, nopass :: f => null()
  contains
    procedure :: at => checked_scalar_at
  end type

  type, extends(quadrel_complex_integrand) :: checked_complex_integrand
    procedure(complex_function), pointer, nopass :: f => null()
  contains
    procedure :: at => checked_complex_at
  end type

  type, bind(c), public :: c_options
    integer(c_size_t) :: size = 0
    type(c_ptr) :: points = c_null_ptr
    integer(c_size_t) :: npoints = 0
    integer(c_size_t) :: max_evals = 0
    real(c_double) :: resolution = 0
    type(c_ptr) :: partition = c_null_ptr
    integer(c_int) :: warm_start = 0
    type(c_funptr) :: monitor = c_null_funptr
    type(c_ptr) :: monitor_data = c_null_ptr
  end type

  ! Carries one call's arguments to C, as the data of the callback for its kind of integrand.
  type, public :: quadrel_bridge
    ! One of these points to the integrand.
    procedure(real(dp)), pointer, nopass :: scalar_procedure => null()
    class(quadrel_integrand), pointer :: scalar_object => null()
    procedure(batch_procedure), pointer, nopass :: batch_procedure => null()
    class(quadrel_batch_integrand), pointer :: batch_object => null()
    procedure(vector_procedure), pointer, nopass :: vector_procedure => null()
    class(quadrel_vector_integrand), pointer :: vector_object => null()
    procedure(complex(dp)), pointer, nopass :: complex_procedure => null()
    class(quadrel_complex_integrand), pointer :: complex_object => null()
    procedure(nested_function), pointer, nopass :: nested_procedure => null()
    class(quadrel_nested_integrand), pointer :: nested_object => null()
    ! For a multiple integral. An object has its own limits.
    procedure(limits_procedure), pointer, nopass :: limits_procedure => null()
    integer(c_size_t) :: dimensions = 0
    ! Set by quadrel_prepare.
    procedure(monitor_function), pointer, nopass :: monitor => null()
    real(dp) :: epsabs = 0, epsrel = 0
    type(c_options) :: options = c_options()
    type(quadrel_report) :: report = quadrel_report()
  end type

  interface
    type(c_ptr) function c_status_message(status) bind(c, name="quadrel_status_message")
      import
      integer(c_int), value :: status
    end function
    integer(c_int) function c_integrate_with(f, data, a, b, epsabs, epsrel, options, report) &
        bind(c, name="quadrel_integrate_with")
      import
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      real(c_double), value :: a, b, epsabs, epsrel
      type(c_options), intent(in) :: options
      type(quadrel_report), intent(inout) :: report
    end function
    integer(c_int) function c_integrate_batch(f, data, a, b, epsabs, epsrel, options, report) &
        bind(c, name="quadrel_integrate_batch")
      import
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      real(c_double), value :: a, b, epsabs, epsrel
      type(c_options), intent(in) :: options
      type(quadrel_report), intent(inout) :: report
    end function
    integer(c_int) function c_integrate_vector(f, data, n, a, b, epsabs, epsrel, options, values, &
        errors, report) bind(c, name="quadrel_integrate_vector")
      import
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      integer(c_size_t), value :: n
      real(c_double), value :: a, b, epsabs, epsrel
      type(c_options), intent(in) :: options
      real(c_double), intent(inout) :: values(*), errors(*)
      type(quadrel_report), intent(inout) :: report
    end function
    integer(c_int) function c_integrate_complex(f, data, a, b, epsabs, epsrel, options, parts, &
        report) bind(c, name="quadrel_integrate_complex")
      import
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      real(c_double), value :: a, b, epsabs, epsrel
      type(c_options), intent(in) :: options
      real(c_double), intent(inout) :: parts(*)
      type(quadrel_report), intent(inout) :: report
    end function
    integer(c_int) function c_integrate_running(f, data, a, n, limits, epsabs, epsrel, options, &
        values, errors, report) bind(c, name="quadrel_integrate_running")
      import
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      real(c_double), value :: a, epsabs, epsrel
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: limits(*)
      type(c_options), intent(in) :: options
      real(c_double), intent(inout) :: values(*), errors(*)
      type(quadrel_report), intent(inout) :: report
    end function
    integer(c_int) function c_integrate_nested(f, limits, data, dimensions, epsabs, epsrel, &
        options, report) bind(c, name="quadrel_integrate_nested")
      import
      type(c_funptr), value :: f, limits
      type(c_ptr), value :: data
      integer(c_size_t), value :: dimensions
      real(c_double), value :: epsabs, epsrel
      type(c_options), intent(in) :: options
      type(quadrel_report), intent(inout) :: report
    end function
    integer(c_int) function c_integrate_log(log_f, data, a, b, epsrel, options, report) bind(c, &
        name="quadrel_integrate_log")
      import
      type(c_funptr), value :: log_f
      type(c_ptr), value :: data
      real(c_double), value :: a, b, epsrel
      type(c_options), intent(in) :: options
      type(quadrel_report), intent(inout) :: report
    end function
    type(c_ptr) function c_partition_in(memory, bytes) bind(c, name="quadrel_partition_in")
      import
      type(c_ptr), value :: memory
      integer(c_size_t), value :: bytes
    end function
    type(c_ptr) function c_partition_new() bind(c, name="quadrel_partition_new")
      import
    end function
    subroutine c_partition_free(partition) bind(c, name="quadrel_partition_free")
      import
      type(c_ptr), value :: partition
    end subroutine
    pure integer(c_size_t) function c_partition_count(partition) bind(c, &
        name="quadrel_partition_count")
      import
      type(c_ptr), value :: partition
    end function
    integer(c_int) function c_partition_get(partition, index, lower, upper, value, error) bind(c, &
        name="quadrel_partition_get")
      import
      type(c_ptr), value :: partition
      integer(c_size_t), value :: index
      real(c_double), intent(inout) :: lower, upper, value, error
    end function
    type(c_ptr) function c_version() bind(c, name="quadrel_version")
      import
    end function
  end interface

  interface
    integer(c_size_t) function c_length(text) bind(c, name="strlen")
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  recursive integer function integrate_procedure(f, a, b, value, epsabs, epsrel, error, options, &
      report) result(status)
    real(dp), external :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    type(quadrel_bridge), target :: bridge
    bridge%scalar_procedure => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = c_integrate_with(c_funloc(quadrel_call_scalar), c_loc(bridge), a, b, bridge%epsabs, &
        bridge%epsrel, bridge%options, bridge%report)
    call quadrel_deliver(bridge, value, error, report)
  end function

  recursive integer function integrate_object(f, a, b, value, epsabs, epsrel, error, options, &
      report) result(status)
    class(quadrel_integrand), target :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    type(quadrel_bridge), target :: bridge
    bridge%scalar_object => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = c_integrate_with(c_funloc(quadrel_call_scalar), c_loc(bridge), a, b, bridge%epsabs, &
        bridge%epsrel, bridge%options, bridge%report)
    call quadrel_deliver(bridge, value, error, report)
  end function

  recursive integer function integrate_batch_procedure(f, a, b, value, epsabs, epsrel, error, &
      options, report) result(status)
    procedure(batch_procedure) :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    type(quadrel_bridge), target :: bridge
    bridge%batch_procedure => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = c_integrate_batch(c_funloc(call_batch), c_loc(bridge), a, b, bridge%epsabs, &
        bridge%epsrel, bridge%options, bridge%report)
    call quadrel_deliver(bridge, value, error, report)
  end function

  recursive integer function integrate_batch_object(f, a, b, value, epsabs, epsrel, error, &
      options, report) result(status)
    class(quadrel_batch_integrand), target :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    type(quadrel_bridge), target :: bridge
    bridge%batch_object => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = c_integrate_batch(c_funloc(call_batch), c_loc(bridge), a, b, bridge%epsabs, &
        bridge%epsrel, bridge%options, bridge%report)
    call quadrel_deliver(bridge, value, error, report)
  end function

  recursive integer function integrate_complex_procedure(f, a, b, value, epsabs, epsrel, error, &
      options, report) result(status)
    complex(dp), external :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    complex(dp), intent(out) :: value
    real(dp) :: parts(2), modulus
    type(quadrel_bridge), target :: bridge
    bridge%complex_procedure => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = c_integrate_complex(c_funloc(call_complex), c_loc(bridge), a, b, bridge%epsabs, &
        bridge%epsrel, bridge%options, parts, bridge%report)
    value = cmplx(parts(1), parts(2), dp)
    call quadrel_deliver(bridge, modulus, error, report)
  end function

  recursive integer function integrate_complex_object(f, a, b, value, epsabs, epsrel, error, &
      options, report) result(status)
    class(quadrel_complex_integrand), target :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    complex(dp), intent(out) :: value
    real(dp) :: parts(2), modulus
    type(quadrel_bridge), target :: bridge
    bridge%complex_object => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = c_integrate_complex(c_funloc(call_complex), c_loc(bridge), a, b, bridge%epsabs, &
        bridge%epsrel, bridge%options, parts, bridge%report)
    value = cmplx(parts(1), parts(2), dp)
    call quadrel_deliver(bridge, modulus, error, report)
  end function

  recursive integer function integrate_vector_procedure(f, a, b, values, epsabs, epsrel, errors, &
      options, report) result(status)
    procedure(vector_procedure) :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(in), optional :: epsabs, epsrel
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    real(dp), intent(out) :: values(:)
    real(dp), intent(out), optional :: errors(:)
    real(dp) :: found(size(values))
    integer(c_size_t) :: n
    type(quadrel_bridge), target :: bridge
    bridge%vector_procedure => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    n = size(values, kind=c_size_t)
    if (present(errors)) n = common_size([size(values), size(errors)])
    status = c_integrate_vector(c_funloc(call_vector), c_loc(bridge), n, a, b, bridge%epsabs, &
        bridge%epsrel, bridge%options, values, found, bridge%report)
    if (present(errors) .and. n > 0) errors = found
    call deliver_arrays(bridge, values, errors, report)
  end function

  recursive integer function integrate_vector_object(f, a, b, values, epsabs, epsrel, errors, &
      options, report) result(status)
    class(quadrel_vector_integrand), target :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(in), optional :: epsabs, epsrel
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    real(dp), intent(out) :: values(:)
    real(dp), intent(out), optional :: errors(:)
    real(dp) :: found(size(values))
    integer(c_size_t) :: n
    type(quadrel_bridge), target :: bridge
    bridge%vector_object => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    n = size(values, kind=c_size_t)
    if (present(errors)) n = common_size([size(values), size(errors)])
    status = c_integrate_vector(c_funloc(call_vector), c_loc(bridge), n, a, b, bridge%epsabs, &
        bridge%epsrel, bridge%options, values, found, bridge%report)
    if (present(errors) .and. n > 0) errors = found
    call deliver_arrays(bridge, values, errors, report)
  end function

  recursive integer function integrate_running_procedure(f, a, limits, values, errors, epsabs, &
      epsrel, options, report) result(status)
    real(dp), external :: f
    real(dp), intent(in) :: a
    real(dp), intent(in), optional :: epsabs, epsrel
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    real(dp), intent(in) :: limits(:)
    real(dp), intent(out) :: values(:), errors(:)
    integer(c_size_t) :: n
    type(quadrel_bridge), target :: bridge
    bridge%scalar_procedure => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    n = common_size([size(limits), size(values), size(errors)])
    status = c_integrate_running(c_funloc(quadrel_call_scalar), c_loc(bridge), a, n, limits, &
        bridge%epsabs, bridge%epsrel, bridge%options, values, errors, bridge%report)
    call deliver_arrays(bridge, values, errors, report)
  end function

  recursive integer function integrate_running_object(f, a, limits, values, errors, epsabs, &
      epsrel, options, report) result(status)
    class(quadrel_integrand), target :: f
    real(dp), intent(in) :: a
    real(dp), intent(in), optional :: epsabs, epsrel
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    real(dp), intent(in) :: limits(:)
    real(dp), intent(out) :: values(:), errors(:)
    integer(c_size_t) :: n
    type(quadrel_bridge), target :: bridge
    bridge%scalar_object => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    n = common_size([size(limits), size(values), size(errors)])
    status = c_integrate_running(c_funloc(quadrel_call_scalar), c_loc(bridge), a, n, limits, &
        bridge%epsabs, bridge%epsrel, bridge%options, values, errors, bridge%report)
    call deliver_arrays(bridge, values, errors, report)
  end function

  recursive integer function integrate_nested_procedure(f, limits, dimensions, value, epsabs, &
      epsrel, error, options, report) result(status)
    procedure(nested_function) :: f
    procedure(limits_procedure) :: limits
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    integer, intent(in) :: dimensions
    type(quadrel_bridge), target :: bridge
    bridge%nested_procedure => f
    bridge%limits_procedure => limits
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    bridge%dimensions = quadrel_c_int(dimensions)
    status = c_integrate_nested(c_funloc(call_nested), c_funloc(call_limits), c_loc(bridge), &
        bridge%dimensions, bridge%epsabs, bridge%epsrel, bridge%options, bridge%report)
    call quadrel_deliver(bridge, value, error, report)
  end function

  recursive integer function integrate_nested_object(f, dimensions, value, epsabs, epsrel, error, &
      options, report) result(status)
    class(quadrel_nested_integrand), target :: f
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    integer, intent(in) :: dimensions
    type(quadrel_bridge), target :: bridge
    bridge%nested_object => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    bridge%dimensions = quadrel_c_int(dimensions)
    status = c_integrate_nested(c_funloc(call_nested), c_funloc(call_limits), c_loc(bridge), &
        bridge%dimensions, bridge%epsabs, bridge%epsrel, bridge%options, bridge%report)
    call quadrel_deliver(bridge, value, error, report)
  end function

  recursive integer function integrate_log_procedure(f, a, b, value, epsrel, error, options, &
      report) result(status)
    real(dp), external :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    type(quadrel_bridge), target :: bridge
    bridge%scalar_procedure => f
    call quadrel_prepare(bridge, epsrel=epsrel, options=options)
    status = c_integrate_log(c_funloc(quadrel_call_scalar), c_loc(bridge), a, b, bridge%epsrel, &
        bridge%options, bridge%report)
    call quadrel_deliver(bridge, value, error, report)
  end function

  recursive integer function integrate_log_object(f, a, b, value, epsrel, error, options, report) &
      result(status)
    class(quadrel_integrand), target :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    type(quadrel_bridge), target :: bridge
    bridge%scalar_object => f
    call quadrel_prepare(bridge, epsrel=epsrel, options=options)
    status = c_integrate_log(c_funloc(quadrel_call_scalar), c_loc(bridge), a, b, bridge%epsrel, &
        bridge%options, bridge%report)
    call quadrel_deliver(bridge, value, error, report)
  end function

  ! Fills in the bridge's tolerances, C options and report.
  recursive subroutine quadrel_prepare(bridge, epsabs, epsrel, options)
    type(quadrel_bridge), intent(inout), target :: bridge
    real(dp), intent(in), optional :: epsabs, epsrel
    type(quadrel_options), intent(in), optional, target :: options
    if (present(epsabs)) bridge%epsabs = epsabs
    if (present(epsrel)) bridge%epsrel = epsrel
    if (.not. (present(epsabs) .or. present(epsrel))) bridge%epsrel = default_epsrel
    bridge%report%size = storage_size(bridge%report) / 8
    bridge%options%size = storage_size(bridge%options) / 8
    if (.not. present(options)) return
    if (allocated(options%points)) bridge%options%npoints = size(options%points, kind=c_size_t)
    if (bridge%options%npoints > 0) bridge%options%points = c_loc(options%points)
    bridge%options%max_evals = options%max_evals
    ! C would take a negative budget for a huge one, and refuses options without a size.
    if (options%max_evals < 0) bridge%options%size = 0
    bridge%options%resolution = options%resolution
    bridge%options%partition = options%partition%handle
    bridge%options%warm_start = quadrel_c_flag(options%warm_start)
    if (.not. associated(options%monitor)) return
    bridge%monitor => options%monitor
    bridge%options%monitor = c_funloc(call_monitor)
    bridge%options%monitor_data = c_loc(bridge)
  end subroutine

  ! Hands over what the bridge's report holds.
  recursive subroutine quadrel_deliver(bridge, value, error, report)
    type(quadrel_bridge), intent(in) :: bridge
    real(dp), intent(out) :: value
    real(dp), intent(out), optional :: error
    type(quadrel_report), intent(out), optional :: report
    value = bridge%report%value
    if (present(error)) error = bridge%report%error
    if (present(report)) report = bridge%report
  end subroutine

  ! After a refusal C may not have been told the arrays' sizes, so they are filled here.
  recursive subroutine deliver_arrays(bridge, values, errors, report)
    type(quadrel_bridge), intent(in) :: bridge
    real(dp), intent(inout) :: values(:)
    real(dp), intent(inout), optional :: errors(:)
    type(quadrel_report), intent(out), optional :: report
    if (present(report)) report = bridge%report
    if (bridge%report%status < QUADREL_NULL_INTEGRAND) return
    values = bridge%report%value
    if (present(errors)) errors = bridge%report%error
  end subroutine

  ! 0 if the sizes differ, which C refuses with QUADREL_INVALID_SIZE.
  pure recursive integer(c_size_t) function common_size(sizes)
    integer, intent(in) :: sizes(:)
    common_size = merge(sizes(1), 0, all(sizes == sizes(1)))
  end function

  ! Default integers may be wider than C's. One that is out of range must not wrap to a valid code.
  pure recursive integer(c_int) function quadrel_c_int(number)
    integer, intent(in) :: number
    integer, parameter :: largest = huge(0_c_int)
    quadrel_c_int = int(max(-largest, min(number, largest)), c_int)
  end function

  pure recursive integer(c_int) function quadrel_c_flag(is_set)
    logical, intent(in) :: is_set
    quadrel_c_flag = merge(1_c_int, 0_c_int, is_set)
  end function

  recursive real(dp) function quadrel_call_scalar(x, data) result(f) bind(c, name="")
    real(dp), value :: x
    type(c_ptr), value :: data
    type(quadrel_bridge), pointer :: bridge
    call c_f_pointer(data, bridge)
    if (associated(bridge%scalar_procedure)) then
      f = bridge%scalar_procedure(x)
    else
      f = bridge%scalar_object%at(x)
    end if
  end function

  recursive integer(c_int) function call_batch(n, x, f, data) result(answer) bind(c, name="")
    integer(c_size_t), value :: n
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(n)
    type(c_ptr), value :: data
    type(quadrel_bridge), pointer :: bridge
    logical :: cancel
    call c_f_pointer(data, bridge)
    cancel = .false.
    if (associated(bridge%batch_procedure)) then
      call bridge%batch_procedure(x, f, cancel)
    else
      call bridge%batch_object%at(x, f, cancel)
    end if
    answer = quadrel_c_flag(cancel)
  end function

  recursive subroutine call_vector(x, n, f, data) bind(c, name="")
    real(dp), value :: x
    integer(c_size_t), value :: n
    real(dp), intent(out) :: f(n)
    type(c_ptr), value :: data
    type(quadrel_bridge), pointer :: bridge
    call c_f_pointer(data, bridge)
    if (associated(bridge%vector_procedure)) then
      call bridge%vector_procedure(x, f)
    else
      call bridge%vector_object%at(x, f)
    end if
  end subroutine

  recursive subroutine call_complex(x, n, parts, data) bind(c, name="")
    real(dp), value :: x
    integer(c_size_t), value :: n
    real(dp), intent(out) :: parts(n)
    type(c_ptr), value :: data
    type(quadrel_bridge), pointer :: bridge
    complex(dp) :: f
    call c_f_pointer(data, bridge)
    if (associated(bridge%complex_procedure)) then
      f = bridge%complex_procedure(x)
    else
      f = bridge%complex_object%at(x)
    end if
    parts = [real(f), aimag(f)]
  end subroutine

  recursive real(dp) function call_nested(x, data) result(f) bind(c, name="")
    real(dp), intent(in) :: x(*)
    type(c_ptr), value :: data
    type(quadrel_bridge), pointer :: bridge
    call c_f_pointer(data, bridge)
    if (associated(bridge%nested_procedure)) then
      f = bridge%nested_procedure(x(:bridge%dimensions))
    else
      f = bridge%nested_object%at(x(:bridge%dimensions))
    end if
  end function

  ! C counts axes from 0, so its axis is the number of outer variables.
  recursive subroutine call_limits(outer, x, a, b, data) bind(c, name="")
    integer(c_size_t), value :: outer
    real(dp), intent(in) :: x(outer)
    real(dp), intent(out) :: a, b
    type(c_ptr), value :: data
    type(quadrel_bridge), pointer :: bridge
    call c_f_pointer(data, bridge)
    if (associated(bridge%limits_procedure)) then
      call bridge%limits_procedure(size(x) + 1, x, a, b)
    else
      call bridge%nested_object%limits(size(x) + 1, x, a, b)
    end if
  end subroutine

  recursive integer(c_int) function call_monitor(progress, data) result(answer) bind(c, name="")
    type(quadrel_report), intent(in) :: progress
    type(c_ptr), value :: data
    type(quadrel_bridge), pointer :: bridge
    call c_f_pointer(data, bridge)
    answer = quadrel_c_flag(bridge%monitor(progress))
  end function

  recursive type(checked_scalar_integrand) function checked_scalar(f) result(integrand)
    procedure(scalar_function) :: f
    integrand%f => f
  end function

  recursive type(checked_complex_integrand) function checked_complex(f) result(integrand)
    procedure(complex_function) :: f
    integrand%f => f
  end function

  recursive real(dp) function checked_scalar_at(self, x) result(f)
    class(checked_scalar_integrand), intent(inout) :: self
    real(dp), intent(in) :: x
    f = self%f(x)
  end function

  recursive complex(dp) function checked_complex_at(self, x) result(f)
    class(checked_complex_integrand), intent(inout) :: self
    real(dp), intent(in) :: x
    f = self%f(x)
  end function

  ! A sentence that says what a status means and what to try.
  recursive function quadrel_status_message(status) result(message)
    integer, intent(in) :: status
    character(len=:), allocatable :: message
    call quadrel_text(c_status_message(quadrel_c_int(status)), message)
  end function

  ! The version of the library that is running. The constants give that of this file.
  recursive function quadrel_version() result(version)
    character(len=:), allocatable :: version
    call quadrel_text(c_version(), version)
  end function

  ! Copies a C string, or gives an empty one for a null pointer.
  recursive subroutine quadrel_text(string, text)
    type(c_ptr), intent(in) :: string
    character(len=:), allocatable, intent(out) :: text
    character(kind=c_char), pointer :: letters(:)
    text = ""
    if (.not. c_associated(string)) return
    call c_f_pointer(string, letters, [c_length(string)])
    text = transfer(letters, repeat(" ", size(letters)))
  end subroutine

  ! Makes a partition that grows on the heap or, given contiguous storage that has the target
  ! attribute, one that stays there. 16 elements hold a subinterval, and a few more are needed.
  recursive integer function partition_create(self, storage) result(status)
    class(quadrel_partition), intent(inout) :: self
    ! Any other kind of dummy argument may be a copy, which is freed on return.
    real(dp), intent(in), optional, pointer :: storage(:)
    logical :: is_lent
    call self%destroy()
    is_lent = present(storage)
    if (is_lent) is_lent = associated(storage)
    if (is_lent) then
      self%handle = partition_in(storage)
      status = merge(QUADREL_SUCCESS, QUADREL_INVALID_STORAGE, c_associated(self%handle))
    else
      self%handle = c_partition_new()
      self%is_on_heap = .true.
      status = merge(QUADREL_SUCCESS, QUADREL_OUT_OF_MEMORY, c_associated(self%handle))
    end if
  end function

  ! Null if the storage is too small, or has gaps. Addresses show those: gfortran's is_contiguous
  ! overlooks the gaps in a component of an array, such as cells%x.
  recursive type(c_ptr) function partition_in(storage) result(handle)
    real(dp), intent(in), pointer :: storage(:)
    real(dp), pointer :: adjacent(:)
    integer :: first
    handle = c_null_ptr
    if (size(storage) < 2) return
    first = lbound(storage, 1)
    call c_f_pointer(c_loc(storage(first)), adjacent, [2])
    if (.not. c_associated(c_loc(adjacent(2)), c_loc(storage(first + 1)))) return
    handle = c_partition_in(c_loc(adjacent(1)), size(storage, kind=c_size_t) * &
        c_sizeof(adjacent(1)))
  end function

  ! Lent storage is not touched, since it may be gone by now.
  recursive subroutine partition_destroy(self)
    class(quadrel_partition), intent(inout) :: self
    if (self%is_on_heap) call c_partition_free(self%handle)
    self%handle = c_null_ptr
    self%is_on_heap = .false.
  end subroutine

  pure recursive integer function partition_count(self) result(count)
    class(quadrel_partition), intent(in) :: self
    count = int(c_partition_count(self%handle))
  end function

  ! One subinterval, counting from 1 at the lowest x.
  recursive integer function partition_get(self, index, lower, upper, value, error) result(status)
    class(quadrel_partition), intent(in) :: self
    integer, intent(in) :: index
    real(dp), intent(out) :: lower, upper, value, error
    status = c_partition_get(self%handle, int(index, c_size_t) - 1, lower, upper, value, error)
  end function

end module quadrel_internal

module quadrel
  use quadrel_internal
  implicit none
  private :: c_options, quadrel_bridge, quadrel_call_scalar, quadrel_prepare, quadrel_deliver, &
      quadrel_text, quadrel_c_int, quadrel_c_flag
end module quadrel
