//! Gauss rules of any order for the classical weight functions.
