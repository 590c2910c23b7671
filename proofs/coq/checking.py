"""Having Coq confirm that exactly the statements that ship were proved, and from no axiom."""

import hashlib
import tempfile
from collections.abc import Sequence
from pathlib import Path

from graphcodes.codes.base.progress import Progress
from graphcodes.proofs.coq.running import (
    LIBRARY,
    RESTATED,
    CoqClaim,
    Rejected,
    confirm_claims,
    run_coqc,
    run_coqchk,
)
from graphcodes.proofs.coq.statements import FOLDER, PINS, STATED_IN, copy_sources, source_paths


def require_pinned(folder: Path, *sources: str) -> None:
    """Raise `Rejected` unless these files of statements are the ones that our words describe."""
    for source in sources:
        path = folder / source
        if not path.is_file():
            raise Rejected(f"{source} is missing")
        text = path.read_bytes().replace(b"\r\n", b"\n")  # Git may have changed the line ends
        if hashlib.sha256(text).hexdigest() != PINS[source]:
            raise Rejected(f"{source} is not the file of statements that ships with graphcodes")


def check_development(progress: Progress, libraries: bool = False, folder: Path = FOLDER) -> None:
    """Raise `Rejected` unless each theorem is proved. With `libraries`, coqchk rechecks those."""
    sources = [path.name for path in source_paths(folder)]
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        copy_sources(scratch, folder)
        require_pinned(scratch, *PINS)
        claims = [
            CoqClaim(theorem, f"{LIBRARY}.{module}.{theorem}", f"{LIBRARY}.Theorems.{theorem}")
            for theorem, module in STATED_IN.items()
        ]
        check_sources(scratch, sources, claims, progress, libraries)


def check_sources(
    folder: Path,
    sources: Sequence[str],
    claims: Sequence[CoqClaim],
    progress: Progress,
    libraries: bool = False,
) -> None:
    """Compile the sources in their order, confirm the claims, and have coqchk recheck it all."""
    modules, steps = [Path(source).stem for source in sources], len(sources) + 2
    for done, source in enumerate(sources):
        progress(f"coqc {source}", done, steps)
        run_coqc(folder, source)
    progress("Print Assumptions", steps - 2, steps)
    confirm_claims(folder, modules, claims)
    progress("coqchk", steps - 1, steps)
    run_coqchk(folder, [*modules, RESTATED], libraries)
