"""Each estimator's first value and error on two integrands, straight from the review's formulas.

For the tests. Nothing here reads the library's tables or follows its route: rules, coefficients
and norms all come from solving linear systems or from integrating interpolants.
"""

from collections.abc import Callable, Sequence
from typing import Any

from clenshaw_curtis import decay_limit
from emit import write
from interpolatory import RMS_ADDED, chebyshev_points, equispaced, lobatto_nodes, mirrored, roots
from kronrod import extend, orthogonal
from mpmath import mp

Function = Callable[[Any], Any]
Nodes = Sequence[Any]
Result = tuple[Any, Any]

WIDTH = 1.5  # The integrands are on [0, 1.5]; the formulas below work on [-1, 1].
INTEGRANDS: list[Function] = [mp.exp, lambda x: 1 / (x + mp.mpf(1) / 8)]

GAUSS = {n: roots(orthogonal([mp.one], n)) for n in (3, 5, 10, 21)}
KRONROD = {2 * n + 1: roots(extend(orthogonal([mp.one], n))[0]) for n in (3, 10)}
RMS = [mirrored([mp.mpf(k) / 128 for k in sum(RMS_ADDED[:i], ())]) for i in range(2, 6)]
LOBATTO = lobatto_nodes(21)
mp.dps = 60


def fit(f: Function, nodes: Nodes, basis: Callable[[int, Any], Any] = lambda k, x: x**k) -> Any:
    matrix = mp.matrix([[basis(k, x) for k in range(len(nodes))] for x in nodes])
    return list(mp.lu_solve(matrix, [f(x) for x in nodes]))


def interpolant(f: Function, nodes: Nodes) -> Function:
    descending = fit(f, nodes)[::-1]
    return lambda x: mp.polyval(descending, x)


def part(f: Function, i: int, parts: int) -> Function:
    return lambda x: f((x + 2 * i + 1) / mp.mpf(parts) - 1)


def rule(f: Function, nodes: Nodes, panels: int = 1) -> Any:
    fits = (fit(part(f, i, panels), nodes) for i in range(panels))
    return sum(2 * c[k] / (k + 1) for c in fits for k in range(0, len(c), 2)) / panels


def distance(g: Function, h: Function) -> Any:
    return mp.sqrt(mp.quad(lambda x: (g(x) - h(x)) ** 2, [-1, 1], method="gauss-legendre"))


def chebyshev(f: Function, n: int) -> Any:
    c = fit(f, chebyshev_points(n + 1), mp.chebyt)
    return [abs(x) for x in (2 * c[0], *c[1:n], 2 * c[n])]


def difference(f: Function, lower: Nodes, higher: Nodes) -> Result:
    return rule(f, higher), abs(rule(f, higher) - rule(f, lower))


def panels(f: Function, nodes: Nodes, count: int, factor: int = 1, add: bool = False) -> Result:
    correction = (rule(f, nodes, count) - rule(f, nodes)) / factor
    return rule(f, nodes, count) + add * correction, abs(correction)


def ninomiya(f: Function, n: int) -> Result:
    nodes, inner = equispaced(n), 1 - mp.one / (n - 1)
    derivative = fit(f, [*nodes, -inner, inner])[-1]
    error = derivative * (rule(lambda x: x ** (n + 1), nodes) - mp.mpf(2) / (n + 2))
    return rule(f, nodes) - error, abs(error)


def ohara_smith(f: Function) -> Result:
    nodes, signs = chebyshev_points(7), (0.5, -1, 1, -1, 1, -1, 0.5)
    sums = (mp.fdot(signs, map(part(f, i, 2), nodes)) for i in (0, 1))
    return rule(f, nodes, 2), mp.mpf(32) / (27 * 35) * sum(map(abs, sums))


def oliver(f: Function) -> Result:
    c = chebyshev(f, 8)
    k = max(c[8] / c[6], c[6] / c[4], c[4] / c[2])
    error = max(c[8], c[6], c[4])
    for sigma in (16, 8, 4, 2):
        if k <= decay_limit(8, sigma):
            error = sigma * mp.mpf(128) / (63 * 55) * max(k * c[8], k**2 * c[6], k**3 * c[4])
    return rule(f, chebyshev_points(9)), 2 * error


