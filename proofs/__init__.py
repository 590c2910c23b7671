"""Evidence that lasts: certificates, clausal proofs, the audit and the baseline."""
