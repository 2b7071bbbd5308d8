"""Seeded families of weighted integrals, with their closed forms evaluated to 60 digits.

WEIGHTED_CASES and WEIGHTED_SEED in the environment draw more cases, or others.
"""

import os
from collections.abc import Callable, Iterator
from math import inf
from random import Random
from typing import Any, NamedTuple

from emit import constant, write
from mpmath import mp

mp.dps = 60

CAUCHY, ALGEBRAIC, COSINE, SINE = range(4)
# With t = x - centre: exp(p t), [t < 0], |t|^p, p / (t^2 + p^2), exp(-(t / p)^2) and cos(p t).
EXP, STEP, POWER, LORENTZ, GAUSS, RIPPLE = range(6)


class Term(NamedTuple):
    shape: int
    centre: float
    p: float = 0
    height: float = 1


class Weight(NamedTuple):
    kind: int
    first: float
    beta: float = 0
    logs: int = 0


class Case(NamedTuple):
    weight: Weight
    a: float
    b: float
    term: Term
    other: Term = Term(EXP, 0, 0, 0)


def fourier(shape: int, p: Any, omega: Any, low: Any, high: Any) -> Any:
    """The integral of a shape times exp(i omega t)."""
    k = mp.mpc(0, omega)

    def exponential(rate: Any, low: Any, high: Any) -> Any:
        if rate == 0:
            return high - low
        first, last = (0 if mp.isinf(t) else mp.exp(rate * t) for t in (low, high))
        return (last - first) / rate

    def tail(t: Any) -> Any:
        if mp.isinf(t):
            return 0
        if shape == POWER:
            return (-k) ** (-p - 1) * (mp.gammainc(p + 1, -k * t) if t else mp.gamma(p + 1))
        if shape == GAUSS:
            return p * mp.sqrt(mp.pi) / 2 * mp.exp((k * p / 2) ** 2) * mp.erfc(t / p - k * p / 2)
        t += p * mp.eps  # Keeps zero off the branch cut.
        above, below = (mp.exp(k * z) * mp.e1(-k * (t - z)) for z in (1j * p, -1j * p))
        return (above - below) / 2j

    def from_zero(t: Any) -> Any:
        part = tail(mp.zero) - tail(abs(t))
        return part if t >= 0 else -mp.conj(part)

    if shape == EXP:
        return exponential(p + k, low, high)
    if shape == STEP:
        return exponential(k, min(low, 0), min(high, 0))
    if shape == RIPPLE:
        return (exponential(k + 1j * p, low, high) + exponential(k - 1j * p, low, high)) / 2
    return from_zero(high) - from_zero(low)


def cauchy(shape: int, p: Any, pole: Any, low: Any, high: Any) -> Any:
    """The principal value of a shape over t - pole."""

    def primitive(t: Any) -> Any:
        if shape == EXP:
            return 0 if mp.isinf(t) else mp.exp(p * pole) * mp.ei(p * (t - pole))
        if shape == STEP:
            return mp.log(abs(min(t, 0) - pole))
        if shape == RIPPLE:
            u = p * (t - pole)
            return mp.cos(p * pole) * mp.ci(abs(u)) - mp.sin(p * pole) * mp.si(u)
        if shape == LORENTZ:
            logarithm = 0 if mp.isinf(t) else mp.log(abs(t - pole) / mp.hypot(t, p))
            return (p * logarithm - pole * mp.atan(t / p)) / (pole**2 + p**2)
        if shape == GAUSS:  # Over the whole line only.
            return -mp.sign(t) * mp.pi / 2 * mp.exp(-((pole / p) ** 2)) * mp.erfi(pole / p)
        if t == 0:
            return 0
        if pole == 0:
            return abs(t) ** p / p
        return -t * abs(t) ** p / (pole * (p + 1)) * mp.re(mp.hyp2f1(1, p + 1, p + 2, t / pole))

    return primitive(high) - primitive(low)


def algebraic(shape: int, p: Any, alpha: Any, beta: Any, low: Any, high: Any) -> Any:
    """The integral of a shape times (t - low)^alpha (high - t)^beta."""
    u, v, width = alpha + 1, beta + 1, high - low
    if mp.isinf(high):  # Of an exponential only.
        return mp.exp(p * low) * mp.gamma(u) / (-p) ** u
    scale = width ** (u + v - 1)
    if shape in (EXP, RIPPLE):
        rate = p if shape == EXP else 1j * p
        return scale * mp.beta(u, v) * mp.re(mp.exp(rate * low) * mp.hyp1f1(u, u + v, rate * width))
    if shape == STEP:
        return scale * mp.betainc(u, v, 0, -low / width)
    if shape == LORENTZ:
        z = low - 1j * p
        return scale * mp.beta(u, v) * mp.im(mp.hyp2f1(1, u, u + v, -width / z) / z)
    if low == 0:
        return scale * width**p * mp.beta(u + p, v)

    def side(near: Any, length: Any, far: Any) -> Any:
        series = mp.hyp2f1(1 - far, near, near + p + 1, length / width)
        return length ** (near + p) * width ** (far - 1) * mp.beta(near, p + 1) * series

    return side(u, -low, v) + side(v, high, u)


