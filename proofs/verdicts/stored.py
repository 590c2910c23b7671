"""Has Coq prove every stored code: `python -m graphcodes.proofs.verdicts.stored [LARGEST_N]`."""

import argparse
import sys
import tempfile
import time
from pathlib import Path

from graphcodes.checkers.run import Run
from graphcodes.codes.base.errors import GraphCodesError
from graphcodes.codes.code.code import Code
from graphcodes.codes.constructions.stored import found_codes, stored_name
from graphcodes.codes.graphs.kinds import COMPLETE
from graphcodes.codes.loading.load import load_code
from graphcodes.proofs.coq.running import Rejected
from graphcodes.proofs.verdicts.folder import check_folder
from graphcodes.proofs.verdicts.writing import write_coq_folder


def prove_stored(code: Code, rho: int, excess: int, build: Path) -> str:
    """What Coq proved. Raises `Rejected` unless that is what the code's name promises."""
    with tempfile.TemporaryDirectory() as scratch:
        write_coq_folder(Path(scratch, "proof"), code, rho, Run(jobs=1))
        proved = check_folder(Path(scratch, "proof"), build=build).statement
    rank = code.graph.singleton_bound(rho) + excess
    if (proved.verdict, proved.rho, proved.rank) != ("proved", rho, rank):
        raise Rejected(f"it is {proved.verdict} for rho = {proved.rho}, with rank {proved.rank}")
    return f"rank {rank}, corrects {rho} failures"


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description="Have Coq prove every stored code.")
    parser.add_argument("largest", nargs="?", type=int, help="leave out the codes on more nodes")
    largest = parser.parse_args(arguments).largest
    chosen = [
        (kind, rho, n, excess)
        for kind in COMPLETE
        for rho, n, excess in sorted(found_codes(kind))
        if largest is None or n <= largest
    ]
    if not chosen:
        parser.error(f"no stored code has at most {largest} nodes")
    failed = 0
    with tempfile.TemporaryDirectory() as build:
        for kind, rho, n, excess in chosen:
            code, start = load_code(stored_name(rho, excess), n, graph=kind), time.monotonic()
            subject = f"{code.name} at n = {n}, {kind}"
            try:
                proved = prove_stored(code, rho, excess, Path(build))
                print(f"VALID {subject}: {proved} ({time.monotonic() - start:.0f} s)", flush=True)
            except Rejected as problem:
                failed += 1
                print(f"INVALID {subject}: {problem}", flush=True)
            except GraphCodesError as problem:
                parser.exit(2, f"{subject}: {problem}\n")
    print(f"Coq proved {len(chosen) - failed} of {len(chosen)} stored codes")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
