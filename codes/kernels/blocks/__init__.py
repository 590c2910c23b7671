"""Encoding and decoding long blocks of bytes."""
