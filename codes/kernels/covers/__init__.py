"""The weight of a dense word: a largest set of nodes that holds none of its edges."""
