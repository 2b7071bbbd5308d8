c     Routines of the program's own that only share a name with ours.
      subroutine qng(i)
      integer i
      i = 1
      end

      subroutine dqelg
      error stop
      end

      subroutine dqk21
      error stop
      end

      program own
      external f
      double precision f, res, err, work(400)
      integer neval, ier, last, iwork(100)
      call qng(last)
      if (last .ne. 1) error stop
      call dqags(f, 0d0, 1d0, 0d0, 1d-10, res, err, neval, ier,
     &           100, 400, last, iwork, work)
      if (ier .ne. 0 .or. abs(res + 1) .gt. 1d-10) error stop
      end

      double precision function f(x)
      double precision x
      f = log(x)
      end
