"""Clenshaw-Curtis rules, and the rates of decay at which Oliver's error bound holds."""

from typing import Any

from emit import constant, write
from interpolatory import chebyshev_points, rule
from mpmath import mp

SAFETY_FACTORS = (2, 4, 8, 16)


def rule_error(n: int, k: int) -> Any:
    """The error of the rule on n + 1 points for the even Chebyshev polynomial of degree k."""
    alias = abs((k + n) % (2 * n) - n)
    return abs(mp.mpf(2) / (1 - k * k) - mp.mpf(2) / (1 - alias * alias))


def decay_limit(n: int, sigma: int) -> Any:
    """The rate at which the whole error series is sigma times its first term."""
    series = [rule_error(n, n + 2 * r) for r in range(2000, 0, -1)]
    with mp.workdps(30):
        return mp.findroot(
            lambda rate: mp.log(mp.polyval(series, rate) / (sigma * series[-1])),
            (0.01, 0.95),
            solver="anderson",
        )


if __name__ == "__main__":
    assert abs(decay_limit(6, 2) - 0.12) < 0.01, "O'Hara and Smith give 0.12 for K_6"
    items = [
        constant(f"NODES_{n}", f"The {n} Chebyshev extreme points.", chebyshev_points(n), "static")
        for n in (7, 21, 129)
    ]
    items += [
        constant(f"WEIGHTS_{n}", f"The {n}-point rule.", rule(chebyshev_points(n)), "static")
        for n in (7, 9, 17, 33, 65, 129)
    ]
    limits = [[decay_limit(n, sigma) for sigma in SAFETY_FACTORS] for n in (8, 16, 32, 64)]
    doc = "`K_n(σ)`: a row for each n of 8, 16, 32 and 64, a column for each σ of 2, 4, 8 and 16."
    items.append(constant("DECAY_LIMITS", doc, limits))
    write("src/rules/interpolatory/clenshaw_curtis/tables.rs", items)
