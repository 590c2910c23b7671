"""Matrices of bits as people and programs write them. Each line is understood or refused.

    file    = title* [size] [header] row+
    row     = [label] value+

`comments` takes the comments out, `brackets` and `latex` rewrite their notations to one row on a
line, `blocks` joins columns that were printed in blocks, and `table` reads the grammar above.
"""
