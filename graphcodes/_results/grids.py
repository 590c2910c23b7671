"""The verdicts on a family with several arguments, with a row and a column for two of them."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import zip_longest

from graphcodes._results.search import model_text, question_text, shared_question, short_question
from graphcodes._results.tables import (
    Cell,
    Cells,
    Math,
    csv_table,
    latex_of,
    latex_table,
    markdown_table,
    markdown_text,
)
from graphcodes.checkers.task import Verdict
from graphcodes.codes.graphs.failures import Failures

_MARKS = {"proved": r"\surd", "refuted": r"\times", "unknown": r"\mbox{?}", "raised": "-"}


@dataclass
class Grid:
    """No two of the `rows` have the same arguments. Where the function raised, there are `gaps`."""

    rows: list[Verdict]
    gaps: list[Verdict]
    down: str
    across: str

    @cached_property
    def _shared(self) -> tuple[str | None, str | None]:
        models = set(map(model_text, self.rows))
        return shared_question(self.rows), models.pop() if len(models) == 1 else None

    def facts(self) -> list[str]:
        """What holds for all cells."""
        arguments = self.rows[0]._by_name.items()
        fixed = [f"{k} = {v}" for k, v in arguments if k not in (self.down, self.across)]
        kind = ["avoidable failures"] if self._go_by_zeros and not self._shared[0] else []
        return [*fixed, *kind, *filter(None, self._shared)]

    @cached_property
    def _go_by_zeros(self) -> bool:
        return all(row.failures == Failures(row.rho, avoidable=True) for row in self.rows)

    def _cell(self, row: Verdict) -> Cell:
        if row.raised:
            return Math("raised", _MARKS["raised"])
        texts = f"rho = {row.rho}" if self._go_by_zeros else short_question(row), model_text(row)
        own = [text for text, shared in zip(texts, self._shared, strict=True) if not shared]
        own += [f"d = {row.distance}"] if row.distance and self._has_distances else []
        if not own:
            return Math(row.verdict, _MARKS[row.verdict])
        remark = ", ".join(latex_of(_as_math(text)) for text in own)
        return Math(
            f"{row.verdict} ({', '.join(own)})", rf"{_MARKS[row.verdict]} \mbox{{ ({remark})}}"
        )

    @cached_property
    def _has_distances(self) -> bool:
        return any(row.distance and not row.witness for row in self.rows)

    def table(self, cell: Callable[[Verdict, Cell], Cell] = lambda _, cell: cell) -> list[Cells]:
        """The header comes first."""
        cells = {
            (row._by_name[self.down], row._by_name[self.across]): cell(row, self._cell(row))
            for row in (*self.gaps, *self.rows)
        }
        down, across = (sorted(set(values)) for values in zip(*cells, strict=True))
        header = [self.down, *(f"{self.across} = {value}" for value in across)]
        return [header, *([a, *(cells.get((a, b)) for b in across)] for a in down)]

    def as_markdown(self, title: str) -> str:
        header, *body = self.table()
        return (
            f"{markdown_text(', '.join([title, *self.facts()]))}\n\n{markdown_table(header, body)}"
        )

    def as_latex(self, title: str) -> str:
        header, *body = self.table()
        shown = {row.verdict for row in self.rows} | {"raised" for _ in self.gaps}
        key = [Math("", rf"{_MARKS[word]} \mbox{{ {word}}}") for word in sorted(shown)]
        heading = [title, *map(_as_math, self.facts())]
        return latex_table([*map(_as_math, header)], [(heading, body), (key, [])])

    def as_csv(self, title: str) -> str:
        header, *body = self.table()
        about = ", ".join(self.facts())
        return csv_table(["code", "about", *header], [[title, about, *row] for row in body])


def _as_math(cell: Cell) -> Cell:
    """Where it is like p or rho = 3. Longer names stay text."""
    is_math = re.fullmatch(r"(rho|[a-zA-Z])( = ([a-zA-Z]|[0-9]+))?", text := str(cell))
    return Math(text, text.replace("rho", r"\rho")) if is_math else cell


def _grouped(rows: Iterable[Verdict], key: Callable[[Verdict], Hashable]) -> list[list[Verdict]]:
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return list(groups.values())


def family_of(row: Verdict) -> tuple[str, tuple[str, ...]]:
    return row.code, tuple(sorted(row._by_name))


def with_grids(rows: Sequence[Verdict], raised: list[Verdict]) -> tuple[list[Verdict], list[Grid]]:
    """And the rows that are in none, since at most their first argument varies."""
    others, grids = [], []
    for family in _grouped(rows, family_of):
        names = list(family[0]._by_name)
        fixed = [name for name in names if len({row._by_name[name] for row in family}) == 1]
        if set(names[1:]) <= set(fixed):
            others += family
            continue
        axes = sorted(sorted(names, key=fixed.__contains__)[:2], key=names.index)
        gaps = [gap for gap in raised if family_of(gap) == family_of(family[0])]
        place = partial(_values, [name for name in names if name not in axes])
        for layer in _grouped(family, place):
            own = [gap for gap in gaps if place(gap) == place(layer[0])]
            grids += [Grid(part, own, *axes) for part in _without_repeats(layer)]
    return others, grids


def _values(names: list[str], row: Verdict) -> tuple[int, ...]:
    return tuple(row._by_name[name] for name in names)


def _without_repeats(rows: list[Verdict]) -> Iterator[list[Verdict]]:
    """Apart by field or by question, where a code was searched with several of those."""
    for text in model_text, short_question, question_text:
        if any(len(set(map(text, same))) > 1 for same in _grouped(rows, lambda r: r.arguments)):
            for part in _grouped(rows, text):
                yield from _without_repeats(part)
            return
    versions = _grouped(rows, lambda row: row.arguments)  # of a code, each with a grid of its own
    yield from ([row for row in layer if row is not None] for layer in zip_longest(*versions))
