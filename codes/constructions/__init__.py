"""The codes themselves. Each says which checks hold an edge."""
