"""From what a user gives to a code: a name, a file, a function, a matrix or a list of checks."""
