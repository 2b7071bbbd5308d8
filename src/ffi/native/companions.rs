//! cquad, Romberg and the fixed rules under native names.
