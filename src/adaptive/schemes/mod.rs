//! The paper's two schemes, for any local estimator.
