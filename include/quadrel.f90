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

  public :: quadrel_integrate, quadrel_integrate_batch, quadrel_integrate_vector, &
            quadrel_integrate_complex, quadrel_integrate_running, quadrel_status_message
  public :: quadrel_bridge_call, quadrel_prepare, quadrel_deliver, quadrel_text

  integer, parameter :: dp = c_double
  ! The relative tolerance when neither is given.
  real(dp), parameter :: default_epsrel = 1.0e-8_dp

  integer, parameter, public :: &
    QUADREL_SUCCESS = 0, QUADREL_EVALUATION_LIMIT = 1, QUADREL_STORAGE_LIMIT = 2, &
    QUADREL_ROUNDOFF = 3, QUADREL_DIVERGENT = 4, QUADREL_NOT_FINITE = 5, QUADREL_UNRESOLVED = 6, &
    QUADREL_CANCELLED = 7, QUADREL_OUT_OF_MEMORY = 8, QUADREL_NULL_INTEGRAND = 32, &
    QUADREL_NULL_OUTPUT = 33, QUADREL_INVALID_LIMITS = 34, QUADREL_INVALID_TOLERANCE = 35, &
    QUADREL_INVALID_POINTS = 36, QUADREL_INVALID_OPTION = 37, QUADREL_INVALID_STORAGE = 38, &
    QUADREL_INVALID_WEIGHT = 39, QUADREL_INVALID_SIZE = 40, QUADREL_INVALID_METHOD = 41

  ! The outcome of an integration; quadrel.h describes each field.
  type, bind(c), public :: quadrel_report
    integer(c_size_t) :: size = 0
    integer(c_int) :: status = 0
    real(dp) :: value = 0, error = 0, magnitude = 0, trouble = 0
    integer(c_size_t) :: evals = 0, skipped = 0, intervals = 0
  end type

  ! Storage that outlives a call: it is left holding the final subintervals.
  type, public :: quadrel_partition
    type(c_ptr), private :: handle = c_null_ptr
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

  abstract interface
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
    complex(dp) function complex_method(self, x)
      import
      class(quadrel_complex_integrand), intent(inout) :: self
      real(dp), intent(in) :: x
    end function
    ! True cancels the integration.
    logical function monitor_function(progress)
      import
      type(quadrel_report), intent(in) :: progress
    end function
  end interface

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

  ! Carries one call's arguments to C. Point one integrand component at the integrand, then pass
  ! c_funloc(quadrel_bridge_call) as f and c_loc(bridge) as its data.
  type, public :: quadrel_bridge
    procedure(real(dp)), pointer, nopass :: plain => null()
    class(quadrel_integrand), pointer :: object => null()
    procedure(batch_procedure), pointer, nopass, private :: batch => null()
    class(quadrel_batch_integrand), pointer, private :: batch_object => null()
    procedure(vector_procedure), pointer, nopass, private :: vector => null()
    class(quadrel_vector_integrand), pointer, private :: vector_object => null()
    procedure(complex(dp)), pointer, nopass, private :: complex => null()
    class(quadrel_complex_integrand), pointer, private :: complex_object => null()
    procedure(monitor_function), pointer, nopass, private :: monitor => null()
    ! Set by quadrel_prepare.
    real(dp) :: epsabs = 0, epsrel = 0
    type(c_options) :: options = c_options()
    type(quadrel_report) :: report = quadrel_report()
  end type

  ! status = quadrel_integrate(f, a, b, value [, epsabs, epsrel, error, options, report])
  interface quadrel_integrate
    module procedure integrate_plain, integrate_object
  end interface
  interface quadrel_integrate_batch
    module procedure batch_plain, batch_object
  end interface
  interface quadrel_integrate_complex
    module procedure complex_plain, complex_object
  end interface
  ! status = quadrel_integrate_vector(f, a, b, values [, epsabs, epsrel, errors, options, report])
  interface quadrel_integrate_vector
    module procedure vector_plain, vector_object
  end interface
  ! status = quadrel_integrate_running(f, a, limits, values, errors [, epsabs, epsrel, options, report])
  interface quadrel_integrate_running
    module procedure running_plain, running_object
  end interface

  abstract interface
    integer(c_int) function c_scalar_call(f, data, a, b, epsabs, epsrel, options, report) bind(c)
      import
      type(c_funptr), value :: f
      type(c_ptr), value :: data, options, report
      real(dp), value :: a, b, epsabs, epsrel
    end function
  end interface
  procedure(c_scalar_call), bind(c, name="quadrel_integrate_with") :: c_integrate
  procedure(c_scalar_call), bind(c, name="quadrel_integrate_batch") :: c_batch

  interface
    integer(c_int) function c_vector(f, data, n, a, b, epsabs, epsrel, options, values, errors, &
                                     report) bind(c, name="quadrel_integrate_vector")
      import
      type(c_funptr), value :: f
      type(c_ptr), value :: data, options, report
      integer(c_size_t), value :: n
      real(dp), value :: a, b, epsabs, epsrel
      real(dp), intent(out) :: values(*), errors(*)
    end function
    integer(c_int) function c_complex(f, data, a, b, epsabs, epsrel, options, value, report) &
        bind(c, name="quadrel_integrate_complex")
      import
      type(c_funptr), value :: f
      type(c_ptr), value :: data, options, report
      real(dp), value :: a, b, epsabs, epsrel
      complex(c_double_complex), intent(inout) :: value
    end function
    integer(c_int) function c_running(f, data, a, n, limits, epsabs, epsrel, options, values, &
                                      errors, report) bind(c, name="quadrel_integrate_running")
      import
      type(c_funptr), value :: f
      type(c_ptr), value :: data, options, report
      real(dp), value :: a, epsabs, epsrel
      integer(c_size_t), value :: n
      real(dp), intent(in) :: limits(*)
      real(dp), intent(out) :: values(*), errors(*)
    end function
    type(c_ptr) function c_message(status) bind(c, name="quadrel_status_message")
      import
      integer(c_int), value :: status
    end function
    integer(c_size_t) function c_length(text) bind(c, name="strlen")
      import
      type(c_ptr), value :: text
    end function
    type(c_ptr) function c_partition_new() bind(c, name="quadrel_partition_new")
      import
    end function
    type(c_ptr) function c_partition_in(memory, bytes) bind(c, name="quadrel_partition_in")
      import
      type(c_ptr), value :: memory
      integer(c_size_t), value :: bytes
    end function
    subroutine c_partition_free(partition) bind(c, name="quadrel_partition_free")
      import
      type(c_ptr), value :: partition
    end subroutine
    pure integer(c_size_t) function c_partition_count(partition) &
        bind(c, name="quadrel_partition_count")
      import
      type(c_ptr), value :: partition
    end function
    integer(c_int) function c_partition_get(partition, index, lower, upper, value, error) &
        bind(c, name="quadrel_partition_get")
      import
      type(c_ptr), value :: partition
      integer(c_size_t), value :: index
      real(dp), intent(out) :: lower, upper, value, error
    end function
  end interface

