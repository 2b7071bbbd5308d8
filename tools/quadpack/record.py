"""Records what the original Fortran answers to the cases in tests/quadpack/recorded_cases.h.

SciPy's wheels held that Fortran up to 1.14.1, which serves here as a black box:

    pip install scipy==1.14.1
    python tools/quadpack/record.py 500 > tests/quadpack/recorded.txt
"""

import ctypes
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import scipy
from scipy.integrate import _quadpack

CASES = Path(__file__).resolve().parents[2] / "tests/quadpack/recorded_cases.h"
ROUTINES = ("qagse", "qagie", "qagpe", "qawce", "qawse", "qawoe", "qawfe")
MAX_POINTS = 8


class Problem(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_double) for name in "a b epsabs epsrel c alfa beta omega".split()),
        ("points", ctypes.c_double * MAX_POINTS),
        *((name, ctypes.c_int) for name in "limit inf npts2 integr maxp1 limlst".split()),
    )


def load_cases(folder: str) -> ctypes.CDLL:
    library = f"{folder}/cases.so"
    options = ["-O2", "-ffp-contract=off", "-shared", "-fPIC", "-xc"]
    subprocess.run(["cc", *options, str(CASES), "-o", library, "-lm"], check=True)
    cases = ctypes.CDLL(library)
    cases.current_f.argtypes = [ctypes.c_double]
    cases.current_f.restype = cases.weighted_sum.restype = ctypes.c_double
    cases.digest.restype = ctypes.c_uint32
    return cases


def arguments(routine: str, p: Problem) -> tuple[Any, ...]:
    """Those after the integrand. The empty tuple is its data, and 1 asks for the lists."""
    rest = ((), 1, p.epsabs, p.epsrel, p.limit)
    by_routine: dict[str, tuple[Any, ...]] = {
        "qagse": (p.a, p.b, *rest),
        "qagie": (p.a, p.inf, *rest),
        "qagpe": (p.a, p.b, p.points[: p.npts2], *rest),
        "qawce": (p.a, p.b, p.c, *rest),
        "qawse": (p.a, p.b, (p.alfa, p.beta), p.integr, *rest),
        "qawoe": (p.a, p.b, p.omega, p.integr, *rest, p.maxp1, 1),
        "qawfe": (p.a, p.omega, p.integr, (), 1, p.epsabs, p.limlst, p.limit, p.maxp1),
    }
    return by_routine[routine]


def record(cases: ctypes.CDLL, index: int, number: int) -> str:
    cases.draw_case(index, number)
    routine, problem = ROUTINES[index], Problem.in_dll(cases, "current")
    integrate = getattr(_quadpack, f"_{routine}")
    value, error, info, ier = integrate(lambda x: cases.current_f(x), *arguments(routine, problem))
    last = info["lst" if routine == "qawfe" else "last"]

    def address(*names: str) -> int | None:
        return next((info[name].ctypes.data for name in names if name in info), None)

    values, errors = address("rlist", "rslst"), address("elist", "erlst")
    order, levels = address("iord"), address("level", "nnlog", "ierlst")
    lists = (ctypes.c_void_p * 6)(address("alist"), address("blist"), values, errors, order, levels)
    digest = cases.digest(index, last, lists)
    sums = [cases.weighted_sum(last, ctypes.c_void_p(items)) for items in (values, errors)]
    counts = f"{ier} {info['neval']} {last}"
    return f"{counts} {value!r} {error:.2e} {digest:x} {sums[0]:.7e} {sums[1]:.2e}"


def record_all(cases: ctypes.CDLL, index: int, count: int) -> list[str]:
    """The original crashes on a few cases, so a child runs it. A crash is recorded as ier = -1."""
    lines: list[str] = []
    while len(lines) < count:
        reader, writer = os.pipe()
        if os.fork() == 0:
            for number in range(len(lines), count):
                os.write(writer, f"{record(cases, index, number)}\n".encode())
            os._exit(0)
        os.close(writer)
        with open(reader) as pipe:
            lines += pipe.read().splitlines()
        if os.WIFSIGNALED(status := os.wait()[1]):
            lines += ["-1 0 0 0 0 0 0 0"]
        elif status != 0:
            sys.exit(f"{ROUTINES[index]} could not be recorded")
    return lines


if __name__ == "__main__":
    if scipy.__version__ != "1.14.1":
        sys.exit("this needs SciPy 1.14.1")
    count = int(sys.argv[1])
    print(f"{count} cases of each routine, written by tools/quadpack/record.py from SciPy 1.14.1.")
    print("ier neval last result abserr, a digest of the lists, and sums over rlist and elist:")
    with tempfile.TemporaryDirectory() as folder:
        cases = load_cases(folder)
        for index in range(len(ROUTINES)):
            print(*record_all(cases, index, count), sep="\n", flush=True)
