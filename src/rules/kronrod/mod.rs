//! Gauss-Kronrod pairs and their extensions.
