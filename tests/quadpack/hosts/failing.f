c     Bad input in double precision, and then a failure in single.
      program failing
      external f, g
      double precision f, res, err, work(40)
      real g, sres, serr, swork(40)
      integer neval, ier, last, iwork(10)
      call dqags(f, 0d0, 1d0, 0d0, 0d0, res, err, neval, ier,
     &           10, 40, last, iwork, work)
      call qag(g, 0., 1., 0., 1e-4, 1, sres, serr, neval, ier,
     &         1, 4, last, iwork, swork)
      end

      double precision function f(x)
      double precision x
      f = x
      end

      real function g(x)
      real x
      g = x
      end