def slope(function: Callable[[Any], Any], at: Any, is_wanted: int) -> Any:
    """A function or its derivative, which brings down a logarithm."""
    step = mp.mpf(2) ** -50
    return (function(at + step) - function(at - step)) / (2 * step) if is_wanted else function(at)


def integral(case: Case, term: Term) -> Any:
    if term.height == 0:
        return 0
    (kind, first, beta, logs), shape, p = case.weight, term.shape, mp.mpf(term.p)
    first, low, high = mp.mpf(first), mp.mpf(case.a) - term.centre, mp.mpf(case.b) - term.centre
    if kind == CAUCHY:
        return term.height * cauchy(shape, p, first - term.centre, low, high)
    if kind == ALGEBRAIC:

        def at(alpha: Any) -> Any:
            return slope(lambda b: algebraic(shape, p, alpha, b, low, high), mp.mpf(beta), logs & 2)

        return term.height * slope(at, first, logs & 1)
    both = term.height * mp.expj(first * term.centre) * fourier(shape, p, first, low, high)
    return mp.re(both) if kind == COSINE else mp.im(both)


class Draw(Random):
    def decades(self, low: float, high: float) -> float:
        """Rounded, so that the platform's pow has no say."""
        return float(f"{10 ** self.uniform(low, high):.6g}")

    def within(self, low: float, high: float) -> float:
        return round(self.uniform(low, high), 6)

    def sign(self) -> int:
        return self.choice((-1, 1))

    def wave(self, low: float, high: float) -> Weight:
        return Weight(self.choice((COSINE, SINE)), self.decades(low, high))

    def ends(self, nearest: float = -1) -> Weight:
        alpha, beta = (self.decades(nearest, 0.5) - 1 for _ in range(2))
        return Weight(ALGEBRAIC, alpha, beta, self.randrange(4))


def on_unit_range(r: Draw, weight: Weight) -> Iterator[tuple[str, Case]]:
    """The integrands that every weight is tried on."""
    s, smooth = r.within(0.01, 0.99), Term(EXP, 0, r.within(-4, 4))
    for name, term, other in (
        ("smooth", smooth, Term(EXP, 0, r.within(-30, 3))),
        ("ripple", smooth, Term(RIPPLE, s, r.decades(0, 2.5))),
        ("jump", smooth, Term(STEP, s)),
        ("faint_jump", smooth, Term(STEP, s, 0, r.decades(-11, -3))),
        ("kink", smooth, Term(POWER, s, r.within(0.3, 2.5))),
        ("spike", smooth, Term(POWER, s, r.within(-0.7, -0.1))),
        ("peak", smooth, Term(LORENTZ, s, r.decades(-6, -1))),
    ):
        yield name, Case(weight, 0, 1, term, other)


def cauchy_cases(r: Draw) -> Iterator[tuple[str, Case]]:
    c, smooth = r.within(0.01, 0.99), Term(EXP, 0, r.within(-4, 4))
    pole, beside = Weight(CAUCHY, c), c + r.sign() * r.decades(-11, -2)
    yield from on_unit_range(r, pole)
    yield "near_zero", Case(Weight(CAUCHY, r.sign() * r.decades(-200, -1)), 0, 1, smooth)
    yield "near_end", Case(Weight(CAUCHY, 1 + r.sign() * r.decades(-15.6, -1)), 0, 1, smooth)
    far = r.decades(2, 8)
    yield "far_range", Case(Weight(CAUCHY, far + c), far, far + 1, smooth._replace(centre=far))
    yield "jump_beside", Case(pole, 0, 1, smooth, Term(STEP, beside, 0, r.decades(-10, 0)))
    yield "peak_beside", Case(pole, 0, 1, smooth, Term(LORENTZ, beside, r.decades(-7, -2), 1e-4))
    yield "kink_at_pole", Case(pole, 0, 1, smooth, Term(POWER, c, r.within(0.5, 1.5)))
    root = Term(POWER, 0, r.within(-0.9, 0.9))
    yield "singular_end", Case(Weight(CAUCHY, r.decades(-9, -0.1)), 0, 1, root)
    anywhere, width = Weight(CAUCHY, r.sign() * r.decades(-2, 2)), r.decades(-1, 1)
    yield "half_line", Case(anywhere, 0, inf, Term(EXP, 0, -width))
    yield "line", Case(anywhere, -inf, inf, Term(r.choice((LORENTZ, GAUSS)), c, width))


