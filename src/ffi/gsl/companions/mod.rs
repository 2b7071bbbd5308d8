//! cquad, Romberg and the fixed rules.
