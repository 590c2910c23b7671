"""What a confirmed certificate claims, and of which code."""

from contextlib import suppress
from dataclasses import replace

from graphcodes.checkers.task import Verdict, fields_of
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.code.code import Code
from graphcodes.codes.graphs.failures import Failures
from graphcodes.codes.graphs.naming import Placed, topology_of
from graphcodes.proofs import standalone_matrix
from graphcodes.proofs.certificates.confirming import Confirmed


def verdict_in(confirmed: Confirmed) -> Verdict:
    """The versions before 3 know only bits on the undirected graph, and any rho nodes."""
    code, graph = confirmed.code, "undirected"
    verdict = Verdict(n=code.n, q=2, rho=confirmed.rho, rank=confirmed.rank)
    if isinstance(confirmed, standalone_matrix.Confirmed):
        rho, named, plus, avoidable, layout, maximal = confirmed.question
        failures = Failures(rho, tuple(map(tuple, named)) if named else None, plus, avoidable)
        if layout:
            failures = replace(failures, groups=tuple(map(tuple, layout.groups)), maximal=maximal)
            verdict = replace(verdict, local_checks=tuple(layout.sizes), h=layout.h)
        field, graph = confirmed.code.field, confirmed.code.graph
        verdict = replace(verdict, **fields_of(failures), q=field.q, modulus=field.modulus)
        if counts := confirmed.counts:
            verdict = replace(verdict, sets=counts["sets"], failing=counts["failing"])
            verdict = replace(verdict, unavoidable=counts["unavoidable"] if avoidable else None)
    with suppress(InputError):  # the checker takes a few graphs that we do not: one without edges
        topology = topology_of(graph, code.n)
        if isinstance(graph, list) and all(i == j for i, j in graph):
            topology = Placed([i for i, _ in graph])
        verdict = replace(verdict, graph=topology.name, _graph=topology, place=topology.places)
    return replace(verdict, verdict="proved" if confirmed.verdict == "proved" else "refuted")


def is_about(confirmed: Confirmed, code: Code) -> bool:
    """Whether a confirmed claim has the same graph, the same field, and the same ordered checks."""
    theirs = confirmed.code
    if (theirs.n, theirs.checks) != (code.n, code.num_checks):
        return False
    if isinstance(theirs, standalone_matrix.Code):
        field, model = theirs.field, (code.q, code.field.modulus, code.graph.to_json())
        if (field.q, field.modulus, theirs.graph) != model:
            return False
        return all(
            column == {check: field.element(entry) for check, entry in code.entries(edge).items()}
            for edge, column in enumerate(theirs.columns)
        )
    if not code.has_default_model:
        return False
    if theirs.definition == code.definition():
        return True
    columns = (theirs.column(*pair) for pair in theirs.edges())
    return all(column == code.entries(edge).keys() for edge, column in enumerate(columns))
