//! Truth, proofs and the prover.
