c     The error handler of QUADPACK as first published.
      subroutine xerror(messg, nmessg, nerr, level)
      character(*) messg
      integer nmessg, nerr, level
      print '(2a, i1, a, i1)', messg(1:nmessg), '|', nerr, '|', level
      end
