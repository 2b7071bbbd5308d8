"""The nodes of the 25-point Clenshaw-Curtis rule."""

from emit import constant, write
from mpmath import mp

mp.dps = 40

if __name__ == "__main__":
    cosines = [mp.cospi(mp.mpf(j) / 24) for j in range(13)]
    # The points at which GSL is observed to sample; it has the last digit of one a unit too low.
    short = [(mp.nint(x * 10**16) - (j == 7)) / 10**16 for j, x in enumerate(cosines)]
    tables = [
        constant("COSINES", "cos(j pi / 24).", cosines),
        constant("SHORT_COSINES", "The same to 16 decimals, as GSL has them.", short),
    ]
    write("src/rules/moments/tables.rs", tables)