def null_rules(f: Function, nodes: Nodes) -> Result:
    powers = mp.matrix([[x**k for k in range(21)] for x in nodes])
    weights = mp.lu_solve(powers.T, [mp.mpf(1 + (-1) ** k) / (k + 1) for k in range(21)])
    e = mp.qr(powers)[0].T * mp.matrix([f(x) for x in nodes]) * mp.norm(weights)
    pairs = [mp.hypot(e[k], e[k - 1]) for k in (20, 18, 16, 14)]
    r = max(pairs[k] / pairs[k + 1] for k in range(3))
    assert r < 1
    return rule(f, nodes), 10 * (r if r >= 0.25 else mp.sqrt(r) / 2) * pairs[0]


def quadpack(f: Function, lower: Nodes, higher: Nodes) -> Result:
    value, gap = difference(f, lower, higher)
    spread = rule(lambda x: abs(f(x) - value / 2), higher)
    return value, spread * min(1, (200 * gap / spread) ** 1.5)


def gander_lobatto(f: Function) -> Result:
    four = mirrored([mp.one, mp.sqrt(mp.one / 5)], centre=False)
    return difference(f, four, four + mirrored([mp.sqrt(mp.mpf(2) / 3)]))


def rowland_varol(f: Function) -> Result:
    s1, s2, s4 = (rule(f, equispaced(3), m) for m in (1, 2, 4))
    is_regular = 12 <= (s1 - s2) / (s2 - s4) <= 20
    return s4, (s2 - s4) ** 2 / abs(s1 - s2) if is_regular else abs(s2 - s4)


def venter_laurie(f: Function) -> Result:
    def q3(g: Function) -> Any:
        return g(mp.zero) + sum(g(s * mp.sqrt(mp.mpf(2) / 3)) for s in (-1, 1)) / 2

    def q7(g: Function, x: Any, y: Any, v: Any, w: Any) -> Any:
        return q3(g) / 2 + v * (g(x) + g(-x)) + w * (g(y) + g(-y))

    def defect(k: int, unknowns: Nodes) -> Any:
        return q7(lambda x: x**k, *unknowns) - mp.mpf(2) / (k + 1)

    solved = mp.findroot(lambda *u: [defect(k, u) for k in (0, 2, 4, 6)], (0.5, 0.95, 0.4, 0.1))
    value = q7(f, *solved)
    return value, (value - q3(f)) ** 2 / abs(q3(f) - 2 * f(mp.zero))


def laurie(f: Function) -> Result:
    a1, a2, b1, b2 = (rule(f, nodes, m) for nodes in (KRONROD[21], GAUSS[10]) for m in (1, 2))
    return a2, abs((a2 - b2) * (a2 - a1) / (b2 - b1 - a2 + a1))


def favati(f: Function) -> Result:
    """On each side, the nearest point where a relation is an equality and then fails."""
    value = rule(f, RMS[3])
    d, c, b = (rule(f, nodes) - value for nodes in RMS[:3])
    root = mp.sqrt(abs((b + c + d) ** 2 - 8 * b * c))
    edges = [b / 2, c / 2, d / 2, b * c / (b + c - d)]
    edges += [(b + c + d + root) / 4, (b + c + d - root) / 4]

    def holds(t: Any) -> bool:
        is_nearest = abs(t) <= min(abs(t - x) for x in (b, c, d))
        return bool(is_nearest and abs(t * (t - d)) <= abs((t - b) * (t - c)))

    failing = [t for t in edges if not holds(t * (1 + mp.mpf(10) ** -20))]
    return value, max(min(side * t for t in failing if side * t > 0) for side in (-1, 1))


def de_doncker(f: Function) -> Result:
    quarters = [difference(part(f, i, 4), GAUSS[10], KRONROD[21]) for i in range(4)]
    return sum(q[0] for q in quarters) / 4, sum(q[1] for q in quarters) / 4