contains

  recursive integer function integrate_plain(f, a, b, value, epsabs, epsrel, error, options, report) &
      result(status)
    real(dp), external :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    type(quadrel_bridge), target :: bridge
    bridge%plain => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = run_scalar(bridge, a, b, value, error, report)
  end function

  recursive integer function integrate_object(f, a, b, value, epsabs, epsrel, error, options, report) &
      result(status)
    class(quadrel_integrand), intent(inout), target :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    type(quadrel_bridge), target :: bridge
    bridge%object => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = run_scalar(bridge, a, b, value, error, report)
  end function

  recursive integer function batch_plain(f, a, b, value, epsabs, epsrel, error, options, report) &
      result(status)
    procedure(batch_procedure) :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    type(quadrel_bridge), target :: bridge
    bridge%batch => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = run_scalar(bridge, a, b, value, error, report)
  end function

  recursive integer function batch_object(f, a, b, value, epsabs, epsrel, error, options, report) &
      result(status)
    class(quadrel_batch_integrand), intent(inout), target :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    type(quadrel_bridge), target :: bridge
    bridge%batch_object => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = run_scalar(bridge, a, b, value, error, report)
  end function

  recursive integer function complex_plain(f, a, b, value, epsabs, epsrel, error, options, report) &
      result(status)
    complex(dp), external :: f
    real(dp), intent(in) :: a, b
    complex(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    type(quadrel_bridge), target :: bridge
    bridge%complex => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = run_complex(bridge, a, b, value, error, report)
  end function

  recursive integer function complex_object(f, a, b, value, epsabs, epsrel, error, options, report) &
      result(status)
    class(quadrel_complex_integrand), intent(inout), target :: f
    real(dp), intent(in) :: a, b
    complex(dp), intent(out) :: value
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: error
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    type(quadrel_bridge), target :: bridge
    bridge%complex_object => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = run_complex(bridge, a, b, value, error, report)
  end function

  recursive integer function vector_plain(f, a, b, values, epsabs, epsrel, errors, options, report) &
      result(status)
    procedure(vector_procedure) :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: values(:)
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: errors(:)
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    type(quadrel_bridge), target :: bridge
    bridge%vector => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = run_vector(bridge, a, b, values, errors, report)
  end function

  recursive integer function vector_object(f, a, b, values, epsabs, epsrel, errors, options, report) &
      result(status)
    class(quadrel_vector_integrand), intent(inout), target :: f
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: values(:)
    real(dp), intent(in), optional :: epsabs, epsrel
    real(dp), intent(out), optional :: errors(:)
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    type(quadrel_bridge), target :: bridge
    bridge%vector_object => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = run_vector(bridge, a, b, values, errors, report)
  end function

  recursive integer function running_plain(f, a, limits, values, errors, epsabs, epsrel, options, &
      report) result(status)
    real(dp), external :: f
    real(dp), intent(in) :: a, limits(:)
    real(dp), intent(out) :: values(:), errors(:)
    real(dp), intent(in), optional :: epsabs, epsrel
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    type(quadrel_bridge), target :: bridge
    bridge%plain => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = run_running(bridge, a, limits, values, errors, report)
  end function

  recursive integer function running_object(f, a, limits, values, errors, epsabs, epsrel, options, &
      report) result(status)
    class(quadrel_integrand), intent(inout), target :: f
    real(dp), intent(in) :: a, limits(:)
    real(dp), intent(out) :: values(:), errors(:)
    real(dp), intent(in), optional :: epsabs, epsrel
    type(quadrel_options), intent(in), optional, target :: options
    type(quadrel_report), intent(out), optional :: report
    type(quadrel_bridge), target :: bridge
    bridge%object => f
    call quadrel_prepare(bridge, epsabs, epsrel, options)
    status = run_running(bridge, a, limits, values, errors, report)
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
    bridge%options%warm_start = merge(1, 0, options%warm_start)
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

  recursive integer function run_scalar(bridge, a, b, value, error, report) result(status)
    type(quadrel_bridge), intent(inout), target :: bridge
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: value
    real(dp), intent(out), optional :: error
    type(quadrel_report), intent(out), optional :: report
    if (associated(bridge%plain) .or. associated(bridge%object)) then
      status = c_integrate(c_funloc(quadrel_bridge_call), c_loc(bridge), a, b, bridge%epsabs, &
                           bridge%epsrel, c_loc(bridge%options), c_loc(bridge%report))
    else
      status = c_batch(c_funloc(call_batch), c_loc(bridge), a, b, bridge%epsabs, bridge%epsrel, &
                       c_loc(bridge%options), c_loc(bridge%report))
    end if
    call quadrel_deliver(bridge, value, error, report)
  end function

  recursive integer function run_complex(bridge, a, b, value, error, report) result(status)
    type(quadrel_bridge), intent(inout), target :: bridge
    real(dp), intent(in) :: a, b
    complex(dp), intent(out) :: value
    real(dp), intent(out), optional :: error
    type(quadrel_report), intent(out), optional :: report
    value = 0
    status = c_complex(c_funloc(call_complex), c_loc(bridge), a, b, bridge%epsabs, bridge%epsrel, &
                       c_loc(bridge%options), value, c_loc(bridge%report))
    if (present(error)) error = bridge%report%error
    if (present(report)) report = bridge%report
  end function

  recursive integer function run_vector(bridge, a, b, values, errors, report) result(status)
    type(quadrel_bridge), intent(inout), target :: bridge
    real(dp), intent(in) :: a, b
    real(dp), intent(out) :: values(:)
    real(dp), intent(out), optional :: errors(:)
    type(quadrel_report), intent(out), optional :: report
    real(dp) :: found(size(values))
    integer(c_size_t) :: n
    values = 0
    found = 0
    n = size(values, kind=c_size_t)
    ! C refuses a count of zero with QUADREL_INVALID_SIZE.
    if (present(errors)) n = merge(n, 0_c_size_t, size(errors) == size(values))
    status = c_vector(c_funloc(call_vector), c_loc(bridge), n, a, b, bridge%epsabs, bridge%epsrel, &
                      c_loc(bridge%options), values, found, c_loc(bridge%report))
    if (present(errors) .and. n > 0) errors = found
    if (present(report)) report = bridge%report
  end function

  recursive integer function run_running(bridge, a, limits, values, errors, report) result(status)
    type(quadrel_bridge), intent(inout), target :: bridge
    real(dp), intent(in) :: a, limits(:)
    real(dp), intent(out) :: values(:), errors(:)
    type(quadrel_report), intent(out), optional :: report
    integer(c_size_t) :: n
    values = 0
    errors = 0
    n = size(limits, kind=c_size_t)
    if (size(values) /= n .or. size(errors) /= n) n = 0
    status = c_running(c_funloc(quadrel_bridge_call), c_loc(bridge), a, n, limits, bridge%epsabs, &
                       bridge%epsrel, c_loc(bridge%options), values, errors, c_loc(bridge%report))
    if (present(report)) report = bridge%report
  end function

  recursive real(dp) function quadrel_bridge_call(x, data) result(f) bind(c, name="")
    real(dp), value :: x
    type(c_ptr), value :: data
    type(quadrel_bridge), pointer :: bridge
    call c_f_pointer(data, bridge)
    if (associated(bridge%plain)) then
      f = bridge%plain(x)
    else
      f = bridge%object%at(x)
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
    if (associated(bridge%batch)) then
      call bridge%batch(x, f, cancel)
    else
      call bridge%batch_object%at(x, f, cancel)
    end if
    answer = merge(1, 0, cancel)
  end function

  recursive subroutine call_vector(x, n, f, data) bind(c, name="")
    real(dp), value :: x
    integer(c_size_t), value :: n
    real(dp), intent(out) :: f(n)
    type(c_ptr), value :: data
    type(quadrel_bridge), pointer :: bridge
    call c_f_pointer(data, bridge)
    if (associated(bridge%vector)) then
      call bridge%vector(x, f)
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
    if (associated(bridge%complex)) then
      f = bridge%complex(x)
    else
      f = bridge%complex_object%at(x)
    end if
    parts = [real(f), aimag(f)]
  end subroutine

  recursive integer(c_int) function call_monitor(progress, data) result(answer) bind(c, name="")
    type(quadrel_report), intent(in) :: progress
    type(c_ptr), value :: data
    type(quadrel_bridge), pointer :: bridge
    call c_f_pointer(data, bridge)
    answer = merge(1, 0, bridge%monitor(progress))
  end function

  ! A sentence that says what a status means and what to try.
  recursive function quadrel_status_message(status) result(message)
    integer, intent(in) :: status
    character(len=:), allocatable :: message
    call quadrel_text(c_message(status), message)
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

  ! Makes a partition that grows on the heap or, given storage that has the target attribute and
  ! outlives it, one that stays there. 16 elements hold a subinterval, and a few more are needed.
  recursive integer function partition_create(self, storage) result(status)
    class(quadrel_partition), intent(inout) :: self
    real(dp), intent(inout), optional, target, contiguous :: storage(:)
    call self%destroy()
    if (present(storage)) then
      if (size(storage) > 0) then
        self%handle = c_partition_in(c_loc(storage), 8 * size(storage, kind=c_size_t))
      end if
      status = merge(QUADREL_SUCCESS, QUADREL_INVALID_STORAGE, c_associated(self%handle))
    else
      self%handle = c_partition_new()
      status = merge(QUADREL_SUCCESS, QUADREL_OUT_OF_MEMORY, c_associated(self%handle))
    end if
  end function

  recursive subroutine partition_destroy(self)
    class(quadrel_partition), intent(inout) :: self
    call c_partition_free(self%handle)
    self%handle = c_null_ptr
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
  private :: quadrel_bridge, quadrel_bridge_call, quadrel_prepare, quadrel_deliver, quadrel_text
end module quadrel
