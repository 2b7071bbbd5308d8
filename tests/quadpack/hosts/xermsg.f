c     SLATEC's error handler.
      subroutine xermsg(librar, subrou, messg, nerr, level)
      character(*) librar, subrou, messg
      integer nerr, level
      print '(6a, i1, a, i1)', librar, '|', subrou, '|', messg, '|',
     &      nerr, '|', level
      end
