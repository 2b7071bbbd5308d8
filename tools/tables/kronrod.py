"""Gauss-Kronrod pairs, and Patterson's further extensions of the 21-point rule."""

from typing import Any

from emit import constant, write
from mpmath import mp

mp.dps = 150  # The monomial basis loses some 60 digits at degree 87.

GAUSS_POINTS = (7, 10, 15, 20, 25, 30)

Polynomial = list[Any]  # Coefficients, the constant term first.


def product(p: Polynomial, q: Polynomial) -> Polynomial:
    result = [mp.zero] * (len(p) + len(q) - 1)
    for i, x in enumerate(p):
        for j, y in enumerate(q):
            result[i + j] += x * y
    return result


def moment(p: Polynomial, power: int) -> Any:
    """The integral of x^power p(x) over [-1, 1]."""
    return mp.fsum(2 * c / (i + power + 1) for i, c in enumerate(p) if (i + power) % 2 == 0)


def orthogonal(weight: Polynomial, degree: int) -> Polynomial:
    """The monic polynomial orthogonal to all of lower degree, under an even or odd weight."""
    moments = [moment(weight, k) for k in range(2 * degree)]
    unknown = range(degree % 2, degree, 2)
    tests = range((degree + len(weight) - 1) % 2, degree, 2)
    matrix = mp.matrix([[moments[i + k] for i in unknown] for k in tests])
    solution = mp.lu_solve(matrix, [-moments[degree + k] for k in tests])
    result = [mp.zero] * degree + [mp.one]
    for i, coefficient in zip(unknown, solution, strict=True):
        result[i] = coefficient
    return result


def positive_roots(p: Polynomial) -> list[Any]:
    """Descending. With all roots real, Newton's method from the right finds the largest."""
    rest, roots = p[::-1], []
    for _ in range((len(p) - 1) // 2):
        x = step = mp.one
        while abs(step) > mp.mpf(10) ** -90:
            value, slope = mp.polyval(rest, x, derivative=True)
            step = value / slope
            x -= step
        roots.append(x)
        rest = deflate(rest, x)
    return roots


def deflate(descending: list[Any], root: Any) -> list[Any]:
    quotient = [descending[0]]
    for coefficient in descending[1:-1]:
        quotient.append(coefficient + root * quotient[-1])
    return quotient


def weights(p: Polynomial, nodes: list[Any]) -> list[Any]:
    """The weights at some nodes of the interpolatory rule on all the roots of p."""
    cardinals = [deflate(p[::-1], x) for x in nodes]
    return [moment(c[::-1], 0) / mp.polyval(c, x) for c, x in zip(cardinals, nodes, strict=True)]


def extend(p: Polynomial) -> tuple[Polynomial, list[Any]]:
    """The node polynomial of a rule's best extension, and the positive nodes that it adds."""
    added = orthogonal(p, len(p))
    return product(p, added), positive_roots(added)


def pair(n: int) -> tuple[list[Any], list[Any], list[Any]]:
    """The nodes, the Kronrod weights and the Gauss weights."""
    legendre = orthogonal([mp.one], n)
    gauss = positive_roots(legendre)
    extended, added = extend(legendre)
    nodes = [*sorted(gauss + added, reverse=True), mp.zero]
    return nodes, weights(extended, nodes), weights(legendre, nodes[1::2])


def exact_pair(n: int) -> list[str]:
    (nodes, kronrod, gauss), size = pair(n), 2 * n + 1
    return [
        constant(f"NODES_{size}", f"The {size}-point rule's nodes, from the end to zero.", nodes),
        constant(f"KRONROD_{size}", "Their weights.", kronrod),
        constant(f"GAUSS_{n}", "Gauss's, at every second node.", gauss),
    ]


def sixteen_digits(values: list[Any], one_low: int | None = None) -> list[Any]:
    """Rounds to 16 significant digits, and lowers the last digit of one value."""
    units = [mp.mpf(10) ** (mp.floor(mp.log10(x)) - 15) if x else mp.one for x in values]
    rounded = enumerate(zip(values, units, strict=True))
    return [(mp.nint(x / unit) - (i == one_low)) * unit for i, (x, unit) in rounded]


def short_pair() -> list[str]:
    """The 15-point pair that the weighted Fortran routines are observed to apply."""
    nodes, kronrod, gauss = pair(7)
    return [
        constant("SHORT_NODES_15", "`NODES_15` to 16 digits.", sixteen_digits(nodes, 3)),
        constant("SHORT_KRONROD_15", "`KRONROD_15` to 16 digits.", sixteen_digits(kronrod, 1)),
        constant("SHORT_GAUSS_7", "`GAUSS_7` to 16 digits.", sixteen_digits(gauss)),
    ]


def patterson() -> list[str]:
    p = orthogonal([mp.one], 10)
    nodes, items = positive_roots(p), []
    for size in (21, 43, 87):
        p, added = extend(p)
        nodes += added
        doc = f"The {size}-point rule's weights at the first nested nodes, then at zero."
        items.append(constant(f"NESTED_{size}", doc, weights(p, [*nodes, mp.zero])))
    doc = "The positive nodes that the 10, 21, 43 and 87-point rules add, each set descending."
    return [constant("NESTED_NODES", doc, nodes), *items]


if __name__ == "__main__":
    pairs = [item for n in GAUSS_POINTS for item in exact_pair(n)]
    write("src/rules/kronrod/tables.rs", pairs + short_pair() + patterson())
