"""Rough times of one failure set, by which the rank engine chooses. No verdict rests on them."""

from typing import NamedTuple

from graphcodes.codes.code.code import Code
from graphcodes.codes.kernels.gfq.calls import kernel_kind
from graphcodes.codes.kernels.sparse import calls as sparse


class SetCost(NamedTuple):
    """Seconds for one failure set by itself."""

    plain: float
    compiled: float
    module: str  # the kernels that make it the latter


def cost_of_set(code: Code, rho: int) -> SetCost:
    unknowns = min(code.graph.most_erased(rho), 2 * rho * code.num_edges / code.n)  # of most sets
    if code.basis is not None:
        each = 1e-9 if code.field.is_binary else 3e-9 * len(code.basis)
        seconds = 5e-5 + code.basis.size * (2e-9 + each)
        return SetCost(seconds, seconds, kernel_kind(code.field).module)
    if code.field.is_binary:
        core = unknowns * min(1, (code.width - 3) / 18)  # what peeling leaves
        plain = 1e-4 + 8e-7 * unknowns * code.width + 3e-8 * core**2
        compiled = 2e-6 + 7e-9 * unknowns * code.width + 5e-14 * max(0, core) ** 3
        return SetCost(plain, compiled, sparse.MODULE)
    kind = kernel_kind(code.field)
    plain = 1e-4 + unknowns * (4e-5 + 3e-9 * unknowns * code.num_checks)
    products = unknowns * kind.product_seconds / 3
    return SetCost(plain, 1e-4 + unknowns * code.num_checks * (2e-9 + products), kind.module)
