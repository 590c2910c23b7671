"""Checked symmetries of a code, and the orbits of failure sets under them."""
