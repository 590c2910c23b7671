"""Parity checks as the algebra sees them: the contract for columns, and matrices that meet it."""
