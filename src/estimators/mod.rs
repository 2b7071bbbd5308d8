//! The error estimators of Gonnet's review.
