//! Wynn's epsilon algorithm.
