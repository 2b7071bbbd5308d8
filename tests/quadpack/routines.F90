! Every routine against closed forms, in the precision that SINGLE selects. Traps are on, and each
! work array has its least legal length, with guard values on both sides.
module cases
  use checks
#ifdef SINGLE
  use quadpack_single
  implicit none
  integer, parameter :: wp = quadpack_RK
  real(wp), parameter :: tol = 1e-4_wp
  character, parameter :: prefix = ' '
#else
  use quadpack_double
  implicit none
  integer, parameter :: wp = quadpack_RK
  real(wp), parameter :: tol = 1e-10_wp
  character, parameter :: prefix = 'd'
#endif
  real(wp), parameter :: zero = 0, one = 1, half = 0.5_wp, pi = acos(-one), eps = epsilon(one)
  integer, parameter :: guard = -777, room = 3000, most = 60

  real(wp) :: work(-8:room), result, abserr, scale = 1, spot = 0.3_wp
  integer :: iwork(-8:room), neval, ier, last, calls = 0
contains
  real(wp) function counted(y)
    real(wp), intent(in) :: y
    calls = calls + 1
    counted = scale * y
  end function

  real(wp) function decay(x)
    real(wp), intent(in) :: x
    decay = counted(exp(-abs(x)))
  end function

  real(wp) function square(x)
    real(wp), intent(in) :: x
    square = counted(x * x)
  end function

  real(wp) function logarithm(x)
    real(wp), intent(in) :: x
    logarithm = counted(log(x))
  end function

  real(wp) function peak(x)
    real(wp), intent(in) :: x
    peak = counted(0.01_wp / ((x - spot)**2 + 1e-4_wp))
  end function

  real(wp) function jump(x)
    real(wp), intent(in) :: x
    jump = counted(merge(one, zero, x > spot .and. x < 50))
  end function

  real(wp) function weight(x, p1, p2, p3, p4, kp)
    real(wp), intent(in) :: x, p1, p2, p3, p4
    integer, intent(in) :: kp
    weight = (p1 + 2 * p2 + 4 * p3 + 8 * p4) * x**kp
  end function

  logical function near(x, y, relative)
    real(wp), intent(in) :: x, y, relative
    near = abs(x - y) <= relative * abs(y)
  end function

  subroutine arm()
    work = guard
    iwork = guard
    result = guard
    abserr = guard
    neval = guard
    last = guard
    calls = 0
    complaints = 0
  end subroutine

  ! After any driver: its arrays' bounds, its count, and xerror.
  subroutine check_call(name, leniw, lenw)
    character(*), intent(in) :: name
    integer, intent(in) :: leniw, lenw
    call check(all(iwork(:0) == guard) .and. all(iwork(max(leniw, 0) + 1:) == guard), name // ' iwork')
    call check(all(abs(work(:0) - guard) <= 0) .and. all(abs(work(max(lenw, 0) + 1:) - guard) <= 0), &
               name // ' work')
    call check(neval == calls, name // ' neval')
    call check(complaints == min(ier, 1), name // ' calls xerror on failure')
    if (ier /= 0) call check(complaint == ier .and. message == 'abnormal return from ' // prefix // name, &
                             name // ' message')
  end subroutine

  subroutine finds(name, exact, leniw, lenw)
    character(*), intent(in) :: name
    real(wp), intent(in) :: exact
    integer, intent(in) :: leniw, lenw
    call check(ier == 0 .and. abs(result - exact) <= tol * max(one, abs(exact)), name // ' result')
    call survives(name, leniw, lenw)
  end subroutine

  subroutine survives(name, leniw, lenw)
    character(*), intent(in) :: name
    integer, intent(in) :: leniw, lenw
    call check(ier /= 6, name // ' accepts its input')
    call check_call(name, leniw, lenw)
    call arm()
  end subroutine

  subroutine refuses(name, leniw, lenw)
    character(*), intent(in) :: name
    integer, intent(in) :: leniw, lenw
    call check(ier == 6 .and. abs(result) + abs(abserr) <= 0 .and. neval == 0, name // ' refuses')
    if (name /= 'qng') call check(last == 0, name // ' last')
    call check(severity == merge(0, 1, name == 'qng' .or. name == 'qawo'), name // ' level')
    call check_call(name, leniw, lenw)
    call arm()
  end subroutine

  ! The intervals in work tile [0, 1] and add up, and iwork starts with the worst.
  subroutine check_lists(name, limit)
    character(*), intent(in) :: name
    integer, intent(in) :: limit
    associate (a => work(1:last), b => work(limit + 1:limit + last), &
               parts => work(2 * limit + 1:2 * limit + last), errors => work(3 * limit + 1:3 * limit + last))
      call check(last > 1 .and. near(sum(b - a), one, 10 * eps), name // ' alist and blist')
      call check(near(sum(parts), result, 0.1_wp), name // ' rlist')
      call check(errors(iwork(1)) >= maxval(errors), name // ' iord')
    end associate
  end subroutine

  subroutine closed_forms()
    integer, parameter :: n = most, levels = 12
    real(wp) :: area
    integer :: key
    area = atan(100 * spot) + atan(100 * (1 - spot))
    call arm()
    call dqng(decay, zero, one, zero, tol, result, abserr, neval, ier)
    call finds('qng', 1 - exp(-one), 0, 0)
    do key = 0, 7
      call dqag(peak, zero, one, zero, tol, key, result, abserr, neval, ier, n, 4 * n, last, iwork(1), work(1))
      call check_lists('qag', n)
      call check(neval == (2 * last - 1) * max(15, 10 * min(key, 6) + 1), 'qag key')
      call finds('qag', area, n, 4 * n)
    end do
    call dqags(logarithm, zero, one, zero, tol, result, abserr, neval, ier, n, 4 * n, last, iwork(1), work(1))
    call check_lists('qags', n)
    call finds('qags', -one, n, 4 * n)
    do key = -1, 2
      if (key == 0) cycle
      call dqagi(decay, zero, key, zero, tol, result, abserr, neval, ier, n, 4 * n, last, iwork(1), work(1))
      call finds('qagi', real(abs(key), wp), n, 4 * n)
    end do
    call dqagp(logarithm, zero, one, 4, [0.7_wp, 0.2_wp], zero, tol, result, abserr, neval, ier, &
               2 * n + 4, 4 * n + 4, last, iwork(1), work(1))
    call check_lists('qagp', n)
    call check(all(abs(work(4 * n + 1:4 * n + 4) - [zero, 0.2_wp, 0.7_wp, one]) <= 0), 'qagp pts')
    call check(iwork(n + iwork(1)) == last - 3 .and. all(iwork(2 * n + 2:2 * n + 3) == 0), 'qagp level, ndin')
    call finds('qagp', -one, 2 * n + 4, 4 * n + 4)
    call dqawc(square, zero, 3 * one, one, zero, tol, result, abserr, neval, ier, n, 4 * n, last, iwork(1), work(1))
    call finds('qawc', 7.5_wp + log(2 * one), n, 4 * n)
    do key = 1, 4
      associate (exact => [one / 3, -one / 9, -11 / (18 * one), 71 / (108 * one) - pi**2 / 18])
        call dqaws(square, zero, one, zero, zero, key, zero, tol, result, abserr, neval, ier, n, 4 * n, last, &
                   iwork(1), work(1))
        call finds('qaws', exact(key), n, 4 * n)
      end associate
    end do
    call dqaws(square, zero, one, -half, -half, 1, zero, tol, result, abserr, neval, ier, n, 4 * n, last, &
               iwork(1), work(1))
    call finds('qaws', 3 * pi / 8, n, 4 * n)
    ! One row of moments is too few for the original, which then gives a wrong value.
    do key = 1, levels, levels - 1
      call dqawo(decay, -40 * one, 80 * one, 3 * one, 1, tol, zero, result, abserr, neval, ier, &
                 2 * n, key, 4 * n + 25 * key, last, iwork(1), work(1))
      call finds('qawo', 0.2_wp, 2 * n, 4 * n + 25 * key)
      call dqawf(decay, zero, -3 * one, 2, tol, result, abserr, neval, ier, 20, last, 2 * n + 20, key, &
                 4 * n + 40 + 25 * key, iwork(1), work(1))
      call check(near(sum(work(1:last)), -0.3_wp, tol) .and. all(iwork(1:last) == 0), 'qawf rslst, ierlst')
      call finds('qawf', -0.3_wp, 2 * n + 20, 4 * n + 40 + 25 * key)
    end do
    ! With omega = 0 the original integrates from zero, whatever a is.
    call dqawf(decay, one, zero, 1, tol, result, abserr, neval, ier, 3, last, 2 * n + 3, 1, 4 * n + 31, &
               iwork(1), work(1))
    call finds('qawf', exp(-one), 2 * n + 3, 4 * n + 31)
  end subroutine

  ! Rough integrands of every size run each driver out of room, or into round-off.
  subroutine tight_arrays()
    integer :: n, size
    do size = -4, 4
      do n = 2, most, 3
        scale = huge(one)**(0.19_wp * size)
        spot = modulo(0.618034_wp * (n + size), one)
        call dqng(jump, zero, one, zero, tol, result, abserr, neval, ier)
        call survives('qng', 0, 0)
        call dqag(jump, zero, one, zero, 50 * eps, n / 9, result, abserr, neval, ier, n, 4 * n, last, iwork(1), work(1))
        call survives('qag', n, 4 * n)
        call dqags(jump, zero, one, zero, 50 * eps, result, abserr, neval, ier, n, 4 * n, last, iwork(1), work(1))
        call survives('qags', n, 4 * n)
        call dqagi(jump, zero, 2, zero, 50 * eps, result, abserr, neval, ier, n, 4 * n, last, iwork(1), work(1))
        call survives('qagi', n, 4 * n)
        call dqagp(jump, one, zero, 3, [half], zero, 50 * eps, result, abserr, neval, ier, 2 * n + 3, 4 * n + 3, &
                   last, iwork(1), work(1))
        call survives('qagp', 2 * n + 3, 4 * n + 3)
        call dqawc(jump, zero, one, 0.1_wp, zero, 50 * eps, result, abserr, neval, ier, n, 4 * n, last, iwork(1), work(1))
        call survives('qawc', n, 4 * n)
        call dqaws(jump, zero, one, -half, half, 1 + mod(n, 4), zero, 50 * eps, result, abserr, neval, ier, n, 4 * n, &
                   last, iwork(1), work(1))
        call survives('qaws', n, 4 * n)
        call dqawo(jump, zero, one, 9 * one * n, 2, zero, 50 * eps, result, abserr, neval, ier, 2 * n, 2, 4 * n + 50, &
                   last, iwork(1), work(1))
        call survives('qawo', 2 * n, 4 * n + 50)
        call dqawf(peak, zero, one * n, 1, eps * scale, result, abserr, neval, ier, n + 1, last, 3 * n + 1, 2, &
                   6 * n + 52, iwork(1), work(1))
        call survives('qawf', 3 * n + 1, 6 * n + 52)
      end do
    end do
    scale = 1
  end subroutine

  subroutine bad_input()
    integer, parameter :: big = huge(1)
    call dqng(decay, zero, one, zero, 49 * eps, result, abserr, neval, ier)
    call refuses('qng', 0, 0)
    call dqag(decay, zero, one, tol, tol, 1, result, abserr, neval, ier, 0, 40, last, iwork(1), work(1))
    call refuses('qag', 0, 0)
    call dqags(decay, zero, one, tol, tol, result, abserr, neval, ier, 10, 39, last, iwork(1), work(1))
    call refuses('qags', 0, 0)
    call dqags(decay, zero, one, tol, tol, result, abserr, neval, ier, big, big, last, iwork(1), work(1))
    call refuses('qags', 0, 0)
    call dqagi(decay, zero, 0, tol, tol, result, abserr, neval, ier, 10, 40, last, iwork(1), work(1))
    call refuses('qagi', 10, 40)
    call dqagp(decay, zero, one, 3, [2 * one], tol, tol, result, abserr, neval, ier, 7, 11, last, iwork(1), work(1))
    call refuses('qagp', 7, 11)
    call dqagp(decay, zero, one, 3, [half], tol, tol, result, abserr, neval, ier, 6, 99, last, iwork(1), work(1))
    call refuses('qagp', 0, 0)
    call dqagp(decay, zero, one, 3, [half], tol, tol, result, abserr, neval, ier, 7, 10, last, iwork(1), work(1))
    call refuses('qagp', 0, 0)
    call dqagp(decay, zero, one, -big, [half], tol, tol, result, abserr, neval, ier, big, 9, last, iwork(1), work(1))
    call refuses('qagp', 0, 0)
    call dqawc(decay, zero, one, one, tol, tol, result, abserr, neval, ier, 10, 40, last, iwork(1), work(1))
    call check(iwork(1) == 0 .and. all(abs(work(1:31:10) - [zero, one, zero, zero]) <= 0), 'lists on bad input')
    call refuses('qawc', 10, 40)
    call dqaws(decay, zero, one, -one, zero, 1, tol, tol, result, abserr, neval, ier, 9, 36, last, iwork(1), work(1))
    call refuses('qaws', 9, 36)
    call dqaws(decay, zero, one, zero, zero, 1, tol, tol, result, abserr, neval, ier, 1, 4, last, iwork(1), work(1))
    call refuses('qaws', 1, 4)
    call dqawo(decay, zero, one, one, 1, tol, tol, result, abserr, neval, ier, 2, 1, 28, last, iwork(1), work(1))
    call refuses('qawo', 0, 0)
    call dqawo(decay, zero, one, one, 1, tol, tol, result, abserr, neval, ier, 2, big, 99, last, iwork(1), work(1))
    call refuses('qawo', 0, 0)
    call dqawo(decay, zero, one, one, 1, tol, tol, result, abserr, neval, ier, 2, 0, 99, last, iwork(1), work(1))
    call refuses('qawo', 0, 0)
    call dqawf(decay, zero, one, 1, tol, result, abserr, neval, ier, 2, last, 9, 1, 99, iwork(1), work(1))
    call refuses('qawf', 9, 99)
    call dqawf(decay, zero, one, 1, tol, result, abserr, neval, ier, 3, last, 4, 1, 99, iwork(1), work(1))
    call refuses('qawf', 0, 0)
    call dqawf(decay, zero, one, 1, zero, result, abserr, neval, ier, 3, last, 9, 1, 99, iwork(1), work(1))
    call refuses('qawf', 9, 99)
  end subroutine

  subroutine extended_variants()
    integer, parameter :: n = most
    real(wp) :: a(n), b(n), r(n), e(n), pts(3), chebmo(9, 25), rslst(n), erlst(n)
    integer :: iord(n), level(n), ndin(3), ierlst(n), momcom, icall
    call dqage(logarithm, zero, one, zero, tol, 2, n, result, abserr, neval, ier, a, b, r, e, iord, last)
    call finds('qage', -one, 0, 0)
    call dqagse(logarithm, zero, one, zero, tol, n, result, abserr, neval, ier, a, b, r, e, iord, last)
    call finds('qagse', -one, 0, 0)
    call dqagie(decay, one, 1, zero, tol, n, result, abserr, neval, ier, a, b, r, e, iord, last)
    call finds('qagie', exp(-one), 0, 0)
    call dqagpe(decay, one, -one, 3, [zero], zero, tol, n, result, abserr, neval, ier, a, b, r, e, pts, iord, &
                level, ndin, last)
    call finds('qagpe', 2 * exp(-one) - 2, 0, 0)
    call dqawce(square, 3 * one, zero, one, zero, tol, n, result, abserr, neval, ier, a, b, r, e, iord, last)
    call finds('qawce', -7.5_wp - log(2 * one), 0, 0)
    call dqawse(square, zero, one, half, zero, 2, zero, tol, n, result, abserr, neval, ier, a, b, r, e, iord, last)
    call finds('qawse', -4 / (49 * one), 0, 0)
    ! The second call reuses the moments of the first.
    do icall = 1, 2
      call dqawoe(decay, zero, 90 * one, 3 * one, icall, tol, zero, n, icall, 9, result, abserr, neval, ier, last, &
                  a, b, r, e, iord, level, momcom, chebmo)
      call check(momcom > 1 .and. near(chebmo(1, 1), 2 * sin(135 * one) / 135, tol), 'qawoe chebmo')
      call finds('qawoe', (2 * icall - 1) / (10 * one), 0, 0)
    end do
    call dqawfe(decay, zero, one, 1, tol, n, n, 9, result, abserr, neval, ier, rslst, erlst, ierlst, last, &
                a, b, r, e, iord, level, chebmo)
    call finds('qawfe', half, 0, 0)
    call dqagse(decay, zero, one, zero, tol, 1, result, abserr, neval, ier, a, b, r, e, iord, last)
    call check(ier == 1 .and. complaints == 0, 'limit = 1 is a failure, and qagse keeps it from xerror')
  end subroutine

  subroutine rules()
    real(wp) :: resabs, resasc, ri(25), rj(25), rg(25), rh(25), x(25), cheb12(13), cheb24(25), chebmo(3, 25)
    integer :: k, momcom
    do k = 1, 6
      calls = 0
      if (k == 1) call dqk15(square, one, -2 * one, result, abserr, resabs, resasc)
      if (k == 2) call dqk21(square, one, -2 * one, result, abserr, resabs, resasc)
      if (k == 3) call dqk31(square, one, -2 * one, result, abserr, resabs, resasc)
      if (k == 4) call dqk41(square, one, -2 * one, result, abserr, resabs, resasc)
      if (k == 5) call dqk51(square, one, -2 * one, result, abserr, resabs, resasc)
      if (k == 6) call dqk61(square, one, -2 * one, result, abserr, resabs, resasc)
      call check(near(result, -3 * one, 9 * eps) .and. near(resabs, 3 * one, 9 * eps), 'qk result, resabs')
      call check(near(abserr, 150 * eps, tol) .and. near(resasc, 8 / (3 * one), 0.02_wp), 'qk abserr, resasc')
      call check(calls == max(15, 10 * k + 1), 'qk points')
    end do
    call dqk15i(decay, one, 1, half, one, result, abserr, resabs, resasc)
    call check(near(result, exp(-one) - exp(-2 * one), tol), 'qk15i')
    call dqk15w(square, weight, one, 2 * one, 3 * one, 4 * one, 4, zero, one, result, abserr, resabs, resasc)
    call check(near(result, 7 * one, 20 * eps), 'qk15w')

    k = 5
    call dqc25c(square, zero, 3 * one, one, result, abserr, k, neval)
    call check(near(result, 7.5_wp + log(2 * one), tol) .and. k == 5 .and. neval == 25, 'qc25c near')
    call dqc25c(square, 2 * one, 3 * one, one, result, abserr, k, neval)
    call check(near(result, 3.5_wp + log(2 * one), tol) .and. k == 4 .and. neval == 15, 'qc25c far')

    rh = guard
    call dqmomo(one, zero, ri, rj, rg, rh, 2)
    call check(near(ri(2), 2 / (3 * one), tol) .and. near(rj(3), -2 / (3 * one), tol), 'qmomo')
    call check(near(rg(1), -one, tol) .and. all(abs(rh - guard) <= 0), 'qmomo logarithms')
    call dqc25s(square, zero, 2 * one, zero, one, one, zero, ri, rj, rg, rh, result, abserr, resasc, 2, neval)
    call check(near(result, -one / 16, tol) .and. neval == 25, 'qc25s')

    momcom = 0
    call dqc25f(square, zero, one, 4 * pi, 1, 0, 3, 0, result, abserr, neval, resabs, resasc, momcom, chebmo)
    call check(near(result, 1 / (8 * pi**2), tol) .and. neval == 25 .and. momcom == 1, 'qc25f')

    x = cos([(k * pi / 24, k = 0, 24)])
    call dqcheb(x(2:12), x**2 * [half, (one, k = 1, 23), half], cheb12, cheb24)
    call check(all(abs(cheb12 - [half, zero, half, (zero, k = 1, 10)]) < 9 * eps), 'qcheb 12')
    call check(all(abs(cheb24 - [half, zero, half, (zero, k = 1, 22)]) < 9 * eps), 'qcheb 24')
  end subroutine

  subroutine weights()
    real(wp) :: resabs, resasc
    call dqk15w(square, dqwgtc, one, zero, zero, zero, 0, 2 * one, 3 * one, result, abserr, resabs, resasc)
    call check(near(result, 3.5_wp + log(2 * one), tol), 'qwgtc')
    call check(near(dqwgtf(half, pi / 3, zero, zero, zero, 1), sqrt(3 * one) / 2, 4 * eps), 'qwgtf cosine')
    call check(near(dqwgtf(half, pi / 3, zero, zero, zero, 2), half, 4 * eps), 'qwgtf sine')
    associate (logs => [one, log(4 * one), log(9 * one), log(4 * one) * log(9 * one)])
      do last = 1, 4
        call check(near(dqwgts(5 * one, one, 14 * one, half, -half, last), 2 * logs(last) / 3, 4 * eps), 'qwgts')
      end do
    end associate
  end subroutine

  ! The alternating harmonic series.
  subroutine extrapolation()
    real(wp) :: table(52), earlier(3), sum
    integer :: n, k, nres
    n = 0
    nres = 0
    sum = 0
    earlier = 0
    do k = 1, 16
      sum = sum - (-one)**k / k
      n = n + 1
      table(n) = sum
      if (k < 3) cycle
      call dqelg(n, table, result, abserr, earlier, nres)
      call check(nres == k - 2 .and. abs(result - log(2 * one)) <= abserr, 'qelg bounds its error')
      if (nres <= 3) call check(abserr >= huge(one) .and. abs(earlier(nres) - result) <= 0, 'qelg waits')
    end do
    call check(abserr < 10 * tol, 'qelg converges')
    n = 51
    call dqelg(n, table, result, abserr, earlier, nres)
    call check(n == 51 .and. nres == 14, 'qelg leaves a table that is too long')
  end subroutine

  ! dqage's loop, made of its parts, ends with the same lists.
  subroutine own_integrator()
    integer, parameter :: n = 14
    real(wp) :: a(n, 2), b(n, 2), r(n, 2), e(n, 2), middle, ermax, resabs, resasc
    integer :: iord(n, 2), maxerr, nrmax, k, part(2)
    spot = 0.3_wp
    iord = 0
    call dqage(peak, zero, 40 * one, tiny(one), zero, 1, n, result, abserr, neval, ier, a, b, r, e, iord, last)
    call check(ier == 1 .and. last == n, 'qage runs out of room')
    a(1, 2) = 0
    b(1, 2) = 40
    maxerr = 1
    nrmax = 1
    do k = 2, n
      middle = (a(maxerr, 2) + b(maxerr, 2)) / 2
      a(k, 2) = middle
      b(k, 2) = b(maxerr, 2)
      b(maxerr, 2) = middle
      call dqk15(peak, a(maxerr, 2), middle, r(maxerr, 2), e(maxerr, 2), resabs, resasc)
      call dqk15(peak, middle, b(k, 2), r(k, 2), e(k, 2), resabs, resasc)
      part = merge([k, maxerr], [maxerr, k], e(k, 2) > e(maxerr, 2))
      a([maxerr, k], 2) = a(part, 2)
      b([maxerr, k], 2) = b(part, 2)
      e([maxerr, k], 2) = e(part, 2)
      call dqpsrt(n, k, maxerr, ermax, e(:, 2), iord(:, 2), nrmax)
      call check(abs(ermax - maxval(e(:k, 2))) + abs(ermax - e(maxerr, 2)) <= 0, 'qpsrt picks the worst')
    end do
    call check(all(iord(:, 1) == iord(:, 2)) .and. all(abs(a(:, 1) - a(:, 2)) <= 0), 'qpsrt ranks as qage does')
  end subroutine
end module cases

program routines
  use cases
  implicit none
  call closed_forms()
  call tight_arrays()
  call bad_input()
  call extended_variants()
  call rules()
  call weights()
  call extrapolation()
  call own_integrator()
  call finish(trim(prefix) // 'quadpack-routines')
end program
