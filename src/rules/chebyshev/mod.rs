//! Chebyshev coefficients from samples at nested Clenshaw-Curtis nodes.
