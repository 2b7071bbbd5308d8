//! The QUADPACK algorithms under native names.