def gonnet_trivial(f: Function) -> Result:
    coarse, fine = (interpolant(f, chebyshev_points(n)) for n in (11, 21))
    return rule(f, chebyshev_points(21)), 2 * distance(coarse, fine)


def gonnet_refined(f: Function) -> Result:
    nodes, error = chebyshev_points(11), mp.zero

    def newton(x: Any) -> Any:
        return mp.fprod(x - node for node in nodes)

    for i in (0, 1):
        half, old = part(f, i, 2), part(interpolant(f, nodes), i, 2)
        old_newton = part(lambda x: 2**11 * newton(x), i, 2)
        change = distance(interpolant(half, nodes), old)
        derivative = change / distance(newton, old_newton)
        excess = (abs(old(x) - half(x)) - 1.1 * derivative * abs(old_newton(x)) for x in nodes)
        error += change if max(excess) > 1e-40 else derivative * distance(newton, lambda _: 0)
    return rule(f, nodes, 2), error


def estimates(f: Function) -> dict[str, Result]:
    simpson = equispaced(3)
    return {
        "kuncir": panels(f, simpson, 2),
        "mckeeman": panels(f, simpson, 3),
        "mckeeman-newton-cotes": panels(f, equispaced(5), 4),
        **{f"mckeeman-newton-cotes-{n}": panels(f, equispaced(n), n - 1) for n in (4, 6, 7, 8)},
        "lyness": panels(f, simpson, 2, 15, add=True),
        "quanc8": panels(f, equispaced(9), 2, 1023, add=True),
        "garribba": panels(f, GAUSS[5], 2, 1023),
        "gander-simpson": (
            rule(f, equispaced(5)),
            abs(rule(f, equispaced(5)) - rule(f, simpson, 2)),
        ),
        "ninomiya": ninomiya(f, 9),
        **{f"ninomiya-{n}": ninomiya(f, n) for n in (5, 7)},
        "ohara-smith": ohara_smith(f),
        "oliver": oliver(f),
        "null-rules": null_rules(f, chebyshev_points(21)),
        "null-rules-gauss": null_rules(f, GAUSS[21]),
        "null-rules-lobatto": null_rules(f, LOBATTO),
        "null-rules-kronrod": null_rules(f, KRONROD[21]),
        "chebfun": (rule(f, chebyshev_points(9)), 2 * max(chebyshev(f, 8)[7:])),
        "piessens": difference(f, GAUSS[10], KRONROD[21]),
        "patterson": difference(f, GAUSS[3], KRONROD[7]),
        "quadpack": quadpack(f, GAUSS[10], KRONROD[21]),
        "favati-rms": quadpack(f, RMS[0], RMS[1]),
        "hasegawa": quadpack(f, RMS[0], RMS[1]),
        "berntsen": difference(f, GAUSS[21][:10] + GAUSS[21][11:], GAUSS[21]),
        "gander-lobatto": gander_lobatto(f),
        "rowland-varol": rowland_varol(f),
        "venter-laurie": venter_laurie(f),
        "laurie": laurie(f),
        "favati": favati(f),
        "de-doncker": de_doncker(f),
        "gonnet-trivial": gonnet_trivial(f),
        "gonnet-refined": gonnet_refined(f),
    }


def on_unit_interval(f: Function) -> Function:
    return lambda t: WIDTH / 2 * f(WIDTH / 2 * (t + 1))


if __name__ == "__main__":
    results = [estimates(on_unit_interval(f)) for f in INTEGRANDS]
    rows = "".join(
        f'    ("{name}", {[[float(x) for x in result[name]] for result in results]}),\n'
        for name in results[0]
    )
    doc = "/// Value and error over [0, 1.5], for `exp(x)` and for `1 / (x + 1/8)`."
    head = f"pub const WORKED: [(&str, [[f64; 2]; 2]); {len(results[0])}]"
    write("tests/estimators/tables.rs", [f"{doc}\n#[rustfmt::skip]\n{head} = [\n{rows}];\n"])
