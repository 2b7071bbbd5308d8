"""The estimators' fixed rules and null rules on [-1, 1], with nodes ascending."""

from functools import reduce
from itertools import pairwise
from typing import Any

from emit import constant, write
from kronrod import Polynomial, extend, orthogonal, positive_roots, product, weights
from mpmath import mp

NULL_RULES = 8  # Four pairs give Berntsen and Espelid's three ratios.

# The positive nodes that each recursive monotone stable rule adds, in 128ths.
RMS_ADDED = (
    (64, 96, 128),
    (32, 112, 120),
    (48, 80, 124),
    (16, 88, 104, 126),
    (24, 40, 56, 72, 108, 116, 127),
)


def mirrored(positive: list[Any], centre: bool = True) -> list[Any]:
    return sorted([-x for x in positive] + [mp.zero] * centre + positive)


def roots(p: Polynomial) -> list[Any]:
    return mirrored(positive_roots(p), centre=len(p) % 2 == 0)


def node_polynomial(nodes: list[Any]) -> Polynomial:
    return reduce(product, ([-x, mp.one] for x in nodes))


def rule(used: list[Any], among: list[Any] | None = None) -> list[Any]:
    """The weights of the interpolatory rule on some nodes, with zeros at the others."""
    weight_at = dict(zip(used, weights(node_polynomial(used), used), strict=True))
    return [weight_at.get(x, mp.zero) for x in among or used]


def equispaced(points: int) -> list[Any]:
    return [mp.mpf(2 * i) / (points - 1) - 1 for i in range(points)]


def chebyshev_points(points: int) -> list[Any]:
    return [-mp.cospi(mp.mpf(i) / (points - 1)) for i in range(points)]


def newton_cotes() -> list[str]:
    return [
        constant(f"NEWTON_COTES_{n}", f"The closed {n}-point rule.", rule(equispaced(n)))
        for n in range(3, 10)
    ]


def ninomiya(points: int) -> str:
    grid = equispaced(2 * points - 1)
    plain, stencil = rule(grid[::2], grid), rule([*grid[::2], grid[1], grid[-2]], grid)
    doc = f"The error term of the {points}-point rule, from a stencil on the grid of half its step."
    return constant(f"NINOMIYA_{points}", doc, [p - s for p, s in zip(plain, stencil, strict=True)])


def gauss() -> list[str]:
    five, many = (roots(orthogonal([mp.one], n)) for n in (5, 21))
    without_centre = rule([x for x in many if x != 0], many)
    return [
        constant("GAUSS_5", "The 5-point Gauss rule: nodes, then weights.", [five, rule(five)]),
        constant("GAUSS_21", "The 21-point Gauss rule: nodes, then weights.", [many, rule(many)]),
        constant("GAUSS_21_LESS_CENTRE", "The rule on all but the middle one.", without_centre),
    ]


def lobatto_nodes(points: int) -> list[Any]:
    return [-mp.one, *roots(orthogonal([mp.one, mp.zero, -mp.one], points - 2)), mp.one]


def lobatto_kronrod() -> str:
    four = lobatto_nodes(4)
    seven = sorted(four + roots(orthogonal(node_polynomial(four), 3)))
    doc = "Seven nodes, the 4-point Lobatto rule's weights at them, and its Kronrod extension's."
    return constant("LOBATTO_KRONROD", doc, [seven, rule(four, seven), rule(seven)])


def rms() -> list[str]:
    steps = [[k for added in RMS_ADDED[: i + 1] for k in added] for i in range(len(RMS_ADDED))]
    sets = [mirrored([mp.mpf(k) / 128 for k in step]) for step in steps]
    for nodes in sets:
        right = [x for x in nodes if x >= 0]
        gaps = [b - a for a, b in pairwise(right)]
        assert all(2 * x - 1 in nodes for x in right), "recursive: a half reuses every sample"
        assert gaps == sorted(gaps, reverse=True), "monotone: nodes crowd towards the ends"
        assert min(rule(nodes)) > 0, "stable: the weights are positive"
    doc = "The weights at them of the rules of 7, 13, 19, 27 and 41 points."
    return [
        constant("RMS_NODES", "The nodes of the recursive monotone stable rules.", sets[-1]),
        constant("RMS_WEIGHTS", doc, [rule(nodes, sets[-1]) for nodes in sets], "static"),
    ]


def null_rules(name: str, nodes: list[Any]) -> str:
    basis: list[Any] = []
    for degree in range(len(nodes)):
        vector = mp.matrix([x**degree for x in nodes])
        for earlier in basis:
            vector -= mp.fdot(vector, earlier) * earlier
        basis.append(vector / mp.norm(vector))
    quadrature = rule(nodes)
    scaled = [[mp.chop(u * mp.norm(quadrature), 1e-50) for u in vector] for vector in basis]
    doc = "21 nodes, their weights, and the null rules of that norm from the highest degree down."
    rows = [nodes, quadrature, *scaled[::-1][:NULL_RULES]]
    return constant(f"NULL_RULES_{name}", doc, rows, "static")


def null_rule_families() -> list[str]:
    return [
        null_rules("CLENSHAW_CURTIS", chebyshev_points(21)),
        null_rules("GAUSS", roots(orthogonal([mp.one], 21))),
        null_rules("LOBATTO", lobatto_nodes(21)),
        null_rules("KRONROD", roots(extend(orthogonal([mp.one], 10))[0])),
    ]


if __name__ == "__main__":
    stencils = [ninomiya(points) for points in (5, 7, 9)]
    items = newton_cotes() + stencils + gauss() + [lobatto_kronrod()] + rms() + null_rule_families()
    write("src/rules/interpolatory/tables.rs", items)
