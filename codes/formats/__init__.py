"""Readers and writers of files. What a matrix means as a code is left to `loading`."""
