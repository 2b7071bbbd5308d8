"""The orthonormal Legendre recurrence, and the Newton polynomials of the refined estimator."""

from typing import Any

from emit import constant, write
from interpolatory import chebyshev_points, node_polynomial
from kronrod import Polynomial, moment, product
from mpmath import mp

MAX_POINTS = 65


def norm(p: Polynomial) -> Any:
    return mp.sqrt(moment(product(p, p), 0))


def newton() -> list[str]:
    nodes = chebyshev_points(11)
    parents = [2 * x + 1 for x in nodes]  # The whole interval's nodes, as its left half sees them.
    new, old = node_polynomial(nodes), node_polynomial(parents)
    norms = [norm(new), norm([p - q for p, q in zip(new, old, strict=True)])]
    values = [abs(mp.fprod(x - parent for parent in parents)) for x in nodes]
    return [
        constant("NEWTON_NORMS", "`‖b‖` and `‖b - b_old‖` for 11 Clenshaw-Curtis nodes.", norms),
        constant("OLD_NEWTON_AT_NODES", "`|π_old|` at the nodes of the left half.", values),
    ]


if __name__ == "__main__":
    betas = [mp.zero] + [k / mp.sqrt(4 * k * k - 1) for k in range(1, MAX_POINTS + 1)]
    doc = "`β` in `x p[k] = β[k + 1] p[k + 1] + β[k] p[k - 1]`."
    write("src/rules/legendre/tables.rs", [constant("RECURRENCE", doc, betas, "static"), *newton()])
