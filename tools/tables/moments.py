"""The nodes of the 25-point Clenshaw-Curtis rule."""

from emit import constant, write
from mpmath import mp

mp.dps = 40

if __name__ == "__main__":
    cosines = [mp.cospi(mp.mpf(j) / 24) for j in range(13)]
    write("src/rules/moments/tables.rs", [constant("COSINES", "cos(j pi / 24).", cosines)])
