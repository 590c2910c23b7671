"""Why a witness is a codeword: in each check that it touches, its terms add up to zero."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap

from graphcodes._render.matrix_axes import BLANK, INK
from graphcodes.checkers.witness import Witness
from graphcodes.codes.code.code import Code
from graphcodes.codes.constructions.slopes import slopes_in

MOST_CHECKS, _NAMED_EDGES = 72, 48  # that have room for their names


def touched_checks(code: Code, witness: Witness) -> list[int]:
    """Those that hold an edge of the word. In all others it has only zeros."""
    return sorted({check for edge in witness.columns for check in code.entries(edge)})


def draw_sums(axes: Axes, code: Code, witness: Witness, touched: list[int]) -> None:
    """A row for each check and a column for each edge of the word. Of many checks, a sample."""
    field, noun, edges = code.field, code.graph.nouns.edge, witness.columns
    checks = touched[:: -(-len(touched) // MOST_CHECKS)]
    columns = map(code.entries, edges)
    coefficients = np.array([[column.get(c, 0) for c in checks] for column in columns], field.dtype)
    labels = np.array(witness.labels, field.dtype)
    terms = field.multiply(coefficients.T, labels)
    colours = ListedColormap([BLANK, INK])
    is_named = len(edges) <= _NAMED_EDGES
    sides = np.arange(len(edges) + 1) - 0.5, np.arange(len(checks) + 1) - 0.5
    style = {"ec": "white", "lw": 0.8} if is_named else {"rasterized": True}
    axes.pcolormesh(*sides, terms != 0, cmap=colours, vmin=0, vmax=1, **style)

    if field.is_binary:
        rule = f"each check holds an even number of its {noun}s"
        totals = [f"{held:,} {noun}s" for held in np.count_nonzero(terms, axis=1)]
    else:
        rule = f"in each check, coefficient times value adds up to 0 in {field.name}"
        rule += ", by XOR" if field.p == 2 else ""
        totals = [f"sum {total}" for total in field.sum(terms, axis=1)]
    for row, column in np.argwhere(terms) if is_named and not field.is_binary else ():
        text = str(terms[row, column])
        if len(edges) <= 8:
            text = f"{coefficients[column, row]} · {labels[column]} = {text}"
        font = min(10, 900 / len(edges) / (len(text) + 2))
        axes.text(column, row, text, ha="center", va="center", color="w", fontsize=font)

    axes.set_yticks(range(len(checks)), [_check_name(code, check) for check in checks])
    right = axes.secondary_yaxis("right")
    right.set_ticks(range(len(checks)), totals)
    if is_named:
        names = [code.graph.edge_text([edge]) for edge in edges]
        is_crowded = len(edges) * max(map(len, names)) > 110
        axes.set_xticks(range(len(edges)), names, rotation=90 if is_crowded else 0)
    else:
        axes.set(xticks=[], xlabel=f"its {len(edges):,} {noun}s")
    for each in axes, right:
        each.tick_params(length=0, labelsize=9)
        each.spines[:].set_visible(False)
    axes.invert_yaxis()
    if len(checks) < len(touched):
        rule += f"\n(these are {len(checks)} of the {len(touched):,} checks that it touches)"
    axes.set_title(f"why it is a codeword: {rule}")


def _check_name(code: Code, check: int) -> str:
    """C2 and C3 have the paper's names for their checks."""
    slopes = slopes_in(code)
    if slopes is None or len(slopes) > 1:
        return f"check {check}"
    return f"${'SDT'[check // code.n]}_{{{check % code.n}}}$"
