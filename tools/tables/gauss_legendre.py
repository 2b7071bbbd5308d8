"""The Gauss-Legendre rules of the sizes that callers of GSL expect to get at no cost."""

from typing import Any

import emit
import mpmath as mp

mp.mp.dps = 50
SIZES = (*range(1, 21), 32, 64, 96, 100, 128, 256, 512, 1024)
# The recurrence runs in fixed point, where Python's integers are far quicker than mpmath.
BITS = 200


def value_and_slope(n: int, x: Any) -> tuple[Any, Any]:
    fixed = int(mp.ldexp(x, BITS))
    before, value = 0, 1 << BITS
    for k in range(n):
        before, value = value, ((2 * k + 1) * (fixed * value >> BITS) - k * before) // (k + 1)
    return mp.ldexp(value, -BITS), n * mp.ldexp(before - x * value, -BITS) / (1 - x * x)


def node_and_weight(n: int, k: int) -> tuple[Any, Any]:
    """The kth node from the right, by Newton's method."""
    x = mp.cospi(mp.mpf(4 * k - 1) / (4 * n + 2))
    while True:
        value, slope = value_and_slope(n, x)
        if abs(value) < 1e-40:
            return x, 2 / ((1 - x * x) * slope**2)
        x -= value / slope


def main() -> None:
    points = [node_and_weight(n, k) for n in SIZES for k in range((n + 1) // 2, 0, -1)]
    nodes, weights = zip(*points, strict=True)
    emit.write(
        "src/rules/gauss/tables.rs",
        [
            "/// The number of points in each rule.\n#[rustfmt::skip]\n"
            f"pub(crate) const SIZES: [usize; {len(SIZES)}] = [\n"
            f"    {', '.join(map(str, SIZES[:20]))},\n    {', '.join(map(str, SIZES[20:]))},\n];\n",
            emit.constant(
                "NODES", "The non-negative nodes of each rule in turn, ascending.", nodes, "static"
            ),
            emit.constant("WEIGHTS", "The weight of each node.", weights, "static"),
        ],
    )


if __name__ == "__main__":
    main()
