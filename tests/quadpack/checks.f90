! Assertions, and an xerror and machine constants such as an old program brings with it.
module checks
  implicit none
  integer :: passed = 0, failed = 0
  ! What xerror was last told, and how often.
  character(26) :: message = ''
  integer :: complaints = 0, complaint = 0, severity = 0
contains
  subroutine check(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (holds) then
      passed = passed + 1
    else
      failed = failed + 1
      print '(2a)', 'failed: ', what
    end if
  end subroutine

  subroutine finish(name)
    character(*), intent(in) :: name
    print '(2a, i0, a, i0, a)', name, ': ', passed, ' passed, ', failed, ' failed'
    if (failed > 0 .or. passed == 0) error stop
  end subroutine
end module checks

subroutine xerror(text, length, number, level)
  use checks
  implicit none
  character(*), intent(in) :: text
  integer, intent(in) :: length, number, level
  message = text(1:length)
  complaints = complaints + 1
  complaint = number
  severity = level
end subroutine

double precision function d1mach(i)
  implicit none
  integer, intent(in) :: i
  d1mach = i
  error stop 'd1mach is not needed'
end function
