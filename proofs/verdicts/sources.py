"""The two files that differ from folder to folder: Verdict.v and Evidence.v.

Both are a fixed text with numbers filled in. Reading one finds the numbers, fills them in again,
and compares. So a file that passes holds no command of its author's own.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from graphcodes.codes.fields.finite_field import BINARY, FiniteField, Symbols, finite_field
from graphcodes.codes.graphs.naming import topology_of
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.parity.checks import is_default_model
from graphcodes.proofs.coq.running import LIBRARY, CoqClaim, Rejected
from graphcodes.proofs.verdicts import terms
from graphcodes.proofs.verdicts.cost import MAX_ENTRIES

VERDICT, EVIDENCE = "Verdict.v", "Evidence.v"

_BINARY = """\
(* A verdict on a binary code over graphs. To have Coq check it:
     coq_makefile -f _CoqProject -o Makefile && make
   Statements.v says what the two theorems at the end mean, and Rows.v how rows are written. *)
From Coq Require Import Arith NArith List.
From GraphCodes Require Import Statements Rows.
From GraphCodes Require Binary Evidence.
Import ListNotations.

(* The parity-check matrix. Its columns are the edges 0-0, 1-0, 1-1, 2-0, 2-1, 2-2 and so on. *)
Definition matrix : list (list N) := ({matrix})%N.

Definition code : list check :=
  map (fun row i j => N.odd (nth (i * (i + 1) / 2 + j) row 0%N)) matrix.

Theorem verdict : {negation}corrects {n} code {rho}.
Proof.
  refine (Binary.{lemma} {n} matrix {rho} {hints} _).
  vm_cast_no_check (eq_refl true).
Qed.

Theorem rank : has_rank {n} code {rank}.
Proof.
  refine (Binary.ranked {n} matrix {rank} Evidence.basis Evidence.in_basis Evidence.pivots _).
  vm_cast_no_check (eq_refl true).
