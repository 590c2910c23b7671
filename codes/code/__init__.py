"""The code: its parity checks, with a name, an origin and the symmetries that it names."""
