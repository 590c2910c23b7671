"""Graphs as words: edges and their numbers, labeling matrices, and weight."""
