//! The fixed interpolatory and null rules that the estimators apply.
