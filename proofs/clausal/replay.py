"""Reading and replaying LRAT and DRAT proofs. Standard library only."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from graphcodes.proofs.standalone import Invalid, Unreadable, require

LFS_POINTER = b"version https://git-lfs"

_MAX_LINE = 1 << 24
_PACKED = (b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd")
_OTHER_FORMS = (*_PACKED, b"a", b"d", b"o", b"\xff\xfe", b"\xfe\xff")  # binary proofs, and UTF-16
_STEP = re.compile(rb"p cnf .*|0|[-\d\sadflo]*\s0")  # or the header of a CNF


def text_lines(path: Path) -> Iterator[bytes]:
    with open(path, "rb") as file:
        while line := file.readline(_MAX_LINE):
            if len(line) == _MAX_LINE:
                raise Unreadable(f"a line of {path.name} is longer than the limit of 16 MiB")
            yield line.removeprefix(b"\xef\xbb\xbf")


def require_solver_text(path: Path) -> None:
    """A file in which no line is a clause or a step proves nothing, and is no false proof either.

    Such are a Git LFS pointer, a web page that was saved in place of a download, and an empty file.
    """
    with open(path, "rb") as file:
        start = file.read(1 << 16)
    if start.startswith(_OTHER_FORMS) and (b"\0" in start or start.startswith(_PACKED)):
        return
    if not any(_STEP.fullmatch(line.strip()) for line in text_lines(path)):
        what = "a CNF" if path.suffix == ".cnf" else "a proof"
        raise Unreadable(f"{path.name} is not {what}: {what_it_is(start)}")


def what_it_is(start: bytes) -> str:
    """For a message on a file that starts like this, and is not what was expected."""
    if start.startswith(LFS_POINTER):
        return "it is a Git LFS pointer; fetch the file itself with `git lfs pull`"
    if not start.strip():
        return "it is empty"
    return f"it starts with {start.strip().splitlines()[0][:60].decode(errors='replace')!a}"


def proof_lines(path: Path, kind: str) -> Iterator[bytes]:
    """A good proof in a form that is not read here is `Unreadable`, and never `Invalid`."""
    with open(path, "rb") as file:
        start = file.read(1 << 16)
    binary = b"\0" in start and start[:1] in (b"a", b"d", b"o")
    if start.startswith(_PACKED):
        raise Unreadable(f"{path.name} is compressed; unpack it")
    if start.startswith((b"\xff\xfe", b"\xfe\xff")):
        raise Unreadable(f"{path.name} is UTF-16; save it as plain ASCII")
    if re.match(rb"(c.*\n)*[oaf] (x )?-?\d", start) or (binary and start[:1] == b"o"):
        raise Unreadable(
            f"{path.name} is FRAT, which is not read; `frat-rs elab` turns it into LRAT"
        )
    if binary and kind == "lrat":
        raise Unreadable(f"{path.name} is binary LRAT, which is not read; give --no-binary")
    if not binary and (found := _text_kind(start)) not in (None, kind):
        raise Unreadable(f"{path.name} is {str(found).upper()}, but its folder says {kind.upper()}")
    return _binary_drat(path) if binary else text_lines(path)


def _text_kind(start: bytes) -> str | None:
    """By the steps that add clauses: LRAT has two zeros in each, and DRAT one."""
    steps = [line.split() for line in start.split(b"\n")[:-1] if re.fullmatch(rb"[-\d \r]+", line)]
    zeros = {words.count(b"0") for words in steps}
    return {1: "drat", 2: "lrat"}.get(zeros.pop()) if len(zeros) == 1 and len(steps) > 2 else None


def _binary_drat(path: Path) -> Iterator[bytes]:
    """A step is `a` or `d`, then each literal as 2|x| + (x < 0) in groups of 7 bits, then 0."""
    with open(path, "rb") as file:
        pending = b""
        while chunk := file.read(1 << 20):
            *steps, pending = (pending + chunk).split(b"\0")
            yield from map(_step_as_text, steps)
            if len(pending) > _MAX_LINE:
                raise Unreadable(f"a step of {path.name} is longer than the limit of 16 MiB")


def _step_as_text(step: bytes) -> bytes:
    words = ["d"] if step.startswith(b"d") else []
    number = shift = 0
    for byte in step[1:]:
        number, shift = number | (byte & 127) << shift, shift + 7
        if byte < 128:
            words.append(str(-(number >> 1) if number & 1 else number >> 1))
            number = shift = 0
        elif shift > 63:
            break
    if step[:1] not in (b"a", b"d") or shift:
        raise Invalid("a step of this binary DRAT proof is malformed")
    return " ".join([*words, "0"]).encode()


def integers(words: list[bytes]) -> list[int]:
    try:
        return list(map(int, words))
    except ValueError:
        raise Invalid("a line holds something other than integers") from None


def replay_lrat(formula: list[list[int]], lines: Iterable[bytes]) -> None:
    """Raise `Invalid` unless the proof derives the empty clause from the formula."""
    clauses = dict(enumerate(formula, start=1))
    last_id = len(formula)
    # No clause before the one with id `newest_id` has a variable as high as `newest`.
    newest, newest_id = max((abs(x) for clause in formula for x in clause), default=0), 1
    for line in lines:
        words = line.split()
        if not words or words[0] == b"c":
            continue
        if words[1:2] == [b"d"]:
            for number in integers(words[2:]):
                clauses.pop(number, None)
            continue
        number, *rest = integers(words)
        if number <= last_id or rest.count(0) != 2 or rest[-1]:
            raise Invalid(f"step {number} is malformed or out of order")
        end = rest.index(0)
        clause, hints = rest[:end], rest[end + 1 : -1]
        if clause and (top := max(map(abs, clause))) > newest:
            newest, newest_id = top, number
        false = set(clause)
        if not _refutes(clauses, false, hints):
            require(clause, "the empty clause does not follow")
            recent = abs(clause[0]) == newest and number - newest_id < len(clauses)
            among = range(newest_id, number) if recent else clauses
            require(
                _is_rat(clauses, among, clause[0], false, hints), f"step {number} does not follow"
            )
        if not clause:
            return
        clauses[number], last_id = clause, number
    raise Invalid("the proof ends without the empty clause")


def _refutes(clauses: dict[int, list[int]], false: set[int], hints: list[int]) -> bool:
    """Propagate along the hints before the first negative one, adding to `false`."""
    for hint in hints:
        if hint < 0:
            break
        if hint not in clauses:
            raise Invalid(f"the hint {hint} names no clause")
        unit = 0
        for literal in clauses[hint]:
            if literal not in false and literal != unit:
                if unit:
                    raise Invalid(f"the hint {hint} is not a unit clause where it is used")
                unit = literal
        if not unit:
            return True
        false.add(-unit)
    return False


def _is_rat(
    clauses: dict[int, list[int]],
    among: Iterable[int],
    pivot: int,
    false: set[int],
    hints: list[int],
) -> bool:
    """Each resolvent on the pivot is satisfied already, or refuted by its own hints."""
    for number in among:
        other = clauses.get(number, ())
        if -pivot in other:
            rest = {literal for literal in other if literal != -pivot}
            if any(-literal in false for literal in rest):
                continue
            if -number not in hints:
                return False
            if not _refutes(clauses, false | rest, hints[hints.index(-number) + 1 :]):
                return False
    return True


def replay_drat(formula: list[list[int]], lines: Iterable[bytes]) -> None:
    """Raise `Invalid` unless the proof derives the empty clause from the formula."""
    database = _Database()
    for clause in formula:
        database.add(clause)
    for number, line in enumerate(lines, start=1):
        words = line.split()
        if not words or words[0] == b"c":
            continue
        deletion = words[0] == b"d"
        literals = integers(words[1:] if deletion else words)
        require(literals.count(0) == 1 and not literals.pop(), f"line {number} is malformed")
        if deletion:
            database.delete(literals)
            continue
        if not database.implies(literals) and not database.is_rat(literals):
            raise Invalid(f"line {number} does not follow")
        if not literals:
            return
        database.add(literals)
    raise Invalid("the proof ends without the empty clause")


class _Database:
    """Literals that unit propagation has fixed stay fixed, as unit clauses of their own."""

    def __init__(self) -> None:
        self._true: set[int] = set()
        self._refuted = False
        self._watching: dict[int, list[list[int]]] = defaultdict(list)
        self._copies: dict[frozenset[int], list[list[int]]] = defaultdict(list)
        self._holding: dict[int, set[frozenset[int]]] = defaultdict(set)

    def add(self, literals: list[int]) -> None:
        key = frozenset(literals)
        clause = sorted(key, key=lambda literal: -literal in self._true)
        self._copies[key].append(clause)
        for literal in key:
            self._holding[literal].add(key)
        if len(clause) > 1 and -clause[1] not in self._true:
            self._watching[clause[0]].append(clause)
            self._watching[clause[1]].append(clause)
        elif not clause or not self._propagate(clause[:1], []):
            self._refuted = True

    def delete(self, literals: list[int]) -> None:
        key = frozenset(literals)
        if key in self._copies:
            self._copies[key].pop().clear()  # watch lists drop an emptied clause when they meet it
            if not self._copies[key]:
                del self._copies[key]
                for literal in key:
                    self._holding[literal].remove(key)

    def implies(self, clause: Iterable[int]) -> bool:
        trail: list[int] = []
        implied = self._refuted or not self._propagate([-literal for literal in clause], trail)
        self._true.difference_update(trail)
        return implied

    def is_rat(self, clause: list[int]) -> bool:
        if not clause or -clause[0] in self._true:
            return False
        others = self._holding[-clause[0]]
        return all(self.implies([*clause, *(other - {-clause[0]})]) for other in others)

    def _propagate(self, literals: list[int], trail: list[int]) -> bool:
        """Make the literals true, and all that follows. False means a conflict."""
        true, watching = self._true, self._watching
        for literal in literals:
            if -literal in true:
                return False
            if literal not in true:
                true.add(literal)
                trail.append(literal)
        for literal in trail:  # the trail grows as the loop runs
            false, staying = -literal, []
            watchers = watching[false]
            for position, clause in enumerate(watchers):
                if not clause:
                    continue
                if clause[0] == false:
                    clause[0], clause[1] = clause[1], false
                other = clause[0]
                if other in true:
                    staying.append(clause)
                    continue
                for k in range(2, len(clause)):
                    if -clause[k] not in true:
                        clause[1], clause[k] = clause[k], false
                        watching[clause[1]].append(clause)
                        break
                else:
                    if -other in true:
                        watching[false] = staying + watchers[position:]
                        return False
                    staying.append(clause)
                    true.add(other)
                    trail.append(other)
            watching[false] = staying
        return True