def algebraic_cases(r: Draw) -> Iterator[tuple[str, Case]]:
    yield from on_unit_range(r, r.ends())
    a, width, rate = r.sign() * r.decades(-2, 7), r.decades(-2, 2), r.within(-4, 4)
    smooth = Term(EXP, 0, rate)
    yield "nearly_divergent", Case(r.ends(-7), 1, 3, smooth)
    yield "anywhere", Case(r.ends(-3), a, a + width, Term(EXP, a, rate / width))
    yield "large_powers", Case(Weight(ALGEBRAIC, r.decades(0, 2), r.decades(0, 2)), 0, 2, smooth)
    yield "layer", Case(r.ends(-3), 0, 1, smooth, Term(EXP, 0, -r.decades(1, 30)))
    step = Term(STEP, 1 + r.decades(-12, -1), 0, r.decades(-10, 0))
    yield "jump_beside", Case(r.ends(-2), 1, 2, smooth, step)
    a, weight = r.choice((0, 1)), r.ends(-0.5)
    root = Term(POWER, a, r.within(-0.2, 1.5), r.decades(-9, 0))
    yield "singular_end", Case(weight, a, a + 1, smooth, root)
    yield "vanishing_end", Case(r.ends(-5), a, a + 1, Term(POWER, a, r.choice((1, 2))))
    weight = r.ends(-3)._replace(beta=0, logs=r.randrange(2))
    yield "half_line", Case(weight, a, inf, Term(EXP, a, -r.decades(-3, 3)))


def fourier_cases(r: Draw) -> Iterator[tuple[str, Case]]:
    yield from on_unit_range(r, r.wave(-1, 4))
    a, rate, decay = r.sign() * r.decades(-1, 6), r.within(-4, 4), Term(EXP, 0, -1)
    yield "fast", Case(r.wave(5, 12), a, a + r.within(0.5, 3), Term(EXP, a, rate))
    yield "fast_peak", Case(r.wave(4, 9), -1, 2, Term(LORENTZ, r.within(-1, 2), r.decades(-1, 0)))
    yield "fast_root", Case(r.wave(2, 9), 0, 1, Term(POWER, 0, r.within(-0.9, 0.9)))
    wave = r.wave(1, 3)
    ripple = Term(RIPPLE, 0.3, wave.first, r.decades(-12, -3))
    yield "resonance", Case(wave, 0, 1, Term(EXP, 0, rate), ripple)
    slow = Term(POWER, 0, -r.within(0.1, 0.95))
    yield "long_range", Case(r.wave(-2, 2), 1, r.decades(2, 14), slow)
    yield "tiny_omega", Case(r.wave(-30, -1), 0, inf, decay)
    yield "decay", Case(r.wave(-2, 3), 0, inf, Term(EXP, 0, -r.decades(-3, 2)))
    yield "slow_tail", Case(r.wave(-6, 6), r.choice((0, r.decades(-2, 4))), inf, slow)
    steep = Term(POWER, 0, -r.within(1.01, 1.9))
    yield "tamed_pole", Case(Weight(SINE, r.decades(-4, 4)), 0, inf, steep)
    yield "left_tail", Case(r.wave(-3, 3), -inf, -r.decades(-1, 2), steep)
    line = Term(r.choice((LORENTZ, GAUSS)), r.within(-20, 20), r.decades(-0.5, 0.5))
    yield "line", Case(r.wave(-3, 0.3), -inf, inf, line)
    far = r.decades(1, 4)
    bump = Term(GAUSS, far, far * r.decades(-2, -1))
    yield "far_bump", Case(Weight(COSINE, r.decades(-1, 0.5) / bump.p), 0, inf, decay, bump)
    yield "far_peak", Case(r.wave(-1, 0.5), 0, inf, slow, Term(LORENTZ, far, r.decades(-1, 0)))
    yield "far_jump", Case(r.wave(-1, 1), 0, inf, slow, Term(STEP, far, 0, r.decades(-6, 0)))
    yield "far_spike", Case(r.wave(-1, 1), 0, inf, Term(POWER, far, -r.within(0.2, 0.7)))


def table(name: str, cases: Callable[[Draw], Iterator[tuple[str, Case]]]) -> str:
    r = Draw(f"{name} {os.environ.get('WEIGHTED_SEED', '')}")
    drawn = [pair for _ in range(int(os.environ.get("WEIGHTED_CASES", 10))) for pair in cases(r)]
    rows = [
        [*c.weight, c.a, c.b, *c.term, *c.other, integral(c, c.term) + integral(c, c.other)]
        for _, c in drawn
    ]
    families = " ".join(dict.fromkeys(family for family, _ in drawn))
    doc = "Weight, limits, two terms and integral. The families take turns."
    rust = constant(name, doc, rows, "static").replace("inf", "f64::INFINITY")
    return f'pub(crate) const {name}_FAMILIES: &str = "{families}";\n\n{rust}'


if __name__ == "__main__":
    groups = {"CAUCHY": cauchy_cases, "ALGEBRAIC": algebraic_cases, "FOURIER": fourier_cases}
    write("tests/weighted/tables.rs", [table(name, cases) for name, cases in groups.items()])
