"""Writing the CNF and the proof of one cover, and a folder of them for a whole theorem."""

import json
from contextlib import closing
from pathlib import Path

from graphcodes.checkers.engines.formula import hidden_word_formula
from graphcodes.checkers.engines.solver_files import formula_lines
from graphcodes.checkers.run import Run
from graphcodes.checkers.running.pools import Inline, Processes
from graphcodes.checkers.symmetry.finding import Symmetry
from graphcodes.checkers.symmetry.orbits import estimated_orbits, orbits
from graphcodes.codes.base.clock import report
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.output import atomic_folder, write_draft
from graphcodes.codes.code.code import Code
from graphcodes.codes.graphs.topology import Cover
from graphcodes.proofs.certificates.writing import write_certificate
from graphcodes.proofs.clausal.derive import write_proof
from graphcodes.proofs.clausal.folder_check import CERTIFICATE, FORMAT, INDEX, VERSION, stem

MAX_ORBITS = 50_000


def require_few_orbits(symmetry: Symmetry, rho: int) -> None:
    if estimated_orbits(symmetry.group, rho) > MAX_ORBITS:
        raise InputError(f"the folder would pass the limit of {MAX_ORBITS} proofs")


def write_proof_file(draft: Path, code: Code, cover: Cover, kind: str) -> None:
    with open(draft, "wb") as file:
        write_proof(code, cover, kind == "lrat", lambda text: file.write(text.encode()))


def write_folder(path: PathLike, code: Code, rho: int, kind: str, run: Run) -> int:
    """For a code that is proved. Returns the number of proofs."""
    symmetry = run.symmetry_of(code)
    covers = [orbit.cover for orbit in orbits(symmetry.group, rho)]
    is_long = len(covers) * (code.graph.degree * code.field.m) ** 2 > 2000
    pool = Processes(run.cores) if is_long else Inline()
    with atomic_folder(path, INDEX) as folder:
        index = {"format": FORMAT, "version": VERSION, "proofs": kind}
        write_draft(folder / INDEX, [json.dumps(index), "\n"])
        write_certificate(folder / CERTIFICATE, code, rho, symmetry)
        with closing(pool.unordered(_write_cover, (folder, code, kind), covers)) as written:
            for done, _ in enumerate(written, start=1):
                report(f"proofs, n = {code.n}", done, len(covers))
    return len(covers)


def _write_cover(shared: tuple[Path, Code, str], cover: Cover) -> None:
    folder, code, kind = shared
    lines = formula_lines(code, hidden_word_formula(code, cover), cover, "dimacs")
    write_draft(folder / f"{stem(cover)}.cnf", lines)
    write_proof_file(folder / f"{stem(cover)}.{kind}", code, cover, kind)
