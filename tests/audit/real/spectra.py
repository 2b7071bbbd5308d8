"""usage: spectra.py [EPSREL]

Prints pyccl's 360 angular power spectra for three tracers, and the CPU time on stderr. EPSREL
replaces the 1e-4 that pyccl asks of GSL for each of them.
"""

import sys
import time
from itertools import combinations_with_replacement

import numpy as np
import pyccl  # type: ignore[import-not-found]

if len(sys.argv) > 1:
    pyccl.gsl_params.INTEGRATION_LIMBER_EPSREL = float(sys.argv[1])

start = time.process_time()
cosmology = pyccl.Cosmology(
    Omega_c=0.25, Omega_b=0.05, h=0.7, n_s=0.96, sigma8=0.81, transfer_function="eisenstein_hu"
)
z = np.linspace(0, 3, 300)
sources = z**2 * np.exp(-((z / 0.5) ** 1.5))
lenses = np.exp(-0.5 * ((z - 0.6) / 0.05) ** 2)
tracers = [
    pyccl.WeakLensingTracer(cosmology, dndz=(z, sources)),
    pyccl.NumberCountsTracer(cosmology, has_rsd=False, dndz=(z, lenses), bias=(z, np.ones_like(z))),
    pyccl.CMBLensingTracer(cosmology, z_source=1100),
]
for pair in combinations_with_replacement(tracers, 2):
    print(*pyccl.angular_cl(cosmology, *pair, np.geomspace(2, 3000, 60)), sep="\n")
print(f"cpu {time.process_time() - start:.2f} s", file=sys.stderr)
