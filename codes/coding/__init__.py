"""The encoder and the erasure decoders."""
