"""Two sequences of rules on 1, 3, 7, ... 255 points, each of which extends the one before."""

from typing import Any

from emit import constant, write
from kronrod import extend, weights
from mpmath import mp

mp.dps = 300  # The monomial basis loses some 150 digits at degree 255.

EXTENSIONS = 7


def patterson() -> list[str]:
    p, nodes, all_weights = [mp.zero, mp.one], [mp.zero], [mp.mpf(2)]
    for _ in range(EXTENSIONS):
        p, added = extend(p)
        nodes += added
        all_weights += weights(p, nodes)
    doc = "Each rule's weights in turn: the one on the first m nodes starts at index m - 1."
    return [
        constant("PATTERSON_NODES", "Zero, then the positive nodes as added.", nodes, "static"),
        constant("PATTERSON_WEIGHTS", doc, all_weights, "static"),
    ]


def gauss_rule(moments: list[Any]) -> tuple[list[Any], list[Any]]:
    """The Gauss nodes and weights for these moments, by Chebyshev's algorithm."""
    n = len(moments) // 2
    jacobi = mp.zeros(n)
    older, row = [mp.zero] * (2 * n), moments
    alpha, beta = row[1] / row[0], mp.zero
    jacobi[0, 0] = alpha
    for k in range(1, n):
        newer = [row[i + 1] - alpha * row[i] - beta * older[i] for i in range(2 * n - k)]
        older, row = row, newer
        alpha, beta = row[k + 1] / row[k] - older[k] / older[k - 1], row[k] / older[k - 1]
        assert beta > 0, "the rule has real nodes and positive weights"
        jacobi[k, k], jacobi[k, k - 1], jacobi[k - 1, k] = alpha, mp.sqrt(beta), mp.sqrt(beta)
    nodes = list(mp.eigsy(jacobi, eigvals_only=True))
    return nodes, [moments[0] / christoffel_sum(jacobi, x) for x in nodes]


def christoffel_sum(jacobi: Any, x: Any) -> Any:
    values = [mp.one]
    for k in range(jacobi.rows - 1):
        below = jacobi[k, k - 1] * values[k - 1] if k else 0
        values.append(((x - jacobi[k, k]) * values[k] - below) / jacobi[k, k + 1])
    return mp.fsum(values, squared=True)


def stratified() -> list[str]:
    """Each rule is half the last, plus the Gauss rule for what that leaves. By symmetry this is
    found in the variable x^2, where a node stands for a pair."""
    squares, current, as_added = [mp.zero], [mp.mpf(2)], [mp.mpf(2)]
    for _ in range(EXTENSIONS):
        current = [w / 2 for w in current]
        left = [
            mp.mpf(2) / (2 * k + 1) - mp.fdot(current, [s**k for s in squares])
            for k in range(2 * len(squares))
        ]
        added, added_weights = gauss_rule(left)
        assert 0 < min(added) and max(added) < 1, "the nodes lie inside the interval"
        squares += added
        current += added_weights
        as_added += [w / 2 for w in added_weights]
    nodes = [mp.sqrt(s) for s in squares]
    return [
        constant("STRATIFIED_NODES", "Zero, then the positive nodes as added.", nodes, "static"),
        constant("STRATIFIED_WEIGHTS", "The weight of each when it is added.", as_added, "static"),
    ]


if __name__ == "__main__":
    write("src/rules/interpolatory/extensions/tables.rs", patterson() + stratified())
