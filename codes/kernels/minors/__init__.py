"""Whether every square part of a matrix is regular, for many matrices side by side."""
