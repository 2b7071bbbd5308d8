//! The explicit interpolant in orthonormal Legendre polynomials.
