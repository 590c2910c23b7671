"""Single failure sets of a binary code, by peeling."""
