//! The estimators, the schemes and the Legendre interpolant.
