"""All failure sets of a binary code, sharing work along a tree."""
