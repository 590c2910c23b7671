"""The random search for binary codes."""
