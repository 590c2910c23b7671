"""C3 in other tools, with default settings. Usage: peer.py TOOL N oneshot|split < covers

Exits with 0 if no three nodes hide a codeword. Nothing here comes from graphcodes.
"""

import sys
from collections import defaultdict
from functools import reduce
from itertools import count, product


def parity_checks(n, edges):
    """For each check, the variables, from 1, of its edges."""
    checks = defaultdict(list)
    for variable, (i, j) in enumerate(edges, start=1):
        others = {i, j, 2 * n + (i + 2 * j) % n, 2 * n + (j + 2 * i) % n} if i != j else set()
        for check in {n + (i + j) % n} | others:
            checks[check].append(variable)
    return [checks[check] for check in sorted(checks)]


def clauses_beside_parity(n, edges, oneshot):
    clauses = [list(range(1, len(edges) + 1))]
    if oneshot:
        from pysat.card import CardEnc

        chosen = [len(edges) + 1 + v for v in range(n)]
        clauses += [[-e, *{chosen[i], chosen[j]}] for e, (i, j) in enumerate(edges, start=1)]
        clauses += CardEnc.atmost(chosen, 3).clauses
    return clauses


def cdcl(name):
    def satisfiable(n, edges, oneshot):
        from pysat.solvers import Solver

        clauses = clauses_beside_parity(n, edges, oneshot)
        fresh = count(1 + max(abs(x) for clause in clauses for x in clause))
        for rest in parity_checks(n, edges):
            while rest:
                piece, rest = (rest, []) if len(rest) <= 4 else (rest[:3], rest[3:])
                if rest:
                    link = next(fresh)
                    piece, rest = [*piece, link], [link, *rest]
                for signs in product((1, -1), repeat=len(piece)):
                    if signs.count(-1) % 2:
                        clauses.append([s * v for s, v in zip(signs, piece, strict=True)])
        with Solver(name=name, bootstrap_with=clauses) as solver:
            return solver.solve()

    return satisfiable


def cryptominisat(n, edges, oneshot):
    from pycryptosat import Solver

    solver = Solver()
    for check in parity_checks(n, edges):
        solver.add_xor_clause(check, False)
    solver.add_clauses(clauses_beside_parity(n, edges, oneshot))
    return solver.solve()[0]


def with_z3(n, edges, oneshot):
    import z3

    label, solver = z3.BoolVector("e", len(edges)), z3.Solver()
    for check in parity_checks(n, edges):
        solver.add(z3.Not(reduce(z3.Xor, (label[v - 1] for v in check))))
    solver.add(z3.Or(label))
    if oneshot:
        chosen = z3.BoolVector("w", n)
        for e, (i, j) in zip(label, edges, strict=True):
            solver.add(z3.Implies(e, z3.Or(chosen[i], chosen[j])))
        solver.add(z3.AtMost(*chosen, 3))
    return solver.check() != z3.unsat


def bitgauss(n, edges, _):
    from bitgauss import BitMatrix

    checks = parity_checks(n, edges)
    matrix = BitMatrix.zeros(len(checks), len(edges))
    for row, check in enumerate(checks):
        for variable in check:
            matrix.set_bit(row, variable - 1, True)
    return matrix.rank() < len(edges)


TOOLS = {
    "cadical": cdcl("cadical195"),
    "cryptominisat": cryptominisat,
    "z3": with_z3,
    "bitgauss": bitgauss,
}

if __name__ == "__main__":
    tool, n, oneshot = TOOLS[sys.argv[1]], int(sys.argv[2]), sys.argv[3] == "oneshot"
    covers = [range(n)] if oneshot else [list(map(int, line.split())) for line in sys.stdin]
    for cover in covers:
        edges = [(w, v) for k, w in enumerate(cover) for v in range(n) if v not in cover[:k]]
        if tool(n, edges, oneshot) is not False:
            sys.exit(1)