Qed.
"""

_WIDE = """\
(* A verdict on a linear code over graphs. To have Coq check it:
     coq_makefile -f _CoqProject -o Makefile && make
   WideStatements.v says what the two theorems at the end mean, Rows.v how rows are written, and
   Elements.v which element of the field a number stands for. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From Coq Require Import NArith List.
From mathcomp Require Import finalg.
From GraphCodes Require Import WideStatements Rows Elements.
From GraphCodes Require Wide Evidence.
Import ListNotations.

Definition the_graph : graph := {graph}.

(* The parity-check matrix. Its columns are the edges of the graph, in their order. *)
Definition matrix : list (list N) := ({matrix})%N.

Definition code {{F : finFieldType}} (x : F) : list (list F) := elements {p} {m} x matrix.

Theorem verdict : forall (F : finFieldType) (x : F), is_root {p} {m} {modulus} x ->
  {negation}corrects the_graph (code x) {rho}.
Proof.
  intros F x root.
  refine (Wide.{lemma} F the_graph {p} {m} {modulus} x matrix root {rho}
    {hints} _ _); [discriminate|].
  vm_cast_no_check (eq_refl true).
Qed.

Theorem rank : forall (F : finFieldType) (x : F), is_root {p} {m} {modulus} x ->
  rank the_graph (code x) = {rank}.
Proof.
  intros F x root.
  refine (Wide.ranked F the_graph {p} {m} {modulus} x matrix root {rank}
    Evidence.basis Evidence.in_basis Evidence.pivots _ _); [discriminate|].
  vm_cast_no_check (eq_refl true).
Qed.
"""

_EVIDENCE = """\
(* Hints for the checker. They need not be read: if they are wrong, Verdict.v does not compile. *)
From Coq Require Import NArith List.
From GraphCodes Require Import Rows Checker.
Import ListNotations.
Local Open Scope N_scope.
"""

_ROW, _ROWS = "list N", "list (list N)"
_RANK_HINTS = {"basis": _ROWS, "in_basis": _ROWS, "pivots": _ROW}
_HINTS = {
    "proved": {"combinations": _ROWS, "symmetries": "list symmetry", "sets": _ROWS},
    "refuted": {"cover": _ROW, "word": _ROW},
}

# Coq also sees strings and comments inside a comment. One that could hold either is left in.
_COMMENT = re.compile(r'\(\*[^"*]*(?<!\()\*\)')
_DATA = r"((?:[\d\s\[\]();,]++|(?:ones|digits|concat|%line|Build_symmetry)\b)*+)"
_NUMBER = r"(\d{1,6})\b"


@dataclass(frozen=True)
class VerdictStatement:
    """What a Verdict.v claims."""

    graph: Topology
    field: FiniteField
    matrix: Symbols
    rho: int
    verdict: str  # proved or refuted
    rank: int

    @property
    def is_wide(self) -> bool:
        """Whether it needs WideStatements.v, and so MathComp."""
        return not is_default_model(self.graph, self.field)

    @property
    def negation(self) -> str:
        """What stands before `corrects` in Coq."""
        return "~ " if self.verdict == "refuted" else ""

    def claim(self) -> CoqClaim:
        """The two theorems with every name in full, for Coq to compare with what it proved."""
        here, no = f"{LIBRARY}.Verdict", self.negation
        if self.is_wide:
            wide, (p, m, modulus) = f"{LIBRARY}.WideStatements", _field_numbers(self.field)
            order = f"{_constructors(p)} {m}"
            given = (
                f"forall F x, @{LIBRARY}.Elements.is_root F {order} {_constructors(modulus)} x ->"
            )
            if self.graph.kind == "listed":
                graph = f"Graph {self.graph.n} ({wide}.edges {here}.the_graph)"
            else:
                graph = _graph_term(self.graph)
            code = f"({wide}.{graph}) ({LIBRARY}.Elements.elements {order} x {here}.matrix)"
            verdict = f"{given} {no}{wide}.corrects {code} {self.rho}"
            rank = f"{given} {wide}.rank {code} = {self.rank}"
        else:
            code = f"{self.graph.n} {here}.code"
            verdict = f"{no}{LIBRARY}.Statements.corrects {code} {self.rho}"
            rank = f"{LIBRARY}.Statements.has_rank {code} {self.rank}"
        both = f"conj {here}.verdict {here}.rank"  # listing the assumptions is slow, so do it once
        return CoqClaim("verdict_and_rank", f"and ({verdict}) ({rank})", both)


def _field_numbers(field: FiniteField) -> tuple[int, int, int]:
    return field.p, field.m, field.modulus or field.p


def _constructors(number: int) -> str:
    """A positive number as a term of the type N that needs no notation."""
    term = "Coq.Numbers.BinNums.xH"
    for bit in f"{number:b}"[1:]:
        term = f"(Coq.Numbers.BinNums.{'xI' if bit == '1' else 'xO'} {term})"
    return f"(Coq.Numbers.BinNums.Npos {term})"


def _graph_term(graph: Topology) -> str:
    if graph.kind == "listed":
        pairs = terms.listed(f"({i},{j})" for i, j in graph.edge_list(np.arange(graph.num_edges)))
        return f"Graph {graph.n} {terms.wrapped(terms.argument(pairs))}"
    kind, _, sizes = graph.name.partition(":")
    return f"{kind} {sizes.replace('x', ' ') or graph.n}"


def verdict_source(statement: VerdictStatement, matrix: str | None = None) -> str:
    """`matrix` is the term for the matrix, if it is at hand."""
    p, m, modulus = _field_numbers(statement.field)
    return (_WIDE if statement.is_wide else _BINARY).format(
        matrix=terms.matrix_term(statement.matrix) if matrix is None else matrix,
        graph=_graph_term(statement.graph),
        n=statement.graph.n,
        p=p,
        m=m,
        modulus=modulus,
        rho=statement.rho,
        rank=statement.rank,
        negation=statement.negation,
        lemma=statement.verdict,
        hints=" ".join(f"Evidence.{name}" for name in _HINTS[statement.verdict]),
    )


def evidence_source(verdict: str, values: Mapping[str, str]) -> str:
    return _EVIDENCE + "".join(
        f"\nDefinition {name} : {kind} := {values[name]}.\n"
        for name, kind in (_RANK_HINTS | _HINTS[verdict]).items()
    )


def read_verdict(source: str) -> VerdictStatement:
    """What the text of a Verdict.v claims. Raises `Rejected` if it holds anything else."""
    text = _words(source)
    try:
        statement, matrix = _read_numbers(text)
    except (ValueError, OverflowError) as problem:
        raise Rejected(f"{VERDICT} is not as `prove` writes it: {problem}") from None
    _require_same(VERDICT, text, verdict_source(statement, matrix))
    return statement


def require_only_data(source: str, verdict: str) -> None:
    """Raise `Rejected` unless the text of an Evidence.v only defines the hints, as numbers."""
    text = _words(source)
    found = dict(re.findall(rf"Definition (\w+) : [\w ()]+ := {_DATA}", text))
    values = {name: found.get(name, "[]") for name in _RANK_HINTS | _HINTS[verdict]}
    _require_same(EVIDENCE, text, evidence_source(verdict, values))


def _words(source: str) -> str:
    """Without comments. Any other letter than ASCII is escaped, so that none passes for a digit."""
    return " ".join(_COMMENT.sub(" ", source).encode("ascii", "backslashreplace").decode().split())


def _require_same(name: str, text: str, expected: str) -> None:
    words = text.split()
    for k, (word, ours) in enumerate(zip_longest(words, _words(expected).split())):
        if word != ours:
            found = f"{' '.join(words[k : k + 8]):.80}"
            where = f"it has {found!r} where it" if found else "it ends where it"
            should = f"should have {ours:.40}" if ours else "should end"
            raise Rejected(f"{name} is not as `prove` writes it: {where} {should}")


def _read_numbers(text: str) -> tuple[VerdictStatement, str]:
    def find(what: str, pattern: str) -> tuple[str, ...]:
        if not (found := re.search(pattern, text)):
            raise ValueError(f"{what} is missing or has another form")
        return found.groups()

    if "WideStatements" in text:
        p, m, modulus = map(int, find("the field", rf"is_root {_NUMBER} (\d\d?) {_NUMBER}"))
        field = finite_field(p**m, modulus if m > 1 else None)
        graph = _read_graph(*find("the graph", rf"the_graph : graph := (\w+) {_NUMBER} ?{_DATA}"))
        no, rho = find("the verdict", rf"(~ )?corrects the_graph \(code x\) {_NUMBER}")
        [rank] = find("the rank", rf"rank the_graph \(code x\) = {_NUMBER}")
    else:
        no, n, rho = find("the verdict", rf"verdict : (~ )?corrects {_NUMBER} code {_NUMBER}")
        [rank] = find("the rank", rf"has_rank \d+ code {_NUMBER}")
        graph, field = topology_of(None, int(n)), BINARY
    if int(rho) > graph.n:
        raise ValueError(f"{rho} nodes cannot fail among {graph.n}")
    term = find("the matrix", rf"matrix : list \(list N\) := \({_DATA}(?<=\))%N")[0][:-1]
    matrix = _read_matrix(term, graph.num_edges, field)
    verdict = "refuted" if no else "proved"
    return VerdictStatement(graph, field, matrix, int(rho), verdict, int(rank)), term


def _read_graph(kind: str, size: str, rest: str) -> Topology:
    if kind == "Graph":
        return topology_of(terms.read_term(rest, 0), int(size))
    return topology_of(f"{kind}:{size}x{rest}", None) if rest else topology_of(kind, int(size))


def _read_matrix(term: str, width: int, field: FiniteField) -> Symbols:
    if max(1, term.count("ones")) * width > MAX_ENTRIES:
        raise ValueError(f"its matrix passes the limit of {MAX_ENTRIES:,} entries")
    rows = terms.read_term(term, width)
    if not isinstance(rows, list) or len(rows) * width > MAX_ENTRIES:
        raise ValueError(f"its matrix is no list of at most {MAX_ENTRIES:,} entries")
    matrix = np.zeros((len(rows), width), field.dtype)
    for k, row in enumerate(rows):
        if not isinstance(row, list) or not all(type(a) is int and a < field.q for a in row):
            raise ValueError(f"row {k} is not a list of elements of {field.name}")
        if len(row) > width:
            raise ValueError(f"row {k} has {len(row)} entries, for {width} edges")
        matrix[k, : len(row)] = row
    return matrix
