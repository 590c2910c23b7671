"""The search for values of the unknowns of a template."""
