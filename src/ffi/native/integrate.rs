//! The default integrator.
