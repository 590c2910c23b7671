"""The fields GF(2^m). A polynomial is an integer, with the coefficient of x^k at bit k."""
