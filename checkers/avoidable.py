"""When a verdict on the avoidable failures would mislead, and so is not given."""

import numpy as np

from graphcodes.codes.algebra.layouts import Zeros, layout_of
from graphcodes.codes.algebra.linear import row_reduce
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.wording import as_ranges
from graphcodes.codes.code.code import Code, code_of_rows
from graphcodes.codes.code.provenance import noted, provenance
from graphcodes.codes.graphs.failures import Failures


def as_written(code: Code) -> Code:
    """With the checks whose zeros count. For a generator [I | P], those are [P | I] transposed."""
    if code.data_edges is None:
        return code
    if not len(code.data_edges):
        raise InputError(
            f"which failures are avoidable depends on the zeros of the checks, and {code.name} is "
            "a generator without an identity matrix, which fixes none. Give its local groups with "
            "--group, or its checks"
        )
    order = np.concatenate([np.delete(np.arange(code.num_edges), code.data_edges), code.data_edges])
    reduced = row_reduce(code.field, code.parity_check_matrix()[:, order])[0]
    written = code_of_rows(code.name, code.graph, reduced[:, np.argsort(order)], code.field)
    written = written.replaced(split=code.split, default_rho=code.default_rho, written_from=code)
    facts = provenance(code)._replace(is_derived=True)
    return noted(written.replaced(symmetries=code.symmetries), **facts._asdict())


def require_layout(code: Code, failures: Failures) -> None:
    """Before any work. A fault of the matrix must not pass for its layout."""
    layout, graph = layout_of(code, failures.groups), code.graph
    stars = [graph.edges_at([v]).tolist() for v in range(graph.n)]
    if isinstance(layout, Zeros):
        if code.rank < np.count_nonzero(layout.matrix.any(axis=1)):
            raise asking_for_groups(code, f"the checks of {code.name} depend on each other")
        is_fixed = layout.matrix[layout.matrix.sum(axis=1) == 1].any(axis=0)
        if dead := [v for v, star in enumerate(stars) if star and is_fixed[star].all()]:
            raise InputError(
                f"every word of {code.name} is zero {graph.nouns.at} {graph.nouns.nodes(dead)}. "
                "What stores nothing protects nothing, so those zeros are no layout"
            )
    if failures.rho and (lost := [v for v, s in enumerate(stars) if not layout.is_avoidable(s)]):
        raise InputError(
            f"the layout of {code.name} does not protect {graph.nouns.nodes(lost)}: one alone is "
            "unavoidable, which would excuse every set that holds it"
        )


def require_meaning(code: Code, failures: Failures, verdict: str, covered: int) -> None:
    """For a verdict, with the number of sets that it found correctable."""
    if verdict == "proved" and not covered:
        raise InputError(
            f"each of these failures is unavoidable with the layout of {code.name}, so there is "
            "nothing to prove. Ask about fewer"
        )
    if verdict == "refuted" and not failures.groups and provenance(code).is_derived:
        cause = f"{code.name} misses a failure that the zeros of [P | I] allow, but those need not "
        raise asking_for_groups(
            code, cause + "be its layout, as when a group holds a global parity"
        )


def asking_for_groups(code: Code, cause: str) -> InputError:
    own = provenance(code).columns
    groups = Zeros(code).suggested_groups(code.dimension)
    columns = (g if own is None else np.flatnonzero(np.isin(own, g)).tolist() for g in groups)
    suggested = " ".join(f"--group {as_ranges(group)}" for group in columns)
    return InputError(
        f"{cause}. Name the columns of each local group with --group. The zeros suggest "
        + (suggested if 0 < len(suggested) < 2000 else "none")
    )
