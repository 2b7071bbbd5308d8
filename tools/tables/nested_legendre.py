"""Legendre interpolation on the nested Clenshaw-Curtis nodes of degrees 4, 8, 16 and 32."""

from typing import Any

import emit
import mpmath as mp

mp.mp.dps = 60
DEGREES = (4, 8, 16, 32)
TOP = DEGREES[-1]


def nodes(degree: int) -> list[Any]:
    return [-mp.cospi(mp.mpf(j) / degree) for j in range(degree + 1)]


def basis(points: list[Any]) -> Any:
    """The orthonormal Legendre polynomials, one to a column, at as many points."""
    degrees = range(len(points))
    return mp.matrix([[mp.sqrt(k + 0.5) * mp.legendre(k, x) for k in degrees] for x in points])


def blocks(matrix: Any, column: int) -> list[list[Any]]:
    """A column of coefficients in blocks of four, even and odd degrees in turn."""
    degrees = [
        [8 * (i // 2) + i % 2 + 2 * j for j in range(4)] for i in range(matrix.rows // 4 + 1)
    ]
    return [
        [mp.chop(matrix[k, column], 1e-40) if k < matrix.rows else 0 for k in block]
        for block in degrees
    ]


def node_polynomial(degree: int) -> list[Any]:
    points = nodes(degree + 1)
    values = [mp.fprod(2 * (x - node) for node in nodes(degree)) for x in points]
    series = mp.lu_solve(basis(points), values)
    return [mp.chop(term, 1e-40) for term in series] + [0] * (TOP - degree)


def main() -> None:
    inverse = {degree: basis(nodes(degree)) ** -1 for degree in DEGREES}
    right = inverse[TOP] * basis([(x + 1) / 2 for x in nodes(TOP)])
    steps = [k / mp.sqrt(abs(4 * k * k - 1)) for k in range(TOP + 3)]
    emit.write(
        "src/rules/nested_legendre/tables.rs",
        [
            emit.constant("NODES", "The nodes of the highest degree, ascending.", nodes(TOP)),
            emit.constant(
                "RECURRENCE", "`r` in `x p[k] = r[k + 1] p[k + 1] + r[k] p[k - 1]`.", steps
            ),
            emit.constant(
                "NODE_POLYNOMIALS",
                "For each rule, a polynomial that vanishes on its nodes, in order of degree.",
                [node_polynomial(degree) for degree in DEGREES],
                "static",
            ),
            *(
                emit.constant(
                    f"LAGRANGE_{degree}",
                    f"The series of the Lagrange polynomials of degree {degree}, for the nodes "
                    "from -1 to 0.",
                    [blocks(inverse[degree], j) for j in range(degree // 2 + 1)],
                )
                for degree in DEGREES
            ),
            emit.constant(
                "RIGHT_HALF",
                "The series of each `p[k]((x + 1) / 2)`.",
                [blocks(right, k) for k in range(TOP + 1)],
            ),
        ],
    )


if __name__ == "__main__":
    main()
