"""Matrices as people and programs write them. Each line is understood or refused.

    file    = title* [size] [header] row+
    row     = [label] value+

`table` reads this grammar. Before it, each of these rewrites one thing to it:

    ../cells      comments and captions are taken out; it also gives the value of a cell
    wrapping      frames go, and rows that were cut to fit a screen are joined
    ../elements   Z(4)^2, a + 1, hexadecimal numbers and the like become integers
    brackets      LaTeX, arrays in source code and nested lists become one row on a line
"""
