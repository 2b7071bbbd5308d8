! A QUADPACK program that knows nothing of Quadrel. It runs the cases whose numbers are on stdin.
#ifdef SINGLE
#define KIND c_float
#define dqng qng
#define dqag qag
#define dqags qags
#define dqagp qagp
#define dqagi qagi
#define dqawc qawc
#define dqaws qaws
#define dqawo qawo
#define dqawf qawf
#else
#define KIND c_double
#endif

! See cases.h.
module cases
   use, intrinsic :: iso_c_binding
   implicit none
   integer, parameter :: wp = KIND
   enum, bind(c)
      enumerator :: is_qng, is_qag, is_qags, is_qagp, is_cquad, is_qagiu, is_qagil, is_qagi
      enumerator :: is_qawc, is_qaws, is_qawo, is_qawf
   end enum
   type, bind(c) :: arguments
      integer(c_int) :: routine, option
      real(wp) :: a, b, epsabs, epsrel, point, alpha, beta, omega
   end type
   interface
      type(arguments) function draw(number) bind(c)
         import
         integer(c_int), value :: number
      end function
      real(wp) function integrand(x) bind(c)
         import
         real(wp), value :: x
      end function
      subroutine judge(status, value, error, evaluations, intervals) bind(c)
         import
         integer(c_int), value :: status, evaluations, intervals
         real(wp), value :: value, error
      end subroutine
   end interface
contains
   real(wp) function f(x)
      real(wp), intent(in) :: x
      f = integrand(x)
   end function
end module

program families
   use cases
   implicit none
   integer, parameter :: limit = 200, limlst = 50, maxp1 = 21
   integer, parameter :: leniw = 2*limit + limlst, lenw = 2*leniw + 25*maxp1
   integer :: number, ended, neval, ier, last, iwork(leniw)
   real(wp) :: value, error, work(lenw)
   type(arguments) :: c

   do
      read (*, *, iostat=ended) number
      if (ended /= 0) exit
      c = draw(number)
      last = 0
      select case (c%routine)
      case (is_qng)
         call dqng(f, c%a, c%b, c%epsabs, c%epsrel, value, error, neval, ier)
      case (is_qag, is_cquad)
         call dqag(f, c%a, c%b, c%epsabs, c%epsrel, c%option, value, error, neval, ier, &
                   limit, lenw, last, iwork, work)
      case (is_qags)
         call dqags(f, c%a, c%b, c%epsabs, c%epsrel, value, error, neval, ier, &
                    limit, lenw, last, iwork, work)
      case (is_qagp)
         call dqagp(f, c%a, c%b, 3, [c%point], c%epsabs, c%epsrel, value, error, neval, ier, &
                    leniw, lenw, last, iwork, work)
      case (is_qagiu, is_qagil, is_qagi)
         call dqagi(f, c%a, merge(2, merge(1, -1, c%routine == is_qagiu), c%routine == is_qagi), &
                    c%epsabs, c%epsrel, value, error, neval, ier, limit, lenw, last, iwork, work)
      case (is_qawc)
         call dqawc(f, c%a, c%b, c%point, c%epsabs, c%epsrel, value, error, neval, ier, &
                    limit, lenw, last, iwork, work)
      case (is_qaws)
         call dqaws(f, c%a, c%b, c%alpha, c%beta, c%option, c%epsabs, c%epsrel, &
                    value, error, neval, ier, limit, lenw, last, iwork, work)
      case (is_qawo)
         call dqawo(f, c%a, c%b, c%omega, c%option, c%epsabs, c%epsrel, value, error, neval, ier, &
                    leniw, maxp1, lenw, last, iwork, work)
      case (is_qawf)
         call dqawf(f, c%a, c%omega, c%option, c%epsabs, value, error, neval, ier, &
                    limlst, last, leniw, maxp1, lenw, iwork, work)
      end select
      call judge(ier, value, error, neval, last)
   end do
end program
