"""Nested Clenshaw-Curtis rules of degree 16, 32 and 64, folded about the centre, and of 4 and 8.

src/rules/chebyshev/mod.rs describes the layout of these tables.
"""

from typing import Any

import emit
from mpmath import cospi, mp, mpf, sinpi

mp.dps = 50
DEGREES = (16, 32, 64)
BANDS = 4
SHORT_DEGREES = (4, 8)


def weight(n: int, j: int) -> Any:
    """Integrates the interpolant that is 1 at node j and 0 at the others."""
    return sum(
        transform(n, k, j) * (1 if 0 < k < n else mpf(1) / 2) * 2 / (1 - k * k)
        for k in range(0, n + 1, 2)
    )


def transform(n: int, k: int, j: int) -> Any:
    return cospi(mpf(j * k) / n) * (1 if j == 0 else 2) / n


def taper(n: int, k: int) -> Any:
    """Hann's window on the upper half of the degrees: a feature's residual then stays near it."""
    return cospi(mpf(k) / n) ** 2 / (2 if k == n else 1)


def upper_degrees(n: int, odd: bool) -> list[list[int]]:
    """The upper half's degrees of one parity, in blocks that hold one from each band."""
    return [
        [n // 2 + band * n // 8 + 2 * block + (1 if odd else 2) for band in range(BANDS)]
        for block in range(n // 16)
    ]


def level(n: int) -> list[str]:
    nodes = range(n // 2 + 1)
    rows = [range(first, first + 4) for first in range(0, n // 2 + 1, 4)]
    items = [
        emit.constant(f"WEIGHTS_{n}", "The centre's is last.", [weight(n, j) for j in nodes]),
    ]
    for name, odd in (("EVEN", False), ("ODD", True)):
        blocks = upper_degrees(n, odd)
        forward = [
            [[transform(n, k, j) for k in block] for block in blocks]
            for j in (nodes[:-1] if odd else nodes)
        ]
        inverse = [
            [[taper(n, k) * cospi(mpf(j * k) / n) for j in r] for r in rows]
            for block in blocks
            for k in block
        ]
        items += [
            emit.constant(f"TO_{name}_{n}", "Folded samples to coefficients.", forward),
            emit.constant(f"FROM_{name}_{n}", "Coefficients to residuals.", inverse),
        ]
    return items


def short_rule(n: int) -> str:
    """For each node: its weight, and its parts in the top three coefficients."""
    rows = [
        [weight(n, min(j, n - j))]
        + [cospi(mpf(j * k) / n) * (2 if 0 < j < n else 1) / n for k in (n - 2, n - 1, n)]
        for j in range(n + 1)
    ]
    return emit.constant(f"SHORT_{n}", "Samples to the integral and top three coefficients.", rows)


def main() -> None:
    top = DEGREES[-1]
    insets = [1 - cospi(mpf(j) / top) for j in range(top + 1)]
    sines = [sinpi(mpf(j) / top) for j in range(top + 1)]
    emit.write(
        "src/rules/chebyshev/tables.rs",
        [
            emit.constant("INSETS", "Distances from the left end of [-1, 1].", insets),
            emit.constant("SINES", "The sine of each node's angle, left to right.", sines),
            *(item for n in DEGREES for item in level(n)),
            *map(short_rule, SHORT_DEGREES),
        ],
    )


main()
