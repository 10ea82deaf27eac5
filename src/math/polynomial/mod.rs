//! Polynomials over the rationals.
