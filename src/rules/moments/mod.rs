//! Modified Clenshaw-Curtis rules: Chebyshev moments of the weight functions.
