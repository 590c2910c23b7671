"""Clausal proofs (LRAT and DRAT): writing them from an elimination, and replaying them."""
