//! Arithmetic over the reals and the integers. `search` looks for a certificate, and need not be trusted. The rest
//! belongs to the kernel: it turns formulas into statements about polynomials, and follows the certificate.

mod certificate;
mod claim;
mod elementary;
mod laws;
mod notation;
mod problem;
pub mod search;

pub use certificate::{Certificate, is_identity};
